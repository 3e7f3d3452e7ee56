//! From the beats of the decoder's port to the steps of the trellis.

use super::laps::laps;
use super::settings::Settings;
use crate::circuit::frames;
use crate::circuit::gearbox::Gearbox;
use crate::families::convolutional::model::Termination;
use crate::hdl::{Beat, Bit, Signal, Stream, StreamPorts, Word, section, when};
use crate::options::SoftFormat;

/// What goes along with a step, in `user`. All of it is low in a step that only fills a row.
#[derive(Clone, Copy)]
pub(super) struct Marks {
    /// A step of this frame has gone before.
    pub follows: Bit,
    /// The oldest bit of a state lies in this frame, so that both branches into it are possible.
    pub is_free: Bit,
    /// That oldest bit belongs to the message; and it is its last.
    pub emits: Bit,
    pub emits_last: Bit,
    /// Tail-biting: one of the first K-1 steps of the message, or of the lap after it.
    pub wraps: Bit,
    /// For each output, whether its value holds information.
    pub known: Word,
}

impl Marks {
    fn word(self) -> Word {
        Word::from_iter([self.follows, self.is_free, self.emits, self.emits_last, self.wraps])
            .append(self.known)
    }

    pub fn of(word: Word) -> Self {
        let [follows, is_free, emits, emits_last, wraps] = std::array::from_fn(|at| word.bit(at));
        Self { follows, is_free, emits, emits_last, wraps, known: word.slice(5..) }
    }
}

/// Each lane becomes its value in two's complement, under a bit that says whether it is known.
fn lanes(settings: &Settings) -> Stream {
    let (lanes, bits) = (settings.lanes, settings.soft.bits);
    let bus = settings.bus(lanes, bits);
    let input = Stream::input(StreamPorts {
        data: (bus.width(), "A value for each coded bit, the first in the lowest lane"),
        keep: settings.keep(),
        last: Some("The last beat of a frame"),
        user: (
            if settings.erasures { lanes } else { 0 },
            "A bit for each lane that holds no information",
        ),
    });
    section(
        "values",
        "The values in two's complement. A lane without tkeep is erased, or past the end",
    );
    input.map(|beat| {
        let kept = if beat.keep.is_empty() { !Word::zeros(lanes) } else { beat.keep };
        let known = kept & !beat.user.resize(lanes);
        let lane = |(value, known): (Word, Bit)| {
            let (below, sign) = (value.slice(..bits - 1), value.top());
            let below = match settings.soft.format {
                SoftFormat::Signed => below,
                SoftFormat::Offset => !below,
                SoftFormat::SignMagnitude => below ^ sign,
            };
            below.append(sign).append(known)
        };
        let data = bus.unpack(beat.data).lanes(bits).zip(known).map(lane).collect();
        let is_in_frame = |at: usize| kept.slice(at..).any() | !beat.last | (at == 0);
        Beat {
            keep: (0..lanes).map(is_in_frame).collect(),
            ..Beat::new(beat.valid, data, beat.last)
        }
    })
}

/// A value for each output, with the inversions undone; `user` has those that are known.
fn depunctured(settings: &Settings, lanes: Stream) -> Stream {
    let (counts, bits) = (settings.code.counts(), settings.soft.bits);
    let (step, last) = (Bit::wire("step"), Bit::wire("last"));
    let sent = settings.pattern(step, last);
    section("depuncture", "Takes the values of one step, and puts each at its output");
    let most = counts.iter().copied().max().unwrap_or(0);
    let need = sent.bits().fold(Word::zeros(most), |need, is_sent| {
        is_sent.mux(Word::from(Bit::ONE).append(need).resize(most), need)
    });
    let gearbox = Gearbox { given: &[settings.lanes], wanted: &counts, bits: bits + 1 };
    let steps = gearbox.regroup(lanes, need);
    step.drive(steps.fire());
    last.drive(steps.last);
    steps.map(|beat| {
        let lane = |(lane, is_there): (Word, Bit)| lane.slice(..bits).append(lane.top() & is_there);
        let mut rest: Word = beat.data.lanes(bits + 1).zip(beat.keep).map(lane).collect();
        let output = |(is_sent, is_inverted): (Bit, Bit)| {
            let (value, known) = (rest.slice(..bits) ^ is_inverted, rest.bit(bits) & is_sent);
            rest = is_sent.mux(rest.slice(bits + 1..).resize(rest.width()), rest);
            (value, known)
        };
        let (values, known): (Vec<Word>, Vec<Bit>) =
            sent.bits().zip(settings.inversions()).map(output).unzip();
        Beat {
            user: Word::from_iter(known),
            ..Beat::new(beat.valid, Word::concat(values), beat.last)
        }
    })
}

/// Declares `s_axis`. Every frame of these steps starts and ends in state zero, and fills whole rows.
pub(super) fn steps(settings: &Settings, row: usize) -> Stream {
    let (code, memory) = (&settings.code, settings.code.memory());
    let mut received = depunctured(settings, lanes(settings)).staged("received");
    if settings.fold > 1 && settings.most_beats() > 1 {
        // The beats of the next step gather while this one takes its clocks.
        let held = received;
        received = Stream::new(held.beat);
        held.ready.drive(received.ready | !held.valid);
    }
    section(
        "termination",
        "Erased steps lengthen a frame; K-1 of them lead its best path into state zero",
    );
    let steps = match code.termination {
        Termination::None => frames::with_tail(received, memory),
        Termination::ZeroTail => frames::at_least(received, memory + 1),
        Termination::TailBiting => laps(
            frames::at_least(received, memory),
            settings.most_bits,
            settings.traceback.depth,
            true,
        ),
    };
    section("marks", "What each step means for the frame");
    let passed = frames::passed("start_passed", memory, Bit::ONE, steps);
    let (follows, is_free, known) =
        (passed.bit(0), passed.top(), steps.user.slice(..code.outputs()));
    let mut marks =
        Marks { follows, is_free, emits: is_free, emits_last: steps.last, wraps: Bit::ZERO, known };
    if code.is_tail_biting() {
        let in_message = when(steps.fire(), || steps.user.top().history("was_message", memory));
        marks.emits = in_message[memory];
        marks.emits_last = marks.emits & !in_message[memory - 1];
        marks.wraps = marks.emits ^ in_message[0];
    }
    let steps = steps.map(|beat| Beat { user: marks.word(), ..beat });
    if row == 2 { frames::of_even_length(steps) } else { steps }.staged("step")
}
