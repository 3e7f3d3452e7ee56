//! The syndromes, by Horner's rule on a beat a clock.

use super::{Element, Plan};
use crate::circuit::field;
use crate::cores::stream::marks::Marks;
use crate::netlist::{Builder, Net};

/// The word's value at each consecutive root. They stand from the clock after the last beat until
/// the next block begins.
pub(super) fn accumulate(
    b: &mut Builder,
    plan: &Plan,
    marks: &Marks,
    symbols: &[Net],
    room: Net,
) -> Vec<Element> {
    b.section("horner", "The syndromes: the word's value at each root of the generator");
    let (large, layout, first) = (plan.field, &plan.layout, plan.roots.first);
    let (lanes, step) = (layout.lanes as i64, b.and(room, marks.valid));
    let mut syndromes: Vec<Element> = Vec::new();
    for root in first..first + plan.algebra.checks {
        // A binary word's value at a square is the square of its value.
        let halves = (1..=root.trailing_zeros()).take_while(|&n| root > 0 && root >> n >= first);
        if let Some(squarings) = halves.last().filter(|_| plan.code.field.is_binary()) {
            let base = &syndromes[(root >> squarings) - first];
            syndromes.push(field::additive(b, base, |value| large.pow(value, 1 << squarings)));
            continue;
        }
        let sum = b.data_register(&format!("syndrome{root}"), large.degree());
        let shifted = field::scale(b, large, plan.alpha(root as i64 * lanes), &sum.q);
        let kept = b.mask(&shifted, !marks.first);
        let terms = field::linear_map(b, symbols, large.degree(), |bit| {
            let slot = (layout.beats - 1) * layout.lanes + bit / layout.bits;
            let symbol = plan.code.off_port(&[1 << (bit % layout.bits)])[0];
            let factor = plan.alpha(root as i64 * (plan.origin - slot as i64));
            large.mul(factor, plan.algebra.embedding[usize::from(symbol)]).into()
        });
        let next = b.xor_words(&kept, &terms);
        b.drive(&sum, &next, step);
        syndromes.push(sum.q);
    }
    syndromes
}
