//! Shows that a function follows the model along the directions in which the model is linear.
//!
//! Any input is a representative plus a sum of directions. For an encoder, a CRC step or a linear
//! map every input bit is a direction, and zero is the only representative. For a decoder the
//! directions are the codewords, and there is a representative for each syndrome. Over a field of
//! odd size nothing is linear in the bits, so every input represents itself.

use super::logic::{Logic, combine, differences};
use super::solver::{Answer, Solver};
use super::stop::{Outcome, Stop};
use crate::algebra::Symbol;
use crate::check::vectors::patterns::with_one_bit;
use crate::check::{Function, Interface, Model};
use crate::error::Result;
use crate::hdl::{Bit, Word};

pub(super) struct Symmetry<'a> {
    pub model: &'a Model<'a>,
    pub interface: &'a Interface,
    /// The representative of zero.
    pub origin: Vec<bool>,
    /// The input bits in which representatives differ from it.
    pub free_bits: Vec<usize>,
    /// For each direction, the input bits that it flips, and the output bits.
    directions: Vec<Vec<usize>>,
    effects: Vec<Vec<usize>>,
}

impl<'a> Symmetry<'a> {
    pub fn of(model: &'a Model<'a>, interface: &'a Interface) -> Result<Self> {
        let (width, length) = (model.field.symbol_bits(), model.length());
        let outputs = |input: &[Symbol]| interface.pattern(&(model.answer)(input));
        let (mut directions, mut effects) = (Vec::new(), Vec::new());
        if model.field.characteristic() != 2 {
            let (origin, free_bits) = (vec![false; length * width], (0..length * width).collect());
            return Ok(Self { model, interface, origin, free_bits, directions, effects });
        }
        let code = match model.function {
            Function::Decoder { code, .. } => Some(code),
            Function::Linear => None,
        };
        let dimension = code.map_or(length, |code| code.k());
        let point =
            |word: Vec<Symbol>| code.map_or_else(|| word.clone(), |code| code.encode(&word));
        let checks = code.map_or(&[][..], |code| &code.check_positions);
        let free_bits = checks.iter().flat_map(|&at| at * width..(at + 1) * width).collect();
        let zero = point(vec![0; dimension]);
        let (origin, at_origin) = (model.bits(&zero), outputs(&zero)?);
        for bit in 0..dimension * width {
            let moved = point(with_one_bit(dimension, width, bit));
            directions.push(differences(&origin, &model.bits(&moved)));
            effects.push(differences(&at_origin, &outputs(&moved)?));
        }
        Ok(Self { model, interface, origin, free_bits, directions, effects })
    }

    /// The representative with these values of the free bits.
    pub fn representative(&self, values: Word) -> Word {
        let mut word = Vec::from_iter(self.origin.iter().copied().map(Bit::from));
        self.free_bits.iter().zip(values).for_each(|(&bit, value)| word[bit] = word[bit] ^ value);
        Word::from_iter(word)
    }

    /// From the solver's values: the input, with all else that the function takes, and its
    /// representative.
    pub fn suspects(&self, values: &[bool]) -> Stop {
        let (free, steps) = values.split_at(self.free_bits.len());
        let mut representative = self.origin.clone();
        self.free_bits.iter().zip(free).for_each(|(&bit, &value)| representative[bit] ^= value);
        let mut input = representative.clone();
        for (direction, _) in self.directions.iter().zip(steps).filter(|(_, taken)| **taken) {
            direction.iter().for_each(|&bit| input[bit] ^= true);
        }
        input.extend(values.get(self.origin.len()..).unwrap_or_default());
        Stop::Suspects(vec![input, representative])
    }

    /// Shows that the outputs for any input are those of its representative plus the effects of its
    /// directions, whatever the function's other inputs are.
    pub fn check(&self, function: &Logic, solver: &mut Solver) -> Outcome<()> {
        let Self { model, interface, .. } = *self;
        let miter = Logic::build(function.inputs().len(), |variables| {
            let (coordinates, others) = variables.split_at(self.origin.len());
            let (free, steps) = coordinates.split_at(self.free_bits.len());
            let here = self.representative(free);
            let there = (here ^ combine(here.width(), steps, &self.directions)).append(others);
            let (there, here) = (function.apply(there), function.apply(here));
            let wrong = there ^ (here ^ combine(here.width(), steps, &self.effects));
            if !matches!(model.function, Function::Decoder { code, .. } if !code.is_systematic()) {
                return wrong;
            }
            let (data, specified) =
                (interface.place("data_out"), !here.bit(interface.place("uncorrectable").start));
            let counts = |at: usize| specified | !data.contains(&at);
            wrong.bits().enumerate().map(|(at, bit)| bit & counts(at)).collect()
        });
        match solver.find(&miter) {
            Answer::Never => Ok(()),
            Answer::At(values) => Err(self.suspects(&values)),
            Answer::Unknown => Err(Stop::Undecided(
                "it has non-linear logic on more bits than the SAT solver can settle".into(),
            )),
        }
    }
}
