//! The input side of a decoder.
//!
//! A block that ends early is completed with beats of zeros. That multiplies it by a power of x, so
//! a codeword of the shortened code becomes one of the full code, and the stages behind see blocks
//! of one length only.

use super::lanes::register_lanes;
use super::layout::Layout;
use super::marks::{Marks, offset};
use crate::algebra::Symbol;
use crate::circuit::counter::{Counter, Jump};
use crate::circuit::field;
use crate::circuit::shell::{Skid, accept, flag, latch, stage};
use crate::code::BlockCode;
use crate::netlist::{Builder, Net};

/// A received beat, in registers. Empty lanes are zero.
#[derive(Clone)]
pub(super) struct Beat {
    pub marks: Marks,
    /// Still in the basis of the ports.
    pub symbols: Vec<Net>,
    /// A bit a lane, or none.
    pub erased: Vec<Net>,
    /// A lane held a pattern that is no symbol.
    pub stray: Net,
    /// High with the last beat that came from the port, where blocks can end early; else zero.
    pub closing: Net,
}

/// Where a block ended, in the clock of the step that takes its last beat from the port.
pub(super) struct Ending {
    pub now: Net,
    /// The state of a counter of the beats.
    pub count: Vec<Net>,
    /// The block is too short to hold data.
    pub void: Net,
}

pub(super) struct Intake {
    pub beat: Beat,
    pub ending: Option<Ending>,
    pub skid: Skid,
}

/// The part of the inversion that is still in the beats, as (slots from the end of the closing
/// beat, symbol). Where a block may end early, its check symbols are known only once they have
/// passed, so the sums behind the intake take their mask out with [`Beat::closing`].
pub(super) fn pending_mask(code: &BlockCode, layout: &Layout) -> Vec<(usize, Symbol)> {
    let mask = code.offset.as_deref().filter(|_| layout.framed).unwrap_or_default();
    (layout.padding..).zip(code.off_port(mask)).filter(|entry| entry.1 != 0).collect()
}

/// Declares the inputs. After each block the core rests until `period` clocks are full.
pub(super) fn receive(
    b: &mut Builder,
    code: &BlockCode,
    layout: &Layout,
    period: usize,
    erasures: bool,
) -> Intake {
    let input = layout.bus.input(b, "s_axis_tdata");
    let offered = b.input_bit("s_axis_tvalid");
    let ends = layout.framed.then(|| b.input_bit("s_axis_tlast"));
    let flags = if erasures { b.input("s_axis_tuser", layout.lanes) } else { Vec::new() };
    let skid = Skid::new(b);
    let room = skid.room();

    let completes =
        if layout.framed { " Beats of zeros complete a block that ends early." } else { "" };
    b.section(
        "intake",
        &format!(
            "Registers each beat. Flags go with it from stage to stage: valid, first, is_data, \
             last_data and last.{completes}"
        ),
    );
    let resting = (period > layout.beats).then(|| b.register("resting", 1));
    let awake = resting.as_ref().map_or(Net::ONE, |resting| !resting.q[0]);
    let completing = layout.framed.then(|| b.register("completing", 1));
    let from_port = completing.as_ref().map_or(Net::ONE, |completing| !completing.q[0]);
    let (ready, valid) = (b.and_all(&[room, awake, from_port]), b.and(offered, awake));
    accept(b, ready);
    let valid = b.or(valid, !from_port);
    let step = b.and(room, valid);
    let (marks, counter) =
        Marks::count(b, ("beat", "beats of a codeword"), layout, (valid, step), Jump::NEVER);
    if let Some(resting) = &resting {
        let (waits, end) = (b.and(room, !awake), marks.end(b, layout));
        let things = "clocks in which the intake waits for the solver";
        let rest = Counter::new(b, "rest", things, period - layout.beats, waits);
        latch(b, resting, end.net, rest.last, room);
    }
    let (mut closing, mut ending) = (marks.last, None);
    if let (Some(ends), Some(completing)) = (ends, &completing) {
        let (either, early) = (b.or(ends, marks.last), b.and(ends, !marks.last));
        latch(b, completing, early, marks.last, step);
        closing = b.and(either, from_port);
        let void = counter.decode(b, |beat| Some(beat < layout.check_beats()));
        ending = Some(Ending { now: b.and(step, closing), count: counter.q.clone(), void });
    }

    let empty = |lane: usize| {
        let empty = Marks { last: closing, ..marks }.is_empty(b, layout, lane);
        b.or(empty, !from_port)
    };
    let empty: Vec<Net> = (0..layout.lanes).map(empty).collect();
    let mask = match layout.framed {
        true => Net::word(0, layout.width()),
        false => offset(b, code, layout, (&marks, &counter)),
    };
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
        closing: if layout.framed { flag(b, "in_closing", closing, room) } else { Net::ZERO },
    };
    Intake { beat, ending, skid }
}
