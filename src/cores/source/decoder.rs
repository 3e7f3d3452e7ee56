//! Decodes a codeword each clock. The loop that sets the clock holds only the window: compare,
//! then shift. The message's end, the rank and the symbol are worked out in the stages behind it.

use super::feeder::{Feeder, Words};
use super::parts::{bits_of, shift_down};
use super::shape::Shape;
use super::symbol;
use crate::circuit::Circuit;
use crate::circuit::shell::{Skid, accept, stage};
use crate::code::SourceCode;
use crate::netlist::{Builder, Net};

pub(super) fn build(code: &SourceCode, shape: Shape) -> Circuit {
    let Shape { longest, digit_bits, .. } = shape;
    let mut builder = Builder::new();
    let b = &mut builder;
    let words = Words {
        data: shape.digits.input(b, "s_axis_tdata"),
        valid: b.input_bit("s_axis_tvalid"),
        last: b.input_bit("s_axis_tlast"),
        count: b.input("s_axis_tuser", shape.count_bits()),
    };
    let skid = Skid::new(b);

    b.section("flow", "Handshakes, and the place in the message");
    let advance = skid.room();
    // The window holds digits of the message; a codeword has just left it; that was none.
    let [primed, decoded, broken] = ["primed", "decoded", "broken"].map(|name| b.register(name, 1));
    let (feeder, restart) = Feeder::new(b, shape, &words, advance, (decoded.q[0], broken.q[0]));
    accept(b, feeder.ready);

    b.section("length", "The length of the codeword in the window");
    // A message begins behind a longest codeword, whose leaving fills the window.
    let runs = code.table.runs();
    let filler = bits_of(runs[runs.len() - 1].last.iter().copied(), digit_bits);
    let window = b.register_with("window", &filler, true);
    let thresholds = symbol::thresholds(b, code, &window.q);
    let length = symbol::length(b, code, &thresholds);
    let bad_digit = symbol::has_bad_digit(b, code, &window.q, &thresholds);
    let is_none = b.or(bad_digit, !thresholds[runs.len() - 1]);

    b.section("shift", "The codeword leaves the window");
    // What leaves the window is the codeword's tail, so one shifter gives both.
    let tail_bits = symbol::tail_digits(code) * digit_bits;
    let digits = [&vec![Net::ZERO; tail_bits], &window.q[..], &feeder.ahead].concat();
    let mut tail = shift_down(b, &digits, (&length, longest), digit_bits, tail_bits + filler.len());
    let next = tail.split_off(tail_bits);
    feeder.consume(b, &length);
    let restarts = b.and(advance, restart);
    let changes = b.or(feeder.steps, restarts);
    let leaves = b.and(feeder.steps, primed.q[0]);
    let fails = b.and(leaves, is_none);
    for (register, d, enable) in [
        (&window, next, changes),
        (&primed, vec![Net::ONE], changes),
        (&decoded, vec![leaves], advance),
        (&broken, vec![fails], advance),
    ] {
        b.drive(register, &d, enable);
        b.clear_when(register, restart);
    }

    let tail = stage(b, "codeword_tail", &tail, advance);
    let length = stage(b, "codeword_length", &length, advance);
    let block = symbol::block(b, code, &tail, &length, advance);

    b.section("flow", "");
    let invalid = b.or(broken.q[0], feeder.past_end);
    let last = b.or(broken.q[0], feeder.at_end);
    let flags = b.delay("rank_flags", &[decoded.q[0], last, invalid], advance);
    let flags = b.delay("symbol_flags", &flags, advance);
    let beat = skid.pass(b, "beat", &[&flags[1..], &block].concat());
    let valid = skid.pass_valid(b, flags[0]);
    let block = b.mask(&beat[2..], !beat[1]);
    shape.symbols.output(b, "m_axis_tdata", &block);
    b.output_bit("m_axis_tvalid", valid);
    b.output_bit("m_axis_tlast", beat[0]);
    b.output_bit("invalid", beat[1]);
    let latency = 4 + longest.div_ceil(shape.word);
    shape
        .circuit(code, builder.finish(), latency)
        .says("s_axis_tuser", format!("must be driven: tied to zero, it drops the last word of every message. For whole words tie it to {}", shape.word))
        .says("invalid", "marks a beat of zeros with tlast; the rest of that message is dropped")
        .says("latency", format!("at least {latency} clocks; a symbol waits for the {} digits after it, or for tlast", 2 * longest))
}
