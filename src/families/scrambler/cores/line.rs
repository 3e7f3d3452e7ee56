//! A sequence on a bus.

use crate::circuit::bus::Bus;
use crate::circuit::{Circuit, field};
use crate::families::scrambler::model::Scrambler;
use crate::hdl::{Bit, Word};
use crate::netlist::Netlist;
use crate::options::{BitOrder, Reset, spelled};

#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    pub code: Scrambler,
    /// Bits a word.
    pub width: usize,
    pub bit_order: BitOrder,
    /// Whether the input `seed` stands for the start.
    pub is_seeded: bool,
    pub reset: Reset,
}

impl Line {
    pub fn bus(&self) -> Bus {
        let msb_first = self.bit_order == BitOrder::MsbFirst;
        Bus { lanes: self.width, bits: 1, msb_first, byte_lanes: false }
    }

    /// Declares `valid_in`, and `data_in`, which is `what`.
    pub fn input(&self, what: &str) -> (Bit, Word) {
        let valid = Bit::input("valid_in", "data_in has a word");
        (valid, self.bus().unpack(Word::input("data_in", self.width, what)))
    }

    /// The bits before the first word, the oldest first. Declares `seed`, where they come from that.
    pub fn past(&self) -> Word {
        let comment = format!("The start of the sequence, as {} has it", self.code.form.flag());
        let width = if self.is_seeded { self.code.degree() } else { 0 };
        self.past_of(Word::input("seed", width, &comment))
    }

    pub fn past_of(&self, seed: Word) -> Word {
        let (code, degree) = (&self.code, self.code.degree());
        if seed.is_empty() {
            return Word::constant(code.init, degree).reversed();
        }
        field::linear_map(seed, degree, |bit| code.form.past(code, 1 << bit)).reversed()
    }

    /// For the header: what `seed` means, if it is taken `when`.
    pub fn about_seed(&self, when: &str) -> Option<String> {
        let (flag, form) = (self.code.form.flag(), spelled(&self.code.form));
        self.is_seeded.then(|| {
            format!("stands for {flag} of --form {form}, and is taken {when}; from zero the sequence is all zeros")
        })
    }

    /// When a reset takes `seed`.
    pub fn at_reset(&self) -> &'static str {
        match self.reset {
            Reset::AsyncLow => "at the first clock edge after a reset",
            _ => "at the last clock edge of a reset",
        }
    }

    /// The sum of those taps for bit `at` that lie in `bits`, with their distances times `spread`.
    fn taps(&self, bits: &[Bit], at: usize, spread: usize) -> Bit {
        let tap = |term: usize| bits.get(at.checked_sub(term * spread)?).copied();
        Bit::parity(self.code.terms().filter_map(tap))
    }

    /// For each bit of a word that starts at bit `from` of `bits`, the sum of its taps.
    pub fn tapped(&self, bits: Word, from: usize, spread: usize) -> Word {
        let bits = Vec::from_iter(bits);
        (0..self.width).map(|at| self.taps(&bits, from + at, spread)).collect()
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
        let mut word = data ^ self.tapped(past, past.width(), 1);
        let (nearest, mut spread) = (self.code.taps.trailing_zeros() as usize + 1, 1);
        while 2 * nearest * spread < self.width {
            (word, spread) = (word ^ self.tapped(word, 0, spread), 2 * spread);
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
