//! The packets that go through the cores, by the software model.

use fastrand::Rng;

use super::link::Link;
use crate::algebra::Symbol;
use crate::check::drivers::stream::{Packet, Traffic};
use crate::check::job::Job;
use crate::check::vectors::values::{Values, below, one_in, pack, random_bits};

/// Enough to meet each pace of the bench with each kind of packet.
const MIN_PACKETS: usize = 42;

fn bits(bytes: &[u8]) -> Vec<bool> {
    pack(&bytes.iter().map(|&byte| Symbol::from(byte)).collect::<Vec<_>>(), 8)
}

impl Link {
    fn framed(&self, payload: &[u8]) -> Vec<u8> {
        let trailer = self.in_travel(self.crc.checksum(payload).to_le_bytes().into_iter());
        [payload, &trailer].concat()
    }

    fn keep(&self, port: &'static str, bytes: &[u8], values: Values) -> Values {
        let keep = (0..self.lanes).map(|lane| lane < bytes.len()).collect();
        if self.has_keep() { values.word(port, keep) } else { values }
    }

    /// Lanes without a byte hold junk. Now and then a beat without any ends the packet.
    fn sent(&self, job: &Job, bytes: &[u8], random: &mut Rng) -> Vec<Values> {
        let mut beats: Vec<&[u8]> = bytes.chunks(self.lanes).collect();
        let may_trail = job.generated && self.has_keep() && bytes.len().is_multiple_of(self.lanes);
        if bytes.is_empty() || may_trail && random.bool() {
            beats.push(&[]);
        }
        let beat = |(index, bytes): (usize, &&[u8])| {
            let data = [bits(bytes), random_bits(random, 8 * (self.lanes - bytes.len()))].concat();
            let values = Values::new()
                .word("s_axis_tdata", data)
                .bit("s_axis_tlast", index + 1 == beats.len());
            self.keep("s_axis_tkeep", bytes, values)
        };
        beats.iter().enumerate().map(beat).collect()
    }

    fn expected(&self, bytes: &[u8]) -> Vec<Values> {
        let beats = bytes.len().div_ceil(self.lanes);
        let beat = |(index, bytes): (usize, &[u8])| {
            let values = Values::new()
                .word("m_axis_tdata", bits(bytes))
                .bit("m_axis_tlast", index + 1 == beats);
            self.keep("m_axis_tkeep", bytes, values)
        };
        bytes.chunks(self.lanes).enumerate().map(beat).collect()
    }

    /// A packet for each length up to two beats past the CRC, then for any, in random order.
    fn traffic(
        &self,
        job: &Job,
        random: &mut Rng,
        packet: impl Fn(Vec<u8>, &mut Rng) -> Packet,
    ) -> Traffic {
        let (shortest, every) =
            (usize::from(!(job.generated && self.has_keep())), 2 * self.lanes + self.bytes());
        let (mut packets, mut clocks) = (Vec::new(), 0);
        while clocks < job.size || packets.len() < MIN_PACKETS.max(every + 1) {
            let longest = if one_in(random, 8) { 4 * every } else { every + self.lanes };
            let length =
                if packets.len() <= every { packets.len() } else { below(random, longest) };
            let made = packet((0..length.max(shortest)).map(|_| random.u8(..)).collect(), random);
            clocks += 2 * made.sent.len() + job.latency;
            packets.push(made);
        }
        random.shuffle(&mut packets);
        let covered = vec![format!(
            "packets, of every length up to {every} bytes and longer: {}",
            packets.len()
        )];
        // The bench takes the latency from the first packet, which a short one would undercut.
        packets.insert(0, packet(vec![0xff; every + self.lanes], random));
        Traffic { packets, covered, exact_latency: job.generated, back_to_back: true }
    }

    pub fn for_encoder(&self, job: &Job, random: &mut Rng) -> Traffic {
        self.traffic(job, random, |payload, random| Packet {
            about: format!("a packet of {} bytes", payload.len()),
            sent: self.sent(job, &payload, random),
            expected: self.expected(&self.framed(&payload)),
        })
    }

    /// The bytes end with their own CRC. One time in three a bit is then wrong, mostly in the CRC.
    fn received(&self, mut bytes: Vec<u8>, random: &mut Rng) -> Vec<u8> {
        let Some(payload) = bytes.len().checked_sub(self.bytes()) else { return bytes };
        bytes = self.framed(&bytes[..payload]);
        match below(random, 6) {
            0 => bytes[below(random, payload + self.bytes())] ^= 1 << below(random, 8),
            // This damage leaves the register a single bit from its residue.
            1 => {
                let error = self.crc.step_back(1 << below(random, self.crc.width), self.crc.width);
                let error = self.in_travel(
                    (self.crc.finish(error) ^ self.crc.finish(0)).to_le_bytes().into_iter(),
                );
                bytes[payload..].iter_mut().zip(error).for_each(|(byte, error)| *byte ^= error);
            }
            _ => {}
        }
        bytes
    }

    pub fn for_decoder(&self, job: &Job, random: &mut Rng) -> Traffic {
        let mut traffic = self.traffic(job, random, |bytes, random| {
            let bytes = self.received(bytes, random);
            let payload = &bytes[..bytes.len().saturating_sub(self.bytes())];
            let is_sound = !payload.is_empty() && self.framed(payload) == bytes;
            let mut expected = self.expected(payload);
            let runt = || {
                let beat = Values::new().bit("m_axis_tlast", true);
                if self.has_keep() { beat.bit("m_axis_tkeep", true) } else { beat }
            };
            let last = expected.pop().unwrap_or_else(runt);
            if job.generated {
                expected =
                    expected.into_iter().map(|beat| beat.bit("m_axis_tuser", false)).collect();
            }
            expected.push(last.bit("m_axis_tuser", !is_sound));
            let about = format!(
                "a {} packet of {} bytes",
                if is_sound { "sound" } else { "bad" },
                bytes.len()
            );
            Packet { about, sent: self.sent(job, &bytes, random), expected }
        });
        traffic.covered.push("sound ones, damaged ones, and runts".into());
        traffic
    }
}
