//! A sequence on a bus.

use crate::algebra::{Matrix, Symbol};
use crate::circuit::Circuit;
use crate::circuit::bus::Bus;
use crate::code::Scrambler;
use crate::netlist::{Builder, Net, Netlist};
use crate::options::BitOrder;

#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    pub code: Scrambler,
    /// Bits a word.
    pub width: usize,
    pub bit_order: BitOrder,
}

impl Line {
    pub fn bus(&self) -> Bus {
        Bus {
            lanes: self.width,
            bits: 1,
            msb_first: self.bit_order == BitOrder::MsbFirst,
            byte_lanes: false,
        }
    }

    /// The bits before the first word, the oldest first.
    pub fn past(&self) -> Vec<bool> {
        (0..self.code.degree()).rev().map(|bit| self.code.init >> bit & 1 == 1).collect()
    }

    /// Takes the past, the newest bit first, to what it adds to the next word, the first bit first.
    pub fn matrix(&self) -> Matrix {
        let from = |past: u128| self.code.run(&mut { past }, &vec![false; self.width], false);
        let columns = Vec::from_iter((0..self.code.degree()).map(|bit| from(1 << bit)));
        let entry =
            |row: usize, at: usize| Symbol::from(columns[at][row] ^ self.code.is_inverted());
        Matrix::from_fn(self.width, columns.len(), entry)
    }

    /// The sum of the taps, for the bit after `past`.
    pub fn feedback(&self, b: &mut Builder, past: &[Net]) -> Net {
        let taps: Vec<Net> = self.code.terms().map(|term| past[past.len() - term]).collect();
        b.xor_all(&taps)
    }

    /// `past` and then a word more, each bit of which is its feedback.
    pub fn continued(&self, b: &mut Builder, past: &[Net]) -> Vec<Net> {
        let mut bits = past.to_vec();
        for _ in 0..self.width {
            let feedback = self.feedback(b, &bits);
            bits.push(feedback);
        }
        bits
    }

    /// `past` and then a word more, each bit of which is its feedback plus that bit of `data`.
    ///
    /// That divides by P, in a chain as long as the word. But 1 / P(x) is P(x) / P(x^2), so each
    /// product with P doubles the distance of the taps, until two steps span the word.
    pub fn scrambled(&self, b: &mut Builder, past: &[Net], data: &[Net]) -> Vec<Net> {
        let tapped = |b: &mut Builder, bits: &[Net], at: usize, spread: usize| {
            let taps = self.code.terms().filter_map(|term| at.checked_sub(term * spread));
            b.xor_all(&taps.filter_map(|tap| bits.get(tap).copied()).collect::<Vec<_>>())
        };
        let plus = |b: &mut Builder, word: &[Net], taps: &dyn Fn(&mut Builder, usize) -> Net| {
            let taps: Vec<Net> = (0..word.len()).map(|at| taps(b, at)).collect();
            b.xor_words(word, &taps)
        };
        let mut word = plus(b, data, &|b, at| tapped(b, past, past.len() + at, 1));
        let (nearest, mut spread) = (self.code.taps.trailing_zeros() as usize + 1, 1);
        while 2 * nearest * spread < word.len() {
            word = plus(b, &word, &|b, at| tapped(b, &word, at, spread));
            spread *= 2;
        }
        for at in 0..word.len() {
            let feedback = tapped(b, &word, at, spread);
            word[at] = b.xor(word[at], feedback);
        }
        [past, &word].concat()
    }

    /// Inverts the bits of an inverted pattern.
    pub fn polarised(&self, bits: &[Net]) -> Vec<Net> {
        bits.iter().map(|bit| bit.invert_if(self.code.is_inverted())).collect()
    }

    pub fn describe(&self, netlist: Netlist, port: &str) -> Circuit {
        Circuit::new(netlist, 1)
            .says("bit order", self.bus().describe(port).replace("a beat", "a word"))
    }
}
