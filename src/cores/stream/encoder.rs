//! The shift-register encoder, a beat a clock.
//!
//! The divider always sees a message that ends with a beat. A packed one is moved back by its spare
//! lanes on the way in, and the codeword forward again on the way out.

use super::lanes;
use super::layout::BlockLayout;
use super::marks::Marks;
use super::remainder::Powers;
use super::settings::fewer_lanes;
use crate::algebra::Matrix;
use crate::circuit::counter::Jump;
use crate::circuit::{check_gates, field};
use crate::code::BlockCode;
use crate::error::Result;
use crate::hdl::{Beat, Bit, Signal, Stream, Word, built, section, when};
use crate::netlist::Netlist;

pub(super) fn latency(layout: &BlockLayout) -> usize {
    1 + usize::from(layout.spare > 0)
}

pub(super) fn build(code: &BlockCode, layout: &BlockLayout) -> Result<Netlist> {
    let highest = code.redundancy() + layout.lanes - 1;
    let taps = Powers::new(code, highest + 1).falling(highest, layout.lanes);
    check_gates(field::cost_of_apply(&code.field, &taps), fewer_lanes(layout.lanes))?;
    built(|| {
        let messages = lanes::input(layout, "message", false);
        let codewords = Stream::from_pipeline(|| encode(code, layout, &taps, messages));
        lanes::output(layout, "codeword", codewords, layout.padding);
    })
}

fn encode(code: &BlockCode, layout: &BlockLayout, taps: &Matrix, messages: Stream) -> Beat {
    section("intake", "Takes the beats of a message, and none while check symbols go out.");
    let has_check_beats = layout.check_beats() > 0;
    let checking = if has_check_beats { Bit::register("checking") } else { Bit::ZERO };
    let input = messages.take_when(!checking);
    let (valid, ends_early) = (input.valid | checking, input.last & !checking);
    let jump = Jump { when: ends_early, to: layout.data_beats % layout.beats };
    let (marks, counter) = Marks::count("beat", "beats of a codeword", layout, valid, jump);
    let last_data = marks.last_data | ends_early;
    let last = if has_check_beats { marks.last } else { last_data };
    if has_check_beats {
        when(valid, || checking.clear_when(last).set_when(last_data));
    }
    let marks = Marks { data: !checking, last_data, last, ..marks };
    let spare = layout.spare * layout.bits;
    let (own, tail) = input.data.split_at(layout.width() - spare);
    let tail = when(valid, || tail.delayed("previous_tail"));
    let (fill, rest) = own.split_at(layout.fill * layout.bits);
    let data = Word::concat([tail, fill & !marks.first, rest]);
    let checks = when(valid, || divide(code, layout, taps, marks, data));

    section("sender", "Sends the message, then the check symbols.");
    let checks = field::to_port(code, checks);
    let mut beat = Beat::new(valid, checking.mux(checks, data), last);
    let mut mask = marks.inversion(code, layout, &counter);
    if spare > 0 {
        let goes_on = (!checking & !last_data).registered("packing_is_data");
        beat = Beat { data: beat.data.slice(spare..), ..beat }.delayed("packing");
        beat.data = beat.data.append(goes_on.mux(tail, checks.slice(..spare)));
        mask = mask.delayed("packing_mask");
    }
    Beat { data: field::add(&code.field, beat.data, mask), ..beat }.delayed("out")
}

/// The next beat of check symbols. The feedback waits a clock in a register of its own, which takes
/// the input and its adder out of the paths through the taps.
fn divide(code: &BlockCode, layout: &BlockLayout, taps: &Matrix, marks: Marks, data: Word) -> Word {
    section("divider", "Divides the message by g(x). The remainder is the check symbols.");
    let (symbols, r, bits, width) = (&code.field, code.redundancy(), layout.bits, layout.width());
    let times_taps =
        |lanes: &[usize], word: Word| field::apply(symbols, &taps.select_columns(lanes), word);
    // Lanes past the first r get nothing from the loop. In a wide beat they pass the taps ahead
    // of their register, in parts, so that the loop grows no deeper.
    let lanes = Vec::from_iter(0..layout.lanes);
    let is_wide = layout.parts(width) > 1 && lanes.len() >= 2 * r;
    let (looping, ahead) = lanes.split_at(if is_wide { r } else { lanes.len() });
    let ahead = ahead.chunks(ahead.len().div_ceil(layout.parts(ahead.len() * bits)).max(1));
    let share = |first: usize| Word::register(&format!("share_from_lane{first}"), r * bits);
    let shares = Vec::from_iter(ahead.map(|lanes| (lanes, share(lanes[0]))));
    let feedback = Word::register("feedback", looping.len() * bits);
    let lower = Word::register("checks", (r * bits).saturating_sub(width));

    let terms = shares.iter().map(|share| share.1).chain([lower.resize(r * bits)]);
    let remainder =
        terms.fold(times_taps(looping, feedback), |sum, term| field::add(symbols, sum, term));
    lower.drive(remainder.slice(r * bits - lower.width()..));
    let top = remainder.resize(width);
    // At a first beat, the spare lanes still hold the end of the block before.
    let (stale, fresh) =
        field::subtract(symbols, top, field::from_port(code, data)).split_at(layout.spare * bits);
    let difference = (stale & !marks.first).append(fresh);
    feedback.clear_when(!marks.data).drive(difference.select(looping, bits));
    for (lanes, share) in shares {
        share.clear_when(!marks.data).drive(times_taps(lanes, difference.select(lanes, bits)));
    }
    top
}
