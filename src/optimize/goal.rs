//! What the optimiser is asked for.

use crate::options::{Effort, MaxDepth, Target};

/// What to minimise, and how hard to try.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Goal {
    pub target: Target,
    /// In a pipeline, it bounds each stage. Without it, size is weighed against depth.
    pub max_depth: Option<MaxDepth>,
    pub effort: Effort,
    /// Synthesis will keep our lookup tables, so nothing is spent on surviving it.
    pub mapped: bool,
    /// Registers were added to gain speed, so no level is traded back for size.
    pub shallow: bool,
}

/// The registers that a combinational netlist gets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Stages {
    /// Each ends in a register.
    pub count: usize,
    pub register_inputs: bool,
}

impl Stages {
    pub fn latency(self) -> usize {
        self.count + usize::from(self.register_inputs)
    }
}

/// How long a random search goes on.
#[derive(Clone, Copy)]
pub(super) struct Search {
    /// Each from a seed of its own. The best is kept.
    pub runs: usize,
    /// The most that one run takes over the whole netlist.
    pub steps: usize,
    /// A small problem is exhausted soon: a run takes at most this many for each pair of its parts.
    pub steps_per_pair: usize,
}
