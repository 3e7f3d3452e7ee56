//! The algebraic decoder that BCH, Reed-Solomon and GRS codes share.

use itertools::izip;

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

/// What the decoder found on its way, as far as it came. Its polynomials are monic, with the
/// locators themselves for roots, since a locator may be zero.
#[derive(Default)]
pub(super) struct Work {
    pub sums: Vec<Symbol>,
    pub erased: Poly,
    /// Forney's syndromes, to which the erased symbols add nothing.
    pub without_erased: Vec<Symbol>,
    pub rounds: Vec<Round>,
    /// Of errors and erasures together.
    pub locator: Option<Poly>,
    pub positions: Vec<usize>,
    pub values: Vec<Symbol>,
}

/// A round of Berlekamp-Massey.
pub(super) struct Round {
    pub discrepancy: Symbol,
    /// The recurrence after it, from its constant 1 up to its length.
    pub taps: Vec<Symbol>,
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

    /// The symbol that an element of `field` stands for, if it lies in the subfield.
    fn symbol_of(&self, element: Symbol) -> Option<Symbol> {
        if self.embedding.len() == self.field.order() {
            return Some(element);
        }
        self.embedding.iter().position(|&image| image == element).map(|at| at as Symbol)
    }

    /// The polynomial over the symbols with these roots, as powers of the primitive element. The
    /// conjugates of each must be among them.
    pub fn polynomial_of(&self, exponents: impl IntoIterator<Item = usize>) -> Poly {
        let roots = exponents.into_iter().map(|power| self.field.exp(power));
        let symbol = |&coefficient: &Symbol| {
            self.symbol_of(coefficient).expect("a product over conjugates lies in the subfield")
        };
        Poly::new(Poly::from_roots(&self.field, roots).coefficients().iter().map(symbol).collect())
    }

    /// Whether it is a generalised Reed-Solomon code, and no subcode or extension of one.
    pub fn is_grs(&self) -> bool {
        self.embedding.len() == self.field.order() && !self.extended
    }

    pub(super) fn power_sums(&self, word: &[Symbol]) -> Vec<Symbol> {
        let field = &self.field;
        let mut sums = vec![0; self.checks];
        let terms = izip!(word, &self.locators, &self.multipliers);
        for (&symbol, &locator, &multiplier) in terms.filter(|term| *term.0 != 0) {
            let term = field.mul(self.embedding[usize::from(symbol)], multiplier);
            field.add_powers(&mut sums, term, locator);
        }
        sums
    }

    /// The error pattern, if one has 2 * errors + erasures <= `checks`. The parity bit of an
    /// extended code is corrected too, and does not count.
    pub(super) fn errors(
        &self,
        word: &[Symbol],
        erasures: &[usize],
        work: &mut Work,
    ) -> Option<Vec<Symbol>> {
        let field = &self.field;
        work.sums = self.power_sums(word);
        work.erased = Poly::from_roots(field, erasures.iter().map(|&at| self.locators[at]));
        let (sums, erased) = (&work.sums, &work.erased);
        let remaining = self.checks.checked_sub(erasures.len())?;
        work.without_erased =
            (0..remaining).map(|j| field.dot(erased.coefficients(), &sums[j..])).collect();
        work.rounds = shortest_recurrence(field, &work.without_erased);
        let taps = work.rounds.last().map_or(&[1][..], |round| &round.taps);
        let unknown = Poly::new(taps.iter().rev().copied().collect());
        if 2 * unknown.degree()? > remaining {
            return None;
        }
        let locator = work.locator.insert(unknown.mul(field, erased));
        let degree = locator.degree()?;
        work.positions = (0..self.locators.len())
            .filter(|&at| locator.eval(field, self.locators[at]) == 0)
            .collect();
        if work.positions.len() != degree {
            return None;
        }
        // The polynomial part of locator(x) * sum of S_j / x^(j+1); unlike the usual form of
        // Forney's formula, it also serves a locator of zero.
        let evaluator = (1..=degree).map(|shift| field.dot(&locator.coefficients()[shift..], sums));
        let (evaluator, slope) = (Poly::new(evaluator.collect()), locator.derivative(field));
        let mut errors = vec![0; word.len()];
        for &at in &work.positions {
            let x = self.locators[at];
            let scale = field.mul(slope.eval(field, x), self.multipliers[at]);
            let value = field.div(evaluator.eval(field, x), scale);
            work.values.push(value);
            errors[at] = self.symbol_of(value)?;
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

/// The rounds of Berlekamp-Massey. The last has the shortest linear recurrence of the sequence.
fn shortest_recurrence(field: &Field, sequence: &[Symbol]) -> Vec<Round> {
    let mut taps = Poly::one().padded(sequence.len() + 1);
    let (mut previous, mut previous_miss) = (taps.clone(), 1);
    let (mut length, mut gap) = (0, 1);
    let round = |step: usize| {
        let miss = field.sum((0..=length).map(|i| field.mul(taps[i], sequence[step - i])));
        let before = taps.clone();
        field.add_scaled(&mut taps[gap..], field.neg(field.div(miss, previous_miss)), &previous);
        gap += 1;
        if miss != 0 && 2 * length <= step {
            (previous, previous_miss, length, gap) = (before, miss, step + 1 - length, 1);
        }
        Round { discrepancy: miss, taps: taps[..=length].to_vec() }
    };
    (0..sequence.len()).map(round).collect()
}
