//! What a solver finds, and the length of its locator.

use super::config::Config;
use crate::hdl::{Bit, Signal, Word, width_for};

#[derive(Clone, Copy)]
pub(super) struct Outcome {
    /// The other fields are valid in this clock.
    pub done: Bit,
    /// The locator from its constant term up. Unless the decoder is `halved`, the evaluator follows: the
    /// part of locator * syndromes above the syndromes' degree, or from a serial solver that below.
    pub coefficients: Word,
    /// As [`track_slack`] has it.
    pub slack: Word,
    /// With erasures: the number that were taken in, and on top whether there were more.
    pub erased: Word,
    pub strength: Word,
}

/// Massey's rule for the length, a round in each enabled clock. It goes by the slack: rounds so far
/// less twice the length (where halved, less the length), erasures aside. Gives (slack, whether the
/// next round may swap).
pub(super) fn track_slack(config: &Config, swap: Bit, restarts: Bit) -> (Word, Bit) {
    let slack = Word::data_register("slack", width_for(config.schedule.work.rounds) + 1);
    let next = swap.mux(!slack + usize::from(config.halved), slack + 1);
    slack.clear_when(restarts).drive(next);
    (slack, restarts | !next.top())
}

/// (the locator's length, whether that is out of reach)
pub(super) fn locator_length(
    config: &Config,
    slack: Word,
    erased: Word,
    strength: Word,
) -> (Word, Bit) {
    let (erased, left_over) = erased.split_at(erased.width().saturating_sub(1));
    let outcome = config.at_strength(strength, |t| {
        // The slack starts anew after the rounds that a reversed solver skips.
        let rounds = if config.is_reversed() { 2 * t } else { config.schedule.work.rounds };
        let rounds = Word::from(rounds).resize(slack.width());
        let errors = (rounds - erased - slack).slice(usize::from(!config.halved)..);
        let length = errors.resize(width_for(config.degree)) + erased;
        length.append(slack.top() | !errors.at_most(t) | left_over.any())
    });
    (outcome.resize(outcome.width() - 1), outcome.top())
}
