//! The flags of a lookup. They are exact: `corrected` is high for the leaders' syndromes alone.

use super::predecode::{Value, any_of};
use crate::netlist::{Builder, Net};

/// (corrected, uncorrectable), where `known` are the syndromes that give `errors` other than zero.
pub(super) fn exact(b: &mut Builder, bits: &[Net], known: &[Value], errors: &[Net]) -> (Net, Net) {
    let mut ways = vec![any_of(b, bits, known), b.or_all(errors)];
    ways.extend(by_parity(b, bits, known));
    let corrected = ways.into_iter().min_by_key(|&way| gates_between(b, bits, way));
    let corrected = corrected.unwrap_or(Net::ZERO);
    // The test for zero need not look at a bit that alone is a leader's syndrome.
    let zero = vec![false; bits.len()];
    let unit = known.iter().filter(|value| value.iter().filter(|&&bit| bit).count() == 1).min();
    let harmless = any_of(b, bits, &Vec::from_iter(unit.copied().into_iter().chain([&zero[..]])));
    (corrected, b.and(!harmless, !corrected))
}

/// Where all known syndromes are odd, their parity stands in for the top bit, and the test on the
/// other bits need not tell odd from even.
fn by_parity(b: &mut Builder, bits: &[Net], known: &[Value]) -> Option<Net> {
    let odd = |value: &Value| value.iter().fold(false, |sum, bit| sum ^ bit);
    if known.is_empty() || !known.iter().all(odd) {
        return None;
    }
    let either_top =
        |value: &Value| [false, true].map(|top| [&value[..bits.len() - 1], &[top]].concat());
    let doubled: Vec<Vec<bool>> = known.iter().flat_map(either_top).collect();
    let listed = any_of(b, bits, &doubled.iter().map(Vec::as_slice).collect::<Vec<_>>());
    let parity = b.xor_all(bits);
    Some(b.and(parity, listed))
}

/// The gates that `output` needs beyond `inputs`.
fn gates_between(b: &Builder, inputs: &[Net], output: Net) -> usize {
    let netlist = b.netlist();
    let mut seen = vec![false; netlist.node_count()];
    inputs.iter().for_each(|input| seen[input.index()] = true);
    let (mut count, mut open) = (0, vec![output]);
    while let Some(net) = open.pop() {
        if !std::mem::replace(&mut seen[net.index()], true) {
            count += 1;
            open.extend(netlist.gate(net.node()).operands());
        }
    }
    count
}
