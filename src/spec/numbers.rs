//! Lets every option that takes a number take it in every notation.

use std::any::TypeId;
use std::error::Error;

use clap::{Arg, Command};
use num_bigint::BigUint;

use crate::input::parse_integer;
use crate::options::{MaxDepth, MaxLatency};

fn count(text: &str) -> Result<usize, String> {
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

pub(super) fn in_any_notation(command: Command) -> Command {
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
