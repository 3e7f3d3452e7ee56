//! The CRC engine: a word in each clock that has `valid_in`.

use super::schedule::Planner;
use super::sum::{Input, Sum};
use super::word::Word;
use crate::circuit::Circuit;
use crate::code::Crc;
use crate::error::{Error, Result};
use crate::netlist::{Builder, Net};
use crate::optimize::{Goal, Stages};
use crate::options::ByteOrder;

/// `keep` by the order in which the bytes enter. On a big-endian bus its ones may stand at either
/// end: beside their bytes, or from bit 0 up.
fn present_bytes(b: &mut Builder, keep: &[Net], byte_order: ByteOrder) -> Vec<Net> {
    let mirrored: Vec<Net> = keep.iter().rev().copied().collect();
    match (byte_order, keep.first()) {
        (ByteOrder::Big, Some(&low)) => b.mux_words(low, keep, &mirrored),
        _ => keep.to_vec(),
    }
}

pub(super) fn build(crc: &Crc, word: Word, stages: Stages, goal: Goal) -> Result<Circuit> {
    let Some(spare) = stages.count.checked_sub(1) else {
        return Err(Error::input("the CRC engine has a latency of at least one clock")
            .try_with("--emit step")
            .try_without("--pipeline"));
    };
    let mut builder = Builder::new();
    let b = &mut builder;
    let (start, valid) = (b.input_bit("start"), b.input_bit("valid_in"));
    let data = b.input("data_in", word.width);
    let keep = if word.keep { b.input("keep", word.width / 8) } else { Vec::new() };
    b.section("inputs", "The ports, as the rest takes them");
    let mut take = |name: &str, port: &[Net]| match stages.register_inputs {
        true => b.delay(name, port, Net::ONE),
        false => port.to_vec(),
    };
    let (valid, first) = (take("valid_held", &[valid])[0], take("start_held", &[start])[0]);
    let (data, keep) = (take("data_held", &data), take("keep_held", &keep));
    let present = present_bytes(b, &keep, word.byte_order);
    let input = Input { valid, first, data, present, more: None };
    let schedule = &Planner { crc, word, target: goal.target }.with_spare(spare);
    let output = Sum { crc, word, schedule, goal, enable: Net::ONE }.build(b, input)?;
    b.output("crc_out", &output.value);
    b.output_bit("crc_ok", output.ok);
    b.output_bit("valid_out", output.valid);
    Ok(Circuit::new(builder.finish(), stages.latency()).says("bit order", word.describe(crc)).says(
        "use",
        "start marks a message's first word; crc_out and crc_ok hold until the next word",
    ))
}
