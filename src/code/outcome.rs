//! What a decoder finds.

use crate::algebra::Symbol;

/// A decoder's verdict on a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// The word is a codeword.
    Clean,
    /// The word is no codeword, but within reach of one.
    Corrected,
    /// No codeword is within reach.
    Uncorrectable,
}

impl std::fmt::Display for Status {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Status::Clean => "clean",
            Status::Corrected => "corrected",
            Status::Uncorrectable => "uncorrectable",
        })
    }
}

/// The codeword within reach of a word.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Correction {
    /// The message that the codeword carries.
    pub message: Vec<Symbol>,
    /// The codeword, position 0 first.
    pub codeword: Vec<Symbol>,
    /// The positions at which the word differs from it, ascending.
    pub errors: Vec<usize>,
}

/// What a decoder makes of a word.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decoded {
    /// The verdict.
    pub status: Status,
    /// H times the word, after any inversion is undone.
    pub syndrome: Vec<Symbol>,
    /// Present unless the word is uncorrectable.
    pub correction: Option<Correction>,
}
