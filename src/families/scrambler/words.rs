//! `hdlgen encode` and `hdlgen decode` for a scrambler or a test pattern.

use itertools::Itertools;
use serde_json::json;

use super::model::{Form, Lock, Mode, Scrambler};
use crate::error::{Error, Result};
use crate::families::captured::reversed_within;
use crate::family::{Question, Style, Words, parsed};
use crate::input::{Expected, has_hex_prefix, parse_bits, parse_hex_bytes};
use crate::options::{BitOrder, spelled};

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
        return Ok((code.bits_of(&bytes), true));
    }
    let bits = parse_bits(text)?;
    let is_in_pairs = bits.len() > 2 && text.split(' ').all(|group| group.len() == 2);
    refuse_if!(is_in_pairs, "{text:?} may be bits or bytes")
        .hint("write bits without spaces, or pass bytes with --hex")?;
    Ok((bits, false))
}

/// The answer for a stretch of a test pattern.
fn show(lock: Option<&Lock>, style: Style) -> String {
    let line = || match lock {
        None => "unlocked".to_owned(),
        Some(Lock { init, errors }) if errors.is_empty() => format!("locked  init={init:#x}"),
        Some(Lock { init, errors }) => {
            format!("locked  init={init:#x}  errors={}", errors.iter().join(","))
        }
    };
    let (init, errors) = lock.map(|lock| (format!("{:#x}", lock.init), &lock.errors)).unzip();
    let object = || json!({"locked": lock.is_some(), "init": init, "errors": errors});
    style.show(Vec::new(), line, object)
}

/// A tip where the bits have far fewer `errors` by another polarity, bit order or direction.
fn better_reading(
    code: &Scrambler,
    bits: &[bool],
    is_bytes: bool,
    errors: usize,
) -> Option<String> {
    let mirrored = reversed_within(bits, 8);
    let order =
        if code.bit_order == BitOrder::LsbFirst { BitOrder::MsbFirst } else { BitOrder::LsbFirst };
    let reciprocal = Scrambler { taps: Form::Fibonacci.taps(code.taps), ..*code };
    let changes = [
        if code.is_inverted() { "without --inverted" } else { "with --inverted" }.to_owned(),
        format!("with --bit-order {}", spelled(&order)),
        format!("with the reciprocal, --poly {} --form history", reciprocal.poly()),
    ];
    let fit = |choice: usize| {
        let [inverts, mirrors, reverses] = [0, 1, 2].map(|bit| choice >> bit & 1 == 1);
        let mode = Mode::Pattern { inverted: code.is_inverted() ^ inverts };
        let other = Scrambler { mode, ..if reverses { reciprocal } else { *code } };
        let left = other.lock(if mirrors { &mirrored } else { bits })?.errors.len();
        // A short stretch comes near some phase of any pattern.
        (4 * left < errors && 16 * left < bits.len() - code.degree()).then_some((left, choice))
    };
    let choices = (1..8).filter(|choice| errors > 0 && (is_bytes || choice & 2 == 0));
    let (_, choice) = choices.filter_map(fit).min()?;
    let mut made = (0..3).filter(|bit| choice >> bit & 1 == 1).map(|bit| &changes[bit]);
    Some(format!("they fit it {}", made.join(" and ")))
}

pub(super) fn run(code: &Scrambler, question: &Question) -> Result<()> {
    let Question { decoding, ref words, style, matches, .. } = *question;
    let bytes: Bytes = parsed(matches)?;
    refuse_if!(style.explain, "a scrambler has no steps to --explain")
        .hint("`hdlgen info` shows its rule")?;
    let code = &Scrambler { bit_order: bytes.bit_order.unwrap_or(code.bit_order), ..*code };
    let (is_hex, mut damaged, mut tip) = (bytes.hex.is_some(), false, None);
    let words = Words { typed: bytes.hex.map_or(words.typed.clone(), |hex| vec![hex]) };
    words.answer(Expected::BitsOrBytes, |text| {
        let (bits, is_bytes) = read(code, text, is_hex)?;
        if decoding && matches!(code.mode, Mode::Pattern { .. }) {
            let count = bits.len();
            code.check_stretch(count)?;
            let lock = code.lock(&bits);
            let errors = lock.as_ref().map_or(count, |lock| lock.errors.len());
            damaged |= errors > 0;
            tip = tip.take().or_else(|| better_reading(code, &bits, is_bytes, errors));
            return Ok(show(lock.as_ref(), style));
        }
        let bits = code.run(&mut { code.init }, &bits, decoding);
        let digits = || bits.iter().map(|&bit| u8::from(bit));
        let line = || match is_bytes {
            true => format!("0x{}", code.hex(&bits).concat()),
            false => digits().join(""),
        };
        let key = if decoding { "message" } else { "codeword" };
        Ok(style.show(Vec::new(), line, || json!({key: digits().collect_vec()})))
    })?;
    let error = Error::check("the bits differ from the pattern");
    match tip {
        Some(tip) => Err(error.hint(tip)),
        None if damaged => Err(error),
        None => Ok(()),
    }
}
