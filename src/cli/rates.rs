//! `hdlgen rates`.

use std::path::PathBuf;

use itertools::Itertools;

use super::endings;
use crate::awgn::{Curves, Reception};
use crate::error::Result;
use crate::family::Code;
use crate::host;
use crate::options::Reach;
use crate::soft::Soft;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Channel {
    /// Each symbol is wrong with some probability
    #[value(alias = "bsc")]
    Symmetric,
    /// BPSK with white Gaussian noise, by simulation
    Awgn,
}

#[derive(clap::Args)]
#[group(id = "error_rates_of")]
pub(super) struct Args {
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Also plot the rates
    #[arg(short, long, value_name = "FILE.svg")]
    output: Option<PathBuf>,
    /// What damages the words [default: symmetric for a block code, else awgn]
    #[arg(long)]
    channel: Option<Channel>,
    /// symmetric: the symbol error rates to list, such as 1e-4,2.5e-3 [default: powers of ten]
    #[arg(long = "p", value_name = "RATE,...", value_delimiter = ',')]
    error_rates: Vec<f64>,
    /// awgn: the points, in dB [default: 0, 1, 2 and on, while errors show]
    #[arg(long, value_name = "DB,...", value_delimiter = ',', allow_hyphen_values = true)]
    ebn0: Vec<f64>,
    /// awgn: the bits of a received value, or `real`; a curve for each [default: 1]
    #[arg(long, value_name = "B|real,...", value_delimiter = ',')]
    soft: Vec<Soft>,
    /// awgn: the frames of a point [default: until 400 are lost, or some seconds' work]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    frames: Option<u32>,
    /// Convolutional codes: the message bits of a frame [default: 1000, or --k]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1 << 20))]
    frame_bits: Option<u32>,
    /// Convolutional codes: decode as the circuit does [default: by maximum likelihood]
    #[arg(long, value_name = "D")]
    traceback: Option<usize>,
    #[command(flatten)]
    reach: Reach,
}

/// The text, the JSON and the plot.
fn symmetric(code: &Code, arguments: &Args) -> Result<[String; 3]> {
    let Args { ebn0, soft, frames, frame_bits, traceback, .. } = arguments;
    refuse_if!(
        ebn0.len() + soft.len() > 0 || frames.or(*frame_bits).is_some() || traceback.is_some(),
        "--ebn0, --soft, --frames, --frame-bits and --traceback are for --channel awgn"
    )
    .hint("give --channel awgn")?;
    let rates = code.rates(arguments.reach)?.at(&arguments.error_rates)?;
    Ok([rates.to_string(), rates.json(), rates.svg()?])
}

fn awgn(code: &Code, arguments: &Args) -> Result<[String; 3]> {
    let Args { ref ebn0, ref soft, frames, frame_bits, traceback, reach, .. } = *arguments;
    let softs = if soft.is_empty() { &[Soft::HARD] } else { &soft[..] };
    let frame_bits = frame_bits.map(|bits| bits as usize);
    let link = |&soft: &Soft| code.codec.link(&Reception { soft, reach, traceback, frame_bits });
    let links: Vec<_> = softs.iter().map(link).try_collect()?;
    refuse_if!(!arguments.error_rates.is_empty(), "--p is for a block code on --channel symmetric")
        .hint("give the points with --ebn0, such as 2,3,4")?;
    refuse_if!(
        !ebn0.iter().all(|it| (-20.0..=40.0).contains(it)),
        "--ebn0 is outside the limits of -20 to 40 dB"
    )
    .hint("try --ebn0 2,3,4")?;
    let mut curves = Curves::new(code.codec.describe().swap_remove(0).1 + ", on BPSK");
    for (link, &soft) in links.iter().zip(softs) {
        curves.add(link, soft, ebn0, frames.map(|frames| frames as usize));
    }
    Ok([curves.to_string(), curves.json(), curves.svg()])
}

pub(super) fn run(code: &Code, arguments: &Args) -> Result<()> {
    if let Some(path) = &arguments.output {
        endings::check_plot(path)?;
        host::check_file(path)?;
    }
    let usual = if code.family.takes("--soft") { Channel::Awgn } else { Channel::Symmetric };
    let [text, json, plot] = match arguments.channel.unwrap_or(usual) {
        Channel::Symmetric => symmetric(code, arguments),
        Channel::Awgn => awgn(code, arguments),
    }?;
    arguments.output.iter().try_for_each(|path| host::write_file(path, &plot))?;
    match &arguments.output {
        Some(path) if path.as_os_str() == "-" => Ok(()),
        _ => host::print(if arguments.json { &json } else { &text }),
    }
}
