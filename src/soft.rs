//! Soft values. In software a value is positive for a 0, and zero where nothing is known.

use std::fmt;
use std::str::FromStr;

use crate::error::Result;
use crate::options::SoftFormat;

pub(crate) const MAX_BITS: usize = 8;

/// What a decoder is told of each coded bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Soft {
    Bits(usize),
    Real,
}

impl Soft {
    pub const HARD: Self = Self::Bits(1);
}

impl FromStr for Soft {
    type Err = String;

    fn from_str(text: &str) -> std::result::Result<Self, String> {
        match text.parse() {
            Ok(bits @ 1..=MAX_BITS) => Ok(Self::Bits(bits)),
            _ if text == "real" => Ok(Self::Real),
            _ => Err(format!("expected 1 to {MAX_BITS} bits, or `real`")),
        }
    }
}

impl fmt::Display for Soft {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bits(bits) => bits.fmt(f),
            Self::Real => f.write_str("real"),
        }
    }
}

/// How a value stands in the bits of a lane.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Quantised {
    pub bits: usize,
    pub format: SoftFormat,
}

impl Quantised {
    /// The surest value. All are odd: two's complement v stands for v + 1/2, here doubled.
    pub fn most(self) -> i32 {
        (1 << self.bits) - 1
    }

    /// Which bits below the sign differ from two's complement.
    fn flips(self, lane: usize) -> usize {
        let below_sign = (1 << (self.bits - 1)) - 1;
        match self.format {
            SoftFormat::Signed => 0,
            SoftFormat::Offset => below_sign,
            SoftFormat::SignMagnitude => below_sign * (lane >> (self.bits - 1)),
        }
    }

    pub fn value(self, lane: usize) -> f32 {
        let signed =
            (lane ^ self.flips(lane)) as i32 - ((lane >> (self.bits - 1)) << self.bits) as i32;
        (2 * signed + 1) as f32
    }

    pub fn lane(self, value: f32) -> usize {
        let signed = ((value as i32) >> 1 & self.most()) as usize;
        signed ^ self.flips(signed)
    }

    /// A number as it is typed: with its sign where the format is `signed`.
    pub fn typed(self, number: i64) -> Result<f32> {
        let (size, Self { bits, format }) = (1_i64 << self.bits, self);
        let least = if format == SoftFormat::Signed { -size / 2 } else { 0 };
        let most = least + size - 1;
        refuse_if!(
            !(least..=most).contains(&number),
            "{number} is outside the {bits} bits of --soft: {least} to {most}"
        )
        .hint("check --soft and --soft-format")?;
        Ok(self.value(number.rem_euclid(size) as usize))
    }

    pub fn describe(self) -> String {
        let (bits, most) = (self.bits, self.most());
        match self.format {
            _ if bits == 1 => "hard decisions".into(),
            SoftFormat::Signed => format!(
                "{bits} bits, two's complement: {} is the surest 0, and -{} the surest 1",
                most / 2,
                most / 2 + 1
            ),
            SoftFormat::Offset => {
                format!("{bits} bits: 0 is the surest 0, and {most} the surest 1")
            }
            SoftFormat::SignMagnitude => {
                format!("{bits} bits: the bit on top, then the confidence")
            }
        }
    }
}

/// The value of a sample whose noiseless amplitude is 1. Three bits have steps of 0.4, and each
/// further bit takes a step 0.6 times as wide, so that the range grows too.
pub(crate) fn quantiser(soft: Soft) -> impl Fn(f32) -> f32 {
    let scale = |bits: usize| (0.6_f32.powi(3 - bits as i32) / 0.4, ((1 << bits) - 1) as f32);
    let steps = if let Soft::Bits(bits) = soft { Some(scale(bits)) } else { None };
    move |sample| match steps {
        Some((scale, most)) => {
            // A cast rounds toward zero, and costs less than `floor`.
            (2.0 * ((sample.abs() * scale) as i32) as f32 + 1.0).min(most).copysign(sample)
        }
        None => sample,
    }
}

pub(crate) fn hard(bit: bool) -> f32 {
    if bit { -1.0 } else { 1.0 }
}
