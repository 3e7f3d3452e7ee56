//! A module's gates and flip-flops, as one function of inputs and state.

use petgraph::algo::toposort;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::cells::{self, Part};
use super::hidden_xors;
use super::logic::Logic;
use super::stop::{Outcome, Stop};
use super::ternary::Trit;
use super::yosys;
use crate::check::interface::Declared;
use crate::check::{InProcess, Interface, Level, Simulation};
use crate::error::Result;
use crate::hdl;
use crate::tool::yosys_json::{Bit, Cell, Module, Port};
use crate::verify::files::Sources;

/// Its logic maps the inputs, the state and one spare bit to the outputs and the next state. The
/// state has two bits for a flip-flop: its value, and whether it is X. The spare bit inverts each
/// output that is X, so outputs that are right for both its values are free of X.
pub(super) struct Machine {
    pub logic: Logic,
    pub power_up: Vec<bool>,
    /// Why a simulator may run the text otherwise.
    pub doubt: Option<String>,
}

fn undecided<T>(why: impl Into<String>) -> Outcome<T> {
    Err(Stop::Undecided(why.into()))
}

/// Only streams have another name for it, and no stream is proved.
const CLOCK: &str = "clk";

/// A flip-flop on the rising edge of `clk`.
struct Flop {
    d: Bit,
    q: Bit,
    reset: Option<AsynchronousReset>,
}

#[derive(Clone, Copy)]
struct AsynchronousReset {
    wire: Bit,
    level: bool,
    value: bool,
}

/// The wires that carry the reset port, each with that port and whether it is inverted on the way.
fn reset_wires(module: &Module, interface: &Interface) -> FxHashMap<Bit, (Bit, bool)> {
    let port = interface.reset.map_or(&[][..], |reset| module.bits(reset.port_name()));
    let mut wires: FxHashMap<_, _> = port.iter().map(|&bit| (bit, (bit, false))).collect();
    let inverters = module.cells.values().filter(|cell| cell.kind == "$_NOT_");
    while let Some((wire, (port, inverted))) = inverters.clone().find_map(|cell| {
        let wire = *cell.bits("Y").first().filter(|wire| !wires.contains_key(wire))?;
        Some((wire, *wires.get(cell.bits("A").first()?)?))
    }) {
        wires.insert(wire, (port, !inverted));
    }
    wires
}

impl Flop {
    /// None for other cells, and for flip-flops that do not hang on the clock and reset ports.
    fn new(cell: &Cell, module: &Module, resets: &FxHashMap<Bit, (Bit, bool)>) -> Option<Self> {
        let reset = match (cell.kind.strip_prefix("$_DFF_P")?.as_bytes(), cell.bits("R")) {
            (b"_", _) => None,
            (&[level, value, b'_'], [wire]) => {
                let &(wire, inverted) = resets.get(wire)?;
                let (level, value) = ((level == b'P') != inverted, value == b'1');
                Some(AsynchronousReset { wire, level, value })
            }
            _ => return None,
        };
        let (&d, &q) = cell.bits("D").first().zip(cell.bits("Q").first())?;
        (cell.bits("C") == module.bits(CLOCK)).then_some(Self { d, q, reset })
    }
}

/// The parts, each after those that drive it. `given` are the wires that inputs and state drive.
fn in_order<'a>(parts: Vec<Part<'a>>, given: &[Bit]) -> Outcome<Vec<Part<'a>>> {
    let mut graph: DiGraph<(), ()> = DiGraph::new();
    let mut drivers: FxHashMap<Bit, Option<NodeIndex>> = FxHashMap::default();
    let driven = parts.iter().flat_map(|part| {
        let node = graph.add_node(());
        part.outputs.iter().map(move |&bit| (bit, Some(node)))
    });
    for (bit, driver) in given.iter().map(|&bit| (bit, None)).chain(driven) {
        if matches!(bit, Bit::Constant(_)) || drivers.insert(bit, driver).is_some() {
            return undecided("a wire has two drivers");
        }
    }
    for (node, part) in graph.node_indices().zip(&parts) {
        for driver in part.operands.iter().flatten().filter_map(|bit| *drivers.get(bit)?) {
            graph.add_edge(driver, node, ());
        }
    }
    let Ok(order) = toposort(&graph, None) else { return undecided("it has a combinational loop") };
    let mut parts: Vec<Option<Part>> = parts.into_iter().map(Some).collect();
    Ok(order.into_iter().filter_map(|node| parts[node.index()].take()).collect())
}

/// What stands for each of Yosys's bits. A wire without a driver is X.
#[derive(Default)]
struct Wires(FxHashMap<Bit, Trit>);

impl Wires {
    fn get(&self, bit: Bit) -> Trit {
        self.0.get(&bit).copied().unwrap_or(cells::constant(bit))
    }

    /// What a flip-flop shows, or loads, in place of `usual`.
    fn unless_reset(&self, flop: &Flop, usual: Trit) -> Trit {
        let Some(AsynchronousReset { wire, level, value }) = flop.reset else { return usual };
        self.get(wire).invert_if(!level).select(Trit::known(value.into()), usual)
    }

    /// Fails with the kind of a cell that has no meaning here.
    fn evaluate<'a>(&mut self, parts: &'a [Part]) -> std::result::Result<(), &'a str> {
        for part in parts {
            let word = |bits: &Vec<Bit>| bits.iter().map(|&bit| self.get(bit)).collect();
            let operands: Vec<Vec<Trit>> = part.operands.iter().map(word).collect();
            let results = part.evaluate(&operands).ok_or(part.kind())?;
            self.0.extend(part.outputs.iter().copied().zip(results));
        }
        Ok(())
    }
}

impl Machine {
    pub fn read(sources: &Sources, top: &str, interface: &Interface) -> Outcome<Self> {
        let (mut module, doubt) = yosys::read(sources, top)?;
        module.ports.sort_by(|a, b| a.0.cmp(&b.0));
        let declared =
            |(name, port): &(String, Port)| Declared::new(name, &port.direction, port.bits.len());
        interface.check(top, &module.ports.iter().map(declared).collect::<Vec<_>>())?;
        let [inputs, outputs] = [&interface.inputs, &interface.outputs].map(|pins| {
            pins.iter().flat_map(|pin| module.bits(&pin.name)).copied().collect::<Vec<Bit>>()
        });
        let resets = reset_wires(&module, interface);
        let (mut flops, mut parts) = (Vec::new(), Vec::new());
        for cell in module.cells.values() {
            match Flop::new(cell, &module, &resets) {
                Some(flop) => flops.push(flop),
                None => parts.extend(cells::parts(cell)),
            }
        }
        let clock = interface.reset.map_or(&[][..], |_| module.bits(CLOCK));
        if parts.iter().flat_map(|part| part.operands.iter().flatten()).any(|bit| clock == [*bit]) {
            return undecided("its clock feeds a gate or a latch");
        }
        let state: Vec<Bit> = flops.iter().map(|flop| flop.q).collect();
        let parts = in_order(parts, &[&inputs[..], clock, &state].concat())?;
        let mut understood = Ok(());
        let logic = Logic::build(inputs.len() + 2 * flops.len() + 1, |nets| {
            let mut wires = Wires::default();
            wires.0.extend(inputs.iter().copied().zip(nets.bits().map(Trit::known)));
            for (flop, rails) in flops.iter().zip(nets.slice(inputs.len()..).lanes(2)) {
                let shown =
                    wires.unless_reset(flop, Trit { value: rails.bit(0), unknown: rails.bit(1) });
                wires.0.insert(flop.q, shown);
            }
            understood = wires.evaluate(&parts);
            let outputs = outputs.iter().map(|&bit| wires.get(bit));
            let next = flops.iter().map(|flop| wires.unless_reset(flop, wires.get(flop.d)));
            let outputs = outputs.map(|Trit { value, unknown }| value ^ (unknown & nets.top()));
            outputs.chain(next.flat_map(|next| [next.value, next.unknown])).collect()
        });
        if let Err(kind) = understood {
            return undecided(format!(
                "it has a {kind} cell, which is neither logic, a ROM, nor a flip-flop of the clock and reset ports"
            ));
        }
        let initial: FxHashMap<Bit, Bit> = module.initial_values().collect();
        let rails = |q: &Bit| {
            let Trit { value, unknown } = cells::constant(*initial.get(q).unwrap_or(q));
            [value == hdl::Bit::ONE, unknown == hdl::Bit::ONE]
        };
        let power_up = state.iter().flat_map(rails).collect();
        Ok(Self { logic: hidden_xors::expose(&logic), power_up, doubt })
    }

    /// From power-up on, with X shown as X.
    pub fn simulation(&self) -> Box<dyn Simulation + '_> {
        let logic = InProcess::new(&self.logic.netlist, None, 0);
        Box::new(Running { logic, state: self.power_up.clone() })
    }
}

struct Running<'a> {
    logic: InProcess<'a>,
    state: Vec<bool>,
}

impl Simulation for Running<'_> {
    fn run(&mut self, frames: &[Vec<bool>]) -> Result<Vec<Vec<Level>>> {
        let mut samples = Vec::with_capacity(frames.len());
        for together in frames.chunks(if self.state.is_empty() { 32 } else { 1 }) {
            let twice = |frame: &Vec<bool>| {
                [false, true].map(|spare| [&frame[..], &self.state, &[spare]].concat())
            };
            let inputs: Vec<Vec<bool>> = together.iter().flat_map(twice).collect();
            for pair in self.logic.run(&inputs)?.chunks(2) {
                let (outputs, state) = pair[0].split_at(pair[0].len() - self.state.len());
                self.state = state.iter().flatten().copied().collect();
                let level = |(one, other): (&Level, &Level)| one.filter(|_| one == other);
                samples.push(outputs.iter().zip(&pair[1]).map(level).collect());
            }
        }
        Ok(samples)
    }
}
