//! Logic and unsigned arithmetic on words of nets, least significant bit first.

use std::collections::VecDeque;

use super::{Builder, Net};

impl Net {
    pub fn word(value: u64, width: usize) -> Vec<Net> {
        (0..width).map(|bit| Net::constant(bit < 64 && value >> bit & 1 == 1)).collect()
    }

    pub fn constants(bits: &[bool]) -> Vec<Net> {
        bits.iter().map(|&bit| Net::constant(bit)).collect()
    }

    /// The bits that hold every number from 0 to `most`; at least one.
    pub fn width_for(most: usize) -> usize {
        most.max(1).ilog2() as usize + 1
    }

    /// `word`, cut or padded with zeros.
    pub fn resize(word: &[Net], width: usize) -> Vec<Net> {
        (0..width).map(|bit| word.get(bit).copied().unwrap_or(Net::ZERO)).collect()
    }
}

impl Builder {
    fn tree(&mut self, nets: &[Net], empty: Net, join: fn(&mut Self, Net, Net) -> Net) -> Net {
        match nets {
            [] => empty,
            [only] => *only,
            _ => {
                let (low, high) = nets.split_at(nets.len().next_power_of_two() / 2);
                let (low, high) = (self.tree(low, empty, join), self.tree(high, empty, join));
                join(self, low, high)
            }
        }
    }

    pub fn xor_all(&mut self, nets: &[Net]) -> Net {
        self.tree(nets, Net::ZERO, Self::xor)
    }

    pub fn and_all(&mut self, nets: &[Net]) -> Net {
        self.tree(nets, Net::ONE, Self::and)
    }

    pub fn or_all(&mut self, nets: &[Net]) -> Net {
        self.tree(nets, Net::ZERO, Self::or)
    }

    pub fn xor_words(&mut self, a: &[Net], b: &[Net]) -> Vec<Net> {
        assert_eq!(a.len(), b.len());
        a.iter().zip(b).map(|(&a, &b)| self.xor(a, b)).collect()
    }

    /// `word` while `pass` is high, else zero.
    pub fn mask(&mut self, word: &[Net], pass: Net) -> Vec<Net> {
        word.iter().map(|&bit| self.and(bit, pass)).collect()
    }

    pub fn mux_words(&mut self, select: Net, one: &[Net], zero: &[Net]) -> Vec<Net> {
        assert_eq!(one.len(), zero.len());
        one.iter().zip(zero).map(|(&one, &zero)| self.mux(select, one, zero)).collect()
    }

    pub fn equals(&mut self, a: &[Net], b: &[Net]) -> Net {
        let differences = self.xor_words(a, b);
        !self.or_all(&differences)
    }

    pub fn equals_constant(&mut self, word: &[Net], value: u64) -> Net {
        let width = word.len().max(Net::width_for(value as usize));
        self.equals(&Net::resize(word, width), &Net::word(value, width))
    }

    /// `a < b`, as a tree. The widths may differ.
    pub fn less_than(&mut self, a: &[Net], b: &[Net]) -> Net {
        let width = a.len().max(b.len()).max(1);
        self.compare(&Net::resize(a, width), &Net::resize(b, width)).0
    }

    /// (`a < b`, `a <= b`)
    fn compare(&mut self, a: &[Net], b: &[Net]) -> (Net, Net) {
        if let ([a], [b]) = (a, b) {
            return (self.and(!*a, *b), self.or(!*a, *b));
        }
        let half = a.len() / 2;
        let (low, high) =
            (self.compare(&a[..half], &b[..half]), self.compare(&a[half..], &b[half..]));
        let (below, within) = (self.and(high.1, low.0), self.and(high.1, low.1));
        (self.or(high.0, below), self.or(high.0, within))
    }

    pub fn at_most(&mut self, word: &[Net], value: usize) -> Net {
        !self.less_than(&Net::word(value as u64, Net::width_for(value)), word)
    }

    /// (sum, carry)
    fn full_adder(&mut self, a: Net, b: Net, c: Net) -> (Net, Net) {
        let differ = self.xor(a, b);
        (self.xor(differ, c), self.mux(differ, c, a))
    }

    /// `a + b + carry` with rippling carries, one bit wider than the wider operand.
    pub fn add_with_carry(&mut self, a: &[Net], b: &[Net], mut carry: Net) -> Vec<Net> {
        let width = a.len().max(b.len());
        let mut sum = Vec::with_capacity(width + 1);
        for (a, b) in Net::resize(a, width).into_iter().zip(Net::resize(b, width)) {
            let bit;
            (bit, carry) = self.full_adder(b, a, carry);
            sum.push(bit);
        }
        sum.push(carry);
        sum
    }

    pub fn add(&mut self, a: &[Net], b: &[Net]) -> Vec<Net> {
        self.add_with_carry(a, b, Net::ZERO)
    }

    /// `a - b`, wrapping at the width of `a`.
    pub fn subtract(&mut self, a: &[Net], b: &[Net]) -> Vec<Net> {
        let negated: Vec<Net> = Net::resize(b, a.len()).into_iter().map(|bit| !bit).collect();
        Net::resize(&self.add_with_carry(a, &negated, Net::ONE), a.len())
    }

    /// `word + 1`, wrapping.
    pub fn increment(&mut self, word: &[Net]) -> Vec<Net> {
        let toggles: Vec<Net> = (0..word.len()).map(|bit| self.and_all(&word[..bit])).collect();
        self.xor_words(word, &toggles)
    }

    /// The number of ones, by columns of full adders. It is `Net::width_for(nets.len())` wide.
    pub fn count_ones(&mut self, nets: &[Net]) -> Vec<Net> {
        let mut column: VecDeque<Net> = nets.iter().copied().filter(|&n| n != Net::ZERO).collect();
        let mut count = Vec::new();
        while !column.is_empty() {
            let mut carries = VecDeque::new();
            while column.len() > 1 {
                let [a, b, c] = [(); 3].map(|()| column.pop_front().unwrap_or(Net::ZERO));
                let (sum, carry) = self.full_adder(a, b, c);
                column.push_back(sum);
                carries.push_back(carry);
            }
            count.push(column[0]);
            column = carries;
        }
        Net::resize(&count, Net::width_for(nets.len()))
    }

    /// `choices[index]`, as a tree of multiplexers. An index past the end gives any of them.
    pub fn choose(&mut self, index: &[Net], choices: &[Vec<Net>]) -> Vec<Net> {
        let Some((&top, rest)) = index.split_last() else { return choices[0].clone() };
        let half = 1 << rest.len();
        if choices.len() <= half {
            return self.choose(rest, choices);
        }
        let (zero, one) =
            (self.choose(rest, &choices[..half]), self.choose(rest, &choices[half..]));
        self.mux_words(top, &one, &zero)
    }

    /// `value(i)`, where `lines[i]` is the only high one; zero where none is.
    pub fn one_hot_value(
        &mut self,
        lines: &[Net],
        width: usize,
        value: impl Fn(usize) -> u64,
    ) -> Vec<Net> {
        let bit = |bit: usize| {
            let set = (0..lines.len()).filter(|&line| value(line) >> bit & 1 == 1);
            self.or_all(&set.map(|line| lines[line]).collect::<Vec<_>>())
        };
        (0..width).map(bit).collect()
    }

    /// Any function of a few bits, from its table. Twins merge, so this is its decision diagram.
    pub fn table(&mut self, index: &[Net], width: usize, value: impl Fn(usize) -> u64) -> Vec<Net> {
        let rows: Vec<Vec<Net>> =
            (0..1 << index.len()).map(|i| Net::word(value(i), width)).collect();
        self.choose(index, &rows)
    }
}
