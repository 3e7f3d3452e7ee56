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
    1 + usize::from(layout.spare > 0) + layout.settings.cuts.sender
}

/// Of each strength.
pub(super) fn taps(code: &BlockCode, layout: &BlockLayout) -> Vec<Matrix> {
    let taps = |code: &BlockCode| {
        let highest = code.redundancy() + layout.lanes - 1;
        Powers::new(code, highest + 1).falling(highest, layout.lanes)
    };
    layout.codes(code).map(taps).collect()
}

/// The layout with the cuts of `--pipeline`.
pub(super) fn cut(code: &BlockCode, layout: &BlockLayout) -> BlockLayout {
    layout.cut_for(|layout| build(code, layout))
}

pub(super) fn build(code: &BlockCode, layout: &BlockLayout) -> Result<Netlist> {
    let taps = taps(code, layout);
    let gates = taps.iter().map(|taps| field::cost_of_apply(&code.field, taps)).sum();
    check_gates(gates, fewer_lanes(layout.lanes))?;
    built(|| {
        let messages = lanes::input(layout, "message", false);
        let codewords = Stream::from_pipeline(|| encode(code, layout, &taps, messages));
        let kept = layout.at_strength(codewords.user, |each| lanes::kept(layout, each.padding));
        lanes::output(layout, "codeword", codewords, kept);
    })
}

/// `taps` are those of each strength. A beat's strength travels in `user`.
fn encode(code: &BlockCode, layout: &BlockLayout, taps: &[Matrix], messages: Stream) -> Beat {
    section("intake", "Takes the beats of a message, and none while check symbols go out.");
    let has_check_beats = layout.check_beats() > 0;
    let checking = if has_check_beats { Bit::register("checking") } else { Bit::ZERO };
    let input = messages.take_when(!checking);
    let (valid, ends_early) = (input.valid | checking, input.last & !checking);
    let jump = Jump { when: ends_early, to: layout.data_beats % layout.beats };
    let offered = (valid, lanes::strength(layout));
    let (marks, counter) = Marks::count("beat", "beats of a codeword", layout, offered, jump);
    let last_data = marks.last_data | ends_early;
    let last = if has_check_beats { marks.last } else { last_data };
    if has_check_beats {
        let may_lack_them = layout.fewest_beats() == layout.data_beats;
        when(valid, || checking.clear_when(last).set_when(last_data & !(last & may_lack_them)));
    }
    let marks = Marks { data: !checking, last_data, last, ..marks };
    let spare = layout.spare * layout.bits;
    let (own, tail) = input.data.split_at(layout.width() - spare);
    let tail = when(valid, || tail.delayed("previous_tail"));
    let (fill, rest) = own.split_at(layout.fill * layout.bits);
    let data = Word::concat([tail, fill & !marks.first, rest]);
    let checks = when(valid, || divide(code, layout, taps, marks, data));

    section("sender", "Sends the message, then the check symbols.");
    let (mut checks, mut checking, mut last_data) = (checks, checking, last_data);
    let mut beat = Beat { user: marks.strength, ..Beat::new(valid, data, last) };
    let mut mask = marks.inversion(code, layout, &counter);
    if layout.settings.cuts.sender > 0 {
        (beat, mask) = (beat.delayed("divided"), mask.delayed("divided_mask"));
        (checks, checking) =
            (checks.delayed("divided_checks"), checking.delayed("divided_checking"));
        last_data = last_data.delayed("divided_last_data");
    }
    let (checks, tail) = (field::to_port(code, checks), beat.data.slice(..spare));
    beat.data = checking.mux(checks, beat.data);
    if spare > 0 {
        let goes_on = (!checking & !last_data).registered("packing_is_data");
        beat = Beat { data: beat.data.slice(spare..), ..beat }.delayed("packing");
        beat.data = beat.data.append(goes_on.mux(tail, checks.slice(..spare)));
        mask = mask.delayed("packing_mask");
    }
    Beat { data: field::add(&code.field, beat.data, mask), ..beat }.delayed("out")
}

/// A register for some lanes of the feedback, or for what they add to the remainder.
pub(super) struct Feedback {
    lanes: Vec<usize>,
    taps: Matrix,
    /// The taps stand before the register.
    is_ahead: bool,
    pub register: Word,
    /// The block has the strength of these taps.
    is_chosen: Bit,
}

/// Gives the register of a name and a width.
type Registers<'a> = &'a dyn Fn(&str, usize) -> Word;

/// The registers of the feedback through these taps, those in the loop first.
fn feedback(
    layout: &BlockLayout,
    taps: &Matrix,
    (suffix, is_chosen): (&str, Bit),
    register: Registers,
) -> Vec<Feedback> {
    let (r, bits) = (taps.height(), layout.bits);
    // Lanes past the first r get nothing from the loop. In a wide beat they pass the taps ahead
    // of their register, in parts, so that the loop grows no deeper.
    let lanes = Vec::from_iter(0..layout.lanes);
    let is_wide = layout.parts(layout.width()).is_some()
        && lanes.len() >= if layout.settings.cuts.sums > 0 { r + 1 } else { 2 * r };
    let (looping, ahead) = lanes.split_at(if is_wide { r } else { lanes.len() });
    let count = layout.parts(ahead.len() * bits).unwrap_or(1).max(1);
    let ahead = ahead.chunks(ahead.len().div_ceil(count).max(1));
    // The spare lanes get a register of their own, whose flip-flops can then do their clearing.
    let (stale, fresh) =
        looping.split_at(looping.len().min(layout.spare * layout.settings.cuts.sender));
    let part = |lanes: &[usize], is_ahead: bool| {
        let register = match is_ahead {
            true => register(&format!("share_from_lane{}{suffix}", lanes[0]), r * bits),
            false if lanes == stale => {
                register(&format!("spare_feedback{suffix}"), lanes.len() * bits)
            }
            false => register(&format!("feedback{suffix}"), lanes.len() * bits),
        };
        let taps = taps.select_columns(lanes);
        Feedback { lanes: lanes.to_vec(), taps, is_ahead, register, is_chosen }
    };
    let ahead = Vec::from_iter(ahead.map(|lanes| part(lanes, true)));
    let looping = [stale, fresh].into_iter().filter(|lanes| !lanes.is_empty());
    looping.map(|lanes| part(lanes, false)).chain(ahead).collect()
}

/// The registers of the feedback and of the rest, and the remainder that they stand for.
pub(super) fn remainder(
    code: &BlockCode,
    layout: &BlockLayout,
    (taps, strength): (&[Matrix], Word),
    register: Registers,
) -> (Vec<Feedback>, Word, Word) {
    let (symbols, size) = (&code.field, code.redundancy() * layout.bits);
    let of_strength = |(index, taps): (usize, &Matrix)| match layout.strengths.get(index) {
        Some(each) => {
            feedback(layout, taps, (&format!("_t{}", each.t), strength.equals(index)), register)
        }
        None => feedback(layout, taps, ("", Bit::ONE), register),
    };
    let parts = Vec::from_iter(taps.iter().enumerate().flat_map(of_strength));
    let lower = register("checks", size.saturating_sub(layout.width()));
    let term = |part: &Feedback| match part.is_ahead {
        true => part.register,
        false => field::apply(symbols, &part.taps, part.register),
    };
    let terms = parts.iter().map(term).chain([lower]).map(|term| term.resize(size));
    let remainder = terms.reduce(|sum, term| field::add(symbols, sum, term)).unwrap_or_default();
    (parts, lower, remainder)
}

/// The next beat of check symbols. The feedback waits a clock in a register of its own, which takes
/// the input and its adder out of the paths through the taps. All strengths share the top of one
/// remainder, and the feedback of all but one stays zero.
fn divide(
    code: &BlockCode,
    layout: &BlockLayout,
    taps: &[Matrix],
    marks: Marks,
    data: Word,
) -> Word {
    section("divider", "Divides the message by g(x). The remainder is the check symbols.");
    let (symbols, bits, width) = (&code.field, layout.bits, layout.width());
    let (parts, lower, remainder) =
        remainder(code, layout, (taps, marks.strength), &Word::register);
    lower.drive(remainder.slice(remainder.width() - lower.width()..));
    let top = remainder.resize(width);
    // At a first beat, the spare lanes still hold the end of the block before.
    let difference = field::subtract(symbols, top, field::from_port(code, data));
    let (stale, fresh) = difference.split_at(layout.spare * bits);
    let masked = (stale & !marks.first).append(fresh);
    for Feedback { lanes, taps, is_ahead, register, is_chosen } in parts {
        let is_stale =
            layout.settings.cuts.sender > 0 && lanes.iter().all(|&lane| lane < layout.spare);
        let own = if is_stale { difference } else { masked }.select(&lanes, bits);
        let is_idle = !(marks.data & is_chosen) | (marks.first & is_stale);
        register.clear_when(is_idle).drive(if is_ahead {
            field::apply(symbols, &taps, own)
        } else {
            own
        });
    }
    top
}
