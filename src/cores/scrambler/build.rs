//! Scramblers, descramblers and pattern generators.

use super::line::Line;
use crate::circuit::Circuit;
use crate::circuit::shell::{flag, stage};
use crate::code::scrambler::Mode;
use crate::netlist::{Builder, Net};

fn finish(mut builder: Builder, line: &Line, valid: Net, word: &[Net]) -> Circuit {
    let valid = flag(&mut builder, "word_valid", valid, Net::ONE);
    builder.output_bit("valid_out", valid);
    line.bus().output(&mut builder, "data_out", word);
    line.describe(builder.finish(), "data_out")
}

/// Where the bits that are sent are the register's own, one register is both state and output.
pub(super) fn sender(line: &Line) -> Circuit {
    let mut b = Builder::new();
    let (valid, data) = match line.code.mode {
        Mode::SelfSync => (b.input_bit("valid_in"), line.bus().input(&mut b, "data_in")),
        Mode::Additive | Mode::Pattern { .. } => (b.input_bit("en"), Vec::new()),
    };
    b.section(
        "sequence",
        "The last bits sent, the newest on top; each new one is a sum of earlier ones",
    );
    let (degree, width) = (line.code.degree(), line.width);
    let initial = [vec![false; width.saturating_sub(degree)], line.past()].concat();
    let initial: Vec<bool> = initial.iter().map(|bit| bit ^ line.code.is_inverted()).collect();
    let sent = b.register_with("sent", &initial, true);
    let bits = match data.is_empty() {
        true => line.continued(&mut b, &line.polarised(&sent.q)),
        false => line.scrambled(&mut b, &sent.q, &data),
    };
    b.drive(&sent, &line.polarised(&bits[width..]), valid);
    finish(b, line, valid, &sent.q[sent.q.len() - width..])
}

pub(super) fn self_sync_descrambler(line: &Line) -> Circuit {
    let mut b = Builder::new();
    let (valid, data) = (b.input_bit("valid_in"), line.bus().input(&mut b, "data_in"));
    b.section(
        "sequence",
        "The last bits received, the newest on top; their taps are added back in",
    );
    let received = b.register_with("received", &line.past(), true);
    let bits = [&received.q[..], &data].concat();
    b.drive(&received, &bits[line.width..], valid);
    let feedback: Vec<Net> =
        (0..line.width).map(|bit| line.feedback(&mut b, &bits[..received.q.len() + bit])).collect();
    let plain = b.xor_words(&data, &feedback);
    let word = stage(&mut b, "word", &plain, valid);
    let settles = format!(
        "whatever the far end's state, the data is right after {} bits",
        line.code.degree()
    );
    finish(b, line, valid, &word).says("use", settles)
}

/// It is its own inverse.
pub(super) fn additive(line: &Line) -> Circuit {
    let mut b = Builder::new();
    let (start, valid) = (b.input_bit("start"), b.input_bit("valid_in"));
    let data = line.bus().input(&mut b, "data_in");
    b.section(
        "sequence",
        "The last bits of the sequence, the newest on top; each new one is a sum of earlier ones",
    );
    let past = b.register_with("past", &line.past(), true);
    let opening: Vec<Net> = line.past().into_iter().map(Net::constant).collect();
    let state = b.mux_words(start, &opening, &past.q);
    let bits = line.continued(&mut b, &state);
    b.drive(&past, &bits[line.width..], valid);
    b.section("sum", "The data plus the sequence");
    let sum = b.xor_words(&data, &bits[state.len()..]);
    let word = stage(&mut b, "word", &sum, valid);
    finish(b, line, valid, &word)
        .says("use", "start, with valid_in, begins the sequence anew at this word; so does a reset")
}
