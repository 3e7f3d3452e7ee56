//! From the words that name a code, as on the command line, to the code.

mod block;
mod crc;
mod field;
mod numbers;
mod preset;
mod scrambler;
mod source;
mod transforms;
mod traps;
mod typed;

use std::str::FromStr;

use clap::{ArgMatches, Args, Command, FromArgMatches, Subcommand};

pub(crate) use field::FieldChoice;
use traps::Traps;
use typed::Typed;

use crate::algebra::Field;
use crate::code::{Code, Kind};
use crate::error::{Error, Result};
use crate::options::{Class, Options};
use crate::{Design, input};

#[derive(Subcommand)]
enum Family {
    /// Hamming codes: full, shortened or extended, over any field
    Hamming(block::Hamming),
    /// Correct one error and detect two, with the fewest check bits
    Secded(block::Secded),
    /// One check symbol
    Parity(block::Parity),
    /// Each symbol several times in a row
    Repetition(block::Repetition),
    /// Any code, from its generator or parity-check matrix, or its encoder's equations
    Linear(block::Linear),
    /// The Golay codes (23,12) and (24,12)
    Golay(block::Golay),
    /// The multiples of a polynomial
    Cyclic(block::Cyclic),
    /// Reed-Muller codes, decoded by majority logic
    ReedMuller(block::ReedMuller),
    /// BCH codes, parallel or as streams
    Bch(block::Bch),
    /// Reed-Solomon codes, as streams or parallel
    ReedSolomon(block::ReedSolomon),
    /// Generalised Reed-Solomon codes, with any locators and multipliers
    Grs(block::Grs),
    /// A named standard
    Preset {
        /// One of `hdlgen list presets`
        #[arg(id = "preset", value_name = "NAME")]
        name: String,
    },
    /// A cyclic redundancy check, by name or by its parameters
    Crc(crc::Crc),
    /// A scrambler: additive or self-synchronising, by name or by its polynomial
    Scrambler(scrambler::Scrambler),
    /// A pseudo-random test pattern: its generator and its checker
    Prbs(scrambler::Prbs),
    /// Any linear map over GF(2)
    Xor {
        /// A file, `-`, or rows such as `110;011`: data_out = M data_in
        #[arg(long, value_name = "M", allow_hyphen_values = true)]
        matrix: String,
    },
    /// An optimal prefix code
    Huffman(source::Huffman),
    /// A prefix code with lengths of ceil(log 1/p)
    ShannonFano(source::ShannonFano),
}

pub(crate) fn class_of(family: &Command) -> Class {
    match family.get_name() {
        "cyclic" | "bch" => Class::Cyclic,
        "reed-solomon" | "preset" => Class::ReedSolomon,
        "crc" => Class::Crc,
        "scrambler" | "prbs" => Class::Scrambler,
        "xor" => Class::Xor,
        "huffman" | "shannon-fano" => Class::Source,
        _ => Class::Block,
    }
}

/// A command for each family, with the options that define its codes.
pub(crate) fn families() -> Vec<Command> {
    let all = Family::augment_subcommands(Command::new("hdlgen"));
    let complete = |family: &Command| match class_of(family).is_block() {
        true => family.clone().args(transforms::arguments()),
        false => family.clone(),
    };
    all.get_subcommands().map(complete).map(numbers::in_any_notation).collect()
}

/// Adds a struct's options to a command under a heading, and leaves the command's description.
pub(crate) fn with_options<T: Args>(
    command: Command,
    heading: impl Into<Option<&'static str>>,
) -> Command {
    let about = command.get_about().cloned().unwrap_or_default();
    let command = T::augment_args(command.next_help_heading(heading.into()));
    numbers::in_any_notation(command).about(about).long_about(None)
}

pub(crate) fn usage_error(error: clap::Error) -> Error {
    Error::input(error.to_string().trim_start_matches("error: ").trim_end())
}

/// The code that the subcommand of `parent` names, and that subcommand's matches.
pub(crate) fn code_of(parent: &ArgMatches) -> Result<(Code, &ArgMatches)> {
    let missing = || Error::input("no code is named").hint("try `hamming --n 7 --k 4`");
    let (name, matches) = parent.subcommand().ok_or_else(missing)?;
    let family =
        families().into_iter().find(|family| family.get_name() == name).ok_or_else(missing)?;
    let typed = Typed::new(&family, matches);
    let mut traps = Traps { typed: &typed, notes: Vec::new() };
    let block = |code| Ok(Kind::Block(transforms::apply(code, &typed.words)?.into()));
    let kind: Result<Kind> = match Family::from_arg_matches(parent).map_err(usage_error)? {
        Family::Hamming(arguments) => block(arguments.build()?),
        Family::Secded(arguments) => block(arguments.build()?),
        Family::Parity(arguments) => block(arguments.build()?),
        Family::Repetition(arguments) => block(arguments.build()?),
        Family::Linear(arguments) => block(arguments.build(&mut traps)?),
        Family::Golay(arguments) => block(arguments.build()?),
        Family::Cyclic(arguments) => block(arguments.build()?),
        Family::ReedMuller(arguments) => block(arguments.build()?),
        Family::Bch(arguments) => block(arguments.build(&mut traps)?),
        Family::ReedSolomon(arguments) => block(arguments.build(&mut traps)?),
        Family::Grs(arguments) => block(arguments.build()?),
        Family::Preset { name } => {
            preset::build(&name, &mut traps).map(|code| Kind::Block(code.into()))
        }
        Family::Crc(arguments) => arguments.build(&mut traps).map(Kind::Crc),
        Family::Scrambler(arguments) => arguments.build(&mut traps).map(Kind::Scrambler),
        Family::Prbs(arguments) => arguments.build(&mut traps).map(Kind::Scrambler),
        Family::Xor { matrix } => {
            input::read_matrix(&matrix, "matrix", &Field::binary(), &mut traps.notes).map(Kind::Xor)
        }
        Family::Huffman(arguments) => arguments.build(&mut traps.notes).map(Kind::Source),
        Family::ShannonFano(arguments) => arguments.build(&mut traps.notes).map(Kind::Source),
    };
    Ok((Code { command: typed.to_string(), kind: kind?, notes: traps.notes }, matches))
}

fn parse(text: &str, families: impl IntoIterator<Item = Command>) -> Result<ArgMatches> {
    let words = shlex::split(text)
        .ok_or_else(|| Error::input(format!("a quote is left open in {text:?}")))?;
    let command =
        Command::new("hdlgen").no_binary_name(true).subcommand_required(true).subcommands(families);
    command.try_get_matches_from(words).map_err(usage_error)
}

impl FromStr for Code {
    type Err = Error;

    /// Takes a code as the command line names it, such as `hamming --n 7 --k 4 --extend`.
    fn from_str(text: &str) -> Result<Self> {
        Ok(code_of(&parse(text, families())?)?.0)
    }
}

/// A code and its circuit options, from the words after `hdlgen`.
pub(crate) fn request(text: &str) -> Result<(Code, Options)> {
    let matches = parse(
        text,
        families().into_iter().map(|family| with_options::<Options>(family, "Circuit")),
    )?;
    let (code, matches) = code_of(&matches)?;
    Ok((code, Options::from_arg_matches(matches).map_err(usage_error)?))
}

impl FromStr for Design {
    type Err = Error;

    /// Takes a code and its circuit options, such as `secded --k 32 --emit decoder`.
    fn from_str(text: &str) -> Result<Self> {
        let (code, options) = request(text)?;
        Design::new(&code, &options)
    }
}
