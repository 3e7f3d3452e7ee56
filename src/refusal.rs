//! The short way to refuse a request: `refuse_if!(k > n, "k = {k} is too large").hint("…")?`.

use crate::error::{Error, Result};

/// An input error, with its cause written as for `format!`.
macro_rules! input_error {
    ($($cause:tt)+) => { $crate::error::Error::input(format!($($cause)+)) };
}

/// A [`Refusal`] where the condition holds. Only then is the cause evaluated.
macro_rules! refuse_if {
    ($condition:expr, $($cause:tt)+) => {
        $crate::refusal::Refusal(if $condition { Some(input_error!($($cause)+)) } else { None })
    };
}

/// An error that still lacks its hint, or none.
#[must_use]
pub(crate) struct Refusal(pub Option<Error>);

impl Refusal {
    pub fn hint(self, hint: impl Into<String>) -> Result<()> {
        self.without_hint().map_err(|error| error.hint(hint))
    }

    pub fn without_hint(self) -> Result<()> {
        self.0.map_or(Ok(()), Err)
    }
}
