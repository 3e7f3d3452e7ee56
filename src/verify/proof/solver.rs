//! Decides whether any input raises an output of some logic: by algebra where that settles it, then
//! by enumeration where few variables are left, else by SAT. Long work follows a brief try of all
//! outputs, since SAT finds most faults at once.

use std::cell::Cell;

use fastrand::Rng;

use super::logic::Logic;
use super::normal::NormalForm;
use super::reduce::{Reduced, as_linear};
pub(super) use crate::netlist::sat::Answer;
use crate::netlist::sat::Window;
use crate::progress::{Measure, Task};

/// The work of one proof, in units of about a nanosecond. It is counted, not timed, so that the
/// verdict is the same on every machine.
const WORK: u64 = 60_000_000_000;
/// The work of a brief try.
const BRIEF: u64 = 500_000_000;
const LEAST_SHARE: u64 = BRIEF / 16;
/// After so many brief tries in vain, the long work begins.
const MAX_TRIES: usize = 128;
const RANDOM_ROUNDS: u64 = 16;
const CLAUSES_A_STEP: u64 = 256;

pub(super) struct Solver {
    left: u64,
    /// The strongest means used since [`Solver::means`] was last asked.
    means: Means,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Means {
    Algebra,
    Enumeration,
    Sat,
}

impl Solver {
    pub fn new() -> Self {
        Self { left: WORK, means: Means::Algebra }
    }

    /// For one of many searches that are worth a moment together.
    pub fn brief() -> Self {
        Self { left: LEAST_SHARE, ..Self::new() }
    }

    /// Whether so much work is better preceded by a brief search for a fault.
    pub fn is_long(work: u64) -> bool {
        work > 2 * BRIEF
    }

    /// Takes work from the budget, if that much is left.
    pub fn afford(&mut self, work: u64) -> bool {
        self.left.checked_sub(work).map(|left| self.left = left).is_some()
    }

    /// How the latest answers were found.
    pub fn means(&mut self) -> &'static str {
        match std::mem::replace(&mut self.means, Means::Algebra) {
            Means::Algebra => "by algebra",
            Means::Enumeration => "by algebra and enumeration",
            Means::Sat => "by algebra and SAT",
        }
    }

    fn satisfy(&mut self, logic: &Logic) -> Answer {
        self.means = Means::Sat;
        let conflict_cost = 100_000 + 50 * logic.netlist.node_count() as u64;
        let allowed = self.left / conflict_cost;
        let (task, left) = (Task::new("SAT", Measure::OutOf(allowed)), Cell::new(allowed));
        let advance = |now: u64| {
            left.set(now);
            if now.is_multiple_of(CLAUSES_A_STEP) {
                task.advance(CLAUSES_A_STEP);
            }
        };
        let nodes = &Vec::from_iter(logic.netlist.gates().map(|(node, _)| node));
        let window = Window { netlist: &logic.netlist, nodes };
        let answer = window.satisfy(&[logic.outputs()], logic.inputs(), allowed, &advance);
        self.left -= (allowed - left.get()) * conflict_cost;
        answer
    }

    /// `peers` is the number of outputs, this one included, that still have to share the budget.
    fn decide(&mut self, logic: &Logic, peers: usize) -> Answer {
        let nodes = logic.netlist.node_count() as u64;
        if !self.afford(1000 * nodes) {
            return Answer::Unknown;
        }
        let enumeration = logic.rounds_for_all().saturating_mul(2 * nodes);
        if enumeration <= self.left / peers as u64 && self.afford(enumeration) {
            self.means = self.means.max(Means::Enumeration);
            return logic.search_all().map_or(Answer::Never, Answer::At);
        }
        let lanes = |round: u64, bit: usize| Rng::with_seed(round << 32 | bit as u64).u64(..);
        logic.search(RANDOM_ROUNDS, lanes).map_or_else(|| self.satisfy(logic), Answer::At)
    }

    pub fn find(&mut self, logic: &Logic) -> Answer {
        let mut form = NormalForm::of(logic, |_, _| None);
        if form.outputs.iter().any(|sum| !sum.0.is_empty()) {
            form = NormalForm::of(logic, as_linear);
        }
        let open: Vec<_> = form.outputs.iter().filter(|sum| !sum.0.is_empty()).collect();
        let mut hard = Vec::new();
        // Each output has its share of the brief try, so that a hard one cannot hide a wrong one.
        let share = (BRIEF / open.len().max(1) as u64).max(LEAST_SHARE).min(self.left);
        for output in open {
            if hard.len() >= MAX_TRIES {
                hard.push(output);
                continue;
            }
            let reduced = Reduced::new(&form, output);
            let mut brief = Self { left: share, means: self.means };
            match brief.decide(&reduced.logic, 1) {
                Answer::Never if self.afford(share - brief.left) => self.means = brief.means,
                Answer::At(variables) => return Answer::At(reduced.original(&variables)),
                Answer::Never | Answer::Unknown => hard.push(output),
            }
        }
        for (index, output) in hard.iter().enumerate() {
            let _task = Task::named(format!("output {} of {}", index + 1, hard.len()));
            let reduced = Reduced::new(&form, output);
            match self.decide(&reduced.logic, hard.len() - index) {
                Answer::Never => {}
                Answer::At(variables) => return Answer::At(reduced.original(&variables)),
                Answer::Unknown => return Answer::Unknown,
            }
        }
        Answer::Never
    }
}

#[cfg(test)]
mod tests {
    use super::super::hidden_xors;
    use super::*;
    use crate::check::vectors::values::below;
    use crate::hdl::Bit;

    /// One output, which is constant about as often as not.
    fn random_logic(random: &mut Rng) -> Logic {
        Logic::build(1 + below(random, 8), |inputs| {
            let mut bits = Vec::from_iter(inputs);
            let pick =
                |bits: &[Bit], random: &mut Rng| bits[below(random, bits.len())] ^ random.bool();
            for _ in 0..=below(random, 39) {
                let [x, y, z] = [(); 3].map(|()| pick(&bits, random));
                bits.push(
                    [x ^ y, x ^ z, x & y, x.mux(y, z), (x & !y) | (!x & y)][below(random, 5)],
                );
            }
            Bit::all([(); 5].map(|()| pick(&bits, random))).into()
        })
    }

    fn raises(logic: &Logic, input: &[bool]) -> bool {
        logic.search(1, |_, bit| u64::from(input[bit])).is_some_and(|found| found == input)
    }

    #[test]
    fn every_means_agrees_with_trying_all_inputs() {
        let (mut random, mut constant) = (Rng::with_seed(1), 0);
        for _ in 0..3000 {
            let logic = random_logic(&mut random);
            let never = logic.search_all().is_none();
            constant += usize::from(never);
            let exposed = hidden_xors::expose(&logic);
            for answer in [
                Solver::new().find(&logic),
                Solver::new().find(&exposed),
                Solver::new().satisfy(&logic),
            ] {
                match answer {
                    Answer::At(input) => assert!(raises(&logic, &input), "{:?}", logic.netlist),
                    other => assert!(never && other == Answer::Never, "{:?}", logic.netlist),
                }
            }
        }
        assert!((500..2500).contains(&constant), "{constant} constant cases");
    }

    #[test]
    fn a_spent_budget_gives_no_verdict() {
        let logic = Logic::build(4, |inputs| Bit::all(inputs).into());
        assert_eq!(Solver { left: 0, means: Means::Algebra }.find(&logic), Answer::Unknown);
    }
}
