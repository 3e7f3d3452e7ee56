//! Writes every net as a sum over GF(2) of inputs and of non-linear gates. Two XOR trees of the
//! same terms then are the same sum, whatever their shapes, and so are the gates that they feed.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::logic::Logic;
use crate::netlist::{Gate, Net};

/// Term 0 is the constant one; then come the inputs, then the non-linear gates.
pub(super) type Term = u32;
pub(super) const ONE: Term = 0;

/// Terms in ascending order.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Sum(pub Vec<Term>);

impl Sum {
    pub fn plus(&self, other: &Sum) -> Sum {
        let (mut a, mut b) = (&self.0[..], &other.0[..]);
        let mut terms = Vec::with_capacity(a.len() + b.len());
        while let (Some(x), Some(y)) = (a.first(), b.first()) {
            let order = x.cmp(y);
            terms.extend((order != Ordering::Equal).then_some(x.min(y)));
            (a, b) = (&a[usize::from(order.is_le())..], &b[usize::from(order.is_ge())..]);
        }
        terms.extend(a.iter().chain(b));
        Sum(terms)
    }

    fn not(&self) -> Sum {
        self.plus(&Sum(vec![ONE]))
    }

    fn common(&self, other: &Sum) -> Sum {
        Sum(self.0.iter().copied().filter(|term| other.0.binary_search(term).is_ok()).collect())
    }

    pub fn has_one(&self) -> bool {
        self.0.first() == Some(&ONE)
    }
}

/// `select ? one : zero`. An AND is one whose `zero` is empty.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Choice {
    pub select: Sum,
    pub one: Sum,
    pub zero: Sum,
}

impl Choice {
    pub fn operands(&self) -> [&Sum; 3] {
        [&self.select, &self.one, &self.zero]
    }
}

pub(super) struct NormalForm {
    pub inputs: usize,
    /// Operands precede their gate.
    pub choices: Vec<Choice>,
    pub outputs: Vec<Sum>,
    /// For structural hashing.
    terms: FxHashMap<Choice, Term>,
}

impl NormalForm {
    /// `simplify` may give each gate's sum another one of the same value.
    pub fn of(logic: &Logic, simplify: impl Fn(&Self, &Sum) -> Option<Sum>) -> Self {
        let (netlist, inputs) = (&logic.netlist, logic.inputs().len());
        let mut form =
            Self { inputs, choices: Vec::new(), outputs: Vec::new(), terms: FxHashMap::default() };
        // A chain of XORs would keep a square of terms, so a sum is dropped after its last use.
        let mut uses = netlist.fanouts();
        let mut sums = vec![Sum::default(); netlist.node_count()];
        let mut take = |sums: &mut [Sum], net: Net| {
            uses[net.index()] -= 1;
            let kept = &mut sums[net.index()];
            let sum = if uses[net.index()] == 0 { std::mem::take(kept) } else { kept.clone() };
            if net.is_inverted() { sum.not() } else { sum }
        };
        for (node, gate) in netlist.gates() {
            let mut take = |net| take(&mut sums, net);
            let sum = match gate {
                Gate::Input { bit, .. } => Sum(vec![bit + 1]),
                Gate::Xor(a, b) => take(a).plus(&take(b)),
                Gate::And(a, b) => form.and(take(a), take(b)),
                Gate::Mux { select, one, zero } => form.mux(take(select), take(one), take(zero)),
                Gate::Zero => Sum::default(),
                _ => unreachable!("a proof's logic has neither state nor tables"),
            };
            sums[node.index()] = simplify(&form, &sum).unwrap_or(sum);
        }
        form.outputs = logic.outputs().iter().map(|&net| take(&mut sums, net)).collect();
        form
    }

    fn intern(&mut self, choice: Choice) -> Sum {
        let fresh = (1 + self.inputs + self.choices.len()) as Term;
        let term = *self.terms.entry(choice).or_insert_with_key(|choice| {
            self.choices.push(choice.clone());
            fresh
        });
        Sum(vec![term])
    }

    fn and(&mut self, a: Sum, b: Sum) -> Sum {
        match (&a.0[..], &b.0[..]) {
            ([], _) | (_, []) => Sum::default(),
            ([ONE], _) => b,
            (_, [ONE]) => a,
            _ if a == b => a,
            _ if a == b.not() => Sum::default(),
            _ => {
                let (select, one) = if a < b { (a, b) } else { (b, a) };
                self.intern(Choice { select, one, zero: Sum::default() })
            }
        }
    }

    /// What both arms share passes by: `s ? x ^ e : x` is `x ^ (s & e)`, which no longer hides `x`.
    fn mux(&mut self, select: Sum, one: Sum, zero: Sum) -> Sum {
        if select.has_one() {
            return self.mux(select.not(), zero, one);
        }
        let shared = one.common(&zero);
        let (one, zero) = (one.plus(&shared), zero.plus(&shared));
        let rest = match (&select.0[..], &one.0[..], &zero.0[..]) {
            ([], ..) => zero,
            (_, _, []) => self.and(select, one),
            (_, [], _) => self.and(select.not(), zero),
            _ => self.intern(Choice { select, one, zero }),
        };
        rest.plus(&shared)
    }

    /// A sum's inputs, and the indices of its choices.
    pub fn split<'a>(&self, sum: &'a Sum) -> (&'a [Term], impl Iterator<Item = usize> + use<'a>) {
        let (terms, first_choice) = (&sum.0[usize::from(sum.has_one())..], self.inputs + 1);
        let (inputs, choices) =
            terms.split_at(terms.partition_point(|&term| (term as usize) < first_choice));
        (inputs, choices.iter().map(move |&term| term as usize - first_choice))
    }
}
