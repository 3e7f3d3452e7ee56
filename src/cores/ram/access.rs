//! A request to the memory.

use crate::hdl::{Bit, Signal, Word, when, width_for};

/// One of the user's ports. Its enable is low until the memory is ready.
#[derive(Clone, Copy)]
pub(super) struct Access {
    pub enable: Bit,
    pub address: Word,
    /// The address names a word.
    pub inside: Bit,
}

impl Access {
    /// `verb` is what it does.
    pub fn new(verb: &str, words: usize, ready: Bit) -> Self {
        let enable = Bit::input(&format!("{verb}_en"), &format!("Asks for a {verb}"));
        let (name, bits) = (format!("{verb}_addr"), width_for(words - 1));
        let address = Word::input(&name, bits, &format!("The address to {verb}"));
        Self { enable: enable & ready, inside: address.at_most(words - 1), address }
    }
}

/// What a write brings.
#[derive(Clone, Copy)]
pub(super) struct Payload {
    pub address: Word,
    pub inject: Word,
    pub data: Word,
}

impl Payload {
    /// As it was at the port when `ready` was last high.
    pub fn held(self, name: &str, ready: Bit) -> Self {
        let ports = [("address", self.address), ("inject", self.inject), ("data", self.data)];
        let [address, inject, data] =
            when(ready, || ports.map(|(port, word)| word.delayed(&format!("{name}_{port}"))));
        Self { address, inject, data }
    }
}

/// The memory's own use of its ports, in clocks that the user leaves free.
#[derive(Clone, Copy)]
pub(super) struct Background {
    pub reads: Bit,
    /// The decoder shows the word that was read.
    pub arrives: Bit,
    pub writes: Bit,
}

impl Background {
    pub const NONE: Self = Self { reads: Bit::ZERO, arrives: Bit::ZERO, writes: Bit::ZERO };
}
