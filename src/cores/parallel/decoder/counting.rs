//! Counting to a small bound, which is shallower in unary than with adders.

use crate::hdl::{Bit, Word};

/// For each count from 0 to `most`, whether at least that many bits are high.
pub(super) fn at_least(bits: Word, most: usize) -> Vec<Bit> {
    if bits.width() <= 1 {
        return Word::from(Bit::ONE).append(bits).resize(most + 1).bits().collect();
    }
    let (low, high) = bits.split_at(bits.width().next_power_of_two() / 2);
    let (low, high) = (at_least(low, most), at_least(high, most));
    (0..=most)
        .map(|count| Bit::any((0..=count).map(|part| low[part] & high[count - part])))
        .collect()
}

/// Whether at most `bound` bits are high.
pub(super) fn at_most(bits: Word, bound: usize) -> Bit {
    !at_least(bits, bound + 1)[bound + 1]
}
