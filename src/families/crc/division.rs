//! A CRC as the long division that it is.

use super::model::Crc;
use crate::algebra::{Poly, Symbol};
use crate::code::Trace;
use crate::error::Result;
use crate::input::Notation;

const MAX_BITS: usize = 1024;

fn text(bits: &[bool]) -> String {
    bits.iter().map(|&bit| if bit { '1' } else { '0' }).collect()
}

fn add(bits: &mut [bool], other: &[bool]) {
    bits.iter_mut().zip(other).for_each(|(bit, other)| *bit ^= other);
}

/// The steps for a message, or with `received` for one that ends with its CRC. All bits stand in
/// the order sent, which is that of falling powers.
pub(super) fn steps(
    crc: &Crc,
    bits: impl Iterator<Item = bool>,
    received: bool,
) -> Result<Vec<String>> {
    let message: Vec<bool> = bits.take(MAX_BITS + 1).collect();
    refuse_if!(message.len() > MAX_BITS, "the division is past the limit of {MAX_BITS} bits")
        .hint("leave out --explain, or take a shorter message")?;
    let (width, mut trace) = (crc.width, Trace::new(Notation::default()));
    let falling =
        |value: u128| (0..width).rev().map(|bit| value >> bit & 1 == 1).collect::<Vec<_>>();
    let divisor = [vec![true], falling(crc.poly)].concat();
    let polynomial = Poly::new(divisor.iter().rev().copied().map(Symbol::from).collect());
    trace.step("divisor", || format!("{} = {polynomial}", text(&divisor)));
    let label = if received { "received" } else { "message" };
    trace.step(label, || format!("{}, in the order sent", text(&message)));

    let (mut rest, mask) = (message.clone(), crc.trailer(crc.xor_out));
    if received {
        crc.check_received(message.len())?;
    } else {
        rest.resize(message.len() + width, false);
        trace.step(&format!("{width} zeros"), || text(&rest));
    }
    let end = rest.len() - width;
    if crc.init != 0 {
        add(&mut rest, &falling(crc.init));
        trace.step("init", || {
            format!("{}, with {} added at the start", text(&rest), text(&falling(crc.init)))
        });
    }
    if received && crc.xor_out != 0 {
        add(&mut rest[end..], &mask);
        trace.step("xor out", || format!("{}, with {} added at the end", text(&rest), text(&mask)));
    }
    for at in 0..end {
        if rest[at] {
            add(&mut rest[at..], &divisor);
            let next = rest.iter().position(|&bit| bit).unwrap_or(end).min(end);
            trace.step("xor", || " ".repeat(at) + &text(&divisor));
            trace.step("", || " ".repeat(next) + &text(&rest[next..]));
        }
    }
    let remainder = &mut rest[end..];
    if received {
        let verdict =
            if remainder.contains(&true) { "not zero: damaged" } else { "zero: no error is seen" };
        trace.step("remainder", || format!("{}, which is {verdict}", text(remainder)));
        return Ok(trace.finish());
    }
    trace.step("remainder", || text(remainder));
    if crc.xor_out != 0 {
        add(remainder, &mask);
        trace.step("xor out", || format!("{}, with {} added", text(remainder), text(&mask)));
    }
    let first = if crc.reflect_out { "lowest" } else { "highest" };
    trace.step("sent", || {
        format!("{} {}, the CRC's {first} bit first", text(&message), text(remainder))
    });
    Ok(trace.finish())
}
