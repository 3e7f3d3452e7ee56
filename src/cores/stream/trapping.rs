//! Error trapping: shifts the remainder until a burst lies in its top bits, with zeros below.
//!
//! Each lane tests the window of positions that starts there. Only windows within the word count.
//! Bursts there differ in their remainders, so all windows that trap one trap the same.

use super::findings::Findings;
use super::lanes::stage_distinct;
use super::layout::Layout;
use super::marks::{Marks, Pulse};
use super::remainder::{Divider, Powers, generator};
use super::settings::fewer_lanes;
use crate::algebra::{Matrix, Poly};
use crate::circuit::shell::stage;
use crate::circuit::{check_gates, field};
use crate::code::BlockCode;
use crate::error::Result;
use crate::netlist::{Builder, Net};

pub(super) fn check_size(code: &BlockCode, layout: &Layout) -> Result<()> {
    let (r, lanes) = (code.redundancy(), layout.lanes);
    check_gates(r * (2 * r + lanes * lanes.min(r)) / 4, fewer_lanes(layout.lanes))
}

/// Takes the divider's remainder to the one that has the block's first slot in its top bit.
fn alignment(code: &BlockCode, layout: &Layout) -> Matrix {
    let (field, generator, r) = (&code.field, generator(code), code.redundancy());
    let inverse_of_x = Poly::new(generator.coefficients()[1..].to_vec());
    let lowest = inverse_of_x.pow_mod(field, layout.slots() - r, generator);
    let times_x = |power: &Poly| Some(Poly::monomial(1, 1).mul(field, power).rem(field, generator));
    let powers: Vec<Poly> = std::iter::successors(Some(lowest), times_x).take(r).collect();
    Matrix::from_fn(r, r, |row, column| powers[r - 1 - column].coefficient(r - 1 - row))
}

pub(super) fn search(
    b: &mut Builder,
    (code, layout, divider): (&BlockCode, &Layout, &Divider),
    length: usize,
    (remainder, load): (&[Net], Pulse),
    room: Net,
) -> Findings {
    let sentence = format!(
        "Shifts the remainder. Where all but its top {length} bits are zero, those are the burst."
    );
    b.section("trap", &sentence);
    let (r, lanes) = (code.redundancy(), layout.lanes);
    let (walk, counter) = Marks::walk(b, layout, load, room);
    let state = b.data_register("shifted", r);
    let aligned = field::apply(b, &code.field, &alignment(code, layout), remainder);
    let shifted = divider.shift(b, &state.q, &Net::word(0, lanes));
    let next = b.mux_words(load.net, &aligned, &shifted);
    let moves = b.or(load.net, walk.valid);
    let moves = b.and(room, moves);
    b.drive(&state, &next, moves);

    let powers = Powers::new(code, r + lanes);
    let (mut trapped, mut windows) = (Vec::new(), Vec::new());
    for lane in 0..lanes {
        let seen = field::apply(b, &code.field, &powers.falling(r - 1 + lane, r), &state.q);
        let fits = |beat| Some(layout.position(beat, lane).is_some_and(|top| top + 1 >= length));
        let (fits, clear) = (counter.decode(b, fits), !b.or_all(&seen[length..]));
        trapped.push(b.and_all(&[walk.valid, fits, clear]));
        windows.extend_from_slice(&seen[..length]);
    }
    let tested = walk.delayed(b, "tested", room);
    let trapped = b.delay("trapped", &trapped, room);
    let windows = stage_distinct(b, "window_bits", &windows, room);

    b.section(
        "burst",
        "Lays the burst out over its beats. A word in which none is trapped is lost.",
    );
    let overhang = (length > 1).then(|| b.register("overhang", length - 1));
    let mut terms = vec![Vec::new(); lanes + length - 1];
    terms
        .iter_mut()
        .zip(overhang.iter().flat_map(|o| &o.q))
        .for_each(|(terms, &bit)| terms.push(bit));
    for (lane, window) in windows.chunks(length).enumerate() {
        let bits = terms[lane..].iter_mut().zip(b.mask(window, trapped[lane]));
        bits.for_each(|(terms, bit)| terms.push(bit));
    }
    let errors: Vec<Net> = terms.iter().map(|terms| b.or_all(terms)).collect();
    if let Some(overhang) = &overhang {
        b.drive(overhang, &errors[lanes..], room);
    }
    let errors = stage(b, "found_errors", &errors[..lanes], room);
    let any = b.or_all(&trapped);
    let explained = tested.any_so_far(b, "explained", any, room);
    let marks = tested.delayed(b, "found", room);
    let hopeless = b.and(marks.last, !explained);
    Findings { marks, changed: errors.clone(), errors, hopeless, roots: None, most: length }
}
