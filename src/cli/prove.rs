//! `hdlgen prove`.

use std::path::PathBuf;

use super::generate::Stats;
use super::verify::design;
use crate::error::Result;
use crate::verify::{self, Rtl};
use crate::{Code, Options, host};

#[derive(clap::Args)]
#[group(id = "proof")]
pub(super) struct Args {
    #[command(flatten)]
    rtl: Rtl,
    /// Where a clocked core's failure leaves its waveform [default: MODULE.vcd]
    #[arg(long, value_name = "FILE")]
    waveform: Option<PathBuf>,
    #[command(flatten)]
    stats: Stats,
}

pub(super) fn run(code: &Code, options: &Options, arguments: &Args) -> Result<()> {
    let Args { rtl, waveform, stats } = arguments;
    waveform.as_deref().map_or(Ok(()), host::check_file)?;
    let design = design(code, options, rtl, stats)?;
    let file = |top: &str| waveform.clone().or_else(|| Some(format!("{top}.vcd").into()));
    host::print(&verify::prove_or_show(&design, rtl, file)?.to_string())
}
