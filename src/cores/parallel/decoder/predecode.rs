//! Tests whether a word of nets is among some constants.
//!
//! The word is halved again and again, always at the same places, so all tests on one word share
//! their predecoders. A set that is a product of sets of halves costs one gate more than those.

use std::collections::BTreeMap;

use crate::netlist::{Builder, Net};

/// A constant, lowest bit first.
pub(super) type Value<'a> = &'a [bool];

/// The width of the low half.
pub(super) fn half(width: usize) -> usize {
    width.div_ceil(2)
}

/// Every constant of this width, ascending.
pub(super) fn all_values(width: usize) -> Vec<Vec<bool>> {
    (0..1_usize << width)
        .map(|value| (0..width).map(|bit| value >> bit & 1 == 1).collect())
        .collect()
}

/// Whether `bits` equal one of the distinct `values`.
pub(super) fn any_of(b: &mut Builder, bits: &[Net], values: &[Value]) -> Net {
    if values.is_empty() {
        return Net::ZERO;
    }
    let mut values = values.to_vec();
    values.sort_unstable();
    let most = 1_usize.checked_shl(bits.len() as u32).is_some_and(|all| 2 * values.len() > all);
    if most {
        let all = all_values(bits.len());
        let others = all.iter().map(Vec::as_slice).filter(|v| values.binary_search(v).is_err());
        return !any_of(b, bits, &others.collect::<Vec<_>>());
    }
    if let [bit] = bits {
        return bit.invert_if(!values[0][0]);
    }
    let (low, high) = bits.split_at(half(bits.len()));
    let mut lows_of: BTreeMap<Value, Vec<Value>> = BTreeMap::new();
    for value in &values {
        lows_of.entry(&value[low.len()..]).or_default().push(&value[..low.len()]);
    }
    let mut highs_of: BTreeMap<Vec<Value>, Vec<Value>> = BTreeMap::new();
    for (high, lows) in lows_of {
        highs_of.entry(lows).or_default().push(high);
    }
    let product = |(lows, highs): (&Vec<Value>, &Vec<Value>)| {
        let (low, high) = (any_of(b, low, lows), any_of(b, high, highs));
        b.and(low, high)
    };
    let products: Vec<Net> = highs_of.iter().map(product).collect();
    b.or_all(&products)
}
