//! Parity checks as Verilog has them: `assign syndrome[0] = ^(word & 7'h1B);`.

use super::grid::{Grid, check_size};
use crate::algebra::{Matrix, Symbol};
use crate::error::{Error, Result};
use crate::input::cells::locate;
use crate::input::literal::Literal;

/// The places of the reduction operators.
fn reductions(page: &str) -> impl Iterator<Item = usize> {
    let is_reduction = |&at: &usize| {
        page[at + 1..].trim_start().starts_with('(')
            && page[..at].trim_end().ends_with(['=', '~', '!', '^'])
    };
    page.match_indices('^').map(|(at, _)| at).filter(is_reduction)
}

pub(super) fn is_present(page: &str) -> bool {
    reductions(page).next().is_some()
}

struct Check<'a> {
    target: &'a str,
    index: usize,
    word: &'a str,
    mask: &'a str,
}

impl<'a> Check<'a> {
    /// From the text on both sides of the operator.
    fn parse(before: &'a str, after: &'a str) -> Option<Self> {
        let is_name = |c: char| c.is_alphanumeric() || c == '_';
        let left = before.trim_end().strip_suffix('=')?.trim_end_matches('<').trim_end();
        let (left, index) = left.strip_suffix(']')?.rsplit_once('[')?;
        let target = left.trim_end().rsplit(|c| !is_name(c)).next()?;
        let operands = after.split_once(';')?.0.trim().strip_prefix('(')?.strip_suffix(')')?;
        let (a, b) = operands.split_once('&')?;
        let (a, b) = (a.trim(), b.trim());
        let (word, mask) = if Literal::parse(a).is_some() { (b, a) } else { (a, b) };
        let index = index.trim().parse().ok()?;
        word.chars().all(is_name).then_some(Self { target, index, word, mask })
    }
}

/// Whether these masks seem to make check bits from data, and not a syndrome from a word. A word's
/// check bits would show as unit columns.
pub(super) fn make_checks(page: &str, masks: &Matrix) -> bool {
    let first = reductions(page).next().and_then(|at| Check::parse(&page[..at], &page[at + 1..]));
    first.is_some_and(|Check { target, word, .. }| {
        let (target, word) = (target.to_lowercase(), word.to_lowercase());
        let is_named = ["ecc", "par", "ch", "cb"].iter().any(|name| target.contains(name))
            && !["word", "code", "cw"].iter().any(|name| word.contains(name));
        let has_units = masks.unit_columns().iter().all(|found| !found.is_empty());
        target != "s" && !target.contains("syn") && (is_named || target == "p" || !has_units)
    })
}

pub(super) fn read(grid: &mut Grid) -> Result<()> {
    let page = grid.page;
    let refuse = |part: &str, cause: &str| {
        let hint = "write each row as s[0] = ^(word & 7'h1B); and keep no other assignment to s";
        locate(page, part, Error::input(cause).hint(hint))
    };
    let mut checks = Vec::new();
    for at in reductions(page) {
        let check = Check::parse(&page[..at], &page[at + 1..]);
        checks.push(check.ok_or_else(|| refuse(&page[at..], "this is no plain parity check"))?);
        check_size(checks.len(), 1)?;
    }
    checks.sort_by_key(|check| check.index);
    for (row, check) in checks.iter().enumerate() {
        if (check.target, check.word) != (checks[0].target, checks[0].word) {
            return Err(refuse(check.target, "this check names other signals than the first"));
        } else if check.index != row {
            let cause = format!("found check {} where check {row} is due", check.index);
            return Err(refuse(check.target, &cause));
        }
        let literal = Literal::parse(check.mask).transpose();
        let literal = literal.map_err(|error| grid.at(check.mask, error))?;
        let Some(Literal { size: Some(width), value, .. }) = literal else {
            return Err(refuse(check.mask, "the mask does not give its width"));
        };
        check_size(1, width).map_err(|error| grid.at(check.mask, error))?;
        grid.push_values(
            check.mask,
            (0..width as u64).map(|bit| Symbol::from(value.bit(bit))).collect(),
        )?;
    }
    // A last row written without a mask, such as `s[7] = ^word;`, must not go missing.
    let next = format!("{}[{}]", checks[0].target, checks.len());
    match page.find(&next) {
        Some(at) => Err(refuse(&page[at..], "this check has no mask")),
        None => Ok(()),
    }
}
