//! Counters and pseudo-random symbols.

use crate::algebra::Field;
use crate::circuit::field;
use crate::netlist::{Builder, Net};

/// The taps of x^31 + x^28 + 1, which is primitive.
const TAPS: [usize; 2] = [31, 28];
pub(crate) const DATA_SEED: u64 = 0x2f6b_94d1;
pub(crate) const ERROR_SEED: u64 = 0x5c3a_e187;

/// `width` new bits of a maximal sequence in each enabled clock.
pub(crate) fn noise(b: &mut Builder, name: &str, seed: u64, width: usize, enable: Net) -> Vec<Net> {
    let initial: Vec<bool> = (0..TAPS[0]).map(|bit| seed >> bit & 1 == 1).collect();
    let state = b.register_with(name, &initial, true);
    let mut sequence = state.q.clone();
    for _ in 0..width {
        let [far, near] = TAPS.map(|tap| sequence[sequence.len() - tap]);
        sequence.push(b.xor(far, near));
    }
    b.drive(&state, &sequence[width..], enable);
    sequence[..width].to_vec()
}

/// Random bits as symbols: a pattern that is none becomes zero.
pub(crate) fn symbols(b: &mut Builder, field: &Field, bits: &[Net]) -> Vec<Net> {
    let symbol = |bits: &[Net]| {
        let is_symbol = field::holds_symbols(b, field, bits);
        b.mask(bits, is_symbol)
    };
    bits.chunks(field.symbol_bits()).flat_map(symbol).collect()
}

/// Random bits as one symbol other than zero.
pub(crate) fn error_symbol(b: &mut Builder, field: &Field, bits: &[Net]) -> Vec<Net> {
    let mut symbol = symbols(b, field, bits);
    let higher = b.or_all(&symbol[1..]);
    symbol[0] = b.or(symbol[0], !higher);
    symbol
}

/// How many random bits must all be one for about `hits` in `tries`, and at most one in two.
pub(crate) fn odds(hits: usize, tries: usize) -> usize {
    (tries / hits.max(1)).max(2).ilog2() as usize
}

/// A single one among `width` bits, which moves on in each enabled clock.
pub(crate) fn walking_one(b: &mut Builder, name: &str, width: usize, enable: Net) -> Vec<Net> {
    let initial: Vec<bool> = (0..width).map(|bit| bit == 0).collect();
    let ring = b.register_with(name, &initial, true);
    let mut next = ring.q.clone();
    next.rotate_right(1);
    b.drive(&ring, &next, enable);
    ring.q
}

/// `word` as it was in this clock and in each of the `clocks` before it.
pub(crate) fn history(b: &mut Builder, name: &str, word: &[Net], clocks: usize) -> Vec<Vec<Net>> {
    let mut bits = word.to_vec();
    if clocks > 0 {
        let past = b.register(name, clocks * word.len());
        bits.extend(&past.q);
        b.drive(&past, &bits[..past.q.len()], Net::ONE);
    }
    bits.chunks(word.len()).map(<[Net]>::to_vec).collect()
}

/// Counts enabled clocks from zero, round and round.
pub(crate) struct Counter {
    pub value: Vec<Net>,
    pub is_first: Net,
    pub is_last: Net,
}

impl Counter {
    pub fn new(b: &mut Builder, name: &str, length: usize, enable: Net) -> Self {
        let count = b.register(name, Net::width_for(length - 1));
        let (next, is_last) =
            (b.increment(&count.q), b.equals_constant(&count.q, length as u64 - 1));
        b.drive(&count, &next, enable);
        b.clear_when(&count, is_last);
        Self { is_first: b.equals_constant(&count.q, 0), is_last, value: count.q }
    }
}
