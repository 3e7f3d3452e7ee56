//! The data of an unrolling, under one solution for its control: a system of linear equations.
//!
//! The equations come in from the last clock backwards, and each remembers those that it was summed
//! from. So a conclusion names only the control that it needs, and holds for all other control too.

use std::collections::BTreeMap;

use batsat::Lit;
use rustc_hash::{FxHashMap, FxHashSet};

use super::unrolling::{Timed, Unrolling};
use crate::netlist::{Gate, Net};
use crate::verify::proof::normal::{ONE, Sum, Term};

/// Terms below this are one and the variables of the SAT solver, and those from here on data.
const DATA: Term = 1 << 30;

/// A sum that is zero, and the indices of its reasons.
#[derive(Clone)]
pub(super) struct Equation {
    sum: Sum,
    reasons: Sum,
}

/// The data net that an equation is about, and the control net whose value makes it hold.
#[derive(Clone, Copy)]
struct Reason {
    about: Timed,
    because: Option<Timed>,
}

pub(super) struct Algebra<'a> {
    unrolling: &'a Unrolling<'a>,
    /// For each clock that has been reached, its data in that clock's flip-flops and inputs.
    sums: Vec<FxHashMap<usize, Sum>>,
    /// By their highest term.
    pivots: FxHashMap<Term, Equation>,
    reasons: Vec<Reason>,
    /// A net for each variable of the solver that is a term.
    leaves: FxHashMap<Term, Timed>,
    /// In terms added.
    pub work: u64,
}

fn constant(value: bool) -> Sum {
    Sum(value.then_some(ONE).into_iter().collect())
}

impl<'a> Algebra<'a> {
    pub fn new(unrolling: &'a Unrolling<'a>) -> Self {
        let sums = vec![FxHashMap::default(); unrolling.data.len()];
        let (pivots, leaves) = (FxHashMap::default(), FxHashMap::default());
        Self { unrolling, sums, pivots, reasons: Vec::new(), leaves, work: 0 }
    }

    fn term(&self, Timed { clock, net }: Timed) -> Term {
        DATA + (clock * self.unrolling.system.netlist.node_count() + net.index()) as Term
    }

    /// The operands that a data gate is the sum of, unless it is a product or a source, and the
    /// control that says so.
    fn terms(&self, Timed { clock, net }: Timed) -> Option<([Option<Net>; 2], Option<Net>)> {
        let system = self.unrolling.system;
        let value = |net: Net| self.unrolling.value(Timed { clock, net });
        Some(match system.netlist.gate(net.node()) {
            Gate::Xor(a, b) => ([Some(a), Some(b)], None),
            Gate::Mux { select, one, zero } => {
                ([Some(if value(select) { one } else { zero }), None], Some(select))
            }
            Gate::And(a, b) if !system.is_data(a) => ([value(a).then_some(b), None], Some(a)),
            Gate::And(a, b) if !system.is_data(b) => ([value(b).then_some(a), None], Some(b)),
            _ => return None,
        })
    }

    fn sum(&mut self, timed @ Timed { clock, net }: Timed) -> Sum {
        if net.is_constant() {
            return constant(net == Net::ONE);
        } else if !self.unrolling.system.is_data(net) {
            let literal = self.unrolling.literal(timed);
            let term = literal.var().idx() + 1;
            self.leaves.insert(term, Timed { clock, net: net.invert_if(!literal.sign()) });
            return Sum(vec![term]).plus(&constant(!literal.sign()));
        } else if self.sums[clock].is_empty() {
            self.evaluate(clock);
        }
        self.sums[clock][&net.index()].plus(&constant(net.is_inverted()))
    }

    fn evaluate(&mut self, clock: usize) {
        self.sums[clock].insert(0, Sum::default());
        for &node in &self.unrolling.data[clock] {
            let (timed, gate) =
                (Timed { clock, net: Net::of(node) }, self.unrolling.system.netlist.gate(node));
            let operands = self.terms(timed).map_or_else(
                || Vec::from_iter(gate.operands()),
                |(terms, _)| terms.into_iter().flatten().collect(),
            );
            let sums =
                Vec::from_iter(operands.into_iter().map(|net| self.sum(Timed { clock, net })));
            let sum = match (self.terms(timed), &sums[..]) {
                (Some(_), _) => sums.iter().fold(Sum::default(), |all, sum| all.plus(sum)),
                (None, [a, b]) if a.0.is_empty() || b.0 == [ONE] => a.clone(),
                (None, [a, b]) if b.0.is_empty() || a.0 == [ONE] => b.clone(),
                _ => Sum(vec![self.term(timed)]),
            };
            self.work += 40 + sum.0.len() as u64;
            self.sums[clock].insert(node.index(), sum);
        }
    }

    /// The equation that says that a data net is zero, or what the solver takes it for.
    pub fn equation(&mut self, about: Timed, because: Option<Timed>) -> Equation {
        let value = because == Some(about) && self.unrolling.value(about);
        self.reasons.push(Reason { about, because });
        let reasons = Sum(vec![self.reasons.len() as Term - 1]);
        Equation { sum: self.sum(about).plus(&constant(value)), reasons }
    }

    /// For each data flip-flop of a clock, that it has what it was given in the clock before.
    pub fn transitions(&mut self, clock: usize) -> Vec<Equation> {
        let unrolling = self.unrolling;
        let transition = |&node| {
            let given = self.equation(unrolling.before(clock, node)?, None);
            let own = Sum(vec![self.term(Timed { clock, net: Net::of(node) })]);
            Some(Equation { sum: given.sum.plus(&own), ..given })
        };
        unrolling.data[clock].iter().filter_map(transition).collect()
    }

    /// Takes out its highest terms, as far as they have an equation. Gives the terms that are left.
    pub fn reduce(&mut self, equation: &mut Equation) -> usize {
        while let Some(pivot) = equation.sum.0.last().and_then(|top| self.pivots.get(top)) {
            *equation = Equation {
                sum: equation.sum.plus(&pivot.sum),
                reasons: equation.reasons.plus(&pivot.reasons),
            };
            self.work += (20 + equation.sum.0.len() + equation.reasons.0.len()) as u64;
        }
        equation.sum.0.len()
    }

    /// Where the sum of a reduced equation hangs on control alone: its value, and the control nets that
    /// give it that.
    pub fn value(&mut self, equation: &Equation) -> Option<(bool, Conclusion)> {
        equation.sum.0.last().is_none_or(|&top| top < DATA).then_some(())?;
        let (mut equation, mut control) = (equation.clone(), Vec::new());
        while let Some(top) = equation.sum.0.pop_if(|top| *top != ONE) {
            control.push(self.leaves[&top]);
            equation.sum = equation.sum.plus(&constant(self.unrolling.value(self.leaves[&top])));
            self.reduce(&mut equation);
        }
        Some((equation.sum.has_one(), Conclusion { reasons: equation.reasons.0, control }))
    }

    /// Takes an equation for true. Where it contradicts the others, that is given instead.
    pub fn add(&mut self, mut equation: Equation) -> Option<Conclusion> {
        self.reduce(&mut equation);
        if let Some((true, contradiction)) = self.value(&equation) {
            return Some(contradiction);
        }
        let top = *equation.sum.0.last()?;
        self.pivots.insert(top, equation);
        None
    }

    /// The control nets whose present values lead to these conclusions.
    pub fn grounds<'c>(&mut self, all: impl IntoIterator<Item = &'c Conclusion>) -> Vec<Timed> {
        // For each data net, the conclusions that take it an odd number of times. Where it cancels,
        // what it is made of does not matter.
        let (mut grounds, mut open, mut uses) = (Vec::new(), BTreeMap::new(), 0..);
        let system = self.unrolling.system;
        let take = |open: &mut BTreeMap<_, Sum>, Timed { clock, net }, by: &Sum| {
            if system.is_data(net) {
                let entry = open.entry((clock, net.node())).or_default();
                *entry = entry.plus(by);
            }
        };
        for (Conclusion { reasons, control }, own) in all.into_iter().zip(&mut uses) {
            let reasons = reasons.iter().map(|&at| self.reasons[at as usize]);
            reasons.clone().for_each(|reason| take(&mut open, reason.about, &Sum(vec![own])));
            grounds
                .extend(reasons.filter_map(|reason| reason.because).chain(control.iter().copied()));
        }
        while let Some(((clock, node), by)) = open.pop_last() {
            self.work += 40 + by.0.len() as u64;
            let at = |net| Timed { clock, net };
            match self.terms(at(Net::of(node))) {
                _ if by.0.is_empty() => {}
                Some((terms, chooser)) => {
                    terms.into_iter().flatten().for_each(|net| take(&mut open, at(net), &by));
                    grounds.extend(chooser.map(at));
                }
                // A product needs the whole value of each factor.
                None => (system.netlist.gate(node).operands().zip(&mut uses))
                    .for_each(|(net, own)| take(&mut open, at(net), &Sum(vec![own]))),
            }
        }
        let mut known = FxHashSet::<Lit>::default();
        grounds.retain(|&timed| known.insert(self.unrolling.fact(timed)));
        grounds
    }

    /// Of an equation that may still have data in it.
    pub fn so_far(equation: &Equation) -> Conclusion {
        Conclusion { reasons: equation.reasons.0.clone(), control: Vec::new() }
    }

    /// The control nets that are terms of an equation.
    pub fn control_in(&self, equation: &Equation) -> Vec<Timed> {
        equation.sum.0.iter().filter_map(|term| self.leaves.get(term).copied()).collect()
    }

    /// Values for all nets that are sources, under which all equations hold but this one.
    pub fn solution(mut self, broken: Option<Equation>) -> impl Fn(Timed) -> bool {
        broken.and_then(|it| self.add(Equation { sum: it.sum.plus(&constant(true)), ..it }));
        let mut pivots = Vec::from_iter(self.pivots.iter().filter(|pivot| *pivot.0 >= DATA));
        pivots.sort_by_key(|pivot| pivot.0);
        let high = self.leaves.iter().filter(|leaf| self.unrolling.value(*leaf.1));
        let mut high = FxHashSet::from_iter(high.map(|leaf| *leaf.0).chain([ONE]));
        for (&top, equation) in pivots {
            if equation.sum.0.iter().filter(|term| high.contains(term)).count() % 2 == 1 {
                high.insert(top);
            }
        }
        move |timed| match self.unrolling.system.is_data(timed.net) {
            true => high.contains(&self.term(timed)),
            false => self.unrolling.value(timed),
        }
    }
}

/// What a value rests on.
pub(super) struct Conclusion {
    reasons: Vec<Term>,
    control: Vec<Timed>,
}
