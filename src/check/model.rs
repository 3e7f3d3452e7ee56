//! What a function of one word must put out, by the software model.

use super::drivers::delay_line::Flight;
use super::vectors::values::{Values, pack, unpack};
use crate::algebra::{Field, Symbol};
use crate::code::{BlockCode, Radius};

/// What the checks may take for granted of a function, to choose inputs and to shorten a proof.
#[derive(Clone, Copy)]
pub(crate) enum Function<'a> {
    /// Linear, but for a constant.
    Linear,
    /// Its correction depends on the syndrome alone.
    Decoder { code: &'a BlockCode, radius: Radius },
}

type Answer<'a> = dyn Fn(&[Symbol]) -> Values + Sync + 'a;

/// An input is the symbols of all input ports in a row.
pub(crate) struct Model<'a> {
    pub function: Function<'a>,
    pub field: Field,
    /// The input ports, with their lengths in symbols.
    pub ports: Vec<(&'static str, usize)>,
    /// The nanoseconds of an answer.
    pub cost: usize,
    /// Leaves out the outputs that are unspecified for an input.
    pub answer: Box<Answer<'a>>,
}

/// The `data_out` of an uncorrectable word, where that is promised: its data, less any inversion.
pub(crate) fn passed_through(code: &BlockCode, word: &[Symbol]) -> Option<Vec<Symbol>> {
    let symbol = |&at: &usize| match code.offset.as_ref().map_or(0, |offset| offset[at]) {
        0 => Some(word[at]),
        mask => code.field.contains(word[at]).then(|| code.field.sub(word[at], mask)),
    };
    code.is_systematic().then(|| code.data_positions.iter().map(symbol).collect())?
}

impl Model<'_> {
    /// The symbols of an input.
    pub fn length(&self) -> usize {
        self.ports.iter().map(|port| port.1).sum()
    }

    pub fn bits(&self, symbols: &[Symbol]) -> Vec<bool> {
        pack(symbols, self.field.symbol_bits())
    }

    pub fn symbols(&self, bits: &[bool]) -> Vec<Symbol> {
        unpack(bits, self.field.symbol_bits())
    }

    pub fn flight(&self, input: &[Symbol]) -> Flight {
        let (mut cause, mut rest) = (Values::new(), input);
        for &(port, length) in &self.ports {
            cause = cause.word(port, self.bits(&rest[..length]));
            rest = &rest[length..];
        }
        Flight { cause, expect: (self.answer)(input) }
    }
}
