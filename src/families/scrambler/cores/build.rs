//! Scramblers, descramblers and pattern generators.

use super::line::Line;
use super::state::State;
use crate::circuit::Circuit;
use crate::error::Result;
use crate::families::scrambler::model::Mode;
use crate::hdl::{Bit, Builder, Signal, Word, section, when};

const RECURRENCE: &str = "the newest on top; each new one is a sum of earlier ones";

fn finish(module: Builder, line: &Line, valid: Bit, word: Word, what: &str) -> Result<Circuit> {
    valid.registered("word_valid").output("valid_out", "data_out has a new word");
    line.bus().pack(word).output("data_out", what);
    Ok(line.describe(module.finish()?, "data_out"))
}

/// Where the bits that are sent are the register's own, one register is both state and output.
pub(super) fn sender(line: &Line) -> Result<Circuit> {
    let (module, scrambles) = (Builder::new(), line.code.mode == Mode::SelfSync);
    let (valid, data) = match scrambles {
        true => line.input("The data to scramble"),
        false => (Bit::input("en", "Asks for the next word"), Word::EMPTY),
    };
    section("sequence", &format!("The last bits sent, {RECURRENCE}"));
    let (older, inverted) =
        (line.width.saturating_sub(line.code.degree()), Bit::from(line.code.is_inverted()));
    let state = State::new("sent", line.past().shifted_up(older) ^ inverted, line.reset);
    let sent = state.present(Bit::ZERO);
    let bits = if scrambles { line.scrambled(sent, data) } else { line.continued(sent ^ inverted) };
    state.drive_when(valid, bits.slice(line.width..) ^ inverted);
    let what = if scrambles { "The scrambled word" } else { "A word of the pattern" };
    let word = state.register.slice(sent.width() - line.width..);
    Ok(finish(module, line, valid, word, what)?.may_say("seed", line.about_seed(line.at_reset())))
}

pub(super) fn self_sync_descrambler(line: &Line) -> Result<Circuit> {
    let module = Builder::new();
    let (valid, data) = line.input("A scrambled word");
    section("sequence", "The last bits received, the newest on top; their taps are added back in");
    let received = Word::register_from("received", line.past());
    let bits = received.append(data);
    received.drive_when(valid, bits.slice(line.width..));
    let feedback = line.tapped(bits, received.width(), 1);
    let word = when(valid, || (data ^ feedback).delayed("word"));
    let degree = line.code.degree();
    let settles = format!("whatever the far end's state, the data is right after {degree} bits");
    Ok(finish(module, line, valid, word, "The descrambled word")?.says("use", settles))
}

/// It is its own inverse.
pub(super) fn additive(line: &Line) -> Result<Circuit> {
    let module = Builder::new();
    let start = Bit::input("start", "With valid_in: the sequence begins anew");
    let (valid, data) = line.input("The word to scramble or descramble");
    section("sequence", &format!("The last bits of the sequence, {RECURRENCE}"));
    let past = State::new("past", line.past(), line.reset);
    let bits = line.continued(past.present(start));
    past.drive_when(valid, bits.slice(line.width..));
    section("sum", "The data plus the sequence");
    let word = when(valid, || (data ^ bits.slice(line.code.degree()..)).delayed("word"));
    let usage = "start, with valid_in, begins the sequence anew at this word; so does a reset";
    let seed = line.about_seed(&format!("with start, and {}", line.at_reset()));
    let circuit = finish(module, line, valid, word, "That word plus the sequence")?;
    Ok(circuit.says("use", usage).may_say("seed", seed))
}
