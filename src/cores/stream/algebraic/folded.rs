//! The key equation, by the reformulated inversionless Berlekamp-Massey algorithm of Sarwate and
//! Shanbhag, folded.
//!
//! After r rounds `delta` is locator * (syndromes + x^N) / x^r, so its lowest coefficient is the next
//! discrepancy, and at the end it holds an evaluator with the locator above it. `theta` is the same
//! of x times the auxiliary polynomial. A round is, for every i:
//!
//! ```text
//! delta[i]     <- scale * delta[i + 1] + delta[0] * theta[i + 1]
//! theta[i + 1] <- swap ? delta[i + 1] : theta[i + 1]
//! ```
//!
//! Dividing the first line by the scale changes only a common factor, and saves a multiplier a unit.
//!
//! Every syndrome has its round, whatever the radius. A locator with as many roots in the word as
//! its length therefore explains them all, which rules out a false success.

use super::config::Config;
use super::erasures::Queue;
use super::folding::{Folding, Strobes};
use super::outcome::{Outcome, track_slack};
use super::products::Factors;
use super::strengths;
use crate::cores::stream::layout::counted;
use crate::hdl::{Bit, Signal, Word, section, when};

/// (delta from 0, theta from 1) before the first round. Without a theta, it is x * delta.
fn initial(config: &Config, folding: Folding, syndromes: Word) -> (Vec<Word>, Option<Vec<Word>>) {
    let (Folding { rounds, terms, units, steps, .. }, m) = (folding, config.field.degree());
    let vector = |given: &mut dyn Iterator<Item = Word>, one_at: usize| -> Vec<Word> {
        (0..units * steps)
            .map(|at| given.next().unwrap_or_else(|| Word::constant((at == one_at).into(), m)))
            .collect()
    };
    if !config.halved {
        return (vector(&mut syndromes.lanes(m), terms - 1), None);
    }
    // Two shifts a round never mix even and odd coefficients, and only even ones are discrepancies.
    // So only those are kept, with a second, odd power of x to collect the locator's odd terms.
    let every_other = |from: usize| syndromes.lanes(m).skip(from).step_by(2);
    let delta = vector(&mut every_other(0), rounds + config.degree / 2);
    (delta, Some(vector(&mut every_other(1).take(rounds - 1), terms - 1)))
}

/// Registers for the coefficients from 1 up, each of which is cleared to what is constant in `initial`.
fn ring(name: &str, initial: &[Word]) -> Vec<Word> {
    let register = |(value, at): (&Word, usize)| {
        Word::data_register_from(&format!("{name}{at}"), value.map(|bit| (bit == Bit::ONE).into()))
    };
    initial.iter().zip(1..).map(register).collect()
}

/// Each register takes its `initial` value on load, and else the next. A constant needs no
/// multiplexer. Gives the values that they take.
fn advance(ring: &[Word], initial: &[Word], next: &[Word], load: Bit) -> Vec<Word> {
    let step = |((register, &initial), &next): ((&Word, &Word), &Word)| {
        let taken = load.mux(initial, next);
        if initial.is_constant() {
            register.clear_when(load).drive(next)
        } else {
            register.drive(taken)
        }
        taken
    };
    ring.iter().zip(initial).zip(next).map(step).collect()
}

/// At each step the lowest `units` coefficients of the two rings pass through the multipliers, the
/// others move down, and the results join at the top.
pub(super) fn solve(
    config: &Config,
    folding: Folding,
    syndromes: Word,
    queue: Queue,
    (start, strength): (Bit, Word),
) -> Outcome {
    let strobes = folding.sequence(start);
    let (Strobes { load, step, turn, opening, done, .. }, units) = (strobes, folding.units);
    let (strength, solved) = strengths::hold(strength, load);
    let skips = strengths::skips_next(config, strength, &strobes);
    let mut erased = queue.serve(config, &strobes);
    if config.is_reversed() {
        // An erasure with the locator 0 uses up a syndrome, and has the factor 1.
        (erased.next, erased.now) = (skips, when(turn, || skips.registered("skipping")));
    }

    let round = match folding.divides {
        true => "delta[i + 1] + ratio * theta[i + 1], where ratio = discrepancy / scale",
        false => "scale * delta[i + 1] + discrepancy * theta[i + 1]",
    };
    let multipliers = counted(units, "unit");
    let comment = format!(
        "Solves the key equation by Berlekamp-Massey. Each round makes delta[i] = {round}. The \
         coefficients move round a ring, past the multipliers of {multipliers}."
    );
    section("solver", &comment);
    let zero = Word::zeros(config.field.degree());
    let (first_delta, first_theta) = initial(config, folding, syndromes);
    let delta_ring = ring("delta", &first_delta[1..]);
    let theta = ring("theta", first_theta.as_ref().unwrap_or(&vec![zero; first_delta.len()]));
    // The topmost is always zero.
    let delta = [&delta_ring[..], &[zero]].concat();
    let factors = Factors::new(config.field, folding);
    let products =
        Vec::from_iter((0..units).map(|unit| factors.combine(delta[unit], theta[unit], &strobes)));

    // A product belongs one place below its operands, so the lowest of a step joins the step before;
    // that of the first is the new discrepancy.
    let mut next = Vec::from_iter(delta_ring.iter().skip(units).copied());
    next.extend((folding.steps > 1).then(|| products[0] & !opening));
    next.extend(&products[1..]);
    let taken = when(step, || advance(&delta_ring, &first_delta[1..], &next, load));
    let lowest = if folding.steps == 1 {
        products[0]
    } else {
        when(opening, || products[0].delayed("next_discrepancy"))
    };
    // Without a discrepancy, a round leaves the locator as it is.
    let loaded = |lowest: Word| load.mux(first_delta[0], lowest) & !(skips & config.halved);
    let (found, lowest) = (lowest, loaded(lowest));

    let swap = Bit::register("swap");
    let (slack, may_swap) = when(turn, || track_slack(config, swap, load | erased.now));
    swap.drive_when(turn, lowest.any() & may_swap & !erased.next);
    // With theta = x * delta, a round whose discrepancy is a locator multiplies in its factor.
    let chosen = |found: Word| erased.next.mux(erased.locator, loaded(found));
    factors.drive((found, &chosen), swap, &strobes, config.layout.settings.cuts.solver > 0);

    let mut next = theta[units..].to_vec();
    next.extend((0..units).map(|unit| swap.mux(delta[unit], theta[unit])));
    if let Some(first_theta) = first_theta {
        when(step, || advance(&theta, &first_theta, &next, load));
    } else {
        // Until the first true round is over, theta is x * delta, and is copied just before its use.
        let renews = load | erased.now;
        let copies = turn.mux(renews, when(turn, || renews.delayed("copying")));
        let below = turn.mux(lowest, delta[units - 1]);
        for (next, copy) in next[..units].iter_mut().zip([below].into_iter().chain(taken)) {
            *next = copies.mux(copy, *next);
        }
        theta.iter().zip(next).for_each(|(theta, next)| theta.drive_when(step, next));
    }

    let (degree, half) = (config.degree, config.degree / 2);
    let place = |power: usize| {
        if config.halved { half + power / 2 + power % 2 * (half + 1) } else { degree + power }
    };
    let places = (0..=degree).map(place).chain((0..degree).filter(|_| !config.halved));
    let coefficients =
        places.map(|at| at.checked_sub(1).map_or(factors.discrepancy(), |at| delta[at])).collect();
    let erased = erased.count.append(Word::from(erased.now).resize(config.erasures.into()));
    Outcome { done, coefficients, slack, erased, strength: solved }
}
