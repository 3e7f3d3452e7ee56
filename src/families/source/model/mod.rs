//! Source codes: Huffman and Shannon-Fano, in exact arithmetic.

mod canonical;
mod lengths;
#[cfg(test)]
mod tests;

use num_bigint::BigUint;
use num_traits::Zero;

pub(crate) use canonical::{PrefixCode, Run};
pub(crate) use lengths::merges;

use crate::algebra::Symbol;
use crate::error::{Error, Result};
use crate::input::format_digits;
use canonical::MAX_LENGTH;

/// Symbols, or blocks of them.
const MAX_ENTRIES: usize = 1 << 16;
const MAX_BLOCK: usize = 16;
const MAX_RADIX: usize = 256;
/// Of a block's weight, as a whole number.
const MAX_WEIGHT_BITS: usize = 4096;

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

/// The weight of each entry of the table.
pub(crate) fn block_weights(weights: &[BigUint], block: usize) -> Vec<BigUint> {
    (1..block).fold(weights.to_vec(), |blocks, _| {
        blocks.iter().flat_map(|first| weights.iter().map(move |next| first * next)).collect()
    })
}

fn check_shape(alphabet: usize, block: usize, radix: usize) -> Result<()> {
    if !(2..=MAX_RADIX).contains(&radix) {
        return Err(input_error!("--radix must be from 2 to the limit of {MAX_RADIX}"));
    } else if !(1..=MAX_BLOCK).contains(&block) {
        return Err(input_error!("--block must be from 1 to the limit of {MAX_BLOCK}"));
    }
    let fits =
        |block: &usize| alphabet.checked_pow(*block as u32).is_some_and(|n| n <= MAX_ENTRIES);
    let Some(largest) = (1..=block).rfind(fits) else {
        return Err(input_error!("{alphabet} symbols are past the limit of {MAX_ENTRIES}"));
    };
    refuse_if!(
        largest < block,
        "{alphabet} symbols make {alphabet}^{block} blocks, past the limit of {MAX_ENTRIES}"
    )
    .hint(format!("try --block {largest}"))
}

impl SourceCode {
    pub fn from_weights(
        mut method: Method,
        weights: Vec<BigUint>,
        radix: usize,
        block: usize,
    ) -> Result<Self> {
        check_shape(weights.len(), block, radix)?;
        let total: BigUint = weights.iter().sum();
        refuse_if!(total.is_zero(), "no symbol has a weight above zero")
            .hint("give each symbol that occurs a positive weight")?;
        if total.bits() as usize * block > MAX_WEIGHT_BITS {
            let cause = format!("exact weights would be past the limit of {MAX_WEIGHT_BITS} bits");
            return Err(Error::input(cause).hint("round the weights, or use a smaller --block"));
        } else if matches!(method, Method::Limited(limit) if limit == 0 || limit > MAX_LENGTH) {
            return Err(input_error!("--max-length must be from 1 to the limit of {MAX_LENGTH}"));
        }
        let all = block_weights(&weights, block);
        let is_used: Vec<bool> = all.iter().map(|weight| !weight.is_zero()).collect();
        let used: Vec<BigUint> = all.into_iter().filter(|weight| !weight.is_zero()).collect();
        let mut found = match method {
            Method::ShannonFano => lengths::shannon_fano(&used, radix),
            Method::Huffman | Method::Limited(_) | Method::Given => lengths::huffman(&used, radix),
        };
        match method {
            Method::Limited(limit) if found.iter().any(|&length| length > limit) => {
                let (count, least) = (used.len(), (used.len() - 1).max(1).ilog(radix) as usize + 1);
                refuse_if!(limit < least, "{count} codewords do not fit in {limit} digits")
                    .hint(format!("try --max-length {least} or more"))?;
                found = lengths::limited(&used, radix, limit);
            }
            Method::Limited(_) => method = Method::Huffman,
            Method::Huffman | Method::ShannonFano | Method::Given => {}
        }
        let mut found = found.into_iter();
        let lengths: Vec<usize> =
            is_used.iter().map(|&used| used.then(|| found.next()).flatten().unwrap_or(0)).collect();
        let table = PrefixCode::new(&lengths, radix)
            .map_err(|error| error.hint("use huffman with --max-length"))?;
        Ok(Self { method, alphabet: weights.len(), block, names: Vec::new(), weights, table })
    }

    /// A table as DEFLATE gives one. It may be incomplete.
    pub fn from_lengths(lengths: &[usize], radix: usize) -> Result<Self> {
        check_shape(lengths.len(), 1, radix)?;
        refuse_if!(lengths.iter().all(|&length| length == 0), "no symbol has a codeword")
            .without_hint()?;
        let (table, alphabet) = (PrefixCode::new(lengths, radix)?, lengths.len());
        let (names, weights) = (Vec::new(), Vec::new());
        Ok(Self { method: Method::Given, alphabet, block: 1, names, weights, table })
    }

    /// A table as JPEG gives one: canonical, but for the order of the symbols within a length.
    pub fn from_codewords(
        codewords: Vec<Vec<Symbol>>,
        names: Vec<String>,
        radix: usize,
    ) -> Result<Self> {
        let lengths: Vec<usize> = codewords.iter().map(Vec::len).collect();
        let mut ranked: Vec<usize> = (0..lengths.len()).filter(|&at| lengths[at] > 0).collect();
        ranked.sort_by_key(|&entry| &codewords[entry]);
        let shown = |entry: usize| {
            let name = names.get(entry).cloned().unwrap_or_else(|| entry.to_string());
            format!("{} of symbol {name}", format_digits(&codewords[entry], radix))
        };
        let begins = |pair: &&[usize]| codewords[pair[1]].starts_with(&codewords[pair[0]]);
        if let Some(pair) = ranked.windows(2).find(begins) {
            let cause = format!("the codeword {} begins {}", shown(pair[0]), shown(pair[1]));
            return Err(Error::input(cause).hint("in a prefix code no codeword begins another"));
        }
        let code = Self::from_lengths(&lengths, radix)?;
        ranked.sort_by_key(|&entry| lengths[entry]);
        let due = code.table.ranked.iter().map(|&entry| &code.table.codewords[entry]);
        if let Some((&entry, due)) =
            ranked.iter().zip(due).find(|&(&at, due)| codewords[at] != *due)
        {
            let (found, due) = (shown(entry), format_digits(due, radix));
            return Err(input_error!("the table is not canonical: {due} is due before the codeword {found}")
                .hint("codewords count up from zero, the shortest first; --lengths gives such a code, and one as good"));
        }
        Ok(Self { names, table: PrefixCode { radix, codewords, ranked }, ..code })
    }

    /// The stem of default module names.
    pub fn family(&self) -> &str {
        if self.method == Method::ShannonFano { "shannon_fano" } else { "huffman" }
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
}
