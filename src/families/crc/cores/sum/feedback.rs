//! The feedback loop, and the path from its register to the result.

use itertools::iterate;

use super::{Entering, Input, Output, Sum};
use crate::circuit::field;
use crate::error::Result;
use crate::families::crc::cores::{schedule::Front, step::advance};
use crate::hdl::{Bit, Signal, Word, section};

/// With more bits of the count than this, the residue is looked up a clock early.
const MOST_COMPARED: usize = 2;

impl Sum<'_> {
    pub fn constant(&self, value: u128) -> Word {
        Word::constant(value, self.crc.width)
    }

    fn reflected(&self, word: Word) -> Word {
        if self.crc.reflect_in == self.crc.reflect_out { word } else { word.reversed() }
    }

    /// The register that a finished CRC stands for; [`Self::finished`] is its inverse.
    pub fn bare(&self, value: Word) -> Word {
        self.reflected(value ^ self.constant(self.crc.xor_out))
    }

    pub fn finished(&self, register: Word) -> Word {
        self.reflected(register) ^ self.constant(self.crc.xor_out)
    }

    /// The register before the message that a word may open.
    fn start(&self, word: Entering) -> Word {
        if word.seed.is_empty() { self.constant(self.crc.start()) } else { word.seed }
    }

    /// The register after a word.
    fn next(&self, held: Word, word: Entering) -> Word {
        let (crc, start, shift) = (self.crc, self.start(word), 8 * self.schedule.shift);
        let register = word.first.any().mux(start, held);
        // Each bit of a state, in the place of the data bit that it meets.
        let meeting = |state: Word, delay: usize| {
            let mut bits = vec![Bit::ZERO; self.word.width];
            state.bits().enumerate().for_each(|(at, bit)| bits[delay + crc.leaves_at(at)] = bit);
            Word::from_iter(bits)
        };
        let bits = if let Front::Summed(_) = self.schedule.front {
            return advance(crc, register, Word::zeros(self.word.width)) ^ word.term;
        } else if self.schedule.shifts_in_loop() {
            let bits = word.term ^ meeting(register, 0);
            word.late.any().mux(bits.shifted_up(shift).resize(bits.width()), bits)
        } else if word.place.is_empty() {
            return advance(crc, register, word.term);
        } else {
            // A word that enters late meets the register that much later too.
            word.place.lanes(2).zip([0, shift]).fold(word.term, |bits, (selects, delay)| {
                bits ^ meeting((held & selects.bit(0)) | (start & selects.bit(1)), delay)
            })
        };
        advance(crc, self.constant(0), bits)
    }

    /// The finished CRC of a sound message after so many bytes of zeros.
    pub fn residue(&self, missing: Word) -> Word {
        let registers = iterate(self.crc.residue(), |&register| self.crc.update(register, &[0]));
        let residues = registers.map(|register| self.constant(self.crc.finish(register)));
        missing.choose(&Vec::from_iter(residues.take(1 << missing.width())))
    }

    pub fn build(&self, input: Input) -> Result<Output> {
        let (crc, (word, valid)) = (self.crc, self.front(input)?);
        section("feedback", "The feedback loop; its register holds a finished CRC");
        // A word without bytes changes nothing, unless it opens a message.
        let enters = valid & (word.first.any() | !word.empty.any());
        let (empty, is_seeded) = (word.empty.any(), !word.seed.is_empty());
        let value = Word::register_from("crc_value", self.constant(crc.finish(crc.start())));
        let next = self.finished(self.next(self.bare(value), word));
        let next = (empty & is_seeded).mux(self.finished(self.start(word)), next);
        value.clear_when(empty & !is_seeded).drive_when(enters, next);
        let hold = |name: &str, initial: Word, next: &dyn Fn() -> Word| {
            let register = Word::register_from(name, initial);
            register.clear_when(empty).drive_when(enters, next());
            register
        };
        let missing = hold("missing_bytes", Word::zeros(word.missing.width()), &|| word.missing);
        let valid = valid.registered("crc_valid");

        let about = "Whether the message ends with its own CRC: then it leaves a known residue";
        section("check", about);
        let residue = match missing.width() > MOST_COMPARED {
            true => hold("residue", self.constant(crc.finish(crc.residue())), &|| {
                self.residue(word.missing)
            }),
            false => self.residue(missing),
        };
        Ok(self.back(Output { valid, value, ok: value.equals(residue) }, missing))
    }

    fn back(&self, Output { mut valid, mut value, mut ok }: Output, mut missing: Word) -> Output {
        section("result", "The CRC of the message so far, without the zeros of missing bytes");
        for (index, bits) in self.schedule.back.iter().enumerate() {
            if index > 0 {
                valid = valid.registered(&format!("valid{index}"));
                value = value.registered(&format!("crc{index}"));
                ok = ok.registered(&format!("ok{index}"));
                missing = missing.registered(&format!("missing{index}"));
            }
            value = self.finished(bits.iter().fold(self.bare(value), |register, &bit| {
                let earlier = |at: usize| self.crc.step_back(1 << at, 8 << bit);
                missing.bit(bit).mux(field::linear_map(register, self.crc.width, earlier), register)
            }));
        }
        Output { valid, value, ok }
    }
}
