//! The packets that go through the cores, by the software model.

use std::mem::take;

use fastrand::Rng;

use super::link::{Link, SPOILED_BITS};
use crate::algebra::Symbol;
use crate::check::drivers::stream::long;
use crate::check::{Bench, Job, Packet, Traffic, Values, below, one_in, pack};
use crate::cores::End;
use crate::error::Result;
use crate::families::crc::cores::{check::JUMBO_BYTES, seed};
use crate::random::shuffle;

/// Enough to meet each pace of the bench with each kind of packet.
const MIN_PACKETS: usize = 42;
/// A full Ethernet frame, and a packet whose bytes overflow a count of 16 bits.
const FRAME_BYTES: usize = 1518;
const GIANT_BYTES: usize = 66_000;

/// Where a packet for the decoder is wrong.
#[derive(Clone, Copy)]
enum Damage {
    None,
    Anywhere,
    Early,
    Late,
    /// In the CRC, so that the register ends a single bit from its residue.
    Slight,
}

/// How a packet breaks the rules of `tkeep`.
#[derive(Clone, Copy)]
enum Gap {
    NullBeat,
    PartialBeat,
    /// A single lane, in any beat but the last.
    Lane,
    InLastBeat,
}

const GAPS: [Gap; 4] = [Gap::NullBeat, Gap::PartialBeat, Gap::Lane, Gap::InLastBeat];

fn random_bytes(random: &mut Rng, count: usize) -> Vec<u8> {
    (0..count).map(|_| random.u8(..)).collect()
}

/// The packets for one end of a link.
pub(super) struct Checks<'a> {
    pub link: Link,
    pub end: End,
    pub job: &'a Job<'a>,
}

impl Checks<'_> {
    /// The checks for one packet, which has a start of its own where there is a port for that.
    fn reseeded(&self, random: &mut Rng) -> Self {
        let link = self.link;
        let crc = if link.is_seeded { seed::any(&link.crc, random) } else { link.crc };
        Self { link: Link { crc, ..link }, ..*self }
    }

    /// Adds `seed` and `s_axis_tuser`, where they are ports. Tells whether the packet is aborted.
    fn add_sideband(&self, sent: &mut [Values], random: &mut Rng) -> bool {
        let Link { crc, aborts, is_seeded, .. } = self.link;
        let marked = (aborts && one_in(random, 4)).then(|| below(random, sent.len()));
        for (at, beat) in sent.iter_mut().enumerate() {
            if is_seeded && at == 0 {
                *beat = take(beat).number("seed", crc.init, crc.width);
            }
            if aborts {
                let is_high = marked.is_some_and(|marked| at == marked || one_in(random, 8));
                *beat = take(beat).bit("s_axis_tuser", is_high);
            }
        }
        marked.is_some()
    }

    fn framed(&self, payload: &[u8], error: u128) -> Vec<u8> {
        let value = self.link.crc.checksum(payload) ^ error;
        [payload, &self.link.in_travel(value.to_le_bytes().into_iter())].concat()
    }

    /// A beat, whose lanes are given in the order of travel.
    fn beat(&self, ports: [&'static str; 3], bytes: &[u8], keep: &[bool], last: bool) -> Values {
        let (link, symbols) = (self.link, bytes.iter().map(|&byte| Symbol::from(byte)).collect());
        let data = pack(&link.on_port::<Symbol>(symbols, 1), 8);
        let values = Values::new().word(ports[0], data).bit(ports[1], last);
        if link.has_keep() { values.word(ports[2], link.on_port(keep.to_vec(), 1)) } else { values }
    }

    /// Lanes past the last byte hold junk. Now and then a beat without any ends the packet.
    fn sent(&self, bytes: &[u8], absent: &[usize], random: &mut Rng) -> Vec<Values> {
        let lanes = self.link.lanes;
        let may_trail = self.job.generated && self.link.has_keep();
        let trails = bytes.is_empty() || may_trail && random.bool();
        let beats = (bytes.len() + usize::from(trails)).div_ceil(lanes);
        let data = [bytes, &random_bytes(random, beats * lanes - bytes.len())].concat();
        let mut keep: Vec<bool> = (0..data.len()).map(|at| at < bytes.len()).collect();
        absent.iter().for_each(|&at| keep[at] = false);
        let ports = ["s_axis_tdata", "s_axis_tlast", "s_axis_tkeep"];
        let lanes = (1..).zip(data.chunks(lanes).zip(keep.chunks(lanes)));
        lanes.map(|(number, (data, keep))| self.beat(ports, data, keep, number == beats)).collect()
    }

    fn expected(&self, bytes: &[u8]) -> Vec<Values> {
        let lanes = self.link.lanes;
        let beat = |(number, data): (usize, &[u8])| {
            let keep: Vec<bool> = (0..lanes).map(|lane| lane < data.len()).collect();
            let ports = ["m_axis_tdata", "m_axis_tlast", "m_axis_tkeep"];
            let zeros = vec![0; if self.link.is_big_endian() { lanes - data.len() } else { 0 }];
            self.beat(ports, &[data, &zeros].concat(), &keep, number * lanes >= bytes.len())
        };
        (1..).zip(bytes.chunks(lanes)).map(beat).collect()
    }

    /// The bytes at `absent` go in with `tkeep` low.
    fn packet(&self, bytes: &[u8], absent: &[usize], random: &mut Rng) -> Packet {
        let (mut sent, has_gap) = (self.sent(bytes, absent, random), !absent.is_empty());
        let is_aborted = self.add_sideband(&mut sent, random);
        let is_marked = has_gap || is_aborted;
        let about = |kind: &str| {
            let gap = if has_gap { ", with a gap in tkeep" } else { "" };
            let abort = if is_aborted { ", aborted" } else { "" };
            format!("a {kind}packet of {} bytes{gap}{abort}", bytes.len())
        };
        if self.end == End::Encoder {
            let error = if is_marked { (1 << SPOILED_BITS) - 1 } else { 0 };
            let expected = self.expected(&self.framed(bytes, error));
            return Packet { about: about(""), sent, expected };
        }
        let payload = &bytes[..bytes.len().saturating_sub(self.link.bytes())];
        let is_sound = !is_marked && !payload.is_empty() && self.framed(payload, 0) == bytes;
        let mut expected = self.expected(payload);
        let last = expected.pop().unwrap_or_else(|| {
            let runt = Values::new().bit("m_axis_tlast", true);
            let is_first_low = self.link.has_keep() && !self.link.is_big_endian();
            if is_first_low { runt.bit("m_axis_tkeep", true) } else { runt }
        });
        if self.job.generated {
            expected = expected.into_iter().map(|beat| beat.bit("m_axis_tuser", false)).collect();
        }
        expected.push(last.bit("m_axis_tuser", !is_sound));
        Packet { about: about(if is_sound { "sound " } else { "bad " }), sent, expected }
    }

    /// For the decoder they end with their own CRC, if they are enough, and are then damaged.
    fn finished(&self, bytes: Vec<u8>, damage: Damage, random: &mut Rng) -> Vec<u8> {
        let (crc, length) = (&self.link.crc, bytes.len());
        let payload = length.checked_sub(self.link.bytes()).filter(|_| self.end == End::Decoder);
        let Some(payload) = payload.map(|count| &bytes[..count]) else { return bytes };
        let at = match damage {
            Damage::None => return self.framed(payload, 0),
            Damage::Slight => {
                let error = crc.step_back(1 << below(random, crc.width), crc.width);
                return self.framed(payload, crc.finish(error) ^ crc.finish(0));
            }
            Damage::Anywhere => below(random, length),
            Damage::Early => below(random, length.min(8)),
            Damage::Late => length - 1 - below(random, length.min(2 * self.link.bytes())),
        };
        let mut bytes = self.framed(payload, 0);
        bytes[at] ^= 1 << below(random, 8);
        bytes
    }

    fn of_length(&self, length: usize, damage: Damage, random: &mut Rng) -> Packet {
        let checks = self.reseeded(random);
        checks.packet(&checks.finished(random_bytes(random, length), damage, random), &[], random)
    }

    /// A packet that is sound but for its `tkeep`, so that only the rule can tell.
    fn with_gap(&self, gap: Gap, random: &mut Rng) -> Packet {
        let lanes = self.link.lanes;
        let (full, rest) = (1 + below(random, 2 + self.link.bytes()), 2 + below(random, lanes - 1));
        let (start, lane) = (lanes * below(random, full), below(random, lanes));
        let absent: Vec<usize> = match gap {
            Gap::NullBeat => (start..start + lanes).collect(),
            Gap::PartialBeat => (start + lane.max(1)..start + lanes).collect(),
            Gap::Lane => vec![start + lane],
            Gap::InLastBeat => {
                let before_last_byte = full * lanes..full * lanes + rest - 1;
                let first = before_last_byte.start + lane % (rest - 1);
                before_last_byte.filter(|&at| at == first || one_in(random, 3)).collect()
            }
        };
        let bytes = self.finished(random_bytes(random, full * lanes + rest), Damage::None, random);
        self.packet(&bytes, &absent, random)
    }

    /// In rising order: where a counter of bytes may overflow, with the CRC or without.
    fn around_powers_of_two(&self) -> impl Iterator<Item = usize> {
        let past = self.link.bytes().max(2);
        (5..=16).flat_map(move |log| [0, 1, 2, 1 + past].map(|more| (1 << log) - 1 + more))
    }

    fn long_damages(&self) -> &'static [Damage] {
        self.end.pick(&[Damage::None], &[Damage::None, Damage::Early, Damage::Late])
    }

    pub fn example(&self, random: &mut Rng) -> Packet {
        let text = b"123456789";
        let about = self.end.pick(
            "The text 123456789 goes in, and comes out with its CRC behind it.",
            "The text 123456789 goes in with its CRC, and comes out without it, as a good packet.",
        );
        let bytes = self.end.pick(text.to_vec(), self.framed(text, 0));
        Packet { about: about.into(), ..self.packet(&bytes, &[], random) }
    }

    /// A packet for each length up to two beats past the CRC, then for any, in random order.
    pub fn traffic(&self, random: &mut Rng) -> Traffic {
        let Self { link, job, .. } = *self;
        // What is past the interface is asked only of hdlgen's own cores.
        let bends_rules = job.generated && link.has_keep();
        let every = 2 * link.lanes + link.bytes();
        let (mut packets, mut clocks, mut longest) = (Vec::new(), 0, every + link.lanes);
        let mut any = |length: usize, random: &mut Rng| {
            longest = longest.max(length);
            let damage = [Damage::Anywhere, Damage::Slight].get(below(random, 6)).copied();
            let length = length.max(usize::from(!bends_rules));
            self.of_length(length, damage.unwrap_or(Damage::None), random)
        };
        while clocks < job.size || packets.len() < MIN_PACKETS.max(every + 1) {
            let bound = if one_in(random, 8) { 4 * every } else { every + link.lanes };
            let length = if packets.len() <= every { packets.len() } else { below(random, bound) };
            let made = any(length, random);
            clocks += 2 * made.sent.len() + job.latency;
            packets.push(made);
        }
        // Each of some hundred resets takes as long as the longest of these.
        let affordable = link.lanes * (job.size / 1024);
        let longer = self.around_powers_of_two().take_while(|&length| length <= affordable);
        packets.extend(longer.map(|length| any(length, random)));
        let mut covered = vec![format!(
            "packets of every length up to {every} bytes, and of some up to {longest}: {}",
            packets.len()
        )];
        covered.extend(self.end.pick(None, Some("sound ones, damaged ones, and runts".into())));
        covered.extend(link.aborts.then(|| "one in four aborted, on any of its beats".into()));
        covered.extend(link.is_seeded.then(|| "a seed for each packet, zero among them".into()));
        if bends_rules {
            let count = (packets.len() / 8).max(2 * GAPS.len());
            packets.extend(
                GAPS.iter()
                    .cycle()
                    .take(count)
                    .map(|&gap| self.reseeded(random).with_gap(gap, random)),
            );
            covered.push(format!("packets with a gap in tkeep, none passed as good: {count}"));
        } else if link.has_keep() {
            covered.push("not tried: a gap in tkeep, or a beat without bytes".into());
        }
        shuffle(random, &mut packets);
        // The bench takes the latency from the first packet, which a short one would undercut.
        let first = self.finished(vec![0xff; every + link.lanes], Damage::None, random);
        packets.insert(0, self.packet(&first, &[], random));
        Traffic {
            packets,
            covered,
            exact_latency: job.generated,
            back_to_back: true,
            ..Traffic::default()
        }
    }

    /// Frames up to jumbo size whatever the budget, and more as it allows. Gives the report's line.
    pub fn send_long(&self, bench: &mut Bench) -> Result<String> {
        let damages = self.long_damages();
        let budget = (self.job.size / damages.len()).saturating_mul(self.link.lanes);
        let mut spent = 0;
        let is_affordable = |&length: &usize| {
            spent += length;
            length < 300 || spent <= budget / 2
        };
        let mut lengths: Vec<usize> =
            self.around_powers_of_two().take_while(is_affordable).collect();
        let top = lengths.last().map_or(0, |length| (length + 1).ilog2());
        lengths.extend([FRAME_BYTES, JUMBO_BYTES]);
        lengths.extend((GIANT_BYTES <= budget).then_some(GIANT_BYTES));
        lengths.sort_unstable();
        let mut random = bench.random.fork();
        let cases = lengths.iter().flat_map(|&length| damages.iter().map(move |&it| (length, it)));
        let packets = cases.map(|(length, damage)| self.of_length(length, damage, &mut random));
        long::send(bench, packets, self.job.latency)?;
        Ok(format!(
            "long packets{}, around each power of two up to {}; the longest has {} bytes",
            self.end.pick("", ", sound, damaged early and damaged late"),
            1 << top,
            lengths[lengths.len() - 1],
        ))
    }
}
