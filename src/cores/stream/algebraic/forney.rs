//! Forney's formula: at a root, the error is the evaluator over the locator's odd terms.

use super::plan::{Element, MAX_ROM_BITS, Plan};
use super::products::{Multiples, inverse_table};
use crate::algebra::{Field, Symbol};
use crate::circuit::field;
use crate::circuit::shell::{stage, stage_or_zero};
use crate::cores::stream::marks::Marks;
use crate::netlist::{Builder, Net};

/// (1 / value, the clocks that it takes). Large fields raise to the power 2^m - 2 by the chain of
/// Itoh and Tsujii, a product a clock.
fn invert(
    b: &mut Builder,
    large: &Field,
    name: &str,
    value: &[Net],
    room: Net,
) -> (Element, usize) {
    let m = large.degree();
    if m <= MAX_ROM_BITS {
        return (inverse_table(b, large, name, value, room), 1);
    }
    // `power` is value^(2^ones - 1).
    let (mut value, mut power, mut ones, mut clocks) = (value.to_vec(), value.to_vec(), 1, 0);
    for bit in (0..(m - 1).ilog2()).rev() {
        for doubles in [true, false].into_iter().take(1 + ((m - 1) >> bit & 1)) {
            let (more, factor) = if doubles { (ones, &power) } else { (1, &value) };
            let raised = field::additive(b, &power, |element| large.pow(element, 1 << more));
            let product = field::multiply(b, large, factor, &raised);
            power = stage(b, &format!("{name}_power{clocks}"), &product, room);
            value = stage(b, &format!("{name}_base{clocks}"), &value, room);
            (ones, clocks) = (ones + more, clocks + 1);
        }
    }
    (field::additive(b, &power, |element| large.mul(element, element)), clocks)
}

/// Each element's coordinates in a basis that starts with that of the symbols' subfield.
fn coordinates(plan: &Plan) -> Vec<Symbol> {
    let mut elements = plan.algebra.embedding.clone();
    for unit in (0..plan.field.degree()).map(|bit| 1 << bit) {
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

/// (a beat of errors, whether one of them is no symbol of the code). The fractions stand a clock
/// before `marks` and `roots`, which are delayed until they stand with the result.
pub(super) fn values(
    b: &mut Builder,
    plan: &Plan,
    (numerators, denominators): (&[Element], &[Element]),
    (marks, roots): (&mut Marks, &mut Vec<Net>),
    room: Net,
) -> (Vec<Net>, Net) {
    b.section("forney", "Works out each error's value by Forney's formula: the evaluator over the locator's odd terms.");
    let fractions = numerators.iter().zip(denominators);
    if plan.code.field.is_binary() {
        // The only value is 1, so nothing is divided.
        let differ: Vec<Net> = fractions.map(|(above, below)| !b.equals(above, below)).collect();
        let differ = stage(b, "not_one", &differ, room);
        let misfits: Vec<Net> =
            differ.iter().zip(&*roots).map(|(&d, &root)| b.and(d, root)).collect();
        return (roots.clone(), b.or_all(&misfits));
    }
    let inverse = |(lane, below): (usize, &Element)| {
        invert(b, plan.field, &format!("inverse{lane}"), below, room)
    };
    let inverses: Vec<_> = denominators.iter().enumerate().map(inverse).collect();
    let mut numerators = numerators.concat();
    for _ in 1..inverses[0].1 {
        numerators = stage(b, "numerators", &numerators, room);
        (*marks, *roots) = (marks.delayed(b, "inverting", room), stage(b, "was_root", roots, room));
    }
    let (multiples, coordinates) = (Multiples::new(plan.field), coordinates(plan));
    let (mut errors, mut outside) = (Vec::new(), Vec::new());
    for (lane, numerator) in numerators.chunks(plan.field.degree()).enumerate() {
        let numerator = multiples.of(b, numerator);
        let numerator = stage(b, &format!("numerator{lane}"), &numerator, room);
        let quotient = multiples.dot(b, &[(&numerator, &inverses[lane].0)]);
        let quotient = stage_or_zero(b, &format!("quotient{lane}"), &quotient, room, !roots[lane]);
        let error = field::additive(b, &quotient, |element| coordinates[usize::from(element)]);
        errors.extend(&error[..plan.layout.bits]);
        outside.extend(&error[plan.layout.bits..]);
    }
    (*marks, *roots) = (marks.delayed(b, "valued", room), stage(b, "valued_root", roots, room));
    (errors, b.or_all(&outside))
}
