//! The CRC engine: a word in each clock that has `valid_in`.

use super::schedule::Planner;
use super::sum::{Input, Sum};
use super::word::DataWord;
use super::{check, seed, selftest, step};
use crate::algebra::Matrix;
use crate::check::{Job, Plan};
use crate::circuit::{Circuit, selftest::Findings};
use crate::cores::{Core, Names, Part};
use crate::error::{Error, Result};
use crate::families::crc::{firmware, model::Crc};
use crate::hdl::{Bit, Builder, Signal, Word, section};
use crate::netlist::Module;
use crate::optimize::{Goal, Stages};
use crate::options::ByteOrder;

#[derive(Debug)]
pub(super) struct Engine {
    pub crc: Crc,
    pub word: DataWord,
    pub stages: Stages,
    pub is_seeded: bool,
    /// In C the engine is a table, which takes only its ports from the netlist.
    pub is_table: bool,
}

impl Core for Engine {
    fn names(&self) -> Names {
        Names::new("CRC engine", self.word.stem(&self.crc), "")
    }

    fn matrices(&self) -> Vec<(&'static str, Matrix)> {
        step::matrices(&self.crc, self.word)
    }

    fn build(&self, goal: Goal) -> Result<Circuit> {
        let Self { ref crc, word, stages, is_seeded, is_table } = *self;
        let Some(spare) = stages.count.checked_sub(1) else {
            return Err(Error::input("the CRC engine has a latency of at least one clock")
                .try_with("--emit step")
                .try_without("--pipeline"));
        };
        let module = Builder::new();
        let mut first = Bit::input("start", "With valid_in: this word opens a message");
        let mut valid = Bit::input("valid_in", "data_in has a word");
        let mut data = Word::input("data_in", word.width, "A word of the message");
        let lanes = if word.keep { word.width / 8 } else { 0 };
        let mut present = Word::input("keep", lanes, "A bit for each byte that is in use");
        let mut seed = if is_seeded { seed::input(crc, "start") } else { Word::EMPTY };
        section("inputs", "The ports, as the rest takes them");
        if is_seeded {
            // A reset can only load a constant, and that is not the seed.
            let is_unused = Bit::register_from("after_reset", Bit::ONE);
            is_unused.drive(is_unused & !valid);
            first = first | is_unused;
        }
        if stages.register_inputs {
            (valid, first) = (valid.registered("valid_held"), first.registered("start_held"));
            (data, present) = (data.registered("data_held"), present.registered("keep_held"));
            seed = seed.delayed("seed_held");
        }
        // On a big-endian bus the ones may stand at either end: beside their bytes, or from bit 0 up.
        if word.keep && word.byte_order == ByteOrder::Big {
            present = present.bit(0).mux(present, present.reversed());
        }
        let schedule = &Planner { crc, word, target: goal.target }.with_spare(spare);
        let input = Input { valid, first, data, present, more: None, seed };
        let output = Sum { crc, word, schedule, goal }.build(input)?;
        output.value.output("crc_out", "The finished CRC of the message so far");
        output.ok.output("crc_ok", "The message so far ends with its own CRC");
        output.valid.output("valid_out", "Both have just taken in a word");
        let usage =
            "start marks a message's first word; crc_out and crc_ok hold until the next word";
        let circuit = Circuit::new(module.finish()?, stages.latency());
        let circuit = circuit.says("bit order", word.describe(crc)).says("use", usage);
        let seed = is_seeded.then(|| seed::describe("start or the first word after a reset"));
        let circuit = circuit.may_say("seed", seed);
        Ok(Circuit { optimised: is_table, ..circuit })
    }

    fn plan(&self, _: &Job) -> Result<Plan<'_>> {
        Ok(Plan::Steps(Box::new(|job, random, sink| {
            check::steps(job, &self.crc, self.word, random, sink)
        })))
    }

    fn has_c(&self) -> bool {
        true
    }

    fn c(&self, modules: &[Module]) -> Result<String> {
        firmware::render(&modules[0], &self.crc, self.word.byte_order)
    }

    fn instead_of_proof(&self) -> &'static str {
        "prove its logic with --emit step, and check the engine with hdlgen verify"
    }

    fn self_test(&self, [engine, _]: [&Part; 2]) -> Result<Findings> {
        Ok(selftest::test(&self.crc, engine, self.word))
    }
}
