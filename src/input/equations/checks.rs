//! From an encoder's outputs to its check bits, in order behind the data.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use super::outputs::{Encoder, Family};
use super::value::{Sum, terms};
use crate::algebra::{Matrix, Symbol};
use crate::error::{Notes, Result};
use crate::input::text::quoted;

const MAX_ENTRIES: usize = 1 << 24;
const REORDERED: &str = "the text gives the bits other places; here the checks follow the data";

pub(crate) struct Equations {
    /// The check bits are this times the data.
    pub parity: Matrix,
    /// For each data bit and then each check bit: 1 where it is inverted.
    pub inversions: Vec<Symbol>,
}

fn is_run(numbers: &BTreeSet<usize>) -> bool {
    numbers.first().zip(numbers.last()).is_some_and(|(first, last)| last - first < numbers.len())
}

/// Refuses a gap among the numbers of an output's bits. Hamming's own are 1, 2, 4 and so on.
fn check_numbers(family: &Family, data: &[usize], notes: &mut Notes) -> Result<()> {
    let (numbers, name): (Vec<usize>, _) =
        (family.bits.keys().copied().collect(), quoted(&family.name));
    let (first, gap) = (numbers[0], numbers.windows(2).find(|pair| pair[0] + 1 < pair[1]));
    let powers = &numbers[usize::from(first == 0)..];
    let doubles =
        powers.first() == Some(&1) && powers.windows(2).all(|pair| pair[1] == 2 * pair[0]);
    if let Some(gap) = gap.map(|pair| pair[0] + 1) {
        refuse_if!(!doubles, "bit {gap} of {name} has no equation")
            .hint("give it one, or number the bits without a gap")?;
        if numbers == [0, 1, 2, 4] {
            notes.push(format!("{name} is taken to have no bit {gap}"));
        }
    } else if first > data[0].min(1) && first != data[data.len() - 1] + 1 && numbers.len() > 1 {
        notes.push(format!("{name} is taken to begin with bit {first}"));
    }
    Ok(())
}

/// The numbers of the data's bits, ascending.
fn data_bits(encoder: &Encoder, notes: &mut Notes) -> Result<Vec<usize>> {
    let (name, outputs) = (quoted(&encoder.data), &encoder.outputs);
    let used: BTreeSet<usize> =
        outputs.iter().flat_map(|family| family.bits.values()).flat_map(terms).collect();
    let own: BTreeSet<usize> =
        outputs.iter().flat_map(|family| family.bits.keys().copied()).collect();
    // A textbook numbers data and checks by their places in one word: p1, p2, d3, p4, d5.
    let is_one_word = outputs.iter().any(|family| family.name == encoder.data)
        || !encoder.is_declared
            && own.len() > 1
            && own.is_disjoint(&used)
            && is_run(&(&own | &used));
    let [left, right] =
        encoder.range.or(used.last().zip(used.first()).map(|(&a, &b)| [a, b])).unwrap_or_default();
    let all = left.min(right)..=left.max(right);
    let data: Vec<usize> = all.filter(|number| !(is_one_word && own.contains(number))).collect();
    refuse_if!(used.is_empty(), "the outputs are constants").hint("check the names of the bits")?;
    if !is_one_word {
        outputs.iter().try_for_each(|family| check_numbers(family, &data, notes))?;
    } else if own.first() < data.last() {
        notes.push(REORDERED.into());
    }
    if left < right || data[0] > 1 && !is_one_word && !encoder.is_declared {
        let place = "position 0, the lowest bit of the port";
        notes.push(format!("bit {} of {name} is taken as {place}", data[0]));
    }
    Ok(data)
}

pub(super) fn arrange(mut encoder: Encoder, notes: &mut Notes) -> Result<Equations> {
    let data = data_bits(&encoder, notes)?;
    let is_data = |family: &Family| !family.has_sums() && family.bits.len() == data.len();
    encoder.outputs.sort_by_key(|family| !is_data(family));
    let bits: Vec<&Sum> = encoder.outputs.iter().flat_map(|family| family.bits.values()).collect();
    // Outputs that repeat every data bit are the whole codeword. Else a lone bit is a check too.
    let copy = |sum: &Sum| terms(sum).exactly_one().ok();
    let is_block =
        |block: &[&Sum]| block.iter().zip(&data).all(|(sum, &bit)| copy(sum) == Some(bit));
    let start = bits.windows(data.len()).position(is_block).unwrap_or(0);
    let copies =
        bits.iter().enumerate().skip(start).rev().filter_map(|(at, sum)| Some((copy(sum)?, at)));
    let mut copies: BTreeMap<usize, usize> = copies.collect();
    if copies.len() < data.len() {
        if 2 * copies.len() > data.len().max(4) {
            notes.push(
                "the outputs repeat only some of the data, so all are taken as check bits".into(),
            );
        }
        copies.clear();
    } else if !copies.values().copied().eq(0..data.len()) {
        notes.push(REORDERED.into());
    }
    let places: BTreeSet<usize> = copies.values().copied().collect();
    let checks: Vec<&Sum> =
        (0..bits.len()).filter(|at| !places.contains(at)).map(|at| bits[at]).collect();
    let (r, k) = (checks.len(), data.len());
    let is_impossible = r == 0 || r.saturating_mul(k) > MAX_ENTRIES;
    refuse_if!(is_impossible, "the outputs have {r} check bits on {k} of data")
        .hint(format!("a code needs one, and at most {MAX_ENTRIES} entries"))?;
    let families = encoder.outputs.iter().filter(|family| copies.is_empty() || !is_data(family));
    let names: Vec<String> = families.map(|family| quoted(&family.name)).collect();
    if let Some(name) = names.iter().find(|name| name.to_lowercase().contains("syn")) {
        notes.push(format!("{name} is taken as check bits; the masks of a syndrome go to --check"));
    }
    if names.len() > 1 {
        notes.push(format!("the check bits are taken from {}, in this order", names.join(", ")));
    }
    let has = |sum: &Sum, bit: usize| sum.bit(bit as u64 + 1);
    let unchecked: Vec<usize> =
        data.iter().copied().filter(|&bit| !checks.iter().any(|sum| has(sum, bit))).collect();
    if !unchecked.is_empty() {
        let (name, bits) = (quoted(&encoder.data), unchecked.iter().take(16).join(", "));
        let cure = format!("; --shorten {} drops them", unchecked.len());
        let cure = if data.ends_with(&unchecked) { &cure } else { "" };
        notes.push(format!("no check covers these bits of {name}: {bits}{cure}"));
    }
    let inverted = |sum: &Sum| Symbol::from(sum.bit(0));
    let of_data = data.iter().map(|bit| copies.get(bit).map_or(0, |&at| inverted(bits[at])));
    let inversions = of_data.chain(checks.iter().map(|sum| inverted(sum))).collect();
    let parity = Matrix::from_fn(r, k, |row, at| has(checks[row], data[at]).into());
    Ok(Equations { parity, inversions })
}
