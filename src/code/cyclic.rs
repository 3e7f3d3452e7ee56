//! Codes whose words are the multiples of a polynomial.

use super::{BlockCode, Distance, LinearMap, linear};
use crate::algebra::{Field, Matrix, Poly, cyclotomic_cosets, factor_unity};
use crate::error::{Error, Result};

const MAX_LISTED_LENGTH: usize = 1023;
const MAX_LISTED_CODES: usize = 8192;

/// The systematic code, with its check symbols in the low positions.
pub(crate) fn new(field: &Field, n: usize, polynomial: &Poly) -> Result<BlockCode> {
    let Some(r) = polynomial.degree() else {
        return Err(Error::input("the generator polynomial is zero").hint("try --poly x^3+x+1"));
    };
    refuse_if!(r >= n, "a polynomial of degree {r} leaves no message in n = {n}")
        .hint(format!("n must be at least {}", r + 1))?;
    linear::check_polynomial_size(n, n - r)?;
    let monic = polynomial.monic(field);
    let parity = LinearMap::remainders(field, &monic, n - r);
    let code = linear::systematic(field, (r..n).collect(), parity);
    Ok(BlockCode { polynomial: Some(monic), ..code }.named("cyclic", Distance::at_least(1)))
}

/// The same codewords, with the message multiplied by the polynomial.
pub(crate) fn by_multiplication(field: &Field, n: usize, polynomial: &Poly) -> Result<BlockCode> {
    linear::check_elimination(field, n.saturating_sub(polynomial.degree().unwrap_or(n)), n)?;
    let BlockCode { check, polynomial: monic, .. } = new(field, n, polynomial)?;
    let shifted =
        |row: usize, at: usize| at.checked_sub(row).map_or(0, |p| polynomial.coefficient(p));
    let code = linear::from_generator(field, &Matrix::from_fn(n - check.height(), n, shifted))?;
    Ok(BlockCode { check, polynomial: monic, ..code }.named("cyclic", Distance::at_least(1)))
}

/// The irreducible factors of x^n - 1 with their common multiplicity, and all its monic divisors.
pub(crate) struct Divisors {
    pub factors: Vec<Poly>,
    pub multiplicity: usize,
    /// By falling degree, so by rising dimension.
    pub all: Vec<Poly>,
}

pub(crate) fn divisors(field: &Field, n: usize) -> Result<Divisors> {
    refuse_if!(
        !(1..=MAX_LISTED_LENGTH).contains(&n) || field.order() > 256,
        "cyclic codes are listed within the limits of n = 1 to {MAX_LISTED_LENGTH} and q <= 256"
    )
    .hint("`hdlgen info bch` gives the generator polynomial of a longer code")?;
    let (cosets, multiplicity) = cyclotomic_cosets(field, n);
    let (choices, count) = (multiplicity + 1, cosets.len());
    refuse_if!(choices.checked_pow(count as u32).is_none_or(|divisors| divisors > MAX_LISTED_CODES), "x^{n} - 1 has {choices}^{count} divisors over {field}, past the limit of {MAX_LISTED_CODES}").hint("`hdlgen info bch` gives the generator polynomials of the best known ones")?;
    let factors = factor_unity(field, n);
    let mut all = vec![Poly::one()];
    for factor in &factors {
        let times = |power: &Poly| Some(factor.mul(field, power));
        let powers = |divisor| std::iter::successors(Some(divisor), times).take(choices);
        all = all.into_iter().flat_map(powers).collect();
    }
    all.sort_by(|a, b| b.degree().cmp(&a.degree()).then_with(|| a.numerically(b)));
    Ok(Divisors { factors, multiplicity, all })
}

impl BlockCode {
    /// Whether a shift register can encode the code as it stands.
    pub fn streams(&self) -> bool {
        let has_both_ends = |g: &Poly| g.degree() > Some(0) && g.coefficient(0) != 0;
        self.is_systematic()
            && self.data_positions.iter().copied().eq(self.redundancy()..self.n())
            && self.polynomial.as_ref().is_some_and(has_both_ends)
    }

    /// h(x) = (x^n - 1) / g(x), where g divides it.
    pub fn check_polynomial(&self) -> Option<Poly> {
        let unity = Poly::unity(&self.field, self.n());
        let (quotient, remainder) = unity.div_rem(&self.field, self.polynomial.as_ref()?);
        remainder.is_zero().then_some(quotient)
    }
}
