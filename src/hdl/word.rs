//! A row of bits, the lowest first: its parts, and logic bit by bit.

use std::ops::{BitAnd, BitOr, BitXor, Bound, Not, RangeBounds};

use super::bit::Bit;
use super::builder::{Module, current};
use crate::netlist::Net;

/// Its module holds the bits, so it is copied as freely as a number. Two words are equal where
/// they have the same nets.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Word {
    start: usize,
    width: usize,
    owner: u32,
}

impl Word {
    pub const EMPTY: Word = Word { start: 0, width: 0, owner: 0 };

    pub(super) fn within(module: &mut Module, nets: &[Net]) -> Self {
        module.words.extend(nets);
        Self { start: module.words.len() - nets.len(), width: nets.len(), owner: module.id }
    }

    fn read<T>(self, work: impl FnOnce(&Module, &[Net]) -> T) -> T {
        current(|module| {
            module.check_owner(self.owner);
            work(module, &module.words[self.start..][..self.width])
        })
    }

    pub(super) fn nets(self) -> Vec<Net> {
        self.read(|_, nets| nets.to_vec())
    }

    /// The low `width` bits of `value`.
    pub fn constant(value: u128, width: usize) -> Self {
        (0..width).map(|bit| bit < 128 && value >> bit & 1 == 1).collect()
    }

    pub fn zeros(width: usize) -> Self {
        Self::constant(0, width)
    }

    /// The first part is the lowest.
    pub fn concat(parts: impl IntoIterator<Item = Word>) -> Self {
        parts.into_iter().collect()
    }

    pub fn width(self) -> usize {
        self.width
    }

    pub fn is_empty(self) -> bool {
        self.width == 0
    }

    pub fn is_constant(self) -> bool {
        self.bits().all(Bit::is_constant)
    }

    pub fn bit(self, index: usize) -> Bit {
        self.read(|module, nets| Bit::within(module, nets[index]))
    }

    /// The highest bit.
    pub fn top(self) -> Bit {
        self.bit(self.width - 1)
    }

    pub fn bits(self) -> std::vec::IntoIter<Bit> {
        let bits = |module: &Module, nets: &[Net]| {
            Vec::from_iter(nets.iter().map(|&net| Bit::within(module, net)))
        };
        self.read(bits).into_iter()
    }

    pub fn slice(self, bits: impl RangeBounds<usize>) -> Self {
        let place = |bound: Bound<&usize>, open: usize, is_end: bool| match bound {
            Bound::Included(&at) => at + usize::from(is_end),
            Bound::Excluded(&at) => at + usize::from(!is_end),
            Bound::Unbounded => open,
        };
        let (low, end) =
            (place(bits.start_bound(), 0, false), place(bits.end_bound(), self.width, true));
        assert!(low <= end && end <= self.width, "bits {low}..{end} of {}", self.width);
        Self { start: self.start + low, width: end - low, ..self }
    }

    /// Part `index` of those that are `width` bits each.
    pub fn lane(self, index: usize, width: usize) -> Self {
        self.slice(index * width..(index + 1) * width)
    }

    /// Parts of `width` bits from the lowest; the last may be narrower.
    pub fn lanes(
        self,
        width: usize,
    ) -> impl DoubleEndedIterator<Item = Word> + ExactSizeIterator + Clone {
        (0..self.width).step_by(width).map(move |low| self.slice(low..self.width.min(low + width)))
    }

    /// (the bits below `index`, the others)
    pub fn split_at(self, index: usize) -> (Self, Self) {
        (self.slice(..index), self.slice(index..))
    }

    /// With `high` above it.
    pub fn append(self, high: impl Into<Word>) -> Self {
        Self::concat([self, high.into()])
    }

    /// Cut, or padded with zeros.
    pub fn resize(self, width: usize) -> Self {
        match width.checked_sub(self.width) {
            None | Some(0) => self.slice(..width),
            Some(more) => self.append(Self::zeros(more)),
        }
    }

    /// Each bit moves up by `places`, and the top ones come round.
    pub fn rotate_up(self, places: usize) -> Self {
        let (low, high) = self.split_at(self.width - places);
        high.append(low)
    }

    pub fn reversed(self) -> Self {
        self.bits().rev().collect()
    }

    /// The lanes of `width` bits at these places.
    pub fn select(self, places: &[usize], width: usize) -> Self {
        places.iter().map(|&place| self.lane(place, width)).collect()
    }

    /// Above so many zeros.
    pub fn shifted_up(self, places: usize) -> Self {
        Self::zeros(places).append(self)
    }

    /// Above `step * amount` zeros, and as wide as the largest amount makes it.
    pub fn shift_up(self, amount: Word, step: usize) -> Self {
        amount.bits().enumerate().fold(self, |word, (place, select)| {
            let moved = word.shifted_up(step << place);
            Word::from(select).choose(&[word.resize(moved.width), moved])
        })
    }

    /// `width` bits from `step * amount` on, where the amount is at most `most`. Bits past its end are
    /// any. The largest stride comes first, which narrows the word soonest.
    pub fn shift_down(self, amount: Word, most: usize, step: usize, width: usize) -> Self {
        let places = amount.bits().enumerate().rev().filter(|&(place, _)| most >> place > 0);
        let shifted = places.fold(
            self.slice(..self.width.min(step * most + width)),
            |word, (place, select)| {
                let (stride, kept) =
                    (step << place, word.width.min((step << place) - step + width));
                let far = word.slice(stride.min(word.width)..word.width.min(stride + kept));
                Word::from(select)
                    .choose(&[word.slice(..far.width), far])
                    .append(word.slice(far.width..kept))
            },
        );
        shifted.resize(width)
    }

    pub fn map(self, gate: impl FnMut(Bit) -> Bit) -> Self {
        self.bits().map(gate).collect()
    }

    pub(super) fn zip(self, other: Word, gate: impl Fn(Bit, Bit) -> Bit) -> Self {
        assert_eq!(self.width, other.width, "widths of two operands");
        self.bits().zip(other).map(|(a, b)| gate(a, b)).collect()
    }

    /// Whether any bit is high.
    pub fn any(self) -> Bit {
        Bit::any(self)
    }

    /// For each lane of `width` bits, whether any of them is high.
    pub fn any_in_lanes(self, width: usize) -> Word {
        self.lanes(width).map(Word::any).collect()
    }

    /// `choices[self]`, as a tree of multiplexers. An index past the end gives any of them.
    pub fn choose(self, choices: &[Word]) -> Word {
        let Some(below) = self.width.checked_sub(1) else { return choices[0] };
        let (rest, half) = (self.slice(..below), 1 << below);
        if choices.len() <= half {
            return rest.choose(choices);
        }
        let (zero, one) = (rest.choose(&choices[..half]), rest.choose(&choices[half..]));
        one.zip(zero, |one, zero| {
            Bit::gate([self.top(), one, zero], |gates, [s, a, b]| gates.mux(s, a, b))
        })
    }

    /// Any function of a few bits, from its table. Structural hashing makes this its decision diagram.
    pub fn table(self, width: usize, value: impl Fn(usize) -> u64) -> Word {
        let rows = (0..1 << self.width).map(|row| Word::constant(value(row).into(), width));
        self.choose(&rows.collect::<Vec<_>>())
    }

    /// `value(i)`, where bit `i` is the only high one; zero where none is.
    pub fn one_hot_value(self, width: usize, value: impl Fn(usize) -> u64) -> Word {
        let lines = |bit: usize| {
            let value = &value;
            self.bits().enumerate().filter(move |&(line, _)| value(line) >> bit & 1 == 1)
        };
        (0..width).map(|bit| Bit::any(lines(bit).map(|line| line.1))).collect()
    }
}

impl PartialEq for Word {
    fn eq(&self, other: &Self) -> bool {
        self.nets() == other.nets()
    }
}

impl IntoIterator for Word {
    type Item = Bit;
    type IntoIter = std::vec::IntoIter<Bit>;

    fn into_iter(self) -> Self::IntoIter {
        self.bits()
    }
}

impl FromIterator<Bit> for Word {
    fn from_iter<I: IntoIterator<Item = Bit>>(bits: I) -> Self {
        let nets: Vec<Net> = bits.into_iter().map(Bit::net).collect();
        current(|module| Self::within(module, &nets))
    }
}

impl FromIterator<bool> for Word {
    fn from_iter<I: IntoIterator<Item = bool>>(bits: I) -> Self {
        bits.into_iter().map(Bit::from).collect()
    }
}

/// The first part is the lowest.
impl FromIterator<Word> for Word {
    fn from_iter<I: IntoIterator<Item = Word>>(parts: I) -> Self {
        parts.into_iter().flatten().collect()
    }
}

impl From<Bit> for Word {
    fn from(bit: Bit) -> Self {
        Self::from_iter([bit])
    }
}

impl Not for Word {
    type Output = Word;

    fn not(self) -> Word {
        self.map(Not::not)
    }
}

/// Between two words of one width, or between each bit of a word and one bit.
macro_rules! bitwise_operator {
    ($name:ident, $method:ident) => {
        impl $name for Word {
            type Output = Word;

            fn $method(self, other: Word) -> Word {
                self.zip(other, $name::$method)
            }
        }

        impl $name<Bit> for Word {
            type Output = Word;

            fn $method(self, other: Bit) -> Word {
                self.map(|bit| bit.$method(other))
            }
        }
    };
}
bitwise_operator!(BitAnd, bitand);
bitwise_operator!(BitOr, bitor);
bitwise_operator!(BitXor, bitxor);
