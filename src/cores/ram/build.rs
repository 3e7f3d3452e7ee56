//! The circuit of a protected memory, around an encoder and a decoder.

use super::access::{Access, Errand, trail};
use super::merger::Merger;
use super::scrubber::Scrubber;
use super::settings::Settings;
use crate::circuit::Circuit;
use crate::circuit::shell::{flag, stage};
use crate::netlist::{Builder, Net, Netlist, WritePort};

const CONTROL: [&str; 2] =
    ["control", "Clears the memory after a reset, and tells when it is ready"];
const PORTS: [&str; 2] =
    ["ports", "Shares the ports: the memory's own reads and writes take the free clocks"];

fn encode(b: &mut Builder, encoder: &Netlist, data: &[Net]) -> Vec<Net> {
    b.instantiate("enc_", encoder, &[("data_in", data)]).remove("code_out").unwrap_or_default()
}

/// Declares the outputs of the read port. `flags` are the decoder's `corrected` and `uncorrectable`.
fn answer(b: &mut Builder, read: &Access, data: &[Net], flags: &[Net], latency: usize) {
    b.section("answer", "The answer to a read");
    let outside = b.and(read.enable, !read.inside);
    let [reading, outside] = [("reading", read.enable), ("outside", outside)]
        .map(|(name, event)| trail(b, name, event, latency - 1)[latency - 2]);
    let answer = b.register("read_data", data.len());
    b.drive(&answer, data, reading);
    b.clear_when(&answer, outside);
    b.output("data_out", &answer.q);
    let counts = b.and(reading, !outside);
    let found = b.mask(flags, counts);
    let lost = b.or(found[1], outside);
    for (name, bit) in [("valid_out", reading), ("corrected", found[0]), ("uncorrectable", lost)] {
        let bit = flag(b, &format!("read_{}", name.trim_end_matches("_out")), bit, Net::ONE);
        b.output_bit(name, bit);
    }
}

/// The decoder holds all the registers of its stages but the last.
pub(super) fn build(encoder: &Netlist, decoder: &Netlist, settings: Settings) -> Circuit {
    let Settings { words, latency, .. } = settings;
    let (data_bits, code_bits) = (encoder.inputs[0].bits.len(), encoder.outputs[0].bits.len());
    let mut builder = Builder::new();
    let b = &mut builder;

    b.section(CONTROL[0], CONTROL[1]);
    let (cleared, open) = (b.register("cleared", 1), b.register("ports_open", 1));
    let ready = if settings.byte_enables { open.q[0] } else { cleared.q[0] };
    let sweep = b.register("sweep", Net::width_for(words - 1));
    b.section(PORTS[0], PORTS[1]);
    let write = Access::new(b, "write", words, ready);
    let (data, inject) = (b.input("data_in", data_bits), b.input("inject", code_bits));
    let read = Access::new(b, "read", words, ready);
    // Zero after reset, which is the data that clears the memory.
    let repair = b.register("repair", data_bits);
    let scrubber =
        settings.scrub.then(|| Scrubber::new(b, [&write, &read], &sweep.q, ready, latency));
    let merger =
        settings.byte_enables.then(|| Merger::new(b, &write, [&data, &inject], ready, latency));
    let scrub = scrubber.as_ref().map_or(&Errand::NONE, |scrubber| &scrubber.errand);
    let merge = merger.as_ref().map_or(&Errand::NONE, |merger| &merger.errand);

    b.section(CONTROL[0], CONTROL[1]);
    let at_top = b.equals_constant(&sweep.q, words as u64 - 1);
    let moves = b.or(!cleared.q[0], scrubber.as_ref().map_or(Net::ZERO, |scrubber| scrubber.done));
    let next = b.increment(&sweep.q);
    b.drive(&sweep, &next, moves);
    if !words.is_power_of_two() {
        b.clear_when(&sweep, at_top);
    }
    b.drive(&cleared, &[Net::ONE], at_top);
    let is_cleared = b.or(cleared.q[0], at_top);
    let opens = b.and(is_cleared, !merger.as_ref().map_or(Net::ZERO, |merger| merger.busy_next));
    b.drive(&open, &[opens], Net::ONE);
    b.output_bit("ready", ready);

    b.section(PORTS[0], PORTS[1]);
    // Without a scrubber the choice hangs on a flip-flop alone.
    let [user_writes, user_reads] = match settings.scrub {
        true => [write.enable, read.enable],
        false => [ready, !merge.reads],
    };
    let own_address = |b: &mut Builder, merges: Net| match &merger {
        Some(merger) => b.mux_words(merges, &merger.address, &sweep.q),
        None => sweep.q.clone(),
    };
    let (own_write, own_read) = (
        own_address(b, merge.writes),
        own_address(b, if settings.scrub { merge.reads } else { Net::ONE }),
    );
    let own_inject = merger
        .as_ref()
        .map_or(Net::word(0, code_bits), |merger| b.mask(&merger.inject, merge.writes));
    let repairs = settings.scrub || settings.byte_enables;
    let own_data = if repairs { repair.q.clone() } else { Net::word(0, data_bits) };
    // A register's clear pin loads the codeword of zero without a gate.
    let clears_by_pin = settings.registers_requests() && !repairs;
    let from_port = if clears_by_pin { Net::ONE } else { user_writes };
    let (data, inject) =
        (b.mux_words(from_port, &data, &own_data), b.mux_words(from_port, &inject, &own_inject));
    let is_partial = merger.as_ref().map_or(Net::ZERO, |merger| merger.is_partial);
    let (stores, loads) =
        (b.and_all(&[write.enable, write.inside, !is_partial]), b.and(read.enable, read.inside));
    let codeword = encode(b, encoder, &data);
    let mut port = WritePort {
        enable: b.or_all(&[stores, scrub.writes, merge.writes, !cleared.q[0]]),
        address: b.mux_words(user_writes, &write.address, &own_write),
        data: codeword,
        collision_free: false,
    };
    let (mut address, mut loads) = (
        b.mux_words(user_reads, &read.address, &own_read),
        b.or_all(&[loads, scrub.reads, merge.reads]),
    );
    b.section("store", "The codewords, with the errors that inject asks for");
    port.data = b.xor_words(&port.data, &inject);
    if settings.registers_requests() {
        let blank: Vec<bool> = encode(b, encoder, &Net::word(0, data_bits))
            .iter()
            .map(|&bit| bit == Net::ONE)
            .collect();
        let codeword = b.register_with("store_codeword", &blank, false);
        b.drive(&codeword, &port.data, Net::ONE);
        b.clear_when(&codeword, if clears_by_pin { !ready } else { Net::ZERO });
        port = WritePort {
            enable: flag(b, "storing", port.enable, Net::ONE),
            address: stage(b, "store_address", &port.address, Net::ONE),
            data: codeword.q,
            ..port
        };
        (address, loads) =
            (stage(b, "load_address", &address, Net::ONE), flag(b, "loading", loads, Net::ONE));
    }
    let stored = b.ram("memory", words, port, &address, loads);
    let decoded = b.instantiate(
        "dec_",
        decoder,
        &[("code_in", &stored), ("en", &[Net::ONE]), ("valid_in", &[Net::ONE])],
    );
    let (data, flags) =
        (&decoded["data_out"], [decoded["corrected"][0], decoded["uncorrectable"][0]]);
    answer(b, &read, data, &flags, latency);
    scrubber.iter().for_each(|scrubber| scrubber.judge(b, &flags, &sweep.q));
    let merged = merger.as_ref().map_or(data.clone(), |merger| merger.merge(b, data, flags[1]));
    let arrives = b.or(scrub.arrives, merge.arrives);
    b.drive(&repair, &merged, arrives);

    let merging = format!(
        "write_strobe[i] is for data_in[8*i +: 8]; after a partial write, ready is low for {} clocks and \
         requests do not count; a word that is uncorrectable is left as it is",
        latency + 1
    );
    Circuit::new(builder.finish(), latency)
        .says("memory", format!("{words} words of {data_bits} bits, stored in {code_bits}"))
        .says(
            "reset",
            format!("zeroes the data in {words} clocks, ignoring both ports until ready"),
        )
        .says("write", "stores the codeword XOR inject; a read in the same clock gets the old word")
        .may_say("bytes", settings.byte_enables.then_some(merging))
        .may_say(
            "scrubber",
            settings.scrub.then_some("uses idle clocks of each port while scrub_en is high"),
        )
}
