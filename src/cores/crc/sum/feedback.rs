//! The feedback loop, and the path from its register to the result.

use super::{Bundle, Input, Output, Sum};
use crate::circuit::field;
use crate::cores::crc::schedule::Front;
use crate::cores::crc::step::{advance, constant};
use crate::error::Result;
use crate::netlist::{Builder, Net};

/// With more bits of the count than this, the residue is looked up a clock early.
const MOST_COMPARED: usize = 2;

fn bit_of(words: &Bundle, name: &str) -> Net {
    words.get(name).map_or(Net::ZERO, |word| word[0])
}

impl Sum<'_> {
    /// The register that a finished CRC stands for; [`Self::finished`] is its inverse.
    fn bare(&self, b: &mut Builder, value: &[Net]) -> Vec<Net> {
        let mut register = b.xor_words(value, &constant(self.crc, self.crc.xor_out));
        if self.crc.reflect_in != self.crc.reflect_out {
            register.reverse();
        }
        register
    }

    fn finished(&self, b: &mut Builder, mut register: Vec<Net>) -> Vec<Net> {
        if self.crc.reflect_in != self.crc.reflect_out {
            register.reverse();
        }
        b.xor_words(&register, &constant(self.crc, self.crc.xor_out))
    }

    /// The register after a word.
    fn next(&self, b: &mut Builder, held: &[Net], word: &Bundle) -> Vec<Net> {
        let (crc, start) = (self.crc, constant(self.crc, self.crc.start()));
        let register = &b.mux_words(word["first"][0], &start, held);
        if let Front::Summed(_) = self.schedule.front {
            let shifted = advance(b, crc, register, &vec![Net::ZERO; self.word.width]);
            return b.xor_words(&shifted, &word["term"]);
        }
        let (late, mut bits) = (bit_of(word, "late"), word["term"].clone());
        if self.schedule.shifts_in_loop() {
            for (bit, &held) in register.iter().enumerate() {
                bits[crc.leaves_at(bit)] = b.xor(bits[crc.leaves_at(bit)], held);
            }
            let later = [&Net::word(0, 8 * self.schedule.shift), &bits[..]].concat();
            let bits = b.mux_words(late, &later[..bits.len()], &bits);
            return advance(b, crc, &constant(crc, 0), &bits);
        }
        let Some(place) = word.get("place") else { return advance(b, crc, register, &bits) };
        // A word that enters late meets the register that much later too.
        for (delay, selects) in [0, 8 * self.schedule.shift].into_iter().zip(place.chunks(2)) {
            let (kept, opening) = (b.mask(held, selects[0]), b.mask(&start, selects[1]));
            for (bit, (kept, opening)) in kept.into_iter().zip(opening).enumerate() {
                let (time, state) = (delay + crc.leaves_at(bit), b.or(kept, opening));
                bits[time] = b.xor(bits[time], state);
            }
        }
        advance(b, crc, &constant(crc, 0), &bits)
    }

    /// The finished CRC of a sound message after so many bytes of zeros.
    fn residue(&self, b: &mut Builder, missing: &[Net]) -> Vec<Net> {
        let later = |&register: &u128| Some(self.crc.update(register, &[0]));
        let residues =
            std::iter::successors(Some(self.crc.residue()), later).take(1 << missing.len());
        let rows: Vec<Vec<Net>> =
            residues.map(|residue| constant(self.crc, self.crc.finish(residue))).collect();
        b.choose(missing, &rows)
    }

    pub fn build(&self, b: &mut Builder, input: Input) -> Result<Output> {
        let crc = self.crc;
        let (word, valid) = self.front(b, input)?;
        b.section("feedback", "The feedback loop; its register holds a finished CRC");
        let (first, empty) = (word["first"][0], bit_of(&word, "empty"));
        // A word without bytes changes nothing, unless it opens a message.
        let matters = b.or(first, !empty);
        let enable = b.and_all(&[valid, self.enable, matters]);
        let hold = |b: &mut Builder, name: &str, width: usize, initial: u128| {
            let initial: Vec<bool> = (0..width).map(|bit| initial >> bit & 1 == 1).collect();
            let register = b.register_with(name, &initial, true);
            b.clear_when(&register, empty);
            register
        };
        let value = hold(b, "crc_value", crc.width, crc.finish(crc.start()));
        let held = self.bare(b, &value.q);
        let next = self.next(b, &held, &word);
        let next = self.finished(b, next);
        b.drive(&value, &next, enable);
        let count = word.get("missing").cloned().unwrap_or_default();
        let missing = hold(b, "missing_bytes", count.len(), 0);
        b.drive(&missing, &count, enable);
        let valid = b.delay("crc_valid", &[valid], self.enable)[0];

        b.section(
            "check",
            "Whether the message ends with its own CRC: then it leaves a known residue",
        );
        let residue = if count.len() > MOST_COMPARED {
            let (residue, next) =
                (hold(b, "residue", crc.width, crc.finish(crc.residue())), self.residue(b, &count));
            b.drive(&residue, &next, enable);
            residue.q
        } else {
            self.residue(b, &missing.q)
        };
        let ok = b.equals(&value.q, &residue);
        Ok(self.back(b, Output { valid, value: value.q, ok }, missing.q))
    }

    fn back(&self, b: &mut Builder, mut output: Output, mut missing: Vec<Net>) -> Output {
        b.section("result", "The CRC of the message so far, without the zeros of missing bytes");
        for (index, bits) in self.schedule.back.iter().enumerate() {
            if index > 0 {
                let mut delay = |name: &str, word: &[Net]| {
                    b.delay(&format!("{name}{index}"), word, self.enable)
                };
                output = Output {
                    valid: delay("valid", &[output.valid])[0],
                    value: delay("crc", &output.value),
                    ok: delay("ok", &[output.ok])[0],
                };
                missing = delay("missing", &missing);
            }
            let mut register = self.bare(b, &output.value);
            for &bit in bits {
                let undone = |at: usize| self.crc.step_back(1 << at, 8 << bit);
                let earlier = field::linear_map(b, &register, self.crc.width, undone);
                register = b.mux_words(missing[bit], &earlier, &register);
            }
            output.value = self.finished(b, register);
        }
        output
    }
}
