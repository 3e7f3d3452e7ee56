//! nextpnr's critical path, in the names of the design.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::netlist::{Netlist, Port};
use crate::tool::yosys_json::{Bit, Cell, Module};

/// The path that sets the clock.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct LongestPath {
    /// The port, register or memory where it begins, with its section.
    pub from: String,
    /// Where it ends.
    pub to: String,
    /// In cells, with the first one's output and the last one's setup.
    pub logic_ns: f64,
    /// In wires.
    pub routing_ns: f64,
}

impl fmt::Display for LongestPath {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { from, to, logic_ns, routing_ns } = self;
        write!(f, "from {from} to {to}: {logic_ns:.1} ns in cells, {routing_ns:.1} ns in wires")
    }
}

#[derive(Deserialize)]
struct Report {
    critical_paths: Vec<Path>,
}

#[derive(Deserialize)]
struct Path {
    from: String,
    to: String,
    path: Vec<Step>,
}

#[derive(Deserialize)]
struct Step {
    #[serde(rename = "type")]
    kind: String,
    delay: f64,
    from: Pin,
    to: Pin,
}

#[derive(Deserialize)]
struct Pin {
    cell: String,
}

/// What a name of the text stands for, also within the modules below.
fn describe(design: &Netlist, name: &str) -> Option<String> {
    let registers = design.registers.iter().map(|it| ("register", &it.name, it.section));
    let memories = design.memories.iter().map(|it| ("memory", &it.name, it.section));
    match registers.chain(memories).find(|own| own.1 == name) {
        Some((kind, _, at)) => Some(format!("the {kind} {name} ({})", design.sections[at].name)),
        None => design.definitions().iter().find_map(|part| describe(&part.netlist, name)),
    }
}

struct Names<'a> {
    design: &'a Netlist,
    synthesized: &'a Module,
}

impl Names<'_> {
    /// nextpnr names a cell after one of Yosys's that it holds. That may be the LUT before a flip-flop.
    fn state(&self, placed: &str) -> Option<(&String, &Cell)> {
        let cells = &self.synthesized.cells;
        let own = cells.iter().rfind(|(name, _)| placed.starts_with(name.as_str()))?;
        let output = own.1.wires("output").next();
        let reads_it = |cell: &Cell| cell.bits("D").first().copied() == output;
        match own.1.kind.contains("LUT") {
            true => cells.iter().find(|(_, cell)| reads_it(cell)),
            false => Some(own),
        }
    }

    fn of_wire(&self, bit: Option<&Bit>, name: impl Fn(&str) -> Option<String>) -> Option<String> {
        let mut names = self.synthesized.names_of(*bit?);
        names.find_map(|path| name(path.split_once('.')?.1))
    }

    fn of(&self, placed: &str) -> Option<String> {
        let (Self { design, .. }, (name, cell)) = (self, self.state(placed)?);
        let own = |path: &str| describe(design, path.rsplit('.').next()?);
        let among = |ports: &[Port], name: &str| {
            ports.iter().any(|port| port.name == name).then(|| format!("the port {name}"))
        };
        let (q, d) = (cell.bits("Q").first(), cell.bits("D").first().or(cell.bits("DI").first()));
        match q {
            None => name.split('.').find_map(own),
            Some(_) => (self.of_wire(q, own))
                .or_else(|| self.of_wire(q, |name| among(&design.inputs, name)))
                .or_else(|| self.of_wire(d, |name| among(&design.outputs, name))),
        }
    }
}

/// `report` is nextpnr's, of the design as it was `synthesized` inside a top module. An end that has
/// no name in the design keeps nextpnr's.
pub(super) fn longest(report: &str, synthesized: &Module, design: &Netlist) -> Option<LongestPath> {
    let paths = serde_json::from_str::<Report>(report).ok()?.critical_paths;
    let steps = paths.into_iter().find(|it| it.from == it.to && it.from.contains("edge"))?.path;
    let name = |pin: &Pin| Names { design, synthesized }.of(&pin.cell).unwrap_or(pin.cell.clone());
    let delay = |in_wires: bool| {
        let steps = steps.iter().filter(|step| (step.kind == "routing") == in_wires);
        (steps.map(|step| step.delay).sum::<f64>() * 100.0).round() / 100.0
    };
    let mut wires = steps.iter().filter(|step| step.kind == "routing");
    let (from, to) = (name(&wires.clone().next()?.from), name(&wires.next_back()?.to));
    Some(LongestPath { from, to, logic_ns: delay(false), routing_ns: delay(true) })
}
