//! The command as the web page in `bindings/web` needs it: run in memory, and described for a form.

use clap::{Arg, ArgAction, Command, ValueEnum};
use serde_json::{Value, json};

use super::{command, dispatch, endings};
use crate::families::{Entry, REGISTRY};
pub use crate::host::Memory;
use crate::options::{Format, spelled};
use crate::progress::{self, Measure, Status};

/// Runs the words after `hdlgen`, and gives the exit status. `watcher` hears what is being done, how
/// many steps of it are done, and of how many if that is known.
pub fn run(words: Vec<String>, memory: &mut Memory, watcher: fn(&str, u64, Option<u64>)) -> u8 {
    let _progress = progress::watch(Box::new(move |status| {
        let Some(Status { name, measure, done, .. }) = status else { return };
        match *measure {
            Measure::Nothing => watcher(name, 0, None),
            Measure::Count(unit) => watcher(&format!("{name}: {unit}"), *done, None),
            Measure::OutOf(steps) => watcher(name, *done, Some(steps)),
        }
    }));
    let words = std::iter::once("hdlgen".to_owned()).chain(words).map(Into::into).collect();
    memory.lend_to(|| dispatch::execute(words))
}

fn argument(argument: &Arg, is_offered: bool) -> Value {
    let is_switch = !argument.get_action().takes_values()
        || argument.get_num_args().is_some_and(|count| !count.takes_values());
    let choices = argument.get_possible_values();
    let choices = choices.iter().filter(|choice| !is_switch && !choice.is_hide_set());
    let choices = choices.map(|choice| {
        let help = choice.get_help().map(ToString::to_string).unwrap_or_default();
        json!({"name": choice.get_name(), "help": help})
    });
    let longs =
        argument.get_long().into_iter().chain(argument.get_all_aliases().unwrap_or_default());
    let short = argument.get_short().map(|letter| format!("-{letter}"));
    let value = argument.get_value_names().and_then(<[_]>::first);
    let value = value.map_or(argument.get_id().as_str(), |name| name.as_str());
    json!({
        "flags": longs.map(|long| format!("--{long}")).chain(short).collect::<Vec<_>>(),
        "value": (!is_switch).then_some(value),
        "help": argument.get_help().map(ToString::to_string).unwrap_or_default(),
        "heading": argument.get_help_heading(),
        "default": argument.get_default_values().first().map(|it| it.to_string_lossy()),
        "choices": choices.collect::<Vec<_>>(),
        "repeats": matches!(argument.get_action(), ArgAction::Append),
        "hidden": argument.is_hide_set() || !is_offered,
    })
}

/// Every family parses an action's options, but a form offers only those that it will not refuse.
fn is_offered(entry: &Entry, is_block: bool, action: &str, option: &Arg) -> bool {
    let flag = format!("--{}", option.get_long().unwrap_or_default());
    match (action, flag.trim_start_matches('-')) {
        ("", _) => true,
        ("info", "explain" | "tree") => entry.help.takes("--tree"),
        (_, "msb-first") => entry.help.takes(&flag),
        (
            _,
            "table" | "list-codewords" | "standard-array" | "field-table" | "cyclotomic-cosets",
        )
        | (_, "equivalent-to" | "correct" | "complete" | "burst" | "erasures") => {
            is_block || entry.help.takes(&flag)
        }
        _ => true,
    }
}

fn family(top: &Command, entry: &Entry) -> Value {
    let (name, code) = (entry.help.name(), (entry.command)());
    let is_own = |own: &&Arg| code.get_arguments().all(|other| other.get_id() != own.get_id());
    let is_block = code.get_arguments().any(|transform| transform.get_long() == Some("dual"));
    let actions = ["", "info", "encode", "decode", "rates"].into_iter();
    let actions = actions.filter(|action| !entry.help.lacks.contains(action)).map(|action| {
        let parent = top.find_subcommand(action).unwrap_or(top);
        let commands = parent.find_subcommand(name).into_iter().chain([parent]);
        let arguments = commands.flat_map(Command::get_arguments).filter(is_own);
        let described = |own| argument(own, is_offered(entry, is_block, action, own));
        (action.to_owned(), arguments.map(described).collect::<Value>())
    });
    json!({
        "name": name,
        "aliases": code.get_all_aliases().collect::<Vec<_>>(),
        "about": code.get_about().map(ToString::to_string),
        "example": entry.help.example,
        "catalogue": entry.catalogue.as_ref().map(|catalogue| catalogue.subject[0]),
        "arguments": code.get_arguments().map(|own| argument(own, true)).collect::<Value>(),
        "actions": actions.collect::<serde_json::Map<_, _>>(),
    })
}

/// JSON: each family with the arguments that name its codes, and those that each action adds.
pub fn describe() -> String {
    let top = command::build();
    let families: Value = REGISTRY.iter().map(|entry| family(&top, entry)).collect();
    let ending = |&format: &Format| (spelled(&format), endings::usual(format));
    let endings: Value = Format::value_variants().iter().map(ending).collect();
    json!({"version": top.get_version(), "endings": endings, "families": families}).to_string()
}
