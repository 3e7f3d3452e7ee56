//! Errors as values: a cause, and where there is one, the next step.

use std::fmt;

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// Lines for the user about a request that was carried out, but may not be what they meant.
pub(crate) type Notes = Vec<String>;

/// Who has to act on an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A circuit failed a check.
    Check,
    /// The request is malformed, impossible or past a limit, or a file cannot be used.
    Input,
    /// An outside tool is missing or broke.
    Tool,
}

/// What went wrong, and a way out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    cause: String,
    hint: Option<String>,
    ways: Vec<Way>,
}

/// A change of the circuit options that may get round a refusal. `design` tries it, and makes it a
/// hint if it works. Each part is an option as it is typed, or empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Way {
    pub without: String,
    pub with: String,
}

impl Error {
    fn new(kind: ErrorKind, cause: impl Into<String>) -> Self {
        Self { kind, cause: cause.into(), hint: None, ways: Vec::new() }
    }

    pub(crate) fn input(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, cause)
    }

    pub(crate) fn check(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Check, cause)
    }

    /// A circuit of hdlgen's is wrong.
    pub(crate) fn own_fault(cause: impl Into<String>) -> Self {
        Self::check(cause).hint("the fault is hdlgen's, not yours: please report the command")
    }

    pub(crate) fn tool(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Tool, cause)
    }

    /// Adds the next step.
    pub(crate) fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }

    /// Proposes an option, in place of any that excludes it.
    pub(crate) fn try_with(self, option: impl Into<String>) -> Self {
        self.try_instead("", option)
    }

    /// Proposes to leave an option out.
    pub(crate) fn try_without(self, option: impl Into<String>) -> Self {
        self.try_instead(option, "")
    }

    pub(crate) fn try_instead(
        mut self,
        without: impl Into<String>,
        with: impl Into<String>,
    ) -> Self {
        self.ways.push(Way { without: without.into(), with: with.into() });
        self
    }

    /// The message without its hint.
    pub(crate) fn cause(&self) -> &str {
        &self.cause
    }

    pub(crate) fn ways(&self) -> &[Way] {
        &self.ways
    }

    /// Puts the ways that work before the hint.
    pub(crate) fn with_tried_ways(self, ways: Vec<String>) -> Self {
        let ways: Vec<String> = ways.into_iter().chain(self.hint).collect();
        Self { hint: (!ways.is_empty()).then(|| ways.join("; or ")), ways: Vec::new(), ..self }
    }

    /// Replaces words of the hint.
    pub(crate) fn reworded(self, from: &str, to: &str) -> Self {
        Self { hint: self.hint.map(|hint| hint.replace(from, to)), ..self }
    }

    /// Says where the cause lies, such as an option or a file.
    pub(crate) fn at(mut self, place: impl fmt::Display) -> Self {
        self.cause = format!("{place}: {}", self.cause);
        self
    }

    /// Who has to act on this error.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.cause)?;
        match &self.hint {
            Some(hint) => write!(f, "\nhint: {hint}"),
            None => Ok(()),
        }
    }
}

impl std::error::Error for Error {}
