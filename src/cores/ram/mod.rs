//! A memory protected by a parallel binary code, with one write and one read port.

mod access;
mod build;
mod check;
mod merger;
mod scrubber;
mod settings;
mod table;

use std::sync::Arc;

use super::block::{self, Protection};
use super::parallel::decoder::{self, Extras};
use super::parallel::encoder;
use super::part::{Core, Cores, Names};
use super::request::Request;
use crate::check::{Job, Plan};
use crate::circuit::Circuit;
use crate::code::BlockCode;
use crate::error::{Error, Result};
use crate::optimize::{self, Goal};
use settings::Settings;

#[derive(Debug)]
struct Ram {
    protection: Protection,
    settings: Settings,
}

pub(crate) fn cores(code: &Arc<BlockCode>, request: &mut Request) -> Result<Cores> {
    if !code.field.is_binary() {
        return Err(Error::input("--emit ram needs a binary code")
            .try_with("--emit both")
            .hint("take secded or bch"));
    }
    let settings = Settings::take(request, code.k())?;
    Ok(vec![Arc::new(Ram { protection: Protection::of(code, request)?, settings })])
}

impl Core for Ram {
    fn names(&self) -> Names {
        Names::new("protected memory", block::stem(&self.protection.code), "_ram")
    }

    fn build(&self, goal: Goal) -> Result<Circuit> {
        let Protection { code, radius } = &self.protection;
        let decoder = decoder::build(code, *radius, Extras::default(), goal.target)?;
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

    fn plan(&self, _: &Job) -> Result<Plan<'_>> {
        let Protection { code, radius } = &self.protection;
        Ok(Plan::Driven(Box::new(|job, bench| {
            check::check(job, code, *radius, self.settings, bench)
        })))
    }
}
