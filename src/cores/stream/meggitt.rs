//! Meggitt's decoder: shifts the remainder until an error reaches the top of the word, where a
//! table knows it. The table holds only the patterns with an error in the top beat.

use super::findings::Findings;
use super::layout::BlockLayout;
use super::marks::Marks;
use super::remainder::{Divider, Powers, Remainder};
use crate::algebra::{Field, Symbol};
use crate::circuit::field;
use crate::code::BlockCode;
use crate::hdl::{Bit, Signal, Word, section, when};

/// Past this, a ROM of coset leaders is the cheaper way, where there can be one.
pub(super) const SMALL_TABLE_BITS: usize = 1 << 18;
pub(super) const MAX_TABLE_BITS: usize = 1 << 22;

/// The bits of all the remainders that the table compares with.
pub(super) fn table_bits(code: &BlockCode, layout: &BlockLayout, radius: usize) -> usize {
    let code = code.word();
    let per_lane = code.sphere_size(radius - 1) * (code.field.order() - 1);
    let bits = per_lane * layout.lanes.min(layout.n) * (layout.bits * code.redundancy());
    bits.try_into().unwrap_or(usize::MAX)
}

/// `sum` plus the remainder of every way to put up to `more` errors on `columns`.
fn patterns(field: &Field, columns: &[&[Symbol]], more: usize, sum: Vec<Symbol>) -> Vec<Word> {
    let mut found = Vec::new();
    for (index, column) in columns.iter().enumerate().filter(|_| more > 0) {
        for value in field.elements().skip(1) {
            let mut sum = sum.clone();
            field.add_scaled(&mut sum, value, column);
            found.extend(patterns(field, &columns[index + 1..], more - 1, sum));
        }
    }
    found.push(field::constant(field, &sum));
    found
}

/// Whether `bits` equals one of the words, which are distinct constants, as a trie.
fn is_among(bits: Word, words: &[Word]) -> Bit {
    match words {
        [] => Bit::ZERO,
        [only] => bits.equals(*only),
        _ => {
            let [zero, one] = [Bit::ZERO, Bit::ONE].map(|head| {
                let tails =
                    words.iter().filter(|word| word.bit(0) == head).map(|word| word.slice(1..));
                is_among(bits.slice(1..), &Vec::from_iter(tails))
            });
            bits.bit(0).mux(one, zero)
        }
    }
}

/// The error on one of the columns, if `remainder` is that of `t` errors or fewer.
fn error_at(symbols: &Field, columns: &[&[Symbol]], at: usize, t: usize, remainder: Word) -> Word {
    let Some(column) = columns.get(at) else { return field::constant(symbols, &[0]) };
    let others = if t > 1 { [&columns[..at], &columns[at + 1..]].concat() } else { Vec::new() };
    let has = |value: Symbol| {
        let alone = column.iter().map(|&entry| symbols.mul(entry, value)).collect();
        is_among(remainder, &patterns(symbols, &others, t - 1, alone))
    };
    Word::from_iter(symbols.elements().skip(1).map(has))
        .one_hot_value(symbols.symbol_bits(), |line| line as u64 + 1)
}

/// The table sees a window of n positions that slides down from the top of the word. Patterns in
/// it differ in their remainders as those in the word do, whether or not the code is cyclic. Once
/// one matches, the rest of it matches in turn; it is the word's own if none lies below position 0.
pub(super) fn search(divider: &Divider, radius: usize, remainder: Remainder) -> Findings {
    section("meggitt", "Shifts the remainder, and knows each error as it reaches the top.");
    let (code, layout, load) = (divider.code, &divider.layout, remainder.done.high);
    let (symbols, top) = (&code.field, layout.n - 1 + layout.padding);
    let powers = Powers::new(code, top + 1);
    let (scan, _) = Marks::scan(layout, remainder.done);
    let state = Word::data_register("shifted", remainder.value.width());
    // An interleaved word has every so-manyth position, and every so-manyth term of the remainder.
    let (depth, r) = (code.depth(), code.redundancy());
    let mut errors = vec![Word::EMPTY; layout.lanes];
    for word in 0..depth.min(layout.lanes) {
        let terms = || (0..r).filter(|term| (r - 1 - term) % depth == (top - word) % depth);
        let column = |below: usize| terms().map(|term| powers.of(top - below)[term]).collect();
        let columns: Vec<Vec<Symbol>> = (word..layout.n).step_by(depth).map(column).collect();
        let columns: Vec<&[Symbol]> = columns.iter().map(Vec::as_slice).collect();
        let own = state.select(&Vec::from_iter(terms()), layout.bits);
        for (at, error) in errors.iter_mut().skip(word).step_by(depth).enumerate() {
            *error = error_at(symbols, &columns, at, radius, own);
        }
    }
    let (errors, in_word) = (Word::concat(errors), layout.lanes.min(layout.n));
    let known =
        field::apply(symbols, &powers.falling(top, in_word), errors.slice(..in_word * layout.bits));
    let left = field::subtract(symbols, state, known);
    let (moves, zeros) = (load | scan.valid, Word::zeros(layout.width()));
    state.drive_when(moves, load.mux(remainder.value, divider.shift(left, zeros)));
    let illegal = when(load, || remainder.illegal.delayed("word_illegal"));

    let marks = scan.delayed("found");
    let unexplained = left.append(illegal).any().delayed("found_unexplained");
    // The window's beats start at the first symbol, the stream's at the fill before it.
    let (now, late) =
        errors.delayed("found_errors").split_at(layout.width() - layout.fill * layout.bits);
    let errors = late.delayed_or_zero("late_errors", scan.first).append(now);
    let padding = errors.slice(layout.width() - layout.padding * layout.bits..);
    let failure = marks.last & padding.append(late).append(unexplained).any();
    Findings::new(layout, marks, errors, failure, radius * depth)
}
