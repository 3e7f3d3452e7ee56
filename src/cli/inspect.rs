//! `hdlgen info` and `hdlgen rates`.

use std::path::PathBuf;

use clap::Args;

use super::{endings, output};
use crate::code::{Code, Kind};
use crate::error::{Error, Result};
use crate::options::Reach;
use crate::report::block::Extras;
use crate::report::info;
use crate::report::source::Workings;
use crate::report::tables::Tables;

#[derive(Args)]
pub(super) struct Info {
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    tables: Tables,
    /// Find the column permutation to another small code
    #[arg(long, value_name = "'CODE'")]
    equivalent_to: Option<String>,
    #[command(flatten)]
    workings: Workings,
    #[command(flatten)]
    reach: Reach,
}

pub(super) fn info(code: &Code, arguments: &Info) -> Result<()> {
    let Info { json, tables, workings, reach, .. } = *arguments;
    if reach != Reach::default() {
        code.block("--correct or --complete")?;
    }
    let compare = |text: &String| -> Result<_> {
        let other: Code = text.parse().map_err(|error: Error| error.at("--equivalent-to"))?;
        Ok((other.command.clone(), code.permutation_to(&other)?))
    };
    let equivalence = arguments.equivalent_to.as_ref().map(compare).transpose()?;
    let is_source = matches!(code.kind, Kind::Source(_));
    if workings != Workings::default() && !is_source {
        return Err(Error::input("info --explain and --tree are for huffman and shannon-fano")
            .hint("try `hdlgen encode --explain` or `hdlgen decode --explain`"));
    }
    // A source code's table is always shown, so `--table` changes nothing there.
    if tables != Tables::default() && !(is_source && tables.is_only_leaders()) {
        code.block("this table")?;
    }
    output::print(&info::render(code, &Extras { reach, tables, equivalence }, workings, json)?)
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
        output::check_file(path)?;
    }
    let rates = code.rates(arguments.reach)?.at(&arguments.error_rates)?;
    if let Some(path) = &arguments.output {
        output::write_file(path, rates.svg()?)?;
        if path.as_os_str() == "-" {
            return Ok(());
        }
    }
    output::print(&if arguments.json { rates.json() } else { rates.to_string() })
}
