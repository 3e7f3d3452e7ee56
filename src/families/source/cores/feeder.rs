//! Keeps the digits that follow the decoder's window, and knows where the message ends.
//!
//! Words enter a shift register in chunks no wider than need be, and `pointer` marks the first
//! digit behind the window. The register is long enough for the pointer to overrun a chunk by a
//! codeword, so a chunk is fetched on the pointer's stored value, outside the decoder's loop.

use super::parts::wrap;
use super::shape::Shape;
use crate::hdl::{Bit, Signal, Stream, Word, section, when, width_for};

pub(super) const FLOW: &str = "Handshakes, and the place in the message";

pub(super) struct Feeder {
    /// The digits behind the window, as many as the longest codeword has.
    pub ahead: Word,
    /// The window may move in this clock.
    pub steps: Bit,
    /// The codeword that left the window last ends the message.
    pub at_end: Bit,
    /// That codeword runs past the end.
    pub past_end: Bit,
    /// All starts afresh.
    pub restart: Bit,
}

impl Feeder {
    /// `words` have their count of digits in `user`. `length` is that of the codeword in the window.
    /// `decoded` says that a codeword has just left it, and `broken` that it was none.
    pub fn new(shape: Shape, words: Stream, length: Word, decoded: Bit, broken: Bit) -> Self {
        let Shape { word, longest, digit_bits, .. } = shape;
        let chunk = (longest..word).find(|&c| word.is_multiple_of(c)).unwrap_or(word);
        let (chunks, tail) = (word / chunk, 2 * longest - 1);
        let (reach, empty) = (chunk + longest - 1, tail + chunk);

        section("flow", FLOW);
        let pointer = Word::register_from("pointer", empty.into());
        let phase = Word::register("chunk_index", chunks.next_power_of_two().ilog2() as usize);
        // The message's last word has been seen, and then has been taken.
        let [sized, ended, skipping] = ["sized", "ended", "skipping"].map(Bit::register);
        let end = Word::data_register(
            "end_pointer",
            width_for(tail + longest + (1 << shape.count_bits()) - 1),
        );
        let (at_end, past_end) =
            (decoded & sized & end.at_most(pointer), decoded & sized & end.less_than(pointer));
        let restart = (at_end | broken | skipping).named("restart");

        let (hungry, base) = wrap(pointer, empty, chunk);
        let supplied = !hungry | words.valid | ended;
        let (fetches, within, last_chunk) =
            (supplied & hungry, pointer.at_most(reach), phase.equals(chunks - 1));
        words.take_when(((hungry & last_chunk) | restart) & !ended);
        skipping.drive(restart & !(ended | (words.valid & words.last)));
        when(fetches | restart, || {
            phase.clear_when(restart).drive((phase + 1) & !last_chunk);
            sized.clear_when(restart).drive(sized | words.last);
            ended.clear_when(restart).drive(ended | (last_chunk & words.last));
        });
        pointer
            .clear_when(restart)
            .drive_when(supplied | restart, base.resize(pointer.width()) + (length & within));
        // In the pointer's terms: a fetched chunk begins at `tail`, and the pointer runs a window
        // ahead of the codewords.
        end.drive_when(
            fetches,
            sized.mux(end - chunk, words.user.resize(end.width()) + (tail + longest)),
        );

        section("buffer", "The digits behind the window");
        let piece = phase.choose(&Vec::from_iter(words.data.lanes(chunk * digit_bits)));
        let older = Word::data_register("older", tail * digit_bits);
        // Past the end the newest chunk stays, since the port may then be unknown.
        let buffer = older.append(when(fetches & !ended, || piece.delayed("newest")));
        older.drive_when(fetches, buffer.slice(chunk * digit_bits..));
        let ahead = buffer.shift_down(pointer, reach, digit_bits, longest * digit_bits);
        Self { ahead, steps: supplied & within, at_end, past_end, restart }
    }
}
