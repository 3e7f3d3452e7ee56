//! The CRC engine: a word in each clock that has `valid_in`.

use super::schedule::{Planner, Schedule};
use super::sum::{Input, Modelled, Sum};
use super::word::DataWord;
use super::{check, seed, selftest, step};
use crate::algebra::Matrix;
use crate::check::monitor::later;
use crate::check::{Bench, Job, Monitor, Plan};
use crate::circuit::{Circuit, selftest::Findings};
use crate::cores::{Core, Names, Part};
use crate::error::{Error, Result};
use crate::families::crc::{firmware, model::Crc};
use crate::hdl::{Bit, Builder, Signal, Word, section};
use crate::netlist::Module;
use crate::optimize::{Goal, Stages};
use crate::options::{ByteOrder, Target};

#[derive(Debug)]
pub(super) struct Engine {
    pub crc: Crc,
    pub word: DataWord,
    pub stages: Stages,
    pub is_seeded: bool,
    /// In C the engine is a table, which takes only its ports from the netlist.
    pub is_table: bool,
}

impl Engine {
    fn schedule(&self, target: Target) -> Schedule {
        Planner { crc: &self.crc, word: self.word, target }.with_spare(self.stages.count - 1)
    }

    /// On a big-endian bus the ones may stand at either end: beside their bytes, or from bit 0 up.
    fn in_order(&self, keep: Word) -> Word {
        let is_big = self.word.keep && self.word.byte_order == ByteOrder::Big;
        if is_big { keep.bit(0).mux(keep, keep.reversed()) } else { keep }
    }
}

impl Core for Engine {
    fn names(&self) -> Names {
        Names::new("CRC engine", self.word.stem(&self.crc), "")
    }

    fn purpose(&self) -> &'static str {
        "Keeps the running CRC of a message that comes a word a clock, to send or to \
         check."
    }

    fn example(&self, job: &Job, bench: &mut Bench) -> Result<String> {
        check::example(job, &self.crc, self.word, bench)
    }

    fn matrices(&self) -> Vec<(&'static str, Matrix)> {
        step::matrices(&self.crc, self.word)
    }

    fn build(&self, goal: Goal) -> Result<Circuit> {
        let Self { ref crc, word, stages, is_seeded, is_table } = *self;
        if stages.count == 0 {
            return Err(Error::input("the CRC engine has a latency of at least one clock")
                .try_with("--emit step")
                .try_without("--pipeline"));
        }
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
        let (present, schedule) = (self.in_order(present), &self.schedule(goal.target));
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

    fn properties(&self, monitor: &Monitor) -> Result<()> {
        let Self { ref crc, word, stages, is_seeded, .. } = *self;
        let [valid, first] = ["valid_in", "start"].map(|port| monitor.flag(port));
        let [data, seed] = ["data_in", "seed"].map(|port| monitor.data(monitor.port(port)));
        let is_unused = Bit::register_from("after_reset", Bit::ONE);
        is_unused.drive(is_unused & !valid);
        let is_unused = is_unused & is_seeded;
        monitor.twin().register("after_reset", is_unused);
        let (present, seed) = (self.in_order(monitor.port("keep")), seed::register(crc, seed));
        let input = Input { valid, first: first | is_unused, data, present, more: None, seed };
        let schedule = &self.schedule(monitor.goal.target);
        let (sum, back) =
            (Sum { crc, word, schedule, goal: monitor.goal }, schedule.back.len() - 1);
        let ahead = usize::from(stages.register_inputs) + schedule.front.stages();
        let Modelled { register, is_sound, .. } = sum.model(monitor, input, [0, ahead]);
        let register = later("shown", register, sum.constant(crc.start()), back);
        let is_sound = later("shown_is_sound", is_sound, Bit::ZERO, back);

        let (text, latency) = ("every output is the model's", monitor.latency);
        let valid = later("valid", valid, Bit::ZERO, latency);
        monitor.property(text).after(latency).equal(monitor.flag("valid_out"), valid);
        let claim = || monitor.property(text).when(is_sound).after(back);
        claim().equal(monitor.port("crc_out"), sum.finished(register));
        claim().equal(monitor.flag("crc_ok"), register.equals(sum.constant(crc.residue())));
        if word.keep {
            monitor.leaves_out("a message with a gap in keep, or with bytes after a partial word");
        }
        Ok(())
    }

    fn self_test(&self, [engine, _]: [&Part; 2]) -> Result<Findings> {
        Ok(selftest::test(&self.crc, engine, self.word))
    }
}
