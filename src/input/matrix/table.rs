//! Matrices without brackets: a row a line, perhaps under titles and beside labels.

use super::column_blocks;
use super::grid::{Grid, check_size};
use super::margins::{
    check_header, has_index, is_label, is_sum, note_margins, numbers_columns, row_of, stated_size,
};
use super::row::Row;
use crate::algebra::Matrix;
use crate::error::{Error, Result};
use crate::input::cells::{after_label, check_lines, is_blank, names_columns};
use crate::input::literal::whole_number;
use crate::input::titles::MAX_TITLES;

pub(super) fn read(mut grid: Grid, typed: bool) -> Result<Matrix> {
    check_lines(grid.page)?;
    let mut lines = lines(&grid, typed)?;
    drop_name(&grid, &mut lines);
    if column_blocks::is_present(&lines) {
        column_blocks::read(&mut grid, &lines)?;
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
    let Some(top @ 1..) = top.or((lines.len() == 1).then_some(1)) else { return };
    let at = top - 1;
    let row = after_label(lines[at], &[":=", "=", ":", "  "]).filter(|row| width(row).is_some());
    if let Some(row) = row.filter(|row| lines.get(at + 1).is_none_or(|l| width(l) == width(row))) {
        lines[at] = row;
    }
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
        refuse_if!(row.indent != indent, "the rows begin in different columns")
            .at(grid.page, line)
            .hint("write every zero")?;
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

/// Refuses ones that stand apart by gaps of different widths: the zeros were left blank.
fn check_blanks(grid: &Grid, body: &[&str]) -> Result<()> {
    let all_ones = grid.rows.iter().flatten().all(|&entry| entry == 1);
    let differs = |line: &&&str| line.trim() != body[0].trim() && line.trim().contains("  ");
    let Some(line) = body.iter().find(differs) else { return Ok(()) };
    refuse_if!(all_ones, "gaps seem to stand for zeros")
        .at(grid.page, line)
        .hint("write every zero")
}
