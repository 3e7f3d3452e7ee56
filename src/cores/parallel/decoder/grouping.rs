//! Chooses which syndrome bits to predecode together, where each output waits for one syndrome.
//!
//! A gate takes two groups, and a lookup table three or more beside the bit that it corrects.
//! Either way a group costs a cell for each value it must tell.

use rustc_hash::FxHashSet;

use super::predecode::{Value, half};
use crate::options::Target;

/// Past these the search would take long, and the choice matters little.
const MOST_BITS: usize = 24;
const MOST_VALUES: usize = 1100;

/// A partition of the bits.
pub(super) fn choose(width: usize, values: &[Value], target: Target) -> Vec<Vec<usize>> {
    let (inputs, all) = (target.cell_inputs(), Vec::from_iter(0..width));
    if width < inputs || width > MOST_BITS || values.len() > MOST_VALUES {
        return vec![all];
    }
    let pack = |value: &Value| value.iter().rev().fold(0, |all, &bit| all << 1 | u32::from(bit));
    let values: Vec<u32> = values.iter().map(pack).collect();
    let split = |order: &[usize]| -> Vec<Vec<usize>> {
        if target == Target::Gates {
            return vec![order.to_vec()];
        }
        let bound = |group: usize| width * group / 3;
        let [low, middle, high] = [0, 1, 2].map(|group| &order[bound(group)..bound(group + 1)]);
        // Where a table has the inputs, the low bits need no predecoder. ABC's result swings by a
        // quarter with the order of the groups, so run the benchmark after any change to it.
        let groups: Vec<&[usize]> = match 3 + low.len() <= inputs {
            true => [high, middle].into_iter().chain(low.chunks(1)).collect(),
            false => vec![middle, high, low],
        };
        groups.into_iter().map(<[usize]>::to_vec).collect()
    };
    split(&descend(all, |order| split(order).iter().map(|g| cells(g, &values, inputs)).sum()))
}

/// The cells that predecode a group.
fn cells(group: &[usize], values: &[u32], inputs: usize) -> usize {
    if group.len() == 1 {
        return 0;
    }
    let mask = group.iter().fold(0, |mask, bit| mask | 1 << bit);
    let distinct = values.iter().map(|value| value & mask).collect::<FxHashSet<u32>>().len();
    let (low, high) = group.split_at(half(group.len()));
    match group.len() <= inputs {
        true => distinct,
        false => distinct + cells(low, values, inputs) + cells(high, values, inputs),
    }
}

/// Swaps two items at a time while that lowers the cost.
pub(super) fn descend(mut order: Vec<usize>, cost: impl Fn(&[usize]) -> usize) -> Vec<usize> {
    let mut least = cost(&order);
    loop {
        let before = least;
        for (i, j) in (0..order.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
            order.swap(i, j);
            match cost(&order) {
                lower if lower < least => least = lower,
                _ => order.swap(i, j),
            }
        }
        if least == before {
            return order;
        }
    }
}
