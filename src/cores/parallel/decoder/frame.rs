//! What every parallel decoder has around its own architecture: the ports and the correction.

use super::counting::at_least;
use crate::circuit::field;
use crate::code::BlockCode;
use crate::netlist::{Builder, Net};

/// The outputs that `--with` adds.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extras {
    pub code_out: bool,
    pub error_out: bool,
    pub error_count: bool,
    pub error_position: bool,
}

pub(super) struct Received {
    /// `code_in`
    pub raw: Vec<Net>,
    /// The same without inversion and port basis.
    pub word: Vec<Net>,
}

/// What is known of the error pattern's weight.
pub(super) enum Count {
    AtMost(usize),
    /// In binary, where the word is corrected.
    Known(Vec<Net>),
}

impl Count {
    /// The weight of `errors`, whose symbols are `width` bits wide; zero unless `corrected`.
    pub fn in_binary(
        &self,
        b: &mut Builder,
        errors: &[Net],
        width: usize,
        corrected: Net,
    ) -> Vec<Net> {
        match self {
            Count::Known(count) => b.mask(count, corrected),
            Count::AtMost(most) => {
                let wrong: Vec<Net> = errors.chunks(width).map(|symbol| b.or_all(symbol)).collect();
                weight(b, &wrong, *most, corrected)
            }
        }
    }
}

/// What an architecture found.
pub(super) struct Verdict {
    /// The error pattern; zero where the word is uncorrectable.
    pub errors: Vec<Net>,
    pub count: Count,
    /// The message, where the architecture has it without a correction.
    pub message: Option<Vec<Net>>,
    pub corrected: Net,
    pub uncorrectable: Net,
}

pub(super) struct Decision {
    /// H times the word.
    pub syndrome: Vec<Net>,
    pub verdict: Verdict,
    /// For the header.
    pub method: String,
}

/// Opens the section of the syndrome, or returns to it.
pub(super) fn enter_syndrome(b: &mut Builder) {
    b.section("syndrome", "Syndrome: H times the received word");
}

/// Declares `code_in`, and opens the section of the syndrome.
pub(super) fn receive(b: &mut Builder, code: &BlockCode) -> Received {
    let field = &code.field;
    let raw = b.input("code_in", code.n() * field.symbol_bits());
    enter_syndrome(b);
    let mut word = raw.clone();
    if let Some(offset) = &code.offset {
        word = field::subtract(b, field, &word, &field::constant(field, offset));
    }
    let word = field::from_port(b, code, &word);
    Received { raw, word }
}

/// Corrects the word and declares the outputs.
pub(super) fn finish(
    b: &mut Builder,
    code: &BlockCode,
    extras: Extras,
    received: &Received,
    syndrome: &[Net],
    verdict: Verdict,
) {
    let (field, width) = (&code.field, code.field.symbol_bits());
    b.section("correction", "Correction: the received word less the error pattern");
    let sound = field::holds_symbols(b, field, &received.raw);
    let errors = b.mask(&verdict.errors, sound);
    // Arithmetic would change a pattern that is no symbol, and such a word must pass untouched.
    let less = |b: &mut Builder, word: &[Net], errors: &[Net]| {
        let difference = field::subtract(b, field, word, errors);
        b.mux_words(sound, &difference, word)
    };
    let message = verdict.message.unwrap_or_else(|| {
        let data = |word: &[Net]| -> Vec<Net> {
            code.data_positions
                .iter()
                .flat_map(|&at| &word[at * width..][..width])
                .copied()
                .collect()
        };
        let data = less(b, &data(&received.word), &data(&verdict.errors));
        match &code.mixing {
            Some(mixing) => field::apply(b, field, &mixing.inverse.transpose(), &data),
            None => data,
        }
    });
    let data_out = field::to_port(b, code, &message);
    b.output("data_out", &data_out);
    if code.redundancy() > 0 {
        b.output("syndrome", syndrome);
    }
    let (corrected, uncorrectable) =
        (b.and(verdict.corrected, sound), b.or(verdict.uncorrectable, !sound));
    b.output_bit("corrected", corrected);
    b.output_bit("uncorrectable", uncorrectable);
    let errors = field::to_port(b, code, &errors);
    if extras.code_out {
        let codeword = less(b, &received.raw, &errors);
        b.output("code_out", &codeword);
    }
    if extras.error_out {
        b.output("error_out", &errors);
    }
    if extras.error_count {
        let count = verdict.count.in_binary(b, &errors, width, corrected);
        b.output("error_count", &count);
    }
    if extras.error_position {
        let wrong: Vec<Net> = errors.chunks(width).map(|symbol| b.or_all(symbol)).collect();
        let position = b.one_hot_value(&wrong, Net::width_for(code.n() - 1), |at| at as u64);
        b.output("error_position", &position);
    }
}

/// The number of high nets, which is at `most` this, and not zero where there are `some`.
fn weight(b: &mut Builder, nets: &[Net], most: usize, some: Net) -> Vec<Net> {
    let width = Net::width_for(most);
    if width > 2 {
        return Net::resize(&b.count_ones(nets), width);
    }
    let reached = Net::resize(&at_least(b, nets, most), 4);
    let one = b.and(some, !reached[2]);
    Net::resize(&[b.or(one, reached[3]), reached[2]], width)
}
