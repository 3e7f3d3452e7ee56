//! Ports and registers for a beat, some of whose lanes may be empty.

use super::layout::BlockLayout;
use crate::hdl::{Beat, Bit, Signal, Stream, StreamPorts, Word};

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

/// Declares `m_axis`, whose beats are those of `what`. The last closes with `unused` empty lanes.
pub(super) fn output(layout: &BlockLayout, what: &str, stream: Stream, unused: usize) {
    let is_used = (0..layout.width()).map(|bit| bit < (layout.lanes - unused) * layout.bits);
    let is_used = layout.bus.spread(&Vec::from_iter(is_used), || false);
    let keep = is_used
        .chunks(8)
        .filter(|_| layout.settings.keep)
        .map(|byte| !stream.last | byte.contains(&true));
    stream
        .map(|beat| Beat { data: layout.bus.pack(beat.data), keep: keep.collect(), ..beat })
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
