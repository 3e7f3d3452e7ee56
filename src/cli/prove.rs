//! `hdlgen prove`.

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
    #[command(flatten)]
    stats: Stats,
}

pub(super) fn run(code: &Code, options: &Options, Args { rtl, stats }: &Args) -> Result<()> {
    let design = design(code, options, rtl, stats)?;
    host::print(&verify::prove(&design, rtl)?.to_string())
}
