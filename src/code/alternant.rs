//! The algebraic decoder that BCH, Reed-Solomon and GRS codes share.

use super::{Trace, digits};
use crate::algebra::{Field, Poly, Symbol};

/// Position `i` has the locator alpha^i and the multiplier alpha^(first * i).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Roots {
    pub alpha: Symbol,
    pub first: usize,
}

/// Codewords satisfy S_j = sum of multipliers[i] * locators[i]^j * word[i] = 0 for j < `checks`.
#[derive(Clone, Debug)]
pub(crate) struct Alternant {
    /// The field of the locators, which for BCH codes is larger than that of the symbols.
    pub field: Field,
    /// Each symbol as an element of `field`.
    pub embedding: Vec<Symbol>,
    pub locators: Vec<Symbol>,
    pub multipliers: Vec<Symbol>,
    /// The designed distance less one.
    pub checks: usize,
    pub roots: Option<Roots>,
    /// A binary code has one more position, the last, with the parity of the others.
    pub extended: bool,
}

impl Alternant {
    pub(super) fn of_roots(
        symbols: &Field,
        field: &Field,
        n: usize,
        checks: usize,
        roots: Roots,
    ) -> Self {
        let powers =
            |step: usize| (0..n).map(|i| field.pow(roots.alpha, (step * i) as i64)).collect();
        Self {
            field: field.clone(),
            embedding: symbols.embedding(field),
            locators: powers(1),
            multipliers: powers(roots.first),
            checks,
            roots: Some(roots),
            extended: false,
        }
    }

    pub(super) fn power_sums(&self, word: &[Symbol]) -> Vec<Symbol> {
        let field = &self.field;
        let mut sums = vec![0; self.checks];
        for ((&symbol, &locator), &multiplier) in
            word.iter().zip(&self.locators).zip(&self.multipliers)
        {
            let mut term = field.mul(self.embedding[usize::from(symbol)], multiplier);
            if term == 0 {
                continue;
            }
            for sum in &mut sums {
                *sum = field.add(*sum, term);
                term = field.mul(term, locator);
            }
        }
        sums
    }

    /// The error pattern, if one has 2 * errors + erasures <= `checks`. The parity bit of an
    /// extended code is mended too, and does not count.
    pub(super) fn errors(
        &self,
        word: &[Symbol],
        erasures: &[usize],
        trace: &mut Trace,
    ) -> Option<Vec<Symbol>> {
        let field = &self.field;
        let sums = self.power_sums(word);
        trace.step("power sums", || format!("{} in {field}", digits(&sums)));
        let erased = Poly::from_roots(field, erasures.iter().map(|&at| self.locators[at]));
        let remaining = self.checks.checked_sub(erasures.len())?;
        let without_erased: Vec<Symbol> =
            (0..remaining).map(|j| field.dot(erased.coefficients(), &sums[j..])).collect();
        let unknown = shortest_recurrence(field, &without_erased);
        trace.step("locator", || {
            format!("{unknown} (Berlekamp-Massey), zero at each error's locator")
        });
        if 2 * unknown.degree()? > remaining {
            return None;
        }
        let locator = unknown.mul(field, &erased);
        let degree = locator.degree()?;
        let positions: Vec<usize> = (0..self.locators.len())
            .filter(|&at| locator.eval(field, self.locators[at]) == 0)
            .collect();
        trace.step("roots", || {
            format!("{} of {degree}, at positions {positions:?}", positions.len())
        });
        if positions.len() != degree {
            return None;
        }
        // The polynomial part of locator(x) * sum of S_j / x^(j+1); unlike the usual form of
        // Forney's formula, it also serves a locator of zero.
        let evaluator =
            (1..=degree).map(|shift| field.dot(&locator.coefficients()[shift..], &sums));
        let (evaluator, slope) = (Poly::new(evaluator.collect()), locator.derivative(field));
        trace.step("evaluator", || format!("{evaluator} (Forney)"));
        let mut errors = vec![0; word.len()];
        for at in positions {
            let x = self.locators[at];
            let scale = field.mul(slope.eval(field, x), self.multipliers[at]);
            let value = field.div(evaluator.eval(field, x), scale);
            errors[at] = match self.embedding.len() == field.order() {
                true => value,
                false => self.embedding.iter().position(|&image| image == value)? as Symbol,
            };
        }
        if self.extended {
            errors[word.len() - 1] = word.iter().chain(&errors).fold(0, |sum, bit| sum ^ bit);
        }
        Some(errors)
    }

    /// The multipliers of the dual GRS code, on the same locators.
    pub fn dual_multipliers(&self) -> Vec<Symbol> {
        let slope =
            Poly::from_roots(&self.field, self.locators.iter().copied()).derivative(&self.field);
        let dual = |(&locator, &multiplier): (&Symbol, &Symbol)| {
            self.field.inv(self.field.mul(multiplier, slope.eval(&self.field, locator)))
        };
        self.locators.iter().zip(&self.multipliers).map(dual).collect()
    }
}

/// The monic characteristic polynomial of the shortest linear recurrence (Berlekamp-Massey).
fn shortest_recurrence(field: &Field, sequence: &[Symbol]) -> Poly {
    let mut taps = Poly::one().padded(sequence.len() + 1);
    let (mut previous, mut previous_miss) = (taps.clone(), 1);
    let (mut length, mut gap) = (0, 1);
    for step in 0..sequence.len() {
        let miss = field.sum((0..=length).map(|i| field.mul(taps[i], sequence[step - i])));
        let before = taps.clone();
        field.add_scaled(&mut taps[gap..], field.neg(field.div(miss, previous_miss)), &previous);
        gap += 1;
        if miss != 0 && 2 * length <= step {
            (previous, previous_miss, length, gap) = (before, miss, step + 1 - length, 1);
        }
    }
    Poly::new(taps[..=length].iter().rev().copied().collect())
}
