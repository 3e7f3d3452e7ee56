//! Takes each module of a design through the proof engine.

use super::report::Report;
use super::session::{Session, sources};
use super::settings::Settings;
use crate::check::files::{Language, Rtl};
use crate::check::plan::Plan;
use crate::check::proof;
use crate::check::simulator::Simulator;
use crate::cores::Part;
use crate::design::Design;
use crate::error::{Error, ErrorKind, Result};

/// Yosys reads a text as synthesis does, which a simulator need not: a list of events may lack a
/// signal, or a part may hide behind `SYNTHESIS`. So someone's own text also runs in Icarus.
fn second_opinion(design: &Design, part: &Part, rtl: &Rtl) -> Result<String> {
    let settings =
        Settings { simulator: Some(Simulator::Icarus), rtl: rtl.clone(), ..Settings::default() };
    let why = match Session::new(design, &settings)?.simulate(part) {
        Ok((_, count)) => return Ok(format!("Icarus Verilog agrees, on {count} vectors")),
        Err(error) if error.kind() == ErrorKind::Check => return Err(error),
        Err(error) if error.kind() == ErrorKind::Input => "does not accept it",
        Err(_) => "is missing or broken",
    };
    Ok(format!("this is the text as synthesis reads it; it was not simulated, since Icarus {why}"))
}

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
        let mut shown =
            proof::prove(&job, &model, &sources, &(design.command() + &sources.arguments()))?;
        if !sources.is_generated() {
            shown.push(second_opinion(design, part, rtl)?);
        }
        report.add(format!("PASS {}: proved for all inputs", sources.top(&part.module)), shown);
    }
    Ok(report)
}
