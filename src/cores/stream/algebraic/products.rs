//! The solver's multipliers: `scale * a + discrepancy * b`, with both factors fixed for a round.

use super::folding::{Folding, Strobes};
use super::plan::Element;
use crate::algebra::{Field, Symbol};
use crate::circuit::field;
use crate::netlist::{Builder, Net, RegisterHandle};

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

    pub fn of(&self, b: &mut Builder, factor: &[Net]) -> Vec<Net> {
        let sum = |&mask: &Symbol| {
            let terms = factor.iter().enumerate().filter(|(bit, _)| mask >> bit & 1 == 1);
            b.xor_all(&terms.map(|(_, &net)| net).collect::<Vec<_>>())
        };
        self.sums.iter().map(sum).collect()
    }

    pub fn of_one(&self) -> Vec<bool> {
        self.sums.iter().map(|mask| mask & 1 == 1).collect()
    }

    /// The sum of products, each given as (the multiples of one factor, the other factor).
    pub fn dot(&self, b: &mut Builder, pairs: &[(&[Net], &[Net])]) -> Element {
        let bit = |bit: usize| {
            let mut terms = Vec::new();
            for (multiples, other) in pairs {
                let shifts = self.entries.iter().zip(*other);
                terms.extend(shifts.map(|(entries, &net)| b.and(multiples[entries[bit]], net)));
            }
            b.xor_all(&terms)
        };
        (0..self.entries.len()).map(bit).collect()
    }
}

/// 1 / `value` from a ROM, one enabled clock later.
pub(super) fn inverse_table(
    b: &mut Builder,
    field: &Field,
    name: &str,
    value: &[Net],
    enable: Net,
) -> Element {
    let inverses = field.elements().map(|element| field.inv(element).into()).collect();
    b.rom(name, inverses, field.degree(), value, enable)
}

enum Form {
    /// A product a clock; the registers hold the factors' multiples.
    Whole(Multiples),
    /// This many bits of each factor a clock, the highest first; the registers rotate.
    Digits(usize),
    /// The scale is kept as its inverse, and this register holds the multiples of the discrepancy
    /// over the scale.
    Ratio(Multiples, RegisterHandle),
}

pub(super) struct Factors<'a> {
    field: &'a Field,
    form: Form,
    scale: RegisterHandle,
    discrepancy: RegisterHandle,
}

impl<'a> Factors<'a> {
    pub fn new(b: &mut Builder, field: &'a Field, folding: Folding) -> Self {
        let digits = folding.digits;
        let (form, one): (Form, Vec<bool>) = match field.degree().div_ceil(digits) {
            bits if folding.divides => {
                let multiples = Multiples::new(field);
                let ratio = b.data_register("ratio", multiples.sums.len());
                (Form::Ratio(multiples, ratio), (0..bits).map(|bit| bit == 0).collect())
            }
            _ if digits == 1 => {
                let multiples = Multiples::new(field);
                let one = multiples.of_one();
                (Form::Whole(multiples), one)
            }
            bits => (Form::Digits(bits), (0..bits * digits).map(|bit| bit == 0).collect()),
        };
        let scale =
            b.register_with(if folding.divides { "inverse_scale" } else { "scale" }, &one, false);
        Self { field, form, scale, discrepancy: b.data_register("discrepancy", one.len()) }
    }

    /// As it stands between rounds.
    pub fn discrepancy(&self) -> Element {
        self.discrepancy.q[..self.field.degree()].to_vec()
    }

    /// `scale * delta + discrepancy * theta`, in the last clock of a step.
    pub fn combine(
        &self,
        b: &mut Builder,
        (delta, theta): (&[Net], &[Net]),
        strobes: &Strobes,
        room: Net,
    ) -> Element {
        let pairs = [(&self.scale.q[..], delta), (&self.discrepancy.q[..], theta)];
        let bits = match &self.form {
            Form::Whole(multiples) => return multiples.dot(b, &pairs),
            Form::Digits(bits) => *bits,
            Form::Ratio(multiples, ratio) => {
                let product = multiples.dot(b, &[(&ratio.q, theta)]);
                return b.xor_words(&product, delta);
            }
        };
        let m = self.field.degree();
        let partial = b.data_register("partial_sum", m);
        let mut terms = vec![Vec::new(); m + bits];
        terms[bits..].iter_mut().zip(&partial.q).for_each(|(terms, &net)| terms.push(net));
        for (factor, other) in pairs {
            for (power, &digit) in factor[factor.len() - bits..].iter().enumerate() {
                let row = terms[power..].iter_mut().zip(b.mask(other, digit));
                row.for_each(|(terms, net)| terms.push(net));
            }
        }
        let unreduced: Vec<Net> = terms.iter().map(|terms| b.xor_all(terms)).collect();
        let sum =
            field::linear_map(b, &unreduced, m, |power| self.field.pow(2, power as i64).into());
        let enable = b.and(room, strobes.active);
        b.drive(&partial, &sum, enable);
        b.clear_when(&partial, strobes.step);
        sum
    }

    /// At each turn the discrepancy becomes `coming`, and after a round with `swap` the scale takes
    /// the old one. The scale starts at 1.
    pub fn drive(&self, b: &mut Builder, coming: &[Net], swap: Net, strobes: &Strobes, room: Net) {
        b.clear_when(&self.scale, strobes.load);
        match &self.form {
            Form::Ratio(multiples, ratio) => {
                let (turn, swaps) = (b.and(room, strobes.turn), b.and(strobes.opening, swap));
                b.drive(&self.discrepancy, coming, turn);
                let inverse = inverse_table(b, self.field, "inverse_discrepancy", coming, turn);
                // The load already divides, so the scale is set a clock before it.
                let changes = b.or(strobes.start, swaps);
                let changes = b.and(room, changes);
                b.drive(&self.scale, &inverse, changes);
                b.clear_when(&self.scale, strobes.start);
                let scale = multiples.of(b, &self.scale.q);
                let quotient = multiples.dot(b, &[(&scale, coming)]);
                let quotient = multiples.of(b, &quotient);
                b.drive(ratio, &quotient, turn);
            }
            Form::Whole(multiples) => {
                let (turn, changes) = (b.and(room, strobes.turn), b.or(strobes.load, swap));
                let (coming, changes) = (multiples.of(b, coming), b.and(turn, changes));
                b.drive(&self.discrepancy, &coming, turn);
                b.drive(&self.scale, &self.discrepancy.q, changes);
            }
            Form::Digits(bits) => {
                let [scale, discrepancy] = [&self.scale, &self.discrepancy].map(|factor| {
                    let mut rotated = factor.q.clone();
                    rotated.rotate_right(*bits);
                    rotated
                });
                let (active, swaps) = (b.and(room, strobes.active), b.and(strobes.turn, swap));
                let next =
                    b.mux_words(strobes.turn, &Net::resize(coming, scale.len()), &discrepancy);
                b.drive(&self.discrepancy, &next, active);
                let next = b.mux_words(swaps, &discrepancy, &scale);
                b.drive(&self.scale, &next, active);
            }
        }
    }
}
