//! What both ends of a convolutional link are built from.

use crate::circuit::bus::Bus;
use crate::circuit::counter::{Counter, Jump};
use crate::families::convolutional::model::Convolutional;
use crate::families::convolutional::viterbi::Traceback;
use crate::hdl::{Bit, Signal, Word, section};
use crate::soft::Quantised;

#[derive(Clone, Debug)]
pub(super) struct Settings {
    pub code: Convolutional,
    /// Of the coded side.
    pub lanes: usize,
    pub byte_lanes: bool,
    /// Of a tail-biting frame.
    pub most_bits: usize,
    pub soft: Quantised,
    pub erasures: bool,
    pub traceback: Traceback,
    /// The clocks of a step.
    pub fold: usize,
    pub counts_errors: bool,
}

pub(super) const COUNT_BITS: usize = 16;

impl Settings {
    pub fn bus(&self, lanes: usize, bits: usize) -> Bus {
        Bus { lanes, bits, msb_first: false, byte_lanes: self.byte_lanes }
    }

    /// The bits of `tkeep`, which is there where a frame may end inside a beat.
    pub fn keep(&self) -> usize {
        let is_whole = self.code.counts().iter().all(|count| count.is_multiple_of(self.lanes));
        if is_whole { 0 } else { self.lanes }
    }

    /// Of the coded side, for one step.
    pub fn most_beats(&self) -> usize {
        self.code.counts().iter().map(|count| count.div_ceil(self.lanes)).max().unwrap_or(1)
    }

    /// A bit for each output that the present step sends. `step` moves on, and with `last` starts anew.
    pub fn pattern(&self, step: Bit, last: Bit) -> Word {
        let code = &self.code;
        let first = Word::constant(code.mask(0) as u128, code.outputs());
        if code.masks.len() == 1 {
            return first;
        }
        section("pattern", "Which outputs this step sends");
        let anew = Jump { when: last, to: 0 };
        let phase = Counter::jumping("phase", "steps of the pattern", code.masks.len(), step, anew);
        let next = |output: usize| phase.decode(|now| Some(code.mask(now + 1) >> output & 1 == 1));
        let sent = Word::register_from("sent", first);
        sent.clear_when(last).drive_when(step, (0..code.outputs()).map(next).collect());
        sent
    }

    /// The outputs of a window before any inversion. It is given with the newest input first.
    pub fn label(&self, window: &[Bit]) -> Word {
        let bits = |taps: usize| {
            window.iter().rev().enumerate().filter(move |(at, _)| taps >> at & 1 == 1)
        };
        self.code
            .generators
            .iter()
            .map(|it| Bit::parity(bits(it.taps).map(|(_, &bit)| bit)))
            .collect()
    }

    pub fn inversions(&self) -> Word {
        Word::constant(self.code.inversions() as u128, self.code.outputs())
    }
}
