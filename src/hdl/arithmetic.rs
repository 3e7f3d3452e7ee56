//! Words as unsigned numbers.

use std::collections::VecDeque;
use std::ops::{Add, Sub};

use super::bit::Bit;
use super::builder::current;
use super::word::Word;
use crate::netlist::{Cell, Operator};

/// A narrower operator is better in gates, which share lookup tables with the logic around them.
const LEAST_WHOLE_BITS: usize = 5;

/// The bits that hold every number from 0 to `most`; at least one.
pub(crate) fn width_for(most: usize) -> usize {
    most.max(1).ilog2() as usize + 1
}

/// In as few bits as hold it.
impl From<usize> for Word {
    fn from(value: usize) -> Self {
        Self::constant(value as u128, width_for(value))
    }
}

fn operate(operator: Operator, left: Word, right: Word) -> Word {
    let is_zero = |word: Word| word.bits().all(|bit| bit == Bit::ZERO);
    // With such constants, most of the gates fold away.
    let folds = match operator {
        Operator::Less => left.is_constant() || right.is_constant(),
        Operator::Add if is_zero(left) => true,
        Operator::Add | Operator::Subtract => {
            is_zero(right) || left.is_constant() && right.is_constant()
        }
    };
    let (width, operands) = (left.width(), left.append(right).nets());
    current(|module| {
        let nets = if folds || width < LEAST_WHOLE_BITS {
            module.gates.dissolve(operator, &operands[..width], &operands[width..])
        } else {
            let name = ["sum", "difference", "is_less"][operator as usize];
            let (cell, bits) = (Cell::Operator(operator), operator.result_width(width));
            let known = module.results.entry((operator, operands.clone()));
            known.or_insert_with(|| module.gates.instance(name, cell, &operands, bits)).clone()
        };
        Word::within(module, &nets)
    })
}

/// It wraps at the width of the left operand; so does the difference.
impl<T: Into<Word>> Add<T> for Word {
    type Output = Word;

    fn add(self, other: T) -> Word {
        operate(Operator::Add, self, other.into().resize(self.width()))
    }
}

impl<T: Into<Word>> Sub<T> for Word {
    type Output = Word;

    fn sub(self, other: T) -> Word {
        operate(Operator::Subtract, self, other.into().resize(self.width()))
    }
}

impl Word {
    /// Both at the width of the wider.
    fn beside(self, other: impl Into<Word>) -> (Word, Word) {
        let other = other.into();
        let width = self.width().max(other.width()).max(1);
        (self.resize(width), other.resize(width))
    }

    /// The sum with its carry: a bit wider than the wider operand.
    pub fn widening_add(self, other: impl Into<Word>) -> Word {
        let other = other.into();
        self.resize(self.width().max(other.width()) + 1) + other
    }

    /// Joins words two by two, in a balanced tree. Of none, it is empty.
    pub fn tree(words: &[Word], join: &impl Fn(Word, Word) -> Word) -> Word {
        match words.split_at(words.len() / 2) {
            ([], rest) => rest.first().copied().unwrap_or_default(),
            (low, high) => join(Self::tree(low, join), Self::tree(high, join)),
        }
    }

    /// The number with these digits, the highest first, by Horner's rule. It wraps at `width` bits.
    pub fn from_digits(digits: impl Iterator<Item = Word>, radix: usize, width: usize) -> Word {
        digits.fold(Word::zeros(width), |high, digit| {
            let places = (0..width_for(radix)).filter(|place| radix >> place & 1 == 1);
            // A digit fits below a power of two.
            match radix.is_power_of_two() {
                true => digit.resize(radix.ilog2() as usize).append(high).resize(width),
                false => {
                    places.fold(digit.resize(width), |sum, place| sum + high.shifted_up(place))
                }
            }
        })
    }

    pub fn equals(self, other: impl Into<Word>) -> Bit {
        let (left, right) = self.beside(other);
        !(left ^ right).any()
    }

    pub fn less_than(self, other: impl Into<Word>) -> Bit {
        let (left, right) = self.beside(other);
        operate(Operator::Less, left, right).bit(0)
    }

    pub fn at_most(self, other: impl Into<Word>) -> Bit {
        !other.into().less_than(self)
    }

    /// By columns of full adders. It is `width_for(self.width())` wide.
    pub fn count_ones(self) -> Word {
        let mut column: VecDeque<Bit> = self.bits().filter(|&bit| bit != Bit::ZERO).collect();
        let mut count = Vec::new();
        while !column.is_empty() {
            let mut carries = VecDeque::new();
            while column.len() > 1 {
                let [a, b, c] = [(); 3].map(|()| column.pop_front().unwrap_or(Bit::ZERO));
                let differ = a ^ b;
                column.push_back(differ ^ c);
                carries.push_back(differ.mux(c, a));
            }
            count.push(column[0]);
            column = carries;
        }
        Word::from_iter(count).resize(width_for(self.width()))
    }
}
