//! The message of a CRC, as bytes or as bits.

use super::text::quoted;
use crate::error::Result;
use crate::host;

pub(crate) fn has_hex_prefix(word: &str) -> bool {
    word.starts_with("0x") || word.starts_with("0X")
}

/// Two digits a byte, in groups or not: `01 03`, `0x0103`, `16'h0103`, `{0x01, 0x03}` or `\x01\x03`.
pub(crate) fn parse_hex_bytes(text: &str) -> Result<Vec<u8>> {
    let (size, text) = text.trim().split_once("'h").unwrap_or(("", text));
    let mut bytes = Vec::new();
    for group in text.split(|c: char| c.is_whitespace() || ",:_-[]{}\\".contains(c)) {
        let digits = ["0x", "0X", "x"].iter().find_map(|prefix| group.strip_prefix(prefix));
        let nibbles: Option<Vec<u32>> =
            digits.unwrap_or(group).chars().map(|c| c.to_digit(16)).collect();
        let is_whole = |nibbles: &Vec<u32>| nibbles.len().is_multiple_of(2) && group != "x";
        let nibbles = nibbles.filter(is_whole).ok_or_else(|| {
            input_error!("{group:?} is not whole bytes in hexadecimal")
                .hint("write two digits a byte, or pass text with --text, or bits with --bits")
        })?;
        bytes.extend(nibbles.chunks(2).map(|pair| (pair[0] << 4 | pair[1]) as u8));
    }
    let bits = 8 * bytes.len();
    let agrees = size.is_empty() || size.parse() == Ok(bits);
    refuse_if!(!agrees, "the digits make {bits} bits, not {}", quoted(size))
        .hint("write two digits a byte, leading zeros too")?;
    Ok(bytes)
}

/// Bits from left to right, in groups or not: `1101 011`, `0b1101011` or `7'b110_1011`.
pub(crate) fn parse_bits(text: &str) -> Result<Vec<bool>> {
    let prefix = ["'b", "0b", "0B"].iter().find_map(|mark| text.trim().split_once(mark));
    let (size, digits) = prefix.unwrap_or(("", text));
    let digits = digits.chars().filter(|&c| !c.is_whitespace() && !"_,|".contains(c));
    let bits: Option<Vec<bool>> = digits.map(|c| c.to_digit(2).map(|bit| bit == 1)).collect();
    bits.filter(|bits| size.is_empty() || size.parse() == Ok(bits.len())).ok_or_else(|| {
        input_error!("{} is no string of bits", quoted(text))
            .hint("write every 0 and 1, in the order sent; bytes go to --hex")
    })
}

/// What a text looks like that is taken letter by letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meant {
    Bits,
    HexBytes,
    File,
}

/// None for ordinary text, to which `123456789` and `face` belong.
pub(crate) fn meant_by(text: &str) -> Option<Meant> {
    let (digit, letter) = (text.contains(char::is_numeric), text.contains(char::is_alphabetic));
    let is_grouped = text.trim().contains(|c: char| !c.is_alphanumeric());
    let is_unlike_text = is_grouped && digit || text.starts_with('0') || letter && digit;
    let bytes = parse_hex_bytes(text).map_or(0, |bytes| bytes.len());
    let bits = parse_bits(text).map_or(0, |bits| bits.len());
    let is_pairs = bytes > 1 && text.split(' ').all(|group| group.len() == 2);
    if bits > 1 && !is_pairs {
        Some(Meant::Bits)
    } else if is_pairs || bytes > 0 && is_unlike_text || bytes > 2 && letter {
        Some(Meant::HexBytes)
    } else {
        host::file_size(text.as_ref()).map(|_| Meant::File)
    }
}
