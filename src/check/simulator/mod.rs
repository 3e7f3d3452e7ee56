//! The simulators, behind one interface: input bits in, output bits out, a clock at a time.

mod cache;
mod evaluator;
mod ghdl;
mod icarus;
mod pipe;
mod simulation;
pub(crate) mod verilator;

use std::path::Path;

use clap::ValueEnum;

pub(crate) use evaluator::InProcess;
pub(crate) use simulation::{Clock, Pins, Simulation, Subject};

use super::files::{Language, Sources};
use crate::error::{Error, Result};
use crate::netlist::Netlist;
use crate::options::spelled;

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
        let vhdl = sources.language == Language::Vhdl;
        let fitting = if vhdl { Self::Ghdl } else { Self::Verilator };
        match wanted.unwrap_or(fitting) {
            Self::Netlist if !sources.is_generated() => {
                Err(Error::input("--sim netlist cannot read --rtl").hint("leave out --sim"))
            }
            Self::Ghdl if !vhdl => {
                Err(Error::input("--sim ghdl reads only VHDL").hint("use --format vhdl"))
            }
            verilog @ (Self::Verilator | Self::Icarus) if vhdl => {
                Err(Error::input(format!("--sim {} cannot read VHDL", spelled(&verilog)))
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

    /// `compiled` is a folder that [`verilator::compile_into`] has filled.
    pub(crate) fn start<'a>(
        self,
        subject: &Subject,
        netlist: &'a Netlist,
        compiled: Option<&Path>,
    ) -> Result<Box<dyn Simulation + 'a>> {
        Ok(match self {
            Self::Verilator => Box::new(verilator::start(subject, compiled)?),
            Self::Icarus => Box::new(icarus::start(subject)?),
            Self::Ghdl => Box::new(ghdl::start(subject)?),
            Self::Netlist => {
                Box::new(InProcess::new(netlist, subject.interface.reset, subject.seed))
            }
        })
    }
}
