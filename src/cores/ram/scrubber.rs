//! Reads the word at the sweep's address in an idle clock, judges it when it arrives, and writes the
//! corrected word back in the first idle clock after that.

use super::access::{Access, Background};
use crate::hdl::{Bit, Signal, Word, section};

const SECTION: [&str; 2] =
    ["scrub", "The scrubber: reads each word in an idle clock, and writes it back corrected"];

#[derive(Clone, Copy)]
pub(super) struct Scrubber {
    pub ports: Background,
    /// The word is dealt with.
    pub done: Bit,
    /// The user writes the word in this clock.
    overtaken: Bit,
    /// The user has written it since the scrubber's read, and so has the newer word.
    stale: Bit,
    waits: Bit,
    owed: Bit,
}

impl Scrubber {
    /// `no_read` and `no_write` are high where the array has no port free for that.
    pub fn new(
        enabled: Bit,
        write: Access,
        [no_read, no_write]: [Bit; 2],
        sweep: Word,
        ready: Bit,
        latency: usize,
    ) -> Self {
        section(SECTION[0], SECTION[1]);
        let checking = Word::register("checking", latency - 1);
        let [judged, owed, stale] = ["judged", "owed", "stale"].map(Bit::register);
        let (under_way, arrives) = (checking.resize(latency - 2), checking.top());
        let reads = Bit::all([enabled, ready, !no_read, !under_way.any(), !arrives, !judged]);
        checking.drive(Word::from(reads).append(under_way));
        let waits = owed & no_write;
        judged.drive(arrives | waits);
        let overtaken = write.enable & write.address.equals(sweep);
        stale.clear_when(!under_way.any()).set_when(overtaken);
        let ports = Background { reads, arrives, writes: owed & !no_write };
        Self { ports, done: judged & !waits, overtaken, stale, waits, owed }
    }

    /// `flags` are the decoder's `corrected` and `uncorrectable`.
    pub fn judge(self, flags: Word, sweep: Word) {
        section(SECTION[0], SECTION[1]);
        let found = flags & self.ports.arrives;
        self.owed.drive(((found.bit(0) & !self.stale) | self.waits) & !self.overtaken);
        let found = found.registered("scrub_flags");
        sweep.output("scrub_addr", "The address that the scrubber is at");
        found.bit(0).output("scrub_corrected", "It has found errors there that it can correct");
        found.bit(1).output("scrub_uncorrectable", "It cannot correct the word there");
    }
}
