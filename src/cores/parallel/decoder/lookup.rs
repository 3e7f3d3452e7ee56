//! The coset-leader lookup: each bit of the error pattern is a set of syndromes.

use super::frame::{Count, Verdict};
use super::leaders::Leader;
use super::predecode::{Value, any_of};
use super::syndrome::Syndrome;
use super::{flags, grouping};
use crate::code::BlockCode;
use crate::netlist::{Builder, Net};
use crate::options::Target;

/// About how many gates the lookup takes.
pub(super) fn cost(code: &BlockCode, leaders: &[Leader]) -> usize {
    let matching = 1 + code.redundancy() * code.field.symbol_bits() / 16;
    let ones = |leader: &Leader| -> usize {
        leader.errors.iter().map(|(_, value)| value.count_ones() as usize).sum()
    };
    leaders.iter().map(|leader| matching + ones(leader)).sum()
}

pub(super) fn decode(
    b: &mut Builder,
    code: &BlockCode,
    syndrome: &Syndrome,
    leaders: &[Leader],
    target: Target,
) -> Verdict {
    let width = code.field.symbol_bits();
    let spell = |leader: &Leader| -> Vec<bool> {
        leader.syndrome.iter().flat_map(|s| (0..width).map(move |bit| s >> bit & 1 == 1)).collect()
    };
    let mut spelled: Vec<Vec<bool>> = leaders.iter().map(spell).collect();
    let mut bits = syndrome.bits.clone();
    let odd = |value: &Vec<bool>| value.iter().fold(false, |sum, bit| sum ^ bit);
    if target == Target::Gates && !leaders.is_empty() && spelled.iter().all(odd) {
        // With the parity in place of the top bit, that bit has one value to tell instead of two.
        let top = bits.len() - 1;
        bits[top] = b.xor_all(&bits);
        spelled.iter_mut().for_each(|value| value[top] = true);
    }
    let mut sets: Vec<Vec<Value>> = vec![Vec::new(); code.n() * width];
    for (leader, value) in leaders.iter().zip(&spelled) {
        for &(position, error) in &leader.errors {
            for bit in (0..width).filter(|bit| error >> bit & 1 == 1) {
                sets[position * width + bit].push(value);
            }
        }
    }

    b.section("lookup", "Lookup: the coset leader of the syndrome");
    let errors: Vec<Net> = if sets.iter().all(|set| set.len() <= 1) {
        let on_data = code.data_positions.iter().flat_map(|at| &sets[at * width..][..width]);
        let groups =
            grouping::choose(bits.len(), &on_data.flatten().copied().collect::<Vec<_>>(), target);
        let matches = |set: &Vec<Value>| {
            set.first().map_or(Net::ZERO, |value| equals(b, &bits, &groups, value))
        };
        sets.iter().map(matches).collect()
    } else {
        sets.iter().map(|set| any_of(b, &bits, set)).collect()
    };

    b.section("flags", "Flags: whether the syndrome is zero, a leader's, or neither");
    let (corrected, uncorrectable) = if code.coset_count() == (leaders.len() + 1).into() {
        (syndrome.damaged(b), Net::ZERO)
    } else {
        let known: Vec<Value> = spelled.iter().map(Vec::as_slice).collect();
        flags::exact(b, &bits, &known, &errors)
    };
    let most_errors = leaders.iter().map(|leader| leader.errors.len()).max().unwrap_or(0);
    Verdict { errors, count: Count::AtMost(most_errors), message: None, corrected, uncorrectable }
}

/// Whether `bits` equal `value`, from a predecoder for each group.
fn equals(b: &mut Builder, bits: &[Net], groups: &[Vec<usize>], value: Value) -> Net {
    groups.iter().fold(Net::ONE, |all, group| {
        let (bits, part): (Vec<Net>, Vec<bool>) =
            group.iter().map(|&at| (bits[at], value[at])).unzip();
        let matches = any_of(b, &bits, &[&part]);
        b.and(all, matches)
    })
}
