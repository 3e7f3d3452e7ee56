//! The key equation, by Berlekamp-Massey without inversion, a coefficient a clock on three
//! multipliers. It is the smallest solver, where a block is long enough for it.
//!
//! Pass p goes through the coefficients up to p or t, and makes
//!
//! ```text
//! locator[i]  <- scale * locator[i] + discrepancy * previous[i - 1]
//! previous[i] <- swap ? locator[i] : previous[i - 1]
//! sum         <- sum + locator[i] * syndrome[p - i]
//! ```
//!
//! The sum is the next pass's discrepancy. After the last round, passes 0 to t - 1 come again with
//! the locator at rest, and their sums are the evaluator.

use super::config::Config;
use super::outcome::{Outcome, track_slack};
use super::products::Multiples;
use super::strengths;
use crate::hdl::{Bit, Ram, Signal, Word, section, when, width_for};

/// The control, in the clock that addresses a coefficient.
struct Passes {
    load: Bit,
    reading: Bit,
    coefficient: Word,
    syndrome: Word,
    /// No earlier pass has written this coefficient.
    is_new: Bit,
    /// The clock after each pass, in which its sum catches up.
    pause: Bit,
    /// From the pause after the last round on.
    evaluating: Bit,
    /// The pause after the last pass.
    finished: Bit,
    /// In a pause: the number of the pass that has ended, plus 1; zero after the last round.
    next_pass: Word,
}

fn sequence(config: &Config, start: Bit) -> Passes {
    section(
        "schedule",
        "Steps the solver through its passes: one for each syndrome, then one for each \
         coefficient of the evaluator. These counters are binary.",
    );
    let (rounds, degree, load) =
        (config.schedule.work.rounds, config.degree, start.registered("solver_load"));
    let (reading, evaluating) = (Bit::register("reading"), Bit::register("evaluating"));
    let coefficient = Word::data_register("coefficient_index", width_for(degree));
    let syndrome = Word::data_register("syndrome_index", width_for(rounds));
    let next_pass = Word::data_register_from("next_pass", Word::constant(1, syndrome.width()));

    let (lowest, highest) = (!syndrome.any(), coefficient.equals(degree));
    let ends = (lowest | highest).named("pass_ends");
    let pause = (reading & ends).registered("pause");
    let finished = pause & evaluating & next_pass.equals(degree);
    reading.clear_when(ends).set_when(load | (pause & !finished));
    coefficient.clear_when(!reading).drive(coefficient + 1);
    syndrome.clear_when(load).drive(pause.mux(next_pass, syndrome - 1));
    when(load | pause, || {
        next_pass.clear_when(load).drive((next_pass + 1) & !next_pass.equals(rounds));
        evaluating.clear_when(load).drive(evaluating | !next_pass.any());
    });
    let is_new = lowest & !evaluating;
    Passes { load, reading, coefficient, syndrome, is_new, pause, evaluating, finished, next_pass }
}

pub(super) fn solve(config: &Config, syndromes: Word, (start, strength): (Bit, Word)) -> Outcome {
    let (passes, m, multiples) =
        (sequence(config, start), config.field.degree(), Multiples::new(config.field));
    section(
        "solver",
        "Solves the key equation by Berlekamp-Massey, a coefficient a clock: locator[i] = scale * \
         locator[i] + discrepancy * previous[i - 1]. Both polynomials are in a small RAM.",
    );
    let scale = Word::data_register_from("scale", multiples.of_one());
    let discrepancy = Word::data_register("discrepancy", scale.width());
    let may_swap = Bit::register("may_swap");
    let swap = (discrepancy.resize(m).any() & may_swap).named("swap");
    let (updating, is_new) =
        (passes.reading.registered("updating"), passes.is_new.registered("is_new"));
    // The first pass makes both polynomials 1.
    let seeding = passes.load.registered("seed_read").registered("seeding");
    let seed = Word::from(seeding).resize(m);
    let polynomials = Ram::new("polynomials", config.degree + 1, 2 * m).collision_free();
    let (locator, previous) =
        when(passes.reading, || polynomials.read(passes.coefficient)).split_at(m);
    let (locator, below) =
        ((locator & !is_new) | seed, previous.delayed_or_zero("previous_below", !updating));
    let updated = multiples.dot(&[(scale, locator), (discrepancy, below)]);
    let address = passes.coefficient.delayed("updated_index");
    when(updating, || polynomials.write(address, updated.append(swap.mux(locator, below) | seed)));
    let updated = updated.delayed("updated");

    section(
        "accumulator",
        "Adds up locator[i] * syndrome[pass - i]: the next discrepancy, or in the last passes a \
         coefficient of the evaluator.",
    );
    let held = Vec::from_iter(when(passes.load, || syndromes.delayed("held_syndromes")).lanes(m));
    let syndrome = passes.syndrome.choose(&held).delayed("chosen_syndrome");
    let syndrome = multiples.of(syndrome).delayed("syndrome_multiples");
    let (summing, turn) = (updating.registered("summing"), passes.pause.registered("solver_turn"));
    let evaluated = passes.evaluating.registered("summing_evaluator");
    let partial = Word::register("partial_sum", m);
    let sum = multiples.dot(&[(syndrome, updated)]) ^ partial;
    partial.clear_when(turn).drive_when(summing, sum);

    // A sum that holds a syndrome which the block's code lacks counts as zero.
    let (_, strength) = strengths::hold(strength, passes.load);
    let mut is_beyond = Bit::ZERO;
    if !strength.is_empty() {
        let is_known = config.at_strength(strength, |t| passes.next_pass.at_most(2 * t).into());
        is_beyond = (passes.pause & !is_known.bit(0)).registered("is_beyond");
    }

    // Outside the rounds the scale is 1 and the discrepancy 0, which leave the locator as it is.
    let idle = passes.load | passes.evaluating;
    when(passes.load | turn, || {
        discrepancy.clear_when(idle | is_beyond).drive(multiples.of(sum));
        scale.clear_when(idle).drive_when(idle | swap, discrepancy);
    });
    let (seeded, round) = (seeding.registered("seeded"), turn & !evaluated);
    let (slack, may) = when(round, || track_slack(config, swap, seeded));
    may_swap.drive_when(round, may);

    let locator =
        when(summing & !evaluated, || updated.data_history("found_locator", config.degree + 1));
    let evaluator = when(turn & evaluated, || {
        (sum & !is_beyond).data_history("found_evaluator", config.degree)
    });
    let coefficients =
        [locator, evaluator].iter().flat_map(|found| found[1..].iter().rev().copied()).collect();
    let done = passes.finished.registered("solver_ending").registered("solver_done");
    Outcome { done, coefficients, slack, erased: Word::EMPTY, strength }
}
