//! Inputs for an encoder, a CRC step or any other linear map.

use fastrand::Rng;

use super::suite::{Suite, every_input, extremes_first};
use crate::algebra::Field;
use crate::check::vectors::patterns::{all_of_weight, count_of_weight, with_one_bit};

/// Inputs of `length` symbols for a linear map.
pub(crate) fn for_linear_map<'a>(
    field: &Field,
    length: usize,
    budget: usize,
    random: &mut Rng,
) -> Vec<Suite<'a>> {
    let (q, width) = (field.order(), field.symbol_bits());
    if let Some(suite) = every_input(q, length, budget, random) {
        return vec![suite];
    }
    let mut suites = Vec::new();
    if length * width <= budget {
        let input = move |_: &mut Rng, bit| with_one_bit(length, width, bit);
        suites.push(Suite::generate("every input with one bit set", length * width, random, input));
    }
    let pairs = count_of_weight(length, q, 2);
    if pairs <= budget / 2 {
        suites.push(Suite::new("every input of weight 2", pairs, all_of_weight(length, q, 2)));
    }
    let input = move |random: &mut Rng, index| extremes_first(random, q, length, index);
    suites.push(Suite::generate("random inputs", (budget / 2).max(4), random, input));
    suites
}
