//! What the two cores on packets share: their settings, and their beats.

use crate::circuit::Circuit;
use crate::circuit::bus::Bus;
use crate::circuit::shell::{Skid, flag, stage};
use crate::code::Crc;
use crate::cores::crc::sum::Input;
use crate::cores::crc::word::Word;
use crate::error::{Error, Result};
use crate::netlist::{Builder, Net, Netlist};
use crate::options::ByteOrder;

const MAX_WIDTH: usize = 1024;

#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub crc: Crc,
    /// Bytes a beat.
    pub lanes: usize,
    /// The stages that `--pipeline` adds before the feedback loop.
    pub stages: usize,
}

#[derive(Clone)]
pub(super) struct Beat {
    pub valid: Net,
    pub last: Net,
    pub data: Vec<Net>,
    /// A bit for each byte. A beat of one byte always has it.
    pub keep: Vec<Net>,
}

impl Link {
    pub fn new(crc: Crc, width: usize, stages: usize) -> Result<Self> {
        if !crc.width.is_multiple_of(8) {
            return Err(Error::input(format!(
                "a packet takes a CRC of whole bytes, and this one has {} bits",
                crc.width
            ))
            .hint("use the engine: --data-width W in place of --stream"));
        }
        if !(8..=MAX_WIDTH).contains(&width) || !width.is_multiple_of(8) {
            let nearest = width.clamp(8, MAX_WIDTH).next_multiple_of(8);
            return Err(Error::input(format!("--stream {width}: a CRC's beat counts bits, in whole bytes up to the limit of {MAX_WIDTH}"))
                .hint(format!("try --stream {nearest}, or the engine with --data-width")));
        }
        Ok(Self { crc, lanes: width / 8, stages })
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
        Beat { valid: b.input_bit("s_axis_tvalid"), last: b.input_bit("s_axis_tlast"), data, keep }
    }

    /// A beat as the CRC's sum takes it.
    pub fn input(&self, b: &mut Builder, beat: &Beat, enable: Net) -> Input {
        let (first, moves) =
            (b.register_with("opens_packet", &[true], true), b.and(beat.valid, enable));
        b.drive(&first, &[beat.last], moves);
        let present = if self.has_keep() { beat.keep.clone() } else { Vec::new() };
        Input { valid: beat.valid, first: first.q[0], data: beat.data.clone(), present }
    }

    /// Registers a beat, and declares the outputs of `m_axis`.
    pub fn send(&self, b: &mut Builder, skid: &Skid, beat: &Beat) {
        let beat = beat.delayed(b, "out", skid.room());
        let bus = Bus { lanes: self.lanes, bits: 8, msb_first: false, byte_lanes: false };
        skid.offer(b, &bus, &beat.data, beat.valid, beat.last);
        if self.has_keep() {
            let keep = skid.pass(b, "keep", &beat.keep[1..]);
            b.output("m_axis_tkeep", &[&[Net::ONE], &keep[..]].concat());
        }
    }

    pub fn describe(&self, netlist: Netlist, latency: usize) -> Circuit {
        let order = if self.crc.reflect_out { "low" } else { "high" };
        let partial = "only a packet's last beat may be partial, with ones in tkeep from bit 0 up; lanes without a byte hold no meaning";
        Circuit::new(netlist, latency)
            .says("byte order", format!("tdata[7:0] is first; the CRC travels {order} byte first"))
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
        Self { valid, last, data, keep }
    }

    /// The beat, so many enabled clocks later.
    pub fn waiting(self, b: &mut Builder, clocks: usize, enable: Net) -> Self {
        b.section("wait", "The beats wait for their CRC");
        (1..=clocks).fold(self, |beat, clock| beat.delayed(b, &format!("wait{clock}"), enable))
    }
}
