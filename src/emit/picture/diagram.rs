//! The symbols of one module: its gates, or its sections where those are too many.

use super::symbol::Symbol;
use super::{blocks, gates, merge};
use crate::netlist::{Module, Section, SectionId};

/// The most ports, gates and flip-flops, each counted by the bit, that are drawn one by one.
const MOST_NODES: usize = 200;

pub(super) struct Diagram<'a> {
    pub module: &'a Module,
    pub symbols: Vec<Symbol>,
}

impl<'a> Diagram<'a> {
    pub(super) fn new(module: &'a Module) -> Self {
        Self::of_gates(module).unwrap_or_else(|| Self::of_blocks(module, true))
    }

    /// None where that could not be read.
    pub(super) fn of_gates(module: &'a Module) -> Option<Self> {
        let netlist = &module.netlist;
        let outputs: usize = netlist.outputs.iter().map(|port| port.bits.len()).sum();
        let is_small = netlist.memories.is_empty()
            && netlist.definitions().is_empty()
            && netlist.node_count() + outputs <= MOST_NODES;
        is_small.then(|| Self { module, symbols: merge::small_gates(gates::symbols(netlist)) })
    }

    pub(super) fn of_blocks(module: &'a Module, described: bool) -> Self {
        Self { module, symbols: blocks::symbols(&module.netlist, described) }
    }

    pub(super) fn section(&self, id: SectionId) -> &Section {
        &self.module.netlist.sections[id]
    }

    pub(super) fn caption(&self) -> String {
        let Module { name, netlist, .. } = self.module;
        match netlist.is_clocked() {
            true => format!("{name} ({} are not drawn)", self.module.clocking().join(" and ")),
            false => name.clone(),
        }
    }
}
