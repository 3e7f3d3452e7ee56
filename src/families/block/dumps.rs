//! Bytes from a dump that were typed as a WORD, and so are taken for the value of a port.

use super::decoder::WordDecoder;
use crate::algebra::Symbol;
use crate::code::{BlockCode, Decoded, Packing};
use crate::error::Error;
use crate::input::{has_hex_prefix, parse_hex_bytes};
use crate::options::BitOrder;
use crate::shell;

/// Below this many bytes, people leave out leading zeros as a matter of course.
const LONG: usize = 16;

pub(super) struct Dump<'a> {
    /// The words that name the code.
    pub command: &'a str,
    pub block: &'a BlockCode,
    /// None for a message.
    pub decoder: Option<&'a WordDecoder<'a>>,
}

impl Dump<'_> {
    fn length(&self) -> usize {
        if self.decoder.is_some() { self.block.n() } else { self.block.k() }
    }

    fn packing(&self) -> Packing {
        Packing::new(&self.block.field, BitOrder::MsbFirst, false)
    }

    /// The bytes of a text that `--hex` would take.
    fn bytes(&self, text: &str) -> Option<Vec<u8>> {
        let bytes = self.block.streams().then(|| parse_hex_bytes(text).ok())??;
        (bytes.len() == self.packing().size(self.length())).then_some(bytes)
    }

    fn command(&self, text: &str) -> String {
        let action = if self.decoder.is_some() { "decode" } else { "encode" };
        format!("hdlgen {action} {} --hex {}", self.command, shell::quote(text))
    }

    /// Leads from a word that was refused to `--hex`, where that takes it.
    pub fn way_out(&self, text: &str, error: Error) -> Error {
        let is_digits = text.chars().all(|c| c.is_ascii_digit() || ", ".contains(c));
        match self.bytes(text).filter(|bytes| bytes.len() > 2 && !is_digits) {
            Some(_) => error.hint(format!("for bytes in the order sent: {}", self.command(text))),
            None => error,
        }
    }

    /// A note on a long value that lacks a few of its bytes.
    pub fn shortfall(&self, text: &str) -> Option<String> {
        let size = self.length() * self.block.field.symbol_bits() / 8;
        let digits = text.get(2..).filter(|_| has_hex_prefix(text))?;
        let typed = digits.matches(|c: char| c.is_ascii_hexdigit()).count().div_ceil(2);
        (size >= LONG && typed < size && 2 * typed > size && !digits.contains([',', ' '])).then(|| {
            format!(
                "the word has {typed} bytes of {size}, so zeros are put in front; to say so, write them"
            )
        })
    }

    /// A note on a value that also decodes, to something else, as a stream with its padding.
    pub fn padded(&self, text: &str, word: &[Symbol], decoded: &Decoded) -> Option<String> {
        // A short code whose message is no whole bytes is a textbook's, which nobody dumps.
        let is_stored = self.block.n() > 32 || self.block.k().is_multiple_of(8);
        let bytes = self.bytes(text).filter(|_| is_stored && has_hex_prefix(text))?;
        let other =
            Some(self.packing().unpack(&bytes, word.len())).filter(|other| other != word)?;
        let found = self.decoder?.decode(&other, &[]).ok()?.correction?;
        let is_padded =
            [false, true].iter().any(|&ones| self.packing().pack(&other, ones) == bytes);
        let is_nearer =
            decoded.correction.as_ref().is_none_or(|own| found.errors.len() < own.errors.len());
        (is_padded || is_nearer).then(|| {
            let what = "a WORD is the value of a port, but this one also decodes as padded bytes";
            format!("{what}: {}", self.command(text))
        })
    }
}
