//! What a printout says about itself, held against what the user asked for.

use super::conway;
use crate::algebra::{Field, Poly};
use crate::error::{Error, Result};
use crate::input::cells::{locate, offset};
use crate::input::expression::parse_poly;

/// What Magma, galois, Sage, MATLAB and hdlgen print before the size of the field.
const FIELD_MARKS: [&str; 9] = [
    "Code over GF(",
    "code over GF(",
    ", over GF(",
    "order=",
    "atrix(GF(",
    "Finite Field of size ",
    "= GF(",
    "One(GF(",
    "of size ",
];

/// Refuses sparse forms whose lists of positions would pass for rows.
pub(super) fn check_form(text: &str) -> Result<()> {
    let marks = ["%%MatrixMarket", "Compressed Column Sparse", "# type: sparse", "<Compressed "];
    let Some(at) = marks.iter().find_map(|mark| text.find(mark)) else { return Ok(()) };
    let error = Error::input("this sparse form is not read");
    Err(locate(text, &text[at..], error.hint("print the full matrix, or save it as an alist")))
}

/// Of a printout of `hdlgen info`, the rows beside `label`, in their lines and columns. Any other
/// text stays as it is.
pub(super) fn only_labelled(text: String, label: &str, field: &Field) -> Result<String> {
    let is_labelled = |line: &&str| line.strip_prefix(label).is_some_and(|r| r.starts_with("  "));
    let is_printout = ["\nfingerprint  ", "\ncheck H  ", "\nstandard form  "];
    let found = text.lines().find(is_labelled);
    let Some(first) = found.filter(|_| is_printout.iter().any(|mark| text.contains(mark))) else {
        return Ok(text);
    };
    check_field(&text, field)?;
    let mark = format!("{field} by the polynomial ");
    if let Some(printed) = text.split_once(&mark).and_then(|(_, rest)| rest.lines().next()) {
        check_modulus(&parse_poly(printed, &Field::new(field.characteristic())?)?, field)?;
    }
    let (above, rest) = text.split_at(offset(&text, first));
    let lines = rest[label.len()..].lines().take_while(|line| line.starts_with("  "));
    let start = "\n".repeat(above.lines().count()) + &" ".repeat(label.len());
    Ok(lines.fold(start, |rows, line| rows + line + "\n"))
}

/// `8` or `2^3` at the start of a text.
pub(super) fn leading_order(text: &str) -> Option<usize> {
    let end = text.find(|c: char| !c.is_ascii_digit() && !"^*".contains(c)).unwrap_or(text.len());
    let order = &text[..end];
    let (base, power) = order.split_once('^').or(order.split_once("**")).unwrap_or((order, "1"));
    base.parse::<usize>().ok()?.checked_pow(power.parse().ok()?)
}

pub(super) fn other_field(order: usize, field: &Field) -> Error {
    input_error!("the matrix is over GF({order}), but the code is over {field}")
        .hint(format!("give --q {order}"))
}

pub(super) fn check_field(page: &str, field: &Field) -> Result<()> {
    for mark in FIELD_MARKS {
        let Some((_, rest)) = page.split_once(mark) else { continue };
        let Some(order) = leading_order(rest) else { continue };
        if mark == "of size " && !page.contains("Finite Field in") {
            continue;
        }
        if order != field.order() {
            return Err(locate(page, rest, other_field(order, field)));
        }
        if mark == "order=" && field.degree() > 1 && *field == Field::new(order)? {
            let printed = conway::polynomial(field);
            check_modulus(&printed, field).map_err(|error| locate(page, rest, error))?;
        }
    }
    let Some((before, _)) = page.split_once(" decimal)") else { return Ok(()) };
    let digits = before.rsplit('(').next().unwrap_or(before);
    match digits.parse() {
        Ok(value) if field.degree() > 1 => check_modulus(&Poly::from_digits(value, 2), field)
            .map_err(|error| locate(page, digits, error)),
        _ => Ok(()),
    }
}

/// The same integers are other elements under another field polynomial.
fn check_modulus(printed: &Poly, field: &Field) -> Result<()> {
    let ours = field.modulus();
    refuse_if!(
        printed != ours,
        "the program that prints this builds {field} on {printed}, not {ours}"
    )
    .hint(format!("give --field-poly {printed}, or if {ours} is right, keep only the rows"))
}
