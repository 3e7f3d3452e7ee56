//! The remainder of a received word by the generator polynomial.

use super::intake::{Received, pending_mask};
use super::layout::BlockLayout;
use super::marks::Pulse;
use super::settings::fewer_lanes;
use crate::algebra::{Matrix, Poly, Symbol};
use crate::circuit::{check_gates, field};
use crate::code::BlockCode;
use crate::error::Result;
use crate::hdl::{Bit, Signal, Word, section};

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
    pub code: &'a BlockCode,
    pub layout: BlockLayout,
    /// Takes (remainder, beat) to the next remainder.
    step: Matrix,
    /// The remainder of the inversion that the intake leaves in the beats.
    mask: Vec<Symbol>,
}

impl<'a> Divider<'a> {
    pub fn new(code: &'a BlockCode, layout: &BlockLayout) -> Result<Self> {
        let count = code.redundancy() + layout.lanes;
        let step = Powers::new(code, count).falling(count - 1, count);
        check_gates(3 * field::cost_of_apply(&code.field, &step), fewer_lanes(layout.lanes))?;
        let mut mask = vec![0; layout.slots()];
        pending_mask(code, layout).into_iter().for_each(|(power, symbol)| mask[power] = symbol);
        let mask = Poly::new(mask).rem(&code.field, generator(code)).padded(code.redundancy());
        Ok(Self { code, layout: layout.clone(), step, mask: mask.into_iter().rev().collect() })
    }

    /// `remainder * x^lanes + beat`
    pub fn shift(&self, remainder: Word, beat: Word) -> Word {
        field::apply(&self.code.field, &self.step, remainder.append(beat))
    }

    pub fn divide(
        &self,
        &Received { marks, symbols, illegal, closing, .. }: &Received,
    ) -> Remainder {
        section("divider", "Divides the word by g(x). The remainder of a codeword is zero.");
        let code = self.code;
        let value = Word::data_register("remainder", code.redundancy() * self.layout.bits);
        let (mut marks, mut illegal, mut closing) = (marks, illegal, closing);
        let symbols = field::from_port(code, symbols);
        let next = if self.layout.settings.cuts.sums > 0 {
            let share = self.shift(Word::zeros(value.width()), symbols).delayed("share");
            (marks, illegal) = (marks.delayed("late"), illegal.delayed("late_illegal"));
            closing = closing.delayed("late_closing");
            let shifted = self.shift(value & !marks.first, Word::zeros(symbols.width()));
            field::add(&code.field, shifted, share)
        } else {
            self.shift(value & !marks.first, symbols)
        };
        let mask = field::constant(&code.field, &self.mask) & closing;
        value.drive_when(marks.valid, field::subtract(&code.field, next, mask));
        Remainder {
            value,
            illegal: marks.any_so_far("illegal_seen", illegal),
            done: marks.end(&self.layout).delayed("divided"),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Remainder {
    pub value: Word,
    /// The word held a pattern that is no symbol.
    pub illegal: Bit,
    /// Both are valid in this clock, the one after the last beat.
    pub done: Pulse,
}

impl Remainder {
    pub fn is_damaged(self) -> Bit {
        self.value.append(self.illegal).any()
    }
}
