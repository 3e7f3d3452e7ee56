//! What the canonical form gives: a codeword's length by one comparison for each length, and its
//! rank by adding a constant to its last digits. Only the step from rank to symbol is a table.

use super::parts::lookup;
use crate::algebra::Symbol;
use crate::check::pack;
use crate::families::source::model::{Run, SourceCode};
use crate::hdl::{Bit, Signal, Word, section, width_for};

/// For each run, whether the window begins with one of its codewords or with a shorter one.
pub(super) fn thresholds(code: &SourceCode, window: Word) -> Word {
    let bits = code.digit_bits();
    // The first digit goes on top.
    let as_number = |digits: Word| Word::concat(digits.lanes(bits).rev());
    let threshold = |run: &Run| {
        let last = Word::from_iter(pack(run.last, bits));
        as_number(window.resize(run.length * bits)).at_most(as_number(last))
    };
    code.table.runs().iter().map(threshold).collect()
}

/// The length in binary. A bit changes at few thresholds, so it is a short sum of intervals.
pub(super) fn length(code: &SourceCode, thresholds: Word) -> Word {
    let runs = code.table.runs();
    let edges = thresholds.resize(runs.len() - 1).append(Bit::ONE).shifted_up(1);
    let bit = |bit: usize| {
        let (is_set, mut end) = (|run: &Run| run.length >> bit & 1 == 1, 0);
        Bit::any(runs.chunk_by(|a, b| is_set(a) == is_set(b)).filter_map(|stretch| {
            end += stretch.len();
            is_set(&stretch[0]).then(|| !edges.bit(end - stretch.len()) & edges.bit(end))
        }))
    };
    (0..width_for(code.table.longest())).map(bit).collect()
}

/// Whether the codeword holds a bit pattern that is no digit.
pub(super) fn has_bad_digit(code: &SourceCode, window: Word, thresholds: Word) -> Bit {
    let runs = code.table.runs();
    Bit::any(window.lanes(code.digit_bits()).enumerate().map(|(place, digit)| {
        let shorter = runs.iter().rposition(|run| run.length <= place);
        !digit.at_most(code.table.radix - 1) & !shorter.map_or(Bit::ZERO, |run| thresholds.bit(run))
    }))
}

/// How many of a codeword's last digits it takes to tell it from the others of its length.
pub(super) fn tail_digits(code: &SourceCode) -> usize {
    let varying =
        |run: &Run| run.length - run.first.iter().zip(run.last).take_while(|(a, b)| a == b).count();
    let most = code.table.runs().iter().map(varying).max().unwrap_or(0);
    let rank_bits = width_for(code.table.ranked.len() - 1);
    match code.table.radix.is_power_of_two() {
        // A carry out of the digits kept does no harm where a run's ranks wrap with them.
        true => most.min(rank_bits.div_ceil(code.digit_bits())),
        false => most,
    }
}

/// The block that a codeword stands for, two enabled clocks later. `tail` is its last
/// [`tail_digits`], behind zeros where it has fewer.
pub(super) fn block(code: &SourceCode, tail: Word, length: Word) -> Word {
    let (table, bits) = (&code.table, code.digit_bits());
    let (runs, rank_bits, kept) =
        (table.runs(), width_for(table.ranked.len() - 1), tail.width() / bits);
    section("rank", "The codeword's place among all codewords");
    let offset = |length: usize| {
        let run = runs.iter().rfind(|run| run.length <= length).unwrap_or(&runs[0]);
        let push = |value: usize, &digit: &Symbol| {
            (value * table.radix + usize::from(digit)) % (1 << rank_bits)
        };
        let first = run.first[run.length.saturating_sub(kept)..].iter().fold(0, push);
        Word::from(run.rank + (1 << rank_bits) - first).resize(rank_bits)
    };
    let offset = length.choose(&Vec::from_iter((0..=table.longest()).map(offset)));
    let rank = (Word::from_digits(tail.lanes(bits), table.radix, rank_bits) + offset)
        .delayed("codeword_rank");

    section("table", "The symbol of that rank");
    let row = |&entry: &usize| pack(&Vec::from_iter(code.symbols_of(entry)), code.symbol_bits());
    lookup("symbol", &Vec::from_iter(table.ranked.iter().map(row)), rank)
}
