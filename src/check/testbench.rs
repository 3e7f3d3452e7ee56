//! `--emit testbench`: a share of what `verify` runs, written down as Verilog that checks itself.

use askama::Template;
use fastrand::Rng;

use super::bench::Step;
use super::drivers::{function, stream};
use super::interface::Interface;
use super::job::Job;
use super::plan::Plan;
use crate::check::vectors::values::{Level, Values};
use crate::emit;
use crate::error::{Error, Result};
use crate::options::Reset;

/// A bench has about this many bits of vectors for each module, in at most so many rows.
const BITS: usize = 1 << 20;
const MAX_ROWS: usize = 1000;
const MIN_ROWS: usize = 64;
const BITS_A_LINE: usize = 256;

/// The check of one module.
struct Check<'a> {
    top: &'a str,
    interface: Interface,
    /// For a stream, the clocks for which it may take or give nothing.
    patience: Option<usize>,
    is_endless: bool,
    covered: Vec<String>,
    /// Literals for the inputs, and for the outputs under a mask of those that count.
    stimuli: Vec<String>,
    responses: Vec<String>,
}

#[derive(Template)]
#[template(path = "verify/testbench.v", escape = "none")]
struct Testbench<'a> {
    header: Vec<String>,
    name: String,
    checks: Vec<Check<'a>>,
}

/// A long constant is split over lines.
fn literal(bits: &[bool]) -> String {
    let part = |bits: &[bool]| format!("{}'h{}", bits.len(), emit::text::hex(bits));
    let parts: Vec<String> = bits.chunks(BITS_A_LINE).rev().map(part).collect();
    match &parts[..] {
        [only] => only.clone(),
        _ => format!("{{\n      {}\n    }}", parts.join(",\n      ")),
    }
}

fn masked(pattern: &[Level]) -> String {
    let values = pattern.iter().map(|level| level.unwrap_or(false));
    literal(&values.chain(pattern.iter().map(Option::is_some)).collect::<Vec<_>>())
}

impl<'a> Check<'a> {
    fn new(mut job: Job<'a>, plan: &Plan) -> Result<Self> {
        let (interface, top) = (job.interface.clone(), &job.module.name);
        let rows = BITS / (interface.input_bits() + 2 * interface.output_bits());
        job.size = rows.clamp(MIN_ROWS, MAX_ROWS);
        job.single_bits = job.size;
        let (mut random, mut junk) = (Rng::with_seed(0), Rng::with_seed(1));
        let (mut stimuli, mut responses, mut patience) = (Vec::new(), Vec::new(), None);
        let mut stimulus = |drive: &Values, reset| {
            interface.frame(drive, reset, &mut junk).map(|bits| stimuli.push(literal(&bits)))
        };
        let mut response =
            |expect: &Values| interface.pattern(expect).map(|bits| responses.push(masked(&bits)));
        let mut record = |_: &str, steps: &[Step]| {
            steps.iter().try_for_each(|step| {
                stimulus(&step.drive, step.reset).and_then(|()| response(&step.expect))
            })
        };
        let covered = match plan {
            Plan::Function(model) => function::steps(&job, model, &mut random, &mut record)?,
            Plan::Steps(make) => make(&job, &mut random, &mut record)?,
            Plan::Stream(make) | Plan::Endless(_, make) => {
                let traffic = make(&job, &mut random)?;
                for packet in traffic.packets.iter().take(traffic.in_a_row()) {
                    packet.sent.iter().try_for_each(|beat| stimulus(beat, false))?;
                    packet.expected.iter().try_for_each(&mut response)?;
                }
                patience = Some(stream::patience(traffic.span(job.latency)));
                traffic.covered
            }
            Plan::Driven(_) => {
                return Err(Error::input("this circuit has no testbench").hint("use hdlgen verify"));
            }
        };
        let is_endless = matches!(plan, Plan::Endless(..));
        Ok(Self { top, interface, patience, is_endless, covered, stimuli, responses })
    }

    fn bit(&self, port: &str) -> usize {
        self.interface.place(port).start
    }

    /// The level of the reset while it is active.
    fn resetting(&self) -> u8 {
        u8::from(self.interface.reset.is_some_and(Reset::is_active_high))
    }
}

pub(crate) fn testbench(
    name: String,
    header: &[(String, String)],
    checks: Vec<(Job, Plan)>,
) -> Result<String> {
    let checks =
        checks.into_iter().map(|(job, plan)| Check::new(job, &plan)).collect::<Result<_>>()?;
    Ok(emit::fill(&Testbench { header: emit::text::header(header), name, checks }))
}
