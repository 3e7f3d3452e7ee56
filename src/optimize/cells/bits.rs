//! Functions of a window's leaves, as a bit for each pattern.

use std::ops::{BitAnd, BitOr, BitXor, Not};
use std::sync::LazyLock;

use fastrand::Rng;

use crate::netlist::{all_lanes, counting_lanes, look_up};
use crate::random::below;

pub const MOST_LEAVES: usize = 10;
const WORDS: usize = (1 << MOST_LEAVES) / 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Bits([u64; WORDS]);

macro_rules! word_by_word {
    ($operator:ident, $method:ident) => {
        impl $operator for Bits {
            type Output = Self;

            #[inline]
            fn $method(mut self, other: Self) -> Self {
                for word in 0..WORDS {
                    self.0[word] = self.0[word].$method(other.0[word]);
                }
                self
            }
        }
    };
}

word_by_word!(BitAnd, bitand);
word_by_word!(BitOr, bitor);
word_by_word!(BitXor, bitxor);

impl Not for Bits {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        self ^ Self::ONE
    }
}

impl Bits {
    pub const ZERO: Self = Self([0; WORDS]);
    pub const ONE: Self = Self([u64::MAX; WORDS]);

    pub fn leaf(leaf: usize) -> Self {
        Self(std::array::from_fn(|word| counting_lanes(word as u64, leaf)))
    }

    pub fn look_up(table: u64, inputs: &[Self]) -> Self {
        look_up(table, inputs, Self::ZERO, &mut |select, one, zero| zero ^ (select & (one ^ zero)))
    }

    pub fn is_zero(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    pub fn count(&self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }

    #[inline]
    pub fn at(&self, pattern: usize) -> bool {
        self.0[pattern / 64] >> (pattern % 64) & 1 == 1
    }

    /// Whether it has `value` at all of `patterns`.
    #[inline]
    pub fn is_on(&self, patterns: &Self, value: bool) -> bool {
        let value = all_lanes(value);
        (0..WORDS).all(|word| (self.0[word] ^ value) & patterns.0[word] == 0)
    }

    /// A pattern at which it is high, if there is one.
    pub fn any(&self, random: &mut Rng) -> Option<usize> {
        let (first, turn) = (below(random, WORDS), random.u32(..64));
        let word = (first..first + WORDS).map(|word| word % WORDS).find(|&w| self.0[w] != 0)?;
        Some(64 * word + ((self.0[word].rotate_right(turn).trailing_zeros() + turn) % 64) as usize)
    }

    /// A hash that is linear: that of a sum is the sum of the hashes.
    #[inline]
    pub fn digest(&self) -> u64 {
        self.0.iter().fold(0, |sofar: u64, &word| (sofar ^ sofar << 7).rotate_left(13) ^ word)
    }
}

/// The patterns at which a signal is known to be high, and those at which it is known to be low.
#[derive(Clone, Copy)]
pub struct Trits {
    high: Bits,
    low: Bits,
}

impl Not for Trits {
    type Output = Self;

    fn not(self) -> Self {
        Self { high: self.low, low: self.high }
    }
}

/// Every way for the leaves to be low, high or unknown. Those of the first leaves come first.
static PATTERNS: LazyLock<Vec<[Trits; MOST_LEAVES]>> = LazyLock::new(|| {
    let having = |first: usize, leaf: usize, digit: usize| {
        let weight = 3_usize.pow(leaf as u32);
        let bit = |pattern: usize| u64::from(pattern / weight % 3 == digit) << (pattern % 64);
        Bits(std::array::from_fn(|word| (0..64).map(|lane| bit(first + 64 * word + lane)).sum()))
    };
    let leaf = |first, leaf| Trits { low: having(first, leaf, 0), high: having(first, leaf, 1) };
    let firsts = (0..3_usize.pow(MOST_LEAVES as u32)).step_by(64 * WORDS);
    firsts.map(|first| std::array::from_fn(|place| leaf(first, place))).collect()
});

impl Trits {
    pub const ZERO: Self = Self { high: Bits::ZERO, low: Bits::ONE };

    /// All patterns of this many leaves, in batches.
    pub fn batches(leaves: usize) -> &'static [[Self; MOST_LEAVES]] {
        &PATTERNS[..3_usize.pow(leaves as u32).div_ceil(64 * WORDS)]
    }

    /// Known wherever the unknown inputs do not matter, as a gate or a table is in Verilog.
    pub fn look_up(table: u64, inputs: &[Self]) -> Self {
        look_up(table, inputs, Self::ZERO, &mut |select, one, zero| {
            let known = |one, zero| (select.high & one) | (select.low & zero) | (one & zero);
            Self { high: known(one.high, zero.high), low: known(one.low, zero.low) }
        })
    }

    pub fn is_as_known_as(&self, other: &Self) -> bool {
        (self.high | self.low).is_on(&(other.high | other.low), true)
    }
}
