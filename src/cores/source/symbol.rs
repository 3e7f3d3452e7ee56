//! What the canonical form gives: a codeword's length by one comparison for each length, and its
//! rank by adding a constant to its last digits. Only the step from rank to symbol is a table.

use super::parts::{bits_of, constant, lookup};
use crate::algebra::Symbol;
use crate::circuit::shell::stage;
use crate::code::SourceCode;
use crate::code::source::Run;
use crate::netlist::{Builder, Net};

/// Digits as one number whose top holds the first.
fn as_number<T: Copy>(bits: &[T], digit_bits: usize) -> Vec<T> {
    bits.chunks(digit_bits).rev().flatten().copied().collect()
}

/// For each run, whether the window begins with one of its codewords or with a shorter one.
pub(super) fn thresholds(b: &mut Builder, code: &SourceCode, window: &[Net]) -> Vec<Net> {
    let bits = code.digit_bits();
    let threshold = |run: &Run| {
        let last = as_number(&bits_of(run.last.iter().copied(), bits), bits);
        let last: Vec<Net> = last.into_iter().map(Net::constant).collect();
        !b.less_than(&last, &as_number(&window[..run.length * bits], bits))
    };
    code.table.runs().iter().map(threshold).collect()
}

/// The length in binary. A bit changes at few thresholds, so it is a short sum of intervals.
pub(super) fn length(b: &mut Builder, code: &SourceCode, thresholds: &[Net]) -> Vec<Net> {
    let runs = code.table.runs();
    let edge = |run: usize| match run {
        0 => Net::ZERO,
        _ if run == runs.len() => Net::ONE,
        _ => thresholds[run - 1],
    };
    let bit = |bit: usize| {
        let is_set = |run: &Run| run.length >> bit & 1 == 1;
        let (mut start, mut terms) = (0, Vec::new());
        for stretch in runs.chunk_by(|a, b| is_set(a) == is_set(b)) {
            if is_set(&stretch[0]) {
                terms.push(b.and(!edge(start), edge(start + stretch.len())));
            }
            start += stretch.len();
        }
        b.or_all(&terms)
    };
    (0..Net::width_for(code.table.longest())).map(bit).collect()
}

/// Whether the codeword holds a bit pattern that is no digit.
pub(super) fn has_bad_digit(
    b: &mut Builder,
    code: &SourceCode,
    window: &[Net],
    thresholds: &[Net],
) -> Net {
    let runs = code.table.runs();
    let is_bad = |(place, digit): (usize, &[Net])| {
        let shorter = runs.iter().rposition(|run| run.length <= place);
        let is_digit = b.at_most(digit, code.table.radix - 1);
        b.and(!is_digit, !shorter.map_or(Net::ZERO, |run| thresholds[run]))
    };
    let bad: Vec<Net> = window.chunks(code.digit_bits()).enumerate().map(is_bad).collect();
    b.or_all(&bad)
}

/// How many of a codeword's last digits it takes to tell it from the others of its length.
pub(super) fn tail_digits(code: &SourceCode) -> usize {
    let varying =
        |run: &Run| run.length - run.first.iter().zip(run.last).take_while(|(a, b)| a == b).count();
    let most = code.table.runs().iter().map(varying).max().unwrap_or(0);
    let rank_bits = Net::width_for(code.table.ranked.len() - 1);
    match code.table.radix.is_power_of_two() {
        // A carry out of the digits kept does no harm where a run's ranks wrap with them.
        true => most.min(rank_bits.div_ceil(code.digit_bits())),
        false => most,
    }
}

/// The block that a codeword stands for, two enabled clocks later. `tail` is its last
/// [`tail_digits`], behind zeros where it has fewer.
pub(super) fn block(
    b: &mut Builder,
    code: &SourceCode,
    tail: &[Net],
    length: &[Net],
    enable: Net,
) -> Vec<Net> {
    let (table, bits) = (&code.table, code.digit_bits());
    let (runs, rank_bits) = (table.runs(), Net::width_for(table.ranked.len() - 1));
    b.section("rank", "The codeword's place among all codewords");
    let kept = tail.len() / bits;
    let value = tail.chunks(bits).fold(vec![Net::ZERO; rank_bits], |value, digit| {
        let places = (0..=bits).filter(|place| table.radix >> place & 1 == 1);
        places.fold(Net::resize(digit, rank_bits), |sum, place| {
            let term = [&vec![Net::ZERO; place], &value[..]].concat();
            Net::resize(&b.add(&sum, &term), rank_bits)
        })
    });
    let offset = |length: usize| {
        let run = runs.iter().rfind(|run| run.length <= length).unwrap_or(&runs[0]);
        let push = |value: usize, &digit: &Symbol| {
            (value * table.radix + usize::from(digit)) % (1 << rank_bits)
        };
        let first = run.first[run.length.saturating_sub(kept)..].iter().fold(0, push);
        Net::resize(&constant(run.rank + (1 << rank_bits) - first), rank_bits)
    };
    let offset = b.choose(length, &(0..=table.longest()).map(offset).collect::<Vec<_>>());
    let rank = Net::resize(&b.add(&value, &offset), rank_bits);
    let rank = stage(b, "codeword_rank", &rank, enable);

    b.section("table", "The symbol of that rank");
    let row = |&entry: &usize| bits_of(code.symbols_of(entry), code.symbol_bits());
    lookup(b, "symbol", &table.ranked.iter().map(row).collect::<Vec<_>>(), &rank, enable)
}
