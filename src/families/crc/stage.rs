//! A CRC as a stage of a chain.

use super::model::Crc;
use crate::circuit::Circuit;
use crate::cores::End;
use crate::error::Result;
use crate::family::Codec;
use crate::family::stage::{Frame, Place, Shape, Stage, built_by};
use crate::optimize::Goal;
use crate::options::Given;

impl Stage for Crc {
    fn shape(&self) -> Shape {
        Shape {
            name: "crc",
            unit: 8,
            options: "--pipeline",
            checks: self.width as f64,
            ..Shape::default()
        }
    }

    fn coded_bits(&self, bits: usize) -> Result<usize> {
        refuse_if!(
            !self.width.is_multiple_of(8),
            "a CRC of {} bits is not whole bytes",
            self.width
        )
        .hint("take one of 8, 16, 24 or 32 bits")?;
        Ok(bits + self.width)
    }

    fn run(&self, end: End, _: Place, frames: Vec<Frame>) -> Vec<Frame> {
        let size = self.width / 8;
        let pass = |frame: &Frame| {
            let bytes = frame.bytes();
            if end == End::Encoder {
                return frame.with_bytes(self.packet(&bytes));
            }
            let data = &bytes[..bytes.len().saturating_sub(size)];
            let uncorrectable = frame.uncorrectable || self.packet(data) != bytes;
            Frame { uncorrectable, ..frame.with_bytes(data.iter().copied()) }
        };
        frames.iter().map(pass).collect()
    }

    fn circuit(&self, end: End, _: Place, given: &[Given], goal: Goal) -> Result<Circuit> {
        built_by(|request| self.cores(request), (end, "--stream 8", given), goal)
    }
}
