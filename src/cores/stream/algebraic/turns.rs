//! Lets the solvers take the words in turn, and checks the length of each locator.

use super::config::Config;
use super::erasures::Queue;
use super::outcome::{Outcome, locator_length};
use super::schedule::Solver;
use super::{folded, serial};
use crate::circuit::counter::Counter;
use crate::cores::stream::marks::Pulse;
use crate::error::Result;
use crate::hdl::{Bit, Signal, Submodule, Word, section, when};

pub(super) struct Solution {
    /// The coefficients are valid in this clock.
    pub done: Pulse,
    /// As [`Outcome::coefficients`].
    pub coefficients: Word,
    /// The number of roots to find. It and `too_many` hold from `done` + 1 until the next `done`.
    pub length: Word,
    pub too_many: Bit,
}

const SOLVER: Submodule<5, 5> = Submodule {
    name: "key_equation",
    comment: "Solves the key equation of one word, by Berlekamp-Massey.",
    inputs: [
        ("start", "High for a clock: the syndromes are valid in the next"),
        ("syndromes", "The word's value at each root of g(x), the first lowest"),
        ("erased_places", "With start: the locators of the beats with erasures"),
        ("erased_flags", "With start: the erased lanes of those beats"),
        ("word_strength", "With start: the index of the word's strength"),
    ],
    outputs: [
        ("done", "High for the clock in which the other outputs are valid"),
        ("coefficients", "The locator from its constant term up, then any evaluator"),
        ("length_slack", "Signed: by how much the locator is shorter than it may be"),
        ("erasure_count", "Its top bit says that there were too many"),
        ("result_strength", "The index that came with the word"),
    ],
};

/// The outcome of whichever solver is done, a clock later.
fn merge(outcomes: &[Outcome]) -> Outcome {
    section("merger", "Takes the result of each solver in turn.");
    let done = Bit::any(outcomes.iter().map(|outcome| outcome.done));
    let turn = Counter::new("finisher", "solvers as they finish", outcomes.len(), done);
    let pick = |name: &str, part: fn(&Outcome) -> Word| {
        turn.choose(&Vec::from_iter(outcomes.iter().map(part))).delayed(name)
    };
    Outcome {
        coefficients: pick("merged_coefficients", |outcome| outcome.coefficients),
        slack: pick("merged_slack", |outcome| outcome.slack),
        erased: pick("merged_erasures", |outcome| outcome.erased),
        strength: pick("merged_strength", |outcome| outcome.strength),
        done: done.registered("merged"),
    }
}

/// The syndromes are valid in the clock after `start`.
pub(super) fn solve(
    config: &Config,
    syndromes: Word,
    queue: Queue,
    start: Pulse,
) -> Result<Solution> {
    let (schedule, solvers) = (config.schedule, config.schedule.solvers);
    section("solvers", "The solvers take the words in turn.");
    let turn = Counter::new("starter", "solvers as they start", solvers, start.high);
    let inputs = Vec::from_iter((0..solvers).map(|at| {
        let starts = start.high & turn.at(&format!("at{at}"), at);
        [starts.into(), syndromes, queue.locators, queue.flags, start.strength]
    }));
    let outputs = SOLVER.instances(&inputs, |[start, syndromes, locators, flags, strength]| {
        let (start, queue) = ((start.bit(0), strength), Queue { locators, flags });
        let Outcome { done, coefficients, slack, erased, strength } = match schedule.solver {
            Solver::Folded(folding) => folded::solve(config, folding, syndromes, queue, start),
            Solver::Serial => serial::solve(config, syndromes, start),
        };
        Ok([done.into(), coefficients, slack, erased, strength])
    })?;
    let outcomes =
        Vec::from_iter(outputs.into_iter().map(|[done, coefficients, slack, erased, strength]| {
            Outcome { done: done.bit(0), coefficients, slack, erased, strength }
        }));
    let Outcome { done, coefficients, slack, erased, strength } =
        if solvers == 1 { outcomes[0] } else { merge(&outcomes) };

    section("length", "Works out the locator's length, which is the number of roots to find.");
    let [slack, erased, held] = when(done, || {
        [("final_slack", slack), ("final_erasures", erased), ("final_strength", strength)]
            .map(|(name, word)| word.delayed(name))
    });
    let (length, too_many) = locator_length(config, slack, erased, held);
    // A clock loads the solver, and another tells that it is done.
    let clock = start.clock + schedule.solver.clocks(schedule.work) + 2 + usize::from(solvers > 1);
    Ok(Solution { done: Pulse { high: done, clock, strength }, coefficients, length, too_many })
}
