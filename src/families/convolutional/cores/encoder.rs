//! The encoder: a shift register, the pattern, and a gearbox to the width of the port.

use super::laps::laps;
use super::settings::Settings;
use crate::circuit::gearbox::Gearbox;
use crate::circuit::{Circuit, frames};
use crate::error::Result;
use crate::families::convolutional::model::Termination;
use crate::hdl::{Beat, Bit, Builder, Signal, Stream, StreamPorts, Word, section};

pub(super) fn build(settings: &Settings) -> Result<Circuit> {
    let (code, lanes, memory) = (&settings.code, settings.lanes, settings.code.memory());
    let (message, coded) = (settings.bus(1, 1), settings.bus(lanes, 1));
    let module = Builder::new();
    let input = Stream::input(StreamPorts {
        data: (message.width(), "A bit of the message"),
        last: Some("The last bit of a frame"),
        ..StreamPorts::default()
    });

    section("termination", "The steps of a frame");
    let bits =
        input.map(|beat| Beat { data: Word::EMPTY, user: message.unpack(beat.data), ..beat });
    let steps = match code.termination {
        Termination::None => bits,
        Termination::ZeroTail => frames::with_tail(bits, memory),
        // The first lap only fills the shift register.
        Termination::TailBiting => {
            laps(frames::at_least(bits, memory), settings.most_bits, 1, false)
        }
    };

    section("encode", "Each output is a sum over the last inputs");
    let state = Word::register("state", memory);
    let window = Word::from(steps.user.bit(0)).append(state);
    state.clear_when(steps.last).drive_when(steps.fire(), window.resize(memory));
    let outputs = settings.label(window.bits().as_slice()) ^ settings.inversions();
    let sends = if code.is_tail_biting() { steps.user.top() } else { Bit::ONE };
    let sent = settings.pattern(steps.fire() & sends, steps.last);

    section("pack", "The outputs that are sent, side by side, in beats of the port's width");
    let packed = |outputs: Word| {
        let empty = Word::zeros(outputs.width());
        outputs.bits().zip(sent).rfold(empty, |above, (bit, is_sent)| {
            is_sent.mux(Word::from(bit).append(above).resize(above.width()), above)
        })
    };
    let keep = packed(!Word::zeros(code.outputs()));
    let steps = steps
        .map(|step| Beat { keep, ..Beat::new(step.valid & sends, packed(outputs), step.last) });
    let gearbox = Gearbox { given: &code.counts(), wanted: &[lanes], bits: 1 };
    let steps = if settings.keep() > 0 { steps.staged("step") } else { steps };
    let beats = gearbox.regroup(steps, !Word::zeros(lanes)).map(|beat| match settings.keep() {
        0 => Beat { keep: Word::EMPTY, ..beat },
        _ => Beat { data: beat.data & beat.keep, ..beat },
    });
    (beats.staged("coded").skid().map(|beat| Beat { data: coded.pack(beat.data), ..beat }))
        .output("Coded bits, the first in the lowest", "The last beat of a frame");

    let first_beat = code.steps_for(lanes) + usize::from(settings.keep() > 0);
    let (latency, rate) = match code.is_tail_biting() {
        true => {
            (settings.most_bits + 1 + first_beat, "a frame goes in, and then its steps come out")
        }
        false => (first_beat, "a step in each clock, as far as the lanes carry its bits"),
    };
    Ok(Circuit::new(module.finish()?, latency)
        .says("bit order", coded.describe("m_axis_tdata"))
        .says("rate", rate))
}
