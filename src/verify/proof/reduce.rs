//! Restates one output over as few variables as it really has.
//!
//! The sums of inputs that feed its non-linear gates are brought to a basis by Gaussian
//! elimination, and the basis becomes the new inputs. Logic that sees a wide word only through its
//! syndrome so turns into a function of a few bits, and the wide XOR trees are gone.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::logic::Logic;
use super::normal::{NormalForm, ONE, Sum, Term};
use crate::hdl::Bit;
use crate::netlist::Evaluator;

/// How far [`as_linear`] looks: in non-linear gates, and in the variables that feed them.
const MAX_GATES: usize = 48;
const MAX_VARIABLES: usize = 12;

pub(super) struct Reduced {
    pub logic: Logic,
    /// By its highest input: a sum of inputs, and the sum of new variables that equals it.
    pivots: BTreeMap<Term, (Sum, Sum)>,
    inputs: usize,
}

/// The choices that an output depends on; where they are more than `most`, only some more.
fn cone(form: &NormalForm, output: &Sum, most: usize) -> BTreeSet<usize> {
    let mut cone = BTreeSet::new();
    let mut pending: Vec<usize> = form.split(output).1.collect();
    while let Some(index) = pending.pop().filter(|_| cone.len() <= most) {
        if cone.insert(index) {
            let operands = form.choices[index].operands();
            pending.extend(operands.into_iter().flat_map(|sum| form.split(sum).1));
        }
    }
    cone
}

/// A sum of inputs in the new variables; it becomes one itself where they do not span it.
fn express(pivots: &mut BTreeMap<Term, (Sum, Sum)>, inputs: &[Term]) -> Sum {
    let (mut rest, mut variables) = (Sum(inputs.to_vec()), Sum::default());
    while let Some(&top) = rest.0.last() {
        let Some((row, equal)) = pivots.get(&top) else {
            let fresh = Sum(vec![pivots.len() as Term]);
            pivots.insert(top, (rest, variables.plus(&fresh)));
            return fresh;
        };
        (rest, variables) = (rest.plus(row), variables.plus(equal));
    }
    variables
}

impl Reduced {
    pub fn new(form: &NormalForm, output: &Sum) -> Self {
        let cone = cone(form, output, usize::MAX);
        let operands = cone.iter().flat_map(|&index| form.choices[index].operands());
        // Short sums first: they make the basis in which the others stay short.
        let by_length: BTreeSet<(usize, &[Term])> = operands
            .chain([output])
            .map(|sum| form.split(sum).0)
            .map(|inputs| (inputs.len(), inputs))
            .collect();
        let mut pivots = BTreeMap::new();
        let restated: FxHashMap<&[Term], Sum> = by_length
            .into_iter()
            .map(|(_, inputs)| (inputs, express(&mut pivots, inputs)))
            .collect();
        let logic = Logic::build(pivots.len(), |variables| {
            let mut made: FxHashMap<usize, Bit> = FxHashMap::default();
            let bit = |made: &FxHashMap<usize, Bit>, sum: &Sum| {
                let (inputs, choices) = form.split(sum);
                let linear =
                    restated[inputs].0.iter().map(|&variable| variables.bit(variable as usize));
                Bit::parity(linear.chain(choices.map(|index| made[&index]))) ^ sum.has_one()
            };
            for &index in &cone {
                let [select, one, zero] = form.choices[index].operands().map(|sum| bit(&made, sum));
                made.insert(index, select.mux(one, zero));
            }
            bit(&made, output).into()
        });
        Self { logic, pivots, inputs: form.inputs }
    }

    /// The sum of original inputs that equals a sum of new variables.
    fn original_sum(&self, mut variables: Sum) -> Sum {
        // The last variable of each row is the one that the row brought in.
        let mut rows: Vec<&(Sum, Sum)> = self.pivots.values().collect();
        rows.sort_by_key(|(_, equal)| equal.0.last());
        let mut inputs = Sum::default();
        while let Some(&last) = variables.0.last() {
            let (row, equal) = rows[last as usize];
            (inputs, variables) = (inputs.plus(row), variables.plus(equal));
        }
        inputs
    }

    /// Original inputs that give the new variables these values.
    pub fn original(&self, variables: &[bool]) -> Vec<bool> {
        let parity = |sum: &Sum, values: &[bool]| {
            sum.0.iter().fold(false, |odd, &term| odd ^ values[term as usize])
        };
        let mut terms = vec![false; 1 + self.inputs];
        for (&top, (row, equal)) in &self.pivots {
            terms[top as usize] = parity(equal, variables) ^ parity(row, &terms);
        }
        terms.split_off(1)
    }
}

/// The sum of inputs that equals a few non-linear gates, if there is one. Synthesis leaves such
/// knots where it has merged the gates of neighbouring XORs.
pub(super) fn as_linear(form: &NormalForm, sum: &Sum) -> Option<Sum> {
    if !(1..=MAX_GATES).contains(&cone(form, sum, MAX_GATES).len()) {
        return None;
    }
    let reduced = Reduced::new(form, sum);
    let (logic, count) = (&reduced.logic, reduced.pivots.len());
    if count > MAX_VARIABLES {
        return None;
    }
    // Each variable alone in a lane of its own; in the next lane, none.
    let mut evaluator = Evaluator::new(&logic.netlist);
    logic.inputs().iter().enumerate().for_each(|(lane, &net)| evaluator.set_net(net, 1 << lane));
    evaluator.settle();
    let at = |lane: usize| evaluator.value(logic.outputs()[0]) >> lane & 1 == 1;
    let terms = || (0..count).filter(|&variable| at(variable) != at(count));
    let deviation = Logic::build(count, |variables| {
        let linear = terms().map(|variable| variables.bit(variable));
        (Bit::parity(logic.apply(variables).bits().chain(linear)) ^ at(count)).into()
    });
    deviation.search_all().is_none().then(|| {
        let inputs = reduced.original_sum(Sum(terms().map(|variable| variable as Term).collect()));
        inputs.plus(&Sum(at(count).then_some(ONE).into_iter().collect()))
    })
}
