//! Syndromes, Berlekamp-Massey, the roots and Forney's formula, as the decoder went through them.

use itertools::Itertools;

use super::Powers;
use super::trace::Trace;
use crate::algebra::{Poly, Symbol, weight};
use crate::code::alternant::{Alternant, Work};

/// A word with more terms is not worth writing out as a polynomial.
const MAX_TERMS: usize = 32;

/// The textbook's locator has the inverse roots of the decoder's.
fn reciprocal(poly: &Poly) -> Vec<Symbol> {
    poly.coefficients().iter().rev().copied().collect()
}

/// The index of the first syndrome.
fn first_index(algebra: &Alternant) -> usize {
    algebra.roots.map_or(0, |roots| roots.first)
}

pub(in crate::code) fn algebra(code: &Alternant, word: &[Symbol], work: &Work, trace: &mut Trace) {
    syndromes(code, word, work, trace);
    if work.sums.iter().any(|&sum| sum != 0) {
        rounds(code, work, trace);
        roots(code, work, trace);
    }
}

fn syndromes(algebra: &Alternant, word: &[Symbol], work: &Work, trace: &mut Trace) {
    let (powers, first) = (Powers(&algebra.field), first_index(algebra));
    trace.step("field", || powers.legend());
    let inner = &word[..algebra.locators.len()];
    let inner: Vec<Symbol> = inner.iter().map(|&s| algebra.embedding[usize::from(s)]).collect();
    if algebra.roots.is_some() && weight(&inner) <= MAX_TERMS {
        let rest = if algebra.extended { ", without the parity bit" } else { "" };
        trace.step("polynomial", || format!("r(x) = {}{rest}", powers.rising(&inner)));
    }
    for (j, &sum) in (first..).zip(&work.sums) {
        let how = match algebra.roots.map(|roots| algebra.field.pow(roots.alpha, j as i64)) {
            Some(root) => format!("r({})", powers.element(root)),
            None => format!("sum of r[i] V[i] X[i]^{j}"),
        };
        let label = if j == first { "syndromes" } else { "" };
        trace.step(label, || format!("S{j} = {how} = {}", powers.element(sum)));
    }
}

fn rounds(algebra: &Alternant, work: &Work, trace: &mut Trace) {
    let (powers, erasures) = (Powers(&algebra.field), work.erased.degree().unwrap_or(0));
    let (letter, first) = if erasures > 0 { ('T', 1) } else { ('S', first_index(algebra)) };
    let name = |at: usize| format!("{letter}{}", first + at);
    if erasures > 0 {
        let erased = powers.rising(&reciprocal(&work.erased));
        trace.step("erasures", || format!("E(x) = {erased}, the product of their 1 - X x"));
        for (at, &sum) in work.without_erased.iter().enumerate() {
            let (name, sum) = (name(at), powers.element(sum));
            trace.step("", || format!("{name} = {sum}, from x^{} in E(x) S(x)", at + erasures));
        }
    }
    trace.step("locator", || "L(x) = 1 to begin Berlekamp-Massey; d is the discrepancy".into());
    let mut before: &[Symbol] = &[1];
    for (at, round) in work.rounds.iter().enumerate() {
        let terms = before.iter().positions(|&tap| tap != 0);
        let sum = terms.map(|i| powers.times(before[i], &name(at - i))).join(" + ");
        let outcome = match round.discrepancy {
            0 => "L(x) stays".to_owned(),
            _ => format!("L(x) = {}", powers.rising(&round.taps)),
        };
        let d = powers.element(round.discrepancy);
        trace.step(&format!("round {}", at + 1), || format!("d = {sum} = {d}, so {outcome}"));
        before = &round.taps;
    }
}

fn roots(algebra: &Alternant, work: &Work, trace: &mut Trace) {
    let (field, powers) = (&algebra.field, Powers(&algebra.field));
    let Some(locator) = &work.locator else {
        let cause = || format!("2 * errors + erasures would be above {}", algebra.checks);
        return trace.step("too many", cause);
    };
    let textbook = reciprocal(locator);
    let times = if work.erased.degree() > Some(0) { ", now times E(x)" } else { "" };
    trace.step("locator", || format!("L(x) = {}{times}", powers.rising(&textbook)));
    for &at in &work.positions {
        let locator = algebra.locators[at];
        let [root, x] = [field.inv(locator), locator].map(|element| powers.element(element));
        trace.step("root", || match locator {
            0 => format!("L(x) is one degree short: X = 0, position {at}"),
            _ => format!("L({root}) = 0, and its inverse is X = {x}: position {at}"),
        });
    }
    let (found, degree) = (work.positions.len(), locator.degree().unwrap_or(0));
    if found != degree {
        let cause = || format!("L(x) needs {degree} roots among the positions, and has {found}");
        trace.step("too many", cause);
    } else if algebra.embedding.len() > 2 {
        values(algebra, work, &Poly::new(textbook), trace);
    }
}

fn values(algebra: &Alternant, work: &Work, locator: &Poly, trace: &mut Trace) {
    let (field, checks) = (&algebra.field, algebra.checks);
    let (powers, first) = (Powers(field), first_index(algebra));
    let evaluator = Poly::new(Poly::new(work.sums.clone()).mul(field, locator).padded(checks));
    let shown = powers.rising(evaluator.coefficients());
    let sums = format!("S(x) = S{first} + S{} x + ...", first + 1);
    trace.step("evaluator", || format!("W(x) = S(x) L(x) mod x^{checks} = {shown}, with {sums}"));
    let sign = if field.characteristic() == 2 { "" } else { "-" };
    let factor = match (algebra.roots, first) {
        (None, _) => "(X / V) ".to_owned(),
        (_, 0) => "X ".to_owned(),
        (_, 1) => String::new(),
        _ => format!("X^-{} ", first - 1),
    };
    trace.step("Forney", || format!("e = {sign}{factor}W(1/X) / L'(1/X)"));
    for (&at, &value) in work.positions.iter().zip(&work.values) {
        let (x, value) = (algebra.locators[at], powers.element(value));
        let at_root = |poly: &Poly| powers.element(poly.eval(field, field.inv(x)));
        let (above, below) = (at_root(&evaluator), at_root(&locator.derivative(field)));
        let scale = powers.element(field.div(x, algebra.multipliers[at]));
        let scale = if factor.is_empty() { String::new() } else { scale + " * " };
        trace.step("value", || match x {
            0 => format!("e{at} = {value}, what is left of S0"),
            _ => format!("e{at} = {sign}{scale}{above} / {below} = {value}"),
        });
    }
}
