//! What every code answers for itself.

use std::any::Any;
use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use super::coder::{Coder, Settings};
use super::inquiry::Inquiry;
use super::overview::Overview;
use super::question::Question;
use super::stage::{Stage, no_stage};
use crate::algebra::{Field, Symbol};
use crate::awgn::{Link, Reception};
use crate::cores::{Cores, End, Request, no_self_test};
use crate::error::{Error, Result};
use crate::options::{Emit, Options, Reach};

/// Each a label and its text.
pub(crate) type Lines = Vec<(String, String)>;

/// One code: its software model, its reports and its circuits.
pub(crate) trait Codec: Any + Debug + Send + Sync + RefUnwindSafe {
    /// All that two ends of a link must agree on.
    fn describe(&self) -> Lines;

    /// A hash of the map from messages to codewords. It must never change.
    fn fingerprint(&self) -> String;

    /// The library's `encode`.
    fn encode(&self, message: &[Symbol]) -> Result<Vec<Symbol>>;

    /// `hdlgen info`.
    fn info(&self, inquiry: &Inquiry) -> Result<String>;

    /// `hdlgen encode` and `hdlgen decode`.
    fn answer(&self, question: &Question) -> Result<()>;

    /// One end of the model, for another language.
    fn coder(&self, end: End, settings: Settings) -> Result<Coder<'_>>;

    /// The flags of the settings that its coders heed, and `--erasures` if its decoder takes any.
    fn heeds(&self) -> &'static str {
        ""
    }

    /// Takes the options of its circuits out of the request.
    fn cores(&self, request: &mut Request) -> Result<Cores>;

    /// What opens a header or a report.
    fn identity(&self) -> Lines {
        [self.describe(), vec![("fingerprint".into(), self.fingerprint())]].concat()
    }

    /// The code as a stage of a chain.
    fn stage(&self) -> Result<Arc<dyn Stage>> {
        Err(no_stage())
    }

    /// The code and its decoder, for `rates --channel awgn`.
    fn link(&self, _: &Reception) -> Result<Link<'_>> {
        Err(Error::input("rates needs a code that corrects errors").hint(self.as_block_code()))
    }

    /// What a data sheet shows of the code itself.
    fn overview(&self, _: Reach) -> Result<Overview> {
        Ok(Overview::default())
    }

    /// The parts that a board's self-test needs.
    fn self_tested(&self, _: &Options) -> Result<Emit> {
        Err(no_self_test())
    }

    /// The way out where only a block code will do.
    fn as_block_code(&self) -> &'static str {
        "try hamming, bch, reed-solomon or linear"
    }
}

/// What `--help` shows of a family.
#[derive(Debug)]
pub(crate) struct Help {
    /// A code, from the family's name on; circuit options that suit it; a message; a received word.
    pub example: [&'static str; 4],
    /// The shared options that it takes, beside those that all families take.
    pub options: &'static [&'static str],
    /// The actions that are not for it.
    pub lacks: &'static [&'static str],
}

impl Help {
    pub fn name(&self) -> &'static str {
        self.example[0].split(' ').next().unwrap_or_default()
    }

    pub fn takes(&self, flag: &str) -> bool {
        self.options.iter().flat_map(|flags| flags.split(' ')).any(|listed| listed == flag)
    }
}

pub(crate) fn check_message(field: &Field, message: &[Symbol], length: usize) -> Result<()> {
    if message.len() != length {
        return Err(input_error!("the word has {} symbols, not {length}", message.len()));
    }
    match message.iter().find(|&&symbol| !field.contains(symbol)) {
        Some(symbol) => Err(input_error!("{symbol} is no symbol of {field}")),
        None => Ok(()),
    }
}
