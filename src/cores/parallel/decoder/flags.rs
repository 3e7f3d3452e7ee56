//! The flags of a lookup. They are exact: `corrected` is high for the leaders' syndromes alone.

use super::predecode::{Value, any_of};
use crate::hdl::{Bit, Word};

/// (corrected, uncorrectable), where `known` are the syndromes that give `errors` other than zero.
pub(super) fn exact(bits: Word, known: &[Value], errors: Word) -> (Bit, Bit) {
    let ways = [any_of(bits, known), errors.any()].into_iter().chain(by_parity(bits, known));
    let corrected = ways.min_by_key(|way| way.gates_from(bits)).unwrap_or(Bit::ZERO);
    // The test for zero need not look at a bit that alone is a leader's syndrome.
    let zero = vec![false; bits.width()];
    let unit = known.iter().filter(|value| value.iter().filter(|&&bit| bit).count() == 1).min();
    let harmless = any_of(bits, &Vec::from_iter(unit.copied().into_iter().chain([&zero[..]])));
    (corrected, !harmless & !corrected)
}

/// Where all known syndromes are odd, their parity stands in for the top bit, and the test on the
/// other bits need not tell odd from even.
fn by_parity(bits: Word, known: &[Value]) -> Option<Bit> {
    let odd = |value: &Value| value.iter().fold(false, |sum, bit| sum ^ bit);
    if known.is_empty() || !known.iter().all(odd) {
        return None;
    }
    let either_top =
        |value: &Value| [false, true].map(|top| [&value[..bits.width() - 1], &[top]].concat());
    let doubled: Vec<Vec<bool>> = known.iter().flat_map(either_top).collect();
    let listed = any_of(bits, &doubled.iter().map(Vec::as_slice).collect::<Vec<_>>());
    Some(Bit::parity(bits) & listed)
}
