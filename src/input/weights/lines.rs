//! Cuts a text into lines, and into the cells that hold weights and names.

use super::number::is_number;
use crate::error::Result;
use crate::input::cells::{is_blank, is_lost_value, offset, split, unquoted};

pub(super) const MAX_SYMBOLS: usize = 1 << 16;
pub(super) const SEPARATORS: [char; 7] = ['\t', ';', '|', ',', ':', '=', ' '];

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
    refuse_if!(count == 0, "found no numbers").hint("write a list such as 0.5,0.25,0.25")?;
    refuse_if!(count > MAX_SYMBOLS, "there are more symbols than the limit of {MAX_SYMBOLS}")
        .without_hint()
}

/// The lines of a table. A line break between quotes belongs to a name.
pub(super) fn records(page: &str) -> impl Iterator<Item = &str> {
    let is_open = |line: &str| line.matches('"').count() % 2 == 1 && !is_comment(line);
    let mut lines = page.lines();
    std::iter::from_fn(move || {
        let first = lines.next()?;
        let rest = is_open(first).then(|| lines.clone().take(3).position(is_open)).flatten();
        let last = rest.and_then(|skipped| lines.nth(skipped)).unwrap_or(first);
        Some(&page[offset(page, first)..offset(page, last) + last.len()])
    })
}

/// `#` and `%` are also symbols, where only a number follows.
fn is_comment(line: &str) -> bool {
    let Some(rest) = line.strip_prefix(['#', '%']).or(line.strip_prefix("//")) else {
        return false;
    };
    let is_symbol = rest.starts_with(SEPARATORS)
        && rest.split(SEPARATORS).filter(|cell| !cell.is_empty()).all(is_number)
        && rest.contains(|c: char| c.is_ascii_digit());
    !is_symbol && !is_lost_value(line)
}

/// Comments, and the rules of a drawn table, hold nothing.
pub(super) fn content(line: &str) -> Option<&str> {
    let is_rule = line.contains("---") && line.chars().all(|c| "-+|: ".contains(c));
    let has_value =
        |text: &&str| text.ends_with(|c: char| c.is_ascii_digit()) && text.trim().len() > 1;
    let before_comment = line.split_once(" # ").map(|(text, _)| text.trim_end()).filter(has_value);
    (!is_blank(line) && !is_rule && !is_comment(line.trim_start()))
        .then(|| before_comment.unwrap_or(line))
}

/// The cells of a line, less the empty ones on its right. A cell of one space names the space.
pub(super) fn cells_of(line: &str, separator: Option<char>) -> Vec<&str> {
    let cells = split(line.trim_end(), |c| Some(c) == separator).take(MAX_SYMBOLS + 2);
    let cells = cells.filter(|cell| separator != Some(' ') || !cell.is_empty());
    let mut cells: Vec<&str> =
        cells.map(|cell| if cell == " " { cell } else { unquoted(cell) }).collect();
    while cells.last() == Some(&"") {
        cells.pop();
    }
    cells
}

pub(super) fn find_separator(last: &str) -> Option<char> {
    SEPARATORS.into_iter().find(|&separator| {
        let cells = cells_of(last, Some(separator));
        let is_padded =
            cells.len() == 1 && separator != ' ' && last.trim_end_matches(' ').ends_with(separator);
        (cells.len() > 1 || is_padded) && cells.iter().any(|cell| is_number(cell) || *cell == "-")
    })
}
