//! Decodes a codeword each clock. The loop that sets the clock holds only the window: compare,
//! then shift. The message's end, the rank and the symbol are worked out in the stages behind it.

use super::feeder::{FLOW, Feeder};
use super::shape::Shape;
use super::symbol;
use crate::check::pack;
use crate::circuit::Circuit;
use crate::error::Result;
use crate::families::source::model::SourceCode;
use crate::hdl::{Beat, Bit, Builder, Signal, Stream, StreamPorts, Word, section, when};

/// The blocks, with `user` high where the digits were no codeword.
fn decode(code: &SourceCode, shape: Shape, words: Stream) -> Beat {
    let Shape { longest, digit_bits, .. } = shape;
    section("length", "The length of the codeword in the window");
    // A message begins behind a longest codeword, whose leaving fills the window.
    let last = &code.table.codewords[code.table.ranked[code.table.ranked.len() - 1]];
    let window = Word::register_from("window", Word::from_iter(pack(last, digit_bits)));
    let thresholds = symbol::thresholds(code, window);
    let length = symbol::length(code, thresholds).named("window_length");
    let is_none = symbol::has_bad_digit(code, window, thresholds) | !thresholds.top();

    section("flow", FLOW);
    // The window holds digits of the message; a codeword has just left it; that was none.
    let [primed, decoded, broken] = ["primed", "decoded", "broken"].map(Bit::register);
    let Feeder { ahead, steps, at_end, past_end, restart } =
        Feeder::new(shape, words, length, decoded, broken);

    section("shift", "The codeword leaves the window");
    // What leaves the window is the codeword's tail, so one shifter gives both.
    let tail_bits = symbol::tail_digits(code) * digit_bits;
    let digits = window.append(ahead).shifted_up(tail_bits);
    let (tail, next) = digits
        .shift_down(length, longest, digit_bits, tail_bits + window.width())
        .split_at(tail_bits);
    when(steps | restart, || {
        window.clear_when(restart).drive(next);
        primed.clear_when(restart).drive(Bit::ONE);
    });
    decoded.clear_when(restart).drive(steps & primed);
    broken.clear_when(restart).drive(steps & primed & is_none);
    let block =
        symbol::block(code, tail.delayed("codeword_tail"), length.delayed("codeword_length"));

    section("flow", FLOW);
    let flags = Word::from_iter([decoded, broken | at_end, broken | past_end])
        .registered("rank_flags")
        .registered("symbol_flags");
    Beat { user: flags.slice(2..), ..Beat::new(flags.bit(0), block, flags.bit(1)) }
}

pub(super) fn build(code: &SourceCode, shape: Shape) -> Result<Circuit> {
    let module = Builder::new();
    let words = Stream::input(StreamPorts {
        data: (shape.digits.width(), "Packed digits of the codewords"),
        last: Some("The last word of a message"),
        user: (shape.count_bits(), "With tlast: the digits that are in use"),
        keep: 0,
    });
    let blocks = Stream::from_pipeline(|| {
        decode(code, shape, words.map(|beat| Beat { data: shape.digits.unpack(beat.data), ..beat }))
    });
    let invalid = blocks.user.any();
    blocks
        .map(|beat| Beat { data: shape.symbols.pack(beat.data & !invalid), ..beat })
        .output("A decoded symbol or block", "The last of a message");
    invalid.output("invalid", "With tlast: the digits were no codeword");
    let (longest, latency) = (shape.longest, 4 + shape.longest.div_ceil(shape.word));
    Ok(shape
        .circuit(code, module.finish()?, latency)
        .says("s_axis_tuser", format!("must be driven: tied to zero, it drops the last word of every message. For whole words tie it to {}", shape.word))
        .says("invalid", "marks a beat of zeros with tlast; the rest of that message is dropped")
        .says("latency", format!("at least {latency} clocks; a symbol waits for the {} digits after it, or for tlast", 2 * longest)))
}
