//! Packets in a pipeline: their first beat, their last byte, and the mark of a bad one.
//!
//! What is remembered here moves with the clock enable. On a bare stream, that is its `ready`.

use crate::hdl::{Beat, Bit, Signal, Word, width_for};

/// Whether a beat is the first of its packet.
pub(crate) fn opens(beat: Beat) -> Bit {
    let first = Bit::register_from("opens_packet", Bit::ONE);
    first.drive_when(beat.valid, beat.last);
    first
}

/// The low bits of the number of ones that open `run`, which has no one after a zero.
pub(crate) fn run_length(run: Word, bits: usize) -> Word {
    (0..bits).map(|bit| Bit::parity(run.bits().skip((1 << bit) - 1).step_by(1 << bit))).collect()
}

/// Ones up to the last byte that is present; throughout, where there is `more` after them.
pub(crate) fn filled(present: Word, more: Bit) -> Word {
    let mut from_end = Vec::from_iter(present.append(more).reversed());
    for level in 0..width_for(present.width()) {
        for at in (0..from_end.len()).filter(|at| at >> level & 1 == 1) {
            from_end[at] = from_end[at] | from_end[(at >> level << level) - 1];
        }
    }
    Word::from_iter(from_end).slice(1..).reversed()
}

/// Takes each lane before the packet's last byte as a byte. A beat in which one was not is marked in
/// `user`, as is one that came with a mark.
pub(crate) fn without_gaps(beat: Beat) -> Beat {
    let gaps = !beat.keep & beat.keep.slice(1..).append(!beat.last);
    Beat { keep: filled(beat.keep, !beat.last), user: gaps.append(beat.user).any().into(), ..beat }
}

/// Keeps each mark in `user` up to the packet's last beat, in a register of this name.
pub(crate) fn marked_to_the_end(name: &str, beat: Beat) -> Beat {
    let earlier = Word::register(name, beat.user.width());
    let user = beat.user | earlier;
    earlier.drive_when(beat.valid, user & !beat.last);
    Beat { user, ..beat }
}
