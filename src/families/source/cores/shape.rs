//! The sizes that a source code's encoder and decoder share.

use itertools::Itertools;

use crate::circuit::bus::Bus;
use crate::circuit::{Circuit, check_gates};
use crate::cores::End;
use crate::error::{Error, Result};
use crate::families::source::model::SourceCode;
use crate::hdl::width_for;
use crate::netlist::Netlist;

const MAX_CODEWORD_DIGITS: usize = 64;
/// The encoder's table has a row for every pattern of a block's bits.
const MAX_BLOCK_BITS: usize = 16;

/// One end of a source code.
#[derive(Debug)]
pub(super) struct Coder {
    pub code: SourceCode,
    pub shape: Shape,
    pub end: End,
    /// Whether an encoder has the port `invalid`, as every decoder does.
    pub flags_invalid: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    /// Digits in a word.
    pub word: usize,
    /// Digits in the longest codeword.
    pub longest: usize,
    pub digit_bits: usize,
    pub block_bits: usize,
    pub symbols: Bus,
    pub digits: Bus,
}

impl Shape {
    pub fn new(code: &SourceCode, word: usize, msb_first: bool, byte_lanes: bool) -> Result<Self> {
        let (longest, digit_bits, bits) =
            (code.table.longest(), code.digit_bits(), code.symbol_bits());
        let block_bits = bits * code.block;
        refuse_if!(
            longest > MAX_CODEWORD_DIGITS,
            "a codeword is past a circuit's limit of {MAX_CODEWORD_DIGITS} digits"
        )
        .hint(format!("use huffman with --max-length {MAX_CODEWORD_DIGITS} or less"))?;
        refuse_if!(
            block_bits > MAX_BLOCK_BITS,
            "a block is past a circuit's limit of {MAX_BLOCK_BITS} bits"
        )
        .hint(format!("try --block {}", MAX_BLOCK_BITS / bits))?;
        if msb_first && digit_bits > 1 {
            let cause = "--bit-order msb-first needs binary digits";
            return Err(Error::input(cause).try_without("--bit-order"));
        }
        let shifters = 12 * (word + 4 * longest) * digit_bits;
        check_gates(shifters, |error: Error| error.try_with(format!("--data-width {}", word / 2)))?;
        let symbols = Bus { lanes: code.block, bits, msb_first: false, byte_lanes };
        let digits = Bus { lanes: word, bits: digit_bits, msb_first, byte_lanes };
        Ok(Self { word, longest, digit_bits, block_bits, symbols, digits })
    }

    /// The width of `tuser`.
    pub fn count_bits(self) -> usize {
        width_for(self.word)
    }

    pub fn circuit(self, code: &SourceCode, netlist: Netlist, latency: usize) -> Circuit {
        let [symbols, digits] = [self.symbols, self.digits].map(|bus| bus.describe("tdata"));
        let (block, word) = (code.block, self.word);
        let value = |(place, name): (usize, &String)| format!("{place} is {name:?}");
        let values = code.names.iter().enumerate().map(value).join(", ");
        Circuit::new(netlist, latency)
            .says(
                "symbols",
                format!("{block} a beat, by the place in the alphabet, counted from 0; {symbols}"),
            )
            .says(
                "digits",
                format!("{word} a beat; {digits}; with tlast, tuser counts the valid ones"),
            )
            .may_say("alphabet", (!values.is_empty()).then_some(values))
    }
}
