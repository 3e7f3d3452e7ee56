//! The options that define a scrambler or a test pattern.

use clap::Args;

use crate::algebra::Field;
use crate::code;
use crate::code::scrambler::{self, Mode};
use crate::code::scrambler_catalogue::{self, STANDARDS, Standard};
use crate::error::{Notes, Result};
use crate::input;

#[derive(Args)]
pub(super) struct Scrambler {
    /// One of `hdlgen list scramblers`
    #[arg(long, value_name = "NAME", required_unless_present = "poly")]
    #[arg(conflicts_with_all = ["poly", "init", "self_sync"])]
    algorithm: Option<String>,
    #[command(flatten)]
    sequence: Sequence,
    /// The register takes the scrambled bits, so that the descrambler falls into step by itself
    #[arg(long)]
    self_sync: bool,
}

#[derive(Args)]
pub(super) struct Prbs {
    /// The usual pattern of length 2^N - 1: 7, 9, 11, 15, 20, 23 or 31
    #[arg(long, value_name = "N", required_unless_present = "poly", conflicts_with = "poly")]
    order: Option<usize>,
    #[command(flatten)]
    sequence: Sequence,
    /// Invert every bit
    #[arg(long)]
    inverted: bool,
}

#[derive(Args)]
struct Sequence {
    /// As x^7+x^6+1 or 0xC1: each bit is the sum of those 7 and 6 bits before it
    #[arg(long, value_name = "P")]
    poly: Option<String>,
    /// The bits before the first, the latest in bit 0 [default: all ones]
    #[arg(long, value_name = "I")]
    init: Option<String>,
}

impl Sequence {
    /// `taps` stand in for `--poly`.
    fn build(self, taps: Option<u128>, mode: Mode, notes: &mut Notes) -> Result<code::Scrambler> {
        let typed = || {
            let poly =
                input::parse_poly(self.poly.as_deref().unwrap_or_default(), &Field::binary());
            scrambler::poly_taps(&poly.map_err(|error| error.at("--poly"))?)
        };
        let init = self
            .init
            .as_deref()
            .map(|text| input::parse_integer(text).map_err(|error| error.at("--init")));
        let code = code::Scrambler::new(taps.map_or_else(typed, Ok)?, init.transpose()?, mode)?;
        let is_drawn = |standard: &&Standard| standard.drawn_as() == Some(code.poly());
        if let Some(standard) = STANDARDS.iter().find(is_drawn).filter(|_| mode == Mode::Additive) {
            notes.push(format!(
                "a standard that draws {} means its reciprocal; for that sequence: hdlgen scrambler --algorithm {}",
                code.poly(), standard.names[0]
            ));
        }
        if matches!(mode, Mode::Pattern { .. }) && !code.is_maximal() {
            notes.push(format!(
                "{} is not maximal: its pattern is short, and the checker takes its other sequences too; --order N gives a usual one",
                code.poly()
            ));
        }
        Ok(code)
    }
}

impl Scrambler {
    pub fn build(self, notes: &mut Notes) -> Result<code::Scrambler> {
        match &self.algorithm {
            Some(name) => scrambler_catalogue::find(name),
            None => self.sequence.build(
                None,
                if self.self_sync { Mode::SelfSync } else { Mode::Additive },
                notes,
            ),
        }
    }
}

impl Prbs {
    pub fn build(self, notes: &mut Notes) -> Result<code::Scrambler> {
        let taps = self.order.map(scrambler_catalogue::pattern_taps).transpose()?;
        self.sequence.build(taps, Mode::Pattern { inverted: self.inverted }, notes)
    }
}
