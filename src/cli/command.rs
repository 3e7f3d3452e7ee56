//! The tree of subcommands: every action takes every family of codes.

use clap::{Args, Command};

use super::{generate, help, identify, list, rates, words};
#[cfg(feature = "system")]
use super::{prove, synth, verify};
use crate::error::Result;
use crate::families::{Entry, REGISTRY};
use crate::family::{Inquiry, Words, with_options};
use crate::host;
use crate::options::Options;

/// The circuit options that every family takes.
const COMMON: [&str; 8] =
    ["emit", "name", "format", "target", "mapped", "max-depth", "effort", "reset"];

#[cfg(feature = "system")]
#[derive(Args)]
pub(super) struct Completions {
    /// The shell that will read the script
    shell: clap_complete::Shell,
}

#[cfg(feature = "system")]
pub(super) fn completions(arguments: &Completions) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut build(), "hdlgen", &mut script);
    host::print(&String::from_utf8_lossy(&script))
}

/// A family's subcommand in an action, which is empty for generating a circuit.
fn family(action: &str, entry: &Entry) -> Command {
    let command = match action {
        "info" | "rates" => (entry.command)(),
        "encode" | "decode" => with_options::<Words>((entry.command)(), "Words"),
        // An option that the family refuses is hidden; the refusal says more than clap would.
        _ => with_options::<Options>((entry.command)(), "Circuit").mut_args(|argument| {
            let is_taken = |name| {
                COMMON.contains(&name)
                    || entry.help.takes(&format!("--{name}"))
                    || ["id-width", "axi-names"].contains(&name)
                        && entry.help.takes("--byte-lanes") | entry.help.takes("--stream")
            };
            let is_foreign = argument.get_help_heading() == Some("Circuit")
                && !argument.get_long().is_some_and(is_taken);
            if is_foreign { argument.hide(true) } else { argument }
        }),
    };
    (entry.adapt)(action, command).after_help(help::family_examples(action, &entry.help))
}

fn plain<T: Args>(name: &'static str, about: &'static str) -> Command {
    with_options::<T>(Command::new(name).about(about), None).after_help(help::action_examples(name))
}

/// An action with its own options, which may stand before or after the code.
fn action<T: Args>(name: &'static str, about: &'static str) -> Command {
    plain::<T>(name, about)
        .mut_args(|argument| argument.global(true))
        .subcommands(REGISTRY.iter().map(|entry| family(name, entry)))
        .subcommand_required(true)
        .arg_required_else_help(true)
        .disable_help_subcommand(true)
        .subcommand_value_name("CODE")
        .subcommand_help_heading("Codes")
}

pub(super) fn build() -> Command {
    let generators =
        REGISTRY.iter().map(|entry| with_options::<generate::Args>(family("", entry), "Output"));
    let actions = [
        action::<Inquiry>("info", "Show a code's parameters and matrices"),
        action::<words::Args>("encode", "Encode words in software"),
        action::<words::DecodeArgs>("decode", "Decode words in software"),
        action::<rates::Args>("rates", "Show how often a noisy channel defeats a code"),
        #[cfg(feature = "system")]
        action::<verify::Args>("verify", "Simulate a circuit against the software model"),
        #[cfg(feature = "system")]
        action::<prove::Args>("prove", "Prove a circuit for all inputs and all time"),
        #[cfg(feature = "system")]
        action::<synth::Args>("synth", "Synthesize a circuit, or a self-test for a board"),
        identify::command(),
        plain::<list::Args>("list", "List the named codes, the boards, or cyclic codes"),
        #[cfg(feature = "system")]
        plain::<Completions>("completions", "Write a shell's completion script"),
    ];
    Command::new("hdlgen")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Turns an error-correcting code into hardware. Name a code to get its circuit.")
        .override_usage("hdlgen <CODE> [OPTIONS]\n       hdlgen <ACTION> <CODE> [OPTIONS]")
        .subcommands(generators.enumerate().map(|(order, family)| family.display_order(order)))
        .subcommands(actions.map(|action| action.display_order(100)))
        .subcommand_help_heading("Codes, then actions")
        .subcommand_required(true)
        .arg_required_else_help(true)
        .max_term_width(100)
        .after_help(help::action_examples(""))
}
