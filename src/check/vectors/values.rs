//! The values of ports, by name. Bit 0 comes first in every word.

use std::fmt;

use crate::algebra::Symbol;
pub(crate) use crate::random::{below, one_in};

/// A bit as a simulator gives it: `None` is X or Z.
pub(crate) type Level = Option<bool>;

/// Values for some ports. An input that is left out gets junk; an output is not checked, nor are
/// its bits above those given.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Values(Vec<(&'static str, Vec<bool>)>);

impl Values {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn word(mut self, port: &'static str, bits: Vec<bool>) -> Self {
        self.0.push((port, bits));
        self
    }

    pub fn bit(self, port: &'static str, bit: bool) -> Self {
        self.word(port, vec![bit])
    }

    /// A number too large for `width` makes the word wider, so that it can never match.
    pub fn number(self, port: &'static str, number: u128, width: usize) -> Self {
        let needed = (u128::BITS - number.leading_zeros()) as usize;
        self.word(port, bits_of(number, width.max(needed)))
    }

    pub fn and(mut self, more: &Values) -> Self {
        self.0.extend(more.0.iter().cloned());
        self
    }

    pub fn get(&self, port: &str) -> Option<&[bool]> {
        self.iter().find(|(name, _)| *name == port).map(|(_, bits)| bits)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&'static str, &[bool])> {
        self.0.iter().map(|(name, bits)| (*name, &bits[..]))
    }
}

impl fmt::Display for Values {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ports = self.iter().map(|(name, bits)| format!("{name} = {}", show(&known(bits))));
        f.write_str(&ports.collect::<Vec<_>>().join(", "))
    }
}

pub(crate) fn known(bits: &[bool]) -> Vec<Level> {
    bits.iter().copied().map(Some).collect()
}

/// Hexadecimal digits, with `X` for one that has an unknown bit.
pub(crate) fn hex_digits(levels: &[Level]) -> String {
    let digit = |nibble: &[Level]| {
        let value = nibble.iter().rev().try_fold(0, |sum, &bit| Some(sum << 1 | u32::from(bit?)));
        value.and_then(|value| char::from_digit(value, 16)).unwrap_or('X')
    };
    levels.chunks(4).rev().map(digit).collect()
}

/// A port's value as `hdlgen encode` and `decode` take it.
pub(crate) fn show(levels: &[Level]) -> String {
    format!("{}{}", if levels.len() > 1 { "0x" } else { "" }, hex_digits(levels))
}

pub(crate) fn bits_of(number: u128, width: usize) -> Vec<bool> {
    (0..width).map(|bit| bit < 128 && number >> bit & 1 == 1).collect()
}

pub(crate) fn number_of(bits: &[bool]) -> u128 {
    bits.iter().rev().fold(0, |number, &bit| number << 1 | u128::from(bit))
}

/// Symbols of `width` bits each, side by side.
pub(crate) fn pack(symbols: &[Symbol], width: usize) -> Vec<bool> {
    let mut bits = Vec::with_capacity(symbols.len() * width);
    for &symbol in symbols {
        bits.extend((0..width).map(|bit| symbol >> bit & 1 == 1));
    }
    bits
}

pub(crate) fn unpack(bits: &[bool], width: usize) -> Vec<Symbol> {
    bits.chunks(width).map(|symbol| number_of(symbol) as Symbol).collect()
}

pub(crate) fn random_bits(random: &mut fastrand::Rng, width: usize) -> Vec<bool> {
    (0..width).map(|_| random.bool()).collect()
}
