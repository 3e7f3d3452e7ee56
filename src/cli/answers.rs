//! What `encode` and `decode` share for all codes: the words asked about, and the answers' way out.

use clap::{ArgMatches, FromArgMatches};

use super::output;
use crate::error::{Error, Result};
use crate::input::{self, Expected};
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
    /// One answer per word, printed only once every word has been understood.
    pub fn answer(
        &self,
        expected: Expected,
        mut answer: impl FnMut(&str) -> Result<String>,
    ) -> Result<()> {
        let mut notes = Vec::new();
        let (unit, words) = match self.typed.is_empty() {
            true => ("stdin, line", input::read_words("-", expected, &mut notes)?),
            false => ("word", (1..).zip(self.typed.iter().cloned()).collect()),
        };
        output::notes(&notes);
        let mut text = String::new();
        for (number, word) in words {
            text += &answer(&word).map_err(|error| error.at(format!("{unit} {number}")))?;
            text.push('\n');
        }
        output::print(&text)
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
