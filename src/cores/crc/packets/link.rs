//! What the two cores on packets share: their settings, and their beats.

use crate::circuit::Circuit;
use crate::circuit::bus::Bus;
use crate::circuit::shell::{Skid, flag, stage};
use crate::code::Crc;
use crate::cores::crc::sum::{Input, filled};
use crate::cores::crc::word::Word;
use crate::error::{Error, Result};
use crate::netlist::{Builder, Net, Netlist};
use crate::options::ByteOrder;

const MAX_WIDTH: usize = 1024;
/// The low bits of the CRC that the encoder inverts to spoil it. A receiver might correct one.
pub(super) const SPOILED_BITS: usize = 2;

const GAPS: &str = "Finds a lane without a byte before a packet's last byte. It counts as a byte, and the packet as bad";

#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub crc: Crc,
    /// Bytes a beat.
    pub lanes: usize,
    /// The stages that `--pipeline` adds before the feedback loop.
    pub stages: usize,
    /// Where a beat's first byte lies on the ports. Inside the cores it is always the lowest.
    pub byte_order: ByteOrder,
}

#[derive(Clone)]
pub(super) struct Beat {
    pub valid: Net,
    pub last: Net,
    pub data: Vec<Net>,
    /// A bit for each byte. A beat of one byte always has it.
    pub keep: Vec<Net>,
    /// A lane before the packet's last byte came without one.
    pub gap: Net,
}

impl Link {
    pub fn new(crc: Crc, width: usize, stages: usize, byte_order: ByteOrder) -> Result<Self> {
        if !crc.width.is_multiple_of(8) {
            return Err(Error::input(format!(
                "a packet takes a CRC of whole bytes, and this one has {} bits",
                crc.width
            ))
            .try_instead("--stream", format!("--data-width {width}")));
        }
        if !(8..=MAX_WIDTH).contains(&width) || !width.is_multiple_of(8) {
            let nearest = width.clamp(8, MAX_WIDTH).next_multiple_of(8);
            return Err(Error::input(format!("--stream {width}: a CRC's beat counts bits, in whole bytes up to the limit of {MAX_WIDTH}"))
                .try_with(format!("--stream {nearest}")));
        }
        Ok(Self { crc, lanes: width / 8, stages, byte_order })
    }

    /// Of the CRC.
    pub fn bytes(&self) -> usize {
        self.crc.width / 8
    }

    pub fn has_keep(&self) -> bool {
        self.lanes > 1
    }

    pub fn word(&self) -> Word {
        Word { width: 8 * self.lanes, byte_order: ByteOrder::Little, keep: self.has_keep() }
    }

    pub fn is_big_endian(&self) -> bool {
        self.byte_order == ByteOrder::Big
    }

    /// From the order of travel to that of the port, or back, for lanes of `pitch` items.
    pub fn on_port<T: Clone>(&self, lanes: Vec<T>, pitch: usize) -> Vec<T> {
        if self.is_big_endian() { lanes.rchunks(pitch).flatten().cloned().collect() } else { lanes }
    }

    /// The bytes of a CRC, in the order in which they travel.
    pub fn in_travel<T>(&self, low_first: impl Iterator<Item = T>) -> Vec<T> {
        let mut bytes: Vec<T> = low_first.take(self.bytes()).collect();
        if !self.crc.reflect_out {
            bytes.reverse();
        }
        bytes
    }

    /// Declares the inputs of `s_axis`.
    pub fn receive(&self, b: &mut Builder) -> Beat {
        let data = b.input("s_axis_tdata", 8 * self.lanes);
        let keep =
            if self.has_keep() { b.input("s_axis_tkeep", self.lanes) } else { vec![Net::ONE] };
        let (valid, last) = (b.input_bit("s_axis_tvalid"), b.input_bit("s_axis_tlast"));
        Beat {
            valid,
            last,
            data: self.on_port(data, 8),
            keep: self.on_port(keep, 1),
            gap: Net::ZERO,
        }
    }

    /// A beat as the CRC's sum takes it, once its gaps are closed.
    pub fn input(&self, b: &mut Builder, beat: &Beat, enable: Net) -> Input {
        let (first, moves) =
            (b.register_with("opens_packet", &[true], true), b.and(beat.valid, enable));
        b.drive(&first, &[beat.last], moves);
        let present = if self.has_keep() { beat.keep.clone() } else { Vec::new() };
        Input { valid: beat.valid, first: first.q[0], data: beat.data.clone(), present, more: None }
    }

    /// Registers a beat, and declares the outputs of `m_axis`.
    pub fn send(&self, b: &mut Builder, skid: &Skid, beat: &Beat) {
        let mut beat = beat.clone();
        if self.is_big_endian() {
            // Such a bus is read as numbers, whose low digits should not be junk.
            for (bit, &keep) in (8..).zip(beat.keep[1..].iter().flat_map(|keep| [keep; 8])) {
                beat.data[bit] = b.and(beat.data[bit], keep);
            }
        }
        let beat = beat.delayed(b, "out", skid.room());
        let bus = Bus { lanes: self.lanes, bits: 8, msb_first: false, byte_lanes: false };
        skid.offer(b, &bus, &self.on_port(beat.data, 8), beat.valid, beat.last);
        if self.has_keep() {
            let keep = skid.pass(b, "keep", &beat.keep[1..]);
            b.output("m_axis_tkeep", &self.on_port([vec![Net::ONE], keep].concat(), 1));
        }
    }

    /// `if_broken` is what the core does with a packet that breaks the rules.
    pub fn describe(&self, netlist: Netlist, latency: usize, if_broken: &str) -> Circuit {
        let order = if self.crc.reflect_out { "low" } else { "high" };
        let (first, ones, spare) = match self.is_big_endian() {
            true => (8 * (self.lanes - 1), "the top bit down", "go out as zeros"),
            false => (0, "bit 0 up", "hold no meaning"),
        };
        let partial = format!(
            "only a packet's last beat may be partial, with ones in tkeep from {ones}; any other packet {if_broken}. Lanes without a byte {spare}"
        );
        let first = format!("tdata[{}:{first}]", first + 7);
        Circuit::new(netlist, latency)
            .says("byte order", format!("{first} is first; the CRC travels {order} byte first"))
            .may_say("beats", self.has_keep().then_some(partial))
    }
}

impl Beat {
    /// The beat, one enabled clock later.
    pub fn delayed(&self, b: &mut Builder, name: &str, enable: Net) -> Self {
        let [valid, last] = [("valid", self.valid), ("last", self.last)]
            .map(|(flag_name, bit)| flag(b, &format!("{name}_{flag_name}"), bit, enable));
        let data = stage(b, &format!("{name}_data"), &self.data, enable);
        let keep = match self.keep.len() {
            1 => self.keep.clone(),
            _ => stage(b, &format!("{name}_keep"), &self.keep, enable),
        };
        Self {
            valid,
            last,
            data,
            keep,
            gap: stage(b, &format!("{name}_gap"), &[self.gap], enable)[0],
        }
    }

    /// Takes each lane before the packet's last byte as a byte, and marks the beat if one was not.
    pub fn without_gaps(&self, b: &mut Builder) -> Self {
        if self.keep.len() == 1 {
            return self.clone();
        }
        b.section("gaps", GAPS);
        let next = self.keep[1..].iter().copied().chain([!self.last]);
        let gaps: Vec<Net> =
            self.keep.iter().zip(next).map(|(&it, next)| b.and(!it, next)).collect();
        Self { keep: filled(b, &self.keep, !self.last), gap: b.or_all(&gaps), ..self.clone() }
    }

    /// Keeps the mark of a gap up to the packet's last beat.
    pub fn marked_to_the_end(self, b: &mut Builder, enable: Net) -> Self {
        if self.keep.len() == 1 {
            return self;
        }
        b.section("gaps", GAPS);
        let earlier = b.register("had_gap", 1);
        let gap = b.or(self.gap, earlier.q[0]);
        let (stays, moves) = (b.and(gap, !self.last), b.and(self.valid, enable));
        b.drive(&earlier, &[stays], moves);
        Self { gap, ..self }
    }

    /// The beat, so many enabled clocks later.
    pub fn waiting(self, b: &mut Builder, clocks: usize, enable: Net) -> Self {
        b.section("wait", "The beats wait for their CRC");
        (1..=clocks).fold(self, |beat, clock| beat.delayed(b, &format!("wait{clock}"), enable))
    }
}
