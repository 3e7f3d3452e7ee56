//! `hdlgen list`.

use clap::builder::{PossibleValue, PossibleValuesParser};

use crate::error::Result;
use crate::families::REGISTRY;
use crate::families::block::{FieldChoice, list};
use crate::family::Catalogue;
#[cfg(feature = "system")]
use crate::flow::{self, Board};
use crate::{host, report};

pub(super) fn catalogues() -> impl Iterator<Item = &'static Catalogue> {
    REGISTRY.iter().filter_map(|entry| entry.catalogue.as_ref())
}

fn subjects() -> PossibleValuesParser {
    let others = [
        #[cfg(feature = "system")]
        ["boards", "The boards of `synth --board`"],
        ["cyclic", "Every cyclic code of length --n"],
    ];
    let all = catalogues().map(|catalogue| catalogue.subject).chain(others);
    PossibleValuesParser::new(all.map(|[name, help]| PossibleValue::new(name).help(help)))
}

#[derive(clap::Args)]
pub(super) struct Args {
    /// What to list
    #[arg(value_parser = subjects())]
    subject: String,
    /// The length of the cyclic codes
    #[arg(long, required_if_eq("subject", "cyclic"))]
    n: Option<usize>,
    #[command(flatten)]
    field: FieldChoice,
    /// Print one JSON array
    #[arg(long)]
    json: bool,
}

#[cfg(feature = "system")]
fn boards() -> report::Listing {
    let row = |board: &Board| {
        let clock = format!("{} MHz", board.clock_mhz);
        [board.name, board.title, board.fpga, &clock, board.tools].map(str::to_owned)
    };
    let head = ["name", "board", "FPGA", "clock", "built by"];
    report::Listing {
        text: report::columns(head, flow::boards().iter().map(row)),
        objects: flow::boards().iter().map(|board| serde_json::json!(board)).collect(),
    }
}

pub(super) fn run(arguments: &Args) -> Result<()> {
    refuse_if!(
        arguments.subject != "cyclic" && (arguments.n.is_some() || arguments.field.is_given()),
        "--n, --q and --field-poly are for `list cyclic`"
    )
    .hint("leave them out")?;
    let listing = match catalogues().find(|catalogue| catalogue.subject[0] == arguments.subject) {
        Some(catalogue) => (catalogue.list)()?,
        #[cfg(feature = "system")]
        None if arguments.subject == "boards" => boards(),
        None => list::cyclic(&arguments.field.field()?, arguments.n.unwrap_or(0))?,
    };
    host::print(&if arguments.json { report::json(&listing.objects) + "\n" } else { listing.text })
}
