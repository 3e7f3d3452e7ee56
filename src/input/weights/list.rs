//! Values in a list: typed, in brackets, or as `uniq -c` counts them.

use super::lines::{Cells, MAX_SYMBOLS};
use super::number::{is_digits, is_number};
use crate::error::{Error, Notes, Result};
use crate::input::cells::{locate, offset, split, unquoted};
use crate::input::text::quoted;
use crate::input::titles::{self, is_prose};

/// The output of `uniq -c`: a count that ends in a fixed column, a space, and then any text.
pub(super) fn counted(page: &str) -> Option<Cells<'_>> {
    // GNU's counts take seven columns, and BSD's four.
    let first = page.strip_prefix(' ')?.split(' ').find(|word| !word.is_empty())?;
    let end = Some(offset(page, first) + first.len()).filter(|end| matches!(end, 4 | 7))?;
    let mut cells = Cells::default();
    for line in page.lines().filter(|line| !line.is_empty()).take(MAX_SYMBOLS + 1) {
        let (count, name) = line.split_at_checked(end)?;
        count.trim_start().parse::<u64>().ok()?;
        cells.values.push(count.trim_start());
        // Splitting a text into characters leaves an empty line for each of its line ends.
        let line_end = page.get(offset(page, name) + 1..).and_then(|rest| rest.get(..1));
        cells.names.push(if name == " " { line_end? } else { name.strip_prefix(' ')? });
    }
    let has_number = |name: &&str| name.rsplit([' ', '\t']).next().is_some_and(is_number);
    (!cells.names.iter().all(has_number)).then_some(cells)
}

/// Whether a line beside a list in brackets is a comment, or a fence of Markdown.
fn is_remark(line: &str) -> bool {
    ["#", "%", "//", "/*", "--", "```"].iter().any(|mark| line.trim_start().starts_with(mark))
}

/// What follows a comment or a title at the start. A title has words, and is no row of a table.
fn after_remark(text: &str) -> Option<&str> {
    if text.starts_with("/*") {
        return Some(text.split_once("*/")?.1);
    }
    let (line, rest) = text.split_once('\n')?;
    let is_title = is_prose(line)
        && !line.contains(['[', '{', '='])
        && !titles::words(line).last().is_some_and(is_number);
    (is_remark(line) || is_title).then_some(rest)
}

/// The inside of a list or dictionary, such as `p = [1, 2]` or `Counter({'a': 1})`.
pub(super) fn bracketed(page: &str) -> Option<&str> {
    let mut text = page.trim();
    while let Some(rest) = after_remark(text) {
        text = rest.trim_start();
    }
    while let Some((rest, _)) = text.rsplit_once('\n').filter(|(_, last)| is_remark(last)) {
        text = rest.trim_end();
    }
    // A comment may also end the last line.
    let end = text.rfind([']', '}'])? + 1;
    let tail = text[end..].trim_start_matches([';', ')', ' ']);
    text = if is_remark(tail) { &text[..end] } else { text };
    let (lead, rest) = text.split_at(text.find(['[', '{'])?);
    let typed = rest.rsplit_once("dtype=");
    let rest = typed.map_or(rest, |(list, _)| list.trim_end_matches([',', ' ', '\n']));
    let inside = rest[1..].trim_end_matches([';', ')']).strip_suffix([']', '}'])?;
    let lead = lead.trim_end();
    (lead.is_empty() || lead.ends_with(['=', '(']) && !lead.contains('\n')).then_some(inside)
}

/// A line of a list, less a comment that stands alone or behind an item's comma.
fn without_comment(line: &str) -> &str {
    let opens = |&at: &usize| {
        let (before, rest) = (line[..at].trim_end(), &line[at..]);
        let is_apart = before.is_empty()
            || before.len() < at && before.ends_with(|c: char| c == ',' || c.is_ascii_digit());
        let is_name = rest.trim_start_matches(['#', '/', ' ']).starts_with(['=', ':']);
        is_apart && !is_name && before.matches(['"', '\'']).count().is_multiple_of(2)
    };
    let marks = line.match_indices("# ").chain(line.match_indices("//")).map(|(at, _)| at);
    line[..marks.take(8).filter(opens).min().unwrap_or(line.len())].trim()
}

/// Items such as `3`, `a=3` or `"a": 3`, between one kind of separator.
pub(super) fn list<'a>(page: &str, text: &'a str) -> Result<Cells<'a>> {
    let text = text.trim().trim_end_matches([',', ';']);
    let lines = || text.lines().map(without_comment).filter(|line| !line.is_empty());
    let has = |mark| lines().any(|line| split(line, |c| c == mark).nth(1).is_some());
    let is_dictionary = lines().next().is_some_and(|line| line.starts_with(['"', '\'']));
    let separator = [';', ','].into_iter().find(|&c| has(c) && !(is_dictionary && c == ';'));
    let separator = separator.unwrap_or(if is_dictionary { ',' } else { ' ' });
    let items = lines().flat_map(|line| {
        let items = split(line.strip_suffix(separator).unwrap_or(line), move |c| c == separator);
        items.filter(move |item| separator != ' ' || !item.is_empty())
    });
    let mut cells = Cells::default();
    for item in items.take(MAX_SYMBOLS + 1) {
        let named = item.rsplit_once(['=', ':']);
        cells.names.extend(named.map(|(name, _)| unquoted(name)));
        let value = unquoted(named.map_or(item, |(_, value)| value));
        cells.values.push(value);
        let is_spaced = value.contains(' ') && !value.contains(['/', '%']);
        let is_odd = is_spaced || ![0, cells.values.len()].contains(&cells.names.len());
        refuse_if!(is_odd, "{} is not like the other items", quoted(item.trim()))
            .at(page, item)
            .hint("use one kind of separator, and name all symbols or none")?;
    }
    Ok(cells)
}

/// Refuses a list whose commas also stand inside its numbers, as in `0,4, 0,6` or `1,000,2,500`, and
/// notes one whose commas may.
pub(super) fn check_commas(page: &str, values: &[&str], notes: &mut Notes) -> Result<()> {
    let gap =
        |pair: &[&str]| page.get(offset(page, pair[0]) + pair[0].len()..offset(page, pair[1]));
    let gaps: Vec<Option<&str>> = values.windows(2).map(gap).collect();
    let is_inner = |at: &usize| {
        gaps[*at] == Some(",")
            && is_digits(values[*at])
            && is_digits(values[at + 1].trim_end_matches('%'))
    };
    let inner: Vec<usize> = (0..gaps.len()).filter(is_inner).collect();
    let is_mixed = gaps.contains(&Some(", "))
        && inner.windows(2).all(|pair| pair[1] > pair[0] + 1 || values[pair[1]].len() == 3);
    let has_zero = |at: &usize| values[at + 1].len() > 1 && values[at + 1].starts_with('0');
    let is_padded = values.iter().all(|value| value.len() == values[0].len());
    let are_shares = is_mixed && inner.iter().all(|&at| values[at] == "0");
    let is_inside = |&at: &usize| {
        are_shares
            || has_zero(&at) && !is_padded && (values[at] == "0" || values[at + 1].len() == 3)
    };
    if let Some(at) = inner.iter().copied().find(is_inside) {
        let hint =
            "write decimals with a point, no thousands, and the same mark between all weights";
        let error = Error::input("the comma after this may part two weights or stand inside one");
        return Err(locate(page, values[at], error.hint(hint)));
    }
    let is_fraction = |pair: &[&str]| matches!(pair, ["0", fraction] if *fraction != "0");
    let are_fractions =
        inner.len() == gaps.len() && values.len() > 2 && values.chunks(2).all(is_fraction);
    if let Some(&at) =
        inner.iter().find(|at| is_mixed || are_fractions || has_zero(at) && !is_padded)
    {
        let pair = &page[offset(page, values[at])..][..values[at].len() + 1 + values[at + 1].len()];
        titles::take(page, pair, "two weights", "may be one with a comma in it", notes);
    }
    Ok(())
}
