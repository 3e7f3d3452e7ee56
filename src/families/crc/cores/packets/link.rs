//! What the two cores on packets share: their settings, and their beats.
//!
//! Inside a core `keep` has a bit even where a beat is one byte, and `user` marks a packet as bad.

use crate::circuit::{Circuit, packet};
use crate::cores::Request;
use crate::error::Result;
use crate::families::crc::cores::seed;
use crate::families::crc::cores::sum::Input;
use crate::families::crc::cores::word::DataWord;
use crate::families::crc::model::Crc;
use crate::hdl::{Beat, Bit, Stream, StreamPorts, Word, section};
use crate::netlist::Netlist;
use crate::options::{ByteOrder, ExtraPort};

const MAX_WIDTH: usize = 1024;
/// The low bits of the CRC that the encoder inverts to spoil it. A receiver might correct one.
pub(super) const SPOILED_BITS: usize = 2;

const LAST: &str = "The last beat of a packet";
const FIRST: &str = "a packet's first beat";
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
    /// Whether `s_axis_tuser` can mark a packet as bad.
    pub aborts: bool,
    pub is_seeded: bool,
}

impl Link {
    pub fn take(crc: Crc, width: usize, request: &mut Request) -> Result<Self> {
        let byte_order = request.left.byte_order.take().unwrap_or_default();
        let stages = request.pipeline()?.unwrap_or(0);
        let [aborts, is_seeded] = [ExtraPort::Abort, ExtraPort::Seed].map(|it| request.port(it));
        if !crc.width.is_multiple_of(8) {
            return Err(input_error!(
                "a packet takes a CRC of whole bytes, and this one has {} bits",
                crc.width
            )
            .try_instead("--stream", format!("--data-width {width}")));
        }
        if !(8..=MAX_WIDTH).contains(&width) || !width.is_multiple_of(8) {
            let nearest = width.clamp(8, MAX_WIDTH).next_multiple_of(8);
            return Err(input_error!("--stream {width}: a CRC's beat counts bits, in whole bytes up to the limit of {MAX_WIDTH}")
                .try_with(format!("--stream {nearest}")));
        }
        Ok(Self { crc, lanes: width / 8, stages, byte_order, aborts, is_seeded })
    }

    /// Of the CRC.
    pub fn bytes(&self) -> usize {
        self.crc.width / 8
    }

    pub fn has_keep(&self) -> bool {
        self.lanes > 1
    }

    pub fn word(&self) -> DataWord {
        DataWord { width: 8 * self.lanes, byte_order: ByteOrder::Little, keep: self.has_keep() }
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

    pub fn reordered(&self, beat: Beat) -> Beat {
        let turn =
            |word: Word, pitch: usize| Word::from_iter(self.on_port(word.bits().collect(), pitch));
        Beat { data: turn(beat.data, 8), keep: turn(beat.keep, 1), ..beat }
    }

    /// Declares `s_axis`, whose beats are `what`.
    pub fn input(&self, what: &str) -> Stream {
        let (data, keep) = ((8 * self.lanes, what), if self.has_keep() { self.lanes } else { 0 });
        let ports = StreamPorts { data, keep, last: Some(LAST), ..StreamPorts::default() };
        let stream = Stream::input(ports);
        let abort = || Bit::input("s_axis_tuser", "With any beat: the packet is bad");
        let user = self.aborts.then(abort).into_iter().collect();
        stream.map(|beat| {
            self.reordered(Beat { keep: !(!beat.keep).resize(self.lanes), user, ..beat })
        })
    }

    /// Declares `seed`, where there is one.
    pub fn seed(&self) -> Word {
        if self.is_seeded { seed::input(&self.crc, FIRST) } else { Word::EMPTY }
    }

    /// A beat as the CRC's sum takes it, once its gaps are closed.
    pub fn summand(&self, beat: Beat, seed: Word) -> Input {
        let (Beat { valid, data, keep, .. }, first) = (beat, packet::opens(beat));
        let present = if self.has_keep() { keep } else { Word::EMPTY };
        Input { valid, first, data, present, more: None, seed }
    }

    pub fn without_gaps(&self, beat: Beat) -> Beat {
        if !self.has_keep() {
            return beat;
        }
        section("gaps", GAPS);
        packet::without_gaps(beat)
    }

    /// A gap and an abort leave the same mark.
    pub fn marked_to_the_end(&self, beat: Beat) -> Beat {
        let (name, about, register) = match self.aborts {
            true => ("mark", "Remembers up to its last beat that a packet is bad", "was_marked"),
            false => ("gaps", GAPS, "had_gap"),
        };
        section(name, about);
        packet::marked_to_the_end(register, beat)
    }

    /// A beat for [`Link::output`], in registers. Its first lane always holds a byte.
    pub fn send(&self, mut beat: Beat) -> Beat {
        beat.keep = Word::from(Bit::ONE).append(beat.keep.slice(1..));
        if self.is_big_endian() {
            // Such a bus is read as numbers, whose low digits should not be junk.
            beat.data = beat.data.lanes(8).zip(beat.keep).map(|(byte, keep)| byte & keep).collect();
        }
        beat.delayed("out")
    }

    /// Declares `m_axis`, whose beats are `what`.
    pub fn output(&self, stream: Stream, what: &str) {
        let keep = if self.has_keep() { stream.keep } else { Word::EMPTY };
        stream.map(|beat| self.reordered(Beat { keep, ..beat })).output(what, LAST);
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
        let abort = format!("a packet with s_axis_tuser high on any beat {if_broken}");
        let first = format!("tdata[{}:{first}]", first + 7);
        Circuit::new(netlist, latency)
            .says("byte order", format!("{first} is first; the CRC travels {order} byte first"))
            .may_say("beats", self.has_keep().then_some(partial))
            .may_say("abort", self.aborts.then_some(abort))
            .may_say("seed", self.is_seeded.then(|| seed::describe(FIRST)))
    }
}

/// The beat, so many enabled clocks later.
pub(super) fn waiting(beat: Beat, clocks: usize) -> Beat {
    section("wait", "The beats wait for their CRC");
    (1..=clocks).fold(beat, |beat, clock| beat.delayed(&format!("wait{clock}")))
}
