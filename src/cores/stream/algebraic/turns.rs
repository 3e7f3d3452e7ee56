//! Lets the solvers take the words in turn, and judges what they find.

use super::erasures::Queue;
use super::outcome::{Outcome, judge};
use super::plan::{Element, Plan};
use super::schedule::Solver;
use super::{folded, serial};
use crate::circuit::counter::Counter;
use crate::circuit::shell::stage;
use crate::cores::stream::marks::Pulse;
use crate::netlist::{Builder, Net};

pub(super) struct Solution {
    /// The coefficients stand in this clock.
    pub done: Pulse,
    /// As [`Outcome::coefficients`].
    pub coefficients: Vec<Element>,
    /// The number of roots to find. It and `too_many` stand from `done` + 1 until the next `done`.
    pub length: Vec<Net>,
    pub too_many: Net,
}

/// The outcome of whichever solver is done, a clock later.
fn merge(b: &mut Builder, outcomes: &[Outcome], room: Net) -> Outcome {
    b.section("merger", "Takes the result of each solver in turn.");
    let any = b.or_all(&outcomes.iter().map(|outcome| outcome.done.net).collect::<Vec<_>>());
    let step = b.and(room, any);
    let turn = Counter::new(b, "finisher", "solvers as they finish", outcomes.len(), step);
    let mut pick = |name: &str, part: &dyn Fn(&Outcome) -> Vec<Net>| {
        let chosen = turn.choose(b, &outcomes.iter().map(part).collect::<Vec<_>>());
        stage(b, &format!("merged_{name}"), &chosen, room)
    };
    let coefficients = pick("coefficients", &|outcome| outcome.coefficients.concat());
    Outcome {
        coefficients: coefficients
            .chunks(outcomes[0].coefficients[0].len())
            .map(Vec::from)
            .collect(),
        slack: pick("slack", &|outcome| outcome.slack.clone()),
        erased: pick("erasures", &|outcome| outcome.erased.clone()),
        left_over: pick("erasures_left", &|outcome| vec![outcome.left_over])[0],
        done: Pulse { net: any, ..outcomes[0].done }.delayed(b, "merged", room),
    }
}

/// The syndromes stand in the clock after `start`.
pub(super) fn solve(
    b: &mut Builder,
    plan: &Plan,
    syndromes: &[Element],
    queue: Option<&Queue>,
    start: Pulse,
    room: Net,
) -> Solution {
    let solve = |b: &mut Builder, tag: &str, start: Pulse| match plan.schedule.solver {
        Solver::Folded(folding) => {
            folded::solve(b, (plan, folding), tag, syndromes, queue, start, room)
        }
        Solver::Serial => serial::solve(b, plan, tag, syndromes, start, room),
    };
    let outcome = match plan.schedule.solvers {
        1 => solve(b, "", start),
        solvers => {
            let step = b.and(room, start.net);
            let turn = Counter::new(b, "starter", "solvers as they start", solvers, step);
            let one = |at: usize| {
                let own = turn.at(b, &format!("at{}", at + 1), at);
                let start = Pulse { net: b.and(start.net, own), ..start };
                solve(b, &(at + 1).to_string(), start)
            };
            let outcomes: Vec<Outcome> = (0..solvers).map(one).collect();
            merge(b, &outcomes, room)
        }
    };
    b.section("length", "Works out the locator's length, which is the number of roots to find.");
    let Outcome { done, coefficients, slack, erased, left_over } = outcome;
    let finish = b.and(room, done.net);
    let slack = stage(b, "final_slack", &slack, finish);
    let erased = stage(b, "final_erasures", &erased, finish);
    let left_over = stage(b, "erasures_left", &[left_over], finish)[0];
    let (length, too_long) = judge(b, plan, &slack, &erased);
    Solution { done, coefficients, length, too_many: b.or(too_long, left_over) }
}
