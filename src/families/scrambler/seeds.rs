//! A scrambler has a `--seed` of its own, so in `verify` the vectors' seed goes by another name.

use std::ffi::OsString;

use clap::Arg;

use crate::input::parse_integer;

pub(super) fn of_vectors() -> Arg {
    Arg::new("seed")
        .long("vector-seed")
        .value_name("S")
        .default_value("0")
        .value_parser(|text: &str| parse_integer::<u64>(text).map_err(|error| error.to_string()))
        .help_heading(None::<&str>)
        .help("Picks the random vectors; so does any --seed but the one that --form fibonacci or galois takes")
}

/// The scrambler's is the first, and only where `--form` needs one.
pub(super) fn tell_apart(words: &mut [OsString]) {
    let is_drawn = ["fibonacci", "galois"].iter().any(|&form| {
        words.contains(&format!("--form={form}").into())
            || words.windows(2).any(|pair| pair == ["--form", form])
    });
    let seeds = words.iter_mut().filter_map(|word| {
        let rest = word.to_str()?.strip_prefix("--seed")?;
        let renamed =
            (rest.is_empty() || rest.starts_with('=')).then(|| format!("--vector-seed{rest}"))?;
        Some((word, renamed))
    });
    seeds.skip(usize::from(is_drawn)).for_each(|(word, renamed)| *word = renamed.into());
}
