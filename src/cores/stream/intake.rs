//! The input side of a decoder.
//!
//! A block that ends early is completed with beats of zeros. That multiplies it by a power of x, so
//! a codeword of the shortened code becomes one of the full code, and the stages behind see blocks
//! of one length only.

use super::lanes::{self, register_lanes};
use super::layout::BlockLayout;
use super::marks::Marks;
use crate::algebra::Symbol;
use crate::circuit::counter::{Counter, Jump};
use crate::circuit::field;
use crate::code::BlockCode;
use crate::hdl::{Bit, Signal, Stream, Word, section, when};

/// A received beat, in registers. Empty lanes are zero.
#[derive(Clone, Copy)]
pub(super) struct Received {
    pub marks: Marks,
    /// Still in the basis of the ports.
    pub symbols: Word,
    /// A bit a lane, or none.
    pub erased: Word,
    /// A lane held a pattern that is no symbol.
    pub illegal: Bit,
    /// High with the last beat that came from the port, where blocks can end early; else zero.
    pub closing: Bit,
}

/// Where a block ended, in the clock that takes its last beat from the port.
#[derive(Clone, Copy)]
pub(super) struct Ending {
    pub now: Bit,
    /// The state of a counter of the beats.
    pub count: Word,
    /// The block is too short to hold data.
    pub runt: Bit,
}

/// The part of the inversion that is still in the beats, as (slots from the end of the closing
/// beat, symbol). Where a block may end early, its check symbols are known only once they have
/// passed, so the sums behind the intake take their mask out with [`Received::closing`].
pub(super) fn pending_mask(code: &BlockCode, layout: &BlockLayout) -> Vec<(usize, Symbol)> {
    let mask = code.offset.as_deref().filter(|_| layout.framed).unwrap_or_default();
    (layout.padding..).zip(code.off_port(mask)).filter(|entry| entry.1 != 0).collect()
}

/// After each block the intake stalls for what is left of `period` clocks.
pub(super) fn receive(
    code: &BlockCode,
    layout: &BlockLayout,
    period: usize,
    input: Stream,
) -> (Received, Option<Ending>) {
    let completes =
        if layout.framed { " Beats of zeros complete a block that ends early." } else { "" };
    let flags = "Flags go with it from stage to stage: valid, first, is_data, last_data and last.";
    section("intake", &format!("Registers each beat. {flags}{completes}"));
    let stalled = if period > layout.beats { Bit::register("stalled") } else { Bit::ZERO };
    let zero_fill = if layout.framed { Bit::register("zero_fill") } else { Bit::ZERO };
    let input = input.take_when(!stalled & !zero_fill);
    let valid = (input.valid & !stalled) | zero_fill;
    let offered = (valid, lanes::strength(layout));
    let (marks, counter) =
        Marks::count("beat", "beats of a codeword", layout, offered, Jump::NEVER);
    if period > layout.beats {
        let clocks = "clocks in which the intake waits for the solver";
        let stall = Counter::new("stall", clocks, period - layout.beats, stalled);
        stalled.clear_when(stall.last).set_when(marks.end(layout).high);
    }
    let closing = (input.last | marks.last) & !zero_fill;
    let ending = layout.framed.then(|| {
        when(valid, || zero_fill.clear_when(marks.last).set_when(input.last & !marks.last));
        let runt = counter.decode(|beat| Some(beat < layout.check_beats()));
        Ending { now: valid & closing, count: counter.state, runt }
    });

    let empty = Marks { last: closing, ..marks }.empty_lanes(layout);
    let empty = Vec::from_iter(empty.into_iter().map(|empty| empty | zero_fill));
    let mask = if layout.framed {
        Word::zeros(layout.width())
    } else {
        marks.inversion(code, layout, &counter)
    };
    let symbols = input.data.lanes(layout.bits).zip(&empty);
    let illegal =
        symbols.map(|(symbol, &empty)| !field::holds_symbols(&code.field, symbol) & !empty);
    let illegal = Bit::any(illegal);
    let received = Received {
        marks: marks.delayed("in"),
        symbols: register_lanes("in_data", field::subtract(&code.field, input.data, mask), &empty),
        erased: register_lanes("in_erased", input.user, &empty),
        illegal: illegal.delayed("in_illegal"),
        closing: if layout.framed { closing.registered("in_closing") } else { Bit::ZERO },
    };
    (received, ending)
}
