//! What every simulator is given, and what it gives back.

use std::time::Duration;

use crate::check::files::Sources;
use crate::check::interface::Interface;
use crate::check::vectors::values::Level;
use crate::error::{Error, Result};

/// A running design.
pub(crate) trait Simulation {
    /// For each frame of input bits: applies it, samples the outputs, then gives a rising edge.
    fn run(&mut self, frames: &[Vec<bool>]) -> Result<Vec<Vec<Level>>>;

    /// None where the simulation knows only whole clocks.
    fn pins(&mut self) -> Option<&mut dyn Pins> {
        None
    }
}

/// What the clock does once the outputs have been sampled. It starts low.
#[derive(Clone, Copy)]
pub(crate) enum Clock {
    Low,
    High,
    /// High, then low.
    Pulse,
}

/// A running design whose clock can be moved an edge at a time.
pub(crate) trait Pins {
    /// For each phase: applies its input bits, samples the outputs, then moves the clock.
    fn drive(&mut self, phases: &[(&[bool], Clock)]) -> Result<Vec<Vec<Level>>>;
}

/// A module to simulate.
pub(crate) struct Subject<'a> {
    pub sources: &'a Sources,
    pub top: &'a str,
    pub interface: &'a Interface,
    /// Picks the values that registers have before the reset.
    pub seed: u64,
    /// How long a simulator may stay silent.
    pub patience: Duration,
}

impl Subject<'_> {
    /// A register between two others may be on the falling edge with no sign of it at the ports. So
    /// each simulator looks for one in what it has read.
    pub(super) fn refuse_falling_edge(&self, found: impl FnOnce() -> bool) -> Result<()> {
        if self.sources.is_generated() || self.interface.reset.is_none() || !found() {
            return Ok(());
        }
        Err(Error::check(format!("FAIL {}: some of it runs on the falling edge of clk", self.top))
            .hint("every register must take the rising edge"))
    }
}

pub(super) fn words<const N: usize>(words: [&str; N]) -> Vec<String> {
    words.map(String::from).into()
}
