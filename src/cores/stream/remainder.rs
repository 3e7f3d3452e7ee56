//! The remainder of a received word by the generator polynomial.

use super::intake::{Beat, pending_mask};
use super::layout::Layout;
use super::settings::fewer_lanes;
use crate::algebra::{Matrix, Poly, Symbol};
use crate::circuit::{check_gates, field};
use crate::code::BlockCode;
use crate::error::Result;
use crate::netlist::{Builder, Net};

pub(super) fn generator(code: &BlockCode) -> &Poly {
    code.polynomial.as_ref().expect("a code that streams has a polynomial")
}

/// The first powers of x modulo the generator polynomial, each with its highest term first.
pub(super) struct Powers(Vec<Vec<Symbol>>);

impl Powers {
    pub fn new(code: &BlockCode, count: usize) -> Self {
        let (field, r) = (&code.field, code.redundancy());
        let tail: Vec<Symbol> = generator(code).padded(r).into_iter().rev().collect();
        let one = (0..r).map(|term| Symbol::from(term == r - 1)).collect();
        let times_x = |power: &Vec<Symbol>| {
            let mut next = [&power[1..], &[0]].concat();
            field.add_scaled(&mut next, field.neg(power[0]), &tail);
            Some(next)
        };
        Self(std::iter::successors(Some(one), times_x).take(count).collect())
    }

    pub fn of(&self, power: usize) -> &[Symbol] {
        &self.0[power]
    }

    /// The matrix whose columns are `count` powers from x^`top` down.
    pub fn falling(&self, top: usize, count: usize) -> Matrix {
        Matrix::from_fn(self.0[0].len(), count, |term, column| self.0[top - column][term])
    }
}

/// Divides a stream. The padding counts as low positions, so position i has the remainder of
/// x^(i + padding); x is invertible, so that loses nothing.
pub(super) struct Divider<'a> {
    code: &'a BlockCode,
    /// Takes (remainder, beat) to the next remainder.
    step: Matrix,
    /// The remainder of the inversion that the intake leaves in the beats.
    mask: Vec<Symbol>,
}

impl<'a> Divider<'a> {
    pub fn new(code: &'a BlockCode, layout: &Layout) -> Result<Self> {
        let count = code.redundancy() + layout.lanes;
        let step = Powers::new(code, count).falling(count - 1, count);
        check_gates(3 * field::cost_of_apply(&code.field, &step), fewer_lanes(layout.lanes))?;
        let mut mask = vec![0; layout.slots()];
        pending_mask(code, layout).into_iter().for_each(|(power, symbol)| mask[power] = symbol);
        let mask = Poly::new(mask).rem(&code.field, generator(code)).padded(code.redundancy());
        Ok(Self { code, step, mask: mask.into_iter().rev().collect() })
    }

    /// `remainder * x^lanes + beat`
    pub fn shift(&self, b: &mut Builder, remainder: &[Net], beat: &[Net]) -> Vec<Net> {
        field::apply(b, &self.code.field, &self.step, &[remainder, beat].concat())
    }

    /// The remainder, and whether the word held a pattern that is no symbol. Both stand for one
    /// clock at least, from the one after the last beat.
    pub fn divide(&self, b: &mut Builder, beat: &Beat, room: Net) -> (Vec<Net>, Net) {
        b.section("divider", "Divides the word by g(x). The remainder of a codeword is zero.");
        let (code, step) = (self.code, b.and(room, beat.marks.valid));
        let remainder = b.data_register("remainder", code.redundancy() * code.field.symbol_bits());
        let kept = b.mask(&remainder.q, !beat.marks.first);
        let plain = field::from_port(b, code, &beat.symbols);
        let next = self.shift(b, &kept, &plain);
        let mask = b.mask(&field::constant(&code.field, &self.mask), beat.closing);
        let next = field::subtract(b, &code.field, &next, &mask);
        b.drive(&remainder, &next, step);
        (remainder.q, beat.marks.any_so_far(b, "stray_seen", beat.stray, room))
    }
}
