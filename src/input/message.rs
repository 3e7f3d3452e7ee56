//! The two sides of a source code as people type them: lists of symbols, and strings of digits.

use rustc_hash::FxHashMap;

use super::cells::{after_label, split, unquoted};
use super::literal::{any_number, whole_number};
use super::text::{joined, quoted};
use super::word::{LABEL_MARKS, split_list};
use crate::algebra::Symbol;
use crate::error::Result;

/// The largest radix whose digits are one character each.
const MAX_LETTER_RADIX: usize = 36;

/// The symbols of a source. Where they have names, a name goes before a number.
pub(crate) struct Alphabet<'a> {
    size: usize,
    names: FxHashMap<&'a str, Symbol>,
}

impl<'a> Alphabet<'a> {
    pub fn new(size: usize, names: &'a [String]) -> Self {
        Self { size, names: names.iter().map(String::as_str).zip(0..=Symbol::MAX).collect() }
    }

    /// Whether each symbol is one character, so that a message needs no commas.
    pub(super) fn is_text(&self) -> bool {
        match self.names.is_empty() {
            true => self.size <= 10,
            false => self.names.keys().all(|name| name.chars().count() == 1),
        }
    }

    fn symbol(&self, item: &str) -> Result<Symbol> {
        if let Some(&symbol) = self.names.get(item) {
            return Ok(symbol);
        }
        // Beside names that are numbers, a mistyped name must not pass for a place.
        let by_place = !self.names.keys().any(|name| whole_number(name).is_some());
        match any_number(item).filter(|&number| by_place && number < self.size) {
            Some(number) => Ok(number as Symbol),
            None => Err(input_error!("{} is no symbol of this source", quoted(item)).hint(
                match self.names.is_empty() {
                    true => format!("list numbers from 0 to {}, with commas", self.size - 1),
                    false => "list the names that `hdlgen info` shows, with commas".to_owned(),
                },
            )),
        }
    }

    /// `0,3,1` or `a,d,b`; where every symbol is one character, also `031` or `adb`.
    pub fn parse(&self, text: &str) -> Result<Vec<Symbol>> {
        let characters = || text.char_indices().map(|(at, c)| &text[at..at + c.len_utf8()]);
        let is_symbol = |c: &str| match self.names.is_empty() {
            true => whole_number(c).is_some(),
            false => self.names.contains_key(c),
        };
        let items: Vec<&str> = if self.is_text() && characters().all(is_symbol) {
            characters().collect()
        } else if text.contains('"') && !self.names.is_empty() || self.names.contains_key(text) {
            split(text, |c| c == ',').map(unquoted).collect()
        } else {
            split_list(text)?.0
        };
        items.iter().map(|item| self.symbol(item)).collect()
    }
}

/// `0110`, or a list; above a radix of 10 with letters, and above 36 only a list.
pub(crate) fn parse_digits(text: &str, radix: usize) -> Result<Vec<Symbol>> {
    let (items, separator) = split_list(after_label(text, LABEL_MARKS).unwrap_or(text))?;
    let digit = |item: &str, value: Option<usize>| match value.filter(|&value| value < radix) {
        Some(value) => Ok(value as Symbol),
        None => Err(input_error!("{} is no digit in radix {radix}", quoted(item))
            .hint("write the digits in the order they are sent, such as 0110")),
    };
    if radix > MAX_LETTER_RADIX || !matches!(separator, "" | " ") {
        return items.iter().map(|item| digit(item, any_number(item))).collect();
    }
    let characters = items.iter().flat_map(|item| item.matches(|c| c != '_'));
    characters.map(|c| digit(c, usize::from_str_radix(c, MAX_LETTER_RADIX as u32).ok())).collect()
}

/// The inverse of [`parse_digits`].
pub(crate) fn format_digits(digits: &[Symbol], radix: usize) -> String {
    match radix > MAX_LETTER_RADIX {
        true => joined(digits, ","),
        false => digits.iter().filter_map(|&d| char::from_digit(d.into(), radix as u32)).collect(),
    }
}
