//! Appends the CRC to each packet.

use super::link::{Beat, Link, SPOILED_BITS};
use crate::circuit::Circuit;
use crate::circuit::shell::{Skid, accept, stage};
use crate::cores::crc::schedule::{Front, Planner};
use crate::cores::crc::sum::{Input, Sum, run_length};
use crate::error::Result;
use crate::netlist::{Builder, Net};
use crate::optimize::Goal;

/// A ring of bytes, with each moved up by so many places.
fn turned(ring: &[Net], bytes: usize) -> Vec<Net> {
    let mut ring = ring.to_vec();
    let bits = 8 * bytes % ring.len();
    ring.rotate_right(bits);
    ring
}

pub(super) fn build(link: &Link, goal: Goal) -> Result<Circuit> {
    let (crc, word, lanes, bytes) = (&link.crc, link.word(), link.lanes, link.bytes());
    let front = if link.stages == 0 { Front::Plain(1) } else { Front::Summed(1 + link.stages) };
    let schedule = &Planner { crc, word, target: goal.target }.at_pace(front);
    let mut builder = Builder::new();
    let b = &mut builder;
    let beat = link.receive(b);
    let skid = Skid::new(b);
    let append = "Puts the CRC after a packet's last byte. What does not fit there follows in beats of its own";
    b.section("append", append);
    // A one for each byte of the CRC that is still to go out.
    let owed = b.register("owed_bytes", bytes);
    let spilling = owed.q[0];
    b.section("intake", "Takes beats, except while the rest of a CRC goes out");
    let moves = b.and(skid.room(), !spilling);
    accept(b, moves);
    // No register stands before the sum, so it closes the gaps within its own stages.
    let input =
        Input { more: link.has_keep().then_some(!beat.last), ..link.input(b, &beat, moves) };
    let sum = Sum { crc, word, schedule, goal, enable: moves }.build(b, input)?;

    // Byte p of the last beat, counted on into the beats after it, is byte p of a ring that holds
    // the CRC. Its size is a power of two, so the low bits of the count of bytes turn it.
    let places = bytes.next_power_of_two();
    let early = beat.without_gaps(b).waiting(b, schedule.latency() - 1, moves);
    let early = early.marked_to_the_end(b, moves);
    b.section("append", append);
    let beat = early.delayed(b, "summed", moves);
    let turns = run_length(b, &early.keep, places.ilog2() as usize);
    let turns = if link.has_keep() { stage(b, "summed_bytes", &turns, moves) } else { turns };
    let value = b.xor_words(&sum.value, &Net::resize(&[beat.gap; SPOILED_BITS], crc.width));
    let mut ring = Net::resize(&link.in_travel(value.chunks(8)).concat(), 8 * places);
    for (bit, &turn) in turns.iter().enumerate() {
        ring = b.mux_words(turn, &turned(&ring, 1 << bit), &ring);
    }
    let rest = b.data_register("rest_of_crc", ring.len());
    let source = b.mux_words(spilling, &rest.q, &ring);
    // A CRC that fits one more beat is not turned again.
    let next = turned(if bytes > lanes { &source } else { &ring }, places - lanes % places);
    b.drive(&rest, &next, skid.room());

    let lane = |lane: usize| {
        let is_data = b.and(beat.keep[lane], !spilling);
        b.mux_words(is_data, &beat.data[8 * lane..][..8], &source[8 * (lane % places)..][..8])
    };
    let data = (0..lanes).flat_map(lane).collect();
    let longer = [vec![Net::ONE; bytes], beat.keep].concat();
    let ends = b.and(beat.valid, beat.last);
    let due = [&longer[..lanes], &b.mask(&longer[lanes..], ends)].concat();
    let due = b.mux_words(spilling, &Net::resize(&owed.q, due.len()), &due);
    b.drive(&owed, &due[lanes..], skid.room());
    let closing = b.or(spilling, beat.last);
    let (valid, last) = (b.or(spilling, beat.valid), b.and(closing, !due[lanes]));
    link.send(b, &skid, &Beat { valid, last, data, keep: due[..lanes].to_vec(), gap: Net::ZERO });
    let rate = "a beat out every clock; s_axis_tready is low while a beat of CRC alone goes out";
    Ok(link
        .describe(builder.finish(), schedule.latency() + 1, "gets a wrong CRC")
        .says("rate", rate))
}
