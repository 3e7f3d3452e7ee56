//! The checker of a test pattern.
//!
//! It takes its state from the line once, and then runs on its own, so that a wrong bit shows once
//! and not at every tap. A state counts only after a stretch of words has borne it out.

use super::line::Line;
use crate::circuit::Circuit;
use crate::circuit::shell::flag;
use crate::netlist::{Builder, Net};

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

pub(super) fn build(line: &Line) -> Circuit {
    let timing = Timing::of(line);
    let (degree, width) = (line.code.degree(), line.width);
    let mut builder = Builder::new();
    let b = &mut builder;
    let (valid, data) = (b.input_bit("valid_in"), line.bus().input(b, "data_in"));
    let data = line.polarised(&data);
    let lock = "The lock: takes a state from the line, proves it, and drops it where errors crowd";
    b.section("lock", lock);
    let (locked, judged) = (b.register("is_locked", 1), b.register("judged", 1));
    let wants_state = b.register_with("wants_state", &[true], true);

    b.section("sequence", "The pattern that should come, and the bits that differ from it");
    let (state, received) = (b.register("state", degree), b.register("received", degree));
    let heard = &[&received.q[..], &data].concat()[width..];
    b.drive(&received, heard, valid);
    let expected = line.continued(b, &state.q);
    let errors = b.xor_words(&data, &expected[degree..]);
    let groups: Vec<Net> =
        errors[..width.min(WATCHED)].chunks(GROUP).map(|group| b.or_all(group)).collect();
    let bad_groups = b.register("bad_groups", groups.len());
    b.drive(&bad_groups, &groups, Net::ONE);
    b.clear_when(&bad_groups, !valid);
    let ones_stick = line.code.is_stuck(u128::MAX >> (128 - degree));
    let (is_zero, is_ones) = (!b.or_all(&state.q), b.and_all(&state.q));
    let is_dead = if ones_stick { b.or(is_zero, is_ones) } else { is_zero };
    let is_dead = flag(b, "is_dead", is_dead, Net::ONE);

    b.section(
        "tally",
        "Counts the words, and the groups of bits with an error in each window of them",
    );
    let words = b.register("words", timing.window.ilog2() as usize);
    let count = b.count_ones(&bad_groups.q);
    let count = b.delay("bad_in_word", &count, Net::ONE);
    let limit_bit = timing.tolerance.ilog2() as usize;
    let tally = b.register("bad_in_window", limit_bit + 2);
    let sum = b.add(&tally.q, &count);
    b.drive(&tally, &sum[..tally.q.len()], Net::ONE);
    let window_ends = b.and_all(&[&words.q[..], &judged.q].concat());
    let restarts = b.or(window_ends, !locked.q[0]);
    b.clear_when(&tally, restarts);
    let (next, is_proved) =
        (b.increment(&words.q), b.equals_constant(&words.q, timing.proving as u64 - 1));

    b.section("lock", lock);
    let (is_wrong, is_crowded) =
        (b.or_all(&[&bad_groups.q[..], &[is_dead]].concat()), b.or_all(&tally.q[limit_bit..]));
    let is_refuted = b.and(judged.q[0], is_wrong);
    let fails = b.mux(locked.q[0], is_crowded, is_refuted);
    let reloads = b.or(fails, wants_state.q[0]);
    let (waits, predicts, counts) =
        (b.and(reloads, !valid), b.and(!reloads, valid), b.or(judged.q[0], reloads));
    b.drive(&wants_state, &[waits], Net::ONE);
    b.drive(&judged, &[predicts], Net::ONE);
    b.drive(&words, &next, counts);
    b.clear_when(&words, reloads);
    let next = b.mux_words(reloads, heard, &expected[width..]);
    b.drive(&state, &next, valid);
    let locks = b.and(judged.q[0], is_proved);
    let holds = b.or(locked.q[0], locks);
    let holds = b.and(holds, !fails);
    b.drive(&locked, &[holds], Net::ONE);

    b.section("report", "The wrong bits of each word, while the lock holds");
    let (marks, reports) = (b.register("wrong_bits", width), b.and(valid, holds));
    b.drive(&marks, &errors, Net::ONE);
    b.clear_when(&marks, !reports);
    let valid = flag(b, "word_valid", valid, Net::ONE);
    b.output_bit("valid_out", valid);
    b.output_bit("locked", locked.q[0]);
    line.bus().output(b, "error_out", &marks.q);
    let lock = format!(
        "within {} clean words at any phase, never on a stuck line; dropped where {} groups of {} bits have errors within {} words",
        timing.to_lock,
        timing.tolerance,
        GROUP.min(width),
        timing.window
    );
    line.describe(builder.finish(), "data_in").says("lock", lock).says(
        "errors",
        "error_out marks each wrong bit once; it is zero without valid_out and locked",
    )
}
