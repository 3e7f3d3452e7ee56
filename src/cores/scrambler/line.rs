//! A sequence on a bus.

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

    /// The sum of the taps, for the bit after `past`.
    pub fn feedback(&self, b: &mut Builder, past: &[Net]) -> Net {
        let taps: Vec<Net> = self.code.terms().map(|term| past[past.len() - term]).collect();
        b.xor_all(&taps)
    }

    /// `past` and then a word more, each bit of which is its feedback plus that bit of `added`.
    pub fn continued(&self, b: &mut Builder, past: &[Net], added: &[Net]) -> Vec<Net> {
        let mut bits = past.to_vec();
        for bit in Net::resize(added, self.width) {
            let feedback = self.feedback(b, &bits);
            bits.push(b.xor(bit, feedback));
        }
        bits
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
