//! What every simulator is given, and what it gives back.

use std::time::Duration;

use crate::check::files::Sources;
use crate::check::interface::Interface;
use crate::check::vectors::values::Level;
use crate::error::Result;

/// A running design.
pub(crate) trait Simulation {
    /// For each frame of input bits: applies it, samples the outputs, then gives a rising edge.
    fn run(&mut self, frames: &[Vec<bool>]) -> Result<Vec<Vec<Level>>>;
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

pub(super) fn words<const N: usize>(words: [&str; N]) -> Vec<String> {
    words.map(String::from).into()
}
