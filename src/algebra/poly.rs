//! Polynomials, as lists of coefficients.

use std::fmt;

/// An element of GF(p^m): the integer whose base-p digits are its coefficients.
pub type Symbol = u16;

/// How many symbols are not zero.
pub(crate) fn weight(word: &[Symbol]) -> usize {
    word.iter().filter(|&&symbol| symbol != 0).count()
}

/// Coefficients from the constant term up, without leading zeros.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Poly(pub(super) Vec<Symbol>);

impl Poly {
    pub fn new(mut coefficients: Vec<Symbol>) -> Self {
        while coefficients.last() == Some(&0) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    pub fn one() -> Self {
        Self(vec![1])
    }

    pub fn monomial(coefficient: Symbol, degree: usize) -> Self {
        let mut coefficients = vec![0; degree + 1];
        coefficients[degree] = coefficient;
        Self::new(coefficients)
    }

    /// The polynomial whose coefficients are the digits of `value`.
    pub fn from_digits(mut value: usize, base: usize) -> Self {
        let mut coefficients = Vec::new();
        while value > 0 {
            coefficients.push((value % base) as Symbol);
            value /= base;
        }
        Self(coefficients)
    }

    pub fn coefficients(&self) -> &[Symbol] {
        &self.0
    }

    pub fn coefficient(&self, power: usize) -> Symbol {
        self.0.get(power).copied().unwrap_or(0)
    }

    /// The coefficients, padded with zeros or cut to `length`.
    pub fn padded(&self, length: usize) -> Vec<Symbol> {
        (0..length).map(|power| self.coefficient(power)).collect()
    }

    /// None for the zero polynomial.
    pub fn degree(&self) -> Option<usize> {
        self.0.len().checked_sub(1)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// Orders polynomials as the numbers whose digits they are.
    pub fn numerically(&self, other: &Self) -> std::cmp::Ordering {
        self.0.len().cmp(&other.0.len()).then_with(|| self.0.iter().rev().cmp(other.0.iter().rev()))
    }
}

impl fmt::Display for Poly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let term = |(power, &coefficient): (usize, &Symbol)| {
            let factor = if coefficient == 1 { String::new() } else { coefficient.to_string() };
            (coefficient != 0).then(|| match power {
                0 => coefficient.to_string(),
                1 => format!("{factor}x"),
                _ => format!("{factor}x^{power}"),
            })
        };
        let terms: Vec<String> = self.0.iter().enumerate().rev().filter_map(term).collect();
        f.write_str(&if terms.is_empty() { "0".to_owned() } else { terms.join("+") })
    }
}
