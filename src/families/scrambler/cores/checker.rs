//! The checker of a test pattern.
//!
//! It takes its state from the line once, and then runs on its own, so that a wrong bit shows once
//! and not at every tap. A state counts only after a stretch of words has borne it out.

use super::line::Line;
use crate::circuit::Circuit;
use crate::error::Result;
use crate::hdl::{Bit, Builder, Signal, Word, section};

/// Noise passes for the pattern with a chance of one in two to this power.
const PROVING_BITS: usize = 64;
/// Errors are counted in groups of bits. Noise spoils 15 groups in 16, and one error in a hundred
/// bits one in 25.
const GROUP: usize = 4;
/// The lock goes by so many bits of a word, the first ones. They hold any state.
pub(super) const WATCHED: usize = 128;
/// The least that a window holds, so that neither chance nor one ruined word drops the lock.
const WINDOW_GROUPS: usize = 256;

/// Its spans, in words.
pub(super) struct Timing {
    /// Without an error, before it locks.
    proving: usize,
    window: usize,
    /// A power of two: so many bad groups in a window drop the lock.
    tolerance: usize,
    /// The most from the start of a clean pattern to `locked`.
    pub to_lock: usize,
}

impl Timing {
    pub fn of(line: &Line) -> Self {
        let (degree, groups) = (line.code.degree(), line.width.min(WATCHED).div_ceil(GROUP));
        let proving = degree.max(PROVING_BITS).div_ceil(line.width);
        let window = WINDOW_GROUPS.div_ceil(groups).max(proving).next_power_of_two();
        // The state may fill, be taken with its last wrong bit, and show that a whole state later.
        let to_lock = 2 * degree.div_ceil(line.width) + proving + 1;
        Self { proving, window, tolerance: 1 << (window * groups / 3).ilog2(), to_lock }
    }

    /// The most words from the start of noise to the loss of the lock.
    pub fn to_unlock(&self) -> usize {
        2 * self.window + 4
    }
}

pub(super) fn build(line: &Line) -> Result<Circuit> {
    let (timing, degree, width) = (Timing::of(line), line.code.degree(), line.width);
    let module = Builder::new();
    let (valid, data) = line.input("A word from the line");
    let data = data ^ Bit::from(line.code.is_inverted());
    let lock = "The lock: takes a state from the line, proves it, and drops it where errors crowd";
    section("lock", lock);
    let (locked, judged) = (Bit::register("is_locked"), Bit::register("judged"));
    let wants_state = Bit::register_from("wants_state", Bit::ONE);

    section("sequence", "The pattern that should come, and the bits that differ from it");
    let (state, received) = (Word::register("state", degree), Word::register("received", degree));
    let heard = received.append(data).slice(width..);
    received.drive_when(valid, heard);
    let expected = line.continued(state);
    let errors = data ^ expected.slice(degree..);
    let groups = errors.resize(width.min(WATCHED)).any_in_lanes(GROUP);
    let bad_groups = groups.registered("bad_groups").clear_when(!valid);
    let ones_stick = line.code.is_stuck(line.code.ones());
    let is_dead = (!state.any() | (Bit::all(state) & ones_stick)).registered("is_dead");

    let about = "Counts the words, and the groups of bits with an error in each window of them";
    section("tally", about);
    let words = Word::register("words", timing.window.ilog2() as usize);
    let limit_bit = timing.tolerance.ilog2() as usize;
    let tally = Word::register("bad_in_window", limit_bit + 2);
    tally
        .clear_when(Bit::all(words.append(judged)) | !locked)
        .drive(tally + bad_groups.count_ones().registered("bad_in_word"));

    section("lock", lock);
    let is_refuted = judged & bad_groups.append(is_dead).any();
    let fails = locked.mux(tally.slice(limit_bit..).any(), is_refuted);
    let reloads = (fails | wants_state).named("reloads");
    wants_state.drive(reloads & !valid);
    judged.drive(!reloads & valid);
    words.clear_when(reloads).drive_when(judged | reloads, words + 1);
    state.drive_when(valid, reloads.mux(heard, expected.slice(width..)));
    let holds = (locked | (judged & words.equals(timing.proving - 1))) & !fails;
    locked.drive(holds);

    section("report", "The wrong bits of each word, while the lock holds");
    let wrong_bits = errors.registered("wrong_bits").clear_when(!(valid & holds));
    valid.registered("word_valid").output("valid_out", "error_out is for a new word");
    locked.output("locked", "The checker has found the pattern");
    line.bus().pack(wrong_bits).output("error_out", "The bits of that word that were wrong");
    let lock = format!(
        "within {} clean words at any phase, never on a stuck line; dropped where {} groups of {} bits have errors within {} words",
        timing.to_lock,
        timing.tolerance,
        GROUP.min(width),
        timing.window
    );
    let errors = "error_out marks each wrong bit once; it is zero without valid_out and locked";
    Ok(line.describe(module.finish()?, "data_in").says("lock", lock).says("errors", errors))
}
