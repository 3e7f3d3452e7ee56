//! Exact values of decimals, fractions and percentages, with a point or a comma.

use num_bigint::BigUint;
use num_integer::Integer;
use num_rational::Ratio;
use num_traits::{One, Zero};

use crate::error::{Error, Notes, Result};
use crate::input::cells::locate;
use crate::input::literal::Literal;
use crate::input::text::quoted;
use crate::input::titles;

const MAX_DIGITS: usize = 400;
const MAX_DENOMINATOR_BITS: u64 = 4096;

/// Whether a cell is meant as a number, be it a wrong one.
pub(super) fn is_number(cell: &str) -> bool {
    cell.trim_start_matches(['-', '+', '.', ',']).starts_with(|c: char| c.is_ascii_digit())
        && cell.chars().all(|c| c.is_ascii_digit() || ".,/%eE+-_' ".contains(c))
}

pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The digits of `1,234,567`, where `mark` parts groups of three.
pub(super) fn ungrouped(text: &str, mark: char) -> Option<String> {
    let mut groups = text.split(mark);
    let first = groups.next().filter(|first| (1..=3).contains(&first.len()))?;
    (!first.starts_with('0') && groups.all(|group| group.len() == 3))
        .then(|| text.replace(mark, ""))
}

/// The decimal mark that a cell gives away: `0,5` and `1.234,5` do, `1,234` does not.
fn decimal_mark(cell: &str) -> Option<char> {
    let cell = cell.trim_end_matches(['%', ' ']);
    let at = cell.rfind(['.', ','])?;
    let (mark, other) = if cell[at..].starts_with('.') { ('.', ',') } else { (',', '.') };
    match cell[..at].contains(mark) {
        true => Some(other),
        false => ungrouped(cell, mark).is_none().then_some(mark),
    }
}

fn decimal(text: &str, mark: char) -> Option<Ratio<BigUint>> {
    if let Some(literal) = Literal::parse(text.trim()) {
        return Some(literal.ok()?.value.into());
    }
    let (mantissa, exponent) = text.trim().split_once(['e', 'E']).unwrap_or((text.trim(), "0"));
    let (whole, fraction) = mantissa.split_once(mark).unwrap_or((mantissa, ""));
    let whole = match whole.chars().find(|&c| ".,' _".contains(c)) {
        Some(separator) => ungrouped(whole, separator)?,
        None => whole.to_owned(),
    };
    let digits = whole + fraction;
    let exponent = i32::from(exponent.parse::<i16>().ok()?) - fraction.len() as i32;
    if exponent.unsigned_abs() as usize > MAX_DIGITS || !digits.bytes().all(|b| b.is_ascii_digit())
    {
        return None;
    }
    let (value, scale): (BigUint, _) =
        (digits.parse().ok()?, BigUint::from(10_u8).pow(exponent.unsigned_abs()));
    Some(if exponent < 0 { Ratio::new(value, scale) } else { Ratio::from(value * scale) })
}

fn weight(cell: &str, mark: char) -> Result<Ratio<BigUint>> {
    let text = cell.trim_start_matches(['+', '-']);
    let (numerator, denominator) = match text.strip_suffix('%') {
        Some(percent) => (percent, "100"),
        None => text.split_once('/').unwrap_or((text, "1")),
    };
    let parts = (cell.len() <= MAX_DIGITS)
        .then(|| decimal(numerator, mark).zip(decimal(denominator, mark)));
    let cause = match parts.flatten() {
        Some((_, denominator)) if denominator.is_zero() => "divides by zero",
        Some((value, _)) if cell.starts_with('-') && !value.is_zero() => "is negative",
        Some((numerator, denominator)) => return Ok(numerator / denominator),
        None if cell.is_empty() => return Err(Error::input("the weight is missing")),
        None => "is no number",
    };
    Err(input_error!("the weight {} {cause}", quoted(cell))
        .hint(format!("write 3, 0.25, 1/4 or 25%, within the limit of {MAX_DIGITS} digits")))
}

/// Whole numbers in the proportions of the cells, which are slices of `page`, and the one that
/// stands for 1. Only in a table may a point group thousands.
pub(super) fn proportions(
    page: &str,
    cells: &[&str],
    tabled: bool,
    notes: &mut Notes,
) -> Result<(Vec<BigUint>, BigUint)> {
    // Where every number has the mark once, both readings give the same proportions.
    let is_alike = |mark| cells.iter().all(|cell| cell.contains(mark) || *cell == "0");
    let is_doubtful = |cell: &&&str| {
        cell.contains(',') && !is_alike(',')
            || tabled && cell.contains('.') && !cell.ends_with('%') && !is_alike('.')
    };
    let mark = cells.iter().find_map(|cell| decimal_mark(cell));
    if let (None, Some(cell)) = (mark, cells.iter().find(is_doubtful)) {
        // Semicolons, and fractions of what is counted, are the signs of a point for thousands.
        let has_signs = [";", "count", "occur"].iter().any(|s| page.to_lowercase().contains(s));
        let is_ambiguous = has_signs || cells.iter().any(|cell| cell.contains(','));
        refuse_if!(is_ambiguous, "{} may have decimals or thousands", quoted(cell))
            .at(page, cell)
            .hint("write whole numbers without separators, or add a decimal place")?;
        titles::take(page, cell, "a decimal fraction", "may have thousands", notes);
    }
    let (mut values, mut denominator) = (Vec::new(), BigUint::one());
    for cell in cells {
        let value = weight(cell, mark.unwrap_or('.')).map_err(|error| locate(page, cell, error))?;
        denominator *= value.denom() / (&denominator % value.denom()).gcd(value.denom());
        refuse_if!(
            denominator.bits() > MAX_DENOMINATOR_BITS,
            "the common denominator is past the limit of {MAX_DENOMINATOR_BITS} bits"
        )
        .at(page, cell)
        .hint("write the weights as decimals")?;
        values.push(value);
    }
    let whole = |value: &Ratio<BigUint>| value.numer() * (&denominator / value.denom());
    Ok((values.iter().map(whole).collect(), denominator))
}
