//! Makes a source code from weights, lengths or codewords, within the limits.

use num_bigint::BigUint;
use num_traits::Zero;

use super::{Method, PrefixCode, SourceCode, block_weights, lengths};
use crate::algebra::Symbol;
use crate::error::{Error, Result};
use crate::input::format_digits;

/// Symbols, or blocks of them.
const MAX_ENTRIES: usize = 1 << 16;
const MAX_BLOCK: usize = 16;
const MAX_RADIX: usize = 256;
const MAX_LENGTH: usize = 255;
/// Of a block's weight, as a whole number.
const MAX_WEIGHT_BITS: usize = 4096;

fn check_shape(alphabet: usize, block: usize, radix: usize) -> Result<()> {
    if !(2..=MAX_RADIX).contains(&radix) {
        return Err(Error::input(format!("--radix must be from 2 to the limit of {MAX_RADIX}")));
    } else if !(1..=MAX_BLOCK).contains(&block) {
        return Err(Error::input(format!("--block must be from 1 to the limit of {MAX_BLOCK}")));
    }
    let fits =
        |block: &usize| alphabet.checked_pow(*block as u32).is_some_and(|n| n <= MAX_ENTRIES);
    match (1..=block).rfind(fits) {
        Some(largest) if largest == block => Ok(()),
        Some(largest) => Err(Error::input(format!(
            "{alphabet} symbols make {alphabet}^{block} blocks, past the limit of {MAX_ENTRIES}"
        ))
        .hint(format!("try --block {largest}"))),
        None => {
            Err(Error::input(format!("{alphabet} symbols are past the limit of {MAX_ENTRIES}")))
        }
    }
}

fn limit_lengths(weights: &[BigUint], radix: usize, limit: usize) -> Result<Vec<usize>> {
    let least = (weights.len() - 1).max(1).ilog(radix) as usize + 1;
    if limit < least {
        let count = weights.len();
        return Err(Error::input(format!("{count} codewords do not fit in {limit} digits"))
            .hint(format!("try --max-length {least} or more")));
    }
    Ok(lengths::limited(weights, radix, limit))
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
        if total.is_zero() {
            return Err(Error::input("no symbol has a weight above zero")
                .hint("give each symbol that occurs a positive weight"));
        } else if total.bits() as usize * block > MAX_WEIGHT_BITS {
            return Err(Error::input(format!(
                "exact weights would be past the limit of {MAX_WEIGHT_BITS} bits"
            ))
            .hint("round the weights, or use a smaller --block"));
        } else if matches!(method, Method::Limited(limit) if limit == 0 || limit > MAX_LENGTH) {
            return Err(Error::input(format!(
                "--max-length must be from 1 to the limit of {MAX_LENGTH}"
            )));
        }
        let all = block_weights(&weights, block);
        let is_used: Vec<bool> = all.iter().map(|weight| !weight.is_zero()).collect();
        let used: Vec<BigUint> = all.into_iter().filter(|weight| !weight.is_zero()).collect();
        let mut found = match method {
            Method::ShannonFano => lengths::shannon_fano(&used, radix),
            Method::Huffman | Method::Limited(_) | Method::Given => lengths::huffman(&used, radix),
        };
        if let Method::Limited(limit) = method {
            match found.iter().all(|&length| length <= limit) {
                true => method = Method::Huffman,
                false => found = limit_lengths(&used, radix, limit)?,
            }
        }
        let mut found = found.into_iter();
        let lengths: Vec<usize> =
            is_used.iter().map(|&used| used.then(|| found.next()).flatten().unwrap_or(0)).collect();
        let table = Self::table(&lengths, radix)
            .map_err(|error| error.hint("use huffman with --max-length"))?;
        Ok(Self { method, alphabet: weights.len(), block, names: Vec::new(), weights, table })
    }

    /// A table as DEFLATE gives one. It may be incomplete.
    pub fn from_lengths(lengths: &[usize], radix: usize) -> Result<Self> {
        check_shape(lengths.len(), 1, radix)?;
        if lengths.iter().all(|&length| length == 0) {
            return Err(Error::input("no symbol has a codeword"));
        }
        let (table, alphabet) = (Self::table(lengths, radix)?, lengths.len());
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
            return Err(Error::input(format!("the table is not canonical: {due} is due before the codeword {found}"))
                .hint("codewords count up from zero, the shortest first; --lengths gives such a code, and one as good"));
        }
        Ok(Self { names, table: PrefixCode { radix, codewords, ranked }, ..code })
    }

    fn table(lengths: &[usize], radix: usize) -> Result<PrefixCode> {
        match lengths.iter().any(|&length| length > MAX_LENGTH) {
            true => {
                Err(Error::input(format!("a codeword is past the limit of {MAX_LENGTH} digits")))
            }
            false => PrefixCode::new(lengths, radix),
        }
    }
}
