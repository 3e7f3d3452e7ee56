//! Chooses how a stream is decoded.

use super::algebraic::Config;
use super::layout::BlockLayout;
use super::leaders::{self, Leaders};
use super::remainder::Divider;
use super::settings::Settings;
use super::{meggitt, trapping};
use crate::code::{BlockCode, Radius};
use crate::error::{Error, Result};

pub(super) enum Method<'a> {
    Detect(Divider<'a>),
    Meggitt(Divider<'a>, usize),
    Lookup(Divider<'a>, Leaders),
    Trap(Divider<'a>, usize),
    Algebra(Config<'a>),
}

impl<'a> Method<'a> {
    pub fn choose(code: &'a BlockCode, layout: &BlockLayout, radius: Radius) -> Result<Self> {
        let (each, erasures) = (radius.of_word().unwrap_or(radius), layout.settings.erasures);
        let config = Config::new(code, layout, each);
        check_options(code, each, layout.settings, config.is_some())?;
        let divider = || Divider::new(code, layout);
        // A single bit error is one comparison a lane, which no solver beats.
        let trivial = |most: usize| !erasures && (most == 0 || most == 1 && code.field.is_binary());
        let fits = |most: usize, limit: usize| meggitt::table_bits(code, layout, most) <= limit;
        match (each, config) {
            (Radius::Within(most), Some(config)) if !trivial(most) => {
                config.check()?;
                Ok(Self::Algebra(config))
            }
            (Radius::Within(0), _) => Ok(Self::Detect(divider()?)),
            (Radius::Burst(length), _) => {
                trapping::check_size(code, layout)?;
                Ok(Self::Trap(divider()?, length))
            }
            (Radius::Within(most), _) if fits(most, meggitt::SMALL_TABLE_BITS) => {
                Ok(Self::Meggitt(divider()?, most))
            }
            _ => match (Leaders::new(code, layout, each), each) {
                (Some(leaders), _) => Ok(Self::Lookup(divider()?, leaders)),
                (None, Radius::Within(most)) if fits(most, meggitt::MAX_TABLE_BITS) => {
                    Ok(Self::Meggitt(divider()?, most))
                }
                _ => Err(too_large(each)),
            },
        }
    }

    /// Clocks from one block of the full length to the next.
    pub fn period(&self, layout: &BlockLayout) -> usize {
        if let Self::Algebra(config) = self {
            config.period().max(layout.beats)
        } else {
            layout.beats
        }
    }

    pub fn describe(&self, layout: &BlockLayout) -> String {
        match self {
            Self::Detect(_) if layout.framed => "the remainder is tested for zero".into(),
            Self::Detect(_) => "the remainder is tested for zero; the message is not stored".into(),
            Self::Meggitt(..) => "Meggitt's decoder on the remainder".into(),
            Self::Lookup(..) => "a ROM of coset leaders, addressed by the remainder".into(),
            Self::Trap(..) => "error trapping on the remainder".into(),
            Self::Algebra(config) => config.describe(),
        }
    }
}

/// `each` is the reach in one word.
fn check_options(
    code: &BlockCode,
    each: Radius,
    settings: Settings,
    algebraic: bool,
) -> Result<()> {
    let (complete, interleaved) = (each == Radius::Complete, code.depth() > 1);
    Err(if settings.erasures && complete {
        Error::input("--erasures and --complete exclude each other").try_without("--complete")
    } else if settings.erasures && !algebraic {
        Error::input("--erasures needs a Reed-Solomon code over GF(2^m)").try_without("--erasures")
    } else if settings.erasures && interleaved {
        Error::input("an interleaved stream takes no --erasures")
            .try_without("--erasures")
            .hint("give each word a decoder of its own")
    } else if complete && interleaved {
        Error::input("an interleaved stream has no --complete decoder")
            .try_with("--parallel")
            .try_without("--complete")
    } else if complete && settings.framed {
        Error::input("--complete corrects other words at each length, so it needs a fixed one")
            .try_with("--framing count")
            .try_without("--complete")
    } else {
        return Ok(());
    })
}

fn too_large(radius: Radius) -> Error {
    let rom = format!(
        "the ROM of coset leaders is past the limit of {} address bits, or of the search",
        leaders::MAX_ADDRESS_BITS
    );
    let Radius::Within(most) = radius else { return Error::input(rom).try_without("--complete") };
    let limit = meggitt::MAX_TABLE_BITS;
    input_error!("Meggitt's table is past the limit of {limit} bits, and {rom}")
        .try_with(format!("--correct {}", most.min(8) - 1))
        .hint("use bch or reed-solomon over GF(2^m)")
}
