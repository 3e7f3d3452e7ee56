//! A LaTeX `array`, `tabular` or matrix environment.

use super::brackets::group;
use super::grid::Grid;
use super::row::{MAX_COLUMNS, Row};
use crate::error::{Error, Result};

/// What may stand between the environment and the equals sign or the end of the formula.
const DELIMITERS: [&str; 10] =
    ["\\left", "\\right", "\\big", "\\Big", "\\[", "\\]", "\\(", "\\)", "\\,", "\\;"];

/// The text from the name of the first environment that holds rows.
pub(super) fn start(page: &str) -> Option<&str> {
    let names = page.match_indices("\\begin{").map(|(at, mark)| &page[at + mark.len()..]);
    names.into_iter().find(|rest| {
        let name = rest.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
        name.ends_with("matrix") || matches!(name, "array" | "tabular")
    })
}

/// The text after a group in braces at its start.
fn after_group(text: &str) -> Option<&str> {
    let text = Some(text.trim_start()).filter(|text| text.starts_with('{'))?;
    Some(group(text)?.1)
}

/// The text after an option in square brackets at its start, if there is one.
fn after_option(text: &str) -> &str {
    text.strip_prefix('[').and_then(|rest| rest.split_once(']')).map_or(text, |(_, rest)| rest)
}

fn trim_delimiters<'a>(
    mut text: &'a str,
    strip: impl Fn(&'a str, &str) -> Option<&'a str>,
) -> &'a str {
    let marks = DELIMITERS.iter().chain(&["(", ")", "[", "]", "$", ".", ",", " ", "\n", "\t"]);
    while let Some(rest) = marks.clone().find_map(|mark| strip(text, mark)) {
        text = rest;
    }
    text
}

pub(super) fn read<'a>(grid: &mut Grid<'a>, start: &'a str) -> Result<()> {
    let unclosed = || grid.at(start, Error::input("this environment does not end"));
    let (name, rest) = start.split_once('}').ok_or_else(unclosed)?;
    let rest = match name.ends_with("matrix") {
        true => after_option(rest),
        false => after_group(after_option(rest)).ok_or_else(unclosed)?,
    };
    let (body, rest) = rest.split_once(&format!("\\end{{{name}}}")).ok_or_else(unclosed)?;
    for line in body.split("\\\\") {
        let mut line = after_option(line).trim();
        let rules = ["\\hline", "\\toprule", "\\midrule", "\\bottomrule", "\\hdashline"];
        while let Some(rest) = rules.iter().find_map(|rule| line.strip_prefix(rule)) {
            line = rest.trim_start();
        }
        if !line.is_empty() {
            let cells = line.split('&').map(|cell| cell.trim().trim_matches('$'));
            let cells = cells.filter(|cell| !["|", "\\vline", "\\mid"].contains(cell));
            let cells: Vec<&str> = cells.take(2 * MAX_COLUMNS).collect();
            grid.push(&Row { line, indent: 0, spaced: cells.len() == 1, cells })?;
        }
    }
    // A factor, a transpose or a second block would make it another matrix.
    let before = &grid.page[..grid.page.len() - start.len() - "\\begin{".len()];
    let same_line = before.rsplit('\n').next().unwrap_or(before);
    let lead = trim_delimiters(same_line, |text, mark| text.strip_suffix(mark));
    if !(lead.is_empty() || lead.ends_with(['=', '&', ':']) || lead.ends_with("{equation}")) {
        return Err(grid.stray(lead));
    }
    let trim_start = |text| trim_delimiters(text, |text, mark| text.strip_prefix(mark));
    let closing = |text: &'a str| text.strip_prefix("\\end").or(text.strip_prefix("\\label"));
    let mut rest = trim_start(rest);
    while let Some(after) = closing(rest).and_then(after_group) {
        rest = trim_start(after);
    }
    if rest.is_empty() { Ok(()) } else { Err(grid.stray(rest)) }
}
