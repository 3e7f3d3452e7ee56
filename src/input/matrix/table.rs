//! Matrices without brackets: a row a line, perhaps under titles and beside labels.

use super::grid::{Grid, check_size};
use super::row::Row;
use crate::algebra::{Matrix, Symbol};
use crate::error::{Error, Result};
use crate::input::cells::{
    after_label, check_lines, count_down, counts_from, is_blank, names_columns,
};
use crate::input::literal::whole_number;
use crate::input::titles::{self, MAX_TITLES, is_total};

/// Headings of a column that numbers the rows.
const INDEX_NAMES: [&str; 8] = ["index", "row", "id", "no", "no.", "nr", "check", "unnamed: 0"];

pub(super) fn read(mut grid: Grid, typed: bool) -> Result<Matrix> {
    check_lines(grid.page)?;
    let mut lines = lines(&grid, typed)?;
    drop_name(&grid, &mut lines);
    if lines.iter().any(|line| column_range(line).is_some()) {
        read_column_blocks(&mut grid, &lines)?;
    } else {
        read_rows(&mut grid, &lines, typed)?;
    }
    grid.finish()
}

/// The lines that hold something. A lone line may hold rows between semicolons.
fn lines<'a>(grid: &Grid<'a>, typed: bool) -> Result<Vec<&'a str>> {
    let is_rule = |line: &str| {
        line.chars().all(|c| "-=+|_:>─┼ \t,;".contains(c))
            && ["--", "==", "__", ">>", "─"].iter().any(|mark| line.contains(mark))
            || line.chars().all(|c| "⎢⎥⎜⎟ ".contains(c))
    };
    let collect = |lines: &mut dyn Iterator<Item = &'a str>| -> Result<Vec<&'a str>> {
        let lines = lines.filter(|line| !is_blank(line) && !is_rule(line));
        // MATLAB prints each row once for every block of columns.
        let lines: Vec<&str> = lines.take(1 << 21).collect();
        check_size(lines.len() / 32 + 1, 1).map(|()| lines)
    };
    let lines = collect(&mut grid.page.lines())?;
    let is_row = |cell: &str| cell.trim().contains([' ', ',']) || grid.is_packed(cell.trim());
    let is_decimal =
        |cell: &str| cell.split_once(',').is_some_and(|(_, zeros)| whole_number(zeros) == Some(0));
    match lines[..] {
        _ if typed => collect(&mut grid.page.split([';', '\n'])),
        [only] if only.contains(';') && only.split(';').all(is_decimal) => {
            let error = Error::input("these commas may separate entries or mark decimals")
                .hint("write each row on a line of its own, without decimals");
            Err(grid.at(only, error))
        }
        [only] if only.split(';').any(is_row) => collect(&mut only.split(';')),
        _ => Ok(lines),
    }
}

/// Drops the name before the first row: `H =`, or `check H` as `hdlgen info` prints it. Where
/// other rows have one too, they are labels.
fn drop_name<'a>(grid: &Grid<'a>, lines: &mut [&'a str]) {
    let width = |line: &str| {
        let count = |cell: &&str| match grid.is_packed(cell) {
            true => Some(cell.len()),
            false => grid.entries.parse(cell).ok().map(|_| 1),
        };
        Row::new(line).cells.iter().map(count).sum::<Option<usize>>()
    };
    let top = lines.iter().take(MAX_TITLES).position(|line| width(line).is_some());
    let Some(at) = top.or((lines.len() == 1).then_some(1)).and_then(|top| top.checked_sub(1))
    else {
        return;
    };
    let row = after_label(lines[at], &[":=", "=", ":", "  "]).filter(|row| width(row).is_some());
    if let Some(row) = row.filter(|row| lines.get(at + 1).is_none_or(|l| width(l) == width(row))) {
        lines[at] = row;
    }
}

/// The first and last column of MATLAB's and Octave's `Columns 1 through 12`.
fn column_range(line: &str) -> Option<(usize, usize)> {
    let rest = line.trim().strip_prefix("Column")?.trim_end_matches(':');
    match rest.split(' ').take(5).collect::<Vec<_>>()[..] {
        ["", only] => only.parse().ok().map(|only| (only, only)),
        ["s", first, "through" | "and", last] => first.parse().ok().zip(last.parse().ok()),
        _ => None,
    }
}

fn read_column_blocks<'a>(grid: &mut Grid<'a>, lines: &[&'a str]) -> Result<()> {
    let (mut whole, mut titles): (Vec<Vec<Symbol>>, &[&str]) = (Vec::new(), &[]);
    for block in lines.chunk_by(|_, next| column_range(next).is_none()) {
        let Some((first, last)) = column_range(block[0]) else {
            titles = block;
            continue;
        };
        for line in &block[1..] {
            grid.push(&Row { spaced: false, ..Row::new(line) })?;
        }
        let (done, height, width) =
            (whole.first().map_or(0, Vec::len), grid.rows.len(), grid.width());
        let cause = if first != done + 1 {
            format!("expected a block that begins with column {}", done + 1)
        } else if last != done + width || width == 0 {
            format!("this block has {width} columns")
        } else if done > 0 && height != whole.len() {
            format!("this block has {height} rows, but the first has {}", whole.len())
        } else {
            check_size(height, last)?;
            whole.resize(height, Vec::new());
            whole.iter_mut().zip(grid.rows.drain(..)).for_each(|(row, part)| row.extend(part));
            continue;
        };
        return Err(grid.at(block[0].trim_start(), Error::input(cause)));
    }
    grid.rows = whole;
    titles.iter().try_for_each(|line| grid.check_title(line))
}

/// Whether a row's first cell names it: `s0`, `3:` or R's `[1,]`.
fn is_label(grid: &Grid, cell: &str) -> bool {
    let may_be_hex = grid.field().order() > 10 && cell.chars().all(|c| c.is_ascii_hexdigit());
    let is_slip = cell.chars().all(|c| "01OlI".contains(c)) || cell.chars().count() < 2;
    (cell.starts_with(|c: char| c.is_alphabetic() || c == '[') || cell.ends_with(':'))
        && !(may_be_hex || is_slip || cell.contains(['^', '=']) || grid.entries.resembles(cell))
}

fn row_of(line: &str) -> Row<'_> {
    let Some((label, rest)) = line.split_once(",] ") else { return Row::new(line) };
    let mut row = Row::new(rest);
    row.cells.insert(0, label.trim_start());
    row
}

fn read_rows<'a>(grid: &mut Grid<'a>, lines: &[&'a str], typed: bool) -> Result<()> {
    // Under `a1`, which is no entry, `a2` is a label too.
    let firsts =
        lines.iter().take(MAX_TITLES).filter_map(|line| row_of(line).cells.first().copied());
    let counted = firsts.collect::<Vec<_>>().windows(2).any(names_columns);
    let is_label = |grid: &Grid, cell: &str| {
        is_label(grid, cell)
            || counted && cell.starts_with(char::is_alphabetic) && cell.ends_with(char::is_numeric)
    };
    let has_label = |row: &Row| row.cells.len() > 1 && is_label(grid, row.cells[0]);
    let last: Vec<Row> = lines.iter().rev().take(2).map(|line| row_of(line)).collect();
    let labelled =
        last.len() == 2 && last.iter().all(has_label) && last[0].cells[0] != last[1].cells[0];
    let is_row = |line: &&str| {
        let row = row_of(line);
        let entries = row.cells.get(usize::from(labelled)..).unwrap_or_default();
        !entries.is_empty() && entries.iter().all(|cell| grid.entries.resembles(cell))
    };
    // Where no line is a sound row, the last will show what is wrong with it.
    let first = match typed && !grid.page.contains('\n') {
        true => Some(0),
        false => lines.iter().take(MAX_TITLES).position(is_row),
    };
    let (titles, mut body) = lines.split_at(first.unwrap_or(lines.len().saturating_sub(1)));
    let mut header = titles.last().map(|line| row_of(line));
    let (mut size, mut numbered) = (None, false);
    if let [first, second, ..] = body {
        let (first, second) = (row_of(first), row_of(second));
        if numbers_columns(grid, &first, &second, labelled, typed)? {
            (header, body, numbered) = (Some(first), &body[1..], true);
        } else if let Some(stated) = stated_size(grid, &first, &second, body.len() - 1) {
            (size, body) = (Some((first.line, stated)), &body[1..]);
        }
    }
    let indexed = match &header {
        Some(header) if !labelled && !body.is_empty() => has_index(grid, header, numbered, body)?,
        _ => false,
    };
    let indent = body.first().map_or(0, |line| row_of(line).indent);
    for line in body {
        let mut row = row_of(line);
        if row.indent != indent {
            let error =
                Error::input("the rows begin in different columns").hint("write every zero");
            return Err(grid.at(line, error));
        }
        if (labelled || indexed) && !row.cells.is_empty() {
            let label = row.cells.remove(0);
            if labelled && (!is_label(grid, label) || is_sum(label)) {
                return Err(grid.stray(label));
            }
        }
        grid.push(&row)?;
        check_size(body.len(), grid.width())?;
    }
    if let Some((line, width)) = size.filter(|&(_, width)| width != grid.width()) {
        let cause = format!("this line announces {width} columns, but there are {}", grid.width());
        return Err(grid.at(line, Error::input(cause)));
    }
    if let (Some(header), Some(top)) = (header, body.first()) {
        check_header(grid, &header, &row_of(top))?;
    }
    check_blanks(grid, body)?;
    if !typed {
        note_margins(grid, body, labelled || indexed);
    }
    titles.iter().try_for_each(|line| grid.check_title(line))
}

fn is_sum(label: &str) -> bool {
    is_total(label) || label.to_lowercase().starts_with("weight")
}

/// Points out a first row that is written unlike the next, a last row that adds up the others, and
/// a first column that counts them.
fn note_margins(grid: &mut Grid, body: &[&str], labelled: bool) {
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
    let firsts = || body.iter().map(|line| row_of(line).cells.first().copied().unwrap_or(""));
    if let Some(first) = firsts().next().filter(|_| !labelled && counts_from(firsts()).is_some()) {
        titles::take(grid.page, first, "an entry", "may number its row", grid.notes);
    }
}

/// The width that a first line of two numbers announces, beside the right height.
fn stated_size(grid: &Grid, first: &Row, second: &Row, height: usize) -> Option<usize> {
    let [a, b] = first.cells[..] else { return None };
    let (a, b) = (whole_number(a)?, whole_number(b)?);
    let is_row = second.cells.len() == 2 || a.max(b) < 2 || !first.spaced && second.spaced;
    let is_bits = first.cells.concat().chars().all(|c| c == '0' || c == '1')
        && grid.is_packed(second.cells.first()?)
        && first.cells.concat().len() == second.cells.concat().len();
    [(a, b), (b, a)]
        .into_iter()
        .find(|size| size.0 == height && !is_row && !is_bits)
        .map(|size| size.1)
}

/// Whether the first line of numbers only counts the columns.
fn numbers_columns(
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
    if may_be_row && cells.len() > 2 {
        let error = Error::input("this line may be a row or the numbers of the columns")
            .hint("delete it if it is a header; if it is a row, put [ ] around the matrix");
        return Err(grid.at(first.line, error));
    }
    // Over a small field, one entry too large is more likely a slip than a header.
    Ok(outside_field
        && (cells.len() > 3 || !first.spaced)
        && first.cells.len() == second.cells.len())
}

/// Whether the first column only counts the rows.
fn has_index(grid: &Grid, header: &Row, numbered: bool, body: &[&str]) -> Result<bool> {
    let top = row_of(body[0]);
    let lacks_corner = header.cells.len() + 1 == top.cells.len();
    if !lacks_corner && (numbered || header.cells.len() != top.cells.len()) || top.cells.len() < 2 {
        return Ok(false);
    }
    let marked = match lacks_corner {
        true => numbered || header.indent > top.indent,
        false => INDEX_NAMES.iter().any(|name| header.cells[0].eq_ignore_ascii_case(name)),
    };
    let from =
        counts_from(body.iter().map(|line| row_of(line).cells.first().copied().unwrap_or("")));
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
fn check_header(grid: &Grid, header: &Row, top: &Row) -> Result<()> {
    let error = if count_down(&header.cells) >= grid.width().max(3) {
        Error::input("the columns are numbered downwards, but position 0 comes first")
            .hint("reverse the columns, or delete this line to take them as they stand")
    } else if header.cells.len() >= grid.width() && header.cells.last().is_some_and(|c| is_sum(c)) {
        Error::input("the last column may be a position or a sum").hint("delete it, or rename it")
    } else if !header.spaced && !top.spaced && header.cells.len() > top.cells.len() {
        let (named, found) = (header.cells.len(), top.cells.len());
        Error::input(format!("this line names {named} columns, but the rows fill {found}"))
            .hint("write every zero, or begin a title with #")
    } else {
        return Ok(());
    };
    Err(grid.at(header.line, error))
}

/// Refuses ones that stand apart by gaps of different widths: the zeros were left blank.
fn check_blanks(grid: &Grid, body: &[&str]) -> Result<()> {
    let all_ones = grid.rows.iter().flatten().all(|&entry| entry == 1);
    let differs = |line: &&&str| line.trim() != body[0].trim() && line.trim().contains("  ");
    match body.iter().find(differs) {
        Some(line) if all_ones => {
            Err(grid
                .at(line, Error::input("gaps seem to stand for zeros").hint("write every zero")))
        }
        _ => Ok(()),
    }
}
