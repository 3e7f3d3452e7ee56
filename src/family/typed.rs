//! The words that named a code, in their order.

use std::fmt;

use clap::parser::ValueSource;
use clap::{ArgMatches, Command};

use crate::shell;

/// An option without its dashes, a value, or both.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Word {
    pub name: Option<String>,
    pub value: Option<String>,
}

impl Word {
    pub fn option(name: &str, value: impl ToString) -> Self {
        Self { name: Some(name.to_owned()), value: Some(value.to_string()) }
    }

    pub fn switch(name: &str) -> Self {
        Self { name: Some(name.to_owned()), value: None }
    }
}

#[derive(Clone)]
pub(crate) struct Typed {
    family: String,
    pub words: Vec<Word>,
}

impl Typed {
    /// The family's own options, as far as they were typed.
    pub fn new(family: &Command, matches: &ArgMatches) -> Self {
        let mut words = Vec::new();
        for argument in family.get_arguments() {
            let id = argument.get_id().as_str();
            if matches.value_source(id) != Some(ValueSource::CommandLine) {
                continue;
            }
            let takes_value = argument
                .get_num_args()
                .map_or(argument.get_action().takes_values(), |n| n.takes_values());
            let values = matches.get_raw(id).into_iter().flatten();
            for (index, value) in matches.indices_of(id).into_iter().flatten().zip(values) {
                let name = argument.get_long().map(str::to_owned);
                let value = takes_value.then(|| value.to_string_lossy().into_owned());
                words.push((index, Word { name, value }));
            }
        }
        words.sort();
        let words = words.into_iter().map(|(_, word)| word).collect();
        Self { family: family.get_name().to_owned(), words }
    }
}

/// As a shell reads them back.
impl fmt::Display for Typed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.family)?;
        self.words.iter().try_for_each(|Word { name, value }| match (name, value.as_deref()) {
            (Some(name), Some(value)) if value.len() > 1 && value.starts_with('-') => {
                write!(f, " --{name}={}", shell::quote(value))
            }
            (Some(name), Some(value)) => write!(f, " --{name} {}", shell::quote(value)),
            (Some(name), None) => write!(f, " --{name}"),
            (None, value) => write!(f, " {}", shell::quote(value.unwrap_or_default())),
        })
    }
}
