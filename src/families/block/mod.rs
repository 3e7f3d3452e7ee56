//! The block codes. Their mathematics is in `code` and their circuits are in `cores`, both written
//! once for all of them.

mod arguments;
mod bytes;
mod coder;
mod decoder;
mod dumps;
mod equivalence;
mod family;
mod field;
mod info;
mod link;
pub(crate) mod list;
mod memory;
mod preset;
mod rates;
mod roots;
mod stage;
mod strengths;
mod tables;
mod transforms;
mod words;

use std::sync::Arc;

pub(super) use arguments::*;
pub use decoder::WordDecoder;
pub(crate) use field::FieldChoice;
pub(super) use memory::{SecDaec, SscDsd};
pub(super) use preset::Preset;
pub use rates::Rates;
pub(super) use roots::{Bch, ReedSolomon};

use crate::algebra::Symbol;
use crate::awgn::{Link, Reception};
use crate::circuit::field::check_supported;
use crate::code::BlockCode;
use crate::cores::{Cores, End, Request, parallel, ram, stream};
use crate::error::Result;
use crate::family::stage::{Stage, no_stage};
use crate::family::{
    Codec, Coder, Inquiry, Lines, Overview, Question, Settings, ShownMatrix, check_message, figure,
    parsed,
};
use crate::options::{Emit, Options, Reach};

impl Codec for Arc<BlockCode> {
    fn describe(&self) -> Lines {
        BlockCode::describe(self)
    }

    fn fingerprint(&self) -> String {
        BlockCode::fingerprint(self)
    }

    fn encode(&self, message: &[Symbol]) -> Result<Vec<Symbol>> {
        self.check_address()?;
        check_message(&self.field, message, self.k()).map(|()| BlockCode::encode(self, message))
    }

    fn info(&self, inquiry: &Inquiry) -> Result<String> {
        info::info(self, inquiry)
    }

    fn answer(&self, question: &Question) -> Result<()> {
        self.check_address()?;
        let bytes: bytes::Bytes = parsed(question.matches)?;
        match (bytes.are_given()?, question.decoding) {
            (true, true) => bytes::Job::new(self, &bytes, question.style)?.decode(question),
            (true, false) => bytes::Job::new(self, &bytes, question.style)?.encode(),
            (false, true) => words::decode(self, question),
            (false, false) => words::encode(self, question),
        }
    }

    fn coder(&self, end: End, settings: Settings) -> Result<Coder<'_>> {
        coder::coder(self, end, settings)
    }

    fn heeds(&self) -> &'static str {
        "--correct --complete --burst --bit-order --byte-lanes --erasures"
    }

    fn cores(&self, request: &mut Request) -> Result<Cores> {
        check_supported(&self.field)?;
        match request.left.stream.or(self.default_stream.filter(|_| !request.left.parallel)) {
            _ if ram::is_asked_for(request) => ram::cores(self, request),
            Some(lanes) => stream::cores(self, lanes, request),
            None => parallel::cores(self, request),
        }
    }

    fn stage(&self) -> Result<Arc<dyn Stage>> {
        let streams = self.streams() && self.field.characteristic() == 2 && self.redundancy() > 0;
        if streams { Ok(Arc::new(self.clone())) } else { Err(no_stage()) }
    }

    fn link(&self, reception: &Reception) -> Result<Link<'_>> {
        link::link(self, reception)
    }

    fn overview(&self, reach: Reach) -> Result<Overview> {
        let (n, k, distance) = (self.n(), self.k(), self.distance());
        let at_least = if distance.exact().is_some() { "" } else { "≥ " };
        let figures = vec![
            figure(n, "symbols in a codeword"),
            figure(k, "in a message"),
            figure(format!("{at_least}{}", distance.lower), "distance"),
            figure(format!("{:.3}", k as f64 / n as f64), "rate"),
        ];
        let checks = (self.check.height(), n);
        let matrices = vec![
            ShownMatrix::new("Generator matrix G", (k, n), |row| self.generator_row(row)),
            ShownMatrix::new("Check matrix H", checks, |row| self.check[row].to_vec()),
        ];
        // An encoder may be built for a code that has no decoder, and so no rates.
        let rates = Rates::new(self, reach).ok().map(|rates| Ok((rates.svg()?, rates.to_string())));
        Ok(Overview { figures, matrices, rates: rates.transpose()?, ..Overview::default() })
    }

    fn self_tested(&self, _: &Options) -> Result<Emit> {
        Ok(Emit::Both)
    }
}
