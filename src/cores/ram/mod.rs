//! A memory protected by a parallel code, with one write and one read port.

mod access;
mod arbiter;
mod array;
mod build;
mod check;
mod merger;
mod outside;
mod properties;
mod scrubber;
mod settings;
mod table;

use std::sync::Arc;

use super::block::{self, Protection};
use super::parallel::decoder::Extras;
use super::parallel::{addressed, encoder};
use super::part::{Core, Cores, Names};
use super::request::Request;
use crate::check::{Bench, InProcess, Job, Monitor, Plan};
use crate::circuit::Circuit;
use crate::code::{BlockCode, Radius};
use crate::error::{Error, Result};
use crate::optimize::{self, Goal};
use crate::options::Emit;
use settings::Settings;
use table::Memory;

#[derive(Debug)]
struct Ram {
    protection: Protection,
    settings: Settings,
    is_for_testbench: bool,
}

/// `--words` tells the testbench of a memory from that of an encoder and a decoder.
pub(crate) fn is_asked_for(request: &Request) -> bool {
    request.emit == Emit::Ram || request.emit.is_check() && request.left.words.is_some()
}

pub(crate) fn cores(code: &Arc<BlockCode>, request: &mut Request) -> Result<Cores> {
    if code.field.characteristic() != 2 {
        return Err(Error::input("--emit ram needs a binary code, or one over GF(2^m)")
            .try_with("--emit both")
            .hint("take secded or bch"));
    }
    block::refuse_address(code)?;
    let (settings, is_for_testbench) =
        (Settings::take(request, code)?, request.emit == Emit::Testbench);
    Ok(vec![Arc::new(Ram {
        protection: Protection::of(code, request)?,
        settings,
        is_for_testbench,
    })])
}

impl Core for Ram {
    fn names(&self) -> Names {
        Names::new("protected memory", block::stem(&self.protection.code), "_ram")
    }

    fn purpose(&self) -> &'static str {
        match self.settings.external {
            None => {
                "A memory that keeps each word with its checks. A write encodes, and a read \
                 corrects or flags."
            }
            Some(_) => {
                "Stands before a memory array of yours. A write encodes, and a read corrects or \
                 flags."
            }
        }
    }

    fn example(&self, _: &Job, bench: &mut Bench) -> Result<String> {
        let Protection { code, radius } = &self.protection;
        check::example(&mut Memory::new(bench, code, *radius, self.settings)?)
    }

    fn build(&self, goal: Goal) -> Result<Circuit> {
        let Protection { code, radius } = &self.protection;
        let decoder = addressed::decoder(code, *radius, Extras::default(), goal.target)?;
        let encoder = encoder::build(code, false)?;
        let optimised = |goal: Goal| -> Result<_> {
            let decoder = match self.settings.decoder_stages() {
                1 => optimize::run(&decoder.netlist, goal)?,
                stages => optimize::split(&decoder.netlist, goal, stages - 1)?,
            };
            Ok((optimize::run(&encoder.netlist, goal)?, decoder))
        };
        // A depth that a part cannot meet is refused for the whole, which knows the way out.
        let (encoder, decoder) =
            optimised(goal).or_else(|_| optimised(Goal { max_depth: None, ..goal }))?;
        let circuit =
            Circuit { optimised: true, ..build::build(&encoder, &decoder, self.settings)? };
        Ok(block::promising(block::with_coverage(circuit, code), Some(*radius)))
    }

    fn properties(&self, monitor: &Monitor) -> Result<()> {
        let Protection { code, radius } = &self.protection;
        let corrects = match *radius {
            Radius::Within(most) | Radius::EachWithin(most) | Radius::Burst(most) => most > 0,
            Radius::Complete | Radius::EachComplete => code.default_radius().0 > 0,
        };
        let encoder = encoder::build(code, false)?.netlist;
        properties::state(monitor, (code, &encoder), corrects, self.settings);
        Ok(())
    }

    fn plan(&self, _: &Job) -> Result<Plan<'_>> {
        let Protection { code, radius } = &self.protection;
        if !self.is_for_testbench {
            return Ok(Plan::Driven(Box::new(|job, bench| {
                check::check(job, &mut Memory::new(bench, code, *radius, self.settings)?)
            })));
        }
        // The checks follow `ready` and the scrubber, so they are run once and written down.
        Ok(Plan::Steps(Box::new(|job, random, sink| {
            let simulation = InProcess::new(&job.module.netlist, job.interface.reset, 0);
            let bench =
                &mut Bench::new(Box::new(simulation), &job.interface, (random.u64(..), true));
            let mut memory = Memory::new(bench, code, *radius, self.settings)?;
            memory.transcript = Some(Vec::new());
            let covered = check::check(job, &mut memory)?;
            sink("reads and writes", &memory.transcript.unwrap_or_default()).map(|()| covered)
        })))
    }
}
