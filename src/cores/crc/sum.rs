//! What every clocked CRC has: a path from the data, the feedback loop, and a path to the result.
//!
//! A partial last word enters with zeros for its missing bytes. Those zeros are then taken back out,
//! by powers of two, after the loop: log(bytes) small matrices serve every byte count. A check needs
//! none of them, since after each number of zeros a sound message leaves a known residue.

use std::collections::BTreeMap;

use super::schedule::{Front, Schedule, count_bits};
use super::step::advance;
use super::word::Word;
use crate::circuit::field;
use crate::circuit::shell::stage;
use crate::code::Crc;
use crate::error::Result;
use crate::netlist::{Builder, Net};
use crate::optimize::{self, Goal, Stages};

/// With more bits of the count than this, the residue is looked up a clock early.
const MOST_COMPARED: usize = 2;

/// A word on its way in.
pub(super) struct Input {
    pub valid: Net,
    /// It opens a message.
    pub first: Net,
    /// As the port has it.
    pub data: Vec<Net>,
    /// A bit for each byte, in the order of entering; empty where all are there.
    pub present: Vec<Net>,
}

/// What is known after a word. It holds until the next.
pub(super) struct Output {
    pub valid: Net,
    /// The finished CRC.
    pub value: Vec<Net>,
    /// The message ends with its own CRC.
    pub ok: Net,
}

pub(super) struct Sum<'a> {
    pub crc: &'a Crc,
    pub word: Word,
    pub schedule: &'a Schedule,
    pub goal: Goal,
    /// Everything stands still while this is low.
    pub enable: Net,
}

/// Named words that travel together.
type Bundle = BTreeMap<String, Vec<Net>>;

fn bundle<const N: usize>(words: [(&str, Vec<Net>); N]) -> Bundle {
    words
        .into_iter()
        .filter(|(_, word)| !word.is_empty())
        .map(|(name, word)| (name.to_owned(), word))
        .collect()
}

fn bit_of(words: &Bundle, name: &str) -> Net {
    words.get(name).map_or(Net::ZERO, |word| word[0])
}

pub(super) fn constant(crc: &Crc, value: u128) -> Vec<Net> {
    (0..crc.width).map(|bit| Net::constant(value >> bit & 1 == 1)).collect()
}

/// The low bits of the number of ones that open `run`, which has no one after a zero.
pub(super) fn run_length(b: &mut Builder, run: &[Net], bits: usize) -> Vec<Net> {
    let bit = |bit: usize| {
        let toggles: Vec<Net> =
            run.iter().copied().skip((1 << bit) - 1).step_by(1 << bit).collect();
        b.xor_all(&toggles)
    };
    (0..bits).map(bit).collect()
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

    /// Without a register before the loop, data and state are added first and shifted together.
    fn shifts_in_loop(&self) -> bool {
        self.schedule.front == Front::Plain(0) && self.schedule.shift > 0
    }

    /// The data as the loop takes it, and what the loop must know of its bytes.
    fn condition(&self, b: &mut Builder, ports: &Bundle) -> Bundle {
        let bits = self.word.in_order(self.crc, &ports["data"]);
        let Some(present) = ports.get("present") else {
            return bundle([("term", bits), ("first", ports["first"].clone())]);
        };
        let (bytes, shift) = (present.len(), self.schedule.shift);
        let late = if shift > 0 { !present[bytes - shift] } else { Net::ZERO };
        let early_shift = if self.shifts_in_loop() { 0 } else { shift };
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
            ("late", Vec::from_iter(self.shifts_in_loop().then_some(late))),
            ("place", if early_shift > 0 { place.to_vec() } else { Vec::new() }),
            ("missing", run_length(b, &absent, count_bits(self.word, shift))),
        ])
    }

    fn front(
        &self,
        b: &mut Builder,
        Input { valid, first, data, present }: Input,
    ) -> Result<(Bundle, Net)> {
        let ports = bundle([("first", vec![first]), ("data", data), ("present", present)]);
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

    /// The register after a word.
    fn next(&self, b: &mut Builder, held: &[Net], word: &Bundle) -> Vec<Net> {
        let (crc, start) = (self.crc, constant(self.crc, self.crc.start()));
        let register = &b.mux_words(word["first"][0], &start, held);
        if let Front::Summed(_) = self.schedule.front {
            let shifted = advance(b, crc, register, &vec![Net::ZERO; self.word.width]);
            return b.xor_words(&shifted, &word["term"]);
        }
        let (late, mut bits) = (bit_of(word, "late"), word["term"].clone());
        if self.shifts_in_loop() {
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
