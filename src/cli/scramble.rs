//! `hdlgen encode` and `hdlgen decode` for a scrambler or a test pattern.

use serde_json::json;

use super::answers::{Style, Words};
use crate::code::Scrambler;
use crate::code::scrambler::Mode;
use crate::error::{Error, Result};
use crate::input::{Expected, has_hex_prefix, joined, parse_bits, parse_hex_bytes};
use crate::options::BitOrder;

#[derive(clap::Args)]
pub(super) struct Bytes {
    /// These bytes in hexadecimal, the first one first. A WORD is bits in the order sent, or bytes
    /// after 0x
    #[arg(long, value_name = "BYTES", conflicts_with = "word")]
    hex: Option<String>,
    /// Which bit of a byte is sent first [default: lsb-first, or the algorithm's]
    #[arg(long)]
    bit_order: Option<BitOrder>,
}

/// The bits of a word in the order sent, and whether it was written as bytes.
fn read(code: &Scrambler, text: &str, is_hex: bool) -> Result<(Vec<bool>, bool)> {
    if is_hex || has_hex_prefix(text) {
        let bytes = parse_hex_bytes(text).map_err(|error| error.hint("write two digits a byte"))?;
        let bit = |time: usize| bytes[time / 8] >> code.place(time) & 1 == 1;
        return Ok(((0..8 * bytes.len()).map(bit).collect(), true));
    }
    let bits = parse_bits(text)?;
    if bits.len() > 2 && text.split(' ').all(|group| group.len() == 2) {
        return Err(Error::input(format!("{text:?} may be bits or bytes"))
            .hint("write bits without spaces, or pass bytes with --hex"));
    }
    Ok((bits, false))
}

/// The answer for a stretch of a test pattern, and whether it is sound.
fn check_pattern(code: &Scrambler, bits: &[bool], style: Style) -> Result<(String, bool)> {
    if bits.len() < 2 * code.degree() {
        return Err(Error::input(format!("{} bits cannot show this pattern's phase", bits.len()))
            .hint(format!("give at least {}", 2 * code.degree())));
    }
    let errors = code.pattern_errors(bits);
    let line = || match errors.as_deref() {
        None => "unlocked".to_owned(),
        Some([]) => "locked".to_owned(),
        Some(errors) => format!("locked  errors={}", joined(errors, ",")),
    };
    let shown =
        style.show(Vec::new(), line, || json!({"locked": errors.is_some(), "errors": errors}));
    Ok((shown, errors.is_some_and(|errors| errors.is_empty())))
}

pub(super) fn run(
    code: &Scrambler,
    decoding: bool,
    words: &Words,
    bytes: Bytes,
    style: Style,
) -> Result<()> {
    if style.explain {
        return Err(Error::input("a scrambler has no steps to --explain")
            .hint("`hdlgen info` shows its rule"));
    }
    let code = &Scrambler { bit_order: bytes.bit_order.unwrap_or(code.bit_order), ..*code };
    let (is_hex, mut damaged) = (bytes.hex.is_some(), 0);
    let words = Words { typed: bytes.hex.map_or(words.typed.clone(), |hex| vec![hex]) };
    words.answer(Expected::BitsOrBytes, |text| {
        let (bits, is_bytes) = read(code, text, is_hex)?;
        if decoding && matches!(code.mode, Mode::Pattern { .. }) {
            let (shown, is_sound) = check_pattern(code, &bits, style)?;
            damaged += usize::from(!is_sound);
            return Ok(shown);
        }
        let bits = code.run(&mut { code.init }, &bits, decoding);
        let digits = || bits.iter().map(|&bit| u8::from(bit));
        let line = || match is_bytes {
            true => format!("0x{}", code.hex(&bits).concat()),
            false => digits().map(|digit| digit.to_string()).collect(),
        };
        let key = if decoding { "message" } else { "codeword" };
        Ok(style.show(Vec::new(), line, || json!({key: digits().collect::<Vec<_>>()})))
    })?;
    match damaged {
        0 => Ok(()),
        _ => Err(Error::check("the bits differ from the pattern")),
    }
}
