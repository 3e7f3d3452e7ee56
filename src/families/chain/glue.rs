//! The small modules between the stages of a chain, and what a stage gains there.

use super::model::Turn;
use crate::circuit::Circuit;
use crate::circuit::counter::{Counter, Jump};
use crate::circuit::gearbox::Gearbox;
use crate::circuit::queue::queue;
use crate::error::Result;
use crate::hdl::{Beat, Bit, Signal, Stream, StreamPorts, Word, built, section, when};
use crate::netlist::{Netlist, Port};
use crate::options::SoftFormat;
use crate::soft::Quantised;

const LAST: &str = "The last beat of a frame";
const DATA: &str = "Bits, the first on top";
const VERDICT: &str = "With tlast: bit 0 condemns the frame, bit 1 says corrected, bit 2 doubts it";
/// More frames than this wait before a stage.
const MOST_VERDICTS: usize = 16;

/// High with `bit`, and in so many steps after it.
fn lingering(name: &str, bit: Bit, steps: usize, step: Bit) -> Bit {
    let age = Counter::jumping(
        name,
        "frames that a verdict reaches",
        steps,
        step,
        Jump { when: bit, to: 0 },
    );
    let lingers = Bit::register(name);
    lingers.drive_when(step, bit | (lingers & !age.last));
    bit | lingers
}

/// The verdict so far goes past the core, and joins the core's own.
fn judged(input: Stream, core: &Netlist, depth: usize, delay: usize) -> Stream {
    section("verdicts", "The verdicts on the frames in flight wait in a queue");
    let is_full = Bit::wire("verdicts_full");
    let taken = Stream::new(Beat { valid: input.valid & !is_full, ..input.beat });
    let output = taken.through("", core).0;
    section("verdicts", "");
    input.ready.drive(taken.ready & !is_full);
    let (push, pop) = (taken.fire() & taken.last, output.fire() & output.last);
    let (mut earlier, full) = queue("verdicts", depth, input.user, push, pop);
    is_full.drive(full);
    if delay > 0 {
        let spread = |(at, bit)| lingering(&format!("spread{at}"), bit, delay, pop);
        earlier = earlier.bits().enumerate().map(spread).collect();
    }
    let bits = earlier.width().max(output.user.width());
    let joined = |beat: Beat| (earlier.resize(bits) & beat.last) | beat.user.resize(bits);
    // So an offered verdict stays, whatever the queue does.
    output.map(|beat| Beat { user: joined(beat), ..beat }).skid()
}

fn skipping(input: Stream, frames: usize) -> Stream {
    section("skip", "Drops the frames that a deinterleaver begins with");
    let passes = Bit::register("past_the_zeros");
    let ends = input.valid & input.last & !passes;
    passes.set_when(ends & Counter::new("zeros", "frames that are dropped", frames, ends).last);
    let output = Stream::new(Beat { valid: input.valid & passes, ..input.beat });
    input.ready.drive(output.ready | !passes);
    output
}

/// A decoder that carries a verdict of so many bits along with each frame of so many beats, and drops
/// the frames of its delay.
pub(super) fn fitted(core: Circuit, verdict: usize, beats: usize, delay: usize) -> Result<Circuit> {
    if verdict == 0 && delay == 0 {
        return Ok(core);
    }
    fn about(port: Option<&Port>) -> (usize, &str) {
        port.map_or((0, ""), |port| (port.bits.len(), &port.comment))
    }
    let own = &core.netlist;
    let netlist = built(|| {
        let input = Stream::input(StreamPorts {
            data: about(own.input("s_axis_tdata")),
            keep: about(own.input("s_axis_tkeep")).0,
            last: Some(LAST),
            user: (verdict, VERDICT),
        });
        let depth = (core.latency / beats + 3).min(MOST_VERDICTS);
        let output =
            if verdict > 0 { judged(input, own, depth, delay) } else { input.through("", own).0 };
        let output = if delay > 0 { skipping(output, delay) } else { output };
        output.output(about(own.output("m_axis_tdata")).1, LAST);
        output.user.output("m_axis_tuser", VERDICT);
    })?;
    Ok(Circuit::new(netlist, core.latency))
}

pub(super) fn adapter(from: usize, to: usize) -> Result<Netlist> {
    built(|| {
        let input = Stream::input(StreamPorts {
            data: (from, DATA),
            last: Some(LAST),
            ..StreamPorts::default()
        });
        section("regroup", "The same bits in beats of another width; zeros fill a frame's last");
        let bits =
            input.map(|beat| Beat { data: beat.data.reversed(), keep: !Word::zeros(from), ..beat });
        let beats =
            Gearbox { given: &[from], wanted: &[to], bits: 1 }.regroup(bits, !Word::zeros(to));
        let beats =
            beats.map(|beat| Beat::new(beat.valid, (beat.data & beat.keep).reversed(), beat.last));
        beats.staged("regrouped").skid().output(DATA, LAST);
    })
}

/// Each `retry` brings the next guess: the values turned, and then one of them dropped.
pub(super) fn aligner(soft: Quantised, erasures: bool, turn: Turn) -> Result<Netlist> {
    built(|| {
        let (bits, flags) = (soft.bits, usize::from(erasures));
        let (data, user) =
            ((2 * bits, "Two values, the first lowest"), (2 * flags, "Those that are erased"));
        let input = Stream::input(StreamPorts { data, user, ..StreamPorts::default() });
        let retry = Bit::input("retry", "The present guess has found no frames");
        section("guess", "Whether the pairs are turned, and whether a value is to be dropped");
        let turned = Word::register("turned", usize::from(turn != Turn::None));
        turned.drive_when(retry, !turned);
        let (slips, mut moves) = (Bit::register("slips"), Bit::ZERO);
        let output = Stream::from_pipeline(|| {
            section(
                "pairs",
                "A pair is a beat, or its first value behind the second of the beat before",
            );
            let (beat, is_odd) = (input.take_when(Bit::ONE), Bit::register("odd"));
            let [first, second] =
                [0, 1].map(|at| beat.data.lane(at, bits).append(beat.user.lane(at, flags)));
            let straddles = is_odd & !slips;
            is_odd.drive_when(beat.valid, is_odd ^ slips);
            let (i, q) = (
                straddles.mux(when(beat.valid, || second.delayed("earlier")), first),
                straddles.mux(first, second),
            );
            let changes =
                |at: usize| at + 1 == bits || at < bits && soft.format != SoftFormat::SignMagnitude;
            let minus = |value: Word| value ^ Word::from_iter((0..bits + flags).map(changes));
            let other =
                if turn == Turn::Rotate { q.append(minus(i)) } else { minus(i).append(minus(q)) };
            let pair = turned.any().mux(other, i.append(q));
            let (values, erased): (Vec<Word>, Vec<Word>) =
                pair.lanes(bits + flags).map(|it| it.split_at(bits)).unzip();
            moves = input.fire();
            let beat = Beat::new(beat.valid & (is_odd | !slips), Word::concat(values), Bit::ZERO);
            Beat { user: Word::concat(erased), ..beat }.delayed("pair")
        });
        slips.clear_when(moves).set_when(retry & !(!turned).any());
        output.output(data.1, "Never high");
        output.user.output("m_axis_tuser", user.1);
    })
}
