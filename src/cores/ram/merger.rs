//! A partial write: holds the request, reads the word, and writes it back with the new bytes.

use super::access::{Access, Errand, trail};
use crate::circuit::shell::stage;
use crate::netlist::{Builder, Net, RegisterHandle};

const SECTION: [&str; 2] = [
    "merge",
    "A partial write: reads the word, and writes it back with the new bytes unless it is lost",
];

pub(super) struct Merger {
    pub errand: Errand,
    /// The write at the port is a partial one.
    pub is_partial: Net,
    /// It has the ports in the next clock.
    pub busy_next: Net,
    /// Its request, as it was at the port.
    pub address: Vec<Net>,
    pub inject: Vec<Net>,
    data: Vec<Net>,
    strobe: Vec<Net>,
    storing: RegisterHandle,
}

impl Merger {
    pub fn new(
        b: &mut Builder,
        write: &Access,
        [data, inject]: [&[Net]; 2],
        ready: Net,
        latency: usize,
    ) -> Self {
        let strobe = b.input("write_strobe", data.len() / 8);
        b.section(SECTION[0], SECTION[1]);
        let is_partial = !b.and_all(&strobe);
        let starts = b.and_all(&[write.enable, write.inside, is_partial]);
        // It reads a clock late, since the user may have the read port in the clock of the request.
        let (phase, storing) =
            (trail(b, "merge_phase", starts, latency), b.register("merge_storing", 1));
        let busy_next = b.or_all(&[&[starts], &phase[..]].concat());
        let [address, inject, data, strobe] = [
            ("address", &write.address[..]),
            ("inject", inject),
            ("data", data),
            ("strobe", &strobe),
        ]
        .map(|(name, port)| stage(b, &format!("merge_{name}"), port, ready));
        let errand = Errand { reads: phase[0], arrives: phase[latency - 1], writes: storing.q[0] };
        Self { errand, is_partial, busy_next, address, inject, data, strobe, storing }
    }

    /// The word to write back. A lost word is not written at all, so that it stays lost.
    pub fn merge(&self, b: &mut Builder, old: &[Net], lost: Net) -> Vec<Net> {
        b.section(SECTION[0], SECTION[1]);
        let stores = b.and(self.errand.arrives, !lost);
        b.drive(&self.storing, &[stores], Net::ONE);
        let taken = b.mask(&self.strobe, self.errand.arrives);
        let bytes = self.data.chunks(8).zip(old.chunks(8)).zip(taken);
        bytes.flat_map(|((new, old), taken)| b.mux_words(taken, new, old)).collect()
    }
}
