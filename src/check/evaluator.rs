//! Runs a netlist in this process.

use crate::check::vectors::values::Level;
use crate::error::Result;
use crate::netlist::{Evaluator, Net, Netlist, all_lanes};
use crate::options::Reset;

/// A running design.
pub(crate) trait Simulation {
    /// For each frame of input bits: applies it, samples the outputs, then gives a rising edge.
    fn run(&mut self, frames: &[Vec<bool>]) -> Result<Vec<Vec<Level>>>;
}

pub(crate) struct InProcess<'a> {
    inputs: Vec<Net>,
    evaluator: Evaluator<'a>,
    reset: Option<Reset>,
}

impl<'a> InProcess<'a> {
    /// Registers start with random values.
    pub fn new(netlist: &'a Netlist, reset: Option<Reset>, seed: u64) -> Self {
        let (mut evaluator, mut random) = (Evaluator::new(netlist), fastrand::Rng::with_seed(seed));
        let registers = evaluator.netlist().registers.iter();
        let reads = evaluator.netlist().memories.iter().map(|memory| &memory.q);
        for q in
            Vec::from_iter(registers.map(|register| &register.q).chain(reads).flatten().copied())
        {
            evaluator.set_net(q, all_lanes(random.bool()));
        }
        Self { inputs: evaluator.netlist().input_nets().collect(), evaluator, reset }
    }

    /// Up to 64 frames at once. A single frame fills every lane, so that all keep the same state.
    fn evaluate(&mut self, frames: &[Vec<bool>]) -> Vec<Vec<Level>> {
        for (bit, &net) in self.inputs.iter().enumerate() {
            let add = |lanes: u64, frame: &Vec<bool>| lanes << 1 | u64::from(frame[bit]);
            self.evaluator.set_net(net, frames.iter().rfold(all_lanes(frames[0][bit]), add));
        }
        self.evaluator.settle();
        let level = |net, lane: usize| Some(self.evaluator.value(net) >> lane & 1 == 1);
        let sample =
            |lane| self.evaluator.netlist().output_nets().map(|net| level(net, lane)).collect();
        (0..frames.len()).map(sample).collect()
    }

    fn clock(&mut self, frame: &Vec<bool>, kind: Reset) -> Vec<Vec<Level>> {
        let reset = frame.last() == Some(&kind.is_active_high());
        self.evaluator.set_reset(reset);
        if reset && kind == Reset::AsyncLow {
            let registers =
                self.evaluator.netlist().registers.iter().filter(|register| register.resets);
            let flops = registers
                .flat_map(|register| register.q.iter().copied().zip(register.initial.clone()));
            for (q, initial) in Vec::from_iter(flops) {
                self.evaluator.set_net(q, all_lanes(initial));
            }
        }
        let sample = self.evaluate(std::slice::from_ref(frame));
        self.evaluator.clock(reset);
        sample
    }
}

impl Simulation for InProcess<'_> {
    fn run(&mut self, frames: &[Vec<bool>]) -> Result<Vec<Vec<Level>>> {
        Ok(match self.reset {
            None => frames.chunks(64).flat_map(|frames| self.evaluate(frames)).collect(),
            Some(kind) => frames.iter().flat_map(|frame| self.clock(frame, kind)).collect(),
        })
    }
}
