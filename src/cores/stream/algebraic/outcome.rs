//! What a solver finds, and the length of its locator.

use super::shape::Shape;
use crate::hdl::{Bit, Signal, Word, width_for};

#[derive(Clone, Copy)]
pub(super) struct Outcome {
    /// All the rest stands in this clock.
    pub done: Bit,
    /// The locator from its constant term up. Unless the shape is halved, the evaluator follows: the
    /// part of locator * syndromes above the syndromes' degree, or from a serial solver that below.
    pub coefficients: Word,
    /// As [`track_slack`] has it.
    pub slack: Word,
    /// With erasures: the number that were taken in, and on top whether there were more.
    pub erased: Word,
}

/// Massey's rule for the length, a round in each enabled clock. It goes by the slack: rounds so far
/// less twice the length (where halved, less the length), erasures aside. Gives (slack, whether the
/// next round may swap).
pub(super) fn track_slack(shape: &Shape, swap: Bit, restarts: Bit) -> (Word, Bit) {
    let slack = Word::data_register("slack", width_for(shape.schedule.work.rounds) + 1);
    let next = swap.mux(!slack + usize::from(shape.halved), slack + 1);
    slack.clear_when(restarts).drive(next);
    (slack, restarts | !next.top())
}

/// (the locator's length, whether that is out of reach)
pub(super) fn judge(shape: &Shape, slack: Word, erased: Word) -> (Word, Bit) {
    let (erased, left_over) = erased.split_at(erased.width().saturating_sub(1));
    let rounds = Word::from(shape.schedule.work.rounds).resize(slack.width());
    let errors = (rounds - erased - slack).slice(usize::from(!shape.halved)..);
    (
        errors.resize(width_for(shape.degree)) + erased,
        slack.top() | !errors.at_most(shape.radius) | left_over.any(),
    )
}
