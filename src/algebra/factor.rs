//! Factors x^n - 1.

use super::{Field, Poly};

/// The cyclotomic cosets modulo the part of n that is prime to q, and the rest of n. Each coset
/// stands for an irreducible factor of x^n - 1, which divides it that often.
pub(crate) fn cyclotomic_cosets(field: &Field, mut n: usize) -> (Vec<Vec<usize>>, usize) {
    let mut multiplicity = 1;
    while n.is_multiple_of(field.characteristic()) {
        n /= field.characteristic();
        multiplicity *= field.characteristic();
    }
    let mut seen = vec![false; n];
    let coset = |mut power: usize| {
        let mut members = Vec::new();
        while !std::mem::replace(&mut seen[power], true) {
            members.push(power);
            power = power * field.order() % n;
        }
        members
    };
    ((0..n).map(coset).filter(|members| !members.is_empty()).collect(), multiplicity)
}

/// The distinct monic irreducible factors of x^n - 1, in numerical order.
///
/// Berlekamp's method: the sums of x^i over the cyclotomic cosets span the polynomials with
/// h^q = h, so gcd(f, h - c) separates all factors, and no splitting field is needed.
pub(crate) fn factor_unity(field: &Field, n: usize) -> Vec<Poly> {
    let (cosets, multiplicity) = cyclotomic_cosets(field, n);
    let mut factors = vec![Poly::unity(field, n / multiplicity)];
    for coset in cosets {
        let mut sum = vec![0; n];
        coset.iter().for_each(|&power| sum[power] = 1);
        let sum = Poly::new(sum);
        factors = factors.into_iter().flat_map(|factor| split(field, factor, &sum)).collect();
    }
    factors.sort_by(Poly::numerically);
    factors
}

fn split(field: &Field, factor: Poly, coset: &Poly) -> Vec<Poly> {
    let reduced = coset.rem(field, &factor);
    if reduced.degree() < Some(1) {
        return vec![factor];
    }
    let part = |c| factor.gcd(field, &reduced.sub(field, &Poly::monomial(c, 0)));
    field.elements().map(part).filter(|part| part.degree() > Some(0)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_golay_polynomials_divide_x23_minus_1() {
        let expected = [3, 0xAE3, 0xC75].map(|value| Poly::from_digits(value, 2)).to_vec();
        assert_eq!(factor_unity(&Field::binary(), 23), expected);
    }

    #[test]
    fn factors_multiply_back() {
        for (q, n) in [2, 3, 4, 9].into_iter().flat_map(|q| (1..30).map(move |n| (q, n))) {
            let field = Field::new(q).unwrap();
            let factors = factor_unity(&field, n);
            let (cosets, multiplicity) = cyclotomic_cosets(&field, n);
            assert_eq!(factors.len(), cosets.len());
            let all = factors.iter().cycle().take(factors.len() * multiplicity);
            assert_eq!(all.fold(Poly::one(), |p, f| p.mul(&field, f)), Poly::unity(&field, n));
        }
    }
}
