//! Checks that a module heeds its inputs at the rising edge of the clock, and at no other time.
//!
//! While the inputs stand still for a whole clock, a falling edge or a latch does as well as the
//! rising edge, and an asynchronous reset as well as a synchronous one. So the checks are run again
//! with noise between the edges, and an asynchronous reset is given no edge at all.

use fastrand::Rng;

use super::simulator::{Clock, Piped};
use crate::check::vectors::values::show;
use crate::check::{Bench, Covered, Interface, Job, Level, Pin, Plan, Simulation, random_bits};
use crate::error::{Error, ErrorKind, Result};
use crate::options::Reset;

/// The run with noise is so many times shorter than the plain one.
const SHARE: usize = 8;
const MIN_CLOCKS: usize = 256;

struct Noisy<'a> {
    pins: &'a mut Piped,
    interface: &'a Interface,
    random: Rng,
    /// Whether the reset is held to its kind.
    on_reset: bool,
    /// None at the start, when it is low.
    clock: Option<Clock>,
}

impl Noisy<'_> {
    fn compare(&self, high: &[Level], low: &[Level]) -> Result<()> {
        let changed = |pin: &&Pin| high[pin.bits.clone()] != low[pin.bits.clone()];
        let Some(Pin { name, bits, .. }) = self.interface.outputs.iter().find(changed) else {
            return Ok(());
        };
        let [high, low] = [high, low].map(|levels| show(&levels[bits.clone()]));
        Err(Error::check(format!(
            "{name} went from {high} to {low} with the same inputs and no rising edge"
        )))
    }
}

impl Simulation for Noisy<'_> {
    /// A frame is applied while the clock is still high, gives way to noise while that falls, and
    /// is back for the rising edge.
    fn run(&mut self, frames: &[Vec<bool>]) -> Result<Vec<Vec<Level>>> {
        let mut phases = Vec::new();
        for frame in frames {
            let mut noise = random_bits(&mut self.random, frame.len());
            let (reset, asynchronous) =
                (frame.len() - 1, self.interface.reset == Some(Reset::AsyncLow));
            if asynchronous || !self.on_reset {
                noise[reset] = frame[reset];
            }
            let edgeless = asynchronous && self.on_reset && !frame[reset] && self.clock.is_some();
            let last = if edgeless { Clock::Low } else { Clock::High };
            let first = self.clock.replace(last).unwrap_or(Clock::Low);
            phases.extend([(frame.clone(), first), (noise, Clock::Low), (frame.clone(), last)]);
        }
        let phases: Vec<_> = phases.iter().map(|(inputs, clock)| (&inputs[..], *clock)).collect();
        let answers = self.pins.drive(&phases)?;
        let answer =
            |three: &[Vec<Level>]| self.compare(&three[0], &three[2]).map(|()| three[2].clone());
        answers.chunks(3).map(answer).collect()
    }
}

/// For a module that has passed its plain checks. Gives lines for the report.
pub(crate) fn check(pins: &mut Piped, job: &Job, plan: &Plan, seed: u64) -> Result<Covered> {
    let Some(reset) = job.interface.reset else { return Ok(Vec::new()) };
    let job = &Job { size: (job.size / SHARE).max(MIN_CLOCKS), ..job.clone() };
    let interface = &job.interface;
    let mut run = |on_reset| {
        let random = Rng::with_seed(!seed);
        // The clock may have been left high.
        pins.drive(&[(&vec![false; interface.input_bits()], Clock::Low)])?;
        let noisy = Noisy { pins: &mut *pins, interface, random, on_reset, clock: None };
        let mut bench = Bench::new(Box::new(noisy), interface, (seed, job.generated));
        plan.check(job, &mut bench).map(|_| bench.clocks)
    };
    let (port, asynchronous) = (job.interface.reset_name, reset == Reset::AsyncLow);
    let error = match run(true) {
        Ok(clocks) => {
            let noisy = if asynchronous { "the inputs" } else { "the inputs and the reset" };
            let edgeless = if asynchronous { ", and resets without one" } else { "" };
            return Ok(vec![format!(
                "only the rising edge counts: {clocks} more clocks with noise on {noisy} between the edges{edgeless}"
            )]);
        }
        Err(error) if error.kind() == ErrorKind::Check => error,
        Err(error) => return Err(error),
    };
    Err(match run(false) {
        Ok(_) if asynchronous => {
            error.at(format!("{port} is not asynchronous, since it needs a rising edge of clk"))
        }
        Ok(_) => error.at(format!(
            "{port} is not synchronous, since a pulse between two rising edges of clk has an effect"
        )),
        Err(error) => error.at(
            "it fails with noise on its inputs between the rising edges of clk, as by a falling edge, a latch or a gated clock",
        ),
    })
}
