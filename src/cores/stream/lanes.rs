//! Ports and registers for a beat, some of whose lanes may be empty.

use super::layout::BlockLayout;
use crate::hdl::{Beat, Bit, Signal, Stream, StreamPorts, Word, width_for};

/// Declares `s_axis`, whose beats are those of `what`. With `erasures` each lane has a flag.
pub(super) fn input(layout: &BlockLayout, what: &str, erasures: bool) -> Stream {
    let flags = if erasures { layout.lanes } else { 0 };
    let ports = StreamPorts {
        data: (layout.bus.width(), &format!("A beat of the {what}")),
        last: layout.framed.then_some("Ends a block before its full length"),
        user: (flags, "A bit for each lane: its symbol is erased"),
        keep: 0,
    };
    Stream::input(ports).map(|beat| Beat { data: layout.bus.unpack(beat.data), ..beat })
}

/// Declares `strength`, where there is a choice.
pub(super) fn strength(layout: &BlockLayout) -> Word {
    let all = &layout.strengths;
    let each = all.iter().enumerate().map(|(index, each)| format!("{index} for t = {}", each.t));
    let comment = format!("With a block's first beat: {}", Vec::from_iter(each).join(", "));
    listed(layout, Word::input("strength", all.len().checked_sub(1).map_or(0, width_for), &comment))
}

/// An index past the list of strengths becomes the strongest's.
pub(super) fn listed(layout: &BlockLayout, index: Word) -> Word {
    let all = &layout.strengths;
    let strongest = (0..all.len()).max_by_key(|&index| all[index].t).unwrap_or(0);
    index.table(index.width(), |index| if index < all.len() { index } else { strongest } as u64)
}

/// With `--keep`, a bit for each byte of a beat that closes with `unused` empty lanes: it is in use.
pub(super) fn kept(layout: &BlockLayout, unused: usize) -> Word {
    let is_used = (0..layout.width()).map(|bit| bit < (layout.lanes - unused) * layout.bits);
    let is_used = layout.bus.spread(&Vec::from_iter(is_used), || false);
    is_used.chunks(8).filter(|_| layout.settings.keep).map(|byte| byte.contains(&true)).collect()
}

/// Declares `m_axis`, whose beats are those of `what`. The last has the bytes that are `kept`.
pub(super) fn output(layout: &BlockLayout, what: &str, stream: Stream, kept: Word) {
    let keep = kept.map(|byte| !stream.last | byte);
    stream
        .map(|beat| Beat { data: layout.bus.pack(beat.data), keep, ..beat })
        .output(&format!("A beat of the {what}"), &format!("The last beat of a {what}"));
}

/// A beat one enabled clock later, with zeros in the lanes that are `empty`. Lanes that empty at
/// different times need registers of their own.
pub(super) fn register_lanes(name: &str, beat: Word, empty: &[Bit]) -> Word {
    let (bits, mut lane) = (beat.width() / empty.len(), 0);
    let register = |run: &[Bit]| {
        let name =
            if run.len() == empty.len() { name.into() } else { format!("{name}_from_lane{lane}") };
        lane += run.len();
        beat.slice((lane - run.len()) * bits..lane * bits).delayed_or_zero(&name, run[0])
    };
    empty.chunk_by(Bit::eq).map(register).collect()
}
