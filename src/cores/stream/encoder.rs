//! The shift-register encoder, a beat a clock.
//!
//! The divider always sees a message that ends with a beat. A packed one is moved back by its spare
//! lanes on the way in, and the codeword forward again on the way out.

use super::lanes::{offer, stage_distinct};
use super::layout::Layout;
use super::marks::{Marks, offset};
use super::remainder::Powers;
use super::settings::fewer_lanes;
use crate::circuit::counter::Jump;
use crate::circuit::shell::{Skid, accept, flag, latch, stage};
use crate::circuit::{check_gates, field};
use crate::code::BlockCode;
use crate::error::Result;
use crate::netlist::{Builder, Net, Netlist};

pub(super) fn latency(layout: &Layout) -> usize {
    1 + usize::from(layout.spare > 0)
}

pub(super) fn build(code: &BlockCode, layout: &Layout) -> Result<Netlist> {
    let (symbols, r) = (&code.field, code.redundancy());
    let taps = Powers::new(code, r + layout.lanes).falling(r + layout.lanes - 1, layout.lanes);
    check_gates(field::cost_of_apply(symbols, &taps), fewer_lanes(layout.lanes))?;
    let mut builder = Builder::new();
    let b = &mut builder;
    let input = layout.bus.input(b, "s_axis_tdata");
    let offered = b.input_bit("s_axis_tvalid");
    let ends = if layout.framed { b.input_bit("s_axis_tlast") } else { Net::ZERO };
    let skid = Skid::new(b);
    let room = skid.room();

    b.section("intake", "Takes the beats of a message, and none while check symbols go out.");
    // The counter's step depends on the counter, so `checking` is declared ahead of it.
    let checking = (layout.check_beats() > 0).then(|| b.register("checking", 1));
    let is_data = checking.as_ref().map_or(Net::ONE, |checking| !checking.q[0]);
    let (valid, ends) = (b.or(offered, !is_data), b.and(ends, is_data));
    let step = b.and(room, valid);
    let jump = Jump { when: ends, to: layout.data_beats % layout.beats };
    let (marks, counter) =
        Marks::count(b, ("beat", "beats of a codeword"), layout, (valid, step), jump);
    let last_data = b.or(marks.last_data, ends);
    let last = if checking.is_some() { marks.last } else { last_data };
    if let Some(checking) = &checking {
        latch(b, checking, last_data, last, step);
    }
    let marks = Marks { data: is_data, last_data, last, ..marks };
    let ready = b.and(room, is_data);
    accept(b, ready);
    let (width, spare) = (layout.width(), layout.spare * layout.bits);
    let (own, tail) = input.split_at(width - spare);
    let tail = stage(b, "previous_tail", tail, step);
    let (fill, rest) = own.split_at(layout.fill * layout.bits);
    let data = [&tail, &b.mask(fill, !marks.first), rest].concat();

    // The feedback waits a clock in a register of its own, which takes the input and its adder
    // out of the paths through the taps.
    b.section("divider", "Divides the message by g(x). The remainder is the check symbols.");
    let all = r * layout.bits;
    // Lanes past the first r get nothing from the loop. In a wide beat they pass the taps ahead
    // of their register, in parts, so that the loop grows no deeper.
    let looping = if layout.parts(width) > 1 && layout.lanes >= 2 * r { r } else { layout.lanes };
    let ahead: Vec<usize> = (looping..layout.lanes).collect();
    let ahead = ahead.chunks(ahead.len().div_ceil(layout.parts(ahead.len() * layout.bits)).max(1));
    let ahead: Vec<_> = ahead
        .map(|lanes| (lanes, b.register(&format!("share_from_lane{}", lanes[0]), all)))
        .collect();
    let feedback = b.register("feedback", looping * layout.bits);
    let lower = (all > width).then(|| b.register("checks", all - width));
    let kept = Net::resize(lower.as_ref().map_or(&[], |lower| &lower.q), all);
    let product =
        field::apply(b, symbols, &taps.select_columns(&Vec::from_iter(0..looping)), &feedback.q);
    let product =
        ahead.iter().fold(product, |sum, (_, share)| field::add(b, symbols, &sum, &share.q));
    let checks = field::add(b, symbols, &product, &kept);
    if let Some(lower) = &lower {
        b.drive(lower, &checks[width..], step);
    }
    let top = Net::resize(&checks, width);
    let plain = field::from_port(b, code, &data);
    let difference = field::subtract(b, symbols, &top, &plain);
    // At a first beat, these lanes still hold the end of the block before.
    let difference = [&b.mask(&difference[..spare], !marks.first), &difference[spare..]].concat();
    b.drive(&feedback, &difference[..feedback.q.len()], step);
    b.clear_when(&feedback, !is_data);
    for (lanes, share) in &ahead {
        let own = &difference[lanes[0] * layout.bits..][..lanes.len() * layout.bits];
        let product = field::apply(b, symbols, &taps.select_columns(lanes), own);
        b.drive(share, &product, step);
        b.clear_when(share, !is_data);
    }

    b.section("sender", "Sends the message, then the check symbols.");
    let top = field::to_port(b, code, &top);
    let mut beat = b.mux_words(is_data, &data, &top);
    let mut mask = offset(b, code, layout, (&marks, &counter));
    let (mut valid, mut last) = (valid, marks.last);
    if spare > 0 {
        let goes_on = b.and(is_data, !last_data);
        let goes_on = flag(b, "packing_is_data", goes_on, room);
        let head = stage(b, "packing_head", &beat[spare..], room);
        beat = [head, b.mux_words(goes_on, &tail, &top[..spare])].concat();
        mask = stage_distinct(b, "packing_mask", &mask, room);
        (valid, last) =
            (flag(b, "packing_valid", valid, room), flag(b, "packing_last", last, room));
    }
    let beat = field::add(b, symbols, &beat, &mask);
    let beat = stage(b, "out_data", &beat, room);
    let (valid, last) = (flag(b, "out_valid", valid, room), flag(b, "out_last", last, room));
    offer(b, layout, &skid, (&beat, valid, last), layout.padding);
    Ok(builder.finish())
}
