//! Runs what a solver found from a reset on, so that a failure is reported only where it really
//! happens: a solver is free to start from a state that nothing leads to.

use super::machine::Machine;
use crate::check::drivers::delay_line::{DelayLine, Flight};
use crate::check::drivers::function::{enabled, immediate};
use crate::check::{Bench, Job, Model, Step};
use crate::error::{Error, Result};
use crate::options::Reset;

/// Inputs that should not matter are random, so a run is repeated until they have had their chance.
const REPEATS: usize = 32;

pub(super) struct Replayer<'a> {
    pub job: &'a Job<'a>,
    pub model: &'a Model<'a>,
    pub machine: &'a Machine,
}

impl Replayer<'_> {
    pub fn bench(&self) -> Bench<'_> {
        Bench::new(self.machine.simulation(), &self.job.interface, (0, false))
    }

    fn flight(&self, frame: &[bool]) -> Flight {
        let ports = self.model.ports.iter().map(|port| &frame[self.job.interface.place(port.0)]);
        self.model.flight(&self.model.symbols(&ports.collect::<Vec<_>>().concat()))
    }

    /// A reset, the frames, and the clocks that let their words come out.
    fn clocks(&self, frames: &[Vec<bool>], reset: Reset) -> Vec<Step> {
        let mut line = DelayLine::new(self.job.latency, reset, false);
        for frame in frames {
            let level = |port| frame[self.job.interface.place(port).start];
            let (flight, valid) = (self.flight(frame), level("valid_in"));
            let drive = enabled(level("en")).and(&flight.cause);
            if level(reset.port_name()) == reset.is_active_high() {
                line.reset_during(drive.bit("valid_in", valid));
            } else if level("en") {
                line.advance(drive, valid.then_some(flight));
            } else {
                line.stall(drive.bit("valid_in", valid));
            }
        }
        line.flush(&enabled(true));
        line.steps
    }

    /// Fails if the circuit does, on these input bits for each clock.
    pub fn play(&self, frames: &[Vec<bool>]) -> Result<()> {
        let mut story = String::new();
        let steps = match self.job.interface.reset {
            None => immediate(frames.iter().map(|frame| self.flight(frame)).collect()),
            Some(reset) => {
                let steps = self.clocks(frames, reset);
                for (index, step) in steps.iter().enumerate().take(1 + frames.len()) {
                    let parts = [if step.reset { "reset" } else { "" }, &step.drive.to_string()];
                    let parts: Vec<&str> = parts.into_iter().filter(|p| !p.is_empty()).collect();
                    story += &format!("\n  clock {:<4}{}", index + 1, parts.join(", "));
                }
                steps
            }
        };
        let mut bench = self.bench();
        let with_story = |error| Error::check(format!("{error}{story}"));
        (0..REPEATS).try_for_each(|_| {
            bench.clocks = 0;
            bench.play("a counterexample", &steps).map_err(with_story)
        })
    }
}
