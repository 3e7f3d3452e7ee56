//! The circuit of a protected memory, around an encoder and a decoder.

use super::access::{Access, Background};
use super::merger::Merger;
use super::scrubber::Scrubber;
use super::settings::Settings;
use crate::circuit::{Circuit, counter};
use crate::error::Result;
use crate::hdl::{Bit, Builder, Ram, Signal, Word, inline, section, when};
use crate::netlist::Netlist;

const CONTROL: [&str; 2] =
    ["control", "Clears the memory after a reset, and tells when it is ready"];
const PORTS: [&str; 2] =
    ["ports", "Shares the ports: the memory's own reads and writes take the free clocks"];

/// Declares the outputs of the read port. `flags` are the decoder's `corrected` and `uncorrectable`.
fn answer(read: Access, data: Word, flags: Word, latency: usize) {
    section("answer", "The answer to a read");
    let later = |name: &str, event: Bit| {
        if event == Bit::ZERO { event } else { event.history(name, latency - 1)[latency - 1] }
    };
    let (reading, outside) =
        (later("reading", read.enable), later("outside", read.enable & !read.inside));
    when(reading, || data.registered("read_data"))
        .clear_when(outside)
        .output("data_out", "The corrected data; it holds until the next read");
    let found = flags & (reading & !outside);
    reading.registered("read_valid").output("valid_out", "The answer to a read stands");
    let corrected = found.bit(0).registered("read_corrected");
    corrected.output("corrected", "That word had errors within reach");
    (found.bit(1) | outside)
        .registered("read_uncorrectable")
        .output("uncorrectable", "That word is lost, or there is no such address");
}

/// The decoder holds all the registers of its stages but the last.
pub(super) fn build(encoder: &Netlist, decoder: &Netlist, settings: Settings) -> Result<Circuit> {
    let Settings { words, latency, .. } = settings;
    let (data_bits, code_bits) = (encoder.inputs[0].bits.len(), encoder.outputs[0].bits.len());
    let module = Builder::new();
    let encode = |data: Word| inline("enc_", encoder, &[("data_in", data)]).word("code_out");

    section(CONTROL[0], CONTROL[1]);
    let (cleared, open, scrubbed) =
        (Bit::register("cleared"), Bit::register("ports_open"), Bit::wire("scrubbed"));
    let ready = if settings.byte_enables { open } else { cleared };
    ready.output("ready", "Requests count only while it is high");
    let (sweep, at_top) = counter::binary("sweep", words, !cleared | scrubbed);
    cleared.drive_when(at_top, Bit::ONE);

    section(PORTS[0], PORTS[1]);
    let write = Access::new("write", words, ready);
    let data = Word::input("data_in", data_bits, "The data to write");
    let inject = Word::input("inject", code_bits, "Added to its codeword, to test the correction");
    let read = Access::new("read", words, ready);
    // Zero after reset, which is the data that clears the memory.
    let repair = Word::register("repair", data_bits);
    let scrubber = settings.scrub.then(|| Scrubber::new(write, read, sweep, ready, latency));
    let merger = settings.byte_enables.then(|| Merger::new(write, data, inject, ready, latency));
    let scrub = scrubber.map_or(Background::NONE, |it| it.ports);
    let merge = merger.map_or(Background::NONE, |it| it.ports);
    section(PORTS[0], PORTS[1]);
    scrubbed.drive(scrubber.map_or(Bit::ZERO, |scrubber| scrubber.done));
    open.drive((cleared | at_top) & !merger.map_or(Bit::ZERO, |merger| merger.busy_next));

    // Without a scrubber the choice hangs on a flip-flop alone.
    let [user_writes, user_reads] =
        if settings.scrub { [write.enable, read.enable] } else { [ready, !merge.reads] };
    let own_address =
        |merges: Bit| merger.map_or(sweep, |merger| merges.mux(merger.address, sweep));
    let own_inject = merger.map_or(Word::zeros(code_bits), |merger| merger.inject & merge.writes);
    let repairs = settings.scrub || settings.byte_enables;
    // A register's clear pin loads the codeword of zero without a gate.
    let clears_by_pin = settings.registers_requests() && !repairs;
    let from_port = user_writes | clears_by_pin;
    let (data, inject) =
        (from_port.mux(data, repair & Bit::from(repairs)), from_port.mux(inject, own_inject));
    let is_whole = !merger.map_or(Bit::ZERO, |merger| merger.is_partial);
    let mut stores =
        Bit::any([write.enable & write.inside & is_whole, scrub.writes, merge.writes, !cleared]);
    let mut loads = Bit::any([read.enable & read.inside, scrub.reads, merge.reads]);
    let mut to = user_writes.mux(write.address, own_address(merge.writes));
    let mut from = user_reads.mux(read.address, own_address(merge.reads | !settings.scrub));

    section("store", "The codewords, with the errors that inject asks for");
    let mut codeword = encode(data) ^ inject;
    if settings.registers_requests() {
        let register = Word::data_register_from("store_codeword", encode(Word::zeros(data_bits)));
        register.clear_when(!ready & clears_by_pin).drive(codeword);
        (stores, to, codeword) =
            (stores.registered("storing"), to.delayed("store_address"), register);
        (loads, from) = (loads.registered("loading"), from.delayed("load_address"));
    }
    let memory = Ram::new("memory", words, code_bits);
    when(stores, || memory.write(to, codeword));
    let always = Word::from(Bit::ONE);
    let loaded = when(loads, || memory.read(from));
    let decoded =
        inline("dec_", decoder, &[("code_in", loaded), ("en", always), ("valid_in", always)]);
    let (data, flags) =
        (decoded.word("data_out"), decoded.word("corrected").append(decoded.word("uncorrectable")));
    answer(read, data, flags, latency);
    scrubber.into_iter().for_each(|scrubber| scrubber.judge(flags, sweep));
    let arrives = scrub.arrives | merge.arrives;
    repair.drive_when(arrives, merger.map_or(data, |merger| merger.merge(data, flags.top())));

    let merging = format!(
        "write_strobe[i] is for data_in[8*i +: 8]; after a partial write, ready is low for {} clocks and \
         requests do not count; a word that is uncorrectable is left as it is",
        latency + 1
    );
    let clearing = format!("zeroes the data in {words} clocks, ignoring both ports until ready");
    let scrubbing = "uses idle clocks of each port while scrub_en is high";
    Ok(Circuit::new(module.finish()?, latency)
        .says("memory", format!("{words} words of {data_bits} bits, stored in {code_bits}"))
        .says("reset", clearing)
        .says("write", "stores the codeword XOR inject; a read in the same clock gets the old word")
        .may_say("bytes", settings.byte_enables.then_some(merging))
        .may_say("scrubber", settings.scrub.then_some(scrubbing)))
}
