//! `hdlgen verify`.

use std::ffi::OsString;

use clap::{Arg, Command};

use super::generate::Stats;
use super::output;
use crate::error::Result;
use crate::input::parse_integer;
use crate::options::Class;
use crate::spec::class_of;
use crate::verify::{self, Rtl, Settings};
use crate::{Code, Design, Effort, Options, design};

#[derive(clap::Args)]
#[group(id = "simulation")]
pub(super) struct Args {
    #[command(flatten)]
    settings: Settings,
    #[command(flatten)]
    stats: Stats,
}

/// A scrambler has a `--seed` of its own, so there the vectors' seed goes by its other name.
pub(super) fn with_vector_seed(family: Command) -> Command {
    if class_of(&family) != Class::Scrambler {
        return family;
    }
    let seed = Arg::new("seed").long("vector-seed").value_name("S").default_value("0");
    family.arg(seed.value_parser(|text: &str| parse_integer::<u64>(text).map_err(|error| error.to_string())).help_heading(None::<&str>).help(
        "Picks the random vectors; so does any --seed but the one that --form fibonacci or galois takes",
    ))
}

/// Tells a scrambler's `--seed` from the vectors'. It is the first after the code's name, and only
/// where `--form` needs one; the others become `--vector-seed`.
pub(super) fn with_seeds_apart(mut words: Vec<OsString>) -> Vec<OsString> {
    let code = words.iter().position(|word| word == "scrambler" || word == "prbs");
    let Some(code) = code.filter(|_| words.get(1).is_some_and(|word| word == "verify")) else {
        return words;
    };
    let is_drawn = ["fibonacci", "galois"].iter().any(|&form| {
        words.contains(&format!("--form={form}").into())
            || words.windows(2).any(|pair| pair == ["--form", form])
    });
    let seeds = words[code..].iter_mut().filter_map(|word| {
        let rest = word.to_str()?.strip_prefix("--seed")?;
        let renamed =
            (rest.is_empty() || rest.starts_with('=')).then(|| format!("--vector-seed{rest}"))?;
        Some((word, renamed))
    });
    seeds.skip(usize::from(is_drawn)).for_each(|(word, renamed)| *word = renamed.into());
    words
}

/// The design to check. For someone's own files it only gives the ports, so it is hardly optimised.
pub(super) fn design(code: &Code, options: &Options, rtl: &Rtl, stats: &Stats) -> Result<Design> {
    crate::tool::clean_up_on_signals();
    if rtl.files.is_empty() {
        let design = Design::new(code, options)?;
        stats.show(&design);
        return Ok(design);
    }
    let quick = Options { effort: Some(Effort::Fast), max_depth: None, ..options.clone() };
    let design = Design::new(code, &quick)?;
    let shaping = options.tuning().given().into_iter().map(|option| option.flag);
    let note = |flag| format!("{flag} is for generated logic, and does not apply to --rtl");
    output::notes(&shaping.chain(stats.stats.then_some("--stats")).map(note).collect::<Vec<_>>());
    Ok(Design { command: design::command(code, options), ..design })
}

pub(super) fn run(code: &Code, options: &Options, arguments: &Args) -> Result<()> {
    let settings = &arguments.settings;
    let design = design(code, options, &settings.rtl, &arguments.stats)?;
    output::print(&verify::simulate(&design, settings)?.to_string())
}
