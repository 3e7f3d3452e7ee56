//! The options that define a convolutional code.

use itertools::Itertools;

use super::catalogue;
use super::model::{Convolutional, Generator, Termination};
use crate::error::{Error, Result};
use crate::family::{Traps, Word};
use crate::input::parse_bits;

const MAX_PATTERN: usize = 128;
const MAX_FRAME: usize = 1 << 16;

/// A convolutional code, with a soft-decision Viterbi decoder
#[derive(clap::Args, Default)]
pub(crate) struct Arguments {
    /// One of `hdlgen list convolutional`. The other options change it
    #[arg(long, value_name = "NAME", required_unless_present = "generators")]
    pub algorithm: Option<String>,
    /// One of the algorithm's rates, such as 3/4 [default: its first]
    #[arg(long, value_name = "R", conflicts_with = "pattern")]
    pub rate: Option<String>,
    /// Two to six, in octal and in the order sent, as 171,133; the top bit is the present input. A -
    /// inverts that output
    #[arg(long, value_name = "G,G", allow_hyphen_values = true)]
    generators: Option<String>,
    /// Puncturing: a mask that cycles over the coded bits, 1 for sent, as 110110
    #[arg(long, value_name = "BITS")]
    pattern: Option<String>,
    /// How a frame begins and ends [default: none, or the algorithm's]
    #[arg(long)]
    termination: Option<Termination>,
    /// With tail-biting: the message bits of the longest frame
    #[arg(long, value_name = "MAX")]
    k: Option<usize>,
}

fn generators(text: &str) -> Result<Vec<Generator>> {
    let generator = |item: &str| {
        let (digits, is_inverted) = item.strip_prefix('-').map_or((item, false), |it| (it, true));
        let digits = digits.strip_prefix("0o").unwrap_or(digits);
        let is_octal = !digits.is_empty() && digits.bytes().all(|byte| matches!(byte, b'0'..=b'7'));
        refuse_if!(!is_octal, "the generator {item:?} is not octal")
            .hint("write it as poly2trellis does, such as 171 for the taps 1111001")?;
        match usize::from_str_radix(digits, 8) {
            Ok(taps @ 1..512) => Ok(Generator { taps, is_inverted }),
            Ok(0) => {
                Err(Error::input("a generator of 0 sends no information").hint("leave it out"))
            }
            _ => Err(input_error!("the generator {item} is past the limit of K = 9")
                .hint("write it in octal, with at most three digits")),
        }
    };
    let items = text.trim().trim_matches(['[', ']']).split([',', ' ']).filter(|it| !it.is_empty());
    let all: Vec<Generator> = items.map(generator).try_collect()?;
    refuse_if!(!(2..=6).contains(&all.len()), "a code has 2 to 6 generators, not {}", all.len())
        .hint("try --generators 171,133")?;
    refuse_if!(all.iter().all(|it| it.taps < 4), "these generators have a K below the limit of 3")
        .hint("the smallest usual code is --generators 7,5")?;
    Ok(all)
}

/// For each step of the shortest period, the outputs that it sends.
fn masks(pattern: &str, outputs: usize) -> Result<Vec<usize>> {
    let bits = parse_bits(pattern)
        .map_err(|error| error.at("--pattern").hint("write 1 for sent and 0 for left out"))?;
    refuse_if!(!bits.contains(&true), "the pattern sends nothing")
        .hint("write 1 for each coded bit that is sent, as 110110")?;
    refuse_if!(bits.len() > MAX_PATTERN, "the pattern is past the limit of {MAX_PATTERN} bits")
        .hint("give one period of it")?;
    let mask = |step: usize| {
        (0..outputs)
            .rfold(0, |mask, at| mask << 1 | usize::from(bits[(step * outputs + at) % bits.len()]))
    };
    let repeats = |&period: &usize| (0..bits.len()).all(|step| mask(step) == mask(step + period));
    let period = (1..=bits.len()).find(repeats).unwrap_or(bits.len());
    Ok((0..period).map(mask).collect())
}

impl Arguments {
    pub(crate) fn code(self, traps: &mut Traps) -> Result<Convolutional> {
        let standard = self.algorithm.as_deref().map(catalogue::find).transpose()?;
        refuse_if!(self.rate.is_some() && standard.is_none(), "--rate picks a standard's pattern")
            .hint("add --algorithm, or give the mask with --pattern")?;
        let usual = standard.map(|standard| standard.at(self.rate.as_deref())).transpose()?;
        let [rate, usual_generators, usual_pattern] = usual.unwrap_or(["", "", "1"]);
        let generators = generators(self.generators.as_deref().unwrap_or(usual_generators))?;
        let is_changed =
            self.generators.is_some() || self.pattern.is_some() || self.termination.is_some();
        let name = standard.filter(|_| !is_changed).map(|it| match rate == it.rates[0][0] {
            true => it.name.to_owned(),
            false => format!("{} {rate}", it.name),
        });
        let code = Convolutional {
            name,
            masks: masks(self.pattern.as_deref().unwrap_or(usual_pattern), generators.len())?,
            generators,
            termination: (self.termination.or(standard.map(|standard| standard.termination)))
                .unwrap_or(Termination::None),
            most_bits: self.k,
            usual_bits: standard.and_then(|standard| standard.most_bits),
        };
        check(&code)?;
        point_out_spelling(&code, traps);
        Ok(code)
    }
}

fn check(code: &Convolutional) -> Result<()> {
    if let Some(k) = code.most_bits {
        refuse_if!(!code.is_tail_biting(), "--k is the longest frame of a tail-biting code").hint(
            "leave it out: the generators set the constraint length, and tlast ends a frame",
        )?;
        let least = code.memory();
        refuse_if!(
            !(least..=MAX_FRAME).contains(&k),
            "--k is outside the limits of {least} to {MAX_FRAME}"
        )
        .hint("give the message bits of the longest frame")?;
    }
    let unpunctured = Convolutional { masks: vec![(1 << code.outputs()) - 1], ..code.clone() };
    let harm = "a few channel errors can cause endless wrong bits";
    refuse_if!(unpunctured.is_catastrophic(), "these generators are catastrophic: {harm}")
        .hint("they have a common factor; try 7,5 or 171,133")?;
    refuse_if!(code.is_catastrophic(), "this pattern makes the code catastrophic: {harm}")
        .hint("send more bits, or others; `hdlgen list convolutional --json` has good patterns")?;
    let Some(step) = code.masks.iter().position(|&mask| mask == 0) else { return Ok(()) };
    Err(input_error!(
        "step {step} of the pattern sends nothing, so no receiver could tell where a frame ends"
    )
    .hint("the pattern runs over the bits in the order sent, not generator by generator"))
}

/// Libraries in C have the bits of a generator in the other order, which gives another code.
fn point_out_spelling(code: &Convolutional, traps: &mut Traps) {
    let taps = code.generators.iter().map(|generator| generator.taps).sorted().collect_vec();
    if taps == [0o117, 0o155] {
        let mirrored =
            code.spelled_generators().join(",").replace("117", "171").replace("155", "133");
        let what = "the top bit of a generator is the present input; for the usual K = 7 code";
        traps.point_out(what.into(), &[Word::option("generators", mirrored)]);
    }
}
