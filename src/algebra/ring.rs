//! The arithmetic of polynomials over a field.

use num_bigint::BigUint;

use super::{Field, Poly, Symbol};

impl Poly {
    /// The product of (x - root).
    pub fn from_roots(field: &Field, roots: impl IntoIterator<Item = Symbol>) -> Self {
        let factor = |root: Symbol| Self(vec![field.neg(root), 1]);
        roots.into_iter().fold(Self::one(), |product, root| factor(root).mul(field, &product))
    }

    /// x^n - 1
    pub fn unity(field: &Field, n: usize) -> Self {
        Self::monomial(1, n).sub(field, &Self::one())
    }

    pub fn eval(&self, field: &Field, x: Symbol) -> Symbol {
        self.0.iter().rev().fold(0, |sum, &coefficient| field.add(field.mul(sum, x), coefficient))
    }

    pub fn scale(&self, field: &Field, factor: Symbol) -> Self {
        Self::new(self.0.iter().map(|&coefficient| field.mul(coefficient, factor)).collect())
    }

    pub fn monic(&self, field: &Field) -> Self {
        self.scale(field, field.inv(self.0.last().copied().unwrap_or(0)))
    }

    pub fn sub(&self, field: &Field, other: &Self) -> Self {
        let mut difference = self.padded(self.0.len().max(other.0.len()));
        field.add_scaled(&mut difference, field.neg(1), &other.0);
        Self::new(difference)
    }

    pub fn mul(&self, field: &Field, other: &Self) -> Self {
        let mut product = vec![0; self.0.len() + other.0.len()];
        for (power, &coefficient) in self.0.iter().enumerate() {
            field.add_scaled(&mut product[power..], coefficient, &other.0);
        }
        Self::new(product)
    }

    /// (quotient, remainder) by a non-zero divisor.
    pub fn div_rem(&self, field: &Field, divisor: &Self) -> (Self, Self) {
        let degree = divisor.degree().expect("a non-zero divisor");
        let mut remainder = self.0.clone();
        let mut quotient = vec![0; self.0.len().saturating_sub(degree)];
        for power in (0..quotient.len()).rev() {
            quotient[power] = field.div(remainder[power + degree], divisor.0[degree]);
            field.add_scaled(&mut remainder[power..], field.neg(quotient[power]), &divisor.0);
        }
        (Self::new(quotient), Self::new(remainder))
    }

    pub fn rem(&self, field: &Field, divisor: &Self) -> Self {
        self.div_rem(field, divisor).1
    }

    /// The monic greatest common divisor.
    pub fn gcd(&self, field: &Field, other: &Self) -> Self {
        let (mut a, mut b) = (self.clone(), other.clone());
        while !b.is_zero() {
            (b, a) = (a.rem(field, &b), b);
        }
        a.monic(field)
    }

    pub fn pow_mod(&self, field: &Field, power: impl Into<BigUint>, modulus: &Self) -> Self {
        let times = |a: &Self, b: &Self| a.mul(field, b).rem(field, modulus);
        let power = power.into();
        (0..power.bits()).rev().fold(Self::one(), |result, bit| {
            let square = times(&result, &result);
            if power.bit(bit) { times(self, &square) } else { square }
        })
    }

    pub fn derivative(&self, field: &Field) -> Self {
        let term =
            |power: usize| field.mul((power % field.characteristic()) as Symbol, self.0[power]);
        Self::new((1..self.0.len()).map(term).collect())
    }
}
