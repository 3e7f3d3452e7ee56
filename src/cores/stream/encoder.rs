//! The shift-register encoder, a beat a clock.

use super::layout::Layout;
use super::marks::{Marks, offset};
use super::remainder::Powers;
use crate::circuit::shell::{Skid, accept, flag, stage};
use crate::circuit::{check_gates, field};
use crate::code::BlockCode;
use crate::error::Result;
use crate::netlist::{Builder, Net, Netlist};

pub(super) fn build(code: &BlockCode, layout: &Layout) -> Result<Netlist> {
    let (symbols, r) = (&code.field, code.redundancy());
    let taps = Powers::new(code, r + layout.lanes).falling(r + layout.lanes - 1, layout.lanes);
    check_gates(field::cost_of_apply(symbols, &taps), super::settings::FEWER_LANES)?;
    let mut builder = Builder::new();
    let b = &mut builder;
    let input = layout.bus.input(b, "s_axis_tdata");
    let offered = b.input_bit("s_axis_tvalid");
    let skid = Skid::new(b);
    let room = skid.room();

    b.section("framing", "Counts the beats of a codeword");
    // The counter's step depends on the counter, so `checking` is declared ahead of it.
    let checking = b.register("checking", 1);
    let (is_data, valid) = (!checking.q[0], b.or(offered, checking.q[0]));
    let step = b.and(room, valid);
    let (marks, counter) = Marks::count(b, "beat", layout, valid, step);
    crate::circuit::shell::latch(b, &checking, marks.last_data, marks.last, step);
    let marks = Marks { data: is_data, ..marks };
    let ready = b.and(room, is_data);
    accept(b, ready);
    let (fill, rest) = input.split_at(layout.fill * layout.bits);
    let data = [&b.mask(fill, !marks.first), rest].concat();

    // The feedback waits a clock in a register of its own, which takes the input and its adder
    // out of the paths through the taps.
    b.section("divider", "Divides the message by the generator polynomial");
    let (width, all) = (layout.width(), r * layout.bits);
    let feedback = b.register("feedback", width);
    let lower = (all > width).then(|| b.register("checks", all - width));
    let kept = Net::resize(lower.as_ref().map_or(&[], |lower| &lower.q), all);
    let product = field::apply(b, symbols, &taps, &feedback.q);
    let checks = field::add(b, symbols, &product, &kept);
    if let Some(lower) = &lower {
        b.drive(lower, &checks[width..], step);
    }
    let top = Net::resize(&checks, width);
    let plain = field::relabel(b, symbols, &data, code.basis.as_ref().map(|t| &t.from_port[..]));
    let difference = field::subtract(b, symbols, &top, &plain);
    b.drive(&feedback, &difference, step);
    b.clear_when(&feedback, !is_data);

    b.section("sender", "The message, then the check symbols");
    let top = field::relabel(b, symbols, &top, code.basis.as_ref().map(|t| &t.to_port[..]));
    let beat = b.mux_words(is_data, &data, &top);
    let mask = offset(b, code, layout, (&marks, &counter));
    let beat = field::add(b, symbols, &beat, &mask);
    let beat = stage(b, "out_data", &beat, room);
    let (valid, last) = (flag(b, "out_valid", valid, room), flag(b, "out_last", marks.last, room));
    skid.offer(b, &layout.bus, &beat, valid, last);
    Ok(builder.finish())
}
