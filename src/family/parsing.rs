//! Options through clap, each of which takes its numbers in every notation.

use std::any::TypeId;
use std::error::Error as _;

use clap::{Arg, ArgMatches, Args, Command, FromArgMatches};
use num_bigint::BigUint;

use crate::error::{Error, Result};
use crate::input::parse_integer;
use crate::options::{MaxDepth, MaxLatency};

fn count(text: &str) -> std::result::Result<usize, String> {
    parse_integer(text).map_err(|error| error.to_string())
}

/// Hands the option's own parser, which may know a range or a word, any number in decimal. clap
/// runs such a parser only as part of a command.
fn through_decimal<T: Clone + Send + Sync + 'static>(argument: Arg) -> Arg {
    let own = argument.get_value_parser().clone();
    argument.value_parser(move |text: &str| {
        let decimal = parse_integer::<BigUint>(text).map_or(text.to_owned(), |n| n.to_string());
        let alone =
            Command::new("").arg(Arg::new("value").required(true).value_parser(own.clone()));
        match alone.try_get_matches_from(["", "--", &decimal]) {
            Ok(mut matches) => matches.remove_one::<T>("value").ok_or_else(String::new),
            Err(error) => Err(error.source().map_or(error.kind().to_string(), ToString::to_string)),
        }
    })
}

pub(crate) fn in_any_notation(command: Command) -> Command {
    command.mut_args(|argument: Arg| match argument.get_value_parser().type_id() {
        id if id == TypeId::of::<usize>() => argument.value_parser(count),
        id if id == TypeId::of::<u16>() => through_decimal::<u16>(argument),
        id if id == TypeId::of::<u32>() => through_decimal::<u32>(argument),
        id if id == TypeId::of::<u64>() => through_decimal::<u64>(argument),
        id if id == TypeId::of::<MaxDepth>() => through_decimal::<MaxDepth>(argument),
        id if id == TypeId::of::<MaxLatency>() => through_decimal::<MaxLatency>(argument),
        _ => argument,
    })
}

/// Adds a struct's options to a command under a heading, and leaves the command's description.
pub(crate) fn with_options<T: Args>(
    command: Command,
    heading: impl Into<Option<&'static str>>,
) -> Command {
    let about = command.get_about().cloned().unwrap_or_default();
    let command = T::augment_args(command.next_help_heading(heading.into()));
    in_any_notation(command).about(about).long_about(None)
}

pub(crate) fn usage_error(error: clap::Error) -> Error {
    Error::input(error.to_string().trim_start_matches("error: ").trim_end())
}

pub(crate) fn parsed<T: FromArgMatches>(matches: &ArgMatches) -> Result<T> {
    T::from_arg_matches(matches).map_err(usage_error)
}

/// In the software actions a command line may keep its `--data-width`, which changes no result.
pub(crate) fn with_idle_width(action: &str, family: Command) -> Command {
    let width =
        Arg::new("data_width").long("data-width").value_parser(clap::value_parser!(u16).range(1..));
    let is_software = ["info", "encode", "decode", "rates"].contains(&action);
    family.args(is_software.then(|| width.hide(true)))
}
