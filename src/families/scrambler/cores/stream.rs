//! A scrambler or a descrambler on AXI4-Stream.

use super::line::Line;
use crate::circuit::{Circuit, packet};
use crate::cores::End;
use crate::error::Result;
use crate::families::scrambler::model::Mode;
use crate::hdl::{Beat, Bit, Builder, Signal, Stream, StreamPorts, Word, section, width_for};

const LAST: &str = "The last beat of a frame";

/// The width of `tkeep`; zero where there is none.
pub(super) fn keep_width(line: &Line) -> usize {
    if line.width > 8 { line.width / 8 } else { 0 }
}

fn additive(line: &Line, beat: Beat) -> Word {
    section("sequence", "The last bits of the sequence, which begins anew after tlast");
    let (start, degree) = (line.past(), line.code.degree());
    let (past, present) = if line.is_seeded {
        let past = Word::data_register("past", degree);
        (past, packet::opens(beat).mux(start, past))
    } else {
        let past = Word::register_from("past", start).clear_when(beat.last);
        (past, past)
    };
    let bits = line.continued(present);
    past.drive_when(beat.valid, bits.slice(line.width..));
    section("sum", "The data plus the sequence");
    beat.data ^ bits.slice(degree..)
}

fn self_sync(line: &Line, end: End, beat: Beat) -> Word {
    section("sequence", "The last scrambled bits, the newest on top, up to a frame's last byte");
    let (past, degree) = (Word::register_from("past", line.past()), line.code.degree());
    let (bits, data) = match end {
        End::Encoder => {
            let bits = line.scrambled(past, beat.data);
            (bits, bits.slice(degree..))
        }
        End::Decoder => {
            let bits = past.append(beat.data);
            (bits, beat.data ^ line.tapped(bits, degree, 1))
        }
    };
    if beat.keep.is_empty() {
        past.drive_when(beat.valid, bits.slice(line.width..));
        return data;
    }
    let (kept, most) = (packet::filled(beat.keep, !beat.last), beat.keep.width() - 1);
    let after_first = packet::run_length(kept.slice(1..), width_for(most));
    let next = bits.slice(8..).shift_down(after_first, most, 8, degree);
    past.drive_when(beat.valid & kept.bit(0), next);
    data
}

pub(super) fn build(line: &Line, end: End) -> Result<Circuit> {
    let (module, bus, keep) = (Builder::new(), line.bus(), keep_width(line));
    let data = (line.width, end.pick("The data to scramble", "Scrambled data"));
    let frames = Stream::input(StreamPorts { data, keep, last: Some(LAST), user: (0, "") });
    let is_additive = line.code.mode == Mode::Additive;
    let output = Stream::from_pipeline(|| {
        let beat = frames.take_when(Bit::ONE);
        let beat = Beat { data: bus.unpack(beat.data), ..beat };
        let data = if is_additive { additive(line, beat) } else { self_sync(line, end, beat) };
        section("result", "Registers the beats");
        Beat { data: bus.pack(data), ..beat }.delayed("out")
    });
    output.output(end.pick("The scrambled data", "The descrambled data"), LAST);
    let frames = match is_additive {
        true => "the sequence begins anew after tlast, and after a reset",
        false => "the sequence runs on from one frame's last bit to the next frame's first",
    };
    let gaps = "tkeep passes unchanged; a lane that it leaves out before a frame's last byte or last beat counts as a byte";
    Ok(Circuit::new(module.finish()?, 1)
        .says("bit order", bus.describe("tdata"))
        .says("rate", "a beat in every clock")
        .says("frames", frames)
        .may_say("beats", (keep > 0).then_some(gaps))
        .may_say("seed", line.about_seed("with a frame's first beat")))
}
