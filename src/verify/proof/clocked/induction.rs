//! Whether a claim can break in the last of some clocks, though others hold until then.
//!
//! The SAT solver proposes values for the control. The algebra shows that the data cannot break the
//! claim under those, and the solver is told which of them that rested on. XOR trees never reach it.

use batsat::Lit;
use rustc_hash::FxHashSet;

use super::algebra::{Algebra, Conclusion, Equation};
use super::system::System;
use super::unrolling::{Timed, Unrolling};
use crate::netlist::{Gate, Net};

/// The work of a conflict in the SAT solver, and of a proposal beside its algebra.
const CONFLICT: u64 = 40_000;
const A_VARIABLE: u64 = 30;

/// For each clock, the bits of the text's inputs but its reset.
pub(super) type Stimulus = Vec<Vec<bool>>;

pub(super) enum Finding {
    Never,
    /// From a state that may be out of reach.
    At(Stimulus),
    Unknown,
}

pub(super) struct Question<'a> {
    pub system: &'a System,
    pub goal: usize,
    /// They hold in the clocks before the last; there, those of them before the goal.
    pub known: &'a [usize],
    /// The clocks before the last. In each `scope` is high, and between them only `held` stay.
    pub depth: usize,
    pub scope: Net,
    pub held: &'a [bool],
    /// The first clock is one of a reset, with nothing known of its state. Else only the last may be.
    pub from_reset: bool,
}

enum Step {
    /// Clauses that the latest solution breaks.
    Learnt(Vec<Vec<Lit>>),
    Broken(Stimulus),
}

impl Question<'_> {
    fn facts(&self, clock: usize) -> impl Iterator<Item = (Timed, Vec<Timed>, Vec<Timed>)> {
        let applies = move |&&claim: &&usize| {
            (clock > 0 || !self.from_reset) && (clock < self.depth || claim < self.goal)
        };
        self.known.iter().filter(applies).map(move |&claim| self.parts(claim, clock))
    }

    /// The premise of a claim, and the control and the data that must then be zero.
    fn parts(&self, claim: usize, clock: usize) -> (Timed, Vec<Timed>, Vec<Timed>) {
        let claim = &self.system.claims[claim];
        let wrong = claim.wrong.iter().map(|&net| Timed { clock, net });
        let (data, control) = wrong.partition(|it| self.system.is_data(it.net));
        (Timed { clock, net: claim.premise }, control, data)
    }

    /// `work` is what may be spent, in units of about a nanosecond.
    pub fn ask(&self, work: &mut u64) -> Finding {
        let (system, clocks) = (self.system, 0..=self.depth);
        let (premise, control, data) = self.parts(self.goal, self.depth);
        let facts = Vec::from_iter(clocks.flat_map(|clock| self.facts(clock)));
        let mut required = vec![premise];
        for clock in 0..self.depth {
            let nets = match clock == 0 && self.from_reset {
                true => vec![system.reset],
                false => vec![!system.reset, self.scope],
            };
            required.extend(nets.into_iter().map(|net| Timed { clock, net }));
        }
        let valued =
            Vec::from_iter(facts.iter().map(|fact| fact.0).chain(required.iter().copied()));
        let compared = facts.iter().flat_map(|fact| fact.1.iter().chain(&fact.2));
        let compared = Vec::from_iter(compared.chain(&control).chain(&data).copied());
        let mut unrolling =
            Unrolling::new((system, self.held), self.depth + 1, [&valued, &compared]);

        // High where data is wrong.
        let in_data = unrolling.sat.variable();
        let literal = |&timed: &Timed| unrolling.literal(timed);
        let mut clauses = Vec::from_iter(required.iter().map(|it| vec![literal(it)]));
        clauses.push(control.iter().map(literal).chain([in_data]).collect());
        clauses.extend(data.is_empty().then(|| vec![!in_data]));
        for (premise, control, _) in &facts {
            clauses.extend(control.iter().map(|wrong| vec![!literal(premise), !literal(wrong)]));
        }
        loop {
            clauses.into_iter().for_each(|clause| unrolling.sat.clause(clause));
            let allowed = *work / CONFLICT;
            let (is_solved, left) = unrolling.sat.solve(allowed);
            let spent = (allowed - left) * CONFLICT + A_VARIABLE * unrolling.sat.variables();
            *work = work.saturating_sub(spent);
            match is_solved {
                Some(false) => return Finding::Never,
                Some(true) if *work > 0 => {}
                _ => return Finding::Unknown,
            }
            match self.judge(&unrolling, in_data, work) {
                Step::Learnt(learnt) => clauses = learnt,
                Step::Broken(stimulus) => return Finding::At(stimulus),
            }
        }
    }

    fn judge(&self, unrolling: &Unrolling, in_data: Lit, work: &mut u64) -> Step {
        let (premise, control, data) = self.parts(self.goal, self.depth);
        let mut trial =
            Trial { unrolling, algebra: Algebra::new(unrolling), in_data, goals: vec![] };
        if unrolling.sat.value(in_data) {
            trial.goals = data.iter().map(|&it| trial.algebra.equation(it, None)).collect();
        }
        let mut roots = vec![premise];
        roots.extend(
            control.iter().find(|&&it| unrolling.value(it)).filter(|_| trial.goals.is_empty()),
        );
        let mut learnt = Vec::new();
        for clock in (0..=self.depth).rev() {
            let mut equations = Vec::new();
            for (premise, control, data) in self.facts(clock) {
                roots.push(premise);
                if unrolling.value(premise) {
                    roots.extend(control);
                    equations
                        .extend(data.iter().map(|&it| trial.algebra.equation(it, Some(premise))));
                }
            }
            learnt = trial.take(equations);
            if learnt.is_empty() {
                let transitions = trial.algebra.transitions(clock);
                learnt = trial.take(transitions);
            }
            if !learnt.is_empty() {
                break;
            }
        }
        if learnt.is_empty() {
            learnt = trial.observe(roots);
        }
        *work = work.saturating_sub(trial.algebra.work);
        if !learnt.is_empty() {
            return Step::Learnt(learnt);
        }
        let is_open = |goal: &Equation| trial.algebra.value(goal).is_none_or(|value| value.0);
        let broken = std::mem::take(&mut trial.goals).into_iter().find(is_open);
        let (value, ports) = (trial.algebra.solution(broken), self.system.netlist.input("inputs"));
        let inputs = ports.map_or(&[][..], |port| &port.bits);
        let frame = |clock| inputs.iter().map(|&net| value(Timed { clock, net })).collect();
        Step::Broken((usize::from(self.from_reset)..=self.depth).map(frame).collect())
    }
}

/// The algebra's look at one solution.
struct Trial<'a> {
    unrolling: &'a Unrolling<'a>,
    algebra: Algebra<'a>,
    in_data: Lit,
    /// What must be shown; nothing where the solution breaks the claim by its control.
    goals: Vec<Equation>,
}

impl Trial<'_> {
    fn ruling_out<'c>(&mut self, all: impl IntoIterator<Item = &'c Conclusion>) -> Vec<Lit> {
        self.algebra.grounds(all).into_iter().map(|timed| !self.unrolling.fact(timed)).collect()
    }

    /// Adds equations. Gives clauses if they contradict each other, or show the goals.
    fn take(&mut self, equations: Vec<Equation>) -> Vec<Vec<Lit>> {
        let contradictions =
            Vec::from_iter(equations.into_iter().filter_map(|it| self.algebra.add(it)));
        if !contradictions.is_empty() || self.goals.is_empty() {
            return contradictions.iter().map(|it| self.ruling_out([it])).collect();
        }
        let show = |goal: &mut Equation| {
            self.algebra.reduce(goal);
            self.algebra.value(goal).filter(|value| !value.0).map(|value| value.1)
        };
        let shown: Option<Vec<Conclusion>> = self.goals.iter_mut().map(show).collect();
        Vec::from_iter(shown.map(|all| [self.ruling_out(&all), vec![!self.in_data]].concat()))
    }

    /// The observed data on which the values of these nets rest, beside those that are `seen`.
    fn decisive(&self, mut open: Vec<Timed>, seen: &mut FxHashSet<(usize, usize)>) -> Vec<Timed> {
        let (unrolling, mut observed) = (self.unrolling, Vec::new());
        while let Some(Timed { clock, net }) = open.pop() {
            let (own, at) = (Timed { clock, net: net.plain() }, |net| Timed { clock, net });
            if !seen.insert((clock, net.index())) {
                continue;
            } else if unrolling.system.is_data(net) {
                observed.push(own);
                continue;
            }
            match unrolling.system.netlist.gate(net.node()) {
                Gate::And(a, b) if !unrolling.value(own) => {
                    let low = [a, b].into_iter().filter(|&net| !unrolling.value(at(net)));
                    open.extend(
                        low.min_by_key(|net| !seen.contains(&(clock, net.index()))).map(at),
                    );
                }
                Gate::Mux { select, one, zero } => {
                    open.extend(
                        [select, if unrolling.value(at(select)) { one } else { zero }].map(at),
                    );
                }
                gate => {
                    open.extend(gate.operands().map(at).chain(unrolling.before(clock, net.node())))
                }
            }
        }
        observed
    }

    /// Takes the solver's word for the data that it observes, where that matters to its solution.
    fn observe(&mut self, mut roots: Vec<Timed>) -> Vec<Vec<Lit>> {
        let (mut seen, mut equations) = (FxHashSet::default(), Vec::new());
        let mut unexplained = self.goals.clone();
        loop {
            let so_far = Vec::from_iter(unexplained.iter_mut().map(|equation| {
                self.algebra.reduce(equation);
                self.algebra.value(equation).map_or_else(|| Algebra::so_far(equation), |it| it.1)
            }));
            roots.extend(self.algebra.grounds(&so_far));
            roots.extend(unexplained.iter().flat_map(|it| self.algebra.control_in(it)));
            let observed = self.decisive(std::mem::take(&mut roots), &mut seen);
            if observed.is_empty() {
                break;
            }
            unexplained =
                observed.into_iter().map(|it| self.algebra.equation(it, Some(it))).collect();
            equations.extend(unexplained.iter().cloned());
        }
        // Single bits come first, so that a contradiction is told in them and in one long sum.
        let mut sized =
            Vec::from_iter(equations.into_iter().map(|mut it| (self.algebra.reduce(&mut it), it)));
        sized.sort_by_key(|it| it.0);
        let mut learnt = self.take(sized.into_iter().map(|it| it.1).collect());
        // What else follows would cost a solution of its own for each bit.
        for &other in
            self.unrolling.observed.iter().filter(|_| !learnt.is_empty()).collect::<Vec<_>>()
        {
            if seen.contains(&(other.clock, other.net.index())) {
                continue;
            }
            let mut equation = self.algebra.equation(other, None);
            self.algebra.reduce(&mut equation);
            if let Some((value, conclusion)) = self.algebra.value(&equation) {
                let follows = Timed { net: other.net.invert_if(!value), ..other };
                learnt.push(
                    [self.ruling_out([&conclusion]), vec![self.unrolling.literal(follows)]]
                        .concat(),
                );
            }
        }
        learnt
    }
}
