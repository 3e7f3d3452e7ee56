//! A title or a total that has the shape of a row: a word and a number, at an end of a table.

use super::Cells;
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

/// `weights` are the values of the cells; lengths and codewords have none that tell.
pub(super) fn check(page: &str, cells: &Cells, weights: &[f64], notes: &mut Notes) -> Result<()> {
    let (names, count) = (&cells.names, cells.values.len());
    if cells.tabled {
        check_comments(page, names, notes)?;
    }
    if let [only] = names[..]
        && cells.tabled
        && only.contains(' ')
    {
        titles::take(page, only, "the only symbol", "may be several", notes);
    }
    if count < 3 {
        return Ok(());
    }
    let (total, margin) = (weights.iter().sum::<f64>(), (count / 4).clamp(1, 3));
    let complete = is_whole(total, 0.005);
    for at in [0, count - 1] {
        let name = names.get(at).copied();
        let lower = name.unwrap_or_default().to_lowercase();
        let is_word =
            matches!(shape(&lower), Shape::Word { .. }) && !SYMBOLS.contains(&lower.as_str());
        let is_unlike = is_word
            && names[margin..count - margin].iter().all(|other| shape(other) != shape(names[at]));
        let is_title = TITLES.contains(&lower.trim_end_matches([':', 's'])) || is_total(&lower);

        let own = weights.get(at).copied().unwrap_or(0.0);
        let rest = total - own;
        let is_sum = own > 0.0 && (own - rest).abs() <= rest / 200.0;
        let is_year = (1900.0..2100.0).contains(&own) && own > 4.0 * rest;
        let stands_out = own > 0.0 && is_whole(rest, 1e-9) || is_year;
        let in_series = at > 0 && name.is_some_and(|name| follows(name, names[at - 1]));

        let breaks_series = at == 0
            && lower.starts_with(char::is_alphabetic)
            && !SYMBOLS.contains(&lower.as_str())
            && count > 3
            && names.windows(2).enumerate().all(|(at, pair)| follows(pair[1], pair[0]) == (at > 0));

        let signs =
            [is_unlike || breaks_series, is_title, stands_out && (is_word || name.is_none())];
        let signs = signs.into_iter().filter(|&sign| sign).count();
        let part = name.unwrap_or(cells.values[at]);
        let may_be_total = cells.tabled && (is_title || at > 0 && !complete && !in_series);
        if is_sum && (is_unlike || may_be_total) {
            titles::take(page, part, "a symbol", "weighs as much as all the others", notes);
        } else if signs == 0 || complete || !cells.tabled || at == 0 && cells.headed {
            continue;
        } else if at == 0 && signs > 1 {
            let hint = "delete a title; above a row, add a header such as `symbol weight`";
            return Err(titles::refuse(page, line_of(page, part), hint));
        } else if at == 0 || name.is_some() {
            titles::take(page, part, "a symbol", "is unlike the others", notes);
        }
    }
    Ok(())
}

/// A row named `#` may be a comment, unless other marks are symbols too. With a space, it more
/// likely is one.
fn check_comments(page: &str, names: &[&str], notes: &mut Notes) -> Result<()> {
    let opens_comment = |name: &&&str| {
        matches!(**name, "#" | "%" | "//") && line_of(page, name).starts_with(**name)
    };
    let Some(&name) = names.iter().find(opens_comment) else { return Ok(()) };
    let is_mark = |name: &&str| !opens_comment(&name) && !name.contains(char::is_alphanumeric);
    let (line, is_alone) = (line_of(page, name), !names.iter().any(is_mark));
    if is_alone && line[name.len()..].starts_with(' ') {
        let hint = "delete a comment that is only a number; put a symbol in quotes";
        return Err(titles::refuse(page, line, hint));
    } else if is_alone || name == names[0] {
        titles::take(page, name, "a symbol", "may begin a comment", notes);
    }
    Ok(())
}
