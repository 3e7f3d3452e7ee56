//! Error locators over GF(2^m): their coefficients, and their value at every position.

use std::collections::BTreeSet;

use super::arithmetic::{image, product};
use crate::algebra::{Field, Symbol};
use crate::circuit::field::sum;
use crate::hdl::{Word, section};

/// Peterson's locator for exactly `degree` errors, from the constant coefficient up: the minors of
/// the Hankel matrix of the power sums. The last is zero where the errors are fewer.
pub(super) fn minors(field: &Field, sums: &[Word], degree: usize) -> Vec<Word> {
    let minor = |skipped: usize| {
        determinant(field, sums, &Vec::from_iter((0..=degree).filter(|&column| column != skipped)))
    };
    (0..=degree).map(minor).collect()
}

/// Of the matrix with `sums[row + column]`, by its last row.
fn determinant(field: &Field, sums: &[Word], columns: &[usize]) -> Word {
    let row = columns.len() - 1;
    if row == 0 {
        return sums[columns[0]];
    }
    sum(columns.iter().map(|&column| {
        let rest: Vec<usize> = columns.iter().copied().filter(|&other| other != column).collect();
        product(field, sums[row + column], determinant(field, sums, &rest))
    }))
}

/// The value of a polynomial at each of the `points`.
///
/// The terms whose degree is zero or a power of two are affine over GF(2). Where the points are
/// many, their part is therefore the sum of its values at the point's low bits and at its high bits.
fn evaluate(field: &Field, coefficients: &[Word], points: &[Symbol]) -> Word {
    let low_bits: Symbol = (1 << (field.degree() / 2)) - 1;
    let halves: BTreeSet<Symbol> =
        points.iter().flat_map(|x| [x & low_bits, x & !low_bits]).collect();
    let splits = coefficients.len() > 2 && 2 * halves.len() < points.len();
    let terms = |x: Symbol, wanted: fn(usize) -> bool| -> Vec<Word> {
        let term =
            |power: usize| image(coefficients[power], |a| field.mul(a, field.pow(x, power as i64)));
        (0..coefficients.len()).filter(|&power| wanted(power)).map(term).collect()
    };
    let value = |&x: &Symbol| {
        if !splits {
            return sum(terms(x, |_| true));
        }
        let low = terms(x & low_bits, |power| power.count_ones() == 1);
        let high = terms(x & !low_bits, |power| power.count_ones() <= 1);
        sum([sum(low), sum(high)].into_iter().chain(terms(x, |power| power.count_ones() > 1)))
    };
    points.iter().map(value).collect()
}

/// Which of the `points` are roots.
pub(super) fn roots(field: &Field, coefficients: &[Word], points: &[Symbol]) -> Word {
    open_search();
    !evaluate(field, coefficients, points).any_in_lanes(field.degree())
}

pub(super) fn open_sums() {
    section("sums", "Power sums of the errors");
}

pub(super) fn open_locator() {
    section("locator", "The coefficients of the error locator");
}

pub(super) fn open_search() {
    section("search", "The positions at which the locator is zero");
}

pub(super) fn open_verdict() {
    section("verdict", "Whether the roots account for the whole syndrome");
}
