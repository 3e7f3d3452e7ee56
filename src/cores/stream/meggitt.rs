//! Meggitt's decoder: shifts the remainder until an error reaches the top of the word, where a
//! table knows it. The table holds only the patterns with an error in the top beat.

use super::findings::Findings;
use super::layout::Layout;
use super::marks::{Marks, Pulse};
use super::remainder::{Divider, Powers};
use crate::algebra::{Field, Symbol};
use crate::circuit::field;
use crate::circuit::shell::{stage, stage_or_zero};
use crate::code::BlockCode;
use crate::netlist::{Builder, Net};

/// Past this, a ROM of coset leaders is the cheaper way, where there can be one.
pub(super) const SMALL_TABLE_BITS: usize = 1 << 18;
pub(super) const MAX_TABLE_BITS: usize = 1 << 22;

/// The bits of all the remainders that the table compares with.
pub(super) fn table_bits(code: &BlockCode, layout: &Layout, radius: usize) -> usize {
    let code = code.word();
    let per_lane = code.sphere_size(radius - 1) * (code.field.order() - 1);
    let bits = per_lane * layout.lanes.min(layout.n) * (layout.bits * code.redundancy());
    bits.try_into().unwrap_or(usize::MAX)
}

/// Adds the remainder of every way to put up to `more` errors on `columns`, to `sum`.
fn spread(
    field: &Field,
    columns: &[&[Symbol]],
    more: usize,
    sum: Vec<Symbol>,
    found: &mut Vec<Vec<Symbol>>,
) {
    for (index, column) in columns.iter().enumerate().filter(|_| more > 0) {
        for value in field.elements().skip(1) {
            let mut sum = sum.clone();
            field.add_scaled(&mut sum, value, column);
            spread(field, &columns[index + 1..], more - 1, sum, found);
        }
    }
    found.push(sum);
}

/// Whether `bits` equals one of the words, which are distinct constants, as a trie.
fn is_among(b: &mut Builder, bits: &[Net], words: &[&[Net]]) -> Net {
    match words {
        [] => Net::ZERO,
        [only] => b.equals(bits, only),
        _ => {
            let [zero, one] = [Net::ZERO, Net::ONE].map(|head| {
                let tails = words.iter().filter(|word| word[0] == head).map(|word| &word[1..]);
                is_among(b, &bits[1..], &tails.collect::<Vec<_>>())
            });
            b.mux(bits[0], one, zero)
        }
    }
}

/// The error on one of the columns, if `remainder` is that of `radius` errors or fewer.
fn error_at(
    b: &mut Builder,
    symbols: &Field,
    (columns, at): (&[&[Symbol]], usize),
    radius: usize,
    remainder: &[Net],
) -> Vec<Net> {
    let Some(column) = columns.get(at) else { return field::constant(symbols, &[0]) };
    let others =
        if radius > 1 { [&columns[..at], &columns[at + 1..]].concat() } else { Vec::new() };
    let mut terms = vec![Vec::new(); symbols.symbol_bits()];
    for value in symbols.elements().skip(1) {
        let (mut found, alone) = (Vec::new(), column.iter().map(|&c| symbols.mul(c, value)));
        spread(symbols, &others, radius - 1, alone.collect(), &mut found);
        let words: Vec<Vec<Net>> = found.iter().map(|sum| field::constant(symbols, sum)).collect();
        let matches = is_among(b, remainder, &words.iter().map(Vec::as_slice).collect::<Vec<_>>());
        let bits = terms.iter_mut().enumerate().filter(|(bit, _)| value >> bit & 1 == 1);
        bits.for_each(|(_, terms)| terms.push(matches));
    }
    terms.iter().map(|terms| b.or_all(terms)).collect()
}

/// The table sees a window of n positions that slides down from the top of the word. Patterns in
/// it differ in their remainders as those in the word do, whether or not the code is cyclic. Once
/// one matches, the rest of it matches in turn; it is the word's own if none lies below position 0.
pub(super) fn search(
    b: &mut Builder,
    (code, layout, divider): (&BlockCode, &Layout, &Divider),
    radius: usize,
    (remainder, stray, load): (&[Net], Net, Pulse),
    room: Net,
) -> Findings {
    b.section("meggitt", "Shifts the remainder, and knows each error as it reaches the top.");
    let (symbols, top) = (&code.field, layout.n - 1 + layout.padding);
    let powers = Powers::new(code, top + 1);
    let (walk, _) = Marks::walk(b, layout, load, room);
    let state = b.data_register("shifted", remainder.len());
    // An interleaved word has every so-manyth position, and every so-manyth term of the remainder.
    let (depth, r) = (code.depth(), code.redundancy());
    let mut errors = vec![Vec::new(); layout.lanes];
    for word in 0..depth.min(layout.lanes) {
        let terms = || (0..r).filter(|term| (r - 1 - term) % depth == (top - word) % depth);
        let column = |below: usize| terms().map(|term| powers.of(top - below)[term]).collect();
        let columns: Vec<Vec<Symbol>> = (word..layout.n).step_by(depth).map(column).collect();
        let columns: Vec<&[Symbol]> = columns.iter().map(Vec::as_slice).collect();
        let own = terms().flat_map(|term| &state.q[term * layout.bits..][..layout.bits]);
        let own: Vec<Net> = own.copied().collect();
        for (at, error) in errors.iter_mut().skip(word).step_by(depth).enumerate() {
            *error = error_at(b, symbols, (&columns, at), radius, &own);
        }
    }
    let errors = errors.concat();
    let in_word = layout.lanes.min(layout.n);
    let known =
        field::apply(b, symbols, &powers.falling(top, in_word), &errors[..in_word * layout.bits]);
    let left = field::subtract(b, symbols, &state.q, &known);
    let shifted = divider.shift(b, &left, &Net::word(0, layout.width()));
    let next = b.mux_words(load.net, remainder, &shifted);
    let (moves, loads) = (b.or(load.net, walk.valid), b.and(room, load.net));
    let moves = b.and(room, moves);
    b.drive(&state, &next, moves);
    let stray = stage(b, "word_stray", &[stray], loads)[0];

    let marks = walk.delayed(b, "found", room);
    let unexplained = b.or_all(&[&left[..], &[stray]].concat());
    let unexplained = stage(b, "found_unexplained", &[unexplained], room)[0];
    // The window's beats start at the first symbol, the stream's at the fill before it.
    let errors = stage(b, "found_errors", &errors, room);
    let (now, late) = errors.split_at(layout.width() - layout.fill * layout.bits);
    let errors = [&stage_or_zero(b, "late_errors", late, room, walk.first), now].concat();
    let padding = &errors[layout.width() - layout.padding * layout.bits..];
    let beyond = b.or_all(&[padding, late, &[unexplained]].concat());
    let hopeless = b.and(marks.last, beyond);
    let changed = errors.chunks(layout.bits).map(|error| b.or_all(error)).collect();
    Findings { marks, errors, hopeless, roots: None, changed, most: radius * depth }
}
