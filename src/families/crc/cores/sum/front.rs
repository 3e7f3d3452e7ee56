//! The path from the ports to the feedback loop.

use super::{Entering, Input, Sum};
use crate::circuit::packet::{filled, run_length};
use crate::error::Result;
use crate::families::crc::cores::schedule::{Front, count_bits};
use crate::families::crc::cores::step::advance;
use crate::hdl::{Bit, Signal, Word, built, clock_enable, inline, section};
use crate::optimize::{self, Goal, Stages};

impl Sum<'_> {
    /// The data as the loop takes it, and what the loop must know of its bytes.
    fn condition(&self, Input { first, data, present, more, seed, .. }: Input) -> Entering {
        let bits = self.word.in_order(self.crc, data);
        if present.is_empty() {
            return Entering { term: bits, first: first.into(), seed, ..Entering::default() };
        }
        let present = more.map_or(present, |more| filled(present, more));
        let (bytes, shift) = (present.width(), self.schedule.shift);
        let late = if shift > 0 { !present.bit(bytes - shift) } else { Bit::ZERO };
        let early_shift = if self.schedule.shifts_in_loop() { 0 } else { shift };
        // Without its first byte a word is empty, and its data does not count.
        let there = |byte: usize| present.bit(byte) | (byte == 0);
        let bit = |time: usize| {
            let (byte, shift) = (time / 8, early_shift);
            let stays =
                bits.bit(time) & there(if shift > 0 { byte.max(bytes - shift) } else { byte });
            let from = byte.checked_sub(shift).filter(|_| shift > 0);
            from.map_or(stays, |from| stays | (bits.bit(time - 8 * shift) & (there(from) & late)))
        };
        // Four selects, so that none of them drives both places at which the state may enter.
        Entering {
            term: (0..bits.width()).map(bit).collect(),
            place: [!late & !first, !late & first, late & !first, late & first]
                .into_iter()
                .filter(|_| early_shift > 0)
                .collect(),
            first: first.into(),
            empty: !present.slice(..1),
            late: self.schedule.shifts_in_loop().then_some(late).into_iter().collect(),
            missing: run_length(!present.slice(1..).reversed(), count_bits(self.word, shift)),
            seed,
        }
    }

    /// The word as the loop takes it, and whether there is one.
    pub(super) fn front(&self, input: Input) -> Result<(Entering, Bit)> {
        let count = match self.schedule.front {
            Front::Summed(count) => count,
            Front::Plain(registers) => {
                section("data", "The data word, with zeros for the bytes that it lacks");
                let stage = |(word, valid): (Entering, Bit), _| {
                    let valid = valid.registered("word_valid");
                    (word.map(|name, bits| bits.delayed(&format!("word_{name}"))), valid)
                };
                return Ok((0..registers).fold((self.condition(input), input.valid), stage));
            }
        };
        // The optimiser places these registers, so the logic is first built on its own.
        let ports = [
            ("data_in", input.data),
            ("first_in", input.first.into()),
            ("more_in", input.more.into_iter().collect()),
            ("present_in", input.present),
            ("seed_in", input.seed),
        ];
        let logic = built(|| {
            let [data, first, more, present, seed] =
                ports.map(|(name, word)| Word::input(name, word.width(), ""));
            section("data", "What the data word adds to the CRC");
            let (first, more) = (first.any(), more.bits().next());
            let mut word =
                self.condition(Input { valid: Bit::ONE, first, data, present, more, seed });
            word.term = advance(self.crc, Word::zeros(self.crc.width), word.term);
            word.map(|name, bits| {
                bits.output(name, "");
                bits
            });
        })?;
        let goal = Goal { max_depth: None, ..self.goal };
        let staged = optimize::pipeline(&logic, goal, Stages { count, register_inputs: false })?;
        let control = [("en", clock_enable().into()), ("valid_in", input.valid.into())];
        let outputs = inline("front_", &staged, &[&ports[..], &control].concat());
        Ok((Entering::default().map(|name, _| outputs.word(name)), outputs.bit("valid_out")))
    }
}
