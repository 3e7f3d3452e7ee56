//! Stages that lengthen the frames of a stream. A beat that they add has zeros in `user`.

use crate::hdl::{Beat, Bit, Signal, Stream, Word};

/// For each of so many beats of a frame, from the first in which `since` is high: whether it has passed.
pub(crate) fn passed(name: &str, beats: usize, since: Bit, stream: Stream) -> Word {
    let passed = Word::register(name, beats);
    passed
        .clear_when(stream.last)
        .drive_when(stream.fire(), Word::from(since).append(passed).resize(beats));
    passed
}

/// `may_end` is given the longer stream, and whether the frame's own beats are over with this one.
fn filled(name: &str, input: Stream, may_end: impl FnOnce(Stream, Bit) -> Bit) -> Stream {
    let (filling, last) = (Bit::register(name), Bit::wire("last"));
    let (valid, user, ends) = (input.valid | filling, input.user & !filling, input.last | filling);
    let output = Stream::new(Beat { valid, last, user, ..input.beat });
    last.drive(ends & may_end(output, ends));
    filling.drive_when(output.fire(), ends & !last);
    input.ready.drive(output.ready & !filling);
    output
}

/// With so many beats more in each frame.
pub(crate) fn with_tail(input: Stream, beats: usize) -> Stream {
    filled("in_tail", input, |output, ends| passed("tail_passed", beats, ends, output).top())
}

/// With two beats or more in each frame.
pub(crate) fn at_least(input: Stream, beats: usize) -> Stream {
    filled("stretching", input, |output, _| {
        passed("least_passed", beats - 1, Bit::ONE, output).top()
    })
}

pub(crate) fn of_even_length(input: Stream) -> Stream {
    filled("evening", input, |output, _| {
        let is_odd = Bit::register("odd_beat");
        is_odd.drive_when(output.fire(), !is_odd);
        is_odd
    })
}
