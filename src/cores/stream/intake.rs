//! The input side of a decoder.

use super::layout::Layout;
use super::marks::{Marks, offset};
use crate::circuit::counter::Counter;
use crate::circuit::field;
use crate::circuit::shell::{Skid, accept, latch, stage, stage_or_zero};
use crate::code::BlockCode;
use crate::netlist::{Builder, Net};

/// A received beat, in registers. The inversion is undone, and empty lanes are zero.
pub(super) struct Beat {
    pub marks: Marks,
    /// Still in the basis of the ports.
    pub symbols: Vec<Net>,
    /// A bit a lane, or none.
    pub erased: Vec<Net>,
    /// A lane held a pattern that is no symbol.
    pub stray: Net,
}

/// Declares the inputs. After each block the core rests until `period` clocks are full.
pub(super) fn receive(
    b: &mut Builder,
    code: &BlockCode,
    layout: &Layout,
    period: usize,
    erasures: bool,
) -> (Beat, Skid) {
    let input = layout.bus.input(b, "s_axis_tdata");
    let offered = b.input_bit("s_axis_tvalid");
    let flags = if erasures { b.input("s_axis_tuser", layout.lanes) } else { Vec::new() };
    let skid = Skid::new(b);
    let room = skid.room();

    b.section("intake", "Counts the beats of a codeword and registers them");
    let resting = (period > layout.beats).then(|| b.register("resting", 1));
    let awake = resting.as_ref().map_or(Net::ONE, |resting| !resting.q[0]);
    let (ready, valid) = (b.and(room, awake), b.and(offered, awake));
    accept(b, ready);
    let step = b.and(room, valid);
    let (marks, counter) = Marks::count(b, "beat", layout, valid, step);
    if let Some(resting) = &resting {
        let (waits, end) = (b.and(room, !awake), marks.end(b, layout));
        let rest = Counter::new(b, "rest", period - layout.beats, waits);
        latch(b, resting, end.net, rest.last, room);
    }

    let empty: Vec<Net> = (0..layout.lanes).map(|lane| marks.is_empty(b, layout, lane)).collect();
    let mask = offset(b, code, layout, (&marks, &counter));
    let plain = field::subtract(b, &code.field, &input, &mask);
    let strays = input.chunks(layout.bits).zip(&empty).map(|(symbol, &empty)| {
        let is_symbol = field::holds_symbols(b, &code.field, symbol);
        b.and(!is_symbol, !empty)
    });
    let strays: Vec<Net> = strays.collect();
    let stray = b.or_all(&strays);
    let beat = Beat {
        marks: marks.delayed(b, "in", room),
        symbols: register_lanes(b, "in_data", &plain, &empty, room),
        erased: register_lanes(b, "in_erased", &flags, &empty, room),
        stray: stage(b, "in_stray", &[stray], room)[0],
    };
    (beat, skid)
}

/// Registers a beat, with zeros in the lanes that are `empty`.
pub(super) fn register_lanes(
    b: &mut Builder,
    name: &str,
    beat: &[Net],
    empty: &[Net],
    room: Net,
) -> Vec<Net> {
    let bits = beat.len() / empty.len();
    let mut registered = Vec::new();
    for run in empty.chunk_by(Net::eq) {
        let lanes = &beat[registered.len()..][..run.len() * bits];
        registered.extend(stage_or_zero(b, name, lanes, room, run[0]));
    }
    registered
}
