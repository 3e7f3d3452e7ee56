//! The clocked CRC engine: a data path, the feedback loop, and the path to the outputs.
//!
//! A partial last word enters with zeros for its missing bytes. Those zeros are then taken back
//! out, by powers of two, after the loop: log(bytes) small matrices serve every byte count.

use super::step::advance;
use super::word::Word;
use crate::circuit::{Circuit, field};
use crate::code::Crc;
use crate::error::{Error, Result};
use crate::netlist::{Builder, Net, Netlist};
use crate::optimize::{self, Goal, Stages};
use crate::options::ByteOrder;

/// Named words that travel together.
type Bundle = std::collections::BTreeMap<String, Vec<Net>>;

fn bundle<const N: usize>(words: [(&str, Vec<Net>); N]) -> Bundle {
    words.into_iter().map(|(name, word)| (name.to_owned(), word)).collect()
}

/// Optimises a part, and gives it this many registers.
type Stager = fn(&Netlist, Goal, usize) -> Result<Netlist>;

/// The loop follows, so the last register stands at the end.
fn before_loop(part: &Netlist, goal: Goal, count: usize) -> Result<Netlist> {
    optimize::pipeline(part, goal, Stages { count, register_inputs: false })
}

/// Builds `logic` with `count` registers, which delay `valid` with it.
fn staged(
    b: &mut Builder,
    (prefix, count, goal): (&str, usize, Goal),
    stager: Stager,
    (inputs, valid): (Bundle, Net),
    logic: impl Fn(&mut Builder, Bundle) -> Bundle,
) -> Result<(Bundle, Net)> {
    if count == 0 {
        return Ok((logic(b, inputs), valid));
    }
    let mut part = Builder::new();
    let inner = inputs
        .iter()
        .map(|(name, word)| (name.clone(), part.input(&format!("{name}_in"), word.len())));
    let inner: Bundle = inner.collect();
    for (name, word) in logic(&mut part, inner) {
        part.output(&name, &word);
    }
    let names: Vec<String> = inputs.keys().map(|name| format!("{name}_in")).collect();
    let mut wires: Vec<(&str, &[Net])> =
        names.iter().zip(inputs.values()).map(|(n, w)| (&n[..], &w[..])).collect();
    let valid = [valid];
    wires.extend([("en", &[Net::ONE][..]), ("valid_in", &valid)]);
    let part = stager(&part.finish(), Goal { max_depth: None, ..goal }, count)?;
    let outputs = b.instantiate(prefix, &part, &wires);
    let valid = outputs["valid_out"][0];
    Ok((outputs, valid))
}

fn constant(crc: &Crc, value: u128) -> Vec<Net> {
    (0..crc.width).map(|bit| Net::constant(value >> bit & 1 == 1)).collect()
}

/// `keep` by the order in which the bytes enter. On a big-endian bus its ones may stand at either
/// end: beside their bytes, or from bit 0 up.
fn present_bytes(b: &mut Builder, keep: &[Net], byte_order: ByteOrder) -> Vec<Net> {
    let mirrored: Vec<Net> = keep.iter().rev().copied().collect();
    match byte_order {
        ByteOrder::Little => keep.to_vec(),
        ByteOrder::Big => b.mux_words(keep[0], keep, &mirrored),
    }
}

/// How many bytes are missing, given that the first is there.
fn missing_bytes(b: &mut Builder, present: &[Net]) -> Vec<Net> {
    let bytes = present.len();
    let exactly: Vec<Net> = (1..bytes)
        .map(|count| b.and(present[bytes - count - 1], !present[bytes - count]))
        .collect();
    b.one_hot_value(&exactly, Net::width_for(bytes - 1), |line| line as u64 + 1)
}

/// The register that `crc_out` stands for; [`finished`] is its inverse.
fn bare(b: &mut Builder, crc: &Crc, value: &[Net]) -> Vec<Net> {
    let mut register = b.xor_words(value, &constant(crc, crc.xor_out));
    if crc.reflect_in != crc.reflect_out {
        register.reverse();
    }
    register
}

fn finished(b: &mut Builder, crc: &Crc, mut register: Vec<Net>) -> Vec<Net> {
    if crc.reflect_in != crc.reflect_out {
        register.reverse();
    }
    b.xor_words(&register, &constant(crc, crc.xor_out))
}

/// From the ports to the loop. With registers in it, it also adds up the data's own `term`.
fn data_path(b: &mut Builder, crc: &Crc, shape: Word, summed: bool, ports: Bundle) -> Bundle {
    b.section("data", "What the data word adds to the CRC");
    let mut bits = shape.in_order(crc, &ports["data"]);
    let (mut empty, mut missing) = (Net::ZERO, vec![Net::ZERO]);
    if let Some(keep) = ports.get("keep") {
        let present = present_bytes(b, keep, shape.byte_order);
        (empty, missing) = (!present[0], missing_bytes(b, &present));
        for (time, bit) in bits.iter_mut().enumerate().skip(8) {
            *bit = b.and(*bit, present[time / 8]);
        }
    }
    let term = if summed { advance(b, crc, &constant(crc, 0), &bits) } else { bits };
    bundle([
        ("term", term),
        ("first", ports["start"].clone()),
        ("empty", vec![empty]),
        ("missing", missing),
    ])
}

fn output_path(b: &mut Builder, crc: &Crc, state: Bundle) -> Bundle {
    b.section(
        "result",
        "The CRC of the message so far, and whether the message ended with its own",
    );
    let mut register = bare(b, crc, &state["value"]);
    for (power, &undo) in state["missing"].iter().enumerate() {
        let earlier =
            field::linear_map(b, &register, crc.width, |bit| crc.step_back(1 << bit, 8 << power));
        register = b.mux_words(undo, &earlier, &register);
    }
    let ok = b.equals(&register, &constant(crc, crc.residue()));
    bundle([("crc", finished(b, crc, register)), ("ok", vec![ok])])
}

pub(super) fn build(crc: &Crc, shape: Word, stages: Stages, goal: Goal) -> Result<Circuit> {
    let width = shape.width;
    let Some(spare) = stages.count.checked_sub(1) else {
        return Err(Error::input("the CRC engine has a latency of at least one clock")
            .hint("try --pipeline 1, or --emit step for the logic alone"));
    };
    let partial_words = shape.keep && width > 8;
    // Taking zeros back out is deeper than the data path, which three stages always serve.
    let before = if partial_words { (spare / 3).min(3) } else { spare };

    let mut b = Builder::new();
    let start = b.input_bit("start");
    let mut valid = b.input_bit("valid_in");
    let mut ports = bundle([("start", vec![start]), ("data", b.input("data_in", width))]);
    if shape.keep {
        ports.insert("keep".into(), b.input("keep", width / 8));
    }
    if stages.register_inputs {
        b.section("inputs", "Input registers");
        valid = b.delay("valid_held", &[valid], Net::ONE)[0];
        for (name, word) in &mut ports {
            *word = b.delay(&format!("{name}_held"), word, Net::ONE);
        }
    }
    let (word, valid) =
        staged(&mut b, ("front_", before, goal), before_loop, (ports, valid), |b, ports| {
            data_path(b, crc, shape, before > 0, ports)
        })?;

    b.section("feedback", "The feedback loop; the register holds the finished CRC");
    let empty_crc: Vec<bool> =
        constant(crc, crc.finish(crc.start())).iter().map(|&bit| bit == Net::ONE).collect();
    let value = b.register_with("crc_value", &empty_crc, true);
    let (first, empty) = (word["first"][0], word["empty"][0]);
    let held = bare(&mut b, crc, &value.q);
    let register = b.mux_words(first, &constant(crc, crc.start()), &held);
    let next = if before > 0 {
        let shifted = advance(&mut b, crc, &register, &vec![Net::ZERO; width]);
        b.xor_words(&shifted, &word["term"])
    } else {
        advance(&mut b, crc, &register, &word["term"])
    };
    let next = finished(&mut b, crc, next);
    // A word without bytes changes nothing, unless it opens a message.
    let matters = b.or(first, !empty);
    let enable = b.and(valid, matters);
    b.drive(&value, &next, enable);
    b.clear_when(&value, empty);
    let missing = match partial_words {
        true => b.delay("missing_bytes", &word["missing"], enable),
        false => vec![Net::ZERO],
    };
    let valid = b.delay("crc_valid", &[valid], Net::ONE)[0];

    let state = bundle([("value", value.q), ("missing", missing)]);
    let (result, valid) = staged(
        &mut b,
        ("back_", spare - before, goal),
        optimize::split,
        (state, valid),
        |b, state| output_path(b, crc, state),
    )?;
    b.output("crc_out", &result["crc"]);
    b.output_bit("crc_ok", result["ok"][0]);
    b.output_bit("valid_out", valid);
    let latency = spare + 1 + usize::from(stages.register_inputs);
    let circuit = Circuit::new(b.finish(), latency);
    Ok(circuit.says("bit order", shape.describe(crc)).says(
        "use",
        "start marks a message's first word; crc_out and crc_ok hold until the next word",
    ))
}
