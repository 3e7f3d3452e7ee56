//! What may stand around the entries of a table: labels, a header, an index, a size and sums.

use super::grid::Grid;
use super::row::Row;
use crate::error::{Error, Result};
use crate::input::cells::{count_down, counts_from};
use crate::input::literal::whole_number;
use crate::input::titles::{self, is_total};

/// Headings of a column that numbers the rows.
const INDEX_NAMES: [&str; 8] = ["index", "row", "id", "no", "no.", "nr", "check", "unnamed: 0"];

/// Whether a row's first cell names it: `s0`, `3:` or R's `[1,]`.
pub(super) fn is_label(grid: &Grid, cell: &str) -> bool {
    let may_be_hex = grid.field().order() > 10 && cell.chars().all(|c| c.is_ascii_hexdigit());
    let is_slip = cell.chars().all(|c| "01OlI".contains(c)) || cell.chars().count() < 2;
    (cell.starts_with(|c: char| c.is_alphabetic() || c == '[') || cell.ends_with(':'))
        && !(may_be_hex || is_slip || cell.contains(['^', '=']) || grid.entries.resembles(cell))
}

/// Keeps R's `[1,]` in one cell.
pub(super) fn row_of(line: &str) -> Row<'_> {
    let Some((label, rest)) = line.split_once(",] ") else { return Row::new(line) };
    let mut row = Row::new(rest);
    row.cells.insert(0, label.trim_start());
    row
}

fn first_cell(line: &str) -> &str {
    row_of(line).cells.first().copied().unwrap_or("")
}

pub(super) fn is_sum(label: &str) -> bool {
    is_total(label) || label.to_lowercase().starts_with("weight")
}

/// Points out a first row that is written unlike the next, a last row that adds up the others, and
/// a first column that counts them.
pub(super) fn note_margins(grid: &mut Grid, body: &[&str], labelled: bool) {
    if let [first, second, ..] = body
        && row_of(first).cells.len() != row_of(second).cells.len()
    {
        titles::take(grid.page, first, "a row", "may be a title", grid.notes);
    } else if grid.rows.first().is_some_and(|row| row[..] == [2, 2]) && grid.rows.len() == 3 {
        titles::take(grid.page, body[0], "a row", "may give the size", grid.notes);
    }
    let Some((last, above @ [_, _, ..])) = grid.rows.split_last() else { return };
    let sum = |at: usize| above.iter().map(|row| usize::from(row[at])).sum::<usize>();
    let adds_up = last.iter().enumerate().all(|(at, &entry)| sum(at) == usize::from(entry));
    if adds_up && (labelled || !grid.field().is_binary()) {
        let line = body[body.len() - 1];
        titles::take(grid.page, line, "a row", "is the sum of those above", grid.notes);
    }
    let firsts = || body.iter().copied().map(first_cell);
    if let Some(first) = firsts().next().filter(|_| !labelled && counts_from(firsts()).is_some()) {
        titles::take(grid.page, first, "an entry", "may number its row", grid.notes);
    }
}

/// The width that a first line of two numbers announces, beside the right height.
pub(super) fn stated_size(grid: &Grid, first: &Row, second: &Row, height: usize) -> Option<usize> {
    let [a, b] = first.cells[..] else { return None };
    let (a, b) = (whole_number(a)?, whole_number(b)?);
    let is_row = second.cells.len() == 2 || a.max(b) < 2 || !first.spaced && second.spaced;
    let is_bits = first.cells.concat().chars().all(|c| c == '0' || c == '1')
        && grid.is_packed(second.cells.first()?)
        && first.cells.concat().len() == second.cells.concat().len();
    let width = if a == height { Some(b) } else { (b == height).then_some(a) };
    width.filter(|_| !is_row && !is_bits)
}

/// Whether the first line of numbers only counts the columns.
pub(super) fn numbers_columns(
    grid: &Grid,
    first: &Row,
    second: &Row,
    labelled: bool,
    typed: bool,
) -> Result<bool> {
    let has_corner = labelled && first.cells.len() == second.cells.len();
    let cells = &first.cells[usize::from(has_corner)..];
    let Some(from) = counts_from(cells.iter().copied()).filter(|_| cells.len() > 1 && !typed)
    else {
        return Ok(false);
    };
    let outside_field = from + cells.len() > grid.field().order();
    if first.cells.len() + 1 == second.cells.len() {
        return Ok(first.indent > second.indent || first.line.starts_with(' ') || outside_field);
    }
    // Over GF(5), `1 2 3 4 5` may also be a row that has 5 for 0.
    let may_be_row = match from {
        0 => !outside_field && !first.spaced,
        _ => cells.len() == grid.field().order(),
    };
    let is_doubtful = may_be_row && cells.len() > 2;
    refuse_if!(is_doubtful, "this line may be a row or the numbers of the columns")
        .at(grid.page, first.line)
        .hint("delete it if it is a header; if it is a row, put [ ] around the matrix")?;
    // Over a small field, one entry too large is more likely a slip than a header.
    Ok(outside_field
        && (cells.len() > 3 || !first.spaced)
        && first.cells.len() == second.cells.len())
}

/// Whether the first column only counts the rows.
pub(super) fn has_index(grid: &Grid, header: &Row, numbered: bool, body: &[&str]) -> Result<bool> {
    let top = row_of(body[0]);
    let lacks_corner = header.cells.len() + 1 == top.cells.len();
    if !lacks_corner && (numbered || header.cells.len() != top.cells.len()) || top.cells.len() < 2 {
        return Ok(false);
    }
    let marked = match lacks_corner {
        true => numbered || header.indent > top.indent,
        false => INDEX_NAMES.iter().any(|name| header.cells[0].eq_ignore_ascii_case(name)),
    };
    let from = counts_from(body.iter().copied().map(first_cell));
    let is_set_in = header.line.starts_with(' ');
    match from {
        Some(from) if marked || from + body.len() > grid.field().order() => Ok(true),
        _ if marked || from.is_some() && lacks_corner && (body.len() > 2 || is_set_in) => {
            let error = Error::input("this column may hold entries or the numbers of the rows")
                .hint("keep only the entries; in pandas, with header=False, index=False");
            Err(grid.at(top.cells[0], error))
        }
        _ => Ok(false),
    }
}

/// Refuses a named column that is empty, and columns named `d6 … d0`.
pub(super) fn check_header(grid: &Grid, header: &Row, top: &Row) -> Result<()> {
    let error = if count_down(&header.cells) >= grid.width().max(3) {
        Error::input("the columns are numbered downwards, but position 0 comes first")
            .hint("reverse the columns, or delete this line to take them as they stand")
    } else if header.cells.len() >= grid.width() && header.cells.last().is_some_and(|c| is_sum(c)) {
        Error::input("the last column may be a position or a sum").hint("delete it, or rename it")
    } else if !header.spaced && !top.spaced && header.cells.len() > top.cells.len() {
        let (named, found) = (header.cells.len(), top.cells.len());
        input_error!("this line names {named} columns, but the rows fill {found}")
            .hint("write every zero, or begin a title with #")
    } else {
        return Ok(());
    };
    Err(grid.at(header.line, error))
}
