//! Keeps the digits that follow the decoder's window, and knows where the message ends.
//!
//! Words enter a shift register in chunks no wider than need be, and `pointer` marks the first
//! digit behind the window. The register is long enough for the pointer to overrun a chunk by a
//! codeword, so a chunk is fetched on the pointer's stored value, outside the decoder's loop.

use super::parts::{constant, shift_down, wrap};
use super::shape::Shape;
use crate::circuit::shell::stage;
use crate::netlist::{Builder, Net, RegisterHandle};

/// The packed side of the decoder.
pub(super) struct Words {
    pub data: Vec<Net>,
    pub count: Vec<Net>,
    pub valid: Net,
    pub last: Net,
}

pub(super) struct Feeder {
    /// The digits behind the window, as many as the longest codeword has.
    pub ahead: Vec<Net>,
    /// The window may move in this clock.
    pub steps: Net,
    /// The codeword that left the window last ends the message.
    pub at_end: Net,
    /// That codeword runs past the end.
    pub past_end: Net,
    pub ready: Net,
    pointer: RegisterHandle,
    /// What the pointer becomes if the window stays.
    base: Vec<Net>,
    /// Whether the window's next move is due, and its digits are there.
    moves: Net,
    within: Net,
}

fn register_of(b: &mut Builder, name: &str, value: usize, most: usize) -> RegisterHandle {
    let bits: Vec<bool> = (0..Net::width_for(most)).map(|bit| value >> bit & 1 == 1).collect();
    b.register_with(name, &bits, true)
}

impl Feeder {
    /// `decoded` says that a codeword has just left the window, and `broken` that it was none.
    /// Also gives the signal that starts afresh.
    pub fn new(
        b: &mut Builder,
        shape: Shape,
        words: &Words,
        advance: Net,
        (decoded, broken): (Net, Net),
    ) -> (Self, Net) {
        let Shape { word, longest, digit_bits, .. } = shape;
        let chunk = (longest..word).find(|&c| word.is_multiple_of(c)).unwrap_or(word);
        let (chunks, tail) = (word / chunk, 2 * longest - 1);
        let (reach, empty) = (chunk + longest - 1, tail + chunk);

        b.section("flow", "Handshakes, and the place in the message");
        let pointer = register_of(b, "pointer", empty, empty);
        let phase = b.register("chunk_index", Net::width_for(chunks - 1));
        // The message's last word has been seen, and then has been taken.
        let [sized, ended, skipping] =
            ["sized", "ended", "skipping"].map(|name| b.register(name, 1));
        let end = b.data_register(
            "end_pointer",
            Net::width_for(tail + longest + (1 << shape.count_bits()) - 1),
        );

        let checks = b.and(decoded, sized.q[0]);
        let (early, late) = (b.less_than(&pointer.q, &end.q), b.less_than(&end.q, &pointer.q));
        let (at_end, past_end) = (b.and(checks, !early), b.and(checks, late));
        let restart = b.or_all(&[at_end, broken, skipping.q[0]]);

        let (hungry, base) = wrap(b, &pointer.q, empty, chunk);
        let supplied = b.or_all(&[!hungry, words.valid, ended.q[0]]);
        let moves = b.and(advance, supplied);
        let fetches = b.and(moves, hungry);
        let within = b.at_most(&pointer.q, reach);
        let last_chunk =
            if chunks > 1 { b.equals_constant(&phase.q, chunks as u64 - 1) } else { Net::ONE };
        let used_up = b.and(hungry, last_chunk);
        let wants = b.or(used_up, restart);
        let ready = b.and_all(&[advance, wants, !ended.q[0]]);
        let last_offered = b.and(words.valid, words.last);
        let last_taken = b.mux(ended.q[0], Net::ONE, last_offered);

        let restarts = b.and(advance, restart);
        let changes = b.or(fetches, restarts);
        let skips = b.and(restart, !last_taken);
        b.drive(&skipping, &[skips], advance);
        let next_phase = b.increment(&phase.q);
        let next_phase = b.mask(&next_phase, !last_chunk);
        let now_sized = b.or(sized.q[0], words.last);
        let closing = b.and(last_chunk, words.last);
        let now_ended = b.or(ended.q[0], closing);
        for (register, d) in
            [(&phase, next_phase), (&sized, vec![now_sized]), (&ended, vec![now_ended])]
        {
            b.drive(register, &d, changes);
            b.clear_when(register, restart);
        }
        // In the pointer's terms: a fetched chunk begins at `tail`, and the pointer runs a window
        // ahead of the codewords.
        let first = b.add(&words.count, &constant(tail + longest));
        let nearer = b.subtract(&end.q, &constant(chunk));
        let next_end = b.mux_words(sized.q[0], &nearer, &Net::resize(&first, end.q.len()));
        b.drive(&end, &next_end, fetches);

        b.section("buffer", "The digits behind the window");
        let pieces: Vec<Vec<Net>> =
            words.data.chunks(chunk * digit_bits).map(<[Net]>::to_vec).collect();
        let piece = b.choose(&phase.q, &pieces);
        // Past the end the newest chunk stays, since the port may then be unknown.
        let takes = b.and(fetches, !ended.q[0]);
        let newest = stage(b, "newest", &piece, takes);
        let older = b.data_register("older", tail * digit_bits);
        let buffer = [&older.q[..], &newest].concat();
        b.drive(&older, &buffer[chunk * digit_bits..], fetches);
        let ahead = shift_down(b, &buffer, (&pointer.q, reach), digit_bits, longest * digit_bits);

        let steps = b.and(moves, within);
        let moves = b.or(moves, restarts);
        b.clear_when(&pointer, restart);
        (Self { ahead, steps, at_end, past_end, ready, pointer, base, moves, within }, restart)
    }

    /// Moves the pointer by the length of the codeword in the window.
    pub fn consume(&self, b: &mut Builder, length: &[Net]) {
        b.section("flow", "");
        let base = b.mask(length, self.within);
        let next = b.add(&self.base, &base);
        b.drive(&self.pointer, &Net::resize(&next, self.pointer.q.len()), self.moves);
    }
}
