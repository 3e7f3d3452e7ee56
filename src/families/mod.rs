//! A folder for each family of codes, and the registry through which the rest finds them.

pub(crate) mod block;
mod bytewise;
mod captured;
mod chain;
mod convolutional;
mod crc;
mod interleaver;
mod scrambler;
mod source;
mod sync;
mod xor;

use std::ffi::OsString;
use std::str::FromStr;
use std::sync::Arc;

use clap::{ArgMatches, Args, Command, FromArgMatches};

use crate::error::{Error, Result};
use crate::family::{
    Catalogue, Code, Codec, Family, Help, Identify, Traps, Typed, in_any_notation, parsed,
    usage_error, with_options,
};

/// In the order of the help.
pub(crate) static REGISTRY: &[Entry] = &[
    Entry::of::<block::Hamming>(),
    Entry::of::<block::Secded>(),
    Entry::of::<block::SecDaec>(),
    Entry::of::<block::SscDsd>(),
    Entry::of::<block::Parity>(),
    Entry::of::<block::Repetition>(),
    Entry::of::<block::Linear>(),
    Entry::of::<block::Golay>(),
    Entry::of::<block::Cyclic>(),
    Entry::of::<block::ReedMuller>(),
    Entry::of::<block::Bch>(),
    Entry::of::<block::ReedSolomon>(),
    Entry::of::<block::Grs>(),
    Entry::of::<block::Preset>(),
    Entry::of::<convolutional::Arguments>(),
    Entry::of::<crc::Arguments>(),
    Entry::of::<scrambler::Arguments>(),
    Entry::of::<scrambler::Prbs>(),
    Entry::of::<interleaver::Interleaver>(),
    Entry::of::<sync::Arguments>(),
    Entry::of::<chain::Arguments>(),
    Entry::of::<xor::Arguments>(),
    Entry::of::<source::Huffman>(),
    Entry::of::<source::ShannonFano>(),
];

/// A [`Family`] as a value.
pub(crate) struct Entry {
    pub help: Help,
    pub catalogue: Option<Catalogue>,
    pub identify: Option<Identify>,
    /// Its subcommand, with the arguments that define its codes.
    pub command: fn() -> Command,
    pub adapt: fn(&str, Command) -> Command,
    pub respell: fn(&str, &mut [OsString]),
    build: fn(&ArgMatches, &mut Traps) -> Result<Arc<dyn Codec>>,
}

impl Entry {
    const fn of<F: Family>() -> Self {
        Self {
            help: F::HELP,
            catalogue: F::CATALOGUE,
            identify: F::IDENTIFY,
            command: || in_any_notation(F::complete(F::augment_args(Command::new(F::HELP.name())))),
            adapt: F::adapt,
            respell: F::respell,
            build: |matches, traps| parsed::<F>(matches)?.codec(traps),
        }
    }

    pub fn named(name: &str) -> Option<&'static Self> {
        REGISTRY.iter().find(|entry| entry.help.name() == name)
    }
}

/// The code that the subcommand of `parent` names, and that subcommand's matches.
pub(crate) fn code_of(parent: &ArgMatches) -> Result<(Code, &ArgMatches)> {
    let found = parent.subcommand().and_then(|(name, rest)| Some((Entry::named(name)?, rest)));
    let (entry, matches) =
        found.ok_or_else(|| Error::input("no code is named").hint("try `hamming --n 7 --k 4`"))?;
    let typed = Typed::new(&(entry.command)(), matches);
    let mut traps = Traps { typed: &typed, notes: Vec::new() };
    let codec = (entry.build)(matches, &mut traps)?;
    let code = Code { command: typed.to_string(), codec, family: &entry.help, notes: traps.notes };
    Ok((code, matches))
}

fn parse(text: &str, complete: fn(Command) -> Command) -> Result<ArgMatches> {
    let words =
        shlex::split(text).ok_or_else(|| input_error!("a quote is left open in {text:?}"))?;
    let families = REGISTRY.iter().map(|entry| complete((entry.command)()));
    let command =
        Command::new("hdlgen").no_binary_name(true).subcommand_required(true).subcommands(families);
    command.try_get_matches_from(words).map_err(usage_error)
}

impl FromStr for Code {
    type Err = Error;

    /// Takes a code as the command line names it, such as `hamming --n 7 --k 4 --extend`.
    fn from_str(text: &str) -> Result<Self> {
        Ok(code_of(&parse(text, |family| family)?)?.0)
    }
}

/// A code and the options behind it, from the words after `hdlgen`.
pub(crate) fn request<T: Args + FromArgMatches>(text: &str) -> Result<(Code, T)> {
    let matches = parse(text, |family| with_options::<T>(family, "Options"))?;
    let (code, matches) = code_of(&matches)?;
    Ok((code, parsed(matches)?))
}
