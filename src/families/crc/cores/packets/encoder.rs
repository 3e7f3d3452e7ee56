//! Appends the CRC to each packet.

use super::link::{Link, SPOILED_BITS, waiting};
use crate::circuit::{Circuit, packet::run_length};
use crate::error::Result;
use crate::families::crc::cores::schedule::{Front, Planner, Schedule};
use crate::families::crc::cores::sum::{Input, Sum};
use crate::hdl::{Beat, Bit, Builder, Signal, Stream, Word, section, when};
use crate::optimize::Goal;

const APPEND: &str =
    "Puts the CRC after a packet's last byte. What does not fit there follows in beats of its own";

/// A ring of bytes, with each moved up by so many places.
fn turned(ring: Word, bytes: usize) -> Word {
    ring.rotate_up(8 * bytes % ring.width())
}

/// The beats, and with a packet's last one a ring that holds its CRC. Byte p of that beat, counted on
/// into the beats after it, is byte p of the ring. Its size is a power of two, so the low bits of the
/// count of bytes turn it.
fn summed(link: &Link, sum: &Sum, packets: Stream) -> Result<(Beat, Word)> {
    section("intake", "Takes beats, except while the rest of a CRC goes out");
    let beat = packets.take_when(Bit::ONE);
    // No register stands before the sum, so it closes the gaps within its own stages.
    let more = link.has_keep().then_some(!beat.last);
    let value = sum.build(Input { more, ..link.summand(beat, link.seed()) })?.value;
    let early =
        link.marked_to_the_end(waiting(link.without_gaps(beat), sum.schedule.latency() - 1));
    section("append", APPEND);
    let (beat, places) = (early.delayed("summed"), link.bytes().next_power_of_two());
    let turns = run_length(early.keep, places.ilog2() as usize).delayed("summed_bytes");
    let value = value ^ Word::concat([beat.user; SPOILED_BITS]).resize(value.width());
    let ring = Word::concat(link.in_travel(value.lanes(8))).resize(8 * places);
    let turn = |ring, (bit, select): (usize, Bit)| select.mux(turned(ring, 1 << bit), ring);
    Ok((beat, turns.bits().enumerate().fold(ring, turn)))
}

fn append(link: &Link, sum: &Sum, packets: Stream) -> Result<Beat> {
    let (lanes, bytes, places) = (link.lanes, link.bytes(), link.bytes().next_power_of_two());
    section("append", APPEND);
    // A one for each byte of the CRC that is still to go out.
    let owed = Word::register("owed_bytes", bytes);
    let spilling = owed.bit(0);
    let (beat, ring) = when(!spilling, || summed(link, sum, packets))?;
    let rest = Word::data_register("rest_of_crc", ring.width());
    let source = spilling.mux(rest, ring);
    // A CRC that fits one more beat is not turned again.
    rest.drive(turned(if bytes > lanes { source } else { ring }, places - lanes % places));

    let lane = |lane: usize| {
        (beat.keep.bit(lane) & !spilling)
            .mux(beat.data.lane(lane, 8), source.lane(lane % places, 8))
    };
    let data = (0..lanes).map(lane).collect();
    let (here, beyond) = (!Word::zeros(bytes)).append(beat.keep).split_at(lanes);
    let due =
        spilling.mux(owed.resize(lanes + bytes), here.append(beyond & (beat.valid & beat.last)));
    let (keep, later) = due.split_at(lanes);
    owed.drive(later);
    let beat = Beat::new(spilling | beat.valid, data, (spilling | beat.last) & !later.bit(0));
    Ok(link.send(Beat { keep, ..beat }))
}

pub(super) fn schedule(link: &Link, goal: Goal) -> Schedule {
    let front = if link.stages == 0 { Front::Plain(1) } else { Front::Summed(1 + link.stages) };
    Planner { crc: &link.crc, word: link.word(), target: goal.target }.at_pace(front)
}

pub(super) fn build(link: &Link, goal: Goal) -> Result<Circuit> {
    let (crc, word, schedule) = (&link.crc, link.word(), &schedule(link, goal));
    let module = Builder::new();
    let packets = link.input("A beat of a packet");
    let output =
        Stream::try_from_pipeline(|| append(link, &Sum { crc, word, schedule, goal }, packets))?;
    link.output(output, "A beat of the packet and its CRC");
    let rate = "a beat out every clock; s_axis_tready is low while a beat of CRC alone goes out";
    let circuit = link.describe(module.finish()?, schedule.latency() + 1, "gets a wrong CRC");
    Ok(circuit.says("rate", rate))
}
