//! `hdlgen info` and `hdlgen rates`.

use std::path::PathBuf;

use clap::Args;

use super::endings;
use crate::error::{Error, Result};
use crate::family::{Code, Inquiry, Tables, Workings};
use crate::host;
use crate::options::Reach;

pub(super) fn info(code: &Code, mut inquiry: Inquiry) -> Result<()> {
    let Inquiry { tables, workings, reach, .. } = inquiry;
    if reach != Reach::default() {
        code.block("--correct or --complete")?;
    }
    if let Some(text) = &inquiry.equivalent_to {
        let other: Code = text.parse().map_err(|error: Error| error.at("--equivalent-to"))?;
        inquiry.permutation = code.permutation_to(&other)?;
        inquiry.equivalent_to = Some(other.command);
    }
    let has_tree = code.family.takes("--tree");
    refuse_if!(
        workings != Workings::default() && !has_tree,
        "info --explain and --tree are for huffman and shannon-fano"
    )
    .hint("try `hdlgen encode --explain` or `hdlgen decode --explain`")?;
    // A source code's table is always shown, so `--table` changes nothing there.
    if (Tables { table: tables.table && !has_tree, ..tables }) != Tables::default() {
        code.block("this table")?;
    }
    host::print(&code.codec.info(&inquiry)?)
}

#[derive(Args)]
pub(super) struct Rates {
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Also plot the failure rate against the channel's error rate
    #[arg(short, long, value_name = "FILE.svg")]
    output: Option<PathBuf>,
    /// The channel's symbol error rates to list, such as 1e-4,2.5e-3 [default: powers of ten]
    #[arg(long = "p", value_name = "RATE,...", value_delimiter = ',')]
    error_rates: Vec<f64>,
    #[command(flatten)]
    reach: Reach,
}

pub(super) fn rates(code: &Code, arguments: &Rates) -> Result<()> {
    if let Some(path) = &arguments.output {
        endings::check_plot(path)?;
        host::check_file(path)?;
    }
    let rates = code.rates(arguments.reach)?.at(&arguments.error_rates)?;
    if let Some(path) = &arguments.output {
        host::write_file(path, rates.svg()?)?;
        if path.as_os_str() == "-" {
            return Ok(());
        }
    }
    host::print(&if arguments.json { rates.json() } else { rates.to_string() })
}
