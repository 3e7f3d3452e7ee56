//! The command line: clap definitions and printing. No mathematics.

mod command;
mod endings;
mod generate;
mod help;
mod identify;
mod info;
mod list;
mod prove;
mod rates;
mod synth;
mod tips;
mod verify;
mod words;

use std::process::ExitCode;

use clap::ArgMatches;

use crate::error::{ErrorKind, Result};
use crate::families::{self, Entry};
use crate::family::{Inquiry, parsed};
use crate::{host, progress};

/// Runs the `hdlgen` command on the arguments of the process.
pub fn main() -> ExitCode {
    main_on(std::env::args_os().collect()).into()
}

/// Runs the command on its name and its arguments, and gives its exit status.
pub fn main_on(mut words: Vec<std::ffi::OsString>) -> u8 {
    let family = (0..words.len()).find_map(|at| Some((at, Entry::named(words[at].to_str()?)?)));
    if let Some((at @ 2.., entry)) = family {
        (entry.respell)(&words[1].clone().to_string_lossy(), &mut words[at..]);
    }
    let result = match command::build().try_get_matches_from(words) {
        Ok(matches) => run(&matches),
        Err(error) if error.use_stderr() => tips::added_to(error).exit(),
        Err(help) => host::print(&help.to_string()),
    };
    let Err(error) = result else { return 0 };
    host::remark(&format!("error: {error}\n"));
    match error.kind() {
        ErrorKind::Check => 1,
        ErrorKind::Input => 2,
        ErrorKind::Tool => 3,
    }
}

fn run(top: &ArgMatches) -> Result<()> {
    let _progress = progress::terminal::show();
    let (action, parent) = match top.subcommand() {
        Some(("list", matches)) => return list::run(&parsed(matches)?),
        Some(("identify", matches)) => return identify::run(matches),
        Some(("completions", matches)) => return command::completions(&parsed(matches)?),
        Some((action, matches)) if matches.subcommand().is_some() => (action, matches),
        _ => ("", top),
    };
    let (code, matches) = families::code_of(parent)?;
    host::notes(code.notes());
    match action {
        "info" => info::run(&code, Inquiry { matches: Some(matches.clone()), ..parsed(matches)? }),
        "rates" => rates::run(&code, &parsed(matches)?),
        "encode" | "decode" => words::run(&code, action == "decode", matches),
        "verify" => verify::run(&code, &parsed(matches)?, &parsed(matches)?),
        "prove" => prove::run(&code, &parsed(matches)?, &parsed(matches)?),
        "synth" => synth::run(&code, &parsed(matches)?, &parsed(matches)?),
        _ => generate::run(&code, parsed(matches)?, &parsed(matches)?),
    }
}
