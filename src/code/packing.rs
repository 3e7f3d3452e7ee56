//! A word as the bytes of a packed stream: the highest position first, from the lowest lane on.

use crate::algebra::{Field, Symbol};
use crate::options::BitOrder;

#[derive(Clone, Copy)]
pub(crate) struct Packing {
    /// Of one symbol.
    bits: usize,
    /// The bits from one symbol to the next.
    pitch: usize,
    /// Each byte fills from its top.
    mirrored: bool,
}

impl Packing {
    /// `order` is that of a binary code's bytes; `byte_lanes` gives any other symbol whole bytes.
    pub fn new(field: &Field, order: BitOrder, byte_lanes: bool) -> Self {
        let bits = field.symbol_bits();
        let pitch = if byte_lanes && bits > 1 { bits.next_multiple_of(8) } else { bits };
        Self { bits, pitch, mirrored: bits == 1 && order == BitOrder::MsbFirst }
    }

    /// The bytes of a word of this length.
    pub fn size(self, length: usize) -> usize {
        (length * self.pitch).div_ceil(8)
    }

    /// (byte, bit) of a bit of the symbol that is sent after `before` others.
    fn place(self, before: usize, bit: usize) -> (usize, usize) {
        let at = before * self.pitch + bit;
        (at / 8, if self.mirrored { 7 - at % 8 } else { at % 8 })
    }

    /// The bits that carry nothing are `padding`.
    pub fn pack(self, word: &[Symbol], padding: bool) -> Vec<u8> {
        if self.bits == 8 {
            return word.iter().rev().map(|&symbol| symbol as u8).collect();
        }
        let mut bytes = vec![if padding { u8::MAX } else { 0 }; self.size(word.len())];
        for (before, symbol) in word.iter().rev().enumerate() {
            for bit in (0..self.bits).filter(|bit| (symbol >> bit & 1 == 1) != padding) {
                let (byte, bit) = self.place(before, bit);
                bytes[byte] ^= 1 << bit;
            }
        }
        bytes
    }

    /// The word in [`Packing::size`] bytes. A pattern of bits may be no symbol of the field.
    pub fn unpack(self, bytes: &[u8], length: usize) -> Vec<Symbol> {
        if self.bits == 8 {
            return bytes[..length].iter().rev().map(|&byte| Symbol::from(byte)).collect();
        }
        let symbol = |before: usize| {
            let places = (0..self.bits).rev().map(|bit| self.place(before, bit));
            places.fold(0, |symbol, (byte, bit)| symbol << 1 | Symbol::from(bytes[byte] >> bit & 1))
        };
        (0..length).rev().map(symbol).collect()
    }
}
