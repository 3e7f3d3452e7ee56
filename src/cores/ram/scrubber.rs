//! Reads the word at the sweep's address in an idle clock, judges it when it arrives, and writes the
//! corrected word back in the first idle clock after that.

use super::access::{Access, Errand};
use crate::netlist::{Builder, Net, RegisterHandle};

const SECTION: [&str; 2] =
    ["scrub", "The scrubber: reads each word in an idle clock, and writes it back corrected"];

pub(super) struct Scrubber {
    pub errand: Errand,
    /// The word is dealt with.
    pub done: Net,
    /// The user writes the word in this clock.
    overtaken: Net,
    /// The user has written it since the scrubber's read, and so has the newer word.
    stale: Net,
    waits: Net,
    owed: RegisterHandle,
}

impl Scrubber {
    pub fn new(
        b: &mut Builder,
        [write, read]: [&Access; 2],
        sweep: &[Net],
        ready: Net,
        latency: usize,
    ) -> Self {
        let enabled = b.input_bit("scrub_en");
        b.section(SECTION[0], SECTION[1]);
        let checking = b.register("checking", latency - 1);
        let [judged, owed, stale] = ["judged", "owed", "stale"].map(|name| b.register(name, 1));
        let (under_way, arrives) = (&checking.q[..latency - 2], checking.q[latency - 2]);
        let on_its_way = b.or_all(under_way);
        let reads = b.and_all(&[enabled, ready, !read.enable, !on_its_way, !arrives, !judged.q[0]]);
        b.drive(&checking, &[&[reads], under_way].concat(), Net::ONE);
        let waits = b.and(owed.q[0], write.enable);
        let stays = b.or(arrives, waits);
        b.drive(&judged, &[stays], Net::ONE);
        let same_word = b.equals(&write.address, sweep);
        let (overtaken, still_stale) =
            (b.and(write.enable, same_word), b.and(stale.q[0], on_its_way));
        let is_stale = b.or(overtaken, still_stale);
        b.drive(&stale, &[is_stale], Net::ONE);
        let errand = Errand { reads, arrives, writes: b.and(owed.q[0], !write.enable) };
        Self { errand, done: b.and(judged.q[0], !waits), overtaken, stale: stale.q[0], waits, owed }
    }

    /// `flags` are the decoder's `corrected` and `uncorrectable`.
    pub fn judge(&self, b: &mut Builder, flags: &[Net], sweep: &[Net]) {
        b.section(SECTION[0], SECTION[1]);
        let found = b.mask(flags, self.errand.arrives);
        let fresh = b.and(found[0], !self.stale);
        let due = b.or(fresh, self.waits);
        let owed = b.and(due, !self.overtaken);
        b.drive(&self.owed, &[owed], Net::ONE);
        let found = b.delay("scrub_flags", &found, Net::ONE);
        b.output("scrub_addr", sweep);
        b.output_bit("scrub_corrected", found[0]);
        b.output_bit("scrub_uncorrectable", found[1]);
    }
}
