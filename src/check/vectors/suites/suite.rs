//! A named run of inputs, and those that suit any circuit.

use fastrand::Rng;

use super::order::all_numbers;
use crate::algebra::{Field, Symbol};
use crate::check::vectors::patterns::{
    Word, all_of_weight, count_of_weight, digits, power, random_word, with_one_bit,
};

/// Inputs of one kind.
pub(crate) struct Suite<'a> {
    pub name: String,
    /// The cases; one may take several inputs.
    pub count: usize,
    pub inputs: Box<dyn Iterator<Item = Word> + 'a>,
}

impl<'a> Suite<'a> {
    pub(super) fn new(
        name: impl Into<String>,
        count: usize,
        inputs: impl Iterator<Item = Word> + 'a,
    ) -> Self {
        Self { name: name.into(), count, inputs: Box::new(inputs) }
    }

    /// `input` gets the index of each input.
    pub fn generate(
        name: impl Into<String>,
        count: usize,
        random: &mut Rng,
        mut input: impl FnMut(&mut Rng, usize) -> Word + 'a,
    ) -> Self {
        let mut random = random.fork();
        Self::new(name, count, (0..count).map(move |index| input(&mut random, index)))
    }

    /// A line for the report.
    pub fn summary(&self) -> String {
        format!("{}: {}", self.name, self.count)
    }
}

pub(super) fn every_input<'a>(
    base: usize,
    length: usize,
    budget: usize,
    random: &Rng,
) -> Option<Suite<'a>> {
    let count = Some(power(base, length)).filter(|&count| count <= budget)?;
    let numbers = all_numbers(count, base, random.clone());
    Some(Suite::new("every input", count, numbers.map(move |number| digits(number, base, length))))
}

/// Zero before each bit alone. A step that changes several bits would wake an `always` block whose
/// list of events lacks one of them.
pub(crate) fn bit_by_bit<'a>(length: usize, width: usize) -> Suite<'a> {
    let pair = move |bit: usize| [vec![0; length], with_one_bit(length, width, bit)];
    Suite::new("every bit changed by itself", length * width, (0..length * width).flat_map(pair))
}

/// Zero, then the largest symbol everywhere, then random words.
pub(super) fn extremes_first(random: &mut Rng, q: usize, length: usize, index: usize) -> Word {
    match index {
        0 => vec![0; length],
        1 => vec![(q - 1) as Symbol; length],
        _ => random_word(random, q, length),
    }
}

/// Inputs of `length` symbols for an encoder, a CRC step or any other linear map.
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
