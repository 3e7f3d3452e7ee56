//! Looks up a codeword each clock and packs it behind the digits that wait for a full word.

use super::parts::{bits_of, constant, lookup, shift_up, wrap};
use super::shape::Shape;
use crate::algebra::Symbol;
use crate::circuit::Circuit;
use crate::circuit::shell::{Skid, accept, latch, stage};
use crate::code::SourceCode;
use crate::netlist::{Builder, Net};

/// With `flags` it has the port `invalid`.
pub(super) fn build(code: &SourceCode, shape: Shape, flags: bool) -> Circuit {
    let Shape { word, longest, digit_bits, .. } = shape;
    let mut builder = Builder::new();
    let b = &mut builder;
    let symbol = shape.symbols.input(b, "s_axis_tdata");
    let [offered, last, ready] =
        ["s_axis_tvalid", "s_axis_tlast", "m_axis_tready"].map(|name| b.input_bit(name));

    b.section("flow", "Handshakes, and the digits in hand");
    let most = word - 1 + longest;
    let count = b.register("count", Net::width_for(most));
    let ending = b.register("ending", 1);
    let (full, wrapped) = wrap(b, &count.q, most, word);
    let valid = b.or(full, ending.q[0]);
    let fits = b.at_most(&count.q, word);
    let closes = b.and(ending.q[0], fits);
    let moves = b.or(!valid, ready);
    // A codeword may follow once less than a word is left, and nothing of another message.
    let short = if longest > word { b.at_most(&count.q, 2 * word - 1) } else { Net::ONE };
    let room = b.mux(ending.q[0], fits, short);
    let takes = b.and(moves, room);
    let skid = Skid::before(b, takes);
    accept(b, skid.room());
    let beat = skid.pass(b, "beat", &[&[last], &symbol[..]].concat());
    let offered = skid.pass_valid(b, offered);

    b.section("table", "The codeword and its length");
    let loaded = b.delay("loaded", &[offered], takes)[0];
    let last = stage(b, "last", &beat[..1], takes)[0];
    let row = lookup(b, "codeword", &table(code, shape), &beat[1..], takes);
    let joins = b.and(loaded, room);
    let row = b.mask(&row, joins);
    let (digits, length) = row.split_at(longest * digit_bits);

    b.section("pack", "The codeword moves behind the digits in hand");
    let fill = b.mask(&wrapped, !closes);
    let offset = Net::resize(&fill, word.next_power_of_two().ilog2() as usize);
    let width = most * digit_bits;
    let placed = Net::resize(&shift_up(b, digits, &offset, digit_bits), width);
    let packed = b.register("packed_digits", width);
    let rest = Net::resize(&packed.q[word * digit_bits..], width);
    // Digits lie beyond the first word only while that word is on offer.
    let staying = b.mux_words(valid, &rest, &Net::resize(&packed.q[..word * digit_bits], width));
    let next: Vec<Net> = staying.iter().zip(placed).map(|(&old, new)| b.or(old, new)).collect();
    b.drive(&packed, &next, moves);
    let sum = b.add(&fill, length);
    b.drive(&count, &Net::resize(&sum, count.q.len()), moves);
    let ends = b.and(loaded, last);
    b.drive(&ending, &[ends], takes);

    let widths = shape.count_bits();
    let in_word = b.mux_words(full, &constant(word), &Net::resize(&count.q, widths));
    shape.digits.output(b, "m_axis_tdata", &packed.q[..word * digit_bits]);
    b.output_bit("m_axis_tvalid", valid);
    b.output_bit("m_axis_tlast", closes);
    b.output("m_axis_tuser", &in_word);
    if flags {
        let dropped = b.register("dropped_symbol", 1);
        let has_digits = b.or_all(length);
        let drops = b.and(joins, !has_digits);
        latch(b, &dropped, drops, closes, moves);
        let invalid = b.and(dropped.q[0], closes);
        b.output_bit("invalid", invalid);
    }
    let lacking = code.table.codewords.iter().filter(|codeword| codeword.is_empty()).count();
    let dropping = (lacking > 0 && !flags).then(|| {
        format!(
            "{lacking} of the {} symbols have no codeword, and the encoder drops them unflagged; \
             --with invalid adds a flag",
            code.table.codewords.len()
        )
    });
    let circuit =
        Circuit { notes: Vec::from_iter(dropping), ..shape.circuit(code, builder.finish(), 2) };
    let flag = if flags { "; invalid is then high with its message's tlast" } else { "" };
    let dropped = format!("a symbol without a codeword adds no digits{flag}");
    let complete = code.table.ranked.len() == 1 << shape.block_bits;
    circuit.may_say("no codeword", (!complete).then_some(dropped))
}

/// For each pattern of the input: the digits, padded with zeros, then their number.
fn table(code: &SourceCode, shape: Shape) -> Vec<Vec<bool>> {
    let bits = code.symbol_bits();
    let row = |pattern: usize| {
        let lane = |lane: usize| (pattern >> (lane * bits) & ((1 << bits) - 1)) as Symbol;
        let codeword = code.codeword(&(0..code.block).map(lane).collect::<Vec<_>>());
        let mut row = bits_of(codeword.iter().copied(), shape.digit_bits);
        row.resize(shape.longest * shape.digit_bits, false);
        row.extend(bits_of([codeword.len() as Symbol], Net::width_for(shape.longest)));
        row
    };
    (0..1 << shape.block_bits).map(row).collect()
}
