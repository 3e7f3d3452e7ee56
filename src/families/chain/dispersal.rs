//! DVB's energy dispersal. Its sequence restarts with every eighth packet, whose sync byte is inverted.
//!
//! A receiver that is wrong about that packet would give wrong data behind a right Reed-Solomon
//! decoder. So it trusts its count only from a good packet with an inverted sync byte on, and no longer
//! after several bad packets, which is what any gap becomes in the deinterleaver.

use crate::circuit::Circuit;
use crate::cores::End;
use crate::error::Result;
use crate::family::stage::{Frame, Place, Shape, Stage};
use crate::hdl::{Beat, Bit, Builder, Signal, Stream, StreamPorts, Word, section, when};
use crate::optimize::Goal;
use crate::options::Given;

pub(super) const SYNC: u8 = 0x47;
const PACKET: usize = 188;
const GROUP: usize = 8;
/// The fifteen bits before the sequence, the latest lowest. Each is the sum of those 14 and 15 before.
const START: u16 = 0xa9;
/// The bad packets in a row that the trust survives.
const PATIENCE: usize = 2;

#[derive(Debug)]
pub(super) struct Dispersal;

impl Stage for Dispersal {
    fn shape(&self) -> Shape {
        Shape {
            name: "dispersal",
            takes: Some(8 * PACKET),
            reads_verdict: true,
            lead: GROUP,
            ..Shape::default()
        }
    }

    fn run(&self, end: End, _: Place, frames: Vec<Frame>) -> Vec<Frame> {
        let next = |past: &mut u16, _| {
            *past = *past << 1 | (*past >> 13 ^ *past >> 14) & 1;
            Some(*past & 1 == 1)
        };
        let sequence =
            Frame::of([false; 8].into_iter().chain((0..8 * GROUP * PACKET).scan(START, next)))
                .bytes();
        let (mut is_trusted, mut place, mut bad) = (end == End::Encoder, 0, 0);
        let pass = |frame: &Frame| {
            let mut bytes = frame.bytes();
            place = if is_trusted { place } else { (bytes[0] == !SYNC).then_some(0)? };
            let sync = if place == 0 { !SYNC } else { SYNC };
            let is_in_step = bytes[0] == sync || end == End::Encoder;
            bytes
                .iter_mut()
                .zip(&sequence[place * PACKET..])
                .for_each(|(byte, added)| *byte ^= added);
            bytes[0] = end.pick(sync, SYNC);
            bad = if frame.uncorrectable { bad + 1 } else { 0 };
            is_trusted = if bad > 0 { is_trusted && bad <= PATIENCE } else { is_in_step };
            place = (place + 1) % GROUP;
            Some(Frame { uncorrectable: bad > 0 || !is_in_step, ..frame.with_bytes(bytes) })
        };
        frames.iter().filter_map(pass).collect()
    }

    fn circuit(&self, end: End, _: Place, _: &[Given], _: Goal) -> Result<Circuit> {
        let (module, last) = (Builder::new(), "The last byte of a packet");
        let user = (end.pick(0, 2), "With tlast: {corrected, uncorrectable}");
        let input = Stream::input(StreamPorts {
            data: (8, "A byte of a packet"),
            last: Some(last),
            user,
            keep: 0,
        });
        let output = Stream::from_pipeline(|| {
            let byte = input.take_when(Bit::ONE);
            section("group", "Where the packet stands in its group of eight");
            let (is_first, place) =
                (Bit::register_from("first", Bit::ONE), Word::register("place", 3));
            let [plain, inverted] = [SYNC, !SYNC].map(|sync| Word::constant(sync.into(), 8));
            let is_trusted = if end == End::Encoder { Bit::ONE } else { Bit::register("trusted") };
            let (opens, restarts) = (byte.valid & is_first, !is_trusted | !place.any());
            is_first.drive_when(byte.valid, byte.last);
            place.drive_when(opens, (place & is_trusted) + 1);

            section(
                "sequence",
                "Eight bits of 1 + x^14 + x^15. It runs on through the plain sync bytes",
            );
            let past = Word::data_register_from("past", Word::constant(START.into(), 15));
            let added = past.slice(6..14) ^ past.slice(7..);
            past.clear_when(is_first & restarts)
                .drive_when(byte.valid, added.append(past).resize(15));
            let sync = if end == End::Encoder { restarts.mux(inverted, plain) } else { plain };
            let beat =
                Beat { data: is_first.mux(sync, byte.data ^ added), ..byte }.delayed("dispersed");
            if end == End::Encoder {
                return beat;
            }

            section(
                "trust",
                "A packet passes if the count is trusted, or if it opens a group itself",
            );
            let is_right = byte.data.equals(restarts.mux(inverted, plain));
            let is_in_step = when(opens, || is_right.registered("in_step"));
            let passes = when(opens, || (is_trusted | is_right).registered("passes"));
            when(byte.valid & byte.last, || {
                let is_bad = byte.user.bit(0);
                let is_tired = Bit::all(is_bad.history("was_bad", PATIENCE));
                is_trusted.drive(is_bad.mux(is_trusted & !is_tired, is_in_step));
            });
            let user = beat.user | Word::from(beat.last & !is_in_step).resize(2);
            Beat { valid: beat.valid & passes, user, ..beat }
        });
        output.output("A byte of a packet", last);
        output.user.output("m_axis_tuser", user.1);
        Ok(Circuit::new(module.finish()?, 1))
    }
}
