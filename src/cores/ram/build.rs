//! The controller of a protected memory, around an encoder, a decoder and the array.

use super::access::{Access, Background, Payload};
use super::arbiter::Turn;
use super::array::Command;
use super::merger::Merger;
use super::scrubber::Scrubber;
use super::settings::Settings;
use crate::circuit::{Circuit, counter};
use crate::error::Result;
use crate::hdl::{Bit, Builder, Signal, Word, inline, section, when};
use crate::netlist::Netlist;
use crate::options::External;

const CONTROL: [&str; 2] =
    ["control", "Clears the memory after a reset, and tells when it is ready"];
const PORTS: [&str; 2] =
    ["ports", "Shares the ports: the memory's own reads and writes take the free clocks"];

/// What the decoder shows.
#[derive(Clone, Copy)]
struct Decoded {
    data: Word,
    /// `corrected` and `uncorrectable`.
    flags: Word,
    /// Empty where the checks cover no address.
    address_error: Word,
    /// With `--with error_addr`: the word's address, and its syndrome.
    log: Option<[Word; 2]>,
}

/// Declares the outputs of the read port. With `scrubbing`, the decoder shows the scrubber's word.
fn answer(read: Access, decoded: Decoded, scrubbing: Bit, latency: usize) {
    let Decoded { data, flags, address_error, log } = decoded;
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
    for is_wrong in address_error {
        (is_wrong & reading & !outside).registered("read_address_error").output(
            "address_error",
            "With uncorrectable: that word is another address's, one bit away",
        );
    }
    if let Some([address, syndrome]) = log {
        let [address, syndrome] = when(reading | scrubbing, || {
            [address.registered("logged_address"), syndrome.registered("logged_syndrome")]
        });
        address.output("error_addr", "With corrected or uncorrectable: the address of that word");
        syndrome.clear_when(outside).output("syndrome", "With them too: H times that word");
    }
}

/// The decoder holds all the registers of its stages but the last.
pub(super) fn build(encoder: &Netlist, decoder: &Netlist, settings: Settings) -> Result<Circuit> {
    let Settings { words, latency, .. } = settings;
    let (data_bits, code_bits) = (encoder.inputs[0].bits.len(), encoder.outputs[0].bits.len());
    let module = Builder::new();
    let covered = encoder.input("addr_in").map_or(0, |port| port.bits.len());
    let encode = |data: Word, address: Word| {
        inline("enc_", encoder, &[("data_in", data), ("addr_in", address.resize(covered))])
            .word("code_out")
    };
    let one_port = settings.has_one_port();

    section(CONTROL[0], CONTROL[1]);
    let (cleared, open, scrubbed) =
        (Bit::register("cleared"), Bit::register("ports_open"), Bit::wire("scrubbed"));
    let ready = if settings.byte_enables || one_port { open } else { cleared };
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
    let scrub_en =
        settings.scrub.then(|| Bit::input("scrub_en", "Lets the scrubber use idle clocks"));
    let payload = Payload { address: write.address, inject, data };
    let merger = settings.byte_enables.then(|| Merger::new(write, payload, ready, latency));
    let merge = merger.map_or(Background::NONE, |it| it.ports);
    let turn = Turn::at_once(write, payload, merger);
    let Turn { write, payload, is_whole, defers, is_late } =
        if one_port { turn.after(read, merger, ready) } else { turn };
    let taken = match one_port {
        true => [Bit::any([read.enable, write.enable, merge.reads]); 2],
        false => [read.enable, write.enable],
    };
    let scrubber =
        scrub_en.map(|enabled| Scrubber::new(enabled, write, taken, sweep, ready, latency));
    let scrub = scrubber.map_or(Background::NONE, |it| it.ports);
    section(PORTS[0], PORTS[1]);
    scrubbed.drive(scrubber.map_or(Bit::ZERO, |scrubber| scrubber.done));
    open.drive((cleared | at_top) & !merger.map_or(Bit::ZERO, |merger| merger.busy_next) & !defers);

    // Without a scrubber the choice hangs on flip-flops alone.
    let [user_writes, user_reads] =
        if settings.scrub { [write.enable, read.enable] } else { [ready | is_late, !merge.reads] };
    let own_address =
        |merges: Bit| merger.map_or(sweep, |merger| merges.mux(merger.held.address, sweep));
    let own_inject =
        merger.map_or(Word::zeros(code_bits), |merger| merger.held.inject & merge.writes);
    let repairs = settings.scrub || settings.byte_enables;
    // A register's clear pin loads the codeword of zero without a gate, if that is the same everywhere.
    let clears_by_pin = settings.registers_requests() && !repairs && covered == 0;
    let from_port = user_writes | clears_by_pin;
    let data = from_port.mux(payload.data, repair & Bit::from(repairs));
    let inject = from_port.mux(payload.inject, own_inject);
    let stores =
        Bit::any([write.enable & write.inside & is_whole, scrub.writes, merge.writes, !cleared]);
    let loads = Bit::any([read.enable & read.inside, scrub.reads, merge.reads]);
    let to = user_writes.mux(write.address, own_address(merge.writes));
    let from = user_reads.mux(read.address, own_address(merge.reads | !settings.scrub));
    let from = if one_port { stores.mux(to, from) } else { from };

    section("store", "The codewords, with the errors that inject asks for");
    let mut command = Command { stores, to, codeword: encode(data, to) ^ inject, loads, from };
    if settings.registers_requests() {
        let blank = encode(Word::zeros(data_bits), Word::default());
        let codeword = Word::data_register_from("store_codeword", blank);
        codeword.clear_when(!cleared & clears_by_pin).drive(command.codeword);
        let (stores, to) = (stores.registered("storing"), to.delayed("store_address"));
        let (loads, from) = (loads.registered("loading"), from.delayed("load_address"));
        command = Command { stores, to, codeword, loads, from };
    }
    let (always, loaded) = (Word::from(Bit::ONE), command.answer(settings));
    // A word's address follows it into the decoder, and for the log through all its stages.
    let stages = if settings.logs { settings.decoder_stages() } else { covered.min(1) };
    let addresses = command.from.data_history("loaded_address", stages);
    let address = addresses[stages.min(1)].resize(covered);
    let inputs = [("code_in", loaded), ("addr_in", address), ("en", always), ("valid_in", always)];
    let ports = inline("dec_", decoder, &inputs);
    let (data, flags) =
        (ports.word("data_out"), ports.word("corrected").append(ports.word("uncorrectable")));
    let log = settings.logs.then(|| [addresses[stages], ports.word("syndrome")]);
    let decoded = Decoded { data, flags, address_error: ports.word("address_error"), log };
    answer(read, decoded, scrub.arrives, latency);
    scrubber.into_iter().for_each(|scrubber| scrubber.judge(flags, sweep));
    let arrives = scrub.arrives | merge.arrives;
    repair.drive_when(arrives, merger.map_or(data, |merger| merger.merge(data, flags.top())));
    settings.external.into_iter().for_each(|external| command.put_out(external));

    let merging = format!(
        "write_strobe[i] is for data_in[8*i +: 8]; after a partial write, ready is low for {} clocks and \
         requests do not count; a word that is uncorrectable is left as it is",
        latency + 1
    );
    let clearing = format!("zeroes the data in {words} clocks, ignoring both ports until ready");
    let scrubbing = "uses idle clocks of each port while scrub_en is high";
    let array = settings.external.map(|external| match external {
        External::OnePort => {
            "outside, with one port, and its data a clock after a read; after a read and a \
            whole write in one clock, ready is low for a clock and requests do not count"
        }
        External::TwoPorts => {
            "outside, with its data a clock after a read; where it reads and writes one \
            word in a clock, it must give the old word"
        }
    });
    Ok(Circuit::new(module.finish()?, latency)
        .says("memory", format!("{words} words of {data_bits} bits, stored in {code_bits}"))
        .may_say("array", array)
        .says("reset", clearing)
        .says("write", "stores the codeword XOR inject; a read in the same clock gets the old word")
        .may_say("bytes", settings.byte_enables.then_some(merging))
        .may_say("scrubber", settings.scrub.then_some(scrubbing)))
}
