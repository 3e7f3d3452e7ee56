//! Verilog's operators on bits that may be X, each bit as two nets.
//!
//! A result is known only where a four-state simulator knows it, and where it is also the same for
//! every value that hardware might give the X. Z counts as X.

use std::ops::{BitAnd, BitXor, Not};

use crate::hdl::{Bit, Word, width_for};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Trit {
    /// Means nothing while the bit is unknown.
    pub value: Bit,
    pub unknown: Bit,
}

impl Trit {
    pub const ZERO: Self = Self::known(Bit::ZERO);
    pub const X: Self = Self { value: Bit::ZERO, unknown: Bit::ONE };

    pub const fn known(value: Bit) -> Self {
        Self { value, unknown: Bit::ZERO }
    }

    pub fn invert_if(self, invert: bool) -> Self {
        Self { value: self.value ^ invert, ..self }
    }

    fn may_be_high(self) -> Bit {
        self.value | self.unknown
    }

    /// `self ? one : zero`. Under an X, it is known where both sides agree.
    pub fn select(self, one: Self, zero: Self) -> Self {
        let mut unknown = self.value.mux(one.unknown, zero.unknown);
        if self.unknown != Bit::ZERO {
            unknown = self.unknown.mux((one ^ zero).may_be_high(), unknown);
        }
        Self { value: self.value.mux(one.value, zero.value), unknown }
    }
}

impl Not for Trit {
    type Output = Self;

    fn not(self) -> Self {
        self.invert_if(true)
    }
}

impl BitAnd for Trit {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        let unknown = (self.unknown & other.may_be_high()) | (other.unknown & self.may_be_high());
        Self { value: self.value & other.value, unknown }
    }
}

impl BitXor for Trit {
    type Output = Self;

    fn bitxor(self, other: Self) -> Self {
        Self { value: self.value ^ other.value, unknown: self.unknown | other.unknown }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Operand<'a> {
    pub bits: &'a [Trit],
    pub signed: bool,
}

impl Operand<'_> {
    /// What extends it: its sign, or a zero.
    pub fn top(self) -> Trit {
        self.bits.last().copied().filter(|_| self.signed).unwrap_or(Trit::ZERO)
    }

    fn sign(self) -> Bit {
        self.top().value
    }

    pub fn extended(self, width: usize) -> Vec<Trit> {
        (0..width).map(|bit| self.bits.get(bit).copied().unwrap_or(self.top())).collect()
    }

    fn values(self, width: usize) -> Word {
        self.extended(width).iter().map(|bit| bit.value).collect()
    }

    fn any_unknown(self) -> Bit {
        Bit::any(self.bits.iter().map(|bit| bit.unknown))
    }

    fn magnitude(self) -> Word {
        negate_if(self.values(self.bits.len()), self.sign())
    }
}

fn negate_if(word: Word, negate: Bit) -> Word {
    (word ^ negate) + negate
}

/// (quotient, remainder) of unsigned words, by long division.
fn divide(dividend: Word, divisor: Word) -> (Word, Word) {
    // The rest stays below the divisor, so zeros at the divisor's top need no logic.
    let width = divisor.bits().rposition(|bit| bit != Bit::ZERO).map_or(0, |top| top + 1);
    dividend.bits().rfold((Word::EMPTY, Word::EMPTY), |(quotient, rest), bit| {
        let rest = Word::from(bit).append(rest);
        let fits = divisor.at_most(rest);
        let rest = fits.mux(rest - divisor, rest).resize(width.min(rest.width()));
        (Word::from(fits).append(quotient), rest)
    })
}

/// The result of a cell, if it is an arithmetic one. One X in an operand makes all of it X, and so
/// does a divisor of zero.
pub(super) fn calculate(
    kind: &str,
    [left, right]: [Operand; 2],
    width: usize,
) -> Option<Vec<Trit>> {
    let mut unknown = left.any_unknown() | right.any_unknown();
    let [x, y] = [left, right].map(|word| word.values(width));
    let values = match kind {
        "$add" => x + y,
        "$sub" => x - y,
        "$mul" => (0..width).fold(Word::zeros(width), |sum, shift| {
            sum.slice(..shift)
                .append(sum.slice(shift..) + (x.slice(..width - shift) & y.bit(shift)))
        }),
        "$div" | "$mod" => {
            let (quotient, rest) = divide(left.magnitude(), right.magnitude());
            unknown = unknown | !right.values(right.bits.len()).any();
            match kind == "$div" {
                true => negate_if(quotient.resize(width), left.sign() ^ right.sign()),
                false => negate_if(rest.resize(width), left.sign()),
            }
        }
        "$lt" | "$le" => {
            let common = left.bits.len().max(right.bits.len());
            // With its sign inverted on top, a word compares as if it had none.
            let [x, y] = [left, right].map(|word| word.values(common).append(!word.sign()));
            Word::from(if kind == "$lt" { x.less_than(y) } else { x.at_most(y) })
        }
        _ => return None,
    };
    let bits = Vec::from_iter(values.bits().map(|value| Trit { value, unknown }));
    Some(Operand { bits: &bits, signed: false }.extended(width))
}

/// `===`, as `case` has it too. A known bit differs from a literal X. Hardware has no X to tell
/// from a 0 or a 1, so one that comes on a wire leaves the answer open.
pub(super) fn identical([left, right]: [Operand; 2]) -> Trit {
    let width = left.bits.len().max(right.bits.len());
    let pairs = left.extended(width).into_iter().zip(right.extended(width));
    pairs.fold(!Trit::ZERO, |all, pair| match pair {
        (Trit::X, other) | (other, Trit::X) => all & Trit { value: Bit::ZERO, ..other },
        (x, y) => all & !(x ^ y),
    })
}

/// Does the same to the values of some words, and to whether their bits are unknown. Where `spoilt`,
/// all of the result is X.
fn on_both_rails(spoilt: Bit, route: impl Fn(&dyn Fn(&[Trit]) -> Word) -> Word) -> Vec<Trit> {
    let values = route(&|word| word.iter().map(|bit| bit.value).collect());
    let unknown = route(&|word| word.iter().map(|bit| bit.unknown).collect()) | spoilt;
    values.bits().zip(unknown).map(|(value, unknown)| Trit { value, unknown }).collect()
}

/// To the right, or for a negative amount to the left; `leftwards` turns both round. An X in the
/// amount makes all of the result X.
pub(super) fn shift(
    word: &[Trit],
    (amount, leftwards): (Operand, bool),
    fill: Trit,
    width: usize,
) -> Vec<Trit> {
    let (distance, most) = (amount.magnitude(), word.len().max(width));
    let (near, far) = distance.split_at(distance.width().min(width_for(most)));
    let reach = (1 << near.width()) - 1;
    on_both_rails(amount.any_unknown(), |rail| {
        let filled = |word: Word, width: usize| word.append(rail(&vec![fill; width])).resize(width);
        let down = |word: Word| filled(word, reach + width).shift_down(near, reach, 1, width);
        let (right, left) =
            (down(rail(word)), down(filled(rail(word), width).reversed()).reversed());
        far.any().mux(filled(Word::EMPTY, width), (amount.sign() ^ leftwards).mux(left, right))
    })
}

/// A word of a table whose first word has the address `first`. Outside the table it is X.
pub(super) fn look_up(words: &[Vec<Trit>], first: u64, address: &[Trit]) -> Vec<Trit> {
    let address = Operand { bits: address, signed: false };
    let (start, given) = (Word::constant(first.into(), 32), address.values(address.bits.len()));
    let index = given - start;
    let spoilt = address.any_unknown() | given.less_than(start) | !index.at_most(words.len() - 1);
    let index = index.resize(index.width().min(width_for(words.len())));
    on_both_rails(spoilt, |rail| index.choose(&Vec::from_iter(words.iter().map(|word| rail(word)))))
}
