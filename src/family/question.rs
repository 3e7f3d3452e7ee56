//! What `encode` and `decode` share for all codes: the words asked about, and the answers' way out.

use clap::ArgMatches;

use crate::error::{Error, Result};
use crate::host;
use crate::input::{Expected, WordList};
use crate::options::Reach;

/// One `hdlgen encode` or `hdlgen decode`.
pub(crate) struct Question<'a> {
    /// The words that name the code.
    pub command: &'a str,
    pub decoding: bool,
    pub words: Words,
    pub style: Style,
    pub reach: Reach,
    pub erasures: Vec<usize>,
    /// For the options that the family added.
    pub matches: &'a ArgMatches,
}

#[derive(clap::Args)]
pub(crate) struct Words {
    /// As 1000101 or 1,0,0,0,1,0,1 (position 0 first), or as a port's value 0x51. Without any,
    /// one word a line on stdin
    #[arg(id = "word", value_name = "WORD")]
    pub typed: Vec<String>,
}

/// How words are written and answers printed.
#[derive(clap::Args, Clone, Copy)]
pub(crate) struct Style {
    /// Print one JSON object per word
    #[arg(long)]
    pub json: bool,
    /// Lists start with the highest position, as symbols are sent
    #[arg(long)]
    pub msb_first: bool,
    /// Show each step
    #[arg(long)]
    pub explain: bool,
}

impl Words {
    /// One answer per word, printed only once every word that has come has been understood.
    pub fn answer(
        &self,
        expected: Expected,
        mut answer: impl FnMut(&str) -> Result<String>,
    ) -> Result<()> {
        let mut answers = |unit: &str, words: Vec<(usize, String)>| -> Result<String> {
            let line = |(number, word): (usize, String)| match answer(&word) {
                Ok(text) => Ok(text + "\n"),
                Err(error) => Err(error.at(format!("{unit} {number}"))),
            };
            words.into_iter().map(line).collect()
        };
        if !self.typed.is_empty() {
            return host::print(&answers("word", (1..).zip(self.typed.clone()).collect())?);
        }
        let mut list = WordList::of_stdin(expected)?;
        converse(|| {
            let mut notes = Vec::new();
            let words = list.more(&mut notes)?;
            host::notes(&notes);
            answers("stdin, line", words)
        })
    }
}

/// Prints answers until there are no more. Input may be endless, so it is not read for nobody; but
/// words that were not looked at are no success.
fn converse(mut answers: impl FnMut() -> Result<String>) -> Result<()> {
    let mut is_read = true;
    loop {
        match answers()? {
            text if text.is_empty() => return Ok(()),
            text if is_read => is_read = host::deliver(text.as_bytes())?,
            _ => return Err(Error::input("the output was closed before the input ended")),
        }
    }
}

impl Style {
    /// The steps, where they are asked for.
    pub fn steps(self, steps: impl FnOnce() -> Result<Vec<String>>) -> Result<Vec<String>> {
        if self.explain { steps() } else { Ok(Vec::new()) }
    }

    /// An answer: its steps and then its line, or its object with the steps in it.
    pub fn show(
        self,
        steps: Vec<String>,
        line: impl FnOnce() -> String,
        object: impl FnOnce() -> serde_json::Value,
    ) -> String {
        if !self.json {
            return steps.into_iter().map(|step| step + "\n").collect::<String>() + &line();
        }
        let mut object = object();
        if self.explain {
            object["steps"] = steps.into();
        }
        object.to_string()
    }
}

/// Exit status 1, after the results are out.
pub(crate) fn verdict(uncorrectable: usize) -> Result<()> {
    match uncorrectable {
        0 => Ok(()),
        1 => Err(Error::check("a word is uncorrectable")),
        count => Err(Error::check(format!("{count} words are uncorrectable"))),
    }
}
