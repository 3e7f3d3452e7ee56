//! `hdlgen encode` and `hdlgen decode`: the software model on words.

use clap::ArgMatches;
use serde_json::json;

use super::answers::{Style, Words, as_json, as_line, parsed, verdict};
use super::blocks::{self, Bytes};
use super::dumps::Dump;
use super::{checksum, output, scramble, source};
use crate::algebra::{Field, Symbol};
use crate::code::{BlockCode, Code, Kind, Status};
use crate::error::{Error, Result};
use crate::input::{self, Expected};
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
    if let Kind::Block(block) = &code.kind
        && let bytes = parsed::<Bytes>(matches)?
        && bytes.are_given()?
    {
        if common.msb_first {
            return Err(Error::input(
                "--msb-first is for lists; bytes always stand in the order sent",
            )
            .hint("leave it out"));
        }
        let job = blocks::Job::new(code, block, &bytes, common.style())?;
        return if decoding {
            job.decode(&code.decoder(common.reach)?, erasures)
        } else {
            job.encode()
        };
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
    let dump = code.block("").ok().map(|block| Dump { code, block, decoder: None });
    let mut doubt = Doubt::default();
    words.answer(Expected::Word { field, length }, |text| {
        let parsed = input::parse_word(text, field, length, arguments.msb_first);
        let (message, notation) = parsed
            .map_err(|error| dump.iter().fold(error, |error, dump| dump.way_out(text, error)))?;
        doubt.note(|| dump.as_ref()?.shortfall(text));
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
    let dump = Dump { code, block, decoder: Some(&decoder) };
    let (mut uncorrectable, mut doubt) = (0, Doubt::default());
    words.answer(Expected::Word { field, length }, |text| {
        let parsed = input::parse_received(text, field, length, common.msb_first);
        let (word, notation) = parsed.map_err(|error| dump.way_out(text, error))?;
        let (decoded, steps) = match common.explain {
            true => decoder.explain_in(notation, &word, erasures)?,
            false => (decoder.decode(&word, erasures)?, Vec::new()),
        };
        doubt.note(|| dump.shortfall(text).or_else(|| dump.padded(text, &word, &decoded)));
        uncorrectable += usize::from(decoded.status == Status::Uncorrectable);
        let line = || {
            let spell = |word: &[Symbol]| notation.format(word, field);
            let found = decoded.correction.as_ref();
            as_line(
                &decoded,
                found.map(|found| [spell(&found.message), spell(&found.codeword)]),
                spell,
            )
        };
        Ok(common.style().show(steps, line, || as_json(&decoded)))
    })?;
    verdict(uncorrectable)
}

/// Of a list of words, only the first doubtful one gets a note.
#[derive(Default)]
struct Doubt(Option<String>);

impl Doubt {
    fn note(&mut self, find: impl FnOnce() -> Option<String>) {
        if self.0.is_none() {
            self.0 = find();
            output::notes(self.0.as_slice());
        }
    }
}

/// Adds the options that spell the words of a family.
pub(super) fn with_options(family: clap::Command) -> clap::Command {
    use crate::options::Class;
    use crate::spec::{class_of, with_options};
    let family = with_options::<super::answers::Words>(family, "Words");
    match class_of(&family) {
        Class::Crc => with_options::<super::checksum::Messages>(family, "Words"),
        Class::Scrambler => with_options::<super::scramble::Bytes>(family, "Words"),
        Class::Cyclic | Class::ReedSolomon => with_options::<Bytes>(family, "Words"),
        // These have no stream, which the refusal says.
        Class::Block => with_options::<Bytes>(family, "Bytes").mut_args(|argument| {
            let is_foreign = argument.get_help_heading() == Some("Bytes");
            if is_foreign { argument.hide(true) } else { argument }
        }),
        Class::Xor | Class::Source => family,
    }
}
