//! Verilog's operators on bits that may be X, each bit as two nets.
//!
//! A result is known only where a four-state simulator knows it, and where it is also the same for
//! every value that hardware might give the X. Z counts as X.

use crate::netlist::{Builder, Net};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Trit {
    /// Means nothing while the bit is unknown.
    pub value: Net,
    pub unknown: Net,
}

impl Trit {
    pub const ZERO: Self = Self::known(Net::ZERO);
    pub const X: Self = Self { value: Net::ZERO, unknown: Net::ONE };

    pub const fn known(value: Net) -> Self {
        Self { value, unknown: Net::ZERO }
    }

    pub fn invert_if(self, invert: bool) -> Self {
        Self { value: self.value.invert_if(invert), ..self }
    }

    pub fn and(self, b: &mut Builder, other: Self) -> Self {
        let [mine, theirs] = [self, other].map(|bit| b.or(bit.value, bit.unknown));
        let doubts = [b.and(self.unknown, theirs), b.and(other.unknown, mine)];
        Self { value: b.and(self.value, other.value), unknown: b.or_all(&doubts) }
    }

    pub fn or(self, b: &mut Builder, other: Self) -> Self {
        self.invert_if(true).and(b, other.invert_if(true)).invert_if(true)
    }

    pub fn xor(self, b: &mut Builder, other: Self) -> Self {
        Self { value: b.xor(self.value, other.value), unknown: b.or(self.unknown, other.unknown) }
    }

    /// `self ? one : zero`. Under an X, it is known where both sides agree.
    pub fn select(self, b: &mut Builder, one: Self, zero: Self) -> Self {
        let mut unknown = b.mux(self.value, one.unknown, zero.unknown);
        if self.unknown != Net::ZERO {
            let differ = one.xor(b, zero);
            let differ = b.or(differ.value, differ.unknown);
            unknown = b.mux(self.unknown, differ, unknown);
        }
        Self { value: b.mux(self.value, one.value, zero.value), unknown }
    }
}

/// An operand of a word's operator.
#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    pub bits: &'a [Trit],
    pub signed: bool,
}

impl Word<'_> {
    /// What extends it: its sign, or a zero.
    pub fn top(self) -> Trit {
        self.bits.last().copied().filter(|_| self.signed).unwrap_or(Trit::ZERO)
    }

    fn sign(self) -> Net {
        self.top().value
    }

    pub fn extended(self, width: usize) -> Vec<Trit> {
        (0..width).map(|bit| self.bits.get(bit).copied().unwrap_or(self.top())).collect()
    }

    fn values(self, width: usize) -> Vec<Net> {
        self.extended(width).iter().map(|bit| bit.value).collect()
    }

    fn any_unknown(self, b: &mut Builder) -> Net {
        b.or_all(&self.bits.iter().map(|bit| bit.unknown).collect::<Vec<_>>())
    }

    fn magnitude(self, b: &mut Builder) -> Vec<Net> {
        negate_if(b, &self.values(self.bits.len()), self.sign())
    }
}

fn negate_if(b: &mut Builder, word: &[Net], negate: Net) -> Vec<Net> {
    let flipped = b.xor_words(word, &vec![negate; word.len()]);
    Net::resize(&b.add_with_carry(&flipped, &[], negate), word.len())
}

fn spoil(b: &mut Builder, word: &[Trit], spoilt: Net) -> Vec<Trit> {
    word.iter().map(|bit| Trit { unknown: b.or(bit.unknown, spoilt), ..*bit }).collect()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Less,
    AtMost,
}

/// (quotient, remainder) of unsigned words, by long division.
fn divide(b: &mut Builder, dividend: &[Net], divisor: &[Net]) -> (Vec<Net>, Vec<Net>) {
    let (mut quotient, mut rest) = (Vec::new(), Vec::new());
    // The rest stays below the divisor, so zeros at the divisor's top need no logic.
    let width = divisor.iter().rposition(|&bit| bit != Net::ZERO).map_or(0, |top| top + 1);
    for &bit in dividend.iter().rev() {
        rest.insert(0, bit);
        let (fits, less) = (!b.less_than(&rest, divisor), b.subtract(&rest, divisor));
        rest = b.mux_words(fits, &less, &rest);
        rest.truncate(width);
        quotient.insert(0, fits);
    }
    (quotient, rest)
}

/// One X in an operand makes all of the result X, and so does a divisor of zero.
pub(super) fn calculate(
    b: &mut Builder,
    operator: Arithmetic,
    [left, right]: [Word; 2],
    width: usize,
) -> Vec<Trit> {
    let mut doubts = vec![left.any_unknown(b), right.any_unknown(b)];
    let [x, y] = [left, right].map(|word| word.values(width));
    let values = match operator {
        Arithmetic::Add => Net::resize(&b.add(&x, &y), width),
        Arithmetic::Subtract => b.subtract(&x, &y),
        Arithmetic::Multiply => (0..width).fold(vec![Net::ZERO; width], |sum, shift| {
            let term = b.mask(&x[..width - shift], y[shift]);
            [&sum[..shift], &b.add(&sum[shift..], &term)[..width - shift]].concat()
        }),
        Arithmetic::Divide | Arithmetic::Remainder => {
            let [dividend, divisor] = [left, right].map(|word| word.magnitude(b));
            doubts.push(!b.or_all(&divisor));
            let (quotient, rest) = divide(b, &dividend, &divisor);
            let (result, negative) = match operator == Arithmetic::Divide {
                true => (quotient, b.xor(left.sign(), right.sign())),
                false => (rest, left.sign()),
            };
            negate_if(b, &Net::resize(&result, width), negative)
        }
        Arithmetic::Less | Arithmetic::AtMost => {
            let common = left.bits.len().max(right.bits.len());
            // With its sign inverted on top, a word compares as if it had none.
            let [x, y] =
                [left, right].map(|word| [word.values(common), vec![!word.sign()]].concat());
            let less = operator == Arithmetic::Less;
            vec![if less { b.less_than(&x, &y) } else { !b.less_than(&y, &x) }]
        }
    };
    let unknown = b.or_all(&doubts);
    let result: Vec<Trit> = values.into_iter().map(|value| Trit { value, unknown }).collect();
    Word { bits: &result, signed: false }.extended(width)
}

/// `===`, as `case` has it too. A known bit differs from a literal X. Hardware has no X to tell
/// from a 0 or a 1, so one that comes on a wire leaves the answer open.
pub(super) fn identical(b: &mut Builder, [left, right]: [Word; 2]) -> Trit {
    let width = left.bits.len().max(right.bits.len());
    let pairs = left.extended(width).into_iter().zip(right.extended(width));
    pairs.fold(Trit::known(Net::ONE), |all, pair| {
        let same = match pair {
            (Trit::X, other) | (other, Trit::X) => Trit { value: Net::ZERO, ..other },
            (x, y) => x.xor(b, y).invert_if(true),
        };
        all.and(b, same)
    })
}

/// `width` bits of `word` from position `amount` on, with `fill` past its end.
fn window(b: &mut Builder, word: &[Trit], amount: &[Net], fill: Trit, width: usize) -> Vec<Trit> {
    let at = |word: &[Trit], bit: usize| word.get(bit).copied().unwrap_or(fill);
    let mut word = word.to_vec();
    for (stage, &select) in amount.iter().enumerate().rev() {
        let step = 1 << stage.min(30);
        let bit = |bit| Trit::known(select).select(b, at(&word, bit + step), at(&word, bit));
        word = (0..word.len().min(width + step - 1)).map(bit).collect();
    }
    (0..width).map(|bit| at(&word, bit)).collect()
}

fn shifted_left(
    b: &mut Builder,
    word: &[Trit],
    amount: &[Net],
    fill: Trit,
    width: usize,
) -> Vec<Trit> {
    let reversed: Vec<Trit> = (0..width).rev().map(|at| *word.get(at).unwrap_or(&fill)).collect();
    window(b, &reversed, amount, fill, width).into_iter().rev().collect()
}

/// To the right, or for a negative amount to the left; `leftwards` turns both round. An X in the
/// amount makes all of the result X.
pub(super) fn shift(
    b: &mut Builder,
    word: &[Trit],
    (amount, leftwards): (Word, bool),
    fill: Trit,
    width: usize,
) -> Vec<Trit> {
    let (distance, unknown) = (amount.magnitude(b), amount.any_unknown(b));
    let right = window(b, word, &distance, fill, width);
    let left = shifted_left(b, word, &distance, fill, width);
    let direction = Trit::known(amount.sign().invert_if(leftwards));
    let bits: Vec<Trit> =
        (0..width).map(|bit| direction.select(b, left[bit], right[bit])).collect();
    spoil(b, &bits, unknown)
}

/// A word of a table whose first word has the address `first`. Outside the table it is X.
pub(super) fn look_up(
    b: &mut Builder,
    words: &[Vec<Trit>],
    first: u64,
    address: &[Trit],
) -> Vec<Trit> {
    let address = Word { bits: address, signed: false };
    let (start, given) = (Net::word(first, 32), address.values(address.bits.len()));
    let index = b.subtract(&given, &start);
    let doubts =
        [address.any_unknown(b), b.less_than(&given, &start), !b.at_most(&index, words.len() - 1)];
    let [values, unknown] = [|bit: &Trit| bit.value, |bit: &Trit| bit.unknown].map(|rail| {
        let rows: Vec<Vec<Net>> =
            words.iter().map(|word| word.iter().map(rail).collect()).collect();
        b.choose(&index[..index.len().min(Net::width_for(words.len()))], &rows)
    });
    let word: Vec<Trit> =
        values.into_iter().zip(unknown).map(|(value, unknown)| Trit { value, unknown }).collect();
    let spoilt = b.or_all(&doubts);
    spoil(b, &word, spoilt)
}
