//! From the words of a command to its action and its exit status.

use std::ffi::OsString;

use clap::ArgMatches;

use super::{command, generate, identify, info, list, rates, tips, words};
#[cfg(feature = "system")]
use super::{prove, synth, verify};
use crate::error::{ErrorKind, Result};
use crate::families::{self, Entry};
use crate::family::{Inquiry, parsed};
use crate::host;

/// The first word is the program's name.
pub(super) fn execute(mut words: Vec<OsString>) -> u8 {
    let family = (0..words.len()).find_map(|at| Some((at, Entry::named(words[at].to_str()?)?)));
    if let Some((at @ 2.., entry)) = family {
        (entry.respell)(&words[1].clone().to_string_lossy(), &mut words[at..]);
    }
    let result = match command::build().try_get_matches_from(words) {
        Ok(matches) => run(&matches),
        Err(error) if error.use_stderr() => {
            let error = tips::added_to(error);
            // clap colours its message where it writes to a terminal itself.
            match cfg!(feature = "system") {
                true => _ = error.print(),
                false => host::remark(&error.to_string()),
            }
            return 2;
        }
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
    let (action, parent) = match top.subcommand() {
        Some(("list", matches)) => return list::run(&parsed(matches)?),
        Some(("identify", matches)) => return identify::run(matches),
        #[cfg(feature = "system")]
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
        #[cfg(feature = "system")]
        "verify" => verify::run(&code, &parsed(matches)?, &parsed(matches)?),
        #[cfg(feature = "system")]
        "prove" => prove::run(&code, &parsed(matches)?, &parsed(matches)?),
        #[cfg(feature = "system")]
        "synth" => synth::run(&code, &parsed(matches)?, &parsed(matches)?),
        _ => generate::run(&code, parsed(matches)?, &parsed(matches)?),
    }
}
