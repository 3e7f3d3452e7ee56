//! A matrix as some other program printed it. The form is recognised by content.

mod alist;
mod brackets;
mod column_blocks;
mod conway;
mod declared;
mod entry;
mod grid;
mod latex;
mod margins;
mod masks;
mod row;
mod table;

use std::ops::Range;

use super::cells::is_lost_value;
use super::equations;
use super::titles::read_argument;
use crate::algebra::{Field, Matrix};
use crate::error::{Notes, Result};
use grid::Grid;

/// A file, `-` for standard input, or rows such as `110;011`. Of the matrices in a printout of
/// `hdlgen info`, it takes the one with this `label`.
pub(crate) fn read_matrix(
    argument: &str,
    label: &str,
    field: &Field,
    notes: &mut Notes,
) -> Result<Matrix> {
    read_with_doubt(argument, label, field, notes).map(|(matrix, _)| matrix)
}

/// As [`read_matrix`], and tells whether the text looks like an encoder's equations instead.
pub(crate) fn read_with_doubt(
    argument: &str,
    label: &str,
    field: &Field,
    notes: &mut Notes,
) -> Result<(Matrix, bool)> {
    read_argument(argument, looks_typed(argument), notes, |text, typed, notes| {
        let source = (field.is_binary() && text.contains('=')).then(|| text.clone());
        let matrix = declared::only_labelled(text, label, field)
            .and_then(|text| parse_matrix(text, field, typed, notes));
        let source = source.filter(|text| equations::parse(text, &mut Notes::new()).is_ok());
        let matrix = matrix.map_err(|error| match source {
            Some(_) => error.hint("an encoder's equations go to `linear --encoder`"),
            None => error,
        })?;
        let is_encoder =
            source.is_some_and(|text| masks::make_checks(&blank_comments(text), &matrix));
        Ok((matrix, is_encoder))
    })
}

/// Whether an argument is the matrix itself, not the name of a file that may be missing.
fn looks_typed(argument: &str) -> bool {
    let has_extension = argument.rsplit_once('.').is_some_and(|(_, extension)| {
        extension.starts_with(char::is_alphabetic) && extension.chars().all(char::is_alphanumeric)
    });
    let has_rows = argument.contains([';', ',', '[', '=', '\n'])
        || !argument.contains('/') && argument.starts_with(|c: char| c.is_ascii_digit());
    has_rows && !has_extension
}

/// `typed` says that the text comes from the command line, where no spreadsheet has been.
pub(super) fn parse_matrix(
    text: String,
    field: &Field,
    typed: bool,
    notes: &mut Notes,
) -> Result<Matrix> {
    declared::check_form(&text)?;
    let page = without_prompt(blank_comments(text));
    declared::check_field(&page, field)?;
    let mut grid = Grid::new(&page, field, notes);
    if masks::is_present(&page) {
        masks::read(&mut grid)?;
    } else if let Some(start) = latex::start(&page) {
        latex::read(&mut grid, start)?;
    } else if alist::is_present(&page) {
        return alist::read(&grid);
    } else if let Some(start) = brackets::start(&grid) {
        brackets::read(&mut grid, start)?;
    } else {
        return table::read(grid, typed);
    }
    grid.finish()
}

/// Drops the empty prompt that ends text copied from a console.
fn without_prompt(mut text: String) -> String {
    let (above, last) = text.trim_end().rsplit_once('\n').unwrap_or_default();
    let prompts = ["gap>", "sage:", "julia>", "octave:>", "In []:", ">"];
    let is_prompt = |prompt: &&str| last.chars().filter(|c| !c.is_ascii_digit()).eq(prompt.chars());
    if !last.starts_with(|c: char| c.is_ascii_digit()) && prompts.iter().any(is_prompt) {
        text.truncate(above.len());
    }
    text
}

/// Overwrites comments with spaces, which leaves all else in its line and column.
fn blank_comments(text: String) -> String {
    let mut comments: Vec<Range<usize>> = Vec::new();
    let (mut at, mut blocks_close) = (0, true);
    while let Some(found) = text[at..].find(['#', '%', '/']) {
        let (before, rest) = text.split_at(at + found);
        let stands_apart =
            before.chars().next_back().is_none_or(|c| c.is_whitespace() || ";])}\\".contains(c));
        let closed_by = |end: &str| rest[2..].find(end).map(|length| length + 4);
        let length = if blocks_close && (rest.starts_with("/*") || rest.starts_with("%{\n")) {
            let length = closed_by(if rest.starts_with('/') { "*/" } else { "%}" });
            blocks_close = length.is_some();
            length
        } else if rest.starts_with("//")
            || stands_apart && !rest.starts_with('/') && !is_lost_value(rest)
        {
            Some(rest.find('\n').unwrap_or(rest.len()))
        } else {
            None
        };
        at = before.len() + length.unwrap_or(1);
        match comments.last_mut() {
            _ if length.is_none() => {}
            Some(last) if before[last.end..].trim_start().is_empty() => last.end = at,
            _ => comments.push(before.len()..at),
        }
    }
    let mut bytes = text.into_bytes();
    for comment in comments {
        let comment = &mut bytes[comment];
        comment.iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
    }
    String::from_utf8(bytes).expect("whole characters were replaced")
}
