//! A scrambler as a stage of a chain.

use super::model::{Mode, Scrambler};
use crate::circuit::Circuit;
use crate::cores::End;
use crate::error::Result;
use crate::family::Codec;
use crate::family::stage::{Frame, Place, Shape, Stage, built_by};
use crate::optimize::Goal;
use crate::options::{BitOrder, Given};

impl Stage for Scrambler {
    fn shape(&self) -> Shape {
        Shape { name: "scrambler", runs_free: self.mode == Mode::SelfSync, ..Shape::default() }
    }

    /// Bytes where the frames are known to be bytes, so that its bit order holds.
    fn width(&self, place: Place) -> usize {
        if place.is_bytes && !place.is_free { 8 } else { 1 }
    }

    fn run(&self, end: End, place: Place, frames: Vec<Frame>) -> Vec<Frame> {
        let is_mirrored = self.width(place) == 8 && self.bit_order == BitOrder::LsbFirst;
        let mirrored = |mut bits: Vec<bool>| {
            bits.chunks_mut(8).filter(|_| is_mirrored).for_each(<[bool]>::reverse);
            bits
        };
        let mut past = self.init;
        let pass = |frame: &Frame| {
            past = if self.mode == Mode::SelfSync { past } else { self.init };
            frame.with(mirrored(Scrambler::run(
                self,
                &mut past,
                &mirrored(frame.bits()),
                end == End::Decoder,
            )))
        };
        frames.iter().map(pass).collect()
    }

    fn circuit(&self, end: End, place: Place, given: &[Given], goal: Goal) -> Result<Circuit> {
        let words = format!("--stream {}", self.width(place));
        built_by(|request| self.cores(request), (end, &words, given), goal)
    }
}
