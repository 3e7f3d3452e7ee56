//! `hdlgen list`.

use clap::ValueEnum;

use super::output;
use crate::error::{Error, Result};
use crate::flow::{self, Board};
use crate::report::{self, list};
use crate::spec::FieldChoice;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Subject {
    /// The named standards
    Presets,
    /// The named CRCs
    Crcs,
    /// The named scramblers
    Scramblers,
    /// The boards of `synth --board`
    Boards,
    /// Every cyclic code of length --n
    Cyclic,
}

#[derive(clap::Args)]
pub(super) struct Args {
    /// What to list
    subject: Subject,
    /// The length of the cyclic codes
    #[arg(long, required_if_eq("subject", "cyclic"))]
    n: Option<usize>,
    #[command(flatten)]
    field: FieldChoice,
    /// Print one JSON array
    #[arg(long)]
    json: bool,
}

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
    if arguments.subject != Subject::Cyclic && (arguments.n.is_some() || arguments.field.is_given())
    {
        return Err(
            Error::input("--n, --q and --field-poly are for `list cyclic`").hint("leave them out")
        );
    }
    let listing = match arguments.subject {
        Subject::Presets => list::presets()?,
        Subject::Crcs => report::crc::list(),
        Subject::Scramblers => report::scrambler::list(),
        Subject::Boards => boards(),
        Subject::Cyclic => list::cyclic(&arguments.field.field()?, arguments.n.unwrap_or(0))?,
    };
    output::print(&if arguments.json {
        report::json(&listing.objects) + "\n"
    } else {
        listing.text
    })
}
