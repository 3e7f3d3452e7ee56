//! Error trapping: shifts the remainder until a burst lies in its top bits, with zeros below.
//!
//! Each lane tests the window of positions that starts there. Only windows within the word count.
//! Bursts there differ in their remainders, so all windows that trap one trap the same.

use super::findings::Findings;
use super::layout::BlockLayout;
use super::marks::Marks;
use super::remainder::{Divider, Powers, Remainder, generator};
use super::settings::fewer_lanes;
use crate::algebra::{Matrix, Poly};
use crate::circuit::{check_gates, field};
use crate::code::BlockCode;
use crate::error::Result;
use crate::hdl::{Bit, Signal, Word, section};

pub(super) fn check_size(code: &BlockCode, layout: &BlockLayout) -> Result<()> {
    let (r, lanes) = (code.redundancy(), layout.lanes);
    check_gates(r * (2 * r + lanes * lanes.min(r)) / 4, fewer_lanes(layout.lanes))
}

/// Takes the divider's remainder to the one that has the block's first slot in its top bit.
fn alignment(code: &BlockCode, layout: &BlockLayout) -> Matrix {
    let (field, generator, r) = (&code.field, generator(code), code.redundancy());
    let inverse_of_x = Poly::new(generator.coefficients()[1..].to_vec());
    let lowest = inverse_of_x.pow_mod(field, layout.slots() - r, generator);
    let times_x = |power: &Poly| Some(Poly::monomial(1, 1).mul(field, power).rem(field, generator));
    let powers: Vec<Poly> = std::iter::successors(Some(lowest), times_x).take(r).collect();
    Matrix::from_fn(r, r, |row, column| powers[r - 1 - column].coefficient(r - 1 - row))
}

pub(super) fn search(divider: &Divider, length: usize, remainder: Remainder) -> Findings {
    let test = format!("Where all but its top {length} bits are zero, those are the burst.");
    section("trap", &format!("Shifts the remainder. {test}"));
    let (code, layout, load) = (divider.code, &divider.layout, remainder.done.high);
    let (r, lanes) = (code.redundancy(), layout.lanes);
    let (scan, counter) = Marks::scan(layout, remainder.done);
    let state = Word::data_register("shifted", r);
    let aligned = field::apply(&code.field, &alignment(code, layout), remainder.value);
    state
        .drive_when(load | scan.valid, load.mux(aligned, divider.shift(state, Word::zeros(lanes))));

    let powers = Powers::new(code, r + lanes);
    let test = |lane: usize| {
        let (window, below) =
            field::apply(&code.field, &powers.falling(r - 1 + lane, r), state).split_at(length);
        let fits = counter
            .decode(|beat| Some(layout.position(beat, lane).is_some_and(|top| top + 1 >= length)));
        (scan.valid & fits & !below.any(), window)
    };
    let (trapped, windows): (Vec<Bit>, Vec<Word>) = (0..lanes).map(test).unzip();
    let tested = scan.delayed("tested");
    let trapped = Word::from_iter(trapped).registered("trapped");
    let windows = Word::concat(windows).delayed("window_bits");

    section("burst", "Lays the burst out over its beats. Without one, the word is uncorrectable.");
    let overhang = Word::register("overhang", length - 1);
    let error = |at: usize| {
        let covering = (at + 1).saturating_sub(length)..lanes.min(at + 1);
        let own = covering.map(|lane| windows.bit(lane * length + at - lane) & trapped.bit(lane));
        Bit::any(overhang.bits().nth(at).into_iter().chain(own))
    };
    let (errors, beyond) = Word::from_iter((0..lanes + length - 1).map(error)).split_at(lanes);
    overhang.drive(beyond);
    let (marks, explained) =
        (tested.delayed("found"), tested.any_so_far("explained", trapped.any()));
    Findings::new(layout, marks, errors.delayed("found_errors"), marks.last & !explained, length)
}
