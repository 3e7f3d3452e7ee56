//! Whole numbers of any width: `81`, `0x51`, `0b101_0001`, `0o121`, `7'h51` and `x"51"`.

use num_bigint::BigUint;

use super::text::quoted;
use crate::error::{Error, Result};

/// Decimal conversion is quadratic, and nobody writes a wide word in decimal.
const MAX_DECIMAL_DIGITS: usize = 20_000;

#[derive(Clone, Debug)]
pub(super) struct Literal {
    /// The width before a Verilog literal's quote.
    pub size: Option<usize>,
    pub radix: u32,
    pub value: BigUint,
    /// Some digit is an upper-case letter.
    pub upper: bool,
}

impl Literal {
    /// None where the text does not begin as a literal does.
    pub fn parse(text: &str) -> Option<Result<Self>> {
        if let Some(digits) =
            text.strip_prefix(['x', 'X']).and_then(|rest| rest.strip_prefix('"')?.strip_suffix('"'))
        {
            return Some(Self::from_digits(None, 16, digits).map_err(|e| e.at(quoted(text))));
        }
        let (size, rest) = text.split_at(text.find(|c: char| !c.is_ascii_digit())?);
        let (size, rest) = match rest.strip_prefix('\'') {
            Some(rest) => (Some(size).filter(|size| !size.is_empty()), rest),
            None if size == "0" && rest.starts_with(['x', 'X', 'b', 'B', 'o']) => (None, rest),
            None => return None,
        };
        let radix = match rest.chars().next()?.to_ascii_lowercase() {
            'x' | 'h' => 16,
            'd' => 10,
            'o' => 8,
            'b' => 2,
            _ => return None,
        };
        Some(Self::from_digits(size, radix, &rest[1..]).map_err(|error| error.at(quoted(text))))
    }

    fn from_digits(size: Option<&str>, radix: u32, digits: &str) -> Result<Self> {
        let upper = has_upper_case(digits);
        let digit = |c: char| match c.to_digit(radix) {
            Some(digit) => Ok(digit as u8),
            None => Err(input_error!("{c:?} is no digit in base {radix}")),
        };
        let digits: Vec<u8> =
            digits.chars().filter(|&c| c != '_').map(digit).collect::<Result<_>>()?;
        let is_too_long = radix == 10 && digits.len() > MAX_DECIMAL_DIGITS;
        refuse_if!(is_too_long, "past the limit of {MAX_DECIMAL_DIGITS} digits")
            .hint("write it in hexadecimal")?;
        let value = BigUint::from_radix_be(&digits, radix).filter(|_| !digits.is_empty());
        let value = value.ok_or_else(|| Error::input("the digits are missing"))?;
        let size = size.map(|size| size.parse().unwrap_or(usize::MAX));
        let (bits, most) = (value.bits(), size.map_or(u64::MAX, |size| size as u64));
        refuse_if!(bits > most, "the value needs {bits} bits, not {most}").without_hint()?;
        Ok(Self { size, radix, value, upper })
    }
}

/// A number as any option takes it: decimal, or a literal.
pub(crate) fn parse_integer<T: TryFrom<BigUint>>(text: &str) -> Result<T> {
    let text = text.trim();
    let decimal = || {
        Literal::from_digits(None, 10, text.strip_prefix('+').unwrap_or(text)).map_err(|_| {
            input_error!("{} is no whole number from 0 up", quoted(text))
                .hint("write it as 255, 0xFF, 0b1111_1111 or 8'hFF")
        })
    };
    let bits = 8 * size_of::<T>();
    T::try_from(Literal::parse(text).unwrap_or_else(decimal)?.value)
        .map_err(|_| input_error!("{} is past the limit of {bits} bits", quoted(text)))
}

/// A count or a place in a file, where programs also print whole numbers in floating point.
pub(super) fn any_number(text: &str) -> Option<usize> {
    whole_number(text).or_else(|| parse_integer(text).ok())
}

pub(super) fn has_upper_case(digits: &str) -> bool {
    digits.bytes().any(|byte| matches!(byte, b'A'..=b'F'))
}

/// A whole number, also as programs print one in floating point: `12`, `1.`, `1.20e+01`.
pub(super) fn whole_number(text: &str) -> Option<usize> {
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    if is_digits(text) {
        return text.parse().ok();
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    // Without a point or a sign, `1e2` may be hexadecimal.
    let (whole, fraction) =
        mantissa.split_once('.').or(exponent.starts_with('+').then_some((mantissa, "")))?;
    let shift = usize::from(exponent.parse::<u8>().ok().filter(|&shift| shift < 10)?);
    let fraction = fraction.trim_end_matches('0');
    (!whole.is_empty() && is_digits(whole) && is_digits(fraction) && fraction.len() <= shift)
        .then(|| format!("{whole}{fraction:0<shift$}").parse().ok())?
}
