//! Matrices in brackets: lists of lists, MATLAB's `[1 0; 0 1]`, and one pair of brackets a row.

use super::grid::Grid;
use super::row::{MAX_COLUMNS, Row};
use crate::error::{Error, Result};
use crate::input::cells::{is_blank, offset};
use crate::input::titles::MAX_TITLES;

const OPENERS: [char; 3] = ['[', '{', '('];
const CLOSERS: [char; 3] = [']', '}', ')'];
/// Under Magma's title, a line break within brackets only wraps the row.
const MAGMA_TITLE: &str = "ode over GF(";
/// Calls that leave the entries as they are.
const WRAPPERS: [&str; 12] = [
    "array", "asarray", "matrix", "mat", "gf", "gf2", "tensor", "uint8", "int8", "logical",
    "double", "sparse",
];

/// The text after the calls at its start, such as `np.array(` or `matrix(GF(2),`.
fn after_wrappers(mut text: &str) -> &str {
    while let Some((name, rest)) = text.split_once('(') {
        let name = name.trim().rsplit('.').next().unwrap_or(name);
        if !WRAPPERS.iter().any(|wrapper| wrapper.eq_ignore_ascii_case(name)) {
            break;
        }
        let after_field = rest.strip_prefix("GF(").and_then(|rest| rest.split_once("),"));
        text = after_field.map_or(rest, |(_, rest)| rest);
    }
    text.trim_start()
}

/// The page from the matrix's first bracket.
pub(super) fn start<'a>(grid: &Grid<'a>) -> Option<&'a str> {
    let page = grid.page;
    page.lines().filter(|line| !is_blank(line)).take(MAX_TITLES).find_map(|line| {
        let named = line.split_once('=').or(line.split_once(':'));
        let mut starts = [Some(line), named.map(|(_, value)| value)].into_iter().flatten();
        starts.find_map(|text| {
            let text = after_wrappers(text.trim_start_matches(['=', ' ']));
            let start = &page[offset(page, text)..];
            let inside =
                start.trim_start_matches(|c: char| c.is_whitespace() || OPENERS.contains(&c));
            let is_end = |c: char| c.is_whitespace() || ",;]}|".contains(c);
            let first = inside.split(is_end).next().unwrap_or_default().trim_matches(['"', '\'']);
            // `[7, 3, 4] Linear Code` is a title, and R's `[1,] 1 0` a label.
            let after = group(text).map_or("", |(_, after)| after.trim_start());
            let is_prose = after.starts_with(char::is_alphanumeric);
            let has_entry = !first.is_empty() && grid.entries.resembles(first);
            (text.starts_with(OPENERS) && has_entry && !is_prose).then_some(start)
        })
    })
}

/// What stands inside the bracket at the start of a text, and what follows its partner.
pub(super) fn group(text: &str) -> Option<(&str, &str)> {
    let kind = OPENERS.iter().position(|&opener| text.starts_with(opener))?;
    let (open, close, mut depth) = (OPENERS[kind] as u8, CLOSERS[kind] as u8, 0);
    let end = text.bytes().position(|byte| {
        depth += i32::from(byte == open) - i32::from(byte == close);
        depth == 0
    })?;
    Some((&text[1..end], &text[end + 1..]))
}

fn closed_group<'a>(grid: &Grid, text: &'a str) -> Result<(&'a str, &'a str)> {
    let error = || Error::input("this bracket is never closed").hint("is the end cut off?");
    group(text).ok_or_else(|| grid.at(text, error()))
}

pub(super) fn read<'a>(grid: &mut Grid<'a>, start: &'a str) -> Result<()> {
    let (inside, mut rest) = closed_group(grid, start)?;
    if inside.trim_start().starts_with(OPENERS) {
        let left = read_bracketed_rows(grid, inside.trim_start())?;
        if !is_blank(left) {
            return Err(grid.stray(left.trim_start_matches([',', ' ', '\n'])));
        }
    } else if next_row(rest).is_some() || grid.page.contains(MAGMA_TITLE) {
        rest = read_bracketed_rows(grid, start)?;
    } else {
        read_lines(grid, inside)?;
    }
    check_ending(grid, rest)?;
    grid.check_titles_above(start)
}

/// The text from the next row's bracket. Brackets side by side would be blocks, not rows.
fn next_row(text: &str) -> Option<&str> {
    let next = text.trim_start_matches(|c: char| c.is_whitespace() || c == ',' || c == ';');
    let gap = &text[..text.len() - next.len()];
    (next.starts_with(OPENERS) && gap.contains([',', ';', '\n'])).then_some(next)
}

/// Reads rows that each have brackets and may wrap. Gives the text after the last.
fn read_bracketed_rows<'a>(grid: &mut Grid<'a>, mut text: &'a str) -> Result<&'a str> {
    loop {
        let (inside, rest) = closed_group(grid, text)?;
        if let Some(at) = inside.find([';', '[']) {
            return Err(grid.stray(&inside[at..]));
        }
        let is_rule = inside.contains("--") && inside.chars().all(|c| "-+".contains(c));
        if !is_rule {
            grid.push(&Row::new(inside))?;
        }
        let Some(next) = next_row(rest) else { return Ok(rest) };
        text = next;
    }
}

/// Reads rows that end at a semicolon, or at the end of a line without MATLAB's `...`.
fn read_lines<'a>(grid: &mut Grid<'a>, inside: &'a str) -> Result<()> {
    let mut unfinished: Option<(Row, &str)> = None;
    for piece in inside.split_inclusive([';', '\n']) {
        let line = piece.trim_end_matches(|c: char| c.is_whitespace() || c == ';');
        let continued = line.strip_suffix("...").filter(|_| piece.ends_with('\n'));
        let follows_row = matches!(inside.as_bytes()[..offset(inside, piece)], [] | [.., b';']);
        let text = continued.filter(|text| follows_row || !is_blank(text)).unwrap_or(line);
        if is_blank(text) {
            continue;
        }
        let mut row = Row::new(text);
        if text.trim_start().starts_with(['"', '\'']) && row.cells.iter().all(|c| grid.is_packed(c))
        {
            row.cells.iter().try_for_each(|cell| grid.push(&Row::new(cell)))?;
            continue;
        }
        if let Some((mut begun, _)) = unfinished.take() {
            begun.cells.append(&mut row.cells);
            row = begun;
        }
        match continued {
            Some(_) if row.cells.len() <= MAX_COLUMNS => {
                unfinished = Some((row, &line[text.len()..]))
            }
            _ => grid.push(&row)?,
        }
    }
    unfinished.map_or(Ok(()), |(_, dots)| Err(grid.stray(dots)))
}

/// Refuses whatever follows the matrix and might change it, such as a transpose.
fn check_ending(grid: &Grid, mut rest: &str) -> Result<()> {
    loop {
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() || ",;)}>`".contains(c));
        let gap_one = |text| {
            let text = str::strip_prefix(text, '*')?.trim_start();
            let after = |call| Some(group(text.strip_prefix(call)?)?.1);
            let binary = text.strip_prefix("Z(2)").filter(|_| grid.field().is_binary());
            let own = format!("Z({})^0", grid.field().order());
            after("One").or(text.strip_prefix(&own)).or(binary)
        };
        if ["dtype", "order="].iter().any(|key| rest.starts_with(key)) {
            rest = rest.trim_start_matches(|c: char| !",)\n".contains(c));
        } else if let Some(after) = gap_one(rest) {
            rest = after;
        } else {
            return if rest.is_empty() { Ok(()) } else { Err(grid.stray(rest)) };
        }
    }
}
