//! The small modules between the stages of a chain.

use super::model::Turn;
use crate::circuit::gearbox::Gearbox;
use crate::error::Result;
use crate::hdl::{Beat, Bit, Signal, Stream, StreamPorts, Word, built, section, when};
use crate::netlist::Netlist;
use crate::options::SoftFormat;
use crate::soft::Quantised;

const LAST: &str = "The last beat of a frame";
const DATA: &str = "Bits, the first on top";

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
