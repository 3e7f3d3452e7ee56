//! The finite fields GF(p^m), by tables of logarithms.

use std::fmt;
use std::sync::Arc;

use super::{Poly, Symbol};

struct Tables {
    p: usize,
    m: usize,
    q: usize,
    modulus: Poly,
    /// Two periods of the powers of the least primitive element, so that logarithms add freely.
    exp: Vec<Symbol>,
    log: Vec<u32>,
}

/// A finite field. Cloning is cheap.
#[derive(Clone)]
pub(crate) struct Field(Arc<Tables>);

/// (p, m) where q = p^m.
pub(crate) fn prime_power(q: usize) -> Option<(usize, usize)> {
    let [p] = prime_factors(q)[..] else { return None };
    Some((p, q.ilog(p) as usize))
}

pub(super) fn prime_factors(mut n: usize) -> Vec<usize> {
    let mut factors = Vec::new();
    let mut p = 2;
    while p * p <= n {
        factors.extend(n.is_multiple_of(p).then_some(p));
        while n.is_multiple_of(p) {
            n /= p;
        }
        p += 1;
    }
    factors.extend((n > 1).then_some(n));
    factors
}

impl Field {
    pub fn binary() -> Self {
        Self::prime(2)
    }

    pub(super) fn prime(p: usize) -> Self {
        Self::tabulate(p, 1, Poly::monomial(1, 1), |a, b| a * b % p)
    }

    pub(super) fn tabulate(
        p: usize,
        m: usize,
        modulus: Poly,
        mul: impl Fn(usize, usize) -> usize,
    ) -> Self {
        let q = p.pow(m as u32);
        let powers = |base: usize| -> Vec<Symbol> {
            let next = |&power: &usize| Some(mul(power, base)).filter(|&power| power != 1);
            std::iter::successors(Some(1), next).map(|power| power as Symbol).collect()
        };
        let exp = (1..q).map(powers).find(|exp| exp.len() == q - 1).expect("a field is cyclic");
        let mut log = vec![0; q];
        for (power, &element) in exp.iter().enumerate() {
            log[element as usize] = power as u32;
        }
        Self(Arc::new(Tables { p, m, q, modulus, exp: exp.repeat(2), log }))
    }

    pub fn order(&self) -> usize {
        self.0.q
    }

    pub fn characteristic(&self) -> usize {
        self.0.p
    }

    /// The m of GF(p^m).
    pub fn degree(&self) -> usize {
        self.0.m
    }

    pub fn is_binary(&self) -> bool {
        self.0.q == 2
    }

    /// The field polynomial; x for a prime field.
    pub fn modulus(&self) -> &Poly {
        &self.0.modulus
    }

    /// The bits that a symbol takes on a port.
    pub fn symbol_bits(&self) -> usize {
        (self.0.q - 1).ilog2() as usize + 1
    }

    pub fn elements(&self) -> impl Iterator<Item = Symbol> + Clone + use<> {
        (0..self.0.q).map(|element| element as Symbol)
    }

    pub fn contains(&self, symbol: Symbol) -> bool {
        usize::from(symbol) < self.0.q
    }

    /// The least primitive element.
    pub fn primitive(&self) -> Symbol {
        self.exp(1)
    }

    /// The element written `a`: the root of the field polynomial, or in a prime field the least
    /// primitive element.
    pub fn root(&self) -> Symbol {
        if self.0.m == 1 { self.primitive() } else { self.0.p as Symbol }
    }

    /// A power of [`Field::primitive`].
    pub fn exp(&self, power: usize) -> Symbol {
        self.0.exp[power % (self.0.q - 1)]
    }

    /// The inverse of [`Field::exp`], for a non-zero element.
    pub fn log(&self, a: Symbol) -> usize {
        debug_assert_ne!(a, 0);
        self.0.log[a as usize] as usize
    }

    /// The multiplicative order of a non-zero element.
    pub fn order_of(&self, a: Symbol) -> usize {
        (self.0.q - 1) / num_integer::gcd(self.log(a), self.0.q - 1)
    }

    #[inline]
    pub fn add(&self, a: Symbol, b: Symbol) -> Symbol {
        if self.0.p == 2 { a ^ b } else { self.add_digits(a, b) }
    }

    fn add_digits(&self, a: Symbol, b: Symbol) -> Symbol {
        let p = self.0.p as u32;
        let (mut a, mut b, mut sum, mut weight) = (u32::from(a), u32::from(b), 0, 1);
        for _ in 0..self.0.m {
            sum += (a % p + b % p) % p * weight;
            (a, b, weight) = (a / p, b / p, weight * p);
        }
        sum as Symbol
    }

    pub fn neg(&self, a: Symbol) -> Symbol {
        if self.0.p == 2 { a } else { self.mul(a, (self.0.p - 1) as Symbol) }
    }

    pub fn sub(&self, a: Symbol, b: Symbol) -> Symbol {
        self.add(a, self.neg(b))
    }

    #[inline]
    pub fn mul(&self, a: Symbol, b: Symbol) -> Symbol {
        if a == 0 || b == 0 { 0 } else { self.0.exp[self.log(a) + self.log(b)] }
    }

    /// 1/a, and zero for zero.
    pub fn inv(&self, a: Symbol) -> Symbol {
        if a == 0 { 0 } else { self.0.exp[self.0.q - 1 - self.log(a)] }
    }

    pub fn div(&self, a: Symbol, b: Symbol) -> Symbol {
        self.mul(a, self.inv(b))
    }

    /// a^power, with 0^0 = 1. The power may be negative.
    pub fn pow(&self, a: Symbol, power: i64) -> Symbol {
        if a == 0 {
            return Symbol::from(power == 0);
        }
        self.exp(self.log(a) * power.rem_euclid(self.0.q as i64 - 1) as usize)
    }

    pub fn sum(&self, terms: impl IntoIterator<Item = Symbol>) -> Symbol {
        terms.into_iter().fold(0, |sum, term| self.add(sum, term))
    }

    pub fn dot(&self, a: &[Symbol], b: &[Symbol]) -> Symbol {
        let pairs = a.iter().zip(b);
        match self.is_binary() {
            true => pairs.fold(0, |sum, (a, b)| sum ^ a & b),
            false => self.sum(pairs.map(|(&a, &b)| self.mul(a, b))),
        }
    }

    /// `sums[j] += first * ratio^j`.
    pub fn add_powers(&self, sums: &mut [Symbol], first: Symbol, ratio: Symbol) {
        if first == 0 || ratio == 0 {
            return self.add_scaled(sums, 1, &[first]);
        }
        // In logarithms no term waits for a look-up of the one before.
        let (mut log, step, period) = (self.log(first), self.log(ratio), self.0.q - 1);
        let mut next = || {
            let term = self.0.exp[log];
            log = (log + step).min((log + step).wrapping_sub(period));
            term
        };
        match self.0.p {
            2 => sums.iter_mut().for_each(|sum| *sum ^= next()),
            _ => sums.iter_mut().for_each(|sum| *sum = self.add_digits(*sum, next())),
        }
    }

    /// `target += scale * source`, over their common length.
    pub fn add_scaled(&self, target: &mut [Symbol], scale: Symbol, source: &[Symbol]) {
        let pairs = target.iter_mut().zip(source);
        match scale {
            0 => {}
            1 if self.0.p == 2 => pairs.for_each(|(target, source)| *target ^= source),
            _ => pairs.for_each(|(t, &source)| *t = self.add(*t, self.mul(scale, source))),
        }
    }
}

impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        self.0.q == other.0.q && self.0.modulus == other.0.modulus
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "GF({})", self.0.q)
    }
}

impl fmt::Debug for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} mod {}", self.0.modulus)
    }
}

#[cfg(test)]
mod tests {
    use itertools::iproduct;

    use super::*;

    #[test]
    fn small_fields_keep_the_axioms() {
        for q in [2, 3, 4, 5, 8, 9, 16, 25, 27] {
            let f = Field::new(q).unwrap();
            for (a, b, c) in iproduct!(f.elements(), f.elements(), f.elements()) {
                assert_eq!(f.add(f.sub(a, b), b), a);
                assert!(b == 0 || f.mul(f.div(a, b), b) == a);
                assert_eq!(f.mul(f.add(a, b), c), f.add(f.mul(a, c), f.mul(b, c)));
            }
        }
    }

    #[test]
    fn default_polynomials_are_the_least_primitive_ones() {
        for (m, value) in
            [(3, 0xB), (4, 0x13), (8, 0x11D), (10, 0x409), (13, 0x201B), (16, 0x1002D)]
        {
            assert_eq!(Field::new(1 << m).unwrap().modulus(), &Poly::from_digits(value, 2));
        }
        assert_eq!(Field::new(9).unwrap().modulus().to_string(), "x^2+x+2");
    }

    #[test]
    fn the_aes_field_is_irreducible_but_not_primitive() {
        let f = Field::with_modulus(256, &Poly::from_digits(0x11B, 2)).unwrap();
        assert_eq!((f.mul(0x57, 0x83), f.primitive(), f.order_of(f.root())), (0xC1, 3, 51));
    }

    #[test]
    fn squares_of_irreducible_polynomials_are_refused() {
        assert!(Field::with_modulus(16, &Poly::from_digits(0b10101, 2)).is_err());
        assert!(Field::with_modulus(81, &Poly::new(vec![1, 0, 2, 0, 1])).is_err());
    }

    #[test]
    fn embeddings_keep_sums_and_products() {
        for (q, large) in [(4, 64), (8, 64), (9, 81), (3, 27)] {
            let (f, large) = (Field::new(q).unwrap(), Field::new(large).unwrap());
            let image = |a: Symbol| f.embedding(&large)[a as usize];
            for (a, b) in iproduct!(f.elements(), f.elements()) {
                assert_eq!(image(f.mul(a, b)), large.mul(image(a), image(b)));
                assert_eq!(image(f.add(a, b)), large.add(image(a), image(b)));
            }
        }
    }
}
