//! The bytes that `hdlgen identify` is given.

use crate::error::Result;
use crate::input::parse_hex_bytes;

/// Of one message, or of a sequence.
const MAX_BYTES: usize = 1 << 14;

/// The bytes of the words within which a bus or a processor may have reversed a message.
pub(super) const WORD_SIZES: [usize; 4] = [1, 2, 4, 8];

pub(super) fn reversed_within<T: Copy>(items: &[T], word_size: usize) -> Vec<T> {
    items.chunks(word_size).flat_map(|word| word.iter().rev().copied()).collect()
}

pub(super) fn bytes_of(text: &str) -> Result<Vec<u8>> {
    let bytes = parse_hex_bytes(text).map_err(|error| error.hint("write two digits a byte"))?;
    refuse_if!(bytes.len() > MAX_BYTES, "{} bytes are past the limit of {MAX_BYTES}", bytes.len())
        .hint("a few dozen tell as much")?;
    Ok(bytes)
}
