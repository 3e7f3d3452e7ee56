//! The options that define a CRC.

use clap::{Args, Command};
use num_bigint::BigUint;

use super::model::Crc;
use super::{catalogue, identify, report, words};
use crate::algebra::Field;
use crate::error::{Error, Result};
use crate::family::{
    Catalogue, Codec, Family, Help, Identify, Traps, Word, with_idle_width, with_options,
};
use crate::input;

/// A cyclic redundancy check, by name or by its parameters
#[derive(Args)]
pub(crate) struct Arguments {
    /// A name or alias of `hdlgen list crcs`, in any letter case. --init, --xor-out and the
    /// reflections change that entry
    #[arg(long, value_name = "NAME", required_unless_present = "poly")]
    algorithm: Option<String>,
    /// The bits of the CRC
    #[arg(long, value_name = "N")]
    width: Option<usize>,
    /// The polynomial, unreflected, with or without its top bit: 0x1021 or x^16+x^12+x^5+1
    #[arg(long, value_name = "P")]
    poly: Option<String>,
    /// The register before a message, unreflected [default: 0, or the algorithm's]
    #[arg(long, value_name = "I")]
    init: Option<String>,
    /// Added to the result [default: 0, or the algorithm's]
    #[arg(long, value_name = "X")]
    xor_out: Option<String>,
    /// Each byte enters low bit first
    #[arg(long)]
    reflect_in: bool,
    /// Reverse the result
    #[arg(long)]
    reflect_out: bool,
}

fn number(flag: &str, text: Option<&str>, default: u128) -> Result<u128> {
    text.map_or(Ok(default), input::parse_integer).map_err(|error| error.at(flag))
}

fn is_catalogued(width: usize, poly: u128) -> bool {
    catalogue::CATALOGUE.iter().any(|entry| entry.crc.width == width && entry.crc.poly == poly)
}

/// The coefficients, the lowest first. Unlike a field's polynomial, it may be a decimal number.
fn coefficients(text: &str, width: usize, traps: &mut Traps) -> Result<Vec<bool>> {
    let is_decimal = text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'_');
    let Some(decimal) = input::parse_integer::<BigUint>(text).ok().filter(|_| is_decimal) else {
        let parsed = input::parse_poly(text, &Field::binary()).map_err(|e| e.at("--poly"))?;
        return Ok(parsed.coefficients().iter().map(|&bit| bit == 1).collect());
    };
    let is_known = |value: Result<u128>| value.is_ok_and(|poly| is_catalogued(width, poly));
    let is_known_as = |prefix: &str| is_known(input::parse_integer(&format!("{prefix}{text}")));
    let is_bits = text.len() > 1 && text.bytes().all(|byte| b"01_".contains(&byte));
    let fits = decimal.bits() as usize <= width + 1;
    let lacks = match is_known_as("") {
        false if is_known_as("0x") => Some(("hexadecimal", "0x")),
        false if is_bits && !fits => Some(("binary", "0b")),
        _ => None,
    };
    if let Some((base, prefix)) = lacks {
        return Err(input_error!("--poly {text} looks like {base} without its prefix")
            .hint(format!("write {prefix}{text}, or {decimal:#x} for the decimal value")));
    } else if is_bits && !is_known_as("") {
        let what = format!("--poly {text} is decimal, so {decimal:#x}; for these bits");
        traps.point_out(what, &[Word::option("poly", format!("0b{text}"))]);
    }
    Ok((0..decimal.bits()).map(|bit| decimal.bit(bit)).collect())
}

/// The polynomial without its top bit.
fn without_top(bits: &[bool], width: usize) -> Result<u128> {
    let degree = bits.len().saturating_sub(1);
    refuse_if!(degree > width, "--poly has degree {degree}, but --width is {width}")
        .hint(format!("with its top bit it makes a CRC of --width {degree}"))?;
    Ok(bits.iter().take(width).rev().fold(0, |value, &bit| value << 1 | u128::from(bit)))
}

/// Points out a polynomial that is in no catalogue, but is another spelling of one that is.
fn check_spelling(crc: &Crc, traps: &mut Traps) {
    let (width, poly) = (crc.width, crc.poly);
    let from_koopman = crc.poly_if_koopman();
    let (form, normal, mut changes) = match crc.reflect(poly) {
        _ if is_catalogued(width, poly) || poly >> (width - 1) == 0 => return,
        normal if is_catalogued(width, normal) => {
            ("reflected", normal, ["reflect-in", "reflect-out"].map(Word::switch).to_vec())
        }
        _ if is_catalogued(width, from_koopman) => ("Koopman", from_koopman, Vec::new()),
        _ => return,
    };
    let [typed, normal] = [poly, normal].map(|poly| crc.hex(poly));
    changes.insert(0, Word::option("poly", &normal));
    let what = format!(
        "--poly takes the normal form, and {typed} is the {form} form of the well-known {normal}; for that one"
    );
    traps.point_out(what, &changes);
}

impl Arguments {
    /// `base` with the parameters that are typed. It keeps its name only while it is the same CRC.
    fn adjusted(&self, base: Crc) -> Result<Crc> {
        let crc = Crc {
            init: number("--init", self.init.as_deref(), base.init)?,
            xor_out: number("--xor-out", self.xor_out.as_deref(), base.xor_out)?,
            reflect_in: base.reflect_in || self.reflect_in,
            reflect_out: base.reflect_out || self.reflect_out,
            ..base
        };
        Ok(Crc { name: base.name.filter(|_| crc == base), ..crc })
    }
}

impl Family for Arguments {
    const HELP: Help = Help {
        example: [
            "crc --algorithm CRC-32",
            "--data-width 64 --emit step",
            "123456789",
            "0x3132333435363738392639f4cb",
        ],
        options: &["--pipeline --register-inputs --stream --data-width --keep --byte-order --with"],
        lacks: &["rates"],
    };
    const CATALOGUE: Option<Catalogue> = Some(Catalogue {
        subject: ["crcs", "The named CRCs"],
        list: || Ok(report::list()),
        meant_by: |word| {
            let name = catalogue::find(word).ok().map(|_| word.to_owned());
            let name = name.or(catalogue::in_use_by(word).filter(|it| !it.contains(' ')))?;
            Some(format!("crc --algorithm {name}"))
        },
    });
    const IDENTIFY: Option<Identify> = Some(identify::IDENTIFY);

    fn build(self, traps: &mut Traps) -> Result<impl Codec + use<>> {
        if let Some(name) = &self.algorithm {
            let crc = self.adjusted(catalogue::find(name)?)?;
            let is_changed = self.width.is_some() || self.poly.is_some();
            refuse_if!(is_changed, "--algorithm sets the width and the polynomial")
                .hint(format!("to change those, start from `crc {}`", crc.parameters()))?;
            return crc.checked();
        }
        let width = self.width.ok_or_else(|| {
            Error::input("--poly needs --width, since its top bit may be left out")
                .hint("add --width with the bits of the CRC")
        })?;
        Crc::check_width(width)?;
        let text = self.poly.as_deref().unwrap_or_default();
        let bits = coefficients(text, width, traps)?;
        let poly = without_top(&bits, width)?;
        let crc = self.adjusted(Crc { width, poly, ..Crc::default() })?;
        // Terms, or a top bit, leave no doubt about the form.
        if bits.len() <= width && input::parse_integer::<u128>(text).is_ok() {
            check_spelling(&crc, traps);
        }
        crc.checked()
    }

    fn adapt(action: &str, command: Command) -> Command {
        match (action, with_idle_width(action, command)) {
            ("encode" | "decode", command) => with_options::<words::Messages>(command, "Words"),
            (_, command) => command,
        }
    }
}
