//! Takes each module of a design through the proof engine.

use super::report::Report;
use super::session::sources;
use crate::check::files::{Language, Rtl};
use crate::check::plan::Plan;
use crate::check::proof;
use crate::check::simulator::Simulator;
use crate::design::Design;
use crate::error::{Error, Result};

pub(super) fn prove(design: &Design, rtl: &Rtl) -> Result<Report> {
    let sources = sources(design, rtl, None)?;
    let mut report = Report::default();
    for part in &design.parts {
        let (mut job, plan) =
            part.checks(Simulator::Netlist.gate_cost(), sources.is_generated())?;
        let Plan::Function(model) = plan else {
            let cause =
                format!("a {} cannot be proved: only parallel circuits can", part.core.title());
            return Err(Error::input(cause).hint(part.core.instead_of_proof()));
        };
        if sources.language == Language::Vhdl {
            return Err(Error::input("Yosys cannot read VHDL")
                .hint("prove the Verilog, or use hdlgen verify"));
        }
        job.size = job.size.div_ceil(16);
        let shown =
            proof::prove(&job, &model, &sources, &(design.command() + &sources.arguments()))?;
        report.add(format!("PASS {}: proved for all inputs", sources.top(&part.module)), shown);
    }
    Ok(report)
}
