//! Runs a netlist in this process.

use super::simulation::Simulation;
use crate::check::vectors::values::Level;
use crate::error::Result;
use crate::netlist::{Evaluator, Net, Netlist, all_lanes};
use crate::options::Reset;

pub(crate) struct InProcess<'a> {
    inputs: Vec<Net>,
    evaluator: Evaluator<'a>,
    reset: Option<Reset>,
}

impl<'a> InProcess<'a> {
    /// Registers start with random values.
    pub fn new(netlist: &'a Netlist, reset: Option<Reset>, seed: u64) -> Self {
        let (mut evaluator, mut random) = (Evaluator::new(netlist), fastrand::Rng::with_seed(seed));
        for q in Vec::from_iter(
            evaluator.netlist().registers.iter().flat_map(|register| register.q.clone()),
        ) {
            evaluator.set_net(q, all_lanes(random.bool()));
        }
        Self { inputs: evaluator.netlist().input_nets().collect(), evaluator, reset }
    }

    fn sample(&self, lane: usize) -> Vec<Level> {
        let level = |net| Some(self.evaluator.value(net) >> lane & 1 == 1);
        self.evaluator.netlist().output_nets().map(level).collect()
    }

    /// Up to 64 frames at once.
    fn evaluate(&mut self, frames: &[Vec<bool>]) -> Vec<Vec<Level>> {
        for (bit, &net) in self.inputs.iter().enumerate() {
            let lanes =
                frames.iter().rev().fold(0, |lanes, frame| lanes << 1 | u64::from(frame[bit]));
            self.evaluator.set_net(net, lanes);
        }
        self.evaluator.settle();
        (0..frames.len()).map(|lane| self.sample(lane)).collect()
    }

    fn clock(&mut self, frame: &[bool], kind: Reset) -> Vec<Level> {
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
        for (&net, &bit) in self.inputs.iter().zip(frame) {
            self.evaluator.set_net(net, all_lanes(bit));
        }
        self.evaluator.settle();
        let sample = self.sample(0);
        self.evaluator.clock(reset);
        sample
    }
}

impl Simulation for InProcess<'_> {
    fn run(&mut self, frames: &[Vec<bool>]) -> Result<Vec<Vec<Level>>> {
        Ok(match self.reset {
            None => frames.chunks(64).flat_map(|frames| self.evaluate(frames)).collect(),
            Some(kind) => frames.iter().map(|frame| self.clock(frame, kind)).collect(),
        })
    }
}
