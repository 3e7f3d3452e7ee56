//! The path from the ports to the feedback loop.

use super::{Bundle, Input, Sum, filled, run_length};
use crate::circuit::shell::stage;
use crate::cores::crc::schedule::{Front, count_bits};
use crate::cores::crc::step::{advance, constant};
use crate::error::Result;
use crate::netlist::{Builder, Net};
use crate::optimize::{self, Goal, Stages};

fn bundle<const N: usize>(words: [(&str, Vec<Net>); N]) -> Bundle {
    words
        .into_iter()
        .filter(|(_, word)| !word.is_empty())
        .map(|(name, word)| (name.to_owned(), word))
        .collect()
}

impl Sum<'_> {
    /// The data as the loop takes it, and what the loop must know of its bytes.
    fn condition(&self, b: &mut Builder, ports: &Bundle) -> Bundle {
        let bits = self.word.in_order(self.crc, &ports["data"]);
        let Some(present) = ports.get("present") else {
            return bundle([("term", bits), ("first", ports["first"].clone())]);
        };
        let present =
            &ports.get("more").map_or(present.clone(), |more| filled(b, present, more[0]));
        let (bytes, shift) = (present.len(), self.schedule.shift);
        let late = if shift > 0 { !present[bytes - shift] } else { Net::ZERO };
        let early_shift = if self.schedule.shifts_in_loop() { 0 } else { shift };
        let bit = |time: usize| {
            let (byte, shift) = (time / 8, early_shift);
            // Without its first byte a word is empty, and its data does not count.
            let there = |byte: usize| if byte == 0 { Net::ONE } else { present[byte] };
            let stays =
                b.and(bits[time], there(if shift > 0 { byte.max(bytes - shift) } else { byte }));
            let Some(from) = byte.checked_sub(shift).filter(|_| shift > 0) else { return stays };
            let moves = b.and(there(from), late);
            let moved = b.and(bits[time - 8 * shift], moves);
            b.or(stays, moved)
        };
        let term = (0..bits.len()).map(bit).collect();
        // Four selects, so that none of them drives both places at which the state may enter.
        let first = ports["first"][0];
        let place = [(false, false), (false, true), (true, false), (true, true)];
        let place = place
            .map(|(is_late, is_first)| b.and(late.invert_if(!is_late), first.invert_if(!is_first)));
        let absent: Vec<Net> = present[1..].iter().rev().map(|&there| !there).collect();
        bundle([
            ("term", term),
            ("first", ports["first"].clone()),
            ("empty", vec![!present[0]]),
            ("late", Vec::from_iter(self.schedule.shifts_in_loop().then_some(late))),
            ("place", if early_shift > 0 { place.to_vec() } else { Vec::new() }),
            ("missing", run_length(b, &absent, count_bits(self.word, shift))),
        ])
    }

    /// The word as the loop takes it, and whether there is one.
    pub(super) fn front(
        &self,
        b: &mut Builder,
        Input { valid, first, data, present, more }: Input,
    ) -> Result<(Bundle, Net)> {
        let ports = bundle([
            ("first", vec![first]),
            ("data", data),
            ("present", present),
            ("more", Vec::from_iter(more)),
        ]);
        let count = match self.schedule.front {
            Front::Summed(count) => count,
            Front::Plain(registers) => {
                b.section("data", "The data word, with zeros for the bytes that it lacks");
                let (mut word, mut valid) = (self.condition(b, &ports), valid);
                for _ in 0..registers {
                    valid = b.delay("word_valid", &[valid], self.enable)[0];
                    for (name, bits) in &mut word {
                        *bits = stage(b, &format!("word_{name}"), bits, self.enable);
                    }
                }
                return Ok((word, valid));
            }
        };
        let mut part = Builder::new();
        let names: Vec<String> = ports.keys().map(|name| format!("{name}_in")).collect();
        let inner = ports
            .iter()
            .zip(&names)
            .map(|((name, word), port)| (name.clone(), part.input(port, word.len())));
        let inner: Bundle = inner.collect();
        part.section("data", "What the data word adds to the CRC");
        let mut word = self.condition(&mut part, &inner);
        let term = advance(&mut part, self.crc, &constant(self.crc, 0), &word["term"]);
        word.insert("term".into(), term);
        word.iter().for_each(|(name, bits)| part.output(name, bits));
        let (goal, stages) =
            (Goal { max_depth: None, ..self.goal }, Stages { count, register_inputs: false });
        let part = optimize::pipeline(&part.finish(), goal, stages)?;
        let (enable, valid) = ([self.enable], [valid]);
        let mut wires: Vec<(&str, &[Net])> =
            names.iter().zip(ports.values()).map(|(name, word)| (&name[..], &word[..])).collect();
        wires.extend([("en", &enable[..]), ("valid_in", &valid)]);
        let outputs = b.instantiate("front_", &part, &wires);
        let valid = outputs["valid_out"][0];
        Ok((outputs, valid))
    }
}
