//! One word, in the notation of a textbook, a list or a port.

use num_bigint::BigUint;

use super::cells::{after_label, unquoted};
use super::expression::{element, parse_element, parse_number};
use super::literal::{Literal, has_upper_case};
use super::text::{normalise, quoted};
use crate::algebra::{Field, Symbol};
use crate::error::Result;

/// What may end a label before a word, as in `Received: 1000101`.
pub(super) const LABEL_MARKS: &[&str] = &[":", "="];

/// How a word was written, so that the answer can be written likewise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    /// Symbol by symbol. Without a separator, each is one digit.
    Symbols { separator: &'static str, spelling: Spelling, msb_first: bool },
    /// The value of the port: `0x51`, or if `sized`, `7'h51`.
    Port { radix: u32, sized: bool, upper: bool },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Spelling {
    Decimal,
    Hexadecimal { upper: bool },
    Power,
}

impl Spelling {
    fn of(symbol: &str, upper: bool, field: &Field) -> Option<Self> {
        let has_all_powers = field.root() == field.primitive();
        match symbol.as_bytes() {
            [b'0', b'x' | b'X', ..] => Some(Self::Hexadecimal { upper }),
            _ => (has_all_powers && symbol.contains(['a', 'α'])).then_some(Self::Power),
        }
    }

    fn format(self, symbol: Symbol, field: &Field) -> String {
        match self {
            Self::Hexadecimal { upper } => format_port(&[symbol], field, (16, false, upper)),
            Self::Power if symbol > 1 && field.contains(symbol) => match field.log(symbol) {
                1 => "a".to_owned(),
                power => format!("a^{power}"),
            },
            Self::Decimal | Self::Power => symbol.to_string(),
        }
    }
}

/// Position 0 first, with commas where a symbol has two digits.
impl Default for Notation {
    fn default() -> Self {
        Self::Symbols { separator: "", spelling: Spelling::Decimal, msb_first: false }
    }
}

impl Notation {
    /// Where position 0 stands in a word.
    pub fn origin(self) -> &'static str {
        match self {
            Self::Symbols { msb_first: false, .. } => "left",
            Self::Symbols { msb_first: true, .. } | Self::Port { .. } => "right",
        }
    }

    pub fn format(&self, word: &[Symbol], field: &Field) -> String {
        match *self {
            Self::Symbols { separator, spelling, msb_first } => {
                let last = word.len().saturating_sub(1);
                let symbols = (0..word.len()).map(|i| word[if msb_first { last - i } else { i }]);
                if separator.is_empty() && word.iter().all(|&symbol| symbol < 10) {
                    return symbols.map(|symbol| char::from(b'0' + symbol as u8)).collect();
                }
                let symbols: Vec<String> = symbols.map(|s| spelling.format(s, field)).collect();
                symbols.join(if separator.is_empty() { "," } else { separator })
            }
            Self::Port { radix, sized, upper } => format_port(word, field, (radix, sized, upper)),
        }
    }
}

/// A word as the number on its port, with position 0 lowest.
pub(crate) fn port_value(word: &[Symbol], field: &Field) -> BigUint {
    let symbol_bits = field.symbol_bits();
    let bits = |&symbol: &Symbol| (0..symbol_bits).map(move |bit| (symbol >> bit & 1) as u8);
    let bits: Vec<u8> = word.iter().flat_map(bits).collect();
    BigUint::from_radix_le(&bits, 2).expect("bits are digits in radix 2")
}

fn format_port(word: &[Symbol], field: &Field, (radix, sized, upper): (u32, bool, bool)) -> String {
    let width = word.len() * field.symbol_bits();
    let digits = port_value(word, field).to_str_radix(radix);
    let digits = if upper { digits.to_uppercase() } else { digits };
    let (letter, places) = match radix {
        2 => ('b', width),
        8 => ('o', width.div_ceil(3)),
        16 => (if sized { 'h' } else { 'x' }, width.div_ceil(4)),
        _ => ('d', 0),
    };
    let zeros = "0".repeat(places.saturating_sub(digits.len()));
    match sized || radix == 10 {
        true => format!("{width}'{letter}{zeros}{digits}"),
        false => format!("0{letter}{zeros}{digits}"),
    }
}

/// A word of `length` symbols, position 0 first.
pub(crate) fn parse_word(
    text: &str,
    field: &Field,
    length: usize,
    msb_first: bool,
) -> Result<(Vec<Symbol>, Notation)> {
    Reader { field, length, patterns: field.order() }.parse(text, msb_first)
}

/// As [`parse_word`], but a channel may also deliver bit patterns that are no symbol.
pub(crate) fn parse_received(
    text: &str,
    field: &Field,
    length: usize,
    msb_first: bool,
) -> Result<(Vec<Symbol>, Notation)> {
    Reader { field, length, patterns: 1 << field.symbol_bits() }.parse(text, msb_first)
}

/// The items of a list and what separates them, without the brackets and quotes around them.
pub(super) fn split_list(text: &str) -> Result<(Vec<&str>, &'static str)> {
    let text = text.trim_matches(|c: char| c.is_whitespace() || c == ',' || c == ';');
    let inside = |[open, close]: [char; 2]| text.strip_prefix(open)?.strip_suffix(close);
    let quoted_whole = inside(['"', '"']).filter(|inside| !inside.contains('"'));
    let brackets = [['[', ']'], ['(', ')'], ['{', '}']];
    let text = brackets.into_iter().find_map(inside).or(quoted_whole).unwrap_or(text).trim();
    let Some(separator) = [";", ",", "\t"].into_iter().find(|mark| text.contains(mark)) else {
        let items = text.split([' ', '|']).filter(|item| !item.is_empty());
        return Ok((items.map(unquoted).collect(), if text.contains(' ') { " " } else { "" }));
    };
    let cells = text.split(separator).flat_map(|cell| cell.split('|'));
    let items: Vec<&str> = cells.map(unquoted).collect();
    match items.iter().position(|item| item.is_empty()) {
        Some(empty) => Err(input_error!("item {} of the list is empty", empty + 1)),
        None => Ok((items, separator)),
    }
}

struct Reader<'a> {
    field: &'a Field,
    length: usize,
    /// The numbers below this one are let through.
    patterns: usize,
}

impl Reader<'_> {
    fn parse(&self, text: &str, msb_first: bool) -> Result<(Vec<Symbol>, Notation)> {
        let parsed = self.parse_plain(&normalise(text.to_owned()), msb_first);
        parsed.map_err(|error| error.at(format!("the word {}", quoted(text))))
    }

    fn parse_plain(&self, text: &str, msb_first: bool) -> Result<(Vec<Symbol>, Notation)> {
        let (items, mut separator) = split_list(after_label(text, LABEL_MARKS).unwrap_or(text))?;
        if let [only] = items[..]
            && let Some(literal) = Literal::parse(only)
        {
            return self.port(&literal?);
        }
        let is_digits = |item: &&str| item.bytes().all(|b| b.is_ascii_digit() || b == b'_');
        let packed = self.field.order() <= 10
            && matches!(separator, "" | " ")
            && items.iter().all(is_digits);
        let mut word: Vec<Symbol> = if packed {
            let digits = items.iter().flat_map(|item| item.bytes()).filter(u8::is_ascii_digit);
            digits.map(|digit| self.symbol((digit - b'0').into())).collect::<Result<_>>()?
        } else {
            self.check_length(items.len(), items.len() == 1)?;
            items.iter().map(|item| self.item(item)).collect::<Result<_>>()?
        };
        self.check_length(word.len(), false)?;
        if packed && items.len() < word.len() {
            separator = "";
        } else if !packed && separator.is_empty() {
            separator = ",";
        }
        if msb_first {
            word.reverse();
        }
        let upper = items.iter().any(|item| has_upper_case(item));
        let spelling = items.iter().find_map(|item| Spelling::of(item, upper, self.field));
        let spelling = spelling.unwrap_or(Spelling::Decimal);
        Ok((word, Notation::Symbols { separator, spelling, msb_first }))
    }

    fn check_length(&self, found: usize, unsplit: bool) -> Result<()> {
        let Self { length, field, .. } = *self;
        if found != length && unsplit {
            refuse_if!(field.order() <= 10, "expected {length} digits")
                .hint("write digits, a list with commas, or 0x and the port's value")?;
            let hint =
                format!("put commas between symbols of {field}, or 0x before a port's value");
            return Err(input_error!("it has 1 symbol, where {length} are needed").hint(hint));
        }
        refuse_if!(found != length, "it has {found} symbols, where {length} are needed")
            .without_hint()
    }

    fn symbol(&self, number: usize) -> Result<Symbol> {
        if number < self.patterns { Ok(number as Symbol) } else { element(number, self.field) }
    }

    fn item(&self, text: &str) -> Result<Symbol> {
        match parse_number(text, self.field)? {
            Some(number) => self.symbol(number),
            None => parse_element(text, self.field),
        }
    }

    fn port(&self, literal: &Literal) -> Result<(Vec<Symbol>, Notation)> {
        let bits = self.field.symbol_bits();
        let width = self.length * bits;
        let found = literal.size.unwrap_or((literal.value.bits() as usize).max(width));
        refuse_if!(found != width, "it has {found} bits, where the port has {width}")
            .hint(format!("give a value of {width} bits; position 0 is the lowest"))?;
        let bit = |bit: usize| usize::from(literal.value.bit(bit as u64));
        let symbol = |at| self.symbol((0..bits).map(|j| bit(at * bits + j) << j).sum());
        let word = (0..self.length).map(symbol).collect::<Result<_>>()?;
        let Literal { radix, size, upper, .. } = *literal;
        Ok((word, Notation::Port { radix, sized: size.is_some(), upper }))
    }
}
