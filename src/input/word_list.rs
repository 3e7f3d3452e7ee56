//! A file of words, one a line, as editors and spreadsheets save it.

use std::mem::take;

use super::arrivals::Arrivals;
use super::bytes::{parse_bits, parse_hex_bytes};
use super::cells::{
    after_label, check_lines, count_down, is_blank, is_lost_value, is_missing, names_columns,
};
use super::expression::parse_element;
use super::message::{Alphabet, parse_digits};
use super::text::{decode, name_of};
use super::titles::{self, Likeness, MAX_TITLES, is_prose, within, words};
use super::values::parse_values;
use super::word::{LABEL_MARKS, parse_received};
use crate::algebra::Field;
use crate::error::{Notes, Result};

const MAX_WORDS: usize = 10_000_000;

/// What the lines hold, which tells them from titles and comments.
#[derive(Clone, Copy)]
pub(crate) enum Expected<'a> {
    Word { field: &'a Field, length: usize },
    Message(&'a Alphabet<'a>),
    Digits { radix: usize },
    BitsOrBytes,
    Values,
}

impl Expected<'_> {
    fn fits(self, line: &str) -> bool {
        match self {
            Self::Word { field, length } => parse_received(line, field, length, false).is_ok(),
            Self::Message(alphabet) => alphabet.parse(line).is_ok(),
            Self::Digits { radix } => parse_digits(line, radix).is_ok(),
            Self::Values => parse_values(line).is_ok(),
            Self::BitsOrBytes => parse_bits(line).is_ok() || parse_hex_bytes(line).is_ok(),
        }
    }

    fn likeness(self, line: &str) -> Likeness {
        match self {
            Self::Word { field, length } => {
                let is_symbol = |word: &str| parse_element(word, field).is_ok();
                Likeness::of(line, field.order(), length, is_symbol)
            }
            Self::Message(alphabet) if alphabet.is_text() => {
                let characters = line.matches(|c: char| !c.is_whitespace() && c != ',');
                let (values, wanted) =
                    (characters.clone().filter(|c| self.fits(c)).count(), characters.count());
                // Any title shares a letter or two with the alphabet.
                Likeness { values: if 3 * values > wanted { values } else { 0 }, wanted }
            }
            Self::Message(_) | Self::Digits { .. } | Self::BitsOrBytes | Self::Values => {
                Likeness::of(line, 2, words(line).count(), |word| self.fits(word))
            }
        }
    }

    fn is_word(self, line: &str) -> bool {
        !is_heading(line) || self.fits(line)
    }

    /// The lines that hold something, with their numbers.
    fn lines(self, page: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
        let lines = (1..).zip(page.lines().map(move |line| self.content(line)));
        lines.filter(|(_, line)| !line.is_empty())
    }

    /// A line without its comment. Where `#` or `/` is a symbol, no comment begins with it.
    fn content(self, line: &str) -> &str {
        let is_symbol = |text: &str| matches!(self, Self::Message(_)) && self.fits(text);
        if is_symbol(line) {
            return line;
        }
        let hash = line.find('#').filter(|&at| !is_lost_value(&line[at..]));
        let starts = [hash, line.find("//"), line.starts_with('%').then_some(0)];
        let start = starts.into_iter().flatten().filter(|&at| !is_symbol(&line[at..=at])).min();
        let text = line[..start.unwrap_or(line.len())].trim();
        if is_blank(text) { "" } else { text }
    }
}

/// The words on standard input, as they arrive.
pub(crate) struct WordList<'a> {
    arrivals: Arrivals,
    expected: Expected<'a>,
    /// The lines that were dealt with. None are until the first word shows where the titles end.
    lines: usize,
}

impl<'a> WordList<'a> {
    pub fn of_stdin(expected: Expected<'a>) -> Result<Self> {
        Ok(Self { arrivals: Arrivals::of_stdin()?, expected, lines: 0 })
    }

    /// The next words, each with the number of its line; none at the end.
    pub fn more(&mut self, notes: &mut Notes) -> Result<Vec<(usize, String)>> {
        let (expected, name, mut page) = (self.expected, name_of("-"), String::new());
        while let Some(piece) = self.arrivals.next() {
            page += &decode(piece?).map_err(|error| error.at(&name))?;
            let has_word = || expected.lines(&page).any(|(_, line)| expected.is_word(line));
            let words = match self.lines {
                0 if !self.arrivals.has_ended && !has_word() => continue,
                0 => within(&name, notes, |notes| split_words(&page, expected, notes))?,
                done => expected.lines(&page).map(|(at, line)| (done + at, line.into())).collect(),
            };
            self.lines += take(&mut page).lines().count();
            if !words.is_empty() {
                return Ok(words);
            }
        }
        Ok(Vec::new())
    }
}

pub(super) fn split_words(
    page: &str,
    expected: Expected,
    notes: &mut Notes,
) -> Result<Vec<(usize, String)>> {
    check_lines(page)?;
    let lines = expected.lines(page);
    refuse_if!(
        lines.clone().nth(MAX_WORDS).is_some(),
        "there are more words than the limit of {MAX_WORDS}"
    )
    .hint("split the file")?;
    // Headings with nothing under them are mistyped words, which the caller will name.
    let is_word = |(_, line): (usize, &str)| expected.is_word(line);
    let headings = lines.clone().take(MAX_TITLES).position(is_word).unwrap_or(0);
    for (number, line) in lines.clone().take(headings) {
        refuse_if!(
            count_down(&words(line).collect::<Vec<_>>()) > 2,
            "line {number}: the columns are numbered downwards"
        )
        .hint("delete this line, and give --msb-first")?;
        if !names_columns(&words(line).collect::<Vec<_>>()) {
            titles::skip(page, line, expected.likeness(line), notes)?;
        }
    }
    let lines = lines.skip(headings);
    let is_labelled = |(_, line): &(usize, &str)| after_label(line, LABEL_MARKS).is_some();
    if let [first, second] = lines.clone().take(2).collect::<Vec<_>>()[..]
        && is_labelled(&first)
        && !is_labelled(&second)
    {
        titles::take(page, first.1, "a word", "may be a title", notes);
    }
    Ok(lines.map(|(number, line)| (number, line.to_owned())).collect())
}

/// Whether a line may be a title or name columns. A word with a slip in it does neither.
fn is_heading(line: &str) -> bool {
    let cells: Vec<&str> = words(line).collect();
    let is_slip = |c: char| c.is_ascii_hexdigit() || "αxXOl".contains(c);
    let plain = line.replace("alpha", "a");
    let letters = plain.chars().filter(|c| c.is_alphabetic());
    let has_names = cells.first().is_some_and(|cell| cell.starts_with(char::is_alphabetic))
        && letters.clone().count() > 1
        && !letters.clone().all(is_slip);
    (is_prose(line) || has_names || names_columns(&cells))
        && !cells.iter().any(|cell| is_missing(cell))
}
