//! The parts that cores share.

pub(crate) mod bus;
pub(crate) mod counter;
pub(crate) mod field;
pub(crate) mod frames;
pub(crate) mod gearbox;
mod modular;
pub(crate) mod packet;
pub(crate) mod queue;
pub(crate) mod selftest;
#[cfg(test)]
pub(crate) mod tests;

use crate::error::{Error, Notes, Result};
use crate::netlist::Netlist;

/// Gates of one circuit before optimisation.
const MAX_GATES: usize = 2_000_000;

/// A netlist before optimisation, and what its header must say.
pub(crate) struct Circuit {
    pub netlist: Netlist,
    /// In clocks; zero for combinational logic.
    pub latency: usize,
    /// (label, text)
    pub header: Vec<(String, String)>,
    /// The traps that its user should hear of.
    pub notes: Notes,
    /// Whether the passes have nothing left to do, as where it is made of optimised parts.
    pub optimised: bool,
    /// Whether speed was asked for, so that the passes keep to the least depth.
    pub shallow: bool,
}

impl Circuit {
    pub fn new(netlist: Netlist, latency: usize) -> Self {
        let (header, notes) = (Vec::new(), Notes::new());
        Self { netlist, latency, header, notes, optimised: false, shallow: false }
    }

    /// Adds a line to the header.
    pub fn says(mut self, label: &str, text: impl Into<String>) -> Self {
        self.header.push((label.into(), text.into()));
        self
    }

    /// Puts a line before the others of the header, where there is a text.
    pub fn opens_with(mut self, label: &str, text: Option<String>) -> Self {
        self.header.splice(..0, text.map(|text| (label.into(), text)));
        self
    }

    /// Adds a line to the header, where there is a text.
    pub fn may_say(self, label: &str, text: Option<impl Into<String>>) -> Self {
        text.into_iter().fold(self, |circuit, text| circuit.says(label, text))
    }
}

/// Refuses a circuit by an estimate of its gates, before any is built.
pub(crate) fn check_gates(estimate: usize, way_out: impl FnOnce(Error) -> Error) -> Result<()> {
    if estimate > MAX_GATES {
        let cause =
            format!("the circuit would have about {estimate} gates, past the limit of {MAX_GATES}");
        return Err(way_out(Error::input(cause)));
    }
    Ok(())
}
