//! The stages of a chain, as they are typed or as a standard has them.

use std::sync::Arc;

use clap::ValueEnum;

use super::dispersal::{Dispersal, SYNC};
use super::model::{Chain, Step};
use crate::code::Fingerprint;
use crate::error::{Error, Result};
use crate::families::sync::Marker;
use crate::family::{Code, Traps};
use crate::options::spelled;
use crate::shell;

const MAX_STAGES: usize = 12;
const MAX_DEPTH: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Algorithm {
    /// CCSDS telemetry: RS(255,223), randomiser, marker 1ACFFC1D, convolutional code
    CcsdsTm,
    /// DVB-S: energy dispersal, RS(204,188), interleaver, convolutional code
    DvbS,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Randomiser {
    /// That of 8 bits
    Short,
    /// That of 17 bits, since issue 5 of CCSDS 131.0
    Long,
    None,
}

/// A whole link from stream codes: its transmitter and its receiver
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A code in quotes, as 'reed-solomon --n 255 --k 223'. They stand in the order of sending
    #[arg(value_name = "'STAGE'", required_unless_present = "algorithm")]
    stages: Vec<String>,
    /// A standard's link, in place of stages
    #[arg(long, value_name = "NAME", ignore_case = true, conflicts_with = "stages")]
    algorithm: Option<Algorithm>,
    /// The rate of its convolutional code: 1/2, 2/3, 3/4, 5/6 or 7/8 [default: 1/2]
    #[arg(long, value_name = "R")]
    rate: Option<String>,
    /// ccsds-tm: the codewords of a frame [default: 1]
    #[arg(long, value_name = "I")]
    interleave: Option<usize>,
    /// ccsds-tm: the bytes of virtual fill in each codeword [default: 0]
    #[arg(long, value_name = "S")]
    shorten: Option<usize>,
    /// ccsds-tm: the sequence that is added to each frame [default: short]
    #[arg(long, visible_alias = "randomizer")]
    randomiser: Option<Randomiser>,
}

/// Collects stages, their notes and their fingerprints.
struct Stages<'a, 'b> {
    steps: Vec<Step>,
    print: Fingerprint,
    traps: &'a mut Traps<'b>,
}

impl Stages<'_, '_> {
    fn add(&mut self, words: &str) -> Result<()> {
        let at = |error: Error| error.at(format!("the stage {}", shell::quote(words)));
        let misplaced = |error: Error| {
            match error.cause().lines().next() {
            Some(line) if line.starts_with("unexpected argument '--") => Error::input(line)
                .hint("a stage is a code alone: circuit options go after the last stage, and hdlgen chooses the widths"),
            _ => error,
        }
        };
        let code: Code = words.parse().map_err(misplaced).map_err(at)?;
        self.print.numbers(code.fingerprint().bytes().map(usize::from));
        self.traps.notes.extend(code.notes.iter().cloned());
        self.steps.push(Step::new(&code.command, code.codec.stage().map_err(at)?));
        Ok(())
    }
}

impl Arguments {
    pub(super) fn chain(self, traps: &mut Traps) -> Result<Chain> {
        let is_tuned = self.interleave.or(self.shorten).is_some() || self.randomiser.is_some();
        refuse_if!(
            is_tuned && self.algorithm != Some(Algorithm::CcsdsTm),
            "--interleave, --shorten and --randomiser are for --algorithm ccsds-tm"
        )
        .hint("a stage of your own has its options inside its quotes")?;
        refuse_if!(self.rate.is_some() && self.algorithm.is_none(), "--rate is for --algorithm")
            .hint("a stage of your own has its options inside its quotes")?;
        refuse_if!(self.stages.len() > MAX_STAGES, "a chain is limited to {MAX_STAGES} stages")
            .hint("put each stage in one pair of quotes")?;
        let mut stages = Stages { steps: Vec::new(), print: Fingerprint::new("chain"), traps };
        let rate =
            self.rate.map_or(String::new(), |rate| format!(" --rate {}", shell::quote(&rate)));
        match self.algorithm {
            None => self.stages.iter().try_for_each(|words| stages.add(words))?,
            Some(Algorithm::CcsdsTm) => {
                let (depth, fill) = (self.interleave.unwrap_or(1), self.shorten.unwrap_or(0));
                refuse_if!(depth > MAX_DEPTH, "--interleave is past the limit of {MAX_DEPTH}")
                    .hint("the standard has 1 to 5, and 8")?;
                let transforms =
                    [("shorten", fill, 0), ("interleave", depth, 1)].map(|(name, value, usual)| {
                        if value == usual { String::new() } else { format!(" --{name} {value}") }
                    });
                stages.add(&format!("preset ccsds{}", transforms.concat()))?;
                match self.randomiser.unwrap_or(Randomiser::Short) {
                    Randomiser::Short => stages.add("scrambler --algorithm ccsds")?,
                    Randomiser::Long => stages.add("scrambler --algorithm ccsds-long")?,
                    Randomiser::None => {}
                }
                stages.add(&format!("sync --marker 1ACFFC1D --k {}", (255 - fill) * depth))?;
                stages.add(&format!("convolutional --algorithm ccsds{rate}"))?;
            }
            Some(Algorithm::DvbS) => {
                stages.print.numbers("dvb-s".bytes().map(usize::from));
                stages.steps.push(Step::new("energy dispersal", Arc::new(Dispersal)));
                stages.add("preset dvb-rs")?;
                stages.add("interleaver --branches 12 --delay 17")?;
                let marker = Marker { marker: vec![SYNC], k: 204, is_in_band: true };
                stages.steps.push(Step::new("the packets' own sync bytes", Arc::new(marker)));
                stages.add(&format!("convolutional --algorithm dvb{rate}"))?;
            }
        }
        let is_dvb = self.algorithm == Some(Algorithm::DvbS);
        Ok(Chain {
            name: self.algorithm.as_ref().map(spelled),
            is_quadrature: is_dvb,
            first_byte: is_dvb.then_some(SYNC),
            ..Chain::new(stages.steps, stages.print.finish())?
        })
    }
}
