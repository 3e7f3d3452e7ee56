//! What `encode` and `decode` share for all codes: the words asked about, and the answers' way out.

use clap::{ArgMatches, FromArgMatches};
use serde_json::json;

use super::output;
use crate::algebra::Symbol;
use crate::code::Decoded;
use crate::error::{Error, Result};
use crate::input::{Expected, WordList, joined};
use crate::spec;

#[derive(clap::Args)]
pub(super) struct Words {
    /// As 1000101 or 1,0,0,0,1,0,1 (position 0 first), or as a port's value 0x51. Without any,
    /// one word a line on stdin
    #[arg(id = "word", value_name = "WORD")]
    pub typed: Vec<String>,
}

/// How the answers are printed.
#[derive(Clone, Copy)]
pub(super) struct Style {
    pub json: bool,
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
            return output::print(&answers("word", (1..).zip(self.typed.clone()).collect())?);
        }
        let mut list = WordList::of_stdin(expected);
        converse(|| {
            let mut notes = Vec::new();
            let words = list.more(&mut notes)?;
            output::notes(&notes);
            answers("stdin, line", words)
        })
    }
}

/// Prints answers until there are no more. Input may be endless, so it is not read for nobody; but
/// words that were not looked at are no success.
pub(super) fn converse(mut answers: impl FnMut() -> Result<String>) -> Result<()> {
    let mut is_read = true;
    loop {
        match answers()? {
            text if text.is_empty() => return Ok(()),
            text if is_read => is_read = output::deliver(text.as_bytes())?,
            _ => return Err(Error::input("the output was closed before the input ended")),
        }
    }
}

impl Style {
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
pub(super) fn verdict(uncorrectable: usize) -> Result<()> {
    match uncorrectable {
        0 => Ok(()),
        1 => Err(Error::check("a word is uncorrectable")),
        count => Err(Error::check(format!("{count} words are uncorrectable"))),
    }
}

pub(super) fn parsed<T: FromArgMatches>(matches: &ArgMatches) -> Result<T> {
    T::from_arg_matches(matches).map_err(spec::usage_error)
}

pub(super) fn as_json(decoded: &Decoded) -> serde_json::Value {
    let mut object = json!({"status": decoded.status.to_string(), "syndrome": decoded.syndrome});
    if let Some(found) = &decoded.correction {
        object["message"] = json!(found.message);
        object["codeword"] = json!(found.codeword);
        object["errors"] = json!(found.errors);
    }
    object
}

/// `words` are the message and the codeword as they are written, and `spell` writes the syndrome.
pub(super) fn as_line(
    decoded: &Decoded,
    words: Option<[String; 2]>,
    spell: impl Fn(&[Symbol]) -> String,
) -> String {
    let mut line = decoded.status.to_string();
    if let Some([message, codeword]) = words {
        line += &format!("  message={message}  codeword={codeword}");
    }
    if !decoded.syndrome.is_empty() {
        line += &format!("  syndrome={}", spell(&decoded.syndrome));
    }
    if let Some(found) = decoded.correction.as_ref().filter(|found| !found.errors.is_empty()) {
        line += &format!("  errors={}", joined(&found.errors, ","));
    }
    line
}
