//! The tree of subcommands: every action takes every family of codes.

use clap::{Arg, Args, Command};
use clap_complete::Shell;

use super::{generate, help, identify, inspect, list, output, prove, synth, verify, words};
use crate::error::Result;
use crate::options::{Class, Options};
use crate::spec::{self, class_of, with_options};

#[derive(Args)]
pub(super) struct Completions {
    /// The shell that will read the script
    shell: Shell,
}

pub(super) fn completions(arguments: &Completions) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut build(), "hdlgen", &mut script);
    output::print(&String::from_utf8_lossy(&script))
}

/// Adds the circuit options, and hides from the help those that the family refuses.
fn with_circuit(family: Command) -> Command {
    let refused = class_of(&family).refused();
    with_options::<Options>(family, "Circuit").mut_args(|argument| {
        let is_foreign = argument.get_help_heading() == Some("Circuit")
            && refused.iter().any(|flag| argument.get_long() == flag.strip_prefix("--"));
        if is_foreign { argument.hide(true) } else { argument }
    })
}

/// An action with its own options, which may stand before or after the code.
fn action<T: Args>(
    name: &'static str,
    about: &'static str,
    leaf: impl Fn(Command) -> Command,
) -> Command {
    with_options::<T>(Command::new(name).about(about), None)
        .mut_args(|argument| argument.global(true))
        .subcommands(
            spec::families().into_iter().map(|family| help::with_examples(name, leaf(family))),
        )
        .subcommand_required(true)
        .arg_required_else_help(true)
        .disable_help_subcommand(true)
        .subcommand_value_name("CODE")
        .subcommand_help_heading("Codes")
        .after_help(help::action_examples(name))
}

/// A command line may keep its `--data-width`, which changes no result of the model.
fn with_data_width(family: Command) -> Command {
    let width =
        Arg::new("data_width").long("data-width").value_parser(clap::value_parser!(u16).range(1..));
    let has_width = matches!(class_of(&family), Class::Crc | Class::Scrambler);
    if has_width { family.arg(width.hide(true)) } else { family }
}

fn with_words(family: Command) -> Command {
    words::with_options(with_data_width(family))
}

pub(super) fn build() -> Command {
    let generators = spec::families().into_iter().map(|family| {
        help::with_examples("", with_options::<generate::Args>(with_circuit(family), "Output"))
    });
    let plain = |name: &'static str, about: &'static str| {
        Command::new(name).about(about).after_help(help::action_examples(name))
    };
    let actions = [
        action::<inspect::Info>("info", "Show a code's parameters and matrices", with_data_width),
        action::<words::Args>("encode", "Encode words in software", with_words),
        action::<words::DecodeArgs>("decode", "Decode words in software", with_words),
        action::<inspect::Rates>(
            "rates",
            "Show how often a noisy channel defeats a code",
            with_data_width,
        ),
        action::<verify::Args>(
            "verify",
            "Simulate a circuit against the software model",
            |family| verify::with_vector_seed(with_circuit(family)),
        ),
        action::<prove::Args>("prove", "Prove a circuit right for all inputs", with_circuit),
        action::<synth::Args>(
            "synth",
            "Synthesize a circuit, or a self-test for a board",
            with_circuit,
        ),
        with_options::<identify::Args>(
            plain("identify", "Find a CRC's or a scrambler's parameters from its bytes"),
            None,
        )
        .mut_subcommands(|subject| {
            let examples = help::action_examples(&format!("identify {}", subject.get_name()));
            subject.after_help(examples)
        })
        .disable_help_subcommand(true),
        with_options::<list::Args>(
            plain("list", "List presets, CRCs, scramblers, boards or cyclic codes"),
            None,
        ),
        with_options::<Completions>(
            plain("completions", "Write a shell's completion script"),
            None,
        ),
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
