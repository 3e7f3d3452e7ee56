//! A convolutional code as a stage of a chain.

use super::model::{Convolutional, Termination};
use super::viterbi::Viterbi;
use crate::circuit::Circuit;
use crate::cores::End;
use crate::error::Result;
use crate::family::Codec;
use crate::family::stage::{Frame, Place, Shape, Stage, Trellis, built_by};
use crate::optimize::Goal;
use crate::options::Given;

impl Stage for Convolutional {
    fn shape(&self) -> Shape {
        let outputs = self.outputs();
        let is_transparent = self.label(2 * self.states() - 1) == (1 << outputs) - 1;
        Shape {
            name: "convolutional",
            outer_options: "--soft --soft-format --erasures",
            decoder_options: "--traceback --fold",
            runs_free: self.termination == Termination::None,
            soft: Some(Trellis {
                outputs,
                period: self.coded_bits(self.masks.len()),
                is_transparent,
            }),
            ..Shape::default()
        }
    }

    fn width(&self, _: Place) -> usize {
        1
    }

    fn coded_bits(&self, bits: usize) -> Result<usize> {
        let bounded = Self { most_bits: self.most_bits.or(self.usual_bits), ..self.clone() };
        if self.is_tail_biting() {
            bounded.check_frame(bits)?;
        }
        Ok(self.coded_bits(bits + self.tail()))
    }

    fn run(&self, end: End, place: Place, frames: Vec<Frame>) -> Vec<Frame> {
        let depth =
            place.traceback.map(|depth| if depth == 0 { self.default_traceback() } else { depth });
        let (viterbi, traceback) =
            (Viterbi::new(self), depth.and_then(|it| self.traceback(it).ok()));
        let pass = |frame: &Frame| match end {
            End::Encoder => frame.with(self.codeword(&frame.bits())),
            End::Decoder => frame.with(viterbi.decode(&frame.values, traceback)),
        };
        frames.iter().map(pass).collect()
    }

    fn circuit(&self, end: End, place: Place, given: &[Given], goal: Goal) -> Result<Circuit> {
        let words = match place {
            Place { is_outermost: false, .. } => "--stream 1",
            Place { is_free: true, .. } => "--stream 2",
            _ => "",
        };
        built_by(|request| self.cores(request), (end, words, given), goal)
    }
}
