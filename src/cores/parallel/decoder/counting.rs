//! Counting to a small bound, which is shallower in unary than with adders.

use crate::netlist::{Builder, Net};

/// For each count from 0 to `most`, whether at least that many nets are high.
pub(super) fn at_least(b: &mut Builder, nets: &[Net], most: usize) -> Vec<Net> {
    if nets.len() <= 1 {
        return Net::resize(&[&[Net::ONE], nets].concat(), most + 1);
    }
    let (low, high) = nets.split_at(nets.len().next_power_of_two() / 2);
    let (low, high) = (at_least(b, low, most), at_least(b, high, most));
    let reaches = |count: usize| {
        let splits: Vec<Net> =
            (0..=count).map(|part| b.and(low[part], high[count - part])).collect();
        b.or_all(&splits)
    };
    (0..=most).map(reaches).collect()
}

/// Whether at most `bound` nets are high.
pub(super) fn at_most(b: &mut Builder, nets: &[Net], bound: usize) -> Net {
    !at_least(b, nets, bound + 1)[bound + 1]
}
