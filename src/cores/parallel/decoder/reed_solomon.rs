//! Corrects one or two symbols of a Reed-Solomon or GRS code over GF(2^m) in one step.
//!
//! A word is accepted where the locator has as many roots among the positions as its degree, and
//! the power sums beyond those that made it follow its recurrence too.

use super::arithmetic::{Element, image, product, quotient};
use super::counting::at_least;
use super::frame::{Count, Verdict};
use super::locator;
use super::syndrome::Syndrome;
use crate::algebra::{Field, Matrix, Symbol};
use crate::circuit::field::sum;
use crate::code::Alternant;
use crate::netlist::{Builder, Net};

pub(super) const MAX_ERRORS: usize = 2;

struct Located {
    roots: Vec<Net>,
    /// The roots, if there are any, are errors that explain all power sums.
    plausible: Net,
    /// The error at X, times its multiplier, is this polynomial's value there.
    values: Vec<Element>,
    /// The number of roots, if there are any.
    count: Vec<Net>,
}

pub(super) fn decode(
    b: &mut Builder,
    alternant: &Alternant,
    t: usize,
    syndrome: &Syndrome,
) -> Verdict {
    let Alternant { field, locators, multipliers, checks, .. } = alternant;
    locator::open_sums(b);
    let rows = Matrix::from_fn(*checks, locators.len(), |j, at| {
        field.mul(multipliers[at], field.pow(locators[at], j as i64))
    });
    let sums: Vec<Element> =
        syndrome.combine(b, &rows).chunks(field.degree()).map(<[Net]>::to_vec).collect();
    locator::open_locator(b);
    let Located { roots, plausible, values, count } = match t {
        1 => one_error(b, field, &sums, locators),
        _ => two_errors(b, field, &sums, locators),
    };
    let (any, damaged) = (b.or_all(&roots), syndrome.damaged(b));
    let corrected = b.and(plausible, any);
    let wrong = b.mask(&roots, plausible);
    b.section("values", "The error values");
    let mut errors = Vec::new();
    for ((&x, &multiplier), wrong) in locators.iter().zip(multipliers).zip(wrong) {
        let term = |(power, coefficient): (usize, &Element)| {
            let factor = field.div(field.pow(x, power as i64), multiplier);
            image(b, coefficient, |a| field.mul(a, factor))
        };
        let terms: Vec<Element> = values.iter().enumerate().map(term).collect();
        let value = sum(b, &terms);
        errors.extend(b.mask(&value, wrong));
    }
    locator::open_verdict(b);
    let uncorrectable = b.and(damaged, !corrected);
    Verdict { errors, count: Count::Known(count), message: None, corrected, uncorrectable }
}

/// Whether every run of `sums` satisfies the recurrence with these coefficients.
fn recurs(b: &mut Builder, field: &Field, coefficients: &[Element], sums: &[Element]) -> Net {
    let mut residues = Vec::new();
    for run in sums.windows(coefficients.len()) {
        let terms: Vec<Element> =
            coefficients.iter().zip(run).map(|(c, s)| product(b, field, c, s)).collect();
        residues.extend(sum(b, &terms));
    }
    !b.or_all(&residues)
}

/// The locator is S0 X + S1, and the value S0.
fn one_error(b: &mut Builder, field: &Field, sums: &[Element], points: &[Symbol]) -> Located {
    let coefficients = locator::minors(b, field, sums, 1);
    let roots = locator::roots(b, field, &coefficients, points);
    locator::open_verdict(b);
    let (some, consistent) = (b.or_all(&sums[0]), recurs(b, field, &coefficients, &sums[1..]));
    Located {
        roots,
        plausible: b.and(some, consistent),
        values: vec![sums[0].clone()],
        count: vec![Net::ONE],
    }
}

/// With the locator L2 X^2 + L1 X + L0, the value at X is S0 + (S1 + S0 X) L2 / L1. For a single
/// error L2 is zero, which leaves the right value, and the locator of one error takes over.
fn two_errors(b: &mut Builder, field: &Field, sums: &[Element], points: &[Symbol]) -> Located {
    let minors = locator::minors(b, field, sums, 2);
    let (s0, s1, l2) = (&sums[0], &sums[1], &minors[2]);
    let two = b.or_all(l2);
    let l0 = b.mux_words(two, &minors[0], s1);
    let l1 = b.mux_words(two, &minors[1], s0);
    let roots = locator::roots(b, field, &[l0, l1, l2.clone()], points);

    b.section("values", "The error values");
    let [slope, offset] = [s0, s1].map(|sum| {
        let scaled = product(b, field, sum, l2);
        quotient(b, field, &scaled, &minors[1], 1)
    });
    let values = vec![b.xor_words(s0, &offset), slope];

    locator::open_verdict(b);
    // For a single error, X (S0 X + S1) gives the recurrence the same length as for two.
    let recurrence =
        [b.mask(&minors[0], two), b.mux_words(two, &minors[1], s1), b.mux_words(two, l2, s0)];
    let consistent = recurs(b, field, &recurrence, &sums[2..]);
    let (some, beyond_one) = (b.or_all(s0), b.or_all(&minors[1]));
    let (one_fits, two_found) = (b.and(some, !beyond_one), at_least(b, &roots, 2)[2]);
    let counted = b.mux(two, two_found, one_fits);
    Located { roots, plausible: b.and(counted, consistent), values, count: vec![!two, two] }
}
