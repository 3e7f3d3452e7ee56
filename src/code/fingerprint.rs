//! The hash by which stored data is matched with its code. It must never change.

use sha2::{Digest, Sha256};

use crate::algebra::Symbol;

/// The first 64 bits of SHA-256 over a kind of code and lists of 32-bit numbers.
pub(crate) struct Fingerprint(Sha256);

impl Fingerprint {
    pub fn new(kind: &str) -> Self {
        let mut print = Self(Sha256::new());
        print.numbers(kind.bytes().map(usize::from));
        print
    }

    /// Adds a list, and a mark for its end.
    pub fn numbers(&mut self, numbers: impl IntoIterator<Item = usize>) {
        let words = numbers.into_iter().map(|number| number as u32).chain([u32::MAX]);
        self.0.update(words.flat_map(u32::to_le_bytes).collect::<Vec<u8>>());
    }

    /// Adds (position, value) of each entry as one list of numbers. A long code has millions.
    pub fn entries(&mut self, entries: &[(usize, Symbol)]) {
        let pair =
            |&(at, value): &(usize, Symbol)| (at as u64 | u64::from(value) << 32).to_le_bytes();
        self.0.update(entries.iter().map(pair).collect::<Vec<_>>().as_flattened());
        self.numbers([]);
    }

    pub fn symbols(&mut self, symbols: &[Symbol]) {
        self.numbers(symbols.iter().map(|&symbol| usize::from(symbol)));
    }

    pub fn finish(self) -> String {
        self.0.finalize()[..8].iter().map(|byte| format!("{byte:02x}")).collect()
    }
}
