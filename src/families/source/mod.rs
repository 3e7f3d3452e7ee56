//! Source codes: prefix codes that compress.

mod arguments;
mod cores;
mod model;
mod report;
mod words;

pub(super) use arguments::{Huffman, ShannonFano};
use model::SourceCode;

use crate::algebra::Symbol;
use crate::cores::{Cores, Request};
use crate::error::{Error, Result};
use crate::family::{
    Code, Codec, Family, Help, Inquiry, Lines, Overview, Question, Traps, Workings,
};
use crate::options::Reach;

/// A larger tree is of no use to the eye.
const MAX_LEAVES: usize = 64;

impl Family for Huffman {
    const HELP: Help = Help {
        example: ["huffman --weights 4,2,1,1", "--emit both", "0,3,1", "011110"],
        options: &["--with --byte-lanes --data-width --bit-order --tree"],
        lacks: &["rates", "prove"],
    };

    fn build(self, traps: &mut Traps) -> Result<impl Codec + use<>> {
        self.code(&mut traps.notes)
    }
}

impl Family for ShannonFano {
    const HELP: Help = Help {
        example: ["shannon-fano --weights 4,2,1,1", "--emit both", "0,3,1", "011110"],
        ..Huffman::HELP
    };

    fn build(self, traps: &mut Traps) -> Result<impl Codec + use<>> {
        self.code(&mut traps.notes)
    }
}

impl Codec for SourceCode {
    fn describe(&self) -> Lines {
        self.describe()
    }

    fn fingerprint(&self) -> String {
        self.fingerprint()
    }

    fn encode(&self, symbols: &[Symbol]) -> Result<Vec<Symbol>> {
        self.encode(symbols)
    }

    fn info(&self, inquiry: &Inquiry) -> Result<String> {
        Ok(report::info(self, inquiry.workings, inquiry.json))
    }

    fn answer(&self, question: &Question) -> Result<()> {
        let run = if question.decoding { words::decode } else { words::encode };
        run(self, &question.words, question.style)
    }

    fn cores(&self, request: &mut Request) -> Result<Cores> {
        cores::cores(self, request)
    }

    fn overview(&self, _: Reach) -> Result<Overview> {
        let workings = Workings { tree: self.table.ranked.len() <= MAX_LEAVES, explain: false };
        Ok(Overview { table: Some(report::info(self, workings, false)), ..Overview::default() })
    }
}

impl Code {
    /// The symbols that the digits of a source code stand for.
    pub fn decompress(&self, digits: &[Symbol]) -> Result<Vec<Symbol>> {
        let other = || Error::input("only a source code decompresses").hint("call `decoder`");
        self.get::<SourceCode>().ok_or_else(other)?.decode(digits)
    }
}
