//! Source codes: Huffman and Shannon-Fano, in exact arithmetic.

mod build;
mod canonical;
mod lengths;
#[cfg(test)]
mod tests;

use num_bigint::BigUint;
use num_traits::Zero;

pub(crate) use canonical::{PrefixCode, Run};
pub(crate) use lengths::Merge;

use crate::algebra::Symbol;
use crate::code::Fingerprint;
use crate::error::{Error, Result};

/// How the lengths were chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Huffman,
    /// The best code with no longer word.
    Limited(usize),
    ShannonFano,
    Given,
}

/// A prefix code whose entries are the blocks of source symbols, in dictionary order.
#[derive(Clone, Debug)]
pub(crate) struct SourceCode {
    pub method: Method,
    /// The number of source symbols.
    pub alphabet: usize,
    pub block: usize,
    /// One for each symbol, or none.
    pub names: Vec<String>,
    /// One for each symbol, or none where the lengths were given.
    pub weights: Vec<BigUint>,
    pub table: PrefixCode,
}

/// Why a string of digits is no message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    /// The digit at which a codeword should begin.
    pub position: usize,
    /// The digits from there on are the start of a codeword.
    pub truncated: bool,
}

impl std::fmt::Display for Fault {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.truncated {
            true => write!(f, "the message ends inside the codeword at digit {}", self.position),
            false => write!(f, "no codeword begins at digit {}", self.position),
        }
    }
}

fn block_weights(weights: &[BigUint], block: usize) -> Vec<BigUint> {
    (1..block).fold(weights.to_vec(), |blocks, _| {
        blocks.iter().flat_map(|first| weights.iter().map(move |next| first * next)).collect()
    })
}

impl SourceCode {
    /// The stem of default module names.
    pub fn family(&self) -> &str {
        if self.method == Method::ShannonFano { "shannon_fano" } else { "huffman" }
    }

    pub fn fingerprint(&self) -> String {
        let mut print = Fingerprint::new("source");
        print.numbers([self.table.radix, self.alphabet, self.block]);
        print.numbers(self.table.lengths());
        if !self.table.follows_entries() {
            print.numbers(self.table.ranked.iter().copied());
        }
        print.finish()
    }

    /// (label, text) for all that two ends of a link must agree on.
    pub fn describe(&self) -> Vec<(String, String)> {
        let family = self.family().replace('_', "-");
        let blocks =
            if self.block > 1 { format!(" in blocks of {}", self.block) } else { "".into() };
        let (symbols, radix) = (self.alphabet, self.table.radix);
        let (count, runs) = (self.table.ranked.len(), self.table.runs());
        let (shortest, longest) = (runs[0].length, self.table.longest());
        let order = if self.table.follows_entries() { "" } else { " in the order given" };
        vec![
            ("code".into(), format!("{family}, {symbols} symbols{blocks}, radix {radix}")),
            (
                "codewords".into(),
                format!("{count}, canonical{order}, of {shortest} to {longest} digits"),
            ),
        ]
    }

    /// The bits that a source symbol takes on a port.
    pub fn symbol_bits(&self) -> usize {
        (self.alphabet - 1).max(1).ilog2() as usize + 1
    }

    /// The bits that a digit takes on a port.
    pub fn digit_bits(&self) -> usize {
        (self.table.radix - 1).ilog2() as usize + 1
    }

    /// The block that an entry of the table stands for.
    pub fn symbols_of(&self, entry: usize) -> impl Iterator<Item = Symbol> {
        let place = move |place| (entry / self.alphabet.pow(place) % self.alphabet) as Symbol;
        (0..self.block as u32).rev().map(place)
    }

    /// The codeword of a block; empty where it has none.
    pub fn codeword(&self, block: &[Symbol]) -> &[Symbol] {
        let entry = block.iter().map(|&symbol| usize::from(symbol)).try_fold(0, |entry, symbol| {
            (symbol < self.alphabet).then_some(entry * self.alphabet + symbol)
        });
        entry.map_or(&[], |entry| &self.table.codewords[entry])
    }

    pub fn name(&self, symbol: Symbol) -> String {
        self.names.get(usize::from(symbol)).cloned().unwrap_or_else(|| symbol.to_string())
    }

    /// The weight of each entry of the table.
    pub fn entry_weights(&self) -> Vec<BigUint> {
        block_weights(&self.weights, self.block)
    }

    /// Huffman's merges. Their leaves count only the entries that have codewords.
    pub fn merges(&self) -> Vec<Merge> {
        let used: Vec<BigUint> =
            self.entry_weights().into_iter().filter(|w| !w.is_zero()).collect();
        lengths::merges(&used, self.table.radix)
    }

    pub fn encode(&self, symbols: &[Symbol]) -> Result<Vec<Symbol>> {
        if !symbols.len().is_multiple_of(self.block) {
            let (count, block) = (symbols.len(), self.block);
            return Err(Error::input(format!("{count} symbols are no whole blocks of {block}")));
        }
        let mut digits = Vec::new();
        for block in symbols.chunks(self.block) {
            let codeword = self.codeword(block);
            if codeword.is_empty() {
                let names: Vec<String> = block.iter().map(|&symbol| self.name(symbol)).collect();
                return Err(Error::input(format!("`{}` has no codeword", names.join(",")))
                    .hint("give every symbol that can occur a weight or length above zero"));
            }
            digits.extend(codeword);
        }
        Ok(digits)
    }

    /// The symbols up to the first fault, if there is one.
    pub fn decode_prefix(&self, digits: &[Symbol]) -> (Vec<Symbol>, Option<Fault>) {
        let (mut symbols, mut position) = (Vec::new(), 0);
        while position < digits.len() {
            match self.table.first_entry(&digits[position..]) {
                Ok(entry) => {
                    symbols.extend(self.symbols_of(entry));
                    position += self.table.codewords[entry].len();
                }
                Err(truncated) => return (symbols, Some(Fault { position, truncated })),
            }
        }
        (symbols, None)
    }

    pub fn decode(&self, digits: &[Symbol]) -> Result<Vec<Symbol>> {
        match self.decode_prefix(digits) {
            (symbols, None) => Ok(symbols),
            (_, Some(fault)) => Err(Error::check(fault.to_string())),
        }
    }
}
