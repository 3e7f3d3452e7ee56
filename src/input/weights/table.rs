//! Sorts the lines of a table into titles, a header and rows.

use super::lines::{SEPARATORS, cells_of, check_count};
use super::number::{is_digits, is_number, ungrouped};
use crate::error::{Notes, Result};
use crate::input::cells::{counts_from, is_lost_value, is_missing};
use crate::input::titles::{self, Likeness, is_prose};

const MAX_CELLS: usize = 1 << 20;

/// Whether a cell is a title's or a column's name, and not a number with a slip in it.
fn is_heading(cell: &str) -> bool {
    let letters = cell.chars().filter(|c| c.is_alphabetic()).count();
    let is_lost = is_missing(cell) || ["O", "o", "l"].contains(&cell);
    let has_digits = cell.contains(|c: char| c.is_ascii_digit());
    let is_row = cell.rsplit_once([',', ';', '\t']).is_some_and(|(_, value)| is_number(value));
    letters >= if has_digits { 3 } else { 1 } && !is_lost && !is_row
}

pub(super) struct Table<'a> {
    pub page: &'a str,
    /// The words that may head the wanted column, the best first.
    pub headings: &'a [&'a str],
    pub separator: Option<char>,
    titles: Vec<&'a str>,
    /// The last of these.
    pub header: Vec<&'a str>,
    pub rows: Vec<Vec<&'a str>>,
}

impl<'a> Table<'a> {
    pub fn new(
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
        refuse_if!(width == 0, "this line has no weight")
            .at(page, lines[lines.len() - 1])
            .hint("delete it")?;
        let is_large = width.saturating_mul(lines.len()) > MAX_CELLS;
        refuse_if!(is_large, "the table is past the limit of {MAX_CELLS} cells").without_hint()?;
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
            if table.rows.is_empty() && (at < header || table.is_title(line, &cells, width)) {
                table.titles.push(line);
                table.header = cells;
                continue;
            }
            let found = cells.len();
            refuse_if!(found != width, "this line has {found} cells, but the last has {width}")
                .at(page, line)
                .hint("give each symbol a line, or put [ ] around a list")?;
            table.rows.push(cells);
        }
        check_count(table.rows.len()).map(|()| table)
    }

    /// Whether a line above the rows, which have `width` cells, is none of them.
    fn is_title(&self, line: &str, cells: &[&str], width: usize) -> bool {
        let under_header = width > 1 && self.separator != Some(' ') && self.header.len() == width;
        match *cells {
            // pandas calls a column without a name 0.
            ["", "0"] => true,
            [only] if only.len() > 1 && only.starts_with(['#', '%']) && !is_lost_value(only) => {
                true
            }
            [only] if width > 1 && only.chars().count() == 1 => false,
            _ if cells.len() != width => !under_header && is_heading(line.trim_matches(SEPARATORS)),
            [_, weight] if self.rank(weight).is_some() => true,
            [name, weight] => {
                is_heading(weight) && !is_number(name) && !weight.split(' ').any(is_number)
            }
            _ => !cells.iter().any(|cell| is_number(cell)) && (width > 1 || is_heading(cells[0])),
        }
    }

    /// How well a heading names the wanted column; 0 is best.
    pub fn rank(&self, heading: &str) -> Option<usize> {
        let pieces = heading.split(|c: char| !c.is_alphabetic()).flat_map(|word| {
            let hump = word.char_indices().skip(1).find(|(_, c)| c.is_uppercase());
            [word, &word[hump.map_or(0, |(at, _)| at)..]]
        });
        let words: Vec<String> = pieces.map(str::to_lowercase).collect();
        let is_named =
            |name: &&str| words.iter().any(|w| w == name || w.strip_suffix('s') == Some(name));
        // As in `charcount` or `probs`; a `country` is no count.
        let is_part = |name: &&str| {
            let begins =
                |w: &String| *name != "count" && w.starts_with(name.get(..5).unwrap_or(name));
            words.iter().any(|w| w.trim_end_matches('s').ends_with(name) || begins(w))
        };
        let partly = || Some(self.headings.len() + self.headings.iter().position(is_part)?);
        let rank = self.headings.iter().position(is_named).or_else(partly);
        rank.filter(|_| !words[0].starts_with("cum"))
    }

    pub fn is_headed(&self) -> bool {
        self.has_header() && self.header.iter().any(|name| self.rank(name).is_some())
    }

    /// Passes over the titles. One that holds a number may be a row, and so may `a,four`.
    pub fn skip_titles(&self, notes: &mut Notes) -> Result<()> {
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
            let is_plain = is_header && (self.is_headed() || self.header == ["", "0"]);
            let may_be_row =
                is_last && (lacks_number || misfits) || titles::words(line).any(is_number);
            let is_doubtful = may_be_row && !is_plain;
            let likeness = Likeness { values: usize::from(is_doubtful), wanted: 2 };
            titles::skip(self.page, line, likeness, notes)?;
        }
        Ok(())
    }

    /// Turns a table that lies on its side: its last row is a heading and then numbers.
    pub fn turn_upright(&mut self) {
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
        let has_numbers = last.len() > 2 && last[1..].iter().all(|c| is_number(c) || *c == "-");
        if names_columns || !is_heading || !has_numbers {
            return;
        }
        let header = self.has_header().then_some(&self.header);
        let column = |at: usize| header.into_iter().chain(&self.rows).map(|row| row[at]).collect();
        (self.header, self.rows) = (column(0), (1..last.len()).map(column).collect());
    }

    /// Refuses `1 000`, `2 500`, which may be two numbers or two rows of a name and a number.
    pub fn check_groups(&self, lines: &[&str]) -> Result<()> {
        let body = &lines[lines.len() - self.rows.len()..];
        let is_grouped = |line: &&str| is_number(line) && ungrouped(line.trim(), ' ').is_some();
        let is_spaced = self.separator == Some(' ') && body.len() > 1 && !self.has_header();
        let is_ambiguous = is_spaced && body.iter().all(is_grouped);
        refuse_if!(is_ambiguous, "this space may group thousands or part a name from its weight")
            .at(self.page, body[0])
            .hint("write whole numbers without spaces, or add the header `symbol weight`")
    }

    pub fn column(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone {
        self.rows.iter().map(move |row| row[column])
    }

    pub fn has_header(&self) -> bool {
        self.header.len() == self.rows[0].len()
    }

    /// Whether each line's one comma, with digits on both sides, is a decimal comma.
    pub fn has_decimal_commas(&self) -> Result<bool> {
        let last_word = |cell: &'a str| cell.rsplit(SEPARATORS).next().unwrap_or(cell);
        let touches =
            |row: &Vec<&str>| row[0].as_ptr().addr() + row[0].len() + 1 == row[1].as_ptr().addr();
        let is_split = |row: &Vec<&'a str>| {
            row.len() == 2
                && is_digits(last_word(row[0]))
                && is_number(row[1])
                && !row[1].contains(['.', '/'])
                && touches(row)
        };
        let is_bare = self.separator == Some(',') && !self.has_header() && self.rows.len() > 1;
        if !is_bare || !self.rows.iter().all(is_split) {
            return Ok(false);
        }
        let is_index =
            self.header.is_empty() && self.rows.len() > 2 && counts_from(self.column(0)) == Some(0);
        let are_decimals = self.column(0).map(last_word).all(|whole| whole == "0");
        let cause = "the comma before this may mark decimals or part a name from its weight";
        refuse_if!(!are_decimals && !is_index, "{cause}")
            .at(self.page, self.rows[0][1])
            .hint("write decimals with a point, or add the header symbol,weight")?;
        Ok(are_decimals)
    }
}
