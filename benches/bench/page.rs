//! The tables of the manual. Each stands between two comments that bear its name.

use std::ops::Range;
use std::path::PathBuf;

use crate::Result;

pub const BENCHMARKS: &str = "benchmarks.md";

pub struct Row {
    /// The first cells, which tell the row from the others.
    pub name: String,
    cells: Box<dyn Fn() -> Result<Vec<String>> + Sync>,
}

pub struct Table {
    /// Its file in docs/.
    pub page: &'static str,
    pub name: &'static str,
    pub columns: &'static str,
    /// Timed rows run one at a time.
    pub is_timed: bool,
    pub rows: Vec<Row>,
}

impl Row {
    pub fn new(name: &[&str], cells: impl Fn() -> Result<Vec<String>> + Sync + 'static) -> Self {
        Self { name: name.join(" | "), cells: Box::new(cells) }
    }

    /// The row's line of the table, which it also prints.
    pub fn measure(&self) -> Result<String> {
        let cells = (self.cells)().map_err(|error| format!("{}: {error}", self.name))?;
        let line = format!("| {} | {} |", self.name, cells.join(" | "));
        println!("{line}");
        Ok(line)
    }
}

pub struct Page {
    path: PathBuf,
    text: String,
}

impl Page {
    pub fn read(path: PathBuf) -> Result<Self> {
        Ok(Self { text: std::fs::read_to_string(&path)?, path })
    }

    pub fn write(&self) -> Result<()> {
        Ok(std::fs::write(&self.path, &self.text)?)
    }

    fn span(&self, name: &str) -> Result<Range<usize>> {
        let (open, close) = (format!("<!-- {name} -->"), format!("<!-- /{name} -->"));
        let found = self.text.find(&open).zip(self.text.find(&close));
        let (start, end) = found.ok_or(format!("{} lacks {open}", self.path.display()))?;
        Ok(start + open.len()..end)
    }

    pub fn replace(&mut self, name: &str, text: &str) -> Result<()> {
        self.text.replace_range(self.span(name)?, &format!("\n\n{text}\n\n"));
        Ok(())
    }

    /// The lines of a table below its head.
    pub fn lines(&self, name: &str) -> Result<impl Iterator<Item = &str>> {
        Ok(self.text[self.span(name)?].trim().lines().skip(2))
    }

    /// Rewrites a table. A row without a new line keeps the one that it has.
    pub fn update(&mut self, table: &Table, new: Vec<Option<String>>) -> Result<()> {
        let rule = " --- |".repeat(table.columns.split('|').count());
        let mut lines = vec![format!("| {} |", table.columns), format!("|{rule}")];
        for (row, line) in table.rows.iter().zip(new) {
            let start = format!("| {} |", row.name);
            let old = self.lines(table.name)?.find(|line| line.starts_with(&start));
            lines.extend(line.or(old.map(str::to_owned)));
        }
        self.replace(table.name, &lines.join("\n"))
    }
}
