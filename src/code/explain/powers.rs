//! Elements and polynomials as a textbook writes them.

use crate::algebra::{Field, Symbol};

/// Empty for the power 0.
fn power_of(letter: char, power: usize) -> String {
    if power < 2 { letter.to_string().repeat(power) } else { format!("{letter}^{power}") }
}

/// Writes the elements of a field as powers, and those of a prime field as numbers.
#[derive(Clone, Copy)]
pub(crate) struct Powers<'a>(pub &'a Field);

impl Powers<'_> {
    /// `a` is the root of the field polynomial, whose powers need not be all elements.
    pub fn letter(self) -> char {
        if self.0.root() == self.0.primitive() { 'a' } else { 'b' }
    }

    /// What the letter stands for.
    pub fn legend(self) -> String {
        let (field, modulus) = (self.0, self.0.modulus());
        match (field.degree(), self.letter()) {
            (1, _) => format!("{field}, the numbers modulo {}", field.order()),
            (_, 'a') => format!("{field}, where a is a root of {modulus}"),
            _ => format!("{field} by {modulus}, where b is the element {}", field.primitive()),
        }
    }

    pub fn element(self, element: Symbol) -> String {
        if element < 2 || self.0.degree() == 1 {
            return element.to_string();
        }
        power_of(self.letter(), self.0.log(element))
    }

    /// `factor` times what a text names; a factor of 1 is left out.
    pub fn times(self, factor: Symbol, text: &str) -> String {
        match (factor, text) {
            (_, "") => self.element(factor),
            (1, _) => text.to_owned(),
            _ => format!("{} {text}", self.element(factor)),
        }
    }

    pub fn term(self, coefficient: Symbol, power: usize) -> String {
        self.times(coefficient, &power_of('x', power))
    }

    fn sum<'a>(self, terms: impl Iterator<Item = (usize, &'a Symbol)>) -> String {
        let terms = terms.filter(|&(_, &coefficient)| coefficient != 0);
        let terms: Vec<String> = terms.map(|(power, &factor)| self.term(factor, power)).collect();
        if terms.is_empty() { "0".into() } else { terms.join(" + ") }
    }

    /// The polynomial with these coefficients, from its constant term up.
    pub fn rising(self, coefficients: &[Symbol]) -> String {
        self.sum(coefficients.iter().enumerate())
    }

    /// The same from its highest term down, as a division needs it.
    pub fn falling(self, coefficients: &[Symbol]) -> String {
        self.sum(coefficients.iter().enumerate().rev())
    }
}
