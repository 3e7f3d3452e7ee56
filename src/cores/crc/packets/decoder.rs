//! Checks the CRC of each packet, and takes it off.

use super::link::{Beat, Link};
use crate::circuit::shell::{Skid, accept, flag, stage};
use crate::circuit::{Circuit, field};
use crate::cores::crc::schedule::{Front, Planner, Schedule};
use crate::cores::crc::step::constant;
use crate::cores::crc::sum::{Sum, run_length};
use crate::error::Result;
use crate::netlist::{Builder, Net};
use crate::optimize::Goal;

/// The check where input and output are reflected differently. The CRC's bytes then enter mirrored,
/// so the residue depends on them. `window` ends with the beat that `keep` belongs to.
fn mirrored_check(
    b: &mut Builder,
    link: &Link,
    value: &[Net],
    window: &[Net],
    keep: &[Net],
) -> Net {
    let crc = &link.crc;
    let before = window.len() - 8 * link.lanes - crc.width;
    let tails: Vec<Vec<Net>> =
        (0..=link.lanes).map(|kept| window[before + 8 * kept..][..crc.width].to_vec()).collect();
    let kept = run_length(b, keep, Net::width_for(link.lanes));
    let tail = b.choose(&kept, &tails);
    let effect = |bit: usize| {
        let mut bytes = vec![0; link.bytes()];
        bytes[bit / 8] = 1 << (bit % 8) | 0x80 >> (bit % 8);
        crc.finish(crc.update(0, &bytes)) ^ crc.finish(0)
    };
    let offset = field::linear_map(b, &tail, crc.width, effect);
    let residue = b.xor_words(&offset, &constant(crc, crc.finish(crc.residue())));
    b.equals(value, &residue)
}

pub(super) fn build(link: &Link, goal: Goal) -> Result<Circuit> {
    let (crc, word, lanes) = (&link.crc, link.word(), link.lanes);
    let is_mirrored = crc.reflect_in != crc.reflect_out;
    let front = if link.stages == 0 { Front::Plain(0) } else { Front::Summed(link.stages) };
    let schedule = &match is_mirrored {
        true => Planner { crc, word, target: goal.target }.at_pace(front),
        false => Schedule { front, shift: 0, back: vec![Vec::new()] },
    };
    let mut builder = Builder::new();
    let b = &mut builder;
    let beat = link.receive(b);
    let skid = Skid::new(b);
    let room = skid.room();
    let beat = beat.without_gaps(b);
    b.section("intake", "Registers the beats");
    accept(b, room);
    let beat = beat.delayed(b, "in", room);
    let input = link.input(b, &beat, room);
    let sum = Sum { crc, word, schedule, goal, enable: room }.build(b, input)?;
    let beat = beat.marked_to_the_end(b, room).waiting(b, schedule.latency(), room);

    b.section(
        "window",
        "Holds each beat back until a byte has come after it that is not the CRC's",
    );
    let (held, spare) = (link.bytes() / lanes + 1, link.bytes() % lanes);
    let moves = b.and(beat.valid, room);
    // From the newest beat to the oldest, and whether each belongs to this packet.
    let (mut window, mut filled) = (vec![beat.data.clone()], vec![Net::ONE]);
    for slot in 1..=held {
        // A runt shows a slot that no beat may have reached yet.
        let (name, resets) = (format!("slot{slot}"), held > 1 || is_mirrored);
        let data = b.register_with(&name, &vec![false; 8 * lanes], resets);
        b.drive(&data, &window[slot - 1], moves);
        window.push(data.q);
        let stays = b.and(filled[slot - 1], !beat.last);
        filled.push(flag(b, &format!("{name}_filled"), stays, moves));
    }

    b.section(
        "strip",
        "Ends the packet before its CRC: in the oldest beat, or a clock later in the next",
    );
    let in_order: Vec<Net> = window.iter().rev().flatten().copied().collect();
    let ok = if is_mirrored {
        mirrored_check(b, link, &sum.value, &in_order, &beat.keep)
    } else {
        sum.ok
    };
    let ok = b.and(ok, !beat.gap);
    let reaches_next = beat.keep[spare];
    let is_runt = !b.mux(reaches_next, filled[held - 1], filled[held]);
    let ends_later = b.or(reaches_next, is_runt);
    let (defers, fails) = (b.and_all(&[beat.valid, beat.last, ends_later]), b.or(is_runt, !ok));
    let (closing, failed) =
        (flag(b, "closing", defers, room), flag(b, "closing_failed", fails, room));
    let later_keep = stage(b, "closing_keep", &beat.keep[spare..], room);
    let keep_now = [&vec![Net::ONE; lanes - spare], &beat.keep[..spare]].concat();
    let keep = b.mux_words(closing, &Net::resize(&later_keep, lanes), &keep_now);
    let (passes, ends_now) = (b.and(beat.valid, filled[held]), b.and(beat.last, !reaches_next));
    let (valid, last) = (b.or(closing, passes), b.or(closing, ends_now));
    let fails_now = b.and(ends_now, !ok);
    let bad = b.mux(closing, failed, fails_now);
    let bad = flag(b, "out_failed", bad, room);
    link.send(b, &skid, &Beat { valid, last, data: window[held].clone(), keep, gap: Net::ZERO });
    let bad = skid.pass(b, "failed", &[bad]);
    b.output_bit("m_axis_tuser", bad[0]);
    let verdict = "m_axis_tuser is high with tlast where the CRC is wrong; a packet that is no longer than its CRC gives one such beat";
    let circuit = link.describe(
        builder.finish(),
        schedule.latency() + held + 2,
        "ends with m_axis_tuser high",
    );
    Ok(circuit.says("rate", "a beat in every clock").says("verdict", verdict))
}
