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

use crate::check::{Bench, Job, Plan};
use crate::circuit::Circuit;
use crate::cores::{Core, Cores, End, Names, Request, example};
use crate::error::Result;
use crate::families::source::model::SourceCode;
use crate::optimize::Goal;
use crate::options::{BitOrder, ExtraPort};
use shape::{Coder, Shape};

const MAX_WORD_DIGITS: usize = 1024;

pub(super) fn cores(code: &SourceCode, request: &mut Request) -> Result<Cores> {
    let ends = request.ends("a source code")?;
    let flags_invalid = request.port(ExtraPort::Invalid);
    let word = request.data_width(32, MAX_WORD_DIGITS)?;
    let msb_first = request.left.bit_order.take() == Some(BitOrder::MsbFirst);
    let shape = Shape::new(code, word, msb_first, take(&mut request.left.byte_lanes))?;
    let coder = |&end: &End| Arc::new(Coder { code: code.clone(), shape, end, flags_invalid }) as _;
    Ok(ends.iter().map(coder).collect())
}

impl Core for Coder {
    fn names(&self) -> Names {
        let title = self.end.pick("stream encoder", "stream decoder");
        Names::new(title, self.code.family().to_owned(), self.end.suffix())
    }

    fn purpose(&self) -> &'static str {
        self.end.pick(
            "Compresses a stream of symbols: each becomes its codeword, and the codewords are \
             packed into words.",
            "Unpacks a stream of codewords, and gives back their symbols.",
        )
    }

    fn example(&self, _: &Job, bench: &mut Bench) -> Result<String> {
        example::packet(check::example(self, &mut bench.random), bench)
    }

    fn build(&self, _: Goal) -> Result<Circuit> {
        match self.end {
            End::Encoder => encoder::build(&self.code, self.shape, self.flags_invalid),
            End::Decoder => decoder::build(&self.code, self.shape),
        }
    }

    fn plan(&self, _: &Job) -> Result<Plan<'_>> {
        Ok(Plan::Stream(Box::new(|job, random| Ok(check::traffic(self, job, random)))))
    }
}
