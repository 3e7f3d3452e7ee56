//! `hdlgen encode` and `hdlgen decode`: the software model on words.

use clap::ArgMatches;
use serde_json::json;

use super::answers::{Style, Words, parsed, verdict};
use super::{checksum, scramble, source};
use crate::algebra::{Field, Symbol};
use crate::code::{BlockCode, Code, Decoded, Kind, Status};
use crate::error::{Error, Result};
use crate::input::{self, Expected, Notation, joined};
use crate::options::Reach;

#[derive(clap::Args)]
pub(super) struct Args {
    /// Print one JSON object per word
    #[arg(long)]
    json: bool,
    /// Lists start with the highest position, as symbols are sent
    #[arg(long)]
    msb_first: bool,
    /// Show each step
    #[arg(long)]
    explain: bool,
    #[command(flatten)]
    reach: Reach,
}

#[derive(clap::Args)]
pub(super) struct DecodeArgs {
    #[command(flatten)]
    common: Args,
    /// Reed-Solomon and GRS: the positions known to be unreliable
    #[arg(long, value_name = "I,J", value_delimiter = ',')]
    erasures: Vec<usize>,
}

impl Args {
    fn style(&self) -> Style {
        Style { json: self.json, explain: self.explain }
    }
}

pub(super) fn run(code: &Code, decoding: bool, matches: &ArgMatches) -> Result<()> {
    let words: Words = parsed(matches)?;
    let arguments = match decoding {
        true => parsed(matches)?,
        false => DecodeArgs { common: parsed(matches)?, erasures: Vec::new() },
    };
    let DecodeArgs { common, erasures } = &arguments;
    if common.reach != Reach::default() {
        code.block("--correct or --complete")?.radius(common.reach)?;
    }
    if !erasures.is_empty() {
        code.block("--erasures")?;
    }
    match &code.kind {
        Kind::Block(block) if decoding => decode(code, block, &words, &arguments),
        Kind::Block(block) => encode(code, &block.field, block.k(), &words, common),
        Kind::Xor(_) if decoding => {
            Err(Error::input("xor has no decoder").hint("try `hdlgen encode`"))
        }
        Kind::Xor(matrix) => encode(code, &Field::binary(), matrix.width(), &words, common),
        _ if common.msb_first => {
            Err(Error::input("--msb-first is for the words of block codes and xor")
                .hint("leave it out"))
        }
        Kind::Crc(crc) => {
            let job =
                checksum::Job { crc, command: &code.command, decoding, style: common.style() };
            job.run(&words, &parsed(matches)?)
        }
        Kind::Scrambler(code) => {
            scramble::run(code, decoding, &words, parsed(matches)?, common.style())
        }
        Kind::Source(code) if decoding => source::decode(code, &words, common.style()),
        Kind::Source(code) => source::encode(code, &words, common.style()),
    }
}

fn encode(
    code: &Code,
    field: &Field,
    length: usize,
    words: &Words,
    arguments: &Args,
) -> Result<()> {
    words.answer(Expected::Word { field, length }, |text| {
        let (message, notation) = input::parse_word(text, field, length, arguments.msb_first)?;
        let codeword = code.encode(&message)?;
        let steps = match arguments.explain {
            true => code.explain_encoding(&message, notation)?,
            false => Vec::new(),
        };
        let line = || notation.format(&codeword, field);
        Ok(arguments.style().show(steps, line, || json!({"codeword": codeword})))
    })
}

fn decode(code: &Code, block: &BlockCode, words: &Words, arguments: &DecodeArgs) -> Result<()> {
    let DecodeArgs { common, erasures } = arguments;
    let (decoder, field, length) = (code.decoder(common.reach)?, &block.field, block.n());
    let mut uncorrectable = 0;
    words.answer(Expected::Word { field, length }, |text| {
        let (word, notation) = input::parse_received(text, field, length, common.msb_first)?;
        let (decoded, steps) = match common.explain {
            true => decoder.explain_in(notation, &word, erasures)?,
            false => (decoder.decode(&word, erasures)?, Vec::new()),
        };
        uncorrectable += usize::from(decoded.status == Status::Uncorrectable);
        Ok(common.style().show(steps, || as_line(&decoded, &notation, field), || as_json(&decoded)))
    })?;
    verdict(uncorrectable)
}

fn as_json(decoded: &Decoded) -> serde_json::Value {
    let mut object = json!({"status": decoded.status.to_string(), "syndrome": decoded.syndrome});
    if let Some(found) = &decoded.correction {
        object["message"] = json!(found.message);
        object["codeword"] = json!(found.codeword);
        object["errors"] = json!(found.errors);
    }
    object
}

fn as_line(decoded: &Decoded, notation: &Notation, field: &Field) -> String {
    let mut line = decoded.status.to_string();
    let mut add = |name: &str, word: &[Symbol]| {
        if !word.is_empty() {
            line += &format!("  {name}={}", notation.format(word, field));
        }
    };
    if let Some(found) = &decoded.correction {
        add("message", &found.message);
        add("codeword", &found.codeword);
    }
    add("syndrome", &decoded.syndrome);
    if let Some(found) = decoded.correction.as_ref().filter(|found| !found.errors.is_empty()) {
        line += &format!("  errors={}", joined(&found.errors, ","));
    }
    line
}

/// Adds the options that spell the words of a family.
pub(super) fn with_options(family: clap::Command) -> clap::Command {
    use crate::options::Class;
    use crate::spec::{class_of, with_options};
    let family = with_options::<super::answers::Words>(family, "Words");
    match class_of(&family) {
        Class::Crc => with_options::<super::checksum::Messages>(family, "Words"),
        Class::Scrambler => with_options::<super::scramble::Bytes>(family, "Words"),
        Class::Block | Class::Cyclic | Class::ReedSolomon | Class::Xor | Class::Source => family,
    }
}
