//! Why a proof ends early.

use crate::error::Error;

/// The result of a step of a proof.
pub(super) type Outcome<T> = Result<T, Stop>;

pub(super) enum Stop {
    /// The circuit seems wrong on one of these inputs.
    Suspects(Vec<Vec<bool>>),
    Undecided(String),
    Error(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Stop::Error(error)
    }
}
