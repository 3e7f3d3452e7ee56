//! `hdlgen encode` and `hdlgen decode` for a scrambler or a test pattern.

use serde_json::json;

use super::model::Scrambler;
use super::model::{Form, Lock, Mode};
use crate::error::{Error, Result};
use crate::family::{Question, Style, Words, parsed};
use crate::input::{Expected, has_hex_prefix, joined, parse_bits, parse_hex_bytes};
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
    if bits.len() > 2 && text.split(' ').all(|group| group.len() == 2) {
        return Err(Error::input(format!("{text:?} may be bits or bytes"))
            .hint("write bits without spaces, or pass bytes with --hex"));
    }
    Ok((bits, false))
}

fn lock(code: &Scrambler, bits: &[bool]) -> Result<Option<Lock>> {
    if bits.len() < 2 * code.degree() {
        return Err(Error::input(format!("{} bits cannot show this pattern's phase", bits.len()))
            .hint(format!("give at least {}", 2 * code.degree())));
    }
    Ok(code.lock(bits))
}

/// The answer for a stretch of a test pattern.
fn show(lock: Option<&Lock>, style: Style) -> String {
    let line = || match lock {
        None => "unlocked".to_owned(),
        Some(Lock { init, errors }) if errors.is_empty() => format!("locked  init={init:#x}"),
        Some(Lock { init, errors }) => {
            format!("locked  init={init:#x}  errors={}", joined(errors, ","))
        }
    };
    let (init, errors) = lock.map(|lock| (format!("{:#x}", lock.init), &lock.errors)).unzip();
    style.show(
        Vec::new(),
        line,
        || json!({"locked": lock.is_some(), "init": init, "errors": errors}),
    )
}

/// A tip where the bits have far fewer `errors` by another polarity, bit order or direction.
fn better_reading(
    code: &Scrambler,
    bits: &[bool],
    is_bytes: bool,
    errors: usize,
) -> Option<String> {
    let mirrored: Vec<bool> = bits.chunks(8).flat_map(|byte| byte.iter().rev().copied()).collect();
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
    let made = (0..3).filter(|bit| choice >> bit & 1 == 1).map(|bit| &changes[bit][..]);
    Some(format!("they fit it {}", made.collect::<Vec<_>>().join(" and ")))
}

pub(super) fn run(code: &Scrambler, question: &Question) -> Result<()> {
    let Question { decoding, ref words, style, matches, .. } = *question;
    let bytes: Bytes = parsed(matches)?;
    if style.explain {
        return Err(Error::input("a scrambler has no steps to --explain")
            .hint("`hdlgen info` shows its rule"));
    }
    let code = &Scrambler { bit_order: bytes.bit_order.unwrap_or(code.bit_order), ..*code };
    let (is_hex, mut damaged, mut tip) = (bytes.hex.is_some(), false, None);
    let words = Words { typed: bytes.hex.map_or(words.typed.clone(), |hex| vec![hex]) };
    words.answer(Expected::BitsOrBytes, |text| {
        let (bits, is_bytes) = read(code, text, is_hex)?;
        if decoding && matches!(code.mode, Mode::Pattern { .. }) {
            let lock = lock(code, &bits)?;
            let errors = lock.as_ref().map_or(bits.len(), |lock| lock.errors.len());
            damaged |= errors > 0;
            tip = tip.take().or_else(|| better_reading(code, &bits, is_bytes, errors));
            return Ok(show(lock.as_ref(), style));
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
    let error = Error::check("the bits differ from the pattern");
    match tip {
        Some(tip) => Err(error.hint(tip)),
        None if damaged => Err(error),
        None => Ok(()),
    }
}
