//! The steps that check a function of one word, pipelined or not.

use fastrand::Rng;
use rayon::prelude::*;

use super::delay_line::{DelayLine, Flight};
use crate::check::bench::{Sink, Step};
use crate::check::job::Job;
use crate::check::model::{Function, Model};
use crate::check::vectors::patterns::Word;
use crate::check::vectors::suites::{self, Suite};
use crate::check::vectors::values::{Values, below, one_in};
use crate::error::Result;

const BATCH: usize = 1024;
/// Inputs of up to this many bits are all tried, whatever the budget.
const ALWAYS_EXHAUSTIVE: usize = 8;

fn suites<'a>(job: &Job, model: &Model<'a>, random: &mut Rng) -> Vec<Suite<'a>> {
    let bits = (model.length() * model.field.symbol_bits()).min(job.single_bits);
    let budget = job.size.max(1 << bits.min(ALWAYS_EXHAUSTIVE));
    let mut suites = match model.function {
        Function::Decoder { code, radius } => {
            suites::for_decoder(code, radius, budget.max(4 * bits), random)
        }
        Function::Linear => {
            suites::for_linear_map(&model.field, model.length(), budget.max(bits), random)
        }
    };
    // hdlgen's own logic has no lists of events.
    if !job.generated {
        suites.push(suites::bit_by_bit(model.length(), model.field.symbol_bits()));
    }
    suites
}

/// Hands the inputs on in batches, each input with the model's answer.
pub(crate) fn in_batches<E>(
    model: &Model,
    mut inputs: impl Iterator<Item = Word>,
    mut take: impl FnMut(Vec<Flight>) -> std::result::Result<(), E>,
) -> std::result::Result<(), E> {
    loop {
        let batch: Vec<Word> = inputs.by_ref().take(BATCH).collect();
        if batch.is_empty() {
            return Ok(());
        }
        take(batch.par_iter().map(|input| model.flight(input)).collect())?;
    }
}

pub(crate) fn immediate(flights: Vec<Flight>) -> Vec<Step> {
    let step =
        |flight: Flight| Step { drive: flight.cause, expect: flight.expect, ..Step::default() };
    flights.into_iter().map(step).collect()
}

pub(crate) fn enabled(enable: bool) -> Values {
    Values::new().bit("en", enable)
}

/// Sends a word, after stalls and bubbles of which one comes in about `calm` clocks.
fn send(line: &mut DelayLine, flight: Flight, calm: usize, random: &mut Rng) {
    while one_in(random, calm) {
        match random.bool() {
            true => line.stall(enabled(false)),
            false => line.advance(enabled(true), None),
        }
    }
    line.advance(enabled(true).and(&flight.cause), Some(flight));
}

/// Runs of words that a reset cuts short. Tells how many resets there were.
fn interrupt(line: &mut DelayLine, flights: &[Flight], job: &Job, random: &mut Rng) -> usize {
    let resets = (job.size / 16 / (job.latency + 2)).clamp(16, 256);
    for _ in 0..resets {
        for _ in 0..below(random, 2 * job.latency + 3) {
            send(line, flights[below(random, flights.len())].clone(), 3, random);
        }
        line.reset();
        // With `en` low after it, the reset alone must have emptied the stages.
        (0..below(random, 3)).for_each(|_| line.stall(enabled(false)));
    }
    line.flush(&enabled(true));
    resets
}

pub(crate) fn steps(job: &Job, model: &Model, random: &mut Rng, sink: Sink) -> Result<Vec<String>> {
    let suites = suites(job, model, random);
    let mut covered: Vec<String> = suites.iter().map(Suite::summary).collect();
    let Some(reset) = job.interface.reset else {
        for Suite { name, inputs, .. } in suites {
            in_batches(model, inputs, |flights| sink(&name, &immediate(flights)))?;
        }
        return Ok(covered);
    };
    let latency = job.latency;
    let (mut line, mut samples) = (DelayLine::new(latency, reset, false), Vec::new());
    for Suite { name, inputs, .. } in suites {
        in_batches(model, inputs, |flights| {
            samples.extend((0..8).map(|_| flights[below(random, flights.len())].clone()));
            flights.into_iter().for_each(|flight| send(&mut line, flight, 8, random));
            line.flush(&enabled(true));
            sink(&name, &std::mem::take(&mut line.steps))
        })?;
    }
    let resets = interrupt(&mut line, &samples, job, random);
    sink("stalls and resets", &line.steps)?;
    covered.push(format!(
        "latency {latency}, with stalls and bubbles; resets in mid-flight: {resets}"
    ));
    Ok(covered)
}
