//! The command line: clap definitions and printing. No mathematics.

mod answers;
mod blocks;
mod checksum;
mod command;
mod dumps;
mod endings;
mod generate;
mod help;
mod identify;
mod inspect;
mod list;
mod output;
mod prove;
mod scramble;
mod source;
mod synth;
mod tips;
mod verify;
mod words;

use std::io::Write;
use std::process::ExitCode;

use clap::ArgMatches;

use crate::error::{ErrorKind, Result};
use crate::{progress, spec};
use answers::parsed;

/// Runs the `hdlgen` command on the arguments of the process.
pub fn main() -> ExitCode {
    let words = verify::with_seeds_apart(std::env::args_os().collect());
    let result = match command::build().try_get_matches_from(words) {
        Ok(matches) => run(&matches),
        Err(error) if error.use_stderr() => tips::added_to(error).exit(),
        Err(help) => output::print(&help.to_string()),
    };
    let Err(error) = result else { return ExitCode::SUCCESS };
    // Nothing is left to report to if stderr itself is closed.
    let _ = writeln!(std::io::stderr(), "error: {error}");
    ExitCode::from(match error.kind() {
        ErrorKind::Check => 1,
        ErrorKind::Input => 2,
        ErrorKind::Tool => 3,
    })
}

fn run(top: &ArgMatches) -> Result<()> {
    let _progress = progress::terminal::show();
    let (action, parent) = match top.subcommand() {
        Some(("list", matches)) => return list::run(&parsed(matches)?),
        Some(("identify", matches)) => return identify::run(&parsed(matches)?),
        Some(("completions", matches)) => return command::completions(&parsed(matches)?),
        Some((action, matches)) if matches.subcommand().is_some() => (action, matches),
        _ => ("", top),
    };
    let (code, matches) = spec::code_of(parent)?;
    output::notes(code.notes());
    match action {
        "info" => inspect::info(&code, &parsed(matches)?),
        "rates" => inspect::rates(&code, &parsed(matches)?),
        "encode" | "decode" => words::run(&code, action == "decode", matches),
        "verify" => verify::run(&code, &parsed(matches)?, &parsed(matches)?),
        "prove" => prove::run(&code, &parsed(matches)?, &parsed(matches)?),
        "synth" => synth::run(&code, &parsed(matches)?, &parsed(matches)?),
        _ => generate::run(&code, parsed(matches)?, &parsed(matches)?),
    }
}
