//! Corrects one or two symbols of a Reed-Solomon or GRS code over GF(2^m) in one step.
//!
//! A word is accepted where the locator has as many roots among the positions as its degree, and
//! the power sums beyond those that made it follow its recurrence too.

use super::arithmetic::{image, product, quotient};
use super::counting::at_least;
use super::frame::{Count, Verdict};
use super::locator;
use super::syndrome::Syndrome;
use crate::algebra::{Field, Matrix, Symbol};
use crate::circuit::field::sum;
use crate::code::Alternant;
use crate::hdl::{Bit, Word, section};

pub(super) const MAX_ERRORS: usize = 2;

struct Located {
    roots: Word,
    /// The roots, if there are any, are errors that explain all power sums.
    plausible: Bit,
    /// The error at X, times its multiplier, is this polynomial's value there.
    values: Vec<Word>,
    /// The number of roots, if there are any.
    count: Word,
}

pub(super) fn decode(alternant: &Alternant, t: usize, syndrome: &Syndrome) -> Verdict {
    let Alternant { field, locators, multipliers, checks, .. } = alternant;
    locator::open_sums();
    let rows = Matrix::from_fn(*checks, locators.len(), |j, at| {
        field.mul(multipliers[at], field.pow(locators[at], j as i64))
    });
    let sums = Vec::from_iter(syndrome.combine(&rows).lanes(field.degree()));
    locator::open_locator();
    let locate = if t == 1 { one_error } else { two_errors };
    let Located { roots, plausible, values, count } = locate(field, &sums, locators);
    let (any, damaged) = (roots.any(), syndrome.bits.any());
    let (corrected, wrong) = (plausible & any, roots & plausible);
    section("values", "The error values");
    let error = |((&x, &multiplier), wrong): ((&Symbol, &Symbol), Bit)| {
        let factor = |power: i64| field.div(field.pow(x, power), multiplier);
        let term = |(&value, power)| image(value, |a| field.mul(a, factor(power)));
        sum(values.iter().zip(0..).map(term)) & wrong
    };
    let errors = locators.iter().zip(multipliers).zip(wrong).map(error).collect();
    locator::open_verdict();
    let uncorrectable = damaged & !corrected;
    Verdict { errors, count: Count::Known(count), message: None, corrected, uncorrectable }
}

/// Whether every run of `sums` satisfies the recurrence with these coefficients.
fn recurs(field: &Field, coefficients: &[Word], sums: &[Word]) -> Bit {
    let residue =
        |run: &[Word]| sum(coefficients.iter().zip(run).map(|(&c, &s)| product(field, c, s)));
    !Word::concat(sums.windows(coefficients.len()).map(residue)).any()
}

/// The locator is S0 X + S1, and the value S0.
fn one_error(field: &Field, sums: &[Word], points: &[Symbol]) -> Located {
    let coefficients = locator::minors(field, sums, 1);
    let roots = locator::roots(field, &coefficients, points);
    locator::open_verdict();
    let plausible = sums[0].any() & recurs(field, &coefficients, &sums[1..]);
    Located { roots, plausible, values: vec![sums[0]], count: Word::from(1) }
}

/// With the locator L2 X^2 + L1 X + L0, the value at X is S0 + (S1 + S0 X) L2 / L1. For a single
/// error L2 is zero, which leaves the right value, and the locator of one error takes over.
fn two_errors(field: &Field, sums: &[Word], points: &[Symbol]) -> Located {
    let minors = locator::minors(field, sums, 2);
    let (s0, s1, [l0, l1, l2]) = (sums[0], sums[1], [minors[0], minors[1], minors[2]]);
    let two = l2.any();
    let roots = locator::roots(field, &[two.mux(l0, s1), two.mux(l1, s0), l2], points);

    section("values", "The error values");
    let [slope, offset] = [s0, s1].map(|sum| quotient(field, product(field, sum, l2), l1, 1));
    let values = vec![s0 ^ offset, slope];

    locator::open_verdict();
    // For a single error, X (S0 X + S1) gives the recurrence the same length as for two.
    let consistent = recurs(field, &[l0 & two, two.mux(l1, s1), two.mux(l2, s0)], &sums[2..]);
    let one_fits = s0.any() & !l1.any();
    let plausible = two.mux(at_least(roots, 2)[2], one_fits) & consistent;
    Located { roots, plausible, values, count: Word::from_iter([!two, two]) }
}
