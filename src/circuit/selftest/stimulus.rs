//! Pseudo-random symbols and errors.

use crate::algebra::Field;
use crate::circuit::field;
use crate::hdl::{Signal, Word};

/// The taps of x^31 + x^28 + 1, which is primitive.
const TAPS: [usize; 2] = [31, 28];
pub(crate) const DATA_SEED: u64 = 0x2f6b_94d1;
pub(crate) const ERROR_SEED: u64 = 0x5c3a_e187;

/// `width` new bits of a maximal sequence in each enabled clock.
pub(crate) fn noise(name: &str, seed: u64, width: usize) -> Word {
    let state = Word::register_from(name, Word::constant(seed.into(), TAPS[0]));
    let mut sequence = Vec::from_iter(state);
    for _ in 0..width {
        let [far, near] = TAPS.map(|tap| sequence[sequence.len() - tap]);
        sequence.push(far ^ near);
    }
    let (now, later) = Word::from_iter(sequence).split_at(width);
    state.drive(later);
    now
}

/// Random bits as symbols: a pattern that is none becomes zero.
pub(crate) fn symbols(field: &Field, bits: Word) -> Word {
    bits.lanes(field.symbol_bits()).map(|bits| bits & field::holds_symbols(field, bits)).collect()
}

/// Random bits as one symbol other than zero.
pub(crate) fn error_symbol(field: &Field, bits: Word) -> Word {
    let (lowest, higher) = symbols(field, bits).split_at(1);
    (lowest | !higher.any()).append(higher)
}

/// How many random bits must all be one for about `hits` in `tries`, and at most one in two.
pub(crate) fn odds(hits: usize, tries: usize) -> usize {
    (tries / hits.max(1)).max(2).ilog2() as usize
}

/// A single one among `width` bits, which moves on in each enabled clock.
pub(crate) fn walking_one(name: &str, width: usize) -> Word {
    let ring = Word::register_from(name, Word::constant(1, width));
    ring.drive(ring.rotate_up(1));
    ring
}
