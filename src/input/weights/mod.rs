//! The weights, lengths or codewords of a source's symbols, from a list or a table.

mod choice;
mod ends;
mod lines;
mod list;
mod number;
mod table;

use num_bigint::BigUint;
use num_rational::Ratio;
use num_traits::ToPrimitive;
use rustc_hash::FxHashSet;

use super::cells::{check_lines, counts_from, locate};
use super::literal::{Literal, any_number};
use super::message::parse_digits;
use super::text::quoted;
use super::titles::{is_total, read_argument};
use crate::algebra::Symbol;
use crate::error::{Error, Notes, Result};
use lines::{Cells, MAX_SYMBOLS, check_count};
use list::{bracketed, check_commas, counted, list};

/// The words that may head the wanted column, the best first.
const WEIGHT_HEADINGS: &[&str] = &[
    "weight",
    "count",
    "occurrence",
    "occurence",
    "frequency",
    "frequencies",
    "freq",
    "probability",
    "probabilities",
    "prob",
];
const LENGTH_HEADINGS: &[&str] = &["length", "len", "bit"];
const CODEWORD_HEADINGS: &[&str] = &["codeword", "word", "code"];

/// A value for each symbol, with a name for each or for none.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Listed<T> {
    pub names: Vec<String>,
    pub values: Vec<T>,
}

impl<T: Clone + Default> Listed<T> {
    /// Names that are all numbers, as in a table of bytes, are the symbols' values on a port.
    /// Only 1, 2, 3, … stay names, since they count the rows.
    fn new(names: Vec<String>, values: Vec<T>) -> Self {
        let number = |name: &String| match Literal::parse(name) {
            Some(literal) => usize::try_from(literal.ok()?.value).ok(),
            // `00` and `01` are more likely blocks of bits.
            None => name.parse().ok().filter(|number: &usize| number.to_string() == *name),
        };
        let places: Vec<usize> = names.iter().map_while(number).collect();
        let size = places.iter().max().map_or(0, |most| most.saturating_add(1));
        let distinct = places.iter().collect::<FxHashSet<_>>().len();
        let counts_rows = counts_from(names.iter().map(String::as_str)) == Some(1);
        if distinct < values.len() || size > MAX_SYMBOLS || counts_rows {
            return Self { names, values };
        }
        let mut placed = vec![T::default(); size];
        places.into_iter().zip(values).for_each(|(place, value)| placed[place] = value);
        Self { names: Vec::new(), values: placed }
    }
}

/// Decimals, fractions or counts, as whole numbers in the same proportions.
pub(crate) fn read_weights(argument: &str, notes: &mut Notes) -> Result<Listed<BigUint>> {
    read(argument, notes, parse_weights)
}

pub(crate) fn read_lengths(argument: &str, notes: &mut Notes) -> Result<Listed<usize>> {
    read(argument, notes, parse_lengths)
}

/// The digits of each symbol; none for `-`.
pub(crate) fn read_codewords(
    argument: &str,
    radix: usize,
    notes: &mut Notes,
) -> Result<Listed<Vec<Symbol>>> {
    let digits = |cell: &str| match cell {
        "" => Err(Error::input("the codeword is missing").hint("write - for none")),
        "-" => Ok(Vec::new()),
        _ => parse_digits(cell, radix),
    };
    read(argument, notes, |page, typed, notes| {
        parse_each(page, find_cells(page, typed, CODEWORD_HEADINGS, notes)?, notes, digits)
    })
}

fn read<T>(
    argument: &str,
    notes: &mut Notes,
    parse: impl Fn(&str, bool, &mut Notes) -> Result<Listed<T>>,
) -> Result<Listed<T>> {
    let is_value = |word: &str| word == "-" || number::is_number(word.trim_matches(['[', ']']));
    let is_list = argument.contains([',', ';', '=', '\n'])
        || argument != "-" && argument.split(' ').all(is_value);
    read_argument(argument, is_list, notes, |page, typed, notes| parse(&page, typed, notes))
}

/// `typed` says that the text comes from the command line.
pub(super) fn parse_weights(page: &str, typed: bool, notes: &mut Notes) -> Result<Listed<BigUint>> {
    let cells = find_cells(page, typed, WEIGHT_HEADINGS, notes)?;
    check_commas(page, &cells.values, notes)?;
    let (values, unit) = number::proportions(page, &cells.values, cells.tabled, notes)?;
    let names = names(page, &cells.names)?;
    let size = |value: &BigUint| Ratio::new_raw(value.clone(), unit.clone()).to_f64();
    ends::check(page, &cells, &values.iter().filter_map(size).collect::<Vec<_>>(), notes)?;
    Ok(Listed::new(names, values))
}

pub(super) fn parse_lengths(page: &str, typed: bool, notes: &mut Notes) -> Result<Listed<usize>> {
    parse_each(page, find_cells(page, typed, LENGTH_HEADINGS, notes)?, notes, |cell| {
        let cause = || format!("{} is no length: expected a whole number", quoted(cell));
        any_number(&cell.replace(',', ".")).ok_or_else(|| Error::input(cause()))
    })
}

fn parse_each<T: Clone + Default>(
    page: &str,
    cells: Cells,
    notes: &mut Notes,
    parse: impl Fn(&str) -> Result<T>,
) -> Result<Listed<T>> {
    let value = |cell: &&str| parse(cell).map_err(|error| locate(page, cell, error));
    let values = cells.values.iter().map(value).collect::<Result<_>>()?;
    let names = names(page, &cells.names)?;
    ends::check(page, &cells, &[], notes)?;
    Ok(Listed::new(names, values))
}

fn names(page: &str, cells: &[&str]) -> Result<Vec<String>> {
    let mut seen = FxHashSet::default();
    let name = |&cell: &&str| {
        let name = cell.replace("\"\"", "\"");
        let cause = match cell {
            "" => "this symbol has no name".to_owned(),
            _ if !seen.insert(name.clone()) => format!("the name {} stands twice", quoted(cell)),
            _ if cells.last() == Some(&cell) && cells.len() > 2 && is_total(cell) => {
                format!("{} may be a symbol or the sum of the others", quoted(cell))
            }
            _ => return Ok(name),
        };
        Err(locate(page, cell, Error::input(cause).hint("list each symbol once, and nothing else")))
    };
    cells.iter().map(name).collect()
}

fn find_cells<'a>(
    page: &'a str,
    typed: bool,
    headings: &'a [&str],
    notes: &mut Notes,
) -> Result<Cells<'a>> {
    check_lines(page)?;
    let cells = match (counted(page), bracketed(page)) {
        (Some(cells), _) => cells,
        (_, Some(inside)) => list(page, inside)?,
        _ if typed && !page.contains('\n') => list(page, page)?,
        _ => choice::read_table(page, headings, notes)?,
    };
    check_count(cells.values.len()).map(|()| cells)
}
