//! The simulators, behind one interface: input bits in, output bits out, a clock at a time.

mod cache;
mod ghdl;
mod icarus;
mod pipe;
mod subject;
pub(crate) mod verilator;

use std::path::Path;

use clap::ValueEnum;

pub(crate) use pipe::{Clock, Piped};
pub(crate) use subject::Subject;

use super::files::Sources;
use crate::error::{Error, Result};
use crate::options::{Format, spelled};

/// What runs a design.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Simulator {
    /// Verilator: fast, with random values in registers before the reset
    Verilator,
    /// Icarus Verilog: four-state, so an X on a checked output fails
    #[value(alias = "iverilog")]
    Icarus,
    /// GHDL, for VHDL
    Ghdl,
    /// hdlgen's own evaluator: needs no tool, but checks the netlist and not its text
    Netlist,
}

impl Simulator {
    /// The simulator for these sources, unless the wanted one cannot read them.
    pub(crate) fn choose(wanted: Option<Self>, sources: &Sources) -> Result<Self> {
        let vhdl = sources.language == Format::Vhdl;
        let fitting = if vhdl { Self::Ghdl } else { Self::Verilator };
        match wanted.unwrap_or(fitting) {
            Self::Netlist if !sources.is_generated() => {
                Err(Error::input("--sim netlist cannot read --rtl").hint("leave out --sim"))
            }
            Self::Ghdl if !vhdl => {
                Err(Error::input("--sim ghdl reads only VHDL").hint("use --format vhdl"))
            }
            verilog @ (Self::Verilator | Self::Icarus) if vhdl => {
                Err(input_error!("--sim {} cannot read VHDL", spelled(&verilog))
                    .hint("use --sim ghdl"))
            }
            simulator => Ok(simulator),
        }
    }

    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Verilator => "Verilator",
            Self::Icarus => "Icarus Verilog",
            Self::Ghdl => "GHDL",
            Self::Netlist => "the netlist evaluator",
        }
    }

    /// About how many nanoseconds a gate takes for one vector. A fixed figure, so that the vectors
    /// are the same on every machine.
    pub(crate) fn gate_cost(self) -> usize {
        match self {
            Self::Verilator | Self::Netlist => 2,
            Self::Icarus | Self::Ghdl => 300,
        }
    }

    /// Starts its process, if it has one. `compiled` is a folder from [`verilator::compile_into`].
    pub(crate) fn start(self, subject: &Subject, compiled: Option<&Path>) -> Result<Option<Piped>> {
        match self {
            Self::Verilator => verilator::start(subject, compiled).map(Some),
            Self::Icarus => icarus::start(subject).map(Some),
            Self::Ghdl => ghdl::start(subject).map(Some),
            Self::Netlist => Ok(None),
        }
    }
}
