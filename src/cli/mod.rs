//! The command line: clap definitions and printing. No mathematics.

mod command;
mod dispatch;
mod endings;
mod generate;
mod help;
mod identify;
mod info;
mod list;
#[cfg(feature = "system")]
mod prove;
mod rates;
#[cfg(feature = "system")]
mod synth;
mod tips;
#[cfg(feature = "system")]
mod verify;
#[cfg(not(feature = "system"))]
pub mod web;
mod words;

/// Runs the `hdlgen` command on the arguments of the process.
#[cfg(feature = "system")]
pub fn main() -> std::process::ExitCode {
    main_on(std::env::args_os().collect()).into()
}

/// Runs the command on its name and its arguments, and gives its exit status.
#[cfg(feature = "system")]
pub fn main_on(words: Vec<std::ffi::OsString>) -> u8 {
    let _progress = crate::progress::terminal::show();
    dispatch::execute(words)
}
