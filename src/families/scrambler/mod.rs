//! Scramblers and test patterns: the sequences of a linear feedback shift register.

mod arguments;
mod catalogue;
mod cores;
mod identify;
mod model;
mod report;
mod search;
mod seeds;
mod stage;
mod words;

use std::sync::Arc;

use itertools::Itertools;

pub(super) use arguments::{Arguments, Prbs};
use model::{Form, Mode, Scrambler};

use crate::algebra::Symbol;
use crate::code::{Fingerprint, Status};
use crate::cores::{Cores, End, Request};
use crate::error::{Error, Result};
use crate::family::stage::{Stage, no_stage};
use crate::family::{Answer, Code, Codec, Coder, Inquiry, Lines, Question, Settings};

impl Codec for Scrambler {
    fn describe(&self) -> Lines {
        let sum = self.terms().map(|term| format!("s[n-{term}]")).join(" + ");
        let rule = match self.mode {
            Mode::Additive => format!("s[n] = {sum}; the line carries data[n] + s[n]"),
            Mode::SelfSync => format!("s[n] = data[n] + {sum}; the line carries s[n]"),
            Mode::Pattern { inverted: false } => format!("s[n] = {sum}; the line carries s[n]"),
            Mode::Pattern { inverted: true } => format!("s[n] = {sum}; the line carries s[n] + 1"),
        };
        let mut lines = vec![
            ("code", self.name.into_iter().chain([self.kind()]).join(", ")),
            ("polynomial", self.poly().to_string()),
            ("sequence", rule),
            ("init", format!("{:#x}, whose bit i-1 is s[-i]", self.init)),
        ];
        if self.mode != Mode::SelfSync {
            let ((poly, fibonacci), (_, galois)) =
                (Form::Fibonacci.of(self), Form::Galois.of(self));
            let seeds = format!("the Fibonacci seed {fibonacci:#x} or the Galois seed {galois:#x}");
            lines.push(("as drawn", format!("{poly}, with {seeds}")));
        }
        lines.into_iter().map(|(label, text)| (label.to_owned(), text)).collect()
    }

    fn fingerprint(&self) -> String {
        let mut print = Fingerprint::new("scrambler");
        print.numbers([self.mode == Mode::SelfSync, self.is_inverted()].map(usize::from));
        for value in [self.taps, self.init] {
            print.numbers(value.to_le_bytes().map(usize::from));
        }
        print.finish()
    }

    fn encode(&self, bits: &[Symbol]) -> Result<Vec<Symbol>> {
        self.apply(bits, false)
    }

    fn info(&self, inquiry: &Inquiry) -> Result<String> {
        Ok(report::info(self, inquiry.json))
    }

    fn answer(&self, question: &Question) -> Result<()> {
        words::run(self, question)
    }

    fn coder(&self, end: End, settings: Settings) -> Result<Coder<'_>> {
        let order = settings.bit_order.unwrap_or(self.bit_order);
        Ok(Box::new(move |call| {
            let (bits, decodes) = (call.bits(order)?, end == End::Decoder);
            if decodes && matches!(self.mode, Mode::Pattern { .. }) {
                self.check_stretch(bits.len())?;
                let errors = self.lock(&bits).map(|lock| lock.errors);
                let status = if errors.is_some() { "locked" } else { "unlocked" };
                return Ok(Answer { status: status.into(), errors, ..Answer::default() });
            }
            let word = call.of_bits(self.run(&mut { self.init }, &bits, decodes), order);
            Ok(if decodes { Answer::found(Status::Clean, Some(word)) } else { Answer::sent(word) })
        }))
    }

    fn heeds(&self) -> &'static str {
        "--bit-order --data-width"
    }

    fn cores(&self, request: &mut Request) -> Result<Cores> {
        cores::cores(*self, request)
    }

    fn stage(&self) -> Result<Arc<dyn Stage>> {
        if let Mode::Pattern { .. } = self.mode { Err(no_stage()) } else { Ok(Arc::new(*self)) }
    }
}

impl Code {
    /// The bits that a scrambler was given, from those that it sent. Of a test pattern, that leaves
    /// the bits that are wrong.
    ///
    /// ```
    /// let code: hdlgen::Code = "scrambler --poly x^7+x^4+1 --self-sync".parse()?;
    /// assert_eq!(code.descramble(&code.encode(&[1, 1, 0, 1])?)?, [1, 1, 0, 1]);
    /// # Ok::<(), hdlgen::Error>(())
    /// ```
    pub fn descramble(&self, bits: &[Symbol]) -> Result<Vec<Symbol>> {
        let other = || Error::input("only a scrambler descrambles").hint("call `decoder`");
        self.get::<Scrambler>().ok_or_else(other)?.apply(bits, true)
    }
}
