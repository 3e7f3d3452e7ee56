//! A block code as a stage of a chain.

use std::sync::Arc;

use crate::circuit::Circuit;
use crate::code::{BlockCode, Decoder, Status};
use crate::cores::End;
use crate::error::Result;
use crate::family::Codec;
use crate::family::stage::{Frame, Place, Shape, Stage, built_by};
use crate::optimize::Goal;
use crate::options::Given;

impl Stage for Arc<BlockCode> {
    fn shape(&self) -> Shape {
        let (bits, t) = (self.field.symbol_bits(), self.default_radius().0);
        let word = self.word();
        Shape {
            name: if bits == 1 { "cyclic" } else { "rs" },
            takes: Some(self.k() * bits),
            decoder_options: "--max-latency",
            checks: (word.redundancy() * bits) as f64 - word.sphere_size(t).bits() as f64,
            corrects: t > 0,
            ..Shape::default()
        }
    }

    fn width(&self, _: Place) -> usize {
        let is_bytes = self.field.is_binary() && (self.n() | self.k()).is_multiple_of(8);
        if is_bytes { 8 } else { self.field.symbol_bits() }
    }

    fn coded_bits(&self, _: usize) -> Result<usize> {
        Decoder::new(self, self.radius(Default::default())?)?;
        Ok(self.n() * self.field.symbol_bits())
    }

    /// The highest position travels first. The data of a lost block stays as it came.
    fn run(&self, end: End, _: Place, frames: Vec<Frame>) -> Vec<Frame> {
        let (code, bits): (&BlockCode, _) = (self, self.field.symbol_bits());
        let word = |frame: &Frame| Vec::from_iter(frame.numbers(bits).into_iter().rev());
        let with =
            |frame: &Frame, word: &[u16]| frame.with_numbers(word.iter().rev().copied(), bits);
        if end == End::Encoder {
            return frames.iter().map(|frame| with(frame, &code.encode(&word(frame)))).collect();
        }
        let decoder = code.radius(Default::default()).and_then(|radius| Decoder::new(code, radius));
        let decoder = decoder.expect("coded_bits has tried it");
        let decode = |frame: &Frame| {
            let word = word(frame);
            let decoded = decoder.decode(&word, &[]);
            let data =
                decoded.correction.as_ref().map_or(&word[code.redundancy()..], |it| &it.message);
            Frame {
                corrected: frame.corrected || decoded.status == Status::Corrected,
                uncorrectable: frame.uncorrectable || decoded.status == Status::Uncorrectable,
                ..with(frame, data)
            }
        };
        frames.iter().map(decode).collect()
    }

    fn circuit(&self, end: End, place: Place, given: &[Given], goal: Goal) -> Result<Circuit> {
        let lanes = self.width(place) / self.field.symbol_bits();
        let words = format!("--stream {lanes} {}", end.pick("", "--max-latency none"));
        built_by(|request| self.cores(request), (end, &words, given), goal)
    }
}
