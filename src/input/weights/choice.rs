//! Finds the weights in a table: one row of them, or one column beside the names.

use itertools::Itertools;

use super::lines::{Cells, MAX_SYMBOLS, check_count, content, find_separator, records};
use super::list::list;
use super::number::is_number;
use super::table::Table;
use crate::error::{Notes, Result};
use crate::input::cells::{counts_from, locate};
use crate::input::text::quoted;
use crate::input::titles::MAX_TITLES;

pub(super) fn read_table<'a>(
    page: &'a str,
    headings: &'a [&str],
    notes: &mut Notes,
) -> Result<Cells<'a>> {
    let mut lines: Vec<&str> =
        records(page).filter_map(content).take(MAX_SYMBOLS + MAX_TITLES).collect();
    // pandas ends a Series, which is names and then values, with a line on its type.
    let is_footer = |line: &mut &str| line.starts_with("dtype: ") || line.contains(", dtype: ");
    if lines.pop_if(is_footer).is_some() {
        // Any line is a row there, also that of the symbol `#`.
        let rows = page.lines().take_while(|line| !is_footer(&mut { *line }));
        let is_row = |line: &&str| {
            content(line).is_some() || line.contains("    ") && !line.trim().is_empty()
        };
        let rows: Vec<&str> = rows.filter(is_row).take(MAX_SYMBOLS + MAX_TITLES).collect();
        return series(page, &rows);
    }
    check_count(lines.len().min(1).max(lines.len().saturating_sub(MAX_TITLES - 2)))?;
    if let [only] = lines[..]
        && only.matches(['=', ':']).count() > 1
    {
        return list(page, only);
    }
    let last = lines[lines.len() - 1];
    let mut table = Table::new(page, headings, &lines, find_separator(last))?;
    table.check_groups(&lines)?;
    if table.has_decimal_commas()? {
        let separator =
            [':', '=', ' '].into_iter().find(|&separator| last.trim().contains(separator));
        table = Table::new(page, headings, &lines, separator)?;
    }
    table.skip_titles(notes)?;
    table.turn_upright();
    let (names, values) = across(&table).map_or_else(|| down(&table), Ok)?;
    Ok(Cells { names, values, tabled: true, headed: table.is_headed() })
}

/// The rows of a pandas Series. Above them may stand titles and the name of its index.
fn series<'a>(page: &str, lines: &[&'a str]) -> Result<Cells<'a>> {
    // The values end in one column, at least four spaces behind the longest name.
    let row = |line: &'a str| {
        let (name, value) = line.trim_end().rsplit_once("    ")?;
        Some((if name.trim().is_empty() { name.get(..1)? } else { name.trim() }, value.trim()))
    };
    let mut cells = Cells { headed: true, ..Cells::default() };
    let is_title = |line: &&&'a str| {
        !line.split_whitespace().skip(1).last().is_some_and(is_number) && row(line).is_none()
    };
    for line in lines.iter().skip_while(is_title) {
        let (name, value) =
            row(line).or_else(|| line.trim().split_once([' ', '\t'])).unwrap_or(("", ""));
        let is_elided = value.is_empty() || value.starts_with("..");
        refuse_if!(is_elided, "rows of the Series are left out here")
            .at(page, line)
            .hint("print all of it, with to_string()")?;
        cells.names.push(name);
        cells.values.push(value.trim());
    }
    Ok(cells)
}

/// The weights side by side, under their names or numbers.
fn across<'a>(table: &Table<'a>) -> Option<(Vec<&'a str>, Vec<&'a str>)> {
    // A lone row that begins with a number is a list, whatever slips follow.
    let is_alone = table.rows.len() == 1 && !table.has_header();
    let is_list = |row: &&Vec<&str>| {
        is_alone && (is_number(row[0]) && table.separator != Some(' ') || row.len() > 2)
            || row.iter().all(|cell| is_number(cell))
    };
    let values = table.rows.last().filter(is_list)?.clone();
    let first = table.rows[0].iter().copied();
    match table.rows.len() {
        1 if values.len() > 1 && table.has_header() => {
            (!table.is_headed()).then(|| (table.header.clone(), values))
        }
        1 => Some((Vec::new(), values)),
        2 if values.len() > 2 && !table.has_header() => match counts_from(first.clone()) {
            Some(0) => Some((Vec::new(), values)),
            _ => first.clone().any(|cell| !is_number(cell)).then(|| (first.collect(), values)),
        },
        _ => None,
    }
}

/// The weights in a column.
fn down<'a>(table: &Table<'a>) -> Result<(Vec<&'a str>, Vec<&'a str>)> {
    let width = table.rows[0].len();
    let numbers = |column: usize| table.column(column).filter(|cell| is_number(cell)).count();
    let mut numeric: Vec<usize> =
        (0..width).filter(|&c| 2 * numbers(c) >= table.rows.len()).collect();
    let first_names = numbers(0) < table.rows.len() || counts_from(table.column(0)).is_some();
    let rank = |&column: &usize| table.has_header().then(|| table.rank(table.header[column]))?;
    let best = numeric.iter().filter_map(rank).min();
    let is_named = |column: &usize| best.is_some() && rank(column) == best;
    if numeric.iter().filter(|column| is_named(column)).count() == 1 {
        numeric.retain(is_named);
    } else if numeric.len() > 1 && (first_names || width == 2 && table.has_header()) {
        numeric.retain(|&column| column != 0);
    }
    if let [_, second, ..] = numeric[..] {
        let top = if table.has_header() { &table.header } else { &table.rows[0] };
        let tops = numeric.iter().take(8).map(|&at| quoted(top[at])).join(", ");
        let hint = format!("head one of them `{}`, or put [ ] around a list", table.headings[0]);
        let error = input_error!("several columns hold numbers: {tops}").hint(hint);
        return Err(locate(table.page, table.rows[0][second], error));
    }
    let weights = numeric.first().copied().unwrap_or(width - 1);
    // Of several columns of numbers only the first can name the symbols.
    let may_name = |&column: &usize| {
        let is_first = column == 0 && rank(&0).is_none() || width == 2;
        column != weights && (is_first || numbers(column) < table.rows.len())
    };
    let names = (0..width).filter(may_name).min_by_key(|&column| numbers(column));
    let names = names.filter(|&column| counts_from(table.column(column)) != Some(0));
    let names = names.map_or(Vec::new(), |names| table.column(names).collect());
    Ok((names, table.column(weights).collect()))
}
