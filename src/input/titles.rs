//! The one rule for a line that may be data or may only stand beside it, such as a title.
//!
//! Where both readings are likely, the text is refused. Where one is, it is taken, and a note names
//! the line. A line that cannot be data is skipped without a word.

use super::cells::{locate, place};
use super::literal::Literal;
use super::text::{name_of, normalise, quoted, read_text};
use crate::error::{Error, Notes, Result};

/// The data must begin within this many lines that are neither empty nor comments.
pub(super) const MAX_TITLES: usize = 100;

/// How much of a line reads as data.
#[derive(Clone, Copy)]
pub(super) struct Likeness {
    pub values: usize,
    /// The values that a line of data has.
    pub wanted: usize,
}

impl Likeness {
    /// Counts the symbols in a line. With a `radix` up to ten, they may stand side by side.
    pub fn of(line: &str, radix: usize, wanted: usize, is_symbol: impl Fn(&str) -> bool) -> Self {
        let is_digit = |c: &char| radix <= 10 && c.is_digit(radix as u32);
        let count = |word: &str| {
            let digits = word.chars().filter(|c| is_digit(c) || "OlI".contains(*c)).count();
            let is_name = word.starts_with(char::is_alphabetic)
                && word.matches(char::is_numeric).count() <= 2;
            match !is_name && !word.contains('.') && 2 * digits > word.len() {
                _ if is_symbol(word) => 1,
                _ if Literal::parse(word).is_some() => wanted,
                true => digits,
                false => 0,
            }
        };
        // A long word with digits in it, alone or behind a label, may be all of them, however garbled.
        let with_digits = words(line).filter(|word| word.chars().any(|c| is_digit(&c)));
        let is_garbled = with_digits.clone().count() <= 2
            && with_digits.last().is_some_and(|word| word.len() >= wanted);
        let values = words(line).map(count).fold(0, usize::saturating_add);
        Self { values: values.max(is_garbled.into()), wanted }
    }
}

/// The words of a line, without the marks between them.
pub(super) fn words(line: &str) -> impl Iterator<Item = &str> + Clone {
    let is_mark = |c: char| c.is_whitespace() || ",;|&[](){}=:\"".contains(c);
    line.split(is_mark).filter(|word| !word.is_empty()).take(1 << 18)
}

/// Whether a text has a word of some language in it, as no number or field element does.
pub(super) fn is_prose(text: &str) -> bool {
    let is_word = |word: &str| {
        let is_hex = word.chars().all(|c| c.is_ascii_hexdigit() || "xXOlI".contains(c));
        word.chars().count() > 2 && !is_hex && !["alpha", "beta", "omega"].contains(&word)
    };
    text.split(|c: char| !c.is_alphabetic()).any(is_word)
}

/// Passes over `line`, a slice of `page`, as a title.
pub(super) fn skip(page: &str, line: &str, likeness: Likeness, notes: &mut Notes) -> Result<()> {
    let (line, Likeness { values, wanted }) = (line.trim(), likeness);
    if values > 1 && values >= wanted - wanted / 3 {
        return Err(refuse(page, line, "correct the row, or begin a title with #"));
    } else if values > 0 {
        let (place, line) = (place(page, line), quoted(line));
        notes.push(format!("{place}: {line} is skipped as a title; a comment begins with #"));
    }
    Ok(())
}

/// Refuses a line that is as likely a title as data.
pub(super) fn refuse(page: &str, line: &str, hint: &str) -> Error {
    let cause = format!("{} may be a title or a row", quoted(line));
    locate(page, line, Error::input(cause).hint(hint))
}

/// Says that `part`, a slice of `page`, counts as `what` in spite of a `doubt`.
pub(super) fn take(page: &str, part: &str, what: &str, doubt: &str, notes: &mut Notes) {
    let (place, part) = (place(page, part), quoted(part.trim()));
    notes.push(format!("{place}: {part} is taken as {what}, though it {doubt}"));
}

/// Whether a name says that its row or column is a sum.
pub(super) fn is_total(name: &str) -> bool {
    let name = name.trim_end_matches(':').to_lowercase();
    ["total", "totals", "sum", "summe", "grand total"].contains(&name.as_str())
}

/// Runs a reader, and puts the name of its file or option before its error and its notes.
pub(crate) fn within<T>(
    name: &str,
    notes: &mut Notes,
    read: impl FnOnce(&mut Notes) -> Result<T>,
) -> Result<T> {
    let mut own = Notes::new();
    let value = read(&mut own).map_err(|error| error.at(name))?;
    notes.extend(own.iter().map(|note| format!("{name}: {note}")));
    Ok(value)
}

/// Runs a reader on the file that an argument names, or on the argument itself where it looks like
/// data and names no file. The reader is told whether its text was typed.
pub(super) fn read_argument<T>(
    argument: &str,
    looks_typed: bool,
    notes: &mut Notes,
    read: impl FnOnce(String, bool, &mut Notes) -> Result<T>,
) -> Result<T> {
    if looks_typed && !crate::host::exists(argument.as_ref()) {
        return read(normalise(argument.to_owned()), true, notes);
    }
    let text = read_text(argument)?;
    within(&name_of(argument), notes, |notes| read(text, false, notes))
}
