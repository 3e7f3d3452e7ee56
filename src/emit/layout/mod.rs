//! A netlist as a hardware language has it: named signals, expressions, statements and modules.
//! Verilog and VHDL differ only in how they spell these.

mod expressions;
mod order;
mod polarity;
mod processes;
mod reads;
mod statements;
mod syntax;
mod tree;
mod units;
mod wires;

pub(super) use expressions::Expressions;
pub(super) use syntax::Syntax;
pub(super) use tree::{
    Block, Expression, Instance, Layout, Memory, Muxes, Operator, SignalId, Slice, Statement, Step,
    Storage, Unit,
};

use super::names::{Names, stem};
use crate::netlist::Module;

/// From this many gates on, a design keeps its sections as modules.
const LARGE_DESIGN: usize = 4000;
/// A section with fewer gates stays in the top module.
const LARGE_SECTION: usize = 100;
/// The most signals in one declaration.
const MOST_DECLARED: usize = 64;

impl Layout {
    /// Lays out the modules of one file.
    pub fn of_all(modules: &[Module], muxes: Muxes) -> Vec<Layout> {
        let mut file_names = Names::new(modules);
        modules.iter().map(|module| Layout::new(module, muxes, &mut file_names)).collect()
    }

    fn new(module: &Module, muxes: Muxes, file_names: &mut Names) -> Layout {
        let netlist = &module.netlist;
        let mut sizes = vec![0; netlist.sections.len()];
        for (node, _) in netlist.logic() {
            sizes[netlist.section_of(node)] += 1;
        }
        let large = sizes.iter().sum::<usize>() >= LARGE_DESIGN
            && sizes.iter().filter(|&&size| size >= LARGE_SECTION).count() > 1;
        let own_modules: Vec<Option<String>> = (netlist.sections.iter().zip(&sizes).enumerate())
            .map(|(id, (section, &size))| {
                let name = format!("{}_{}", module.name, stem(&section.name));
                (large && id > 0 && size >= LARGE_SECTION).then(|| file_names.fresh(&name))
            })
            .collect();
        let flat = statements::lower(module, muxes, &own_modules, file_names.clone());
        units::divide(module, flat, &own_modules)
    }

    pub fn name(&self, signal: SignalId) -> &str {
        &self.signals[signal].name
    }

    /// Signals that can share a declaration: neighbours of one kind and width. Each group has its names.
    pub fn declarations(&self, signals: &[SignalId]) -> Vec<(SignalId, String)> {
        let shape = |signal: SignalId| (self.signals[signal].width, self.signals[signal].stored);
        let alike = signals.chunk_by(|&a, &b| shape(a) == shape(b));
        let names = |group: &[SignalId]| {
            let names: Vec<&str> = group.iter().map(|&signal| self.name(signal)).collect();
            (group[0], names.join(", "))
        };
        alike.flat_map(|group| group.chunks(MOST_DECLARED)).map(names).collect()
    }

    /// Whether a slice is all of its signal.
    pub fn is_whole(&self, slice: Slice) -> bool {
        slice.width == self.signals[slice.signal].bits()
    }
}
