//! AXI4-Stream encoders and decoders of block codes.
//!
//! A core is one pipeline under one clock enable, which is low while its output is stalled. Between
//! stalls every block therefore follows one fixed schedule after its last beat, and the stages need
//! no handshakes: each has [`marks::Marks`] beside its data. A decoder is
//!
//! ```text
//! s_axis ─ intake ─┬─ algebraic: syndromes, key equation, Chien, Forney ─┬─ outlet ─ m_axis
//!                  ├─ or remainder, then meggitt, leaders or trapping ───┤
//!                  └─ the message, in the outlet's RAM ──────────────────┘
//! ```

mod algebraic;
mod build;
mod check;
mod cuts;
mod decoder;
mod encoder;
mod findings;
mod intake;
mod lanes;
mod layout;
mod leaders;
mod marks;
mod meggitt;
mod method;
mod outlet;
mod properties;
mod remainder;
mod selftest;
mod settings;
pub(crate) mod strengths;
#[cfg(test)]
mod tests;
mod trapping;
mod trim;

use std::mem::take;
use std::sync::Arc;

use super::block::{self, Protection};
use super::part::{Core, Cores, Frames, Names, Part};
use super::request::{End, Request};
use crate::check::{Bench, Job, Monitor, Plan};
use crate::circuit::Circuit;
use crate::circuit::selftest::{Findings, Weights};
use crate::code::{BlockCode, Radius};
use crate::cores::example;
use crate::error::{Error, Result};
use crate::optimize::Goal;
use crate::options::ExtraPort;
use settings::Settings;

#[derive(Debug)]
struct Encoder {
    code: Arc<BlockCode>,
    radius: Option<Radius>,
    settings: Settings,
}

#[derive(Debug)]
struct Decoder {
    protection: Protection,
    settings: Settings,
}

fn check_streams(code: &BlockCode, lanes: usize) -> Result<()> {
    let cause = match lanes {
        0 => return Err(Error::input("--stream 0 carries no symbols").try_with("--stream 1")),
        _ if code.redundancy() == 0 => "a code without check symbols has no stream core",
        _ if !code.streams() => {
            "only systematic cyclic, bch and reed-solomon codes stream, shortened or inverted too; \
             their polynomial needs a constant term"
        }
        _ => return Ok(()),
    };
    Err(Error::input(cause).try_with("--parallel"))
}

pub(crate) fn cores(code: &Arc<BlockCode>, lanes: usize, request: &mut Request) -> Result<Cores> {
    check_streams(code, lanes)?;
    request.left.stream = None;
    let ends = request.ends("a block code")?;
    let protection = Protection::take(code, request, ends.contains(&End::Decoder))?;
    let settings = Settings::take(code, lanes, request)?;
    let mut cores = Cores::new();
    if ends.contains(&End::Encoder) {
        let radius = protection.as_ref().map(|protection| protection.radius);
        cores.push(Arc::new(Encoder { code: code.clone(), radius, settings }));
    }
    if let Some(protection) = protection.filter(|_| ends.contains(&End::Decoder)) {
        // This port is always there.
        request.port(ExtraPort::ErrorCount);
        let erasures = take(&mut request.left.erasures);
        let locates = protection.locates(request, erasures)?;
        let max_latency = request.left.max_latency.take();
        let settings = Settings { erasures, locates, max_latency, ..settings };
        cores.push(Arc::new(Decoder { protection, settings }));
    }
    Ok(cores)
}

impl Core for Encoder {
    fn names(&self) -> Names {
        Names::new("stream encoder", block::stem(&self.code), End::Encoder.suffix())
    }

    fn purpose(&self) -> &'static str {
        "Takes messages on AXI4-Stream, beat by beat, and sends on the codeword of each."
    }

    fn example(&self, job: &Job, bench: &mut Bench) -> Result<String> {
        let framing = check::Framing { job, code: &self.code, settings: self.settings };
        example::packet(check::encoder::example(framing, &mut bench.random), bench)
    }

    fn build(&self, _: Goal) -> Result<Circuit> {
        Ok(block::promising(build::encoder(&self.code, self.settings)?, self.radius))
    }

    fn plan(&self, _: &Job) -> Result<Plan<'_>> {
        Ok(Plan::Stream(Box::new(|job, random| {
            let framing = check::Framing { job, code: &self.code, settings: self.settings };
            check::encoder::traffic(framing, random)
        })))
    }

    fn frames(&self) -> Frames {
        Frames::AtMost(layout::BlockLayout::new(&self.code, self.settings).data_beats)
    }

    fn properties(&self, monitor: &Monitor) -> Result<()> {
        properties::encoder(monitor, &self.code, &build::layout(&self.code, self.settings)?);
        Ok(())
    }
}

impl Core for Decoder {
    fn names(&self) -> Names {
        Names::new("stream decoder", block::stem(&self.protection.code), End::Decoder.suffix())
    }

    fn purpose(&self) -> &'static str {
        "Takes received blocks on AXI4-Stream, and sends on their messages. It corrects the errors \
         that are within its reach; the verdict comes with a block's last beat."
    }

    fn example(&self, job: &Job, bench: &mut Bench) -> Result<String> {
        let Protection { code, radius } = &self.protection;
        let framing = check::Framing { job, code, settings: self.settings };
        example::packet(check::decoder::example(framing, *radius, &mut bench.random)?, bench)
    }

    fn build(&self, _: Goal) -> Result<Circuit> {
        let Protection { code, radius } = &self.protection;
        Ok(block::promising(build::decoder(code, *radius, self.settings)?, Some(*radius)))
    }

    fn plan(&self, _: &Job) -> Result<Plan<'_>> {
        let Protection { code, radius } = &self.protection;
        Ok(Plan::Stream(Box::new(|job, random| {
            let framing = check::Framing { job, code, settings: self.settings };
            check::decoder::traffic(framing, *radius, random)
        })))
    }

    fn frames(&self) -> Frames {
        Frames::AtMost(layout::BlockLayout::new(&self.protection.code, self.settings).beats)
    }

    fn properties(&self, monitor: &Monitor) -> Result<()> {
        let Protection { code, radius } = &self.protection;
        properties::decoder(monitor, code, &build::layout(code, self.settings)?, *radius)
    }

    fn self_test(&self, parts: [&Part; 2]) -> Result<Findings> {
        let (Protection { code, radius }, settings) = (&self.protection, &self.settings);
        Ok(selftest::test(code, settings, Weights::of(code, *radius, settings.erasures), parts))
    }
}
