//! A module as Yosys reads it: gates and flip-flops, as one function of inputs and state.

use std::collections::BTreeMap;

use fastrand::Rng;
use petgraph::algo::toposort;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::logic::Logic;
use super::{Stop, hidden_xors};
use crate::check::files::{Language, Sources};
use crate::check::interface::{CLOCK, Declared, Direction, Interface};
use crate::check::simulator::{InProcess, Simulation};
use crate::check::vectors::values::{Level, random_bits};
use crate::error::{Error, Result};
use crate::netlist::{Builder, Net};
use crate::tool::YOSYS;

/// Down to single gates, with no pass that could give an X a value of its choosing.
///
/// Most passes let a constant win over a wire's other driver. So `check` looks at copies that have
/// a buffer for each assignment: one without the processes, and one without what feeds no output,
/// since processes may share a loop's variable.
const PASSES: [&str; 5] = [
    "setattr -mod -unset keep_hierarchy; setattr -unset keep_hierarchy",
    "design -push-copy; delete p:*; insbuf; check; design -pop",
    "proc -noopt; flatten; memory_collect",
    "design -push-copy; insbuf; delete c:* o:* %ci* %d; check; design -pop",
    "opt_expr -keepdc; memory_map; simplemap; techmap; opt_clean; write_json gates.json",
];
/// The warning of `check` that counts as an error.
const CONFLICT: &str = "conflicting drivers";
/// Cells that drive nothing: names of scopes, assertions and messages.
const REMARKS: [&str; 6] = ["$scopeinfo", "$assert", "$assume", "$cover", "$check", "$print"];

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(untagged)]
enum Bit {
    Wire(u32),
    /// `0`, `1`, `x` or `z`
    Constant(char),
}

#[derive(Deserialize)]
struct Port {
    direction: String,
    bits: Vec<Bit>,
}

#[derive(Deserialize)]
struct Cell {
    #[serde(rename = "type")]
    kind: String,
    connections: BTreeMap<String, Vec<Bit>>,
}

#[derive(Deserialize)]
struct Module {
    ports: BTreeMap<String, Port>,
    cells: BTreeMap<String, Cell>,
}

#[derive(Deserialize)]
struct File {
    modules: BTreeMap<String, Module>,
}

/// Its logic maps inputs, state and undefined bits to outputs and the next state. Each X, Z and
/// undriven wire is an undefined bit, which may have any value at any time.
pub(super) struct Machine {
    pub logic: Logic,
    pub states: usize,
    pub undefined: usize,
}

fn read_module(sources: &Sources, top: &str) -> Result<Module> {
    let scratch = sources.stage()?;
    let dialect = if sources.language == Language::Verilog { "" } else { "-sv" };
    let files = [sources.include_options(), sources.names()].concat().join(" ");
    let passes = PASSES.join("; ");
    let script = format!("read_verilog {dialect} {files}; hierarchy -check -top {top}; {passes}");
    sources.submit(YOSYS, &scratch, &["-q", "-e", CONFLICT, "-p", &script].map(String::from))?;
    let file: File = serde_json::from_str(&scratch.read("gates.json")?).map_err(|cause| {
        Error::tool(format!("cannot read the netlist that yosys wrote: {cause}"))
    })?;
    let mut modules = file.modules;
    let module = modules.remove(top);
    let mut module = module.ok_or_else(|| Error::tool(format!("yosys wrote no module {top}")))?;
    module.cells.retain(|_, cell| !REMARKS.contains(&&*cell.kind));
    Ok(module)
}

impl Cell {
    fn pin(&self, name: &str) -> Bit {
        self.connections
            .get(name)
            .and_then(|bits| bits.first().copied())
            .unwrap_or(Bit::Constant('x'))
    }

    fn is_flop(&self) -> bool {
        self.kind.starts_with("$_DFF_P")
    }

    /// Of a flip-flop with an asynchronous reset: the level that resets it, and the value it takes.
    fn reset(&self) -> Option<(bool, bool)> {
        match self.kind.strip_prefix("$_DFF_P")?.as_bytes() {
            [level, value, b'_'] => Some((*level == b'P', *value == b'1')),
            _ => None,
        }
    }

    fn output(&self) -> Bit {
        self.pin(if self.is_flop() { "Q" } else { "Y" })
    }

    /// The bits that its output follows within a clock.
    fn operands(&self) -> Vec<Bit> {
        ["A", "B", "S"]
            .iter()
            .filter_map(|&pin| self.connections.get(pin))
            .flatten()
            .copied()
            .collect()
    }
}

impl Module {
    fn bits(&self, port: &str) -> &[Bit] {
        self.ports.get(port).map_or(&[], |port| &port.bits)
    }

    /// Refuses all but gates, and flip-flops on the rising edge of `clk` that only the reset resets.
    fn check_cells(&self, interface: &Interface) -> std::result::Result<(), Stop> {
        const GATES: [&str; 7] =
            ["$_BUF_", "$_NOT_", "$_AND_", "$_OR_", "$_XOR_", "$_XNOR_", "$_MUX_"];
        let reset = interface.reset.map_or(&[][..], |reset| self.bits(reset.port_name()));
        let is_plain_flop = |cell: &Cell| {
            cell.is_flop()
                && self.bits(CLOCK) == [cell.pin("C")]
                && (cell.kind == "$_DFF_P_" || cell.reset().is_some() && reset == [cell.pin("R")])
        };
        match self.cells.values().find(|cell| !GATES.contains(&&*cell.kind) && !is_plain_flop(cell))
        {
            Some(cell) => Err(Stop::Undecided(format!(
                "it has a {} cell, which is neither a gate nor a flip-flop of the clock and reset ports",
                cell.kind
            ))),
            None => Ok(()),
        }
    }

    /// The cells, each after those that drive it.
    fn in_order(&self, inputs: &[Bit]) -> std::result::Result<Vec<&Cell>, Stop> {
        let mut graph: DiGraph<&Cell, ()> = DiGraph::new();
        let mut drivers: FxHashMap<u32, Option<NodeIndex>> = FxHashMap::default();
        let from_ports = inputs.iter().chain(self.bits(CLOCK)).map(|&bit| (bit, None));
        let from_cells =
            self.cells.values().map(|cell| (cell.output(), Some(graph.add_node(cell))));
        for (bit, driver) in from_ports.chain(from_cells) {
            if !matches!(bit, Bit::Wire(wire) if drivers.insert(wire, driver).is_none()) {
                return Err(Stop::Undecided("a wire has two drivers".into()));
            }
        }
        for node in graph.node_indices() {
            for bit in graph[node].operands() {
                if let Bit::Wire(wire) = bit
                    && let Some(&Some(driver)) = drivers.get(&wire)
                {
                    graph.add_edge(driver, node, ());
                }
            }
        }
        let order = toposort(&graph, None)
            .map_err(|_| Stop::Undecided("it has a combinational loop".into()))?;
        Ok(order.into_iter().map(|node| graph[node]).collect())
    }
}

/// The nets that stand for Yosys's bits.
struct Wires<'a> {
    nets: FxHashMap<u32, Net>,
    /// Undefined bits are taken from here, and counted even where it has run out.
    spare: &'a [Net],
    undefined: usize,
}

impl Wires<'_> {
    fn define(&mut self, bit: Bit, net: Net) {
        if let Bit::Wire(wire) = bit {
            self.nets.insert(wire, net);
        }
    }

    fn net(&mut self, bit: Bit) -> Net {
        match bit {
            Bit::Constant(digit @ ('0' | '1')) => Net::constant(digit == '1'),
            Bit::Wire(wire) if self.nets.contains_key(&wire) => self.nets[&wire],
            _ => {
                self.undefined += 1;
                self.spare.get(self.undefined - 1).copied().unwrap_or(Net::ZERO)
            }
        }
    }

    /// What a flip-flop shows, or loads, in place of `value`.
    fn unless_reset(&mut self, b: &mut Builder, flop: &Cell, value: Net) -> Net {
        let Some((level, initial)) = flop.reset() else { return value };
        b.mux(self.net(flop.pin("R")).invert_if(!level), Net::constant(initial), value)
    }

    fn gate(&mut self, b: &mut Builder, cell: &Cell) -> Net {
        let operands: Vec<Net> = cell.operands().into_iter().map(|bit| self.net(bit)).collect();
        match (&*cell.kind, &operands[..]) {
            ("$_BUF_", &[a]) => a,
            ("$_NOT_", &[a]) => !a,
            ("$_AND_", &[x, y]) => b.and(x, y),
            ("$_OR_", &[x, y]) => b.or(x, y),
            ("$_XOR_", &[x, y]) => b.xor(x, y),
            ("$_XNOR_", &[x, y]) => !b.xor(x, y),
            ("$_MUX_", &[zero, one, select]) => b.mux(select, one, zero),
            _ => self.net(Bit::Constant('x')),
        }
    }
}

impl Machine {
    pub fn read(
        sources: &Sources,
        top: &str,
        interface: &Interface,
    ) -> std::result::Result<Self, Stop> {
        let module = read_module(sources, top)?;
        let declared = |(name, port): (&String, &Port)| Declared {
            name: name.clone(),
            direction: Direction::parse(&port.direction),
            width: port.bits.len(),
        };
        interface.check(top, &module.ports.iter().map(declared).collect::<Vec<_>>())?;
        module.check_cells(interface)?;
        let [inputs, outputs] = [&interface.inputs, &interface.outputs].map(|pins| {
            pins.iter().flat_map(|pin| module.bits(&pin.name)).copied().collect::<Vec<Bit>>()
        });
        let cells = module.in_order(&inputs)?;
        let (flops, gates): (Vec<&Cell>, Vec<&Cell>) =
            cells.into_iter().partition(|cell| cell.is_flop());
        let build = |room: usize| {
            let mut undefined = 0;
            let logic = Logic::build(inputs.len() + flops.len() + room, |b, nets| {
                let (state, spare) = nets[inputs.len()..].split_at(flops.len());
                let mut wires = Wires { nets: FxHashMap::default(), spare, undefined: 0 };
                inputs.iter().zip(nets).for_each(|(&bit, &net)| wires.define(bit, net));
                for (flop, &q) in flops.iter().zip(state) {
                    let shown = wires.unless_reset(b, flop, q);
                    wires.define(flop.output(), shown);
                }
                for gate in &gates {
                    let net = wires.gate(b, gate);
                    wires.define(gate.output(), net);
                }
                let mut results: Vec<Net> = outputs.iter().map(|&bit| wires.net(bit)).collect();
                for flop in &flops {
                    let d = wires.net(flop.pin("D"));
                    results.push(wires.unless_reset(b, flop, d));
                }
                undefined = wires.undefined;
                results
            });
            (logic, undefined)
        };
        // The first pass counts the undefined bits.
        let (logic, undefined) = build(0);
        let logic = if undefined > 0 { build(undefined).0 } else { logic };
        Ok(Self { logic: hidden_xors::expose(&logic), states: flops.len(), undefined })
    }

    /// Its state at power-up and its undefined bits are random.
    pub fn simulation(&self) -> Box<dyn Simulation + '_> {
        let mut random = Rng::with_seed(0);
        let state = random_bits(&mut random, self.states);
        Box::new(Running {
            machine: self,
            logic: InProcess::new(&self.logic.netlist, None, 0),
            state,
            random,
        })
    }
}

struct Running<'a> {
    machine: &'a Machine,
    logic: InProcess<'a>,
    state: Vec<bool>,
    random: Rng,
}

impl Simulation for Running<'_> {
    fn run(&mut self, frames: &[Vec<bool>]) -> Result<Vec<Vec<Level>>> {
        let Machine { states, undefined, .. } = *self.machine;
        let mut samples = Vec::with_capacity(frames.len());
        for together in frames.chunks(if states == 0 { 64 } else { 1 }) {
            let whole = |frame: &Vec<bool>| {
                [&frame[..], &self.state, &random_bits(&mut self.random, undefined)].concat()
            };
            let inputs: Vec<Vec<bool>> = together.iter().map(whole).collect();
            for mut levels in self.logic.run(&inputs)? {
                self.state = levels.drain(levels.len() - states..).flatten().collect();
                samples.push(levels);
            }
        }
        Ok(samples)
    }
}
