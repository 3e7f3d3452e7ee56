//! The frames that check a scrambler on AXI4-Stream.

use fastrand::Rng;

use super::check::any_start;
use super::line::Line;
use super::stream::keep_width;
use crate::check::{Job, Packet, Traffic, Values, below, one_in, random_bits};
use crate::cores::End;
use crate::families::scrambler::model::Mode;

/// Enough to meet each pace of the bench.
const MIN_PACKETS: usize = 14;

struct Frames<'a> {
    line: &'a Line,
    end: End,
    /// Whether to send gaps in `tkeep` and beats without a byte, which only hdlgen's own cores must take.
    bends_rules: bool,
    random: &'a mut Rng,
}

impl Frames<'_> {
    /// The bits by which a frame's length can vary.
    fn unit(&self) -> usize {
        self.line.width.min(8)
    }

    /// Adds a frame to a packet: the bits that go in, and those that must come out.
    fn add(&mut self, packet: &mut Packet, sent: &[bool], expected: &[bool]) {
        let (bus, width, lanes) = (self.line.bus(), self.line.width, keep_width(self.line));
        let trails = sent.is_empty() || self.bends_rules && self.random.bool();
        let beats = (sent.len() + usize::from(trails)).div_ceil(width);
        let has_gaps = self.bends_rules && one_in(self.random, 4);
        for beat in 0..beats {
            let (bits, last) =
                (beat * width..sent.len().min((beat + 1) * width), beat + 1 == beats);
            let (count, junk) = (bits.len(), random_bits(self.random, width - bits.len()));
            let is_kept = |lane: usize| {
                let may_be_gap = has_gaps && (!last || 8 * (lane + 1) < count);
                8 * lane < count && !(may_be_gap && self.random.bool())
            };
            let keep: Vec<bool> = (0..lanes).map(is_kept).collect();
            let values = |[data, keep_port, last_port]: [&'static str; 3], all: &[bool], shown| {
                let mut port = bus.spread(&[&all[bits.clone()], &junk].concat(), || false);
                port.truncate(shown);
                let values = Values::new().word(data, port).bit(last_port, last);
                if lanes > 0 { values.word(keep_port, keep.clone()) } else { values }
            };
            packet.sent.push(values(["s_axis_tdata", "s_axis_tkeep", "s_axis_tlast"], sent, width));
            let ports = ["m_axis_tdata", "m_axis_tkeep", "m_axis_tlast"];
            packet.expected.push(values(ports, expected, count));
        }
    }

    /// A frame of so many units. The bench sends packets in any order, so a self-synchronising
    /// scrambler then gets a second frame, which ends with the bits that its register starts from.
    fn packet(&mut self, units: usize) -> Packet {
        let (code, unit) = (self.line.code, self.unit());
        let mut scrambled = vec![random_bits(self.random, units * unit)];
        if code.mode == Mode::SelfSync {
            let more = below(self.random, 2 * self.line.width);
            let length = (code.degree() + more).next_multiple_of(unit);
            let mut bits = random_bits(self.random, length - code.degree());
            bits.extend((0..code.degree()).rev().map(|bit| code.init >> bit & 1 == 1));
            scrambled.push(bits);
        }
        let lengths = Vec::from_iter(scrambled.iter().map(|bits| bits.len().to_string()));
        let about = format!("frames of {} bits", lengths.join(" and "));
        let mut packet = Packet { about, sent: Vec::new(), expected: Vec::new() };
        let (mut past, seed) = any_start(self.line, self.random);
        for scrambled in &scrambled {
            let plain = &code.run(&mut past, scrambled, true);
            let (sent, expected) = self.end.pick((plain, scrambled), (scrambled, plain));
            self.add(&mut packet, sent, expected);
        }
        packet.sent[0] = seed.and(&packet.sent[0]);
        packet
    }
}

pub(super) fn example(line: &Line, end: End, random: &mut Rng) -> Packet {
    let ((mut past, seed), sent) = (any_start(line, random), random_bits(random, 4 * line.width));
    let expected = line.code.run(&mut past, &sent, end == End::Decoder);
    let about = "A frame of four beats.".into();
    let mut packet = Packet { about, sent: Vec::new(), expected: Vec::new() };
    Frames { line, end, bends_rules: false, random }.add(&mut packet, &sent, &expected);
    packet.sent[0] = seed.and(&packet.sent[0]);
    packet
}

pub(super) fn traffic(job: &Job, line: &Line, end: End, random: &mut Rng) -> Traffic {
    let lanes = keep_width(line);
    let mut frames = Frames { line, end, bends_rules: job.generated && lanes > 0, random };
    let (unit, least) = (frames.unit(), usize::from(!frames.bends_rules));
    let every = if job.brief { 2 } else { lanes + 2 };
    let usual = (3 * line.width + 2 * line.code.degree()).div_ceil(unit);
    let (mut packets, mut clocks, mut longest) = (Vec::new(), 0, 0);
    while clocks < job.size || packets.len() < MIN_PACKETS + every {
        let units = match packets.len() {
            index if index < every => index + least,
            index if index % 16 == 15 && !job.brief => least + below(frames.random, 8 * usual),
            _ => least + below(frames.random, usual),
        };
        let packet = frames.packet(units);
        (clocks, longest) = (clocks + 2 * packet.sent.len(), longest.max(units * unit));
        packets.push(packet);
    }
    let mut covered = vec![format!("frames of up to {longest} bits: {}", packets.len())];
    covered.extend((lanes > 0).then(|| {
        let tried = if job.generated { "last beats of every length, and" } else { "not tried:" };
        format!("{tried} gaps in tkeep and beats without bytes")
    }));
    covered.extend(line.is_seeded.then(|| "a seed for each frame, zero among them".into()));
    Traffic {
        packets,
        covered,
        exact_latency: job.generated,
        back_to_back: true,
        ..Traffic::default()
    }
}
