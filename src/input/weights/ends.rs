//! A title or a total that has the shape of a row: a word and a number, at an end of a table.

use super::lines::Cells;
use crate::error::{Notes, Result};
use crate::input::cells::line_of;
use crate::input::titles::{self, is_total};

const TITLES: [&str; 14] = [
    "chapter", "example", "exercise", "figure", "homework", "letter", "name", "page", "problem",
    "question", "symbol", "table", "task", "year",
];
/// Words that stand among single characters as a matter of course.
const SYMBOLS: [&str; 9] = ["blank", "eob", "eof", "esc", "newline", "other", "sp", "space", "tab"];

#[derive(PartialEq, Eq)]
enum Shape {
    Number,
    Character,
    /// `s1`
    Numbered,
    Word {
        capital: bool,
    },
}

fn shape(name: &str) -> Shape {
    match name.chars().count() {
        _ if name.starts_with(char::is_numeric) => Shape::Number,
        ..2 => Shape::Character,
        ..4 if name.ends_with(char::is_numeric) => Shape::Numbered,
        _ => Shape::Word { capital: name.starts_with(char::is_uppercase) },
    }
}

/// Whether a sum is that of probabilities or percentages.
fn is_whole(sum: f64, tolerance: f64) -> bool {
    [1.0, 100.0].iter().any(|whole| (sum / whole - 1.0).abs() < tolerance)
}

/// Whether a name comes next after another, as `d` does after `c`.
fn follows(name: &str, before: &str) -> bool {
    let last = |name: &str| name.chars().next_back().map_or(0, u32::from);
    shape(name) == Shape::Number || name.len() == before.len() && last(name) == last(before) + 1
}

/// The first or the last row of a table that has three or more.
struct End<'a> {
    names: &'a [&'a str],
    at: usize,
    /// In lower case; empty where the rows have no names.
    name: String,
    weight: f64,
    /// The weight of all other rows.
    rest: f64,
}

impl End<'_> {
    fn is_word(&self) -> bool {
        matches!(shape(&self.name), Shape::Word { .. }) && !SYMBOLS.contains(&self.name.as_str())
    }

    fn is_title_word(&self) -> bool {
        TITLES.contains(&self.name.trim_end_matches([':', 's'])) || is_total(&self.name)
    }

    /// Its name is a word of another shape than those in the middle of the table.
    fn is_unlike(&self) -> bool {
        let margin = (self.names.len() / 4).clamp(1, 3);
        let differs = |other: &&str| shape(other) != shape(self.names[self.at]);
        self.is_word() && self.names[margin..self.names.len() - margin].iter().all(differs)
    }

    /// It stands above a series such as `a`, `b`, `c`, and is no part of it.
    fn precedes_series(&self) -> bool {
        let mut steps = self.names.windows(2).map(|pair| follows(pair[1], pair[0]));
        let is_name = self.name.starts_with(char::is_alphabetic) && !SYMBOLS.contains(&&*self.name);
        let is_first = self.at == 0 && self.names.len() > 3;
        is_first && is_name && steps.next() == Some(false) && steps.all(|step| step)
    }

    fn ends_series(&self) -> bool {
        matches!(self.names, [.., before, last] if follows(last, before))
    }

    /// Rounded figures may add up only roughly.
    fn is_sum(&self) -> bool {
        self.weight > 0.0 && (self.weight - self.rest).abs() <= self.rest / 200.0
    }

    /// The other rows are complete without it, or its weight is a year.
    fn weight_stands_out(&self) -> bool {
        let is_year = (1900.0..2100.0).contains(&self.weight) && self.weight > 4.0 * self.rest;
        (self.is_word() || self.names.is_empty())
            && (self.weight > 0.0 && is_whole(self.rest, 1e-9) || is_year)
    }

    /// How many things say that it is no symbol.
    fn signs(&self) -> usize {
        let is_odd = self.is_unlike() || self.precedes_series();
        [is_odd, self.is_title_word(), self.weight_stands_out()].map(usize::from).iter().sum()
    }
}

/// One sign of a title makes a note, and two a refusal. `weights` are the values of the cells;
/// lengths and codewords have none that tell.
pub(super) fn check(page: &str, cells: &Cells, weights: &[f64], notes: &mut Notes) -> Result<()> {
    let (names, count, total) = (&cells.names, cells.values.len(), weights.iter().sum::<f64>());
    if cells.tabled {
        check_comments(page, names, notes)?;
        if names.len() == 1 && names[0].contains(' ') {
            titles::take(page, names[0], "the only symbol", "may be several", notes);
        }
    }

    let complete = is_whole(total, 0.005);
    for at in [0, count - 1].into_iter().filter(|_| count > 2) {
        let name = names.get(at).map_or(String::new(), |name| name.to_lowercase());
        let weight = weights.get(at).copied().unwrap_or(0.0);
        let end = End { names, at, name, weight, rest: total - weight };
        let (part, is_first) = (names.get(at).unwrap_or(&cells.values[at]), at == 0);
        let has_own_line = !names.is_empty() || line_of(page, part).trim() == part.trim();
        let may_be_total =
            end.is_title_word() || has_own_line && !is_first && !complete && !end.ends_series();
        let may_be_title = if is_first { !cells.headed } else { !names.is_empty() };
        let signs = if cells.tabled && may_be_title { end.signs() } else { 0 };
        if end.is_sum() && (end.is_unlike() || cells.tabled && may_be_total) {
            titles::take(page, part, "a symbol", "weighs as much as all the others", notes);
        } else if is_first && signs > 1 {
            let hint = "delete a title; above a row, add a header such as `symbol weight`";
            return Err(titles::refuse(page, line_of(page, part), hint));
        } else if signs > usize::from(complete) {
            titles::take(page, part, "a symbol", "is unlike the others", notes);
        }
    }
    Ok(())
}

/// A row named `#` may be a comment, unless other marks are symbols too. With a space and a
/// year, it more likely is one.
fn check_comments(page: &str, names: &[&str], notes: &mut Notes) -> Result<()> {
    let opens_comment = |name: &&&str| {
        matches!(**name, "#" | "%" | "//") && line_of(page, name).starts_with(**name)
    };
    let Some(&name) = names.iter().find(opens_comment) else { return Ok(()) };
    let is_mark = |name: &&str| !opens_comment(&name) && !name.contains(char::is_alphanumeric);
    let (line, is_alone) = (line_of(page, name), !names.iter().any(is_mark));
    let is_year =
        line[name.len()..].trim().parse().is_ok_and(|year: u16| (1900..2100).contains(&year));
    if is_alone && is_year && line[name.len()..].starts_with(' ') {
        let hint = "delete a comment that is only a number; put a symbol in quotes";
        return Err(titles::refuse(page, line, hint));
    } else if is_alone || name == names[0] {
        titles::take(page, name, "a symbol", "may begin a comment", notes);
    }
    Ok(())
}
