//! Collects the rows of a matrix, whatever its form, and holds them to one length.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::entry::{Entries, elided, is_elision};
use super::row::{MAX_COLUMNS, Row};
use crate::algebra::{Field, Matrix, Symbol};
use crate::error::{Error, Notes, Result};
use crate::input::cells::{counts_from, is_missing, locate, names_columns, offset};
use crate::input::text::quoted;
use crate::input::titles::{self, Likeness, is_prose};

const MAX_ENTRIES: usize = 1 << 24;

pub(super) fn check_size(height: usize, width: usize) -> Result<()> {
    refuse_if!(
        height.max(width) > MAX_COLUMNS || height.saturating_mul(width) > MAX_ENTRIES,
        "the matrix is past the limit of {MAX_COLUMNS} rows or columns and {MAX_ENTRIES} entries"
    )
    .without_hint()
}

pub(super) struct Grid<'a> {
    pub page: &'a str,
    pub entries: Entries<'a>,
    pub rows: Vec<Vec<Symbol>>,
    pub notes: &'a mut Notes,
    known: FxHashMap<&'a str, Symbol>,
    /// The lengths of the cells of the first row that has several.
    groups: Vec<usize>,
    /// The first row, if it may be several: `110 011`.
    doubtful: Option<&'a str>,
}

impl<'a> Grid<'a> {
    pub fn new(page: &'a str, field: &'a Field, notes: &'a mut Notes) -> Self {
        let (entries, known) = (Entries::new(field, page), FxHashMap::default());
        Self { page, entries, rows: Vec::new(), notes, known, groups: Vec::new(), doubtful: None }
    }

    pub fn field(&self) -> &'a Field {
        self.entries.field
    }

    pub fn width(&self) -> usize {
        self.rows.first().map_or(0, Vec::len)
    }

    /// An error at `part`, a slice of the page.
    pub fn at(&self, part: &str, error: Error) -> Error {
        locate(self.page, part, error)
    }

    /// Refuses text that belongs to no row.
    pub fn stray(&self, part: &str) -> Error {
        let part = part.trim_start();
        let line = part.lines().next().unwrap_or(part).trim_end();
        let error = match is_elision(line) {
            true => elided(),
            false => input_error!("cannot tell what {} does to the matrix", quoted(line))
                .hint("keep one matrix, written out in full; a comment begins with #"),
        };
        self.at(part, error)
    }

    fn entry(&mut self, cell: &'a str) -> Result<Symbol> {
        let value = match cell {
            "0" => return Ok(0),
            "1" => return Ok(1),
            _ => self.known.get(cell).map_or_else(|| self.entries.parse(cell), |&known| Ok(known)),
        };
        let value = value.map_err(|error| self.at(cell, error))?;
        if self.known.len() < MAX_COLUMNS {
            self.known.insert(cell, value);
        }
        Ok(value)
    }

    /// Whether a cell may be several entries of one digit each.
    pub fn is_packed(&self, cell: &str) -> bool {
        cell.len() > 1 && self.field().order() <= 10 && cell.bytes().all(|b| b.is_ascii_digit())
    }

    pub fn push(&mut self, row: &Row<'a>) -> Result<()> {
        let mut values = Vec::with_capacity(self.width());
        let packed = row.spaced && row.cells.iter().any(|cell| self.is_packed(cell));
        for &cell in &row.cells {
            if packed && self.is_packed(cell) {
                check_size(1, values.len() + cell.len()).map_err(|error| self.at(cell, error))?;
                for at in 0..cell.len() {
                    values.push(self.entry(&cell[at..=at])?);
                }
            } else {
                values.push(self.entry(cell)?);
            }
        }
        // GAP prints every zero as a dot. Beside a 0, dots stand for something else.
        let dot = row.cells.iter().find(|cell| **cell == ".");
        if let Some(dot) = dot.filter(|_| row.cells.contains(&"0")) {
            return Err(self.at(dot, elided()));
        }
        if row.spaced && row.cells.len() > 1 {
            self.check_groups(row)?;
        }
        self.push_values(row.cells.first().unwrap_or(&row.line), values)
    }

    /// `10 11` is four bits only where every row is grouped alike.
    fn check_groups(&mut self, row: &Row<'a>) -> Result<()> {
        let length = |cell: &&str| if self.is_packed(cell) { cell.len() } else { 1 };
        let groups: Vec<usize> = row.cells.iter().map(length).collect();
        let is_grouped = |groups: &[usize]| groups.iter().any(|&length| length > 1);
        if self.groups.is_empty() {
            let even = groups.iter().all(|&length| length > 1 && length == groups[0]);
            self.doubtful = even.then_some(row.cells[0]);
            self.groups = groups;
        } else if groups != self.groups && (is_grouped(&groups) || is_grouped(&self.groups)) {
            let error = Error::input("the digits of this row are grouped unlike those above")
                .hint("group all rows alike; entries above 9 need --q");
            return Err(self.at(row.cells[0], error));
        }
        Ok(())
    }

    pub fn push_values(&mut self, place: &str, values: Vec<Symbol>) -> Result<()> {
        check_size(self.rows.len() + 1, values.len()).map_err(|error| self.at(place, error))?;
        let (found, width) = (values.len(), self.width());
        refuse_if!(found == 0, "this row has no entries").at(self.page, place).without_hint()?;
        let differs = width != 0 && found != width;
        refuse_if!(differs, "this row has {found} entries, but the first has {width}")
            .at(self.page, place)
            .hint("write every zero of every row")?;
        self.rows.push(values);
        Ok(())
    }

    /// Passes over a line above the matrix, unless it may be one of its rows with a slip in it.
    pub fn check_title(&mut self, line: &str) -> Result<()> {
        let printed = ["ode over GF(", "[,1]", "Primitive polynomial", "z = Z("];
        let (cells, width, order) = (Row::new(line).cells, self.width(), self.field().order());
        let numbers = cells.iter().skip(1).copied();
        let has_numbers = counts_from(numbers).is_some_and(|from| from + cells.len() > order + 1);
        let is_next = |pair: &[&str]| matches!((pair[0].as_bytes(), pair[1].as_bytes()), ([a], [b]) if a.is_ascii_alphabetic() && a + 1 == *b);
        let has_names = names_columns(&cells)
            || cells.get(1..).is_some_and(names_columns)
            || cells.len() > 2 && cells.windows(2).all(is_next);
        // Over a larger field, `a2,a3,a4` are entries too.
        let is_header =
            has_numbers || has_names && self.entries.parse(cells[cells.len() - 1]).is_err();
        if is_header || printed.iter().any(|mark| line.contains(mark)) {
            return Ok(());
        } else if is_elision(line) && !line.contains(char::is_alphabetic) {
            return Err(self.at(line.trim_start(), elided()));
        }
        let is_entry = |word: &str| self.entries.parse(word).is_ok();
        let Likeness { mut values, .. } = Likeness::of(line.trim(), order, width, is_entry);
        if cells.len() == width {
            let is_value = |cell: &&str| is_missing(cell) || matches!(*cell, "0" | "1");
            // The names in a header differ, and are no powers or sums.
            let is_row = !cells.iter().all_unique() || line.contains(['^', '+']);
            let has_no_words = cells.iter().all(|cell| is_value(cell) || !is_prose(cell));
            values = match cells.iter().any(is_value) && has_no_words {
                true => width,
                false if has_names => values.min(1),
                false => values.max(usize::from(is_row)),
            };
        }
        let is_figures = line.contains(char::is_numeric) && !line.contains(char::is_alphabetic);
        let values = if is_figures { width.max(2) } else { values };
        titles::skip(self.page, line, Likeness { values, wanted: width }, self.notes)
    }

    /// Checks the lines above the one in which `start` lies.
    pub fn check_titles_above(&mut self, start: &str) -> Result<()> {
        let page = self.page;
        let above = &page[..offset(page, start)];
        let above = above.rsplit_once('\n').map_or(&above[..0], |(lines, _)| lines);
        above.lines().try_for_each(|line| self.check_title(line))
    }

    pub fn finish(self) -> Result<Matrix> {
        refuse_if!(self.rows.is_empty(), "found no matrix").hint("write rows such as 110;011")?;
        if let (1, Some(place)) = (self.rows.len(), self.doubtful) {
            let error = Error::input("these groups of digits may be one row or several")
                .hint("put ; between rows, and no spaces within a row");
            return Err(self.at(place, error));
        }
        Ok(Matrix::from_rows(self.width(), self.rows))
    }
}
