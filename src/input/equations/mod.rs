//! The equations of an encoder's check bits, from RTL, from C or from a vendor's guide.
//!
//! The text is run on symbols: each bit becomes a sum of data bits. What is not linear is refused.

mod checks;
mod expression;
mod outputs;
mod signals;
mod statements;
mod tokens;
mod value;

use super::titles::read_argument;
use crate::error::{Notes, Result};
pub(crate) use checks::Equations;

/// A file, `-` for standard input, or equations such as `p0 = d0 ^ d1; p1 = d1 ^ d2`.
pub(crate) fn read_equations(argument: &str, notes: &mut Notes) -> Result<Equations> {
    read_argument(argument, argument.contains('='), notes, |text, _, notes| parse(&text, notes))
}

pub(super) fn parse(text: &str, notes: &mut Notes) -> Result<Equations> {
    let page = tokens::plain(text);
    let signals = statements::run(tokens::Tokens::new(&page)?, notes)?;
    checks::arrange(outputs::find(signals, notes)?, notes)
}
