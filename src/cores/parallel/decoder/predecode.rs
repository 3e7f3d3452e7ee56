//! Tests whether a word is among some constants.
//!
//! The word is halved again and again, always at the same places, so all tests on one word share
//! their predecoders. A set that is a product of sets of halves costs one gate more than those.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::hdl::{Bit, Word};

/// A constant, lowest bit first.
pub(super) type Value<'a> = &'a [bool];

/// The width of the low half.
pub(super) fn half(width: usize) -> usize {
    width.div_ceil(2)
}

/// Whether `bits` equal one of the distinct `values`.
pub(super) fn any_of(bits: Word, values: &[Value]) -> Bit {
    if values.is_empty() {
        return Bit::ZERO;
    }
    let mut values = values.to_vec();
    values.sort_unstable();
    let most = 1_usize.checked_shl(bits.width() as u32).is_some_and(|all| 2 * values.len() > all);
    if most {
        let spell =
            |value: usize| Vec::from_iter((0..bits.width()).map(|bit| value >> bit & 1 == 1));
        let all = Vec::from_iter((0..1 << bits.width()).map(spell));
        let others = all.iter().map(Vec::as_slice).filter(|v| values.binary_search(v).is_err());
        return !any_of(bits, &others.collect::<Vec<_>>());
    }
    if bits.width() == 1 {
        return bits.bit(0) ^ !values[0][0];
    }
    any_of_split(bits, half(bits.width()), &values)
}

/// As [`any_of`], with a first cut of one's own.
pub(super) fn any_of_split(bits: Word, low_width: usize, values: &[Value]) -> Bit {
    let (low, high) = bits.split_at(low_width);
    let mut lows_of: BTreeMap<Value, Vec<Value>> = BTreeMap::new();
    for value in values.iter().sorted() {
        lows_of.entry(&value[low.width()..]).or_default().push(&value[..low.width()]);
    }
    let mut highs_of: BTreeMap<Vec<Value>, Vec<Value>> = BTreeMap::new();
    for (high, lows) in lows_of {
        highs_of.entry(lows).or_default().push(high);
    }
    Bit::any(highs_of.iter().map(|(lows, highs)| any_of(low, lows) & any_of(high, highs)))
}
