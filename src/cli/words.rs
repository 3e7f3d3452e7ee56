//! `hdlgen encode` and `hdlgen decode`: the software model on words.

use clap::ArgMatches;

use crate::error::Result;
use crate::family::{Code, Question, Style, parsed};
use crate::options::Reach;

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    style: Style,
    #[command(flatten)]
    reach: Reach,
}

#[derive(clap::Args)]
pub(super) struct DecodeArgs {
    #[command(flatten)]
    common: Args,
    /// Reed-Solomon, GRS and convolutional codes: the positions known to be unreliable
    #[arg(long, value_name = "I,J", value_delimiter = ',')]
    erasures: Vec<usize>,
}

pub(super) fn run(code: &Code, decoding: bool, matches: &ArgMatches) -> Result<()> {
    let DecodeArgs { common: Args { style, reach }, erasures } = match decoding {
        true => parsed(matches)?,
        false => DecodeArgs { common: parsed(matches)?, erasures: Vec::new() },
    };
    if reach != Reach::default() {
        code.block("--correct or --complete")?.radius(reach)?;
    }
    if !erasures.is_empty() && !code.family.takes("--erasures") {
        code.block("--erasures")?;
    }
    refuse_if!(
        style.msb_first && !code.family.takes("--msb-first"),
        "--msb-first is for the words of block codes and xor"
    )
    .hint("leave it out")?;
    let (command, words) = (&code.command, parsed(matches)?);
    code.codec.answer(&Question { command, decoding, words, style, reach, erasures, matches })
}
