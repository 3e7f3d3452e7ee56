//! What block streams claim for all time.

mod decoder;
mod encoder;
mod schedule;

pub(super) use decoder::decoder;
pub(super) use encoder::encoder;

use super::lanes;
use super::layout::BlockLayout;
use crate::check::Monitor;
use crate::hdl::{Bit, Signal, Word};

/// The strength of the block that is coming in, and the register that holds it after the first beat.
fn strength(monitor: &Monitor, layout: &BlockLayout, first: Bit, step: Bit) -> (Word, Word) {
    let offered = lanes::listed(layout, monitor.port("strength"));
    let held = Word::register("strength", offered.width());
    let strength = first.mux(offered, held);
    held.drive_when(step, strength);
    monitor.twin().register("beat_strength", held);
    monitor.invariant("the strength is listed").holds(held.less_than(layout.each().count()));
    (strength, held)
}

/// The core's count of the beats that have come stands at `count`.
fn counter(monitor: &Monitor, layout: &BlockLayout, count: Word, held: Word) {
    let ends = layout.each().map(|each| (format!("last_of{}", each.beats), each.beats - 1));
    let marks = Vec::from_iter(ends.chain([("last_data".into(), layout.data_beats - 1)]));
    monitor.counter("beat", layout.beats, count, &marks);
    monitor.twin().register("beat_is_data", count.less_than(layout.data_beats));
    let is_inside = layout.at_strength(held, |each| count.less_than(each.beats).into());
    monitor.invariant("a block ends by its strength").holds(is_inside.any());
}
