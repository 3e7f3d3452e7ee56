//! The Chien search: the locator and the evaluator at every position, a beat a clock.

use super::banks::Solutions;
use super::forney;
use super::schedule::Solver;
use super::shape::Shape;
use crate::circuit::field;
use crate::cores::stream::findings::{Findings, RootCount};
use crate::cores::stream::lanes::register_lanes;
use crate::cores::stream::marks::Marks;
use crate::error::Result;
use crate::hdl::{Bit, Signal, Word, section};

/// A register that steps one term of a polynomial from beat to beat.
struct Term {
    power: i64,
    /// At each of the next I slots, counted from `skew` before the beat.
    values: Vec<Word>,
}

/// The power of x that goes with each coefficient: the locator's, then the evaluator's in Forney's
/// formula.
fn powers(shape: &Shape) -> impl Iterator<Item = i64> + use<> {
    let lowest = match shape.schedule.solver {
        Solver::Folded(_) => shape.roots.first + shape.algebra.checks,
        Solver::Serial => shape.roots.first,
    } as i64;
    (0..=shape.degree as i64).chain((lowest..).take(if shape.halved { 0 } else { shape.degree }))
}

/// The row of a lane's slot, against the one whose locator is 1.
fn row(shape: &Shape, lane: usize) -> i64 {
    ((lane + shape.skew) / shape.words) as i64 - shape.origin
}

/// Dividing both polynomials by a power of x changes neither roots nor error values. This one, of
/// a few that are tried, gives the sparsest constants.
fn sparsest_shift(shape: &Shape) -> i64 {
    let lanes = shape.layout.lanes;
    let ones = |power: i64| -> usize {
        let column =
            |bit: usize| shape.field.mul(shape.alpha(power), 1 << bit).count_ones() as usize;
        (0..shape.field.degree()).map(column).sum()
    };
    let cost = |&shift: &i64| -> usize {
        let strides = (0..shape.words).map(|slot| ((slot + lanes) / shape.words) as i64);
        let steps = || (0..lanes).map(|lane| row(shape, lane)).chain(strides.clone());
        powers(shape).flat_map(|power| steps().map(move |step| ones((power - shift) * step))).sum()
    };
    let shifts = (0..=shape.degree as i64).step_by(shape.degree / 32 + 1);
    shifts.min_by_key(cost).unwrap_or(0)
}

/// The sum of the terms in each lane, registered.
fn evaluate<'a>(shape: &Shape, name: &str, terms: impl Iterator<Item = &'a Term> + Clone) -> Word {
    let lane = |lane: usize| {
        let slot = (lane + shape.skew) % shape.words;
        field::sum(
            terms
                .clone()
                .map(|term| shape.times_alpha(term.power * row(shape, lane), term.values[slot])),
        )
    };
    Word::concat((0..shape.layout.lanes).map(lane)).delayed(&format!("{name}_sum"))
}

pub(super) fn search(shape: &Shape, solution: &Solutions) -> Result<Findings> {
    section(
        "chien",
        "Searches for the locator's roots, which mark the errors. Each register holds one term of \
         a polynomial, and a constant factor steps it from beat to beat.",
    );
    let (layout, m, shift) = (&shape.layout, shape.field.degree(), sparsest_shift(shape));
    let (walk, _) = Marks::walk(layout, solution.done);
    let term = |(index, power): (usize, i64)| {
        let name = index
            .checked_sub(shape.degree + 1)
            .map_or(format!("locator{index}"), |index| format!("evaluator{index}"));
        let (power, register) = (power - shift, Word::data_register(&name, shape.words * m));
        let next = |slot: usize| {
            let (rows, from) =
                ((slot + layout.lanes) / shape.words, (slot + layout.lanes) % shape.words);
            let stepped = shape.times_alpha(power * rows as i64, register.lane(from, m));
            solution
                .words
                .get(slot)
                .map_or(stepped, |word| solution.fresh.mux(word.lane(index, m), stepped))
        };
        register.drive_when(solution.done.high | walk.valid, (0..shape.words).map(next).collect());
        Term { power, values: register.lanes(m).collect() }
    };
    let terms: Vec<Term> = powers(shape).enumerate().map(term).collect();
    let (locator, evaluator) = terms.split_at(shape.degree + 1);

    let summed = walk.delayed("evaluated");
    let (values, odd) = if shape.halved {
        (evaluate(shape, "locator", locator.iter()), Word::EMPTY)
    } else {
        let even = evaluate(shape, "even", locator.iter().step_by(2));
        let odd = evaluate(shape, "odd", locator.iter().skip(1).step_by(2));
        (even ^ odd, odd)
    };
    let mut roots = register_lanes("is_root", !values.any_in_lanes(m), &summed.empty_lanes(layout));
    let mut marks = summed.delayed("searched");
    let (errors, misfit) = match shape.halved {
        true => (roots, Bit::ZERO),
        false => forney::values(
            shape,
            evaluate(shape, "evaluator", evaluator.iter()),
            odd,
            &mut marks,
            &mut roots,
        )?,
    };
    let age = marks.clock - walk.clock;
    let expected = solution.length.data_history("recent_lengths", age)[age];
    let too_many = solution.too_many.data_history("recent_too_many", age)[age];
    Ok(Findings {
        marks,
        errors,
        hopeless: too_many | misfit,
        roots: Some(RootCount { found: roots, expected }),
        // The locator is the shortest, so only at an erasure can an error be zero.
        changed: if shape.erasures { errors.any_in_lanes(layout.bits) } else { roots },
        most: shape.degree * shape.words,
    })
}
