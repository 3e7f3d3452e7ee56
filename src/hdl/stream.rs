//! AXI4-Stream: its beats, its handshake and its ports.

use std::convert::Infallible;
use std::ops::Deref;

use super::bit::{Bit, clock_enable, when};
use super::builder::{in_section, section};
use super::module::{Ports, inline, instance};
use super::signal::Signal;
use super::word::Word;
use crate::netlist::{Definition, Netlist};

/// What stands at one stage of a pipeline. Without `valid` the rest means nothing.
#[derive(Clone, Copy)]
pub(crate) struct Beat {
    pub valid: Bit,
    pub last: Bit,
    pub data: Word,
    /// Empty where there is none, as is `user`.
    pub keep: Word,
    pub user: Word,
}

impl Beat {
    pub fn new(valid: Bit, data: Word, last: Bit) -> Self {
        Self { valid, last, data, keep: Word::EMPTY, user: Word::EMPTY }
    }

    /// Itself, one enabled clock later.
    pub fn delayed(self, name: &str) -> Self {
        Self {
            valid: self.valid.registered(&format!("{name}_valid")),
            last: self.last.registered(&format!("{name}_last")),
            data: self.data.delayed(&format!("{name}_data")),
            keep: self.keep.delayed(&format!("{name}_keep")),
            user: self.user.delayed(&format!("{name}_user")),
        }
    }
}

/// Beats with a handshake. `ready` is a wire, which whoever takes the beats must drive.
#[derive(Clone, Copy)]
pub(crate) struct Stream {
    pub beat: Beat,
    pub ready: Bit,
}

impl Deref for Stream {
    type Target = Beat;

    fn deref(&self) -> &Beat {
        &self.beat
    }
}

/// The ports of an input stream: widths with their comments, and what `tlast` ends.
#[derive(Clone, Copy, Default)]
pub(crate) struct StreamPorts<'a> {
    pub data: (usize, &'a str),
    pub keep: usize,
    pub last: Option<&'a str>,
    pub user: (usize, &'a str),
}

fn about_keep(keep: usize, data: usize) -> String {
    format!(
        "A bit for each {} of tdata that is in use",
        if 8 * keep == data { "byte" } else { "lane" }
    )
}

impl Stream {
    pub fn new(beat: Beat) -> Self {
        Self { beat, ready: Bit::wire("ready") }
    }

    /// Declares `s_axis`. Its `tready` is low during a reset, so that no beat is acknowledged and lost.
    pub fn input(StreamPorts { data, keep, last, user }: StreamPorts) -> Self {
        let stream = Self::new(Beat {
            data: Word::input("s_axis_tdata", data.0, data.1),
            keep: Word::input("s_axis_tkeep", keep, &about_keep(keep, data.0)),
            valid: Bit::input("s_axis_tvalid", "The source offers a beat"),
            last: last.map_or(Bit::ZERO, |comment| Bit::input("s_axis_tlast", comment)),
            user: Word::input("s_axis_tuser", user.0, user.1),
        });
        let ready = in_section("handshake", HANDSHAKE, || stream.ready & !Bit::in_reset());
        ready.output("s_axis_tready", "The core takes the beat; low during a reset");
        stream
    }

    /// Declares `m_axis`, but for `tuser`. The comments are those of `tdata` and `tlast`.
    pub fn output(self, data: &str, last: &str) {
        self.ready.drive(Bit::input("m_axis_tready", "The sink takes the beat"));
        self.data.output("m_axis_tdata", data);
        self.valid.output("m_axis_tvalid", "The core offers a beat, until it is taken");
        self.last.output("m_axis_tlast", last);
        self.keep.output("m_axis_tkeep", &about_keep(self.keep.width(), self.data.width()));
    }

    /// High in the clocks in which a beat moves.
    pub fn fire(self) -> Bit {
        self.valid & self.ready
    }

    /// The beats that `pipeline` makes, behind a skid buffer that holds one which was refused. The
    /// pipeline stands still meanwhile. Its clock enable comes from a flip-flop, so no path leads into it
    /// from the sink's `ready`.
    pub fn from_pipeline(pipeline: impl FnOnce() -> Beat) -> Self {
        let Ok(stream) = Self::try_from_pipeline(|| Ok::<_, Infallible>(pipeline()));
        stream
    }

    pub fn try_from_pipeline<E>(pipeline: impl FnOnce() -> Result<Beat, E>) -> Result<Self, E> {
        let is_empty =
            in_section("handshake", HANDSHAKE, || Bit::register_from("clock_enable", Bit::ONE));
        let beat = when(is_empty, pipeline)?;
        section("handshake", HANDSHAKE);
        let pass =
            |name: &str, word: Word| is_empty.mux(word, when(is_empty, || word.delayed(name)));
        let behind = Self::new(Beat {
            data: pass("held_data", beat.data),
            last: pass("held_last", beat.last.into()).bit(0),
            keep: pass("held_keep", beat.keep),
            user: pass("held_user", beat.user),
            valid: beat.valid | !is_empty,
        });
        is_empty.drive(behind.ready | !behind.valid);
        Ok(behind)
    }

    /// The same beats behind a skid buffer, which cuts the path of `ready`.
    pub fn skid(self) -> Self {
        Self::from_pipeline(|| self.take_when(Bit::ONE))
    }

    /// The same beats behind a register, which moves whenever they could be taken.
    pub fn staged(self, name: &str) -> Self {
        Self { beat: when(self.ready, || self.beat.delayed(name)), ..self }
    }

    /// Takes a beat in each enabled clock in which `wanted` is high.
    pub fn take_when(self, wanted: Bit) -> Beat {
        self.ready.drive(clock_enable() & wanted);
        self.beat
    }

    /// With other beats under the same handshake.
    pub fn map(self, change: impl FnOnce(Beat) -> Beat) -> Self {
        Self { beat: change(self.beat), ..self }
    }

    /// What a finished stream core makes of these beats, and all its outputs.
    pub fn through(self, prefix: &str, core: &Netlist) -> (Self, Ports) {
        self.connected(|inputs| inline(prefix, core, inputs))
    }

    /// The same for a core that stays a module, and may have `more` inputs.
    pub fn through_module(self, core: Definition, more: &[(&str, Word)]) -> (Self, Ports) {
        self.connected(|inputs| instance(core, &[more, inputs].concat()))
    }

    fn connected(self, place: impl FnOnce(&[(&str, Word)]) -> Ports) -> (Self, Ports) {
        let ready = Bit::wire("ready");
        let inputs = [
            ("s_axis_tdata", self.data),
            ("s_axis_tkeep", self.keep),
            ("s_axis_tvalid", self.valid.into()),
            ("s_axis_tlast", self.last.into()),
            ("s_axis_tuser", self.user),
            ("m_axis_tready", ready.into()),
        ];
        let ports = place(&inputs);
        self.ready.drive(ports.bit("s_axis_tready"));
        let beat = Beat {
            valid: ports.bit("m_axis_tvalid"),
            last: ports.bit("m_axis_tlast"),
            data: ports.word("m_axis_tdata"),
            keep: ports.word("m_axis_tkeep"),
            user: ports.word("m_axis_tuser"),
        };
        (Self { beat, ready }, ports)
    }
}

const HANDSHAKE: &str =
    "A skid buffer holds a beat that was refused. What feeds it moves only with clock_enable.";
