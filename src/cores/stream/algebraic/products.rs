//! The solver's multipliers: `scale * a + discrepancy * b`, with both factors fixed for a round.

use super::folding::{Folding, Strobes};
use crate::algebra::{Field, Symbol};
use crate::circuit::field;
use crate::hdl::{Bit, Signal, Word, rom, when};

/// The bits of `factor * x^i` for every i, as sums of the factor's bits (Mastrovito's matrix). Kept
/// in a register, they leave only an AND and a sum between an operand and its product.
pub(super) struct Multiples {
    /// Each distinct sum as a mask; the factor's own bits come first.
    sums: Vec<Symbol>,
    /// For each i and each bit, an index into `sums`.
    entries: Vec<Vec<usize>>,
}

impl Multiples {
    pub fn new(field: &Field) -> Self {
        let (m, mut sums) = (field.degree(), Vec::new());
        let mut entry = |power: usize, bit: usize| {
            let sum =
                (0..m).map(|from| (field.mul(1 << from, 1 << power) >> bit & 1) << from).sum();
            sums.iter().position(|&known| known == sum).unwrap_or_else(|| {
                sums.push(sum);
                sums.len() - 1
            })
        };
        let entries = (0..m).map(|power| (0..m).map(|bit| entry(power, bit)).collect()).collect();
        Self { sums, entries }
    }

    pub fn of(&self, factor: Word) -> Word {
        let bits = |mask: Symbol| (0..factor.width()).filter(move |at| mask >> at & 1 == 1);
        self.sums.iter().map(|&mask| Bit::parity(bits(mask).map(|at| factor.bit(at)))).collect()
    }

    pub fn of_one(&self) -> Word {
        self.of(Bit::ONE.into())
    }

    /// The sum of products, each given as (the multiples of one factor, the other factor).
    pub fn dot(&self, pairs: &[(Word, Word)]) -> Word {
        let terms = |bit: usize, (multiples, other): (Word, Word)| {
            let rows = self.entries.iter().zip(other);
            rows.map(move |(entries, digit)| multiples.bit(entries[bit]) & digit)
        };
        (0..self.entries.len())
            .map(|bit| Bit::parity(pairs.iter().flat_map(|&pair| terms(bit, pair))))
            .collect()
    }
}

/// 1 / `value` from a ROM, one enabled clock later.
pub(super) fn inverse_table(field: &Field, name: &str, value: Word) -> Word {
    let inverses = field.elements().map(|element| field.inv(element).into());
    rom(name, inverses.collect(), field.degree(), value)
}

enum Form {
    /// A product a clock; the registers hold the factors' multiples.
    Whole(Multiples),
    /// This many bits of each factor a clock, the highest first; the registers rotate.
    Digits(usize),
    /// The scale is kept as its inverse, and this register holds the multiples of the discrepancy
    /// over the scale.
    Ratio(Multiples, Word),
}

pub(super) struct Factors<'a> {
    field: &'a Field,
    form: Form,
    scale: Word,
    discrepancy: Word,
}

impl<'a> Factors<'a> {
    pub fn new(field: &'a Field, folding: Folding) -> Self {
        let (bits, multiples) = (field.degree().div_ceil(folding.digits), Multiples::new(field));
        let (one, form) = if folding.divides {
            let ratio = Word::data_register("ratio", multiples.sums.len());
            (Word::constant(1, bits), Form::Ratio(multiples, ratio))
        } else if folding.digits == 1 {
            (multiples.of_one(), Form::Whole(multiples))
        } else {
            (Word::constant(1, bits * folding.digits), Form::Digits(bits))
        };
        let scale =
            Word::data_register_from(if folding.divides { "inverse_scale" } else { "scale" }, one);
        Self { field, form, scale, discrepancy: Word::data_register("discrepancy", one.width()) }
    }

    /// Its value between rounds.
    pub fn discrepancy(&self) -> Word {
        self.discrepancy.resize(self.field.degree())
    }

    /// `scale * delta + discrepancy * theta`, in the last clock of a step.
    pub fn combine(&self, delta: Word, theta: Word, strobes: &Strobes) -> Word {
        let (pairs, m) = ([(self.scale, delta), (self.discrepancy, theta)], self.field.degree());
        let bits = match &self.form {
            Form::Whole(multiples) => return multiples.dot(&pairs),
            Form::Ratio(multiples, ratio) => return multiples.dot(&[(*ratio, theta)]) ^ delta,
            Form::Digits(bits) => *bits,
        };
        let partial = Word::data_register("partial_sum", m);
        let mut rows = vec![(bits, partial)];
        for (factor, other) in pairs {
            let digits = factor.slice(factor.width() - bits..);
            rows.extend(digits.bits().map(|digit| other & digit).enumerate());
        }
        let column = |at: usize| {
            let term = |&(power, row): &(usize, Word)| row.bits().nth(at.checked_sub(power)?);
            Bit::parity(rows.iter().filter_map(term))
        };
        let sum = field::linear_map((0..m + bits).map(column).collect(), m, |power| {
            self.field.pow(2, power as i64).into()
        });
        partial.clear_when(strobes.step).drive_when(strobes.active, sum);
        sum
    }

    /// At each turn the discrepancy becomes what is `chosen`: the one that was `found`, or while the
    /// scale is 1 another. After a round with `swap` the scale takes the old one. It starts at 1.
    pub fn drive(
        &self,
        (found, chosen): (Word, &dyn Fn(Word) -> Word),
        swap: Bit,
        strobes: &Strobes,
        is_cut: bool,
    ) {
        let coming = chosen(found);
        let (&Self { scale, discrepancy, .. }, &Strobes { load, start, active, opening, turn, .. }) =
            (self, strobes);
        match &self.form {
            Form::Ratio(multiples, ratio) => {
                discrepancy.drive_when(turn, coming);
                let inverse =
                    when(turn, || inverse_table(self.field, "inverse_discrepancy", coming));
                // The load already divides, so the scale is set a clock before it.
                scale.clear_when(start).drive_when(start | (opening & swap), inverse);
                let divided = |word: Word| multiples.dot(&[(multiples.of(scale), word)]);
                let quotient = match is_cut {
                    true => chosen(divided(found).delayed("next_ratio")),
                    false => divided(coming),
                };
                ratio.drive_when(turn, multiples.of(quotient));
            }
            Form::Whole(multiples) => when(turn, || {
                discrepancy.drive(multiples.of(coming));
                scale.clear_when(load).drive_when(load | swap, discrepancy);
            }),
            Form::Digits(bits) => when(active, || {
                let rotated = discrepancy.rotate_up(*bits);
                discrepancy.drive(turn.mux(coming.resize(scale.width()), rotated));
                scale.clear_when(load).drive((turn & swap).mux(rotated, scale.rotate_up(*bits)));
            }),
        }
    }
}
