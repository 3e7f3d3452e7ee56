//! What is claimed of streams: the handshake, whole frames, and progress.

use super::claims::{Frames, Monitor, Streams};
use crate::check::drivers::stream::patience;
use crate::hdl::{Beat, Bit, Signal, Word, section, width_for};

pub(crate) const PROGRESS: &str = "it never deadlocks";
const MODEL: &str = "every beat is the model's";
const TIMING: &str = "beats are taken and offered in the clocks that the header states";

#[derive(Clone, Copy)]
pub(crate) struct Bounds {
    /// The beats after which a frame ends, if no `tlast` comes first.
    pub beats: Option<usize>,
    /// The frames that are wholly in, and not yet wholly out.
    pub in_flight: usize,
    /// The clocks for which the core may keep both sides waiting.
    pub wait: usize,
}

impl Monitor {
    fn beat(&self, side: &str) -> Beat {
        let [valid, last, data, keep, user] = ["valid", "last", "data", "keep", "user"]
            .map(|part| self.port(&format!("{side}_axis_t{part}")));
        Beat { valid: valid.any(), last: last.any(), data, keep, user }
    }

    pub(super) fn handshake(&self) {
        section("handshake", "The beat that was refused");
        let (input, output) = (self.beat("s"), self.beat("m"));
        let [takes, is_taken] = ["s_axis_tready", "m_axis_tready"].map(|port| self.flag(port));
        let refused = (output.valid & !is_taken).registered("was_refused");
        let pins = self.interface.outputs.iter().map(|pin| &pin.name[..]);
        let beat = Word::concat(
            pins.filter(|pin| !["s_axis_tready", "locked"].contains(pin)).map(|pin| self.port(pin)),
        );
        let stays = self.property("an offered beat stays until it is taken");
        stays.when(refused).equal(beat, beat.delayed("refused_beat"));

        let quiet = "nothing is offered or acknowledged in a reset";
        let is_past_an_edge = match self.interface.reset.is_some_and(|it| it.is_synchronous()) {
            true => Bit::in_reset().delayed("was_reset"),
            false => Bit::ONE,
        };
        self.property(quiet).in_reset().when(is_past_an_edge).holds(!output.valid);
        // AXI itself lets a core be ready then.
        self.timing(quiet).in_reset().holds(!takes);
        let input = Beat { valid: input.valid & takes, ..input };
        let leaves = output.valid & is_taken;
        self.streams.set(Some(Streams { input, output, leaves, fresh: !refused }));
    }

    pub fn streams(&self) -> Streams {
        self.streams.get().expect("the core is a stream")
    }

    /// What has been counted, if anything has.
    pub fn counted(&self) -> Option<Frames> {
        self.frames.get()
    }

    /// Each frame in gives one frame out, and the core never deadlocks.
    pub fn frames(&self, bounds: Bounds) {
        self.conserves(bounds, self.count(bounds, |_| Bit::ZERO));
    }

    /// `is_last` may end a frame early, by the beats that it has had.
    pub fn count(&self, bounds: Bounds, is_last: impl FnOnce(Word) -> Bit) -> Frames {
        section("frames", "Counts the frames in flight, and the clocks in which nothing moves");
        let Streams { input, output, leaves, .. } = self.streams();
        let taken = Word::register("beats_in", width_for(bounds.beats.map_or(1, |it| it - 1)));
        let is_full = bounds.beats.map_or(Bit::ZERO, |beats| taken.equals(beats - 1));
        let is_last = input.last | is_full | is_last(taken);
        let next = if bounds.beats.is_some() { taken + 1 } else { Bit::ONE.into() };
        taken.clear_when(is_last).drive_when(input.valid, next);
        let (ends, in_flight) =
            (input.valid & is_last, Word::register("in_flight", width_for(bounds.in_flight + 1)));
        in_flight.drive(in_flight + ends - (leaves & output.last));
        let waited = Word::register("waited", width_for(patience(bounds.wait)));
        let is_wanted = in_flight.any() | self.flag("s_axis_tvalid");
        waited.clear_when(!is_wanted | input.valid | output.valid).drive(waited + 1);
        section("model", "");
        Frames { taken, ends, in_flight, waited }
    }

    /// As [`Monitor::frames`], for a core that has invariants of these counts.
    pub fn conserves(&self, bounds: Bounds, frames: Frames) {
        let (Streams { input, output, .. }, Frames { taken, ends, in_flight, waited }) =
            (self.streams(), frames);
        let (each, is_begun) = ("each frame in gives one frame out", taken.any() | input.valid);
        self.timing(each).holds(in_flight.at_most(bounds.in_flight));
        self.property(each)
            .when(output.valid)
            .holds(in_flight.any() | ends | (is_begun & !output.last));
        self.invariant("waits are short").holds(waited.at_most(bounds.wait));
        let is_wanted = in_flight.any() | self.flag("s_axis_tvalid");
        self.property(PROGRESS).when(is_wanted).holds(waited.less_than(patience(bounds.wait)));
        self.frames.set(Some(frames));
    }

    /// For a core that is one pipeline behind a skid buffer: high in the clocks in which it, or a model
    /// of it that moves with `fresh`, does so. It takes no beat while `is_busy`.
    pub fn pipeline(&self, is_busy: Bit) -> Bit {
        let Streams { input, fresh, .. } = self.streams();
        self.twin().register("clock_enable", fresh);
        self.timing(TIMING).when(input.valid).holds(fresh & !is_busy);
        fresh | self.flip_flop("clock_enable")
    }

    /// Such a core offers the beat that `expected` is, `depth` moves after its invariants held. The
    /// data of a lane counts where `counts` has a one.
    pub fn offers(&self, expected: Beat, counts: Word, depth: usize) {
        let Streams { output, fresh, .. } = self.streams();
        let lanes = (output.data ^ expected.data).lanes(output.data.width() / counts.width());
        let wrong = Word::concat([
            lanes.zip(counts).map(|(lane, counts)| lane & counts).collect(),
            (output.keep ^ expected.keep.resize(output.keep.width())) & counts.any(),
            (output.last ^ expected.last).into(),
        ]);
        self.timing(TIMING).when(fresh).after(depth).equal(output.valid, expected.valid);
        let model = || self.property(MODEL).when(fresh & expected.valid).after(depth);
        model().zero(wrong);
        if !expected.user.is_empty() {
            model().equal(output.user, expected.user);
        }
    }
}
