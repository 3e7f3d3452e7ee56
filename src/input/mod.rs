//! Matrices, polynomials, words and weights as people type them and as other programs print them.
//!
//! A misread becomes a wrong chip, so nothing is guessed in silence: `titles` has the rule.

mod arrivals;
mod bytes;
mod cells;
mod equations;
mod expression;
#[cfg(any(test, fuzzing))]
pub mod fuzzing;
mod literal;
mod matrix;
mod message;
mod sample;
#[cfg(test)]
mod tests;
mod text;
mod titles;
mod values;
mod weights;
mod word;
mod word_list;

pub(crate) use bytes::{Meant, has_hex_prefix, meant_by, parse_bits, parse_hex_bytes};
pub(crate) use equations::read_equations;
pub(crate) use expression::{parse_element, parse_poly};
pub(crate) use literal::parse_integer;
pub(crate) use matrix::{read_matrix, read_with_doubt};
pub(crate) use message::{Alphabet, format_digits, parse_digits};
pub(crate) use sample::count_bytes;
pub(crate) use text::{joined, read_bytes};
pub(crate) use titles::within;
pub(crate) use values::parse_values;
pub(crate) use weights::{Listed, read_codewords, read_lengths, read_weights};
pub(crate) use word::{Notation, parse_received, parse_word, port_value};
pub(crate) use word_list::{Expected, WordList};
