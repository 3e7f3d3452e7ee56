//! Lines and cells of a table, each a slice of its page, so that an error can name its place.
//!
//! The `csv` crate would not serve: it copies cells without their columns, knows one kind of quote,
//! and lets a lone `"`, which is a symbol like any other, swallow the lines below it in silence.

use crate::error::{Error, Result};
use crate::refusal::Refusal;

const MAX_LINE_MIB: usize = 4;

/// Refuses a line that no row, word or list could need, before it is split into cells.
pub(super) fn check_lines(page: &str) -> Result<()> {
    let Some(line) = page.lines().find(|line| line.len() > MAX_LINE_MIB << 20) else {
        return Ok(());
    };
    let error = input_error!("this line is past the limit of {MAX_LINE_MIB} MiB");
    Err(locate(page, line, error.hint("break it into several")))
}

/// Puts the line and column of `part`, a slice of `page`, before an error.
pub(super) fn locate(page: &str, part: &str, error: Error) -> Error {
    error.at(place(page, part))
}

impl Refusal {
    /// Says that the cause lies at `part`, a slice of `page`.
    pub(super) fn at(self, page: &str, part: &str) -> Self {
        Self(self.0.map(|error| locate(page, part, error)))
    }
}

/// The line and column of `part`, a slice of `page`.
pub(super) fn place(page: &str, part: &str) -> String {
    let before = &page[..offset(page, part)];
    let line = before.matches('\n').count() + 1;
    let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
    format!("line {line}, column {column}")
}

/// The line in which `part`, a slice of `page`, begins.
pub(super) fn line_of<'a>(page: &'a str, part: &str) -> &'a str {
    let rest = &page[page[..offset(page, part)].rfind('\n').map_or(0, |at| at + 1)..];
    rest.lines().next().unwrap_or(rest).trim()
}

/// Where `part`, a slice of `page`, begins.
pub(super) fn offset(page: &str, part: &str) -> usize {
    part.as_ptr().addr() - page.as_ptr().addr()
}

/// Whether a line holds nothing but empty cells, or is a fence of Markdown.
pub(super) fn is_blank(line: &str) -> bool {
    let is_fence = |rest: &str| rest.trim_end().chars().all(|c| c.is_ascii_alphabetic());
    line.chars().all(|c| c.is_whitespace() || ",;\"".contains(c))
        || line.strip_prefix("```").is_some_and(is_fence)
}

/// Whether the text begins with a spreadsheet's mark for a lost value, which is no comment.
pub(super) fn is_lost_value(text: &str) -> bool {
    let marks = ["#N/A", "#NV", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!"];
    let overflow = text.starts_with("##") && text.trim_start_matches('#').starts_with([',', ';']);
    overflow || marks.iter().any(|mark| text.starts_with(mark))
}

/// Whether a cell stands where a number was lost, and so is no heading.
pub(super) fn is_missing(cell: &str) -> bool {
    let marks = ["nan", "inf", "infinity", "n/a", "na", "none", "null"];
    is_lost_value(cell) || marks.iter().any(|mark| cell.eq_ignore_ascii_case(mark))
}

/// How many cells on the right have names that count down, as `d2,d1,d0` do.
pub(super) fn count_down(cells: &[&str]) -> usize {
    let number =
        |cell: &&str| cell.trim_matches(|c: char| !c.is_ascii_digit()).parse::<usize>().ok();
    let numbers: Vec<usize> = cells.iter().rev().map_while(number).collect();
    let falls = numbers.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]));
    if falls { numbers.len() } else { 0 }
}

/// Whether cells are one name with numbers that count up, as `d0,d1,d2` are.
pub(super) fn names_columns(cells: &[&str]) -> bool {
    let stem = cells.first().map_or("", |cell| cell.trim_end_matches(char::is_numeric));
    let numbers = cells.iter().map(|cell| cell.strip_prefix(stem).unwrap_or(""));
    cells.len() > 1 && stem.ends_with(char::is_alphabetic) && counts_from(numbers).is_some()
}

/// What follows a label such as `H =`, `Received:` or `check H` and two spaces.
pub(super) fn after_label<'a>(line: &'a str, marks: &[&str]) -> Option<&'a str> {
    let (label, rest) = marks.iter().find_map(|mark| line.trim_start().split_once(mark))?;
    let is_name = label.starts_with(char::is_alphabetic) && !label.contains([',', ';', '\t']);
    Some(rest).filter(|rest| is_name && !rest.contains([':', '=']) && !is_blank(rest))
}

/// A cell without the spaces and quotes around it.
pub(super) fn unquoted(cell: &str) -> &str {
    let cell = cell.trim();
    let inside = |quote| cell.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or_else(|| inside('\'')).unwrap_or(cell)
}

/// The pieces of a line between separators. A piece that opens with a quote runs to its partner.
pub(super) fn split(
    line: &str,
    is_separator: impl Fn(char) -> bool + Clone,
) -> impl Iterator<Item = &str> + Clone {
    let mut rest = Some(line);
    std::iter::from_fn(move || {
        let text = rest?;
        let body = text.trim_start_matches(|c| c == ' ' && !is_separator(c));
        let skip = text.len() - body.len() + quoted_length(body);
        let end = text[skip..].char_indices().find(|&(_, c)| is_separator(c));
        rest = end.map(|(at, c)| &text[skip + at + c.len_utf8()..]);
        Some(&text[..end.map_or(text.len(), |(at, _)| skip + at)])
    })
}

/// The length of the quoted text at the start, or zero.
fn quoted_length(text: &str) -> usize {
    match text.as_bytes() {
        [b'\'', _, b'\'', ..] => 3,
        [b'"', b'\\', b'"', b'"', ..] => 4,
        [b'"', ..] => {
            // A doubled quote stands for one, so the text ends where the quotes first pair up.
            let mut ends = text.match_indices('"').map(|(at, _)| at + 1).skip(1).step_by(2);
            ends.find(|&end| !text[end..].starts_with('"')).unwrap_or(0)
        }
        _ => 0,
    }
}

/// The number, 0 or 1, from which the cells count up.
pub(super) fn counts_from<'a>(cells: impl IntoIterator<Item = &'a str>) -> Option<usize> {
    let mut numbers = cells.into_iter().map(super::literal::whole_number);
    let first = numbers.next()?.filter(|&first| first <= 1)?;
    (first + 1..).zip(numbers).all(|(expected, found)| found == Some(expected)).then_some(first)
}
