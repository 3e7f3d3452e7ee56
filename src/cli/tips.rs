//! Leads from a word that is no command to the command that does its job.

use clap::error::{ContextKind, ContextValue, ErrorKind};

use super::list::catalogues;

const TIPS: &[(&[&str], &str)] = &[
    #[cfg(not(feature = "system"))]
    (&["verify", "prove", "synth"], "that needs outside tools: run it with the installed command"),
    (
        &["lfsr", "whitening", "whitener", "randomizer", "randomiser"],
        "try `scrambler --poly x^9+x^5+1 --form fibonacci --seed 0x1ff`, or `prbs --order 7`",
    ),
    (&["reveng", "guess"], "`identify crc` and `identify scrambler` find parameters from bytes"),
    (
        &["ecc", "edac", "hsiao", "sec-ded", "ram", "memory"],
        "ECC for a memory is `secded --k 32`; with `--emit ram --words N` it comes with the memory",
    ),
    (&["rs", "fec"], "try `reed-solomon --n 255 --k 239`, or a standard of `hdlgen list presets`"),
    (&["rm"], "try `reed-muller --r 1 --m 3`"),
    (&["generate", "gen", "build"], "a code alone writes its circuit: `hdlgen secded --k 32`"),
    (
        &["viterbi", "conv", "trellis"],
        "try `convolutional --generators 171,133 --soft 3 --emit both`",
    ),
    (
        &["ldpc", "polar", "turbo"],
        "hdlgen has no such codes; its soft-decision code is `convolutional`",
    ),
];

fn tip(word: &str) -> Option<String> {
    let word = word.to_lowercase();
    let listed = TIPS.iter().find(|(words, _)| words.contains(&word.as_str()));
    let named = || catalogues().find_map(|catalogue| (catalogue.meant_by)(&word));
    listed.map(|(_, tip)| (*tip).to_owned()).or_else(|| Some(format!("try `{}`", named()?)))
}

/// Where there is a tip, it replaces clap's guess by spelling.
pub(super) fn added_to(mut error: clap::Error) -> clap::Error {
    if error.kind() == ErrorKind::InvalidSubcommand
        && let Some(ContextValue::String(word)) = error.get(ContextKind::InvalidSubcommand)
        && let Some(tip) = tip(word)
    {
        error.remove(ContextKind::SuggestedSubcommand);
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    }
    error
}
