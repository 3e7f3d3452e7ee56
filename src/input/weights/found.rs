//! The cells of a text that hold weights and names, before they are parsed.

use crate::error::{Error, Result};

pub(super) const MAX_SYMBOLS: usize = 1 << 16;

/// Slices of the page, before the values are read as numbers.
#[derive(Default)]
pub(super) struct Cells<'a> {
    pub names: Vec<&'a str>,
    pub values: Vec<&'a str>,
    /// They come from a table, where titles, totals and a locale's separators occur.
    pub tabled: bool,
    /// A header names the column of the values.
    pub headed: bool,
}

pub(super) fn check_count(count: usize) -> Result<()> {
    match count {
        0 => Err(Error::input("found no numbers").hint("write a list such as 0.5,0.25,0.25")),
        1..=MAX_SYMBOLS => Ok(()),
        _ => Err(Error::input(format!("there are more symbols than the limit of {MAX_SYMBOLS}"))),
    }
}
