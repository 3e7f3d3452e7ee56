//! Looks up a codeword each clock and packs it behind the digits that wait for a full word.

use super::parts::{lookup, wrap};
use super::shape::Shape;
use crate::algebra::Symbol;
use crate::check::pack;
use crate::circuit::Circuit;
use crate::error::Result;
use crate::families::source::model::SourceCode;
use crate::hdl::{Beat, Bit, Builder, Signal, Stream, StreamPorts, Word, section, when, width_for};

/// With `flags` it has the port `invalid`.
pub(super) fn build(code: &SourceCode, shape: Shape, flags: bool) -> Result<Circuit> {
    let Shape { word, longest, digit_bits, .. } = shape;
    let module = Builder::new();
    let ports = StreamPorts {
        data: (shape.symbols.width(), "A symbol or block"),
        last: Some("The last of a message"),
        ..StreamPorts::default()
    };
    let symbols = Stream::input(ports)
        .map(|beat| Beat { data: shape.symbols.unpack(beat.data), ..beat })
        .skid();

    section("flow", "Handshakes, and the digits in hand");
    let (most, first_word) = (word - 1 + longest, word * digit_bits);
    let (count, ending) = (Word::register("count", width_for(most)), Bit::register("ending"));
    let packed = Word::register("packed_digits", most * digit_bits);
    let (full, wrapped) = wrap(count, most, word);
    let fits = count.at_most(word);
    let closes = ending & fits;
    let words =
        Stream::new(Beat::new(full | ending, shape.digits.pack(packed.resize(first_word)), closes));
    let moves = !words.valid | words.ready;
    // A codeword may follow once less than a word is left, and nothing of another message.
    let has_space =
        ending.mux(fits, if longest > word { count.at_most(2 * word - 1) } else { Bit::ONE });

    section("table", "The codeword and its length");
    let (loaded, row) = when(moves & has_space, || {
        let symbol = symbols.take_when(Bit::ONE);
        let loaded = symbol.valid.registered("loaded");
        ending.drive(loaded & symbol.last.delayed("last"));
        (loaded, lookup("codeword", &table(code, shape), symbol.data))
    });
    let joins = loaded & has_space;
    let (digits, length) = (row & joins).split_at(longest * digit_bits);

    section("pack", "The codeword moves behind the digits in hand");
    let fill = wrapped & !closes;
    let placed =
        digits.shift_up(fill.resize(word.next_power_of_two().ilog2() as usize), digit_bits);
    // Digits lie beyond the first word only while that word is on offer.
    let (first, rest) = packed.split_at(first_word);
    let staying = words.valid.mux(rest.resize(packed.width()), first.resize(packed.width()));
    packed.drive_when(moves, staying | placed.resize(packed.width()));
    count.drive_when(moves, fill.resize(count.width()) + length);

    words.output("Packed digits of the codewords", "The last word of a message");
    full.mux(word.into(), count.resize(shape.count_bits()))
        .output("m_axis_tuser", "The digits that are in use");
    if flags {
        let dropped = Bit::register("dropped_symbol");
        when(moves, || dropped.clear_when(closes).set_when(joins & !length.any()));
        (dropped & closes).output("invalid", "With tlast: a symbol had no codeword");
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
        Circuit { notes: Vec::from_iter(dropping), ..shape.circuit(code, module.finish()?, 2) };
    let flag = if flags { "; invalid is then high with its message's tlast" } else { "" };
    let dropped = format!("a symbol without a codeword adds no digits{flag}");
    let complete = code.table.ranked.len() == 1 << shape.block_bits;
    Ok(circuit.may_say("no codeword", (!complete).then_some(dropped)))
}

/// For each pattern of the input: the digits, padded with zeros, then their number.
fn table(code: &SourceCode, shape: Shape) -> Vec<Vec<bool>> {
    let bits = code.symbol_bits();
    let row = |pattern: usize| {
        let lane = |lane: usize| (pattern >> (lane * bits) & ((1 << bits) - 1)) as Symbol;
        let codeword = code.codeword(&(0..code.block).map(lane).collect::<Vec<_>>());
        let mut row = pack(codeword, shape.digit_bits);
        row.resize(shape.longest * shape.digit_bits, false);
        row.extend(pack(&[codeword.len() as Symbol], width_for(shape.longest)));
        row
    };
    (0..1 << shape.block_bits).map(row).collect()
}
