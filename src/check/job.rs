//! One module to check, and how much work that may take.

use super::interface::Interface;
use crate::netlist::Module;

/// About how many nanoseconds one module's vectors may take.
const WORK: usize = 1_500_000_000;
const MAX_VECTORS: usize = 1 << 17;
const MIN_VECTORS: usize = 256;
/// The same for the check that every generation makes, with the nanoseconds that a vector takes
/// beside its gates and the model.
const BRIEF_WORK: usize = 1_500_000;
const BRIEF_OVERHEAD: usize = 1500;
const MIN_BRIEF_VECTORS: usize = 16;

#[derive(Clone)]
pub(crate) struct Job<'a> {
    pub module: &'a Module,
    /// In clocks.
    pub latency: usize,
    pub interface: Interface,
    /// About how many vectors or clocks the checks can afford.
    pub size: usize,
    /// However small `size` is, each bit of a parallel input is tried alone, if there are at most
    /// this many.
    pub single_bits: usize,
    /// Whether the module is hdlgen's own, and so keeps what its header says beside the interface.
    pub generated: bool,
    /// A few cases of each kind will do, where more do not fit `size`.
    pub brief: bool,
}

impl<'a> Job<'a> {
    pub fn new(module: &'a Module, latency: usize, generated: bool) -> Self {
        let interface = Interface::of(module);
        let (size, single_bits) = (MIN_VECTORS, usize::MAX);
        Self { module, latency, interface, size, single_bits, generated, brief: false }
    }

    /// The job of the check that every generation makes.
    pub fn brief(self, model_cost: usize) -> Self {
        let cost = self.cost(1, model_cost.saturating_add(BRIEF_OVERHEAD));
        let size = (BRIEF_WORK / cost).max(MIN_BRIEF_VECTORS);
        Self { size, single_bits: 0, brief: true, ..self }
    }

    /// The vectors that fit the time, given the nanoseconds of a gate and of the model's answer.
    pub fn affordable(&self, gate_cost: usize, model_cost: usize) -> usize {
        (WORK / self.cost(gate_cost, model_cost)).clamp(MIN_VECTORS, MAX_VECTORS)
    }

    fn cost(&self, gate_cost: usize, model_cost: usize) -> usize {
        let netlist = self.module.netlist.flat();
        let port_bits = self.interface.input_bits() + self.interface.output_bits();
        let cells = netlist.gate_count() + netlist.flop_count() + port_bits + 40;
        cells.saturating_mul(gate_cost).saturating_add(model_cost + 20 * port_bits)
    }
}
