//! The sizes that a source code's encoder and decoder share.

use crate::circuit::bus::Bus;
use crate::circuit::{Circuit, check_gates};
use crate::error::{Error, Result};
use crate::families::source::model::SourceCode;
use crate::hdl::width_for;
use crate::netlist::Netlist;

const MAX_CODEWORD_DIGITS: usize = 64;
/// The encoder's table has a row for every pattern of a block's bits.
const MAX_BLOCK_BITS: usize = 16;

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
        let shape = Self {
            word,
            symbols: Bus {
                lanes: code.block,
                bits: code.symbol_bits(),
                msb_first: false,
                byte_lanes,
            },
            digits: Bus { lanes: word, bits: code.digit_bits(), msb_first, byte_lanes },
            longest: code.table.longest(),
            digit_bits: code.digit_bits(),
            block_bits: code.symbol_bits() * code.block,
        };
        let (cause, hint) = if shape.longest > MAX_CODEWORD_DIGITS {
            let cause =
                format!("a codeword is past a circuit's limit of {MAX_CODEWORD_DIGITS} digits");
            (cause, format!("use huffman with --max-length {MAX_CODEWORD_DIGITS} or less"))
        } else if shape.block_bits > MAX_BLOCK_BITS {
            let cause = format!("a block is past a circuit's limit of {MAX_BLOCK_BITS} bits");
            (cause, format!("try --block {}", MAX_BLOCK_BITS / code.symbol_bits()))
        } else if msb_first && shape.digit_bits > 1 {
            let cause = "--bit-order msb-first needs binary digits";
            return Err(Error::input(cause).try_without("--bit-order"));
        } else {
            let shifters = 12 * (shape.word + 4 * shape.longest) * shape.digit_bits;
            let narrower = |error: Error| error.try_with(format!("--data-width {}", word / 2));
            return check_gates(shifters, narrower).map(|()| shape);
        };
        Err(Error::input(cause).hint(hint))
    }

    /// The width of `tuser`.
    pub fn count_bits(self) -> usize {
        width_for(self.word)
    }

    pub fn circuit(self, code: &SourceCode, netlist: Netlist, latency: usize) -> Circuit {
        let symbols = format!(
            "{} a beat, by the place in the alphabet, counted from 0; {}",
            code.block,
            self.symbols.describe("tdata")
        );
        let digits = format!(
            "{} a beat; {}; with tlast, tuser counts the valid ones",
            self.word,
            self.digits.describe("tdata")
        );
        let circuit = Circuit::new(netlist, latency);
        let circuit = circuit.says("symbols", symbols).says("digits", digits);
        let value = |(place, name): (usize, &String)| format!("{place} is {name:?}");
        let values: Vec<String> = code.names.iter().enumerate().map(value).collect();
        if values.is_empty() { circuit } else { circuit.says("alphabet", values.join(", ")) }
    }
}
