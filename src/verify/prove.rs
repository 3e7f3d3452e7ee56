//! Takes each module of a design through the proof engine.

use super::files::{Rtl, Sources};
use super::proof;
use super::report::Report;
use super::session::{Session, sources};
use super::settings::Settings;
use super::simulator::Simulator;
use crate::check::Plan;
use crate::cores::Part;
use crate::design::Design;
use crate::error::{Error, ErrorKind, Result};
use crate::options::Format;
use crate::progress::Task;

/// Yosys reads a text as synthesis does, which a simulator need not, in more ways than any list
/// holds. So the report on someone's own text always says this, and the text also runs in Icarus.
const AS_SYNTHESIS: &str = "this holds for the text as synthesis reads it";

fn second_opinion(design: &Design, part: &Part, rtl: &Rtl) -> Result<String> {
    let settings =
        Settings { simulator: Some(Simulator::Icarus), rtl: rtl.clone(), ..Settings::default() };
    let why = match Session::new(design, &settings)?.simulate(part) {
        Ok((_, count)) => {
            return Ok(format!("{AS_SYNTHESIS}; Icarus Verilog agrees, on {count} vectors"));
        }
        Err(error) if error.kind() == ErrorKind::Check => return Err(error),
        Err(error) if error.kind() == ErrorKind::Input => "does not accept it",
        Err(_) => "is missing or broken",
    };
    Ok(format!("{AS_SYNTHESIS}; it was not simulated, since Icarus {why}"))
}

/// Proves a text as synthesis reads it, and again with what it hides from synthesis.
fn in_both_readings(
    sources: &Sources,
    prove: impl Fn(&Sources) -> Result<Vec<String>>,
) -> Result<Vec<String>> {
    let mut shown = prove(sources)?;
    if let Some((text, marks)) = sources.as_simulated() {
        shown.push(match prove(&text) {
            Ok(_) => format!("the same holds without the effect of {marks}"),
            Err(error) if error.kind() == ErrorKind::Check => return Err(error),
            Err(_) => format!(
                "not covered: the text without the effect of {marks}, which Yosys cannot read"
            ),
        });
    }
    Ok(shown)
}

/// Proves, for all inputs, that the Verilog of a parallel circuit or a CRC step agrees with the
/// software model. Yosys reads the text.
///
/// A wrong circuit is an error of the kind [`Check`](crate::ErrorKind::Check) that shows an input
/// on which it fails. So is one that could not be decided, whose error says `undecided`.
pub fn prove(design: &Design, rtl: &Rtl) -> Result<Report> {
    let sources = sources(design, rtl, None)?;
    let mut report = Report::default();
    for part in &design.parts {
        let (mut job, plan) =
            part.checks(Simulator::Netlist.gate_cost(), sources.is_generated())?;
        let Plan::Function(model) = plan else {
            let cause = format!(
                "a {} cannot be proved: only parallel circuits can",
                part.core.names().title
            );
            return Err(Error::input(cause).hint(part.core.instead_of_proof()));
        };
        refuse_if!(sources.language == Format::Vhdl, "Yosys cannot read VHDL")
            .hint("prove the Verilog, or use hdlgen verify")?;
        let _task = Task::named(format!("proving {}", sources.top(&part.module)));
        job.size = job.size.div_ceil(16);
        let arguments = design.command() + &sources.arguments();
        let proved =
            in_both_readings(&sources, |text| proof::prove(&job, &model, text, &arguments));
        // A fault that Icarus shows says more than a doubt.
        let is_open =
            proved.as_ref().err().is_none_or(|error| error.to_string().contains(proof::MAY_DIFFER));
        let simulated = (is_open && !sources.is_generated())
            .then(|| second_opinion(design, part, rtl))
            .transpose()?;
        let mut shown = proved?;
        shown.extend(simulated.into_iter().chain(sources.other_readings()));
        report.pass(&sources.top(&part.module), "proved for all inputs", &shown);
    }
    Ok(report)
}
