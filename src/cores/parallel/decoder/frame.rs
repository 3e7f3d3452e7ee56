//! What every parallel decoder has around its own architecture: the ports and the correction.

use super::counting::at_least;
use crate::circuit::field;
use crate::code::BlockCode;
use crate::hdl::{Bit, Signal, Word, section, width_for};

/// The outputs that `--with` adds.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extras {
    pub code_out: bool,
    pub error_out: bool,
    pub error_count: bool,
    pub error_position: bool,
}

/// What is known of the error pattern's weight.
pub(super) enum Count {
    AtMost(usize),
    /// In binary, where the word is corrected.
    Known(Word),
}

impl Count {
    /// The weight of `errors`, whose symbols are `width` bits wide; zero unless `corrected`.
    pub fn in_binary(&self, errors: Word, width: usize, corrected: Bit) -> Word {
        match *self {
            Count::Known(count) => count & corrected,
            Count::AtMost(most @ 4..) => {
                errors.any_in_lanes(width).count_ones().resize(width_for(most))
            }
            Count::AtMost(most) => {
                let reached = Word::from_iter(at_least(errors.any_in_lanes(width), most)).resize(4);
                let (two, three) = (reached.bit(2), reached.bit(3));
                Word::from_iter([(corrected & !two) | three, two]).resize(width_for(most))
            }
        }
    }
}

/// What an architecture found.
pub(super) struct Verdict {
    /// The error pattern; zero where the word is uncorrectable.
    pub errors: Word,
    pub count: Count,
    /// The message, where the architecture has it without a correction.
    pub message: Option<Word>,
    pub corrected: Bit,
    pub uncorrectable: Bit,
}

pub(super) struct Decision {
    /// H times the word.
    pub syndrome: Word,
    pub verdict: Verdict,
    /// For the header.
    pub method: String,
}

/// Opens the section of the syndrome, or returns to it.
pub(super) fn enter_syndrome() {
    section("syndrome", "Syndrome: H times the received word");
}

/// Declares `code_in`, and opens the section of the syndrome. Gives the port, and the same without
/// inversion and port basis.
pub(super) fn receive(code: &BlockCode) -> (Word, Word) {
    let field = &code.field;
    let raw = Word::input("code_in", code.n() * field.symbol_bits(), "The received word");
    enter_syndrome();
    let plain = code
        .offset
        .iter()
        .fold(raw, |word, offset| field::subtract(field, word, field::constant(field, offset)));
    (raw, field::from_port(code, plain))
}

/// Corrects the word and declares the outputs.
pub(super) fn finish(
    code: &BlockCode,
    extras: Extras,
    (raw, word): (Word, Word),
    syndrome: Word,
    verdict: Verdict,
) {
    let (field, width) = (&code.field, code.field.symbol_bits());
    section("correction", "Correction: the received word less the error pattern");
    let valid = field::holds_symbols(field, raw);
    let errors = verdict.errors & valid;
    // Arithmetic would change a pattern that is no symbol, and such a word must pass untouched.
    let less = |word: Word, errors: Word| valid.mux(field::subtract(field, word, errors), word);
    let message = verdict.message.unwrap_or_else(|| {
        let on_data = |word: Word| word.select(&code.data_positions, width);
        let data = less(on_data(word), on_data(verdict.errors));
        code.mixing
            .iter()
            .fold(data, |data, mixing| field::apply(field, &mixing.inverse.transpose(), data))
    });
    field::to_port(code, message).output("data_out", "The corrected message");
    if code.redundancy() > 0 {
        syndrome.output("syndrome", "H times the received word");
    }
    let corrected = verdict.corrected & valid;
    corrected.output("corrected", "The word had errors within reach");
    (verdict.uncorrectable | !valid)
        .output("uncorrectable", "The word is within reach of no codeword");
    let errors = field::to_port(code, errors);
    if extras.code_out {
        less(raw, errors).output("code_out", "The corrected codeword");
    }
    if extras.error_out {
        errors.output("error_out", "The errors that were corrected");
    }
    if extras.error_count {
        let count = verdict.count.in_binary(errors, width, corrected);
        count.output("error_count", "The symbols that were corrected");
    }
    if extras.error_position {
        let position =
            errors.any_in_lanes(width).one_hot_value(width_for(code.n() - 1), |at| at as u64);
        position.output("error_position", "With corrected: the error's position, from 0");
    }
}
