//! What a solver finds, and the length of its locator.

use super::plan::{Element, Plan};
use crate::cores::stream::marks::Pulse;
use crate::netlist::{Builder, Net};

pub(super) struct Outcome {
    /// All the rest stands in this clock.
    pub done: Pulse,
    /// The locator from its constant term up. Unless the plan is halved, the evaluator follows: the
    /// part of locator * syndromes above the syndromes' degree, or from a serial solver that below.
    pub coefficients: Vec<Element>,
    /// As [`track_slack`] has it.
    pub slack: Vec<Net>,
    /// The number of erasures that were taken in, and whether there were more.
    pub erased: Vec<Net>,
    pub left_over: Net,
}

/// Massey's rule for the length, on the slack: rounds so far less twice the length (where halved,
/// less the length), erasures aside. Gives (slack, whether the next round may swap).
pub(super) fn track_slack(
    b: &mut Builder,
    plan: &Plan,
    (swap, erasing): (Net, Net),
    (load, turn): (Net, Net),
) -> (Vec<Net>, Net) {
    let slack = b.data_register("slack", Net::width_for(plan.schedule.work.rounds) + 1);
    let inverted: Vec<Net> = slack.q.iter().map(|&bit| !bit).collect();
    let negated = if plan.halved { b.increment(&inverted) } else { inverted };
    let grown = b.increment(&slack.q);
    let next = b.mux_words(swap, &negated, &grown);
    let restarts = b.or(load, erasing);
    b.drive(&slack, &next, turn);
    b.clear_when(&slack, restarts);
    (slack.q, b.or(restarts, !next[next.len() - 1]))
}

/// (the locator's length, whether that is out of reach)
pub(super) fn judge(
    b: &mut Builder,
    plan: &Plan,
    slack: &[Net],
    erased: &[Net],
) -> (Vec<Net>, Net) {
    let sign = slack[slack.len() - 1];
    let rounds = b.subtract(&Net::word(plan.schedule.work.rounds as u64, slack.len()), erased);
    let errors = b.subtract(&rounds, slack).split_off(usize::from(!plan.halved));
    let within = b.at_most(&errors, plan.radius);
    let length = Net::resize(&b.add(&errors, erased), Net::width_for(plan.degree));
    (length, b.or(sign, !within))
}
