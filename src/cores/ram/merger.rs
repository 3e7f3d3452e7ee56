//! A partial write: holds the request, reads the word, and writes it back with the new bytes.

use super::access::{Access, Background, Payload};
use crate::hdl::{Bit, Signal, Word, section, when};

const SECTION: [&str; 2] = [
    "merge",
    "A partial write: reads the word, and writes it back with the new bytes unless it is lost",
];

#[derive(Clone, Copy)]
pub(super) struct Merger {
    pub ports: Background,
    /// The write at the port is a partial one.
    pub is_partial: Bit,
    /// It has the ports in the next clock.
    pub busy_next: Bit,
    /// Its request, as it was at the port.
    pub held: Payload,
    strobe: Word,
}

impl Merger {
    pub fn new(write: Access, payload: Payload, ready: Bit, latency: usize) -> Self {
        let strobe =
            Word::input("write_strobe", payload.data.width() / 8, "A bit for each byte to write");
        section(SECTION[0], SECTION[1]);
        let is_partial = !Bit::all(strobe);
        // It reads a clock late, since the user may have the read port in the clock of the request.
        let phase = (write.enable & write.inside & is_partial).history("merge_phase", latency);
        let writes = Bit::register("merge_storing");
        let ports = Background { reads: phase[1], arrives: phase[latency], writes };
        let held = payload.held("merge", ready);
        let strobe = when(ready, || strobe.delayed("merge_strobe"));
        Self { ports, is_partial, busy_next: Bit::any(phase), held, strobe }
    }

    /// The word to write back. A lost word is not written at all, so that it stays lost.
    pub fn merge(self, old: Word, lost: Bit) -> Word {
        section(SECTION[0], SECTION[1]);
        self.ports.writes.drive(self.ports.arrives & !lost);
        let bytes = self.held.data.lanes(8).zip(old.lanes(8)).zip(self.strobe & self.ports.arrives);
        bytes.map(|((new, old), taken)| taken.mux(new, old)).collect()
    }
}
