//! What every simulator is given.

use crate::check::Interface;
use crate::error::{Error, Result};
use crate::verify::files::Sources;

/// A module to simulate.
pub(crate) struct Subject<'a> {
    pub sources: &'a Sources,
    pub top: &'a str,
    pub interface: &'a Interface,
    /// Picks the values that registers have before the reset.
    pub seed: u64,
    /// The seconds for which a simulator may stay silent.
    pub patience: u64,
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
