//! Builds a field of any order, from a polynomial over its prime field.

use super::field::{Field, prime_factors, prime_power};
use super::{Poly, Symbol};
use crate::error::Result;

const MAX_ORDER: usize = 1 << Symbol::BITS;

fn checked_order(q: usize) -> Result<(usize, usize)> {
    refuse_if!(q > MAX_ORDER, "GF({q}) is past the limit of {MAX_ORDER} elements")
        .hint("use a smaller field")?;
    prime_power(q).ok_or_else(|| {
        let below = (2..q).rev().find(|&q| prime_power(q).is_some());
        let above = (q..=MAX_ORDER).find(|&q| prime_power(q).is_some());
        let near: Vec<String> = below.iter().chain(&above).map(|q| format!("--q {q}")).collect();
        input_error!("no field has {q} elements: q must be a power of a prime")
            .hint(format!("try {}", near.join(" or ")))
    })
}

impl Field {
    /// GF(q) by its numerically least primitive polynomial.
    pub fn new(q: usize) -> Result<Self> {
        let (p, m) = checked_order(q)?;
        let prime = Self::prime(p);
        if m == 1 {
            return Ok(prime);
        }
        let factors = prime_factors(q - 1);
        let primitive = (q + 1..2 * q).map(|value| Poly::from_digits(value, p)).find(|modulus| {
            let is_unity =
                |n: usize| Poly::monomial(1, 1).pow_mod(&prime, n, modulus) == Poly::one();
            is_unity(q - 1) && !factors.iter().any(|factor| is_unity((q - 1) / factor))
        });
        Ok(Self::extension(&prime, primitive.expect("every degree has a primitive polynomial")))
    }

    /// GF(q) by any irreducible polynomial over its prime field.
    pub fn with_modulus(q: usize, modulus: &Poly) -> Result<Self> {
        let (p, m) = checked_order(q)?;
        refuse_if!(m == 1, "GF({q}) is a prime field, which needs no field polynomial")
            .hint("leave out --field-poly")?;
        let prime = Self::prime(p);
        let fits = modulus.degree() == Some(m)
            && modulus.coefficients().iter().all(|&c| prime.contains(c));
        let mut divisors = (p..2 * p.pow(m as u32 / 2)).map(|value| Poly::from_digits(value, p));
        let error = if !fits {
            input_error!(
                "GF({q}) needs a field polynomial of degree {m} over GF({p}), not {modulus}"
            )
        } else if let Some(divisor) = divisors.find(|by| modulus.rem(&prime, by).is_zero()) {
            input_error!("the field polynomial {modulus} is reducible: {divisor} divides it")
        } else {
            return Ok(Self::extension(&prime, modulus.monic(&prime)));
        };
        Err(error.hint(format!("the default is {}", Self::new(q)?.modulus())))
    }

    fn extension(prime: &Field, modulus: Poly) -> Self {
        let (p, m) = (prime.order(), modulus.coefficients().len() - 1);
        Self::tabulate(p, m, modulus.clone(), |a, b| {
            let product = Poly::from_digits(b, p).mul(prime, &Poly::from_digits(a, p));
            let digits = product.rem(prime, &modulus);
            digits.coefficients().iter().rev().fold(0, |value, &digit| value * p + digit as usize)
        })
    }

    /// The image in `large` of each element of this field, which must be a subfield. The root of
    /// the field polynomial goes to its root with the least logarithm.
    pub fn embedding(&self, large: &Field) -> Vec<Symbol> {
        if self.degree() == 1 || self == large {
            return self.elements().collect();
        }
        let mut powers = (0..large.order()).map(|power| large.exp(power));
        let root = powers.find(|&a| self.modulus().eval(large, a) == 0).expect("a subfield");
        let image = |a: usize| Poly::from_digits(a, self.characteristic()).eval(large, root);
        (0..self.order()).map(image).collect()
    }
}
