//! The Chien search: the locator and the evaluator at every position, a beat a clock.

use super::banks::Solutions;
use super::config::Config;
use super::forney;
use super::schedule::Solver;
use crate::cores::stream::cuts::staged_sum;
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
fn powers(config: &Config) -> impl Iterator<Item = i64> + use<> {
    let (first, degree, is_reversed) =
        (config.roots.first as i64, config.degree as i64, config.is_reversed());
    let lowest = match config.schedule.solver {
        _ if is_reversed => 1 - first,
        Solver::Folded(_) => first + config.algebra.checks as i64,
        Solver::Serial => first,
    };
    let all = (0..=degree).chain((lowest..).take(if config.halved { 0 } else { config.degree }));
    all.map(move |power| if is_reversed { degree - power } else { power })
}

/// The row of a lane's slot, against the one whose locator is 1.
fn row(config: &Config, lane: usize) -> i64 {
    ((lane + config.skew) / config.words) as i64 - config.origin
}

/// Dividing both polynomials by a power of x changes neither roots nor error values. This one, of
/// a few that are tried, gives the sparsest constants.
fn sparsest_shift(config: &Config) -> i64 {
    let lanes = config.layout.lanes;
    let ones = |power: i64| -> usize {
        let column =
            |bit: usize| config.field.mul(config.alpha(power), 1 << bit).count_ones() as usize;
        (0..config.field.degree()).map(column).sum()
    };
    let cost = |&shift: &i64| -> usize {
        let strides = (0..config.words).map(|slot| ((slot + lanes) / config.words) as i64);
        let steps = || (0..lanes).map(|lane| row(config, lane)).chain(strides.clone());
        powers(config).flat_map(|power| steps().map(move |step| ones((power - shift) * step))).sum()
    };
    let shifts = (0..=config.degree as i64).step_by(config.degree / 32 + 1);
    shifts.min_by_key(cost).unwrap_or(0)
}

/// The sum of the terms in each lane, registered.
fn evaluate<'a>(
    config: &Config,
    name: &str,
    terms: impl Iterator<Item = &'a Term> + Clone,
) -> Word {
    let lane = |lane: usize| {
        let slot = (lane + config.skew) % config.words;
        let value =
            |term: &Term| config.times_alpha(term.power * row(config, lane), term.values[slot]);
        terms.clone().map(value).collect()
    };
    let lanes = Vec::from_iter((0..config.layout.lanes).map(lane));
    staged_sum(&format!("{name}_sum"), &lanes, config.layout.settings.cuts.search)
}

pub(super) fn search(config: &Config, solution: &Solutions) -> Result<Findings> {
    section(
        "chien",
        "Searches for the locator's roots, which mark the errors. Each register holds one term of \
         a polynomial, and a constant factor steps it from beat to beat.",
    );
    let (layout, m, shift) = (&config.layout, config.field.degree(), sparsest_shift(config));
    let (scan, _) = Marks::scan(layout, solution.done);
    let term = |(index, power): (usize, i64)| {
        let name = index
            .checked_sub(config.degree + 1)
            .map_or(format!("locator{index}"), |index| format!("evaluator{index}"));
        let (power, register) = (power - shift, Word::data_register(&name, config.words * m));
        let next = |slot: usize| {
            let (rows, from) =
                ((slot + layout.lanes) / config.words, (slot + layout.lanes) % config.words);
            let stepped = config.times_alpha(power * rows as i64, register.lane(from, m));
            let loaded = |word: &Word| solution.fresh.mux(word.lane(index, m), stepped);
            solution.words.get(slot).map_or(stepped, loaded)
        };
        register.drive_when(solution.done.high | scan.valid, (0..config.words).map(next).collect());
        Term { power, values: register.lanes(m).collect() }
    };
    let terms: Vec<Term> = powers(config).enumerate().map(term).collect();
    let (locator, evaluator) = terms.split_at(config.degree + 1);

    let summed = scan.after("evaluating", layout.settings.cuts.search).delayed("evaluated");
    let (values, odd) = if config.halved {
        (evaluate(config, "locator", locator.iter()), Word::EMPTY)
    } else {
        let even = evaluate(config, "even", locator.iter().step_by(2));
        let odd = evaluate(config, "odd", locator.iter().skip(1).step_by(2));
        (even ^ odd, odd)
    };
    let mut roots = register_lanes("is_root", !values.any_in_lanes(m), &summed.empty_lanes(layout));
    let mut marks = summed.delayed("searched");
    let (errors, invalid) = if config.halved {
        (roots, Bit::ZERO)
    } else {
        let numerators = evaluate(config, "evaluator", evaluator.iter());
        forney::values(config, numerators, odd, &mut marks, &mut roots)?
    };
    let age = marks.clock - scan.clock;
    let expected = solution.length.data_history("recent_lengths", age)[age];
    let too_many = solution.too_many.data_history("recent_too_many", age)[age];
    Ok(Findings {
        marks,
        errors,
        failure: too_many | invalid,
        roots: Some(RootCount { found: roots, expected }),
        // The locator is the shortest, so only at an erasure can an error be zero.
        changed: if config.erasures { errors.any_in_lanes(layout.bits) } else { roots },
        most: config.degree * config.words,
    })
}
