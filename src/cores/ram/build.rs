//! The circuit of a protected memory, around an encoder and a decoder.

use super::settings::Settings;
use crate::circuit::Circuit;
use crate::netlist::{Builder, Net, Netlist, RegisterHandle, WritePort};

/// One clock in the memory, one in the decoder.
const READ_LATENCY: usize = 2;

/// One of the user's ports. Its enable is low until the memory is ready.
struct Access {
    enable: Net,
    address: Vec<Net>,
    /// The address names a word.
    inside: Net,
}

impl Access {
    fn new(b: &mut Builder, name: &str, words: usize, ready: Net) -> Self {
        let enable = b.input_bit(&format!("{name}_en"));
        let address = b.input(&format!("{name}_addr"), Net::width_for(words - 1));
        Self { enable: b.and(enable, ready), inside: b.at_most(&address, words - 1), address }
    }
}

/// Reads the word at the sweep's address in an idle clock, judges it in the next, and writes the
/// corrected word back in the first idle clock after that.
struct Scrubber {
    reads: Net,
    writes: Net,
    /// The word is dealt with.
    done: Net,
    /// The user writes the word in this clock.
    overtaken: Net,
    waits: Net,
    checking: Net,
    owed: RegisterHandle,
    repair: RegisterHandle,
}

impl Scrubber {
    fn new(
        b: &mut Builder,
        [write, read]: [&Access; 2],
        sweep: &[Net],
        ready: Net,
        width: usize,
    ) -> Self {
        let enabled = b.input_bit("scrub_en");
        b.section("scrub", "The background scrubber");
        let [checking, judged, owed] =
            ["checking", "judged", "owed"].map(|name| b.register(name, 1));
        let reads = b.and_all(&[enabled, ready, !read.enable, !checking.q[0], !judged.q[0]]);
        let same_word = b.equals(&write.address, sweep);
        let waits = b.and(owed.q[0], write.enable);
        let stays = b.or(checking.q[0], waits);
        b.drive(&checking, &[reads], Net::ONE);
        b.drive(&judged, &[stays], Net::ONE);
        Self {
            reads,
            writes: b.and(owed.q[0], !write.enable),
            done: b.and(judged.q[0], !waits),
            overtaken: b.and(write.enable, same_word),
            waits,
            checking: checking.q[0],
            owed,
            // Zero after reset, which is the data that clears the memory.
            repair: b.register("repair", width),
        }
    }

    fn judge(&self, b: &mut Builder, data: &[Net], flags: &[Net], sweep: &[Net]) {
        b.section("scrub", "");
        let found = b.mask(flags, self.checking);
        // A write in the clock of the scrubber's read, or in any after it, is the newer word.
        let stale = b.delay("stale", &[self.overtaken], Net::ONE)[0];
        let fresh = b.and(found[0], !stale);
        let due = b.or(fresh, self.waits);
        let owed = b.and(due, !self.overtaken);
        b.drive(&self.owed, &[owed], Net::ONE);
        b.drive(&self.repair, data, self.checking);
        let found = b.delay("scrub_flags", &found, Net::ONE);
        b.output("scrub_addr", sweep);
        b.output_bit("scrub_corrected", found[0]);
        b.output_bit("scrub_uncorrectable", found[1]);
    }
}

pub(super) fn build(encoder: &Netlist, decoder: &Netlist, settings: Settings) -> Circuit {
    let words = settings.words;
    let (data_bits, code_bits) = (encoder.inputs[0].bits.len(), decoder.inputs[0].bits.len());
    let mut builder = Builder::new();
    let b = &mut builder;

    b.section("control", "Clearing after reset, and the sharing of the ports");
    let cleared = b.register("cleared", 1);
    let ready = cleared.q[0];
    let sweep = b.register("sweep", Net::width_for(words - 1));
    let write = Access::new(b, "write", words, ready);
    let (data, inject) = (b.input("data_in", data_bits), b.input("inject", code_bits));
    let read = Access::new(b, "read", words, ready);
    let scrubber =
        settings.scrub.then(|| Scrubber::new(b, [&write, &read], &sweep.q, ready, data_bits));
    let (own_read, own_write, done, own_data) = match &scrubber {
        Some(it) => (it.reads, it.writes, it.done, it.repair.q.clone()),
        None => (Net::ZERO, Net::ZERO, Net::ZERO, Net::word(0, data_bits)),
    };

    b.section("control", "");
    let at_top = b.equals_constant(&sweep.q, words as u64 - 1);
    let (next, moves) = (b.increment(&sweep.q), b.or(!ready, done));
    b.drive(&sweep, &next, moves);
    if !words.is_power_of_two() {
        b.clear_when(&sweep, at_top);
    }
    b.drive(&cleared, &[Net::ONE], at_top);
    // Without a scrubber the choice hangs on a flip-flop alone.
    let [user_writes, user_reads] =
        if settings.scrub { [write.enable, read.enable] } else { [ready, Net::ONE] };
    let data = b.mux_words(user_writes, &data, &own_data);
    let codeword = &b.instantiate("enc_", encoder, &[("data_in", &data)])["code_out"];
    let inject = b.mask(&inject, user_writes);
    let [stores, loads] = [&write, &read].map(|port| b.and(port.enable, port.inside));
    let port = WritePort {
        enable: b.or_all(&[stores, own_write, !ready]),
        address: b.mux_words(user_writes, &write.address, &sweep.q),
        data: b.xor_words(codeword, &inject),
        collision_free: false,
    };
    let (address, loads) =
        (b.mux_words(user_reads, &read.address, &sweep.q), b.or(loads, own_read));
    b.section("store", "The codewords");
    let stored = b.ram("memory", words, port, &address, loads);
    let decoded = b.instantiate("dec_", decoder, &[("code_in", &stored)]);
    let flags = [decoded["corrected"][0], decoded["uncorrectable"][0]];

    b.section("answer", "The answer to a read");
    let reading = b.delay("reading", &[read.enable], Net::ONE)[0];
    let outside = b.and(read.enable, !read.inside);
    let outside =
        if outside == Net::ZERO { outside } else { b.delay("outside", &[outside], Net::ONE)[0] };
    let answer = b.register("read_data", data_bits);
    b.drive(&answer, &decoded["data_out"], reading);
    b.clear_when(&answer, outside);
    let counts = b.and(reading, !outside);
    let found = b.mask(&flags, counts);
    let lost = b.or(found[1], outside);
    let status = b.delay("read_flags", &[reading, found[0], lost], Net::ONE);
    b.output_bit("ready", ready);
    b.output("data_out", &answer.q);
    for (name, bit) in ["valid_out", "corrected", "uncorrectable"].into_iter().zip(status) {
        b.output_bit(name, bit);
    }
    if let Some(scrubber) = &scrubber {
        scrubber.judge(b, &decoded["data_out"], &flags, &sweep.q);
    }

    let circuit = Circuit::new(builder.finish(), READ_LATENCY)
        .says("memory", format!("{words} words of {data_bits} bits, stored in {code_bits}"))
        .says(
            "reset",
            format!("zeroes the data in {words} clocks, ignoring both ports until ready"),
        )
        .says(
            "write",
            "stores the codeword XOR inject; a read in the same clock gets the old word",
        );
    let scrubbing = "uses idle clocks of each port while scrub_en is high";
    circuit.may_say("scrubber", settings.scrub.then_some(scrubbing))
}
