//! Source codes: prefix codes that compress.

mod arguments;
mod cores;
mod model;
mod report;
mod words;

use itertools::Itertools;

pub(super) use arguments::{Huffman, ShannonFano};
use model::SourceCode;

use crate::algebra::Symbol;
use crate::code::{Fingerprint, Status};
use crate::cores::{Cores, End, Request};
use crate::error::{Error, Result};
use crate::family::{
    Answer, Code, Codec, Coder, Data, Inquiry, Lines, Overview, Question, Settings, Workings,
};
use crate::options::Reach;

/// A larger tree is of no use to the eye.
const MAX_LEAVES: usize = 64;

impl Codec for SourceCode {
    fn describe(&self) -> Lines {
        let Self { alphabet, block, table, .. } = self;
        let family = self.family().replace('_', "-");
        let blocks = if *block > 1 { format!(" in blocks of {block}") } else { "".into() };
        let code = format!("{family}, {alphabet} symbols{blocks}, radix {}", table.radix);
        let (count, shortest, longest) =
            (table.ranked.len(), table.runs()[0].length, table.longest());
        let order = if table.follows_entries() { "" } else { " in the order given" };
        let codewords = format!("{count}, canonical{order}, of {shortest} to {longest} digits");
        vec![("code".into(), code), ("codewords".into(), codewords)]
    }

    fn fingerprint(&self) -> String {
        let mut print = Fingerprint::new("source");
        print.numbers([self.table.radix, self.alphabet, self.block]);
        print.numbers(self.table.lengths());
        if !self.table.follows_entries() {
            print.numbers(self.table.ranked.iter().copied());
        }
        print.finish()
    }

    fn encode(&self, symbols: &[Symbol]) -> Result<Vec<Symbol>> {
        let (count, block) = (symbols.len(), self.block);
        refuse_if!(!count.is_multiple_of(block), "{count} symbols are no whole blocks of {block}")
            .without_hint()?;
        if let Some(block) = symbols.chunks(block).find(|block| self.codeword(block).is_empty()) {
            let names = block.iter().map(|&symbol| self.name(symbol)).join(",");
            return Err(input_error!("`{names}` has no codeword")
                .hint("give every symbol that can occur a weight or length above zero"));
        }
        Ok(symbols.chunks(block).flat_map(|block| self.codeword(block)).copied().collect())
    }

    fn info(&self, inquiry: &Inquiry) -> Result<String> {
        Ok(report::info(self, inquiry.workings, inquiry.json))
    }

    fn answer(&self, question: &Question) -> Result<()> {
        let run = if question.decoding { words::decode } else { words::encode };
        run(self, &question.words, question.style)
    }

    fn coder(&self, end: End, _: Settings) -> Result<Coder<'_>> {
        Ok(Box::new(move |call| {
            refuse_if!(matches!(call.word, Data::Port(_)), "a source code has words of any length")
                .hint("give a list, or bytes that are one symbol or digit each")?;
            let (from, to) = (self.alphabet, self.table.radix);
            let (from, to) = end.pick((from, to), (to, from));
            refuse_if!(
                to > 256 && matches!(call.word, Data::Bytes(_)),
                "{to} symbols do not fit in a byte"
            )
            .hint("give a list")?;
            let word = call.symbols(8, from)?;
            if end == End::Encoder {
                return Ok(Answer::sent(call.of_symbols(&self.encode(&word)?, 8)));
            }
            Ok(match self.decode_prefix(&word) {
                (message, None) => Answer::found(Status::Clean, Some(call.of_symbols(&message, 8))),
                _ => Answer::found(Status::Uncorrectable, None),
            })
        }))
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
        let (symbols, fault) = self.get::<SourceCode>().ok_or_else(other)?.decode_prefix(digits);
        fault.map_or(Ok(symbols), |fault| Err(Error::check(fault.to_string())))
    }
}
