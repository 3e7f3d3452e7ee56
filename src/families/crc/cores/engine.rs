//! The CRC engine: a word in each clock that has `valid_in`.

use super::schedule::Planner;
use super::sum::{Input, Sum};
use super::word::DataWord;
use crate::circuit::Circuit;
use crate::error::{Error, Result};
use crate::families::crc::model::Crc;
use crate::hdl::{Bit, Builder, Signal, Word, section};
use crate::optimize::{Goal, Stages};
use crate::options::ByteOrder;

pub(super) fn build(crc: &Crc, word: DataWord, stages: Stages, goal: Goal) -> Result<Circuit> {
    let Some(spare) = stages.count.checked_sub(1) else {
        return Err(Error::input("the CRC engine has a latency of at least one clock")
            .try_with("--emit step")
            .try_without("--pipeline"));
    };
    let module = Builder::new();
    let mut first = Bit::input("start", "With valid_in: this word opens a message");
    let mut valid = Bit::input("valid_in", "data_in has a word");
    let mut data = Word::input("data_in", word.width, "A word of the message");
    let mut present = Word::input(
        "keep",
        if word.keep { word.width / 8 } else { 0 },
        "A bit for each byte that is in use",
    );
    section("inputs", "The ports, as the rest takes them");
    if stages.register_inputs {
        (valid, first) = (valid.registered("valid_held"), first.registered("start_held"));
        (data, present) = (data.registered("data_held"), present.registered("keep_held"));
    }
    // On a big-endian bus the ones may stand at either end: beside their bytes, or from bit 0 up.
    if word.keep && word.byte_order == ByteOrder::Big {
        present = present.bit(0).mux(present, present.reversed());
    }
    let schedule = &Planner { crc, word, target: goal.target }.with_spare(spare);
    let output = Sum { crc, word, schedule, goal }.build(Input {
        valid,
        first,
        data,
        present,
        more: None,
    })?;
    output.value.output("crc_out", "The finished CRC of the message so far");
    output.ok.output("crc_ok", "The message so far ends with its own CRC");
    output.valid.output("valid_out", "Both have just taken in a word");
    let usage = "start marks a message's first word; crc_out and crc_ok hold until the next word";
    Ok(Circuit::new(module.finish()?, stages.latency())
        .says("bit order", word.describe(crc))
        .says("use", usage))
}
