//! The coset-leader lookup: each bit of the error pattern is a set of syndromes.

use super::frame::{Count, Verdict};
use super::leaders::Leader;
use super::predecode::{Value, any_of};
use super::syndrome::Syndrome;
use super::{flags, grouping};
use crate::code::BlockCode;
use crate::hdl::{Bit, Word, section};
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
    let mut bits = syndrome.bits;
    let odd = |value: &Vec<bool>| value.iter().fold(false, |sum, bit| sum ^ bit);
    if target == Target::Gates && !leaders.is_empty() && spelled.iter().all(odd) {
        // With the parity in place of the top bit, that bit has one value to tell instead of two.
        let top = bits.width() - 1;
        bits = bits.slice(..top).append(Bit::parity(bits));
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

    section("lookup", "Lookup: the coset leader of the syndrome");
    let errors: Word = if sets.iter().all(|set| set.len() <= 1) {
        let on_data = code.data_positions.iter().flat_map(|at| &sets[at * width..][..width]);
        let groups =
            grouping::choose(bits.width(), &on_data.flatten().copied().collect::<Vec<_>>(), target);
        let matches =
            |set: &Vec<Value>| set.first().map_or(Bit::ZERO, |value| equals(bits, &groups, value));
        sets.iter().map(matches).collect()
    } else {
        sets.iter().map(|set| any_of(bits, set)).collect()
    };

    section("flags", "Flags: whether the syndrome is zero, a leader's, or neither");
    let (corrected, uncorrectable) = if code.coset_count() == (leaders.len() + 1).into() {
        (syndrome.bits.any(), Bit::ZERO)
    } else {
        let known: Vec<Value> = spelled.iter().map(Vec::as_slice).collect();
        flags::exact(bits, &known, errors)
    };
    let most_errors = leaders.iter().map(|leader| leader.errors.len()).max().unwrap_or(0);
    Verdict { errors, count: Count::AtMost(most_errors), message: None, corrected, uncorrectable }
}

/// Whether `bits` equal `value`, from a predecoder for each group.
fn equals(bits: Word, groups: &[Vec<usize>], value: Value) -> Bit {
    let part = |group: &[usize]| Vec::from_iter(group.iter().map(|&at| value[at]));
    groups.iter().fold(Bit::ONE, |all, group| all & any_of(bits.select(group, 1), &[&part(group)]))
}
