//! Encoders and decoders of source codes: streams with a symbol or block in each beat of one side,
//! and packed digits on the other.

mod check;
mod decoder;
mod encoder;
mod feeder;
mod parts;
mod shape;
mod symbol;

use std::mem::take;
use std::sync::Arc;

use crate::check::job::Job;
use crate::check::plan::Plan;
use crate::circuit::Circuit;
use crate::cores::{Core, Cores};
use crate::cores::{End, Request};
use crate::error::Result;
use crate::families::source::model::SourceCode;
use crate::optimize::Goal;
use crate::options::{BitOrder, ExtraPort};
use shape::Shape;

const MAX_WORD_DIGITS: usize = 1024;

#[derive(Debug)]
struct Coder {
    code: SourceCode,
    shape: Shape,
    end: End,
    /// Whether an encoder has the port `invalid`, as every decoder does.
    flags_invalid: bool,
}

pub(super) fn cores(code: &SourceCode, request: &mut Request) -> Result<Cores> {
    let ends = request.ends("a source code")?;
    let flags_invalid = request.port(ExtraPort::Invalid);
    let word = request.data_width(32, MAX_WORD_DIGITS)?;
    let msb_first = request.left.bit_order.take() == Some(BitOrder::MsbFirst);
    let shape = Shape::new(code, word, msb_first, take(&mut request.left.byte_lanes))?;
    Ok(ends
        .iter()
        .map(|&end| Arc::new(Coder { code: code.clone(), shape, end, flags_invalid }) as _)
        .collect())
}

impl Core for Coder {
    fn title(&self) -> &'static str {
        self.end.pick("stream encoder", "stream decoder")
    }

    fn stem(&self) -> String {
        self.code.family().to_owned()
    }

    fn suffix(&self) -> &'static str {
        self.end.suffix()
    }

    fn build(&self, _: Goal) -> Result<Circuit> {
        match self.end {
            End::Encoder => encoder::build(&self.code, self.shape, self.flags_invalid),
            End::Decoder => decoder::build(&self.code, self.shape),
        }
    }

    fn plan(&self, _: &Job) -> Result<Plan<'_>> {
        Ok(Plan::Stream(Box::new(|job, random| {
            Ok(check::traffic(job, &self.code, self.shape, self.end, self.flags_invalid, random))
        })))
    }
}
