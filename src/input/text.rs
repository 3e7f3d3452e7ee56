//! Reads files, and turns any editor's bytes into plain lines.

use std::io::{self, Read};

use crate::error::{Error, Result};
use crate::host;

pub(super) const MAX_FILE_MIB: u64 = 64;

/// A file, or standard input for `-`.
pub(super) fn open(argument: &str) -> Result<Box<dyn Read + Send>> {
    host::open(argument.as_ref()).map_err(|error| unreadable(argument, &error))
}

/// Whether a file's size is known to be past a limit.
pub(super) fn is_larger(argument: &str, limit: u64) -> bool {
    host::file_size(argument.as_ref()) > Some(limit)
}

pub(super) fn unreadable(argument: &str, error: &io::Error) -> Error {
    input_error!("cannot read {}: {error}", name_of(argument))
}

/// What messages call a file.
pub(super) fn name_of(argument: &str) -> String {
    if argument == "-" { "standard input".to_owned() } else { argument.replace('\n', "\\n") }
}

pub(super) fn too_large() -> Error {
    input_error!("the file is past the limit of {MAX_FILE_MIB} MiB")
}

/// The bytes of a file, or of standard input for `-`.
pub(crate) fn read_bytes(argument: &str) -> Result<Vec<u8>> {
    let (mut bytes, limit) = (Vec::new(), MAX_FILE_MIB << 20);
    let known_large = is_larger(argument, limit);
    if !known_large {
        let read = open(argument)?.take(limit + 1).read_to_end(&mut bytes);
        read.map_err(|error| unreadable(argument, &error))?;
    }
    match known_large || bytes.len() as u64 > limit {
        true => Err(too_large().at(name_of(argument))),
        false => Ok(bytes),
    }
}

/// Its text, with `\n` between the lines.
pub(super) fn read_text(argument: &str) -> Result<String> {
    decode(read_bytes(argument)?).map_err(|error| error.at(name_of(argument)))
}

/// Whether a text that begins so is in UTF-16 or UTF-32.
pub(super) fn is_wide(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0, 0]) || utf16_order(bytes).is_some()
}

/// Text from bytes in UTF-8, UTF-16, UTF-32 or a legacy code page. The code pages agree on digits
/// and punctuation, so taking them all for Windows-1252 can garble only titles and names.
pub(super) fn decode(bytes: Vec<u8>) -> Result<String> {
    let text = match (bytes.as_slice(), utf16_order(&bytes)) {
        ([0xFF, 0xFE, 0, 0, rest @ ..], _) => utf32(rest, u32::from_le_bytes),
        ([0, 0, 0xFE, 0xFF, rest @ ..], _) => utf32(rest, u32::from_be_bytes),
        (_, Some(unit)) => utf16(&bytes, unit),
        ([0xEF, 0xBB, 0xBF, rest @ ..], _) => String::from_utf8_lossy(rest).into_owned(),
        _ => String::from_utf8(bytes).unwrap_or_else(|error| windows_1252(error.as_bytes())),
    };
    refuse_if!(text.contains('\0'), "this is not a text file")
        .hint("save a spreadsheet as CSV, and an array with savetxt or writematrix")?;
    Ok(normalise(text))
}

/// The byte order that UTF-16 gives away by its mark, or by its zero bytes.
fn utf16_order(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    match bytes {
        [0xFF, 0xFE, ..] | [1..=255, 0, ..] => Some(u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=255, ..] => Some(u16::from_be_bytes),
        _ => None,
    }
}

/// It is Latin-1 but for 32 bytes. A library of code pages would add 150 kB to the web page.
fn windows_1252(bytes: &[u8]) -> String {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";
    let special = |byte: u8| FROM_0X80.chars().nth(byte.checked_sub(0x80)?.into());
    bytes.iter().map(|&byte| special(byte).unwrap_or(byte.into())).collect()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (pairs, odd) = bytes.as_chunks();
    let units = pairs.iter().map(|&pair| unit(pair)).chain(odd.iter().map(|_| 0xFFFD));
    String::from_utf16_lossy(&units.collect::<Vec<_>>())
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let units = bytes.as_chunks().0.iter().map(|&bytes| char::from_u32(unit(bytes)));
    units.map(|unit| unit.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// Gives line ends, spaces, minus signs and quotes their ASCII form, and drops invisible marks.
pub(super) fn normalise(text: String) -> String {
    if text.is_ascii() && !text.contains(['\r', '\x0C', '\x1A']) {
        return text;
    }
    let plain = |c: char| match c {
        '\u{FEFF}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{AD}' | '\x1A' => None,
        '\r' | '\x0C' | '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        '\u{2212}' | '\u{2013}' => Some('-'),
        '\u{2018}' | '\u{2019}' => Some('\''),
        '\u{201C}' | '\u{201D}' => Some('"'),
        '\u{FF01}'..='\u{FF5E}' => char::from_u32(u32::from(c) - 0xFEE0),
        _ if c.is_whitespace() && !c.is_ascii() => Some(' '),
        _ => Some(c),
    };
    let lines = text.split('\n').map(|line| line.trim_end_matches('\r'));
    let mut result: String =
        lines.flat_map(|line| line.chars().filter_map(plain).chain(['\n'])).collect();
    result.pop();
    result
}

pub(crate) fn joined(items: &[impl ToString], separator: &str) -> String {
    items.iter().map(ToString::to_string).collect::<Vec<_>>().join(separator)
}

/// Somebody's text for a message: in backticks, on one line, and short.
pub(super) fn quoted(text: &str) -> String {
    let visible = |c: char| if c.is_control() { ' ' } else { c };
    let start: String = text.chars().take(40).map(visible).collect();
    format!("`{start}{}`", if text.chars().nth(40).is_some() { "..." } else { "" })
}
