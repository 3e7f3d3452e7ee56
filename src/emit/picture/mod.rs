//! Drawings of a circuit: gate by gate while that can be read, else as its blocks.

mod blocks;
pub(super) mod dot;
mod gates;
mod merge;
mod place;
mod route;
pub(super) mod svg;
#[cfg(test)]
mod tests;

use super::layout::Operator;
use super::text;
use crate::netlist::{Module, Section, SectionId};

/// The most ports, gates and flip-flops, each counted by the bit, that are drawn one by one.
const MOST_NODES: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Shape {
    /// An input or a constant.
    Source,
    Output,
    Gate(Operator),
    Buffer,
    Mux,
    Flop,
    Block,
}

#[derive(Clone, Debug)]
struct Pin {
    /// The symbol that drives it.
    from: usize,
    /// Which of that symbol's outputs, from the top.
    outlet: usize,
    inverted: bool,
    label: String,
}

/// An output of a symbol, which names the wire that starts there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Outlet {
    symbol: usize,
    index: usize,
}

/// Something with pins on its left and outputs on its right.
#[derive(Clone, Debug)]
struct Symbol {
    shape: Shape,
    /// Its name, then any further lines.
    lines: Vec<String>,
    pins: Vec<Pin>,
    /// Only a block has more than one.
    outlets: usize,
    inverted: bool,
    /// The box that it stands in.
    section: Option<SectionId>,
}

struct Diagram<'a> {
    module: &'a Module,
    symbols: Vec<Symbol>,
}

impl Pin {
    fn new(from: usize) -> Self {
        Self { from, outlet: 0, inverted: false, label: String::new() }
    }

    fn wire(&self) -> Outlet {
        Outlet { symbol: self.from, index: self.outlet }
    }
}

impl Symbol {
    fn new(shape: Shape, name: &str, pins: Vec<Pin>) -> Self {
        let lines = Vec::from_iter((!name.is_empty()).then(|| text::escape(name)));
        Self { shape, lines, pins, outlets: 1, inverted: false, section: None }
    }
}

impl<'a> Diagram<'a> {
    fn new(module: &'a Module) -> Self {
        Self::of_gates(module).unwrap_or_else(|| Self::of_blocks(module, true))
    }

    /// None where that could not be read.
    fn of_gates(module: &'a Module) -> Option<Self> {
        let netlist = &module.netlist;
        let outputs: usize = netlist.outputs.iter().map(|port| port.bits.len()).sum();
        let is_small = netlist.memories.is_empty() && netlist.node_count() + outputs <= MOST_NODES;
        is_small.then(|| Self { module, symbols: merge::small_gates(gates::symbols(netlist)) })
    }

    fn of_blocks(module: &'a Module, described: bool) -> Self {
        Self { module, symbols: blocks::symbols(&module.netlist, described) }
    }

    fn section(&self, id: SectionId) -> &Section {
        &self.module.netlist.sections[id]
    }

    fn caption(&self) -> String {
        let Module { name, netlist, reset, .. } = self.module;
        match netlist.is_clocked() {
            true => format!("{name} (clk and {} are not drawn)", reset.port_name()),
            false => name.clone(),
        }
    }

    fn header(&self) -> Vec<String> {
        text::header(&self.module.header)
    }
}
