//! Forney's formula: at a root, the error is the evaluator over the locator's odd terms.

use super::config::{Config, MAX_ROM_BITS};
use super::products::{Multiples, inverse_table};
use crate::algebra::{Field, Symbol};
use crate::circuit::field;
use crate::cores::stream::marks::Marks;
use crate::error::Result;
use crate::hdl::{Bit, Signal, Submodule, Word, section};

const FORMULA: &str =
    "Works out an error's value by Forney's formula: the evaluator over the locator's odd terms.";
const LANE: Submodule<3, 1> = Submodule {
    name: "forney_lane",
    comment: FORMULA,
    inputs: [
        ("numerator", "The evaluator at this lane's position"),
        ("denominator", "The locator's odd terms there"),
        ("is_root", "In the clock before the result: the position has an error"),
    ],
    outputs: [("error_value", "Zero unless there is a root")],
};

/// Large fields invert by raising to the power 2^m - 2, by the chain of Itoh and Tsujii. Each step of
/// it takes a clock, and doubles the ones of the exponent or adds one.
fn doublings(m: usize) -> Vec<bool> {
    let bits = (0..(m - 1).ilog2()).rev().filter(|_| m > MAX_ROM_BITS);
    bits.flat_map(|bit| [true, false].into_iter().take(1 + ((m - 1) >> bit & 1))).collect()
}

fn invert(large: &Field, mut value: Word) -> Word {
    if large.degree() <= MAX_ROM_BITS {
        return inverse_table(large, "inverse", value);
    }
    // `power` is value^(2^ones - 1).
    let (mut power, mut ones) = (value, 1);
    for (clock, doubles) in doublings(large.degree()).into_iter().enumerate() {
        let (more, factor) = if doubles { (ones, power) } else { (1, value) };
        let raised = field::additive(power, |element| large.pow(element, 1 << more));
        power = field::multiply(large, factor, raised).delayed(&format!("power{clock}"));
        (value, ones) = (value.delayed(&format!("base{clock}")), ones + more);
    }
    field::additive(power, |element| large.mul(element, element))
}

/// Each element's coordinates in a basis that starts with that of the symbols' subfield.
fn coordinates(config: &Config) -> Vec<Symbol> {
    let mut elements = config.algebra.embedding.clone();
    for unit in (0..config.field.degree()).map(|bit| 1 << bit) {
        if !elements.contains(&unit) {
            elements.extend(elements.iter().map(|element| element ^ unit).collect::<Vec<_>>());
        }
    }
    let mut coordinates = vec![0; elements.len()];
    for (index, &element) in elements.iter().enumerate() {
        coordinates[usize::from(element)] = index as Symbol;
    }
    coordinates
}

/// (a beat of errors, whether one of them is no symbol of the code). The fractions come a clock
/// before `marks` and `roots`, which are delayed to line up with the result.
pub(super) fn values(
    config: &Config,
    numerators: Word,
    denominators: Word,
    marks: &mut Marks,
    roots: &mut Word,
) -> Result<(Word, Bit)> {
    section("forney", FORMULA);
    let (m, bits) = (config.field.degree(), config.layout.bits);
    if config.code.field.is_binary() {
        // The only value is 1, so nothing is divided.
        let not_one = (numerators ^ denominators).any_in_lanes(m).delayed("not_one");
        return Ok((*roots, (not_one & *roots).any()));
    }
    let cuts = config.layout.settings.cuts.values;
    let wait = doublings(m).len().saturating_sub(1) + cuts;
    *marks = marks.after("inverting", wait);
    *roots = roots.data_history("recent_roots", wait)[wait];
    let lanes = (0..config.layout.lanes)
        .map(|lane| [numerators.lane(lane, m), denominators.lane(lane, m), roots.lane(lane, 1)]);
    let errors = LANE.instances(&Vec::from_iter(lanes), |[numerator, denominator, is_root]| {
        section("forney", FORMULA);
        let (multiples, coordinates) = (Multiples::new(config.field), coordinates(config));
        let inverse = invert(config.field, denominator).data_history("held_inverse", cuts)[cuts];
        let numerator = multiples
            .of(numerator.data_history("recent_numerators", wait)[wait])
            .delayed("numerator_multiples");
        let quotient =
            multiples.dot(&[(numerator, inverse)]).delayed_or_zero("quotient", !is_root.any());
        Ok([field::additive(quotient, |element| coordinates[usize::from(element)])])
    })?;
    (*marks, *roots) = (marks.delayed("valued"), roots.delayed("valued_root"));
    let outside = Word::concat(errors.iter().map(|[error]| error.slice(bits..)));
    Ok((errors.iter().map(|[error]| error.slice(..bits)).collect(), outside.any()))
}
