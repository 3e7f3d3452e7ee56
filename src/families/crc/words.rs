//! `hdlgen encode` and `hdlgen decode` for a CRC: of text, of hex bytes, of bits or of a file.

use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};

use serde_json::json;

use super::division;
use super::model::Crc;
use crate::code::Status;
use crate::error::{Error, Result};
use crate::family::{Question, parsed, verdict};
use crate::input::{Meant, has_hex_prefix, meant_by, parse_bits, parse_hex_bytes};
use crate::{host, shell};

#[derive(clap::Args)]
#[group(multiple = false)]
pub(super) struct Messages {
    /// The bytes of this text. A plain WORD is text too, unless it starts with 0x
    #[arg(long, visible_alias = "string", conflicts_with = "word", allow_hyphen_values = true)]
    text: Option<String>,
    /// These bytes in hexadecimal, the first one first
    #[arg(long, value_name = "BYTES", conflicts_with = "word")]
    hex: Option<String>,
    /// Any number of bits, in the order sent
    #[arg(long, conflicts_with = "word")]
    bits: Option<String>,
    /// The bytes of this file, or of stdin for `-`
    #[arg(long, conflicts_with = "word")]
    file: Option<PathBuf>,
}

/// A message once it has passed the register.
struct Passed {
    register: u128,
    steps: Vec<String>,
}

/// The register after a file, read in pieces so that its size does not matter.
fn after_file(crc: &Crc, path: &Path) -> io::Result<u128> {
    let mut reader = BufReader::with_capacity(1 << 16, host::open(path)?);
    let mut register = crc.start();
    loop {
        let piece = reader.fill_buf()?;
        let length = piece.len();
        if length == 0 {
            return Ok(register);
        }
        register = crc.update(register, piece);
        reader.consume(length);
    }
}

/// Points out the first word that is taken as text but looks like something else.
fn note_text(Question { command, decoding, .. }: &Question, words: &[String]) {
    let is_unquoted = words.len() > 1 && words.iter().all(|word| word.len() <= 2);
    let joined = is_unquoted.then(|| words.join(" "));
    let mut texts = joined.iter().chain(words).filter(|word| !has_hex_prefix(word));
    let Some((text, meant)) = texts.find_map(|text| Some((text, meant_by(text)?))) else { return };
    let (what, flag) = match meant {
        Meant::Bits => ("the bits", "--bits"),
        Meant::HexBytes => ("the bytes", "--hex"),
        Meant::File => ("the file", "--file"),
    };
    let action = if *decoding { "decode" } else { "encode" };
    let meant = format!("hdlgen {action} {command} {flag} {}", shell::quote(text));
    host::notes(&[format!("a plain WORD is text, a byte for each character; for {what}: {meant}")]);
}

fn pass(crc: &Crc, asked: &Question, bits: impl Iterator<Item = bool> + Clone) -> Result<Passed> {
    let steps = asked.style.steps(|| division::steps(crc, bits.clone(), asked.decoding))?;
    Ok(Passed { register: crc.step(crc.start(), bits), steps })
}

fn pass_all(crc: &Crc, question: &Question) -> Result<Vec<Passed>> {
    let pass_bytes = |bytes: &[u8]| pass(crc, question, crc.bits_of(bytes));
    let pass_words = |unit: &str, words: &[String]| {
        note_text(question, words);
        let pass_word = |(number, word): (usize, &String)| {
            let placed = |error: Error| error.at(format!("{unit} {number}"));
            match has_hex_prefix(word) {
                true => pass_bytes(&parse_hex_bytes(word).map_err(placed)?),
                false => pass_bytes(word.as_bytes()),
            }
        };
        (1..).zip(words).map(pass_word).collect()
    };
    let passed = match &parsed(question.matches)? {
        Messages { text: Some(text), .. } => pass_bytes(text.as_bytes())?,
        Messages { hex: Some(hex), .. } => pass_bytes(&parse_hex_bytes(hex)?)?,
        Messages { bits: Some(bits), .. } => {
            let bits = parse_bits(bits).map_err(|error| error.at("--bits"))?;
            if question.decoding {
                crc.check_received(bits.len())?;
            }
            pass(crc, question, bits.iter().copied())?
        }
        Messages { file: Some(path), .. } => {
            refuse_if!(question.style.explain, "--explain is for a short message, not a file")
                .hint("give --bits, --hex or --text")?;
            let unread = |error| input_error!("cannot read {path:?}: {error}");
            Passed { register: after_file(crc, path).map_err(unread)?, steps: Vec::new() }
        }
        // Every byte of a line counts here, so it is not tidied as a list of words would be.
        _ if question.words.typed.is_empty() => {
            let stdin = host::open(Path::new("-"));
            let lines = stdin.and_then(|stdin| BufReader::new(stdin).lines().collect());
            let lines: Vec<String> = lines.map_err(|error| {
                input_error!("cannot read stdin as text: {error}").hint("bytes go to `--file -`")
            })?;
            return pass_words("stdin, line", &lines);
        }
        _ => return pass_words("word", &question.words.typed),
    };
    Ok(vec![passed])
}

pub(super) fn run(crc: &Crc, question: &Question) -> Result<()> {
    let (mut damaged, mut text) = (0, String::new());
    for Passed { register, steps } in pass_all(crc, question)? {
        let (key, value) = match question.decoding {
            true => ("status", crc.status(register).to_string()),
            false => ("crc", crc.hex(crc.finish(register))),
        };
        damaged += usize::from(question.decoding && crc.status(register) != Status::Clean);
        text += &(question.style.show(steps, || value.clone(), || json!({key: value})) + "\n");
    }
    host::print(&text)?;
    verdict(damaged)
}
