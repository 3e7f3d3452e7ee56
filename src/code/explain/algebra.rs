//! Syndromes, Berlekamp-Massey, the roots and Forney's formula, as the decoder went through them.

use super::Powers;
use super::trace::Trace;
use crate::algebra::{Poly, Symbol, weight};
use crate::code::alternant::{Alternant, Work};

/// A word with more terms is not worth writing out as a polynomial.
const MAX_TERMS: usize = 32;

struct Teller<'a> {
    algebra: &'a Alternant,
    work: &'a Work,
    powers: Powers<'a>,
    /// The index of the first syndrome.
    first: usize,
    trace: &'a mut Trace,
}

/// The textbook's locator has the inverse roots of the decoder's.
fn reciprocal(poly: &Poly) -> Vec<Symbol> {
    poly.coefficients().iter().rev().copied().collect()
}

pub(in crate::code) fn algebra(
    algebra: &Alternant,
    word: &[Symbol],
    work: &Work,
    trace: &mut Trace,
) {
    let (powers, first) = (Powers(&algebra.field), algebra.roots.map_or(0, |roots| roots.first));
    let mut teller = Teller { algebra, work, powers, first, trace };
    teller.syndromes(word);
    if work.sums.iter().any(|&sum| sum != 0) {
        teller.rounds();
        teller.roots();
    }
}

impl Teller<'_> {
    fn syndromes(&mut self, word: &[Symbol]) {
        let Self { algebra, powers, .. } = *self;
        self.trace.step("field", || powers.legend());
        let inner = &word[..algebra.locators.len()];
        let inner: Vec<Symbol> = inner.iter().map(|&s| algebra.embedding[usize::from(s)]).collect();
        if algebra.roots.is_some() && weight(&inner) <= MAX_TERMS {
            let rest = if algebra.extended { ", without the parity bit" } else { "" };
            self.trace.step("polynomial", || format!("r(x) = {}{rest}", powers.rising(&inner)));
        }
        for (j, &sum) in (self.first..).zip(&self.work.sums) {
            let how = match algebra.roots {
                Some(roots) => {
                    format!("r({})", powers.element(algebra.field.pow(roots.alpha, j as i64)))
                }
                None => format!("sum of r[i] V[i] X[i]^{j}"),
            };
            let label = if j == self.first { "syndromes" } else { "" };
            self.trace.step(label, || format!("S{j} = {how} = {}", powers.element(sum)));
        }
    }

    fn rounds(&mut self) {
        let Self { work, powers, first, .. } = *self;
        let has_erasures = work.erased.degree() > Some(0);
        let name = |at: usize| match has_erasures {
            true => format!("T{}", at + 1),
            false => format!("S{}", first + at),
        };
        if has_erasures {
            let erased = powers.rising(&reciprocal(&work.erased));
            self.trace
                .step("erasures", || format!("E(x) = {erased}, the product of their 1 - X x"));
            for (at, &sum) in work.without_erased.iter().enumerate() {
                let power = at + work.erased.degree().unwrap_or(0);
                let (name, sum) = (name(at), powers.element(sum));
                self.trace.step("", || format!("{name} = {sum}, from x^{power} in E(x) S(x)"));
            }
        }
        self.trace
            .step("locator", || "L(x) = 1 to begin Berlekamp-Massey; d is the discrepancy".into());
        let mut before: &[Symbol] = &[1];
        for (at, round) in work.rounds.iter().enumerate() {
            let terms = before.iter().enumerate().filter(|&(_, &tap)| tap != 0);
            let terms: Vec<String> =
                terms.map(|(i, &tap)| powers.times(tap, &name(at - i))).collect();
            let outcome = match round.discrepancy {
                0 => "L(x) stays".to_owned(),
                _ => format!("L(x) = {}", powers.rising(&round.taps)),
            };
            let (sum, d) = (terms.join(" + "), powers.element(round.discrepancy));
            self.trace
                .step(&format!("round {}", at + 1), || format!("d = {sum} = {d}, so {outcome}"));
            before = &round.taps;
        }
    }

    fn roots(&mut self) {
        let Self { algebra, work, powers, .. } = *self;
        let Some(locator) = &work.locator else {
            let cause = || format!("2 * errors + erasures would be above {}", algebra.checks);
            return self.trace.step("too many", cause);
        };
        let (field, textbook) = (&algebra.field, Poly::new(reciprocal(locator)));
        let times = if work.erased.degree() > Some(0) { ", now times E(x)" } else { "" };
        self.trace.step("locator", || {
            format!("L(x) = {}{times}", powers.rising(textbook.coefficients()))
        });
        for &at in &work.positions {
            let x = algebra.locators[at];
            self.trace.step("root", || match x {
                0 => format!("L(x) is one degree short: X = 0, position {at}"),
                _ => {
                    let [root, x] = [field.inv(x), x].map(|element| powers.element(element));
                    format!("L({root}) = 0, and its inverse is X = {x}: position {at}")
                }
            });
        }
        let (found, degree) = (work.positions.len(), locator.degree().unwrap_or(0));
        if found != degree {
            let cause =
                || format!("L(x) needs {degree} roots among the positions, and has {found}");
            self.trace.step("too many", cause);
        } else if algebra.embedding.len() > 2 {
            self.values(&textbook);
        }
    }

    fn values(&mut self, locator: &Poly) {
        let Self { algebra, work, powers, first, .. } = *self;
        let (field, checks) = (&algebra.field, algebra.checks);
        let product = Poly::new(work.sums.clone()).mul(field, locator);
        let evaluator = product.rem(field, &Poly::monomial(1, checks));
        let shown = powers.rising(evaluator.coefficients());
        let sums = format!("S(x) = S{first} + S{} x + ...", first + 1);
        self.trace.step("evaluator", || {
            format!("W(x) = S(x) L(x) mod x^{checks} = {shown}, with {sums}")
        });
        let sign = if field.characteristic() == 2 { "" } else { "-" };
        let factor = match (algebra.roots, first) {
            (None, _) => "(X / V) ".to_owned(),
            (_, 0) => "X ".to_owned(),
            (_, 1) => String::new(),
            _ => format!("X^-{} ", first - 1),
        };
        self.trace.step("Forney", || format!("e = {sign}{factor}W(1/X) / L'(1/X)"));
        for (&at, &value) in work.positions.iter().zip(&work.values) {
            let (x, value) = (algebra.locators[at], powers.element(value));
            self.trace.step("value", || {
                if x == 0 {
                    return format!("e{at} = {value}, what is left of S0");
                }
                let [scale, above, below] = [
                    field.div(x, algebra.multipliers[at]),
                    evaluator.eval(field, field.inv(x)),
                    locator.derivative(field).eval(field, field.inv(x)),
                ]
                .map(|element| powers.element(element));
                let scale = if factor.is_empty() { String::new() } else { scale + " * " };
                format!("e{at} = {sign}{scale}{above} / {below} = {value}")
            });
        }
    }
}
