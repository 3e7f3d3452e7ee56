//! Checks the CRC of each packet, and takes it off.

use super::link::{Link, waiting};
use crate::circuit::{Circuit, field, packet::run_length};
use crate::error::Result;
use crate::families::crc::cores::schedule::{Front, Planner, Schedule};
use crate::families::crc::cores::sum::Sum;
use crate::hdl::{Beat, Bit, Builder, Signal, Stream, Word, section, when, width_for};
use crate::optimize::Goal;

/// The check where input and output are reflected differently. The CRC's bytes then enter mirrored,
/// so the residue depends on them. `window` ends with the beat that `keep` belongs to.
pub(super) fn mirrored_check(link: &Link, value: Word, window: Word, keep: Word) -> Bit {
    let (crc, before) = (&link.crc, window.width() - 8 * link.lanes - link.crc.width);
    let tail = |kept: usize| window.slice(before + 8 * kept..).resize(crc.width);
    let tails = Vec::from_iter((0..=link.lanes).map(tail));
    let tail = run_length(keep, width_for(link.lanes)).choose(&tails);
    let effect = |bit: usize| {
        let mut bytes = vec![0; link.bytes()];
        bytes[bit / 8] = 1 << (bit % 8) | 0x80 >> (bit % 8);
        crc.finish(crc.update(0, &bytes)) ^ crc.finish(0)
    };
    let residue = Word::constant(crc.finish(crc.residue()), crc.width);
    value.equals(field::linear_map(tail, crc.width, effect) ^ residue)
}

/// The beats that wait for the end of their packet to be known.
pub(super) fn held(link: &Link) -> usize {
    link.bytes() / link.lanes + 1
}

fn strip(link: &Link, sum: &Sum, packets: Stream) -> Result<Beat> {
    let (lanes, is_mirrored) = (link.lanes, link.crc.reflect_in != link.crc.reflect_out);
    let beat = link.without_gaps(packets.take_when(Bit::ONE));
    section("intake", "Registers the beats");
    let (beat, seed) = (beat.delayed("in"), link.seed().delayed("in_seed"));
    let result = sum.build(link.summand(beat, seed))?;
    let beat = waiting(link.marked_to_the_end(beat), sum.schedule.latency());

    section("window", "Holds each beat back until a byte has come after it that is not the CRC's");
    let (held, spare) = (held(link), link.bytes() % lanes);
    // A runt shows a slot that no beat may have reached yet.
    let history = if held > 1 || is_mirrored { Word::history } else { Word::data_history };
    // From the newest beat to the oldest, and whether each belongs to this packet.
    let window = when(beat.valid, || history(beat.data, "slots", held));
    let filled = Word::register("slots_filled", held);
    let is_filled = Word::from(Bit::ONE).append(filled);
    filled.drive_when(beat.valid, is_filled.resize(held) & !beat.last);

    let about = "Ends the packet before its CRC: in the oldest beat, or a clock later in the next";
    section("strip", about);
    let oldest_first = window.iter().rev().copied().collect();
    let ok = match is_mirrored {
        true => mirrored_check(link, result.value, oldest_first, beat.keep),
        false => result.ok,
    } & !beat.user.any();
    let reaches_next = beat.keep.bit(spare);
    let is_runt = !reaches_next.mux(is_filled.bit(held - 1), is_filled.top());
    let closing = (beat.valid & beat.last & (reaches_next | is_runt)).registered("closing");
    let failed = (is_runt | !ok).registered("closing_failed");
    let (now, later) = beat.keep.split_at(spare);
    let ends_now = beat.last & !reaches_next;
    let user = closing.mux(failed, ends_now & !ok).registered("out_failed").into();
    let closing_keep = later.delayed("closing_keep").resize(lanes);
    let keep = closing.mux(closing_keep, (!Word::zeros(lanes - spare)).append(now));
    let beat =
        Beat::new(closing | (beat.valid & is_filled.top()), window[held], closing | ends_now);
    Ok(Beat { user, ..link.send(Beat { keep, ..beat }) })
}

pub(super) fn schedule(link: &Link, goal: Goal) -> Schedule {
    let (crc, word) = (&link.crc, link.word());
    let front = if link.stages == 0 { Front::Plain(0) } else { Front::Summed(link.stages) };
    match crc.reflect_in == crc.reflect_out {
        true => Schedule { front, shift: 0, back: vec![Vec::new()] },
        false => Planner { crc, word, target: goal.target }.at_pace(front),
    }
}

pub(super) fn build(link: &Link, goal: Goal) -> Result<Circuit> {
    let (crc, word, schedule) = (&link.crc, link.word(), &schedule(link, goal));
    let module = Builder::new();
    let packets = link.input("A beat of a packet that ends with its CRC");
    let output =
        Stream::try_from_pipeline(|| strip(link, &Sum { crc, word, schedule, goal }, packets))?;
    link.output(output, "A beat of the packet without it");
    output.user.bit(0).output("m_axis_tuser", "With tlast: the packet is bad");
    let verdict = "m_axis_tuser is high with tlast where the CRC is wrong; a packet that is no longer than its CRC gives one such beat";
    let latency = schedule.latency() + held(link) + 2;
    let circuit = link.describe(module.finish()?, latency, "ends with m_axis_tuser high");
    Ok(circuit.says("rate", "a beat in every clock").says("verdict", verdict))
}
