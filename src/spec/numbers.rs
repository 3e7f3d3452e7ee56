//! Lets every option that takes a number take it in every notation.

use std::any::TypeId;
use std::fmt::Display;
use std::str::FromStr;

use clap::{Arg, Command};
use num_bigint::BigUint;

use crate::input::parse_integer;
use crate::options::{MaxDepth, MaxLatency};

/// Hands a number to the type's own parser in decimal, and any other text as it is.
fn parse<T: FromStr<Err: Display>>(text: &str) -> Result<T, String> {
    let decimal = parse_integer::<BigUint>(text).map_or(text.to_owned(), |n| n.to_string());
    decimal.parse().map_err(|error: T::Err| error.to_string())
}

fn count(text: &str) -> Result<usize, String> {
    parse_integer(text).map_err(|error| error.to_string())
}

/// Options with a range of their own keep their parser, which cannot be wrapped.
pub(super) fn in_any_notation(command: Command) -> Command {
    command.mut_args(|argument: Arg| match argument.get_value_parser().type_id() {
        id if id == TypeId::of::<usize>() => argument.value_parser(count),
        id if id == TypeId::of::<MaxDepth>() => argument.value_parser(parse::<MaxDepth>),
        id if id == TypeId::of::<MaxLatency>() => argument.value_parser(parse::<MaxLatency>),
        _ if argument.get_id() == "seed" => argument.value_parser(parse::<u64>),
        _ => argument,
    })
}
