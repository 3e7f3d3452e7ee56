//! The encoder and decoder of a block code that take a whole word at once.

pub(super) mod addressed;
mod butterfly;
mod check;
pub(super) mod decoder;
pub(super) mod encoder;
mod selftest;

use std::sync::Arc;

use super::block::{self, Protection};
use super::part::{Core, Cores, Names, Part};
use super::request::{End, Request};
use crate::check::{Bench, Job, Plan};
use crate::circuit::Circuit;
use crate::circuit::selftest::{Findings, Weights};
use crate::code::{BlockCode, Radius};
use crate::cores::example;
use crate::error::Result;
use crate::optimize::{Goal, Stages};
use crate::options::ExtraPort;
use decoder::Extras;

#[derive(Debug)]
struct Encoder {
    code: Arc<BlockCode>,
    radius: Option<Radius>,
    stages: Stages,
    injects: bool,
}

#[derive(Debug)]
struct Decoder {
    protection: Protection,
    stages: Stages,
    extras: Extras,
}

pub(crate) fn cores(code: &Arc<BlockCode>, request: &mut Request) -> Result<Cores> {
    block::refuse_address(code)?;
    let (ends, stages) = (request.ends("a block code")?, request.stages(0)?);
    let protection = Protection::take(code, request, ends.contains(&End::Decoder))?;
    let mut cores = Cores::new();
    if ends.contains(&End::Encoder) {
        let radius = protection.as_ref().map(|protection| protection.radius);
        let injects = request.port(ExtraPort::Inject);
        cores.push(Arc::new(Encoder { code: code.clone(), radius, stages, injects }));
    }
    if let Some(protection) = protection.filter(|_| ends.contains(&End::Decoder)) {
        let extras = Extras {
            code_out: request.port(ExtraPort::CodeOut),
            error_out: request.port(ExtraPort::ErrorOut),
            error_count: request.port(ExtraPort::ErrorCount),
            error_position: protection.locates(request, false)?,
        };
        cores.push(Arc::new(Decoder { protection, stages, extras }));
    }
    Ok(cores)
}

fn headed(circuit: Circuit, code: &BlockCode, radius: Option<Radius>) -> Circuit {
    let order = match code.field.symbol_bits() {
        1 => "position i of a word is bit i of its port".into(),
        width => format!("position i of a word is [{width}*i +: {width}] of its port"),
    };
    let circuit = block::with_coverage(circuit, code).opens_with("bit order", Some(order));
    block::promising(circuit, radius)
}

impl Core for Encoder {
    fn names(&self) -> Names {
        Names::new("parallel encoder", block::stem(&self.code), End::Encoder.suffix())
    }

    fn purpose(&self) -> &'static str {
        "Turns a whole message into its codeword at once, before it is stored or sent."
    }

    fn example(&self, job: &Job, bench: &mut Bench) -> Result<String> {
        example::words(&self.plan(job)?, job, bench)
    }

    fn build(&self, _: Goal) -> Result<Circuit> {
        Ok(headed(encoder::build(&self.code, self.injects)?, &self.code, self.radius))
    }

    fn plan(&self, _: &Job) -> Result<Plan<'_>> {
        Ok(Plan::Function(check::encoder(&self.code, self.injects)))
    }

    fn stages(&self) -> Option<Stages> {
        Some(self.stages)
    }
}

impl Core for Decoder {
    fn names(&self) -> Names {
        Names::new("parallel decoder", block::stem(&self.protection.code), End::Decoder.suffix())
    }

    fn purpose(&self) -> &'static str {
        "Takes a whole received word at once, and gives its message. It corrects the errors that \
         are within its reach, and flags a word that is within reach of no codeword."
    }

    fn example(&self, job: &Job, bench: &mut Bench) -> Result<String> {
        example::words(&self.plan(job)?, job, bench)
    }

    fn build(&self, goal: Goal) -> Result<Circuit> {
        let Protection { code, radius } = &self.protection;
        Ok(headed(
            addressed::decoder(code, *radius, self.extras, goal.target)?,
            code,
            Some(*radius),
        ))
    }

    fn plan(&self, job: &Job) -> Result<Plan<'_>> {
        let Protection { code, radius } = &self.protection;
        check::decoder(job, code, *radius, self.extras).map(Plan::Function)
    }

    fn stages(&self) -> Option<Stages> {
        Some(self.stages)
    }

    fn self_test(&self, parts: [&Part; 2]) -> Result<Findings> {
        let Protection { code, radius } = &self.protection;
        Ok(selftest::test(code, Weights::of(code, *radius, false), parts))
    }
}
