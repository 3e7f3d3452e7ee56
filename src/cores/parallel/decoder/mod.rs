//! The parallel decoders: a file per architecture, and the choice between them.

mod arithmetic;
mod bch;
mod codewords;
mod counting;
mod flags;
mod frame;
mod golay;
mod grouping;
mod interleaved;
mod leaders;
mod lines;
mod locator;
mod lookup;
mod majority;
mod predecode;
mod quadric;
mod reed_solomon;
mod syndrome;
#[cfg(test)]
mod tests;

pub(crate) use self::frame::Extras;

use self::frame::{Decision, Verdict};
use self::leaders::Leader;
use self::syndrome::Syndrome;
use crate::algebra::Symbol;
use crate::circuit::{Circuit, check_gates, field};
use crate::code::{Alternant, BlockCode, Lines, Quadric, Radius, Structure};
use crate::cores::parallel::encoder::{check_width, narrower};
use crate::error::{Error, Result};
use crate::hdl::{Builder, Word, width_for};
use crate::options::Target;

/// Positions times the bits of a locator, in an algebraic decoder.
const MAX_SEARCH_BITS: usize = 1 << 15;

enum Method<'a> {
    Lookup(Vec<Leader>),
    Lines(&'a Lines, Vec<Leader>),
    Codewords,
    Quadric(&'a Quadric),
    Golay(&'a [u16; 12], usize),
    Bch(&'a Alternant, usize),
    ReedSolomon(&'a Alternant, usize),
}

pub(crate) fn build(
    code: &BlockCode,
    radius: Radius,
    extras: Extras,
    target: Target,
) -> Result<Circuit> {
    check_width(code)?;
    let module = Builder::new();
    let (raw, word) = frame::receive(code);
    let Decision { syndrome, verdict, method } = match (&code.structure, radius.of_word()) {
        (Structure::Interleaved(strands), Some(each)) => {
            interleaved::decode(code, strands, each, word, |code, word| {
                decide(code, each, word, target)
            })?
        }
        _ => decide(code, radius, word, target)?,
    };
    frame::finish(code, extras, (raw, word), syndrome, verdict);
    let mirrored = spells_position(code).then_some(
        "syndrome[0] is the top digit of the error's position, counted from 1: read as a number, \
         syndrome has its bits reversed",
    );
    let trap = mirrored.filter(|_| !extras.error_position);
    let notes =
        trap.map(|trap| format!("{trap}; --with error_position gives the position, from 0"));
    let circuit = Circuit { notes: Vec::from_iter(notes), ..Circuit::new(module.finish()?, 0) };
    Ok(circuit.says("method", method).may_say("syndrome", mirrored))
}

fn decide(code: &BlockCode, radius: Radius, word: Word, target: Target) -> Result<Decision> {
    if let Some(decision) = majority::decide(code, radius, word) {
        return Ok(decision);
    }
    let unmixing = code.mixing.iter().map(|mixing| &mixing.inverse);
    let costs = unmixing.chain([&*code.check]).map(|map| field::cost_of_apply(&code.field, map));
    check_gates(costs.sum(), narrower)?;
    let check = syndrome::Check::new(code);
    let method = match arithmetic(code, radius) {
        Some(method) => method,
        None => enumeration(code, &check, radius)?,
    };
    let syndrome = Syndrome::new(code, check, word);
    let (verdict, method): (Verdict, _) = match method {
        Method::Lookup(leaders) => (
            lookup::decode(code, &syndrome, &leaders, target),
            format!("lookup of {} coset leaders", leaders.len() + 1),
        ),
        Method::Codewords => (
            codewords::decode(code, radius, word, &syndrome),
            "comparison with every codeword".into(),
        ),
        Method::Lines(shape, leaders) => (
            lines::decode(shape, &syndrome, &leaders),
            "the line and the places that the syndrome spells".into(),
        ),
        Method::Quadric(quadric) => (
            quadric::decode(quadric, &syndrome),
            "ratios of the syndrome's symbols, and the quadric that they lie on".into(),
        ),
        Method::Golay(rows, t) => (
            golay::decode(code, rows, t, word, &syndrome),
            "weights of the two Golay syndromes".into(),
        ),
        Method::Bch(alternant, t) => (
            bch::decode(alternant, t, &syndrome),
            "Peterson's error locator and its roots, in one step".into(),
        ),
        Method::ReedSolomon(alternant, t) => (
            reed_solomon::decode(alternant, t, &syndrome),
            "Peterson's error locator and values, at every position at once".into(),
        ),
    };
    Ok(Decision { syndrome: syndrome.port, verdict, method })
}

/// Whether the columns of H count up from 1, with their top digits in row 0.
fn spells_position(code: &BlockCode) -> bool {
    let rows = code.check.height();
    let digit = |row: usize, at: usize| ((at + 1) >> (rows - 1 - row) & 1) as Symbol;
    code.field.is_binary()
        && rows == width_for(code.n())
        && (0..rows).all(|row| (0..code.n()).all(|at| code.check[row][at] == digit(row, at)))
        && code.n() > 3
}

/// The decoder without a table, where the code has one for this radius.
fn arithmetic(code: &BlockCode, radius: Radius) -> Option<Method<'_>> {
    match (&code.structure, radius) {
        (Structure::Golay { rows }, Radius::Within(t @ 2..=3)) => Some(Method::Golay(rows, t)),
        // Every coset heavier than three is a tie.
        (Structure::Golay { rows }, Radius::Complete) if code.k() == rows.len() => {
            Some(Method::Golay(rows, 3))
        }
        (Structure::Quadric(quadric), Radius::Within(1)) => Some(Method::Quadric(quadric)),
        (Structure::Alternant(alternant), Radius::Within(t))
            if 2 * t <= alternant.checks
                && code.n() * alternant.field.symbol_bits() <= MAX_SEARCH_BITS =>
        {
            if code.field.is_binary() {
                // For one error the roots are the columns of H, which the lookup compares with.
                return (2..=bch::MAX_ERRORS).contains(&t).then_some(Method::Bch(alternant, t));
            }
            let applies = code.field.characteristic() == 2
                && code.field == alternant.field
                && (1..=reed_solomon::MAX_ERRORS).contains(&t);
            applies.then_some(Method::ReedSolomon(alternant, t))
        }
        _ => None,
    }
}

/// The coset leaders or the codewords, whichever take fewer gates.
fn enumeration<'a>(
    code: &'a BlockCode,
    check: &syndrome::Check,
    radius: Radius,
) -> Result<Method<'a>> {
    let leaders = leaders::list(code, &check.rows, radius);
    // The nearest codeword need not be the one that a burst leads to.
    let by_distance = !matches!(radius, Radius::Burst(_));
    match (leaders, codewords::cost(code).filter(|_| by_distance)) {
        (Some(leaders), Some(cost)) if cost < lookup::cost(code, &leaders) => Ok(Method::Codewords),
        (Some(leaders), _) => Ok(match (&code.structure, radius) {
            (Structure::Lines(shape), Radius::Burst(2)) => Method::Lines(shape, leaders),
            _ => Method::Lookup(leaders),
        }),
        (None, Some(_)) => Ok(Method::Codewords),
        (None, None) => Err(too_large(code, radius)),
    }
}

fn too_large(code: &BlockCode, radius: Radius) -> Error {
    let (count, most) = match radius {
        Radius::Within(t) | Radius::EachWithin(t) => (code.sphere_size(t), t),
        Radius::Complete | Radius::EachComplete => {
            (code.coset_count(), code.default_radius().0 + 1)
        }
        Radius::Burst(length) => {
            let (count, limit) = (code.burst_count(length) + 1, leaders::limit(code, radius));
            let cause = format!(
                "a parallel decoder needs a lookup of {count} bursts, past the limit of {limit} for this code"
            );
            return narrower(Error::input(cause)).try_with(format!("--burst {}", length - 1));
        }
    };
    let count = match count.to_string() {
        digits if digits.len() > 12 => format!("over 10^{}", digits.len() - 1),
        digits => digits,
    };
    let works = |&t: &usize| {
        leaders::within_limit(code, t) || arithmetic(code, Radius::Within(t)).is_some()
    };
    // No table that fits the limit reaches further than its logarithm.
    let reachable = (0..most.min(leaders::MAX_LEADERS.ilog2() as usize + 1)).rev().find(works);
    let refusal = input_error!(
        "a parallel decoder needs a lookup of {count} coset leaders, past the limit of {} for \
         this code",
        leaders::limit(code, radius)
    );
    narrower(refusal).try_with(format!("--correct {}", reachable.unwrap_or(0)))
}
