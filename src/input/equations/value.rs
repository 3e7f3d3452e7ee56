//! Vectors whose bits are sums of unknowns, and the operators that keep them so.

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive, Zero};

/// Of a vector, and of all unknowns together.
pub(super) const MAX_BITS: usize = 1 << 14;

/// A sum over GF(2): bit 0 is its constant, and bit i + 1 says that unknown i is a term.
pub(super) type Sum = BigUint;

/// What an operator says of itself where it has no such result.
pub(super) type Outcome = Result<Value, &'static str>;

const NOT_LINEAR: &str = "gives no XOR of data bits here";

pub(super) fn unknown(number: usize) -> Sum {
    Sum::one() << (number + 1)
}

/// The unknowns of a sum.
pub(super) fn terms(sum: &Sum) -> impl Iterator<Item = usize> {
    let digits = sum.iter_u64_digits().enumerate().filter(|&(_, digit)| digit != 0);
    let ones = digits.flat_map(|(at, digit)| {
        (0..64).filter(move |bit| digit >> bit & 1 == 1).map(move |bit| 64 * at + bit)
    });
    ones.filter_map(|bit| bit.checked_sub(1))
}

#[derive(Clone, Default)]
pub(super) struct Value {
    /// The lowest first.
    pub bits: Vec<Sum>,
    /// What extends it to a wider vector: a one, after `~`.
    pub fill: bool,
    /// A number that states no width.
    pub is_loose: bool,
    /// It is the lowest bit of a count, whose other bits are lost.
    pub has_carried: bool,
    /// `<<` made it wider, as it does in C and not everywhere in Verilog.
    pub has_grown: bool,
}

impl From<Vec<Sum>> for Value {
    fn from(bits: Vec<Sum>) -> Self {
        Self { bits, ..Self::default() }
    }
}

impl Value {
    pub fn number(number: &BigUint, size: Option<usize>) -> Self {
        let width = size.map_or(number.bits().max(1), |size| size as u64);
        let bits: Vec<Sum> = (0..width).map(|bit| u8::from(number.bit(bit)).into()).collect();
        Self { is_loose: size.is_none(), ..bits.into() }
    }

    pub fn is_constant(&self) -> bool {
        self.bits.iter().all(|bit| bit.bits() <= 1)
    }

    /// A constant that can be an index or a width.
    pub fn count(&self) -> Option<usize> {
        let number = self.bits.iter().rev().fold(BigUint::ZERO, |high, bit| high << 1 | bit);
        number.to_usize().filter(|&count| self.is_constant() && !self.fill && count <= MAX_BITS)
    }

    pub fn bit(&self, at: usize) -> Sum {
        self.bits.get(at).cloned().unwrap_or_else(|| u8::from(self.fill).into())
    }

    pub fn resized(&self, width: usize) -> Self {
        let bits: Vec<Sum> = (0..width).map(|at| self.bit(at)).collect();
        Self { has_carried: self.has_carried && width > 1, ..bits.into() }
    }

    pub fn inverted(mut self) -> Self {
        self.bits.iter_mut().for_each(|bit| bit.set_bit(0, !bit.bit(0)));
        Self { fill: !self.fill, ..self }
    }

    pub fn parity(&self) -> Self {
        vec![self.bits.iter().fold(Sum::ZERO, |sum, bit| sum ^ bit)].into()
    }

    pub fn xor(&self, other: &Self) -> Self {
        let width = self.bits.len().max(other.bits.len());
        Self {
            bits: (0..width).map(|at| self.bit(at) ^ other.bit(at)).collect(),
            fill: self.fill ^ other.fill,
            is_loose: self.is_loose && other.is_loose,
            has_carried: self.has_carried || other.has_carried,
            has_grown: self.has_grown || other.has_grown,
        }
    }

    fn overlaps(&self, other: &Self) -> bool {
        let width = self.bits.len().max(other.bits.len());
        (0..=width).any(|at| !self.bit(at).is_zero() && !other.bit(at).is_zero())
    }

    fn masked(&self, mask: &Self) -> Outcome {
        let (own, width) = (self.bits.len(), mask.bits.len());
        let is_full = mask.bits.iter().all(Sum::is_one);
        if !is_full && !self.is_constant() && mask.bits.iter().skip(own).any(Sum::is_one) {
            return Err("has a mask that is wider than what it selects from");
        }
        let width = if mask.is_loose && !mask.fill { width } else { width.max(own) };
        let mut value = Self { fill: self.fill && mask.fill, ..self.resized(width) };
        value.bits.iter_mut().enumerate().for_each(|(at, bit)| *bit *= mask.bit(at));
        Ok(Self { has_grown: self.has_grown, ..value })
    }

    /// `self` above `low`.
    pub fn joined(self, low: Self) -> Outcome {
        match self.has_grown || low.has_grown || self.is_loose || low.is_loose {
            true => Err("joins parts whose widths are not stated"),
            false => Ok([low.bits, self.bits].concat().into()),
        }
    }

    /// `operator` is in lower case, and spelled as in Verilog but for `join`.
    pub fn apply(self, operator: &str, other: Self) -> Outcome {
        let integer =
            |number: Option<usize>| Ok(Self::number(&number.ok_or(NOT_LINEAR)?.into(), None));
        let is_bit = self.bits.len() == 1 && other.bits.len() == 1;
        match (operator, self.count(), other.count()) {
            ("^", ..) => Ok(self.xor(&other)),
            ("~^", ..) => Ok(self.xor(&other).inverted()),
            ("&", ..) if other.is_constant() => self.masked(&other),
            ("&", ..) if self.is_constant() => other.masked(&self),
            ("join", ..) => self.joined(other),
            ("+", Some(a), Some(b)) => integer(Some(a + b)),
            ("-", Some(a), Some(b)) => integer(a.checked_sub(b)),
            ("*", Some(a), Some(b)) => integer(Some(a * b)),
            ("|" | "+", ..) if !self.overlaps(&other) => Ok(self.xor(&other)),
            ("+", ..) if is_bit => Ok(Self { has_carried: true, ..self.xor(&other) }),
            ("%", _, Some(2)) => Ok(self.resized(1)),
            ("<<", _, Some(count)) => {
                let has_grown = !self.is_constant();
                Ok(Self { bits: [vec![Sum::ZERO; count], self.bits].concat(), has_grown, ..self })
            }
            (">>", _, Some(count)) if count < self.bits.len() && !self.fill && !self.has_grown => {
                let bits = (0..self.bits.len()).map(|at| self.bit(at + count)).collect();
                Ok(Self { bits, ..self })
            }
            _ => Err(NOT_LINEAR),
        }
    }
}
