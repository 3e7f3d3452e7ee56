//! Finds the weights in a table: one row of them, or one column beside the names.

use super::found::{Cells, MAX_SYMBOLS, check_count};
use super::list::list;
use super::number::{is_number, ungrouped};
use crate::error::{Error, Notes, Result};
use crate::input::cells::{
    counts_from, is_blank, is_lost_value, is_missing, locate, offset, split, unquoted,
};
use crate::input::text::quoted;
use crate::input::titles::{self, Likeness, MAX_TITLES, is_prose};

const SEPARATORS: [char; 7] = ['\t', ';', '|', ',', ':', '=', ' '];

const MAX_CELLS: usize = 1 << 20;

/// The lines of a table. A line break between quotes belongs to a name.
fn records(page: &str) -> impl Iterator<Item = &str> {
    let is_open = |line: &&str| line.matches('"').count() % 2 == 1 && !is_comment(line);
    let mut lines = page.lines();
    std::iter::from_fn(move || {
        let first = lines.next()?;
        let rest = Some(first)
            .filter(is_open)
            .and_then(|_| lines.clone().take(3).position(|l| is_open(&l)));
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
fn content(line: &str) -> Option<&str> {
    let is_rule = line.contains("---") && line.chars().all(|c| "-+|: ".contains(c));
    let has_value =
        |text: &&str| text.ends_with(|c: char| c.is_ascii_digit()) && text.trim().len() > 1;
    let before_comment = line.split_once(" # ").map(|(text, _)| text.trim_end()).filter(has_value);
    (!is_blank(line) && !is_rule && !is_comment(line.trim_start()))
        .then(|| before_comment.unwrap_or(line))
}

/// The cells of a line, less the empty ones on its right. A cell of one space names the space.
fn cells_of(line: &str, separator: Option<char>) -> Vec<&str> {
    let cells = split(line.trim_end(), |c| Some(c) == separator).take(MAX_SYMBOLS + 2);
    let cells = cells.filter(|cell| separator != Some(' ') || !cell.is_empty());
    let mut cells: Vec<&str> =
        cells.map(|cell| if cell == " " { cell } else { unquoted(cell) }).collect();
    while cells.last() == Some(&"") {
        cells.pop();
    }
    cells
}

fn find_separator(last: &str) -> Option<char> {
    SEPARATORS.into_iter().find(|&separator| {
        let cells = cells_of(last, Some(separator));
        let is_padded =
            cells.len() == 1 && separator != ' ' && last.trim_end_matches(' ').ends_with(separator);
        (cells.len() > 1 || is_padded) && cells.iter().any(|cell| is_number(cell) || *cell == "-")
    })
}

/// Whether a cell is a title's or a column's name, and not a number with a slip in it.
fn is_heading(cell: &str) -> bool {
    let letters = cell.chars().filter(|c| c.is_alphabetic()).count();
    let is_lost = is_missing(cell) || ["O", "o", "l"].contains(&cell);
    let has_digits = cell.contains(|c: char| c.is_ascii_digit());
    let is_row = cell.rsplit_once([',', ';', '\t']).is_some_and(|(_, value)| is_number(value));
    letters >= if has_digits { 3 } else { 1 } && !is_lost && !is_row
}

struct Table<'a> {
    page: &'a str,
    /// The words that may head the wanted column, the best first.
    headings: &'a [&'a str],
    separator: Option<char>,
    titles: Vec<&'a str>,
    /// The last of these.
    header: Vec<&'a str>,
    rows: Vec<Vec<&'a str>>,
}

impl<'a> Table<'a> {
    fn new(
        page: &'a str,
        headings: &'a [&str],
        lines: &[&'a str],
        separator: Option<char>,
    ) -> Result<Self> {
        let (titles, header, rows) = (Vec::new(), Vec::new(), Vec::new());
        let mut table = Self { page, headings, separator, titles, header, rows };
        let last = cells_of(lines[lines.len() - 1], separator);
        let indent = last.iter().take_while(|cell| cell.is_empty()).count();
        let width = last.len() - indent;
        if width == 0 {
            return Err(table.refuse(
                lines[lines.len() - 1],
                "this line has no weight".into(),
                "delete it",
            ));
        } else if width * lines.len() > MAX_CELLS {
            return Err(Error::input(format!("the table is past the limit of {MAX_CELLS} cells")));
        }
        let is_header = |line: &&str| {
            let cells = cells_of(line, separator);
            cells.len() == last.len()
                && !cells.iter().any(|cell| is_number(cell))
                && cells.iter().any(|cell| table.rank(cell).is_some())
        };
        // Whatever stands close above a header is a title, be it shaped like a row.
        let header = lines[..lines.len() - 1].iter().take(4).position(is_header).unwrap_or(0);
        for (at, &line) in lines.iter().enumerate() {
            let mut cells = cells_of(line, separator);
            cells.drain(..cells.iter().take(indent).take_while(|cell| cell.is_empty()).count());
            let under_header = width > 1 && separator != Some(' ') && table.header.len() == width;
            let is_title = match cells[..] {
                _ if at < header => true,
                // pandas calls a column without a name 0.
                ["", "0"] => true,
                [only]
                    if only.len() > 1 && only.starts_with(['#', '%']) && !is_lost_value(only) =>
                {
                    true
                }
                [only] if width > 1 && only.chars().count() == 1 => false,
                _ if cells.len() != width => {
                    !under_header && is_heading(line.trim_matches(SEPARATORS))
                }
                [_, weight] if table.rank(weight).is_some() => true,
                [name, weight] => {
                    is_heading(weight) && !is_number(name) && !weight.split(' ').any(is_number)
                }
                _ => {
                    !cells.iter().any(|cell| is_number(cell)) && (width > 1 || is_heading(cells[0]))
                }
            };
            if table.rows.is_empty() && is_title {
                table.titles.push(line);
                table.header = cells;
            } else if cells.len() == width {
                table.rows.push(cells);
            } else {
                let cause =
                    format!("this line has {} cells, but the last has {width}", cells.len());
                return Err(table.refuse(
                    line,
                    cause,
                    "give each symbol a line, or put [ ] around a list",
                ));
            }
        }
        check_count(table.rows.len()).map(|()| table)
    }

    fn refuse(&self, part: &str, cause: String, hint: &str) -> Error {
        locate(self.page, part, Error::input(cause).hint(hint))
    }

    /// How well a heading names the wanted column; 0 is best.
    fn rank(&self, heading: &str) -> Option<usize> {
        let pieces = heading.split(|c: char| !c.is_alphabetic()).flat_map(|word| {
            let hump = word.char_indices().skip(1).find(|(_, c)| c.is_uppercase());
            [word, &word[hump.map_or(0, |(at, _)| at)..]]
        });
        let words: Vec<String> = pieces.map(str::to_lowercase).collect();
        let is_named =
            |name: &&str| words.iter().any(|w| w == name || w.strip_suffix('s') == Some(name));
        self.headings.iter().position(is_named).filter(|_| !words[0].starts_with("cum"))
    }

    fn is_headed(&self) -> bool {
        self.has_header() && self.header.iter().any(|name| self.rank(name).is_some())
    }

    /// Passes over the titles. One that holds a number may be a row, and so may `a,four`.
    fn skip_titles(&self, notes: &mut Notes) -> Result<()> {
        let lacks_number = self.has_header()
            && !self.is_headed()
            && matches!(self.header[..], [name, weight] if name.chars().count() == 1 && is_prose(weight));
        // Above a lone row, a list that is too short or too long was meant for its names.
        let is_listed = self.separator != Some(' ') || !is_number(self.rows[0][0]);
        let misfits =
            self.rows.len() == 1 && self.header.len() > 2 && is_listed && !self.has_header();
        for (at, line) in self.titles.iter().enumerate() {
            let is_last = at + 1 == self.titles.len();
            let is_header = is_last && self.has_header();
            let is_doubtful = match is_header && (self.is_headed() || self.header == ["", "0"]) {
                true => false,
                false => is_last && (lacks_number || misfits) || titles::words(line).any(is_number),
            };
            let likeness = Likeness { values: usize::from(is_doubtful), wanted: 2 };
            titles::skip(self.page, line, likeness, notes)?;
        }
        Ok(())
    }

    /// Turns a table that lies on its side: its last row is a heading and then numbers.
    fn turn_upright(&mut self) {
        let last = &self.rows[self.rows.len() - 1];
        let is_short = |name: &str| {
            let stem = name.split(['(', '_', '[']).next().unwrap_or(name).to_lowercase();
            ["p", "pr", "f", "n", "w"].contains(&stem.as_str())
        };
        let has_names = self.has_header() && self.rows.len() == 1;
        let is_heading = self.rows.iter().any(|row| self.rank(row[0]).is_some())
            || self.rows.len() <= 2 && is_short(last[0])
            || has_names && !is_number(last[0]);
        let names_columns =
            self.is_headed() && self.header[1..].iter().any(|n| self.rank(n).is_some());
        if last.len() < 3
            || names_columns
            || !is_heading
            || !last[1..].iter().all(|c| is_number(c) || *c == "-")
        {
            return;
        }
        let header = self.has_header().then_some(&self.header);
        let column = |at: usize| header.into_iter().chain(&self.rows).map(|row| row[at]).collect();
        (self.header, self.rows) = (column(0), (1..last.len()).map(column).collect());
    }

    /// Refuses `1 000`, `2 500`, which may be two numbers or two rows of a name and a number.
    fn check_groups(&self, lines: &[&str]) -> Result<()> {
        let body = &lines[lines.len() - self.rows.len()..];
        let is_grouped = |line: &&str| is_number(line) && ungrouped(line.trim(), ' ').is_some();
        if self.separator == Some(' ')
            && body.len() > 1
            && !self.has_header()
            && body.iter().all(is_grouped)
        {
            let cause = "this space may group thousands or part a name from its weight".into();
            return Err(self.refuse(
                body[0],
                cause,
                "write whole numbers without spaces, or add the header `symbol weight`",
            ));
        }
        Ok(())
    }

    fn column(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone {
        self.rows.iter().map(move |row| row[column])
    }

    fn has_header(&self) -> bool {
        self.header.len() == self.rows[0].len()
    }

    /// Whether each line's one comma, with digits on both sides, is a decimal comma.
    fn has_decimal_commas(&self) -> Result<bool> {
        let last_word = |cell: &'a str| cell.rsplit(SEPARATORS).next().unwrap_or(cell);
        let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
        let touches =
            |row: &Vec<&str>| row[0].as_ptr().addr() + row[0].len() + 1 == row[1].as_ptr().addr();
        let is_split = |row: &Vec<&'a str>| {
            row.len() == 2
                && is_digits(last_word(row[0]))
                && is_number(row[1])
                && !row[1].contains(['.', '/'])
                && touches(row)
        };
        if self.separator != Some(',')
            || self.has_header()
            || self.rows.len() < 2
            || !self.rows.iter().all(is_split)
        {
            return Ok(false);
        }
        let is_index =
            self.header.is_empty() && self.rows.len() > 2 && counts_from(self.column(0)) == Some(0);
        match self.column(0).map(last_word).all(|whole| whole == "0") {
            false if !is_index => Err(self.refuse(
                self.rows[0][1],
                "the comma before this may mark decimals or part a name from its weight".into(),
                "write decimals with a point, or add the header symbol,weight",
            )),
            decimals => Ok(decimals),
        }
    }

    /// The weights side by side, under their names or numbers.
    fn across(&self) -> Option<(Vec<&'a str>, Vec<&'a str>)> {
        // A lone row that begins with a number is a list, whatever slips follow.
        let is_list = |row: &&Vec<&str>| match self.rows.len() == 1 && !self.has_header() {
            true => {
                is_number(row[0]) && self.separator != Some(' ')
                    || row.len() > 2
                    || row.iter().all(|cell| is_number(cell))
            }
            false => row.iter().all(|cell| is_number(cell)),
        };
        let values = self.rows.last().filter(is_list)?.clone();
        let first = self.rows[0].iter().copied();
        match self.rows.len() {
            1 if values.len() > 1 && self.has_header() => {
                (!self.is_headed()).then(|| (self.header.clone(), values))
            }
            1 => Some((Vec::new(), values)),
            2 if values.len() > 2 && !self.has_header() => match counts_from(first.clone()) {
                Some(0) => Some((Vec::new(), values)),
                _ => first.clone().any(|cell| !is_number(cell)).then(|| (first.collect(), values)),
            },
            _ => None,
        }
    }

    /// The weights in a column.
    fn down(&self) -> Result<(Vec<&'a str>, Vec<&'a str>)> {
        let width = self.rows[0].len();
        let numbers = |column: usize| self.column(column).filter(|cell| is_number(cell)).count();
        let mut numeric: Vec<usize> =
            (0..width).filter(|&c| 2 * numbers(c) >= self.rows.len()).collect();
        let first_names = numbers(0) < self.rows.len() || counts_from(self.column(0)).is_some();
        let rank = |&column: &usize| self.has_header().then(|| self.rank(self.header[column]))?;
        let best = numeric.iter().filter_map(rank).min();
        let is_named = |column: &usize| best.is_some() && rank(column) == best;
        if numeric.iter().filter(|column| is_named(column)).count() == 1 {
            numeric.retain(is_named);
        } else if numeric.len() > 1 && (first_names || width == 2 && self.has_header()) {
            numeric.retain(|&column| column != 0);
        }
        let weights = match numeric[..] {
            [] => width - 1,
            [only] => only,
            [_, second, ..] => {
                let cell = self.rows[0][second];
                let top = if self.has_header() { &self.header } else { &self.rows[0] };
                let tops: Vec<String> = numeric.iter().take(8).map(|&at| quoted(top[at])).collect();
                let cause = format!("several columns hold numbers: {}", tops.join(", "));
                return Err(self.refuse(
                    cell,
                    cause,
                    &format!("head one of them `{}`, or put [ ] around a list", self.headings[0]),
                ));
            }
        };
        // Of several columns of numbers only the first can name the symbols.
        let may_name = |&column: &usize| {
            let is_first = column == 0 && rank(&0).is_none() || width == 2;
            column != weights && (is_first || numbers(column) < self.rows.len())
        };
        let names = (0..width).filter(may_name).min_by_key(|&column| numbers(column));
        let names = names.filter(|&column| counts_from(self.column(column)) != Some(0));
        Ok((
            names.map_or(Vec::new(), |names| self.column(names).collect()),
            self.column(weights).collect(),
        ))
    }
}

pub(super) fn read<'a>(
    page: &'a str,
    headings: &'a [&str],
    notes: &mut Notes,
) -> Result<Cells<'a>> {
    let lines: Vec<&str> =
        records(page).filter_map(content).take(MAX_SYMBOLS + MAX_TITLES).collect();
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
    let (names, values) = table.across().map_or_else(|| table.down(), Ok)?;
    Ok(Cells { names, values, tabled: true, headed: table.is_headed() })
}
