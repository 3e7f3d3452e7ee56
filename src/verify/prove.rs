//! Takes each module of a design through the proof engine.

use std::path::{Path, PathBuf};

use super::files::{Rtl, Sources};
use super::proof;
use super::report::Report;
use super::session::{Session, sources};
use super::settings::Settings;
use super::simulator::Simulator;
use crate::check::Plan;
use crate::cores::Part;
use crate::design::Design;
use crate::error::{ErrorKind, Result};
use crate::options::Format;
use crate::progress::Task;

/// Yosys reads a text as synthesis does, which a simulator need not, in more ways than any list
/// holds. So the report on someone's own text always says this, and the text also runs in Icarus.
const AS_SYNTHESIS: &str = "this holds for the text as synthesis reads it";

fn in_icarus(rtl: &Rtl) -> Settings {
    Settings { simulator: Some(Simulator::Icarus), rtl: rtl.clone(), ..Settings::default() }
}

fn second_opinion(design: &Design, part: &Part, rtl: &Rtl) -> Result<String> {
    let why = match Session::new(design, &in_icarus(rtl))?.simulate(part) {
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

fn prove_function(
    design: &Design,
    part: &Part,
    rtl: &Rtl,
    sources: &Sources,
) -> Result<Vec<String>> {
    let (mut job, plan) = part.checks(Simulator::Netlist.gate_cost(), sources.is_generated())?;
    let Plan::Function(model) = plan else { unreachable!("a core with stages is a function") };
    job.size = job.size.div_ceil(16);
    let arguments = design.command() + &sources.arguments();
    let proved = in_both_readings(sources, |text| proof::prove(&job, &model, text, &arguments));
    // A fault that Icarus shows says more than a doubt.
    let is_open =
        proved.as_ref().err().is_none_or(|error| error.to_string().contains(proof::MAY_DIFFER));
    let simulated = (is_open && !sources.is_generated())
        .then(|| second_opinion(design, part, rtl))
        .transpose()?;
    Ok([proved?, Vec::from_iter(simulated)].concat())
}

fn prove_clocked(
    (design, part): (&Design, &Part),
    (rtl, sources): (&Rtl, &Sources),
    waveform: Option<&Path>,
) -> Result<Vec<String>> {
    let (job, plan) = part.checks(Simulator::Icarus.gate_cost(), sources.is_generated())?;
    let (settings, top) = (in_icarus(rtl), sources.top(&part.module));
    let subject = proof::Subject {
        job: &job,
        plan: &plan,
        properties: &part.properties(design.goal)?,
        top: &top,
        simulate: &|work| Session::new(design, &settings)?.drive(&job, work),
        waveform,
    };
    let arguments = design.command() + &sources.arguments();
    let mut shown =
        in_both_readings(sources, |text| proof::prove_clocked(&subject, text, &arguments))?;
    shown.extend(
        (!sources.is_generated()).then(|| format!("{AS_SYNTHESIS}; Icarus Verilog agrees")),
    );
    Ok(shown)
}

/// Proves the Verilog of a design, which Yosys reads. A parallel circuit or a CRC step agrees with the
/// software model for all inputs. Any other core keeps the properties that the report lists, for all
/// time.
///
/// A wrong circuit is an error of the kind [`Check`](crate::ErrorKind::Check) that shows where it
/// fails. So is one that could not be decided, whose error says `undecided`.
pub fn prove(design: &Design, rtl: &Rtl) -> Result<Report> {
    prove_or_show(design, rtl, |_| None)
}

/// `waveform` names the file for the failure of a module, by that module's name.
pub(crate) fn prove_or_show(
    design: &Design,
    rtl: &Rtl,
    waveform: impl Fn(&str) -> Option<PathBuf>,
) -> Result<Report> {
    let (sources, mut report) = (sources(design, rtl, None)?, Report::default());
    refuse_if!(sources.language == Format::Vhdl, "Yosys cannot read VHDL")
        .hint("prove the Verilog, or use hdlgen verify")?;
    for part in &design.parts {
        let top = sources.top(&part.module);
        let _task = Task::named(format!("proving {top}"));
        let (verdict, mut shown) = match part.core.stages() {
            Some(_) => ("proved for all inputs", prove_function(design, part, rtl, &sources)?),
            None => {
                let shown =
                    prove_clocked((design, part), (rtl, &sources), waveform(&top).as_deref());
                ("these properties hold for all time", shown?)
            }
        };
        shown.extend(sources.other_readings());
        report.pass(&top, verdict, &shown);
    }
    Ok(report)
}
