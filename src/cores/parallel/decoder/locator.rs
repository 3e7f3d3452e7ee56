//! Error locators over GF(2^m): their coefficients, and their value at every position.

use std::collections::BTreeSet;

use super::arithmetic::{Element, image, product};
use crate::algebra::{Field, Symbol};
use crate::circuit::field::sum;
use crate::netlist::{Builder, Net};

/// Peterson's locator for exactly `degree` errors, from the constant coefficient up: the minors of
/// the Hankel matrix of the power sums. The last is zero where the errors are fewer.
pub(super) fn minors(
    b: &mut Builder,
    field: &Field,
    sums: &[Element],
    degree: usize,
) -> Vec<Element> {
    let minor = |skipped: usize| {
        let columns: Vec<usize> = (0..=degree).filter(|&column| column != skipped).collect();
        determinant(b, field, sums, &columns)
    };
    (0..=degree).map(minor).collect()
}

/// Of the matrix with `sums[row + column]`, by its last row.
fn determinant(b: &mut Builder, field: &Field, sums: &[Element], columns: &[usize]) -> Element {
    let row = columns.len() - 1;
    if row == 0 {
        return sums[columns[0]].clone();
    }
    let term = |&column: &usize| {
        let rest: Vec<usize> = columns.iter().copied().filter(|&other| other != column).collect();
        let cofactor = determinant(b, field, sums, &rest);
        product(b, field, &sums[row + column], &cofactor)
    };
    let terms: Vec<Element> = columns.iter().map(term).collect();
    sum(b, &terms)
}

/// The value of a polynomial at each of the `points`.
///
/// The terms whose degree is zero or a power of two are affine over GF(2). Where the points are
/// many, their part is therefore the sum of its values at the point's low bits and at its high bits.
fn evaluate(
    b: &mut Builder,
    field: &Field,
    coefficients: &[Element],
    points: &[Symbol],
) -> Vec<Element> {
    let low_bits: Symbol = (1 << (field.degree() / 2)) - 1;
    let halves: BTreeSet<Symbol> =
        points.iter().flat_map(|x| [x & low_bits, x & !low_bits]).collect();
    let splits = coefficients.len() > 2 && 2 * halves.len() < points.len();
    let terms = |b: &mut Builder, x: Symbol, wanted: fn(usize) -> bool| -> Vec<Element> {
        let term = |power: usize| {
            image(b, &coefficients[power], |a| field.mul(a, field.pow(x, power as i64)))
        };
        (0..coefficients.len()).filter(|&power| wanted(power)).map(term).collect()
    };
    let value = |&x: &Symbol| {
        let parts = if splits {
            let low = terms(b, x & low_bits, |power| power.count_ones() == 1);
            let high = terms(b, x & !low_bits, |power| power.count_ones() <= 1);
            [vec![sum(b, &low), sum(b, &high)], terms(b, x, |power| power.count_ones() > 1)]
                .concat()
        } else {
            terms(b, x, |_| true)
        };
        sum(b, &parts)
    };
    points.iter().map(value).collect()
}

/// Which of the `points` are roots.
pub(super) fn roots(
    b: &mut Builder,
    field: &Field,
    coefficients: &[Element],
    points: &[Symbol],
) -> Vec<Net> {
    open_search(b);
    evaluate(b, field, coefficients, points).iter().map(|value| !b.or_all(value)).collect()
}

pub(super) fn open_sums(b: &mut Builder) {
    b.section("sums", "Power sums of the errors");
}

pub(super) fn open_locator(b: &mut Builder) {
    b.section("locator", "The coefficients of the error locator");
}

pub(super) fn open_search(b: &mut Builder) {
    b.section("search", "The positions at which the locator is zero");
}

pub(super) fn open_verdict(b: &mut Builder) {
    b.section("verdict", "Whether the roots account for the whole syndrome");
}
