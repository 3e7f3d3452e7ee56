//! `hdlgen identify`: from bytes to the commands that give them.

use clap::{Arg, ArgAction, ArgMatches, Command};
use serde_json::json;

use super::help;
use crate::error::Result;
use crate::families::REGISTRY;
use crate::family::{Identified, Identify};
use crate::{host, report};

fn subjects() -> impl Iterator<Item = (&'static str, &'static Identify)> {
    REGISTRY.iter().filter_map(|entry| Some((entry.help.name(), entry.identify.as_ref()?)))
}

pub(super) fn command() -> Command {
    let example = |name: &str, bytes: &str| format!("identify {name} {bytes}");
    let subject = |(name, subject): (&'static str, &Identify)| {
        let bytes = Arg::new("bytes").value_name("HEX").required(true).num_args(1..);
        let examples = help::examples(subject.examples.map(|bytes| example(name, bytes)));
        Command::new(name).about(subject.about).arg(bytes.help(subject.bytes)).after_help(examples)
    };
    let json = Arg::new("json").long("json").global(true).action(ArgAction::SetTrue);
    Command::new("identify")
        .about("Find a CRC's or a scrambler's parameters from its bytes")
        .arg(json.help("Print one JSON array"))
        .subcommands(subjects().map(subject))
        .subcommand_required(true)
        .arg_required_else_help(true)
        .disable_help_subcommand(true)
        .after_help(help::examples(subjects().map(|(name, it)| example(name, it.examples[0]))))
}

/// Each command stands under a comment, so that a shell takes all of it.
fn text(answers: &[Identified]) -> String {
    let group = |alike: &[Identified]| {
        let commands = alike.iter().map(|answer| format!("hdlgen {}\n", answer.words));
        format!("# {}\n{}", alike[0].about, commands.collect::<String>())
    };
    answers.chunk_by(|a, b| a.about == b.about).map(group).collect()
}

pub(super) fn run(matches: &ArgMatches) -> Result<()> {
    let found = subjects().find_map(|(name, it)| Some((it, matches.subcommand_matches(name)?)));
    let (subject, matches) = found.expect("a subject is required");
    let bytes: Vec<String> = matches.get_many("bytes").into_iter().flatten().cloned().collect();
    let answers = (subject.find)(&bytes)?;
    if !matches.get_flag("json") {
        return host::print(&text(&answers));
    }
    let object = |Identified { about, words, mut facts }: Identified| {
        facts["command"] = json!(format!("hdlgen {words}"));
        facts["about"] = json!(about);
        facts
    };
    host::print(&(report::json(&answers.into_iter().map(object).collect::<Vec<_>>()) + "\n"))
}
