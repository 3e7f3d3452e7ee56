//! A sequence on a bus.

use crate::algebra::{Matrix, Symbol};
use crate::circuit::Circuit;
use crate::circuit::bus::Bus;
use crate::families::scrambler::model::Scrambler;
use crate::hdl::{Bit, Word};
use crate::netlist::Netlist;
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

    /// Declares `valid_in`, and `data_in`, which is `what`.
    pub fn input(&self, what: &str) -> (Bit, Word) {
        (
            Bit::input("valid_in", "data_in has a word"),
            self.bus().unpack(Word::input("data_in", self.width, what)),
        )
    }

    /// The bits before the first word, the oldest first.
    pub fn past(&self) -> Word {
        Word::constant(self.code.init, self.code.degree()).reversed()
    }

    /// Takes the past, the newest bit first, to what it adds to the next word, the first bit first.
    pub fn matrix(&self) -> Matrix {
        let from = |past: u128| self.code.run(&mut { past }, &vec![false; self.width], false);
        let columns = Vec::from_iter((0..self.code.degree()).map(|bit| from(1 << bit)));
        let entry =
            |row: usize, at: usize| Symbol::from(columns[at][row] ^ self.code.is_inverted());
        Matrix::from_fn(self.width, columns.len(), entry)
    }

    /// The sum of those taps for bit `at` that lie in `bits`, with their distances times `spread`.
    pub fn taps(&self, bits: &[Bit], at: usize, spread: usize) -> Bit {
        Bit::parity(
            self.code.terms().filter_map(|term| bits.get(at.checked_sub(term * spread)?).copied()),
        )
    }

    /// `past` and then a word more, each bit of which is its feedback.
    pub fn continued(&self, past: Word) -> Word {
        let mut bits = Vec::from_iter(past);
        (0..self.width).for_each(|_| bits.push(self.taps(&bits, bits.len(), 1)));
        Word::from_iter(bits)
    }

    /// `past` and then a word more, each bit of which is its feedback plus that bit of `data`.
    ///
    /// That divides by P, in a chain as long as the word. But 1 / P(x) is P(x) / P(x^2), so each
    /// product with P doubles the distance of the taps, until two steps span the word.
    pub fn scrambled(&self, past: Word, data: Word) -> Word {
        let tapped = |bits: Word, from: usize, spread: usize| {
            let bits = Vec::from_iter(bits);
            Word::from_iter((0..self.width).map(|at| self.taps(&bits, from + at, spread)))
        };
        let mut word = data ^ tapped(past, past.width(), 1);
        let (nearest, mut spread) = (self.code.taps.trailing_zeros() as usize + 1, 1);
        while 2 * nearest * spread < self.width {
            (word, spread) = (word ^ tapped(word, 0, spread), 2 * spread);
        }
        let mut bits = Vec::from_iter(word);
        (0..self.width).for_each(|at| bits[at] = bits[at] ^ self.taps(&bits, at, spread));
        past.append(Word::from_iter(bits))
    }

    pub fn describe(&self, netlist: Netlist, port: &str) -> Circuit {
        Circuit::new(netlist, 1)
            .says("bit order", self.bus().describe(port).replace("a beat", "a word"))
    }
}
