//! `hdlgen encode` and `hdlgen decode` for a CRC: of text, of hex bytes, of bits or of a file.

use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};

use serde_json::json;

use super::division;
use super::model::Crc;
use crate::code::Status;
use crate::error::{Error, Result};
use crate::family::{Style, Words, verdict};
use crate::host;
use crate::input::{Meant, has_hex_prefix, meant_by, parse_bits, parse_hex_bytes};
use crate::shell;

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

/// An action on one CRC.
#[derive(Clone, Copy)]
pub(super) struct Job<'a> {
    pub crc: &'a Crc,
    /// The words that name the CRC.
    pub command: &'a str,
    pub decoding: bool,
    pub style: Style,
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

impl Job<'_> {
    fn pass(self, bits: impl Iterator<Item = bool> + Clone) -> Result<Passed> {
        let steps = self.style.steps(|| division::steps(self.crc, bits.clone(), self.decoding))?;
        Ok(Passed { register: self.crc.step(self.crc.start(), bits), steps })
    }

    fn pass_bytes(self, bytes: &[u8]) -> Result<Passed> {
        self.pass(self.crc.bits_of(bytes))
    }

    /// Points out the first word that is taken as text but looks like something else.
    fn note_text(self, words: &[String]) {
        let is_unquoted = words.len() > 1 && words.iter().all(|word| word.len() <= 2);
        let joined = is_unquoted.then(|| words.join(" "));
        let mut texts = joined.iter().chain(words).filter(|word| !has_hex_prefix(word));
        let Some((text, meant)) = texts.find_map(|text| Some((text, meant_by(text)?))) else {
            return;
        };
        let (what, flag) = match meant {
            Meant::Bits => ("the bits", "--bits"),
            Meant::HexBytes => ("the bytes", "--hex"),
            Meant::File => ("the file", "--file"),
        };
        let (action, text) = (if self.decoding { "decode" } else { "encode" }, shell::quote(text));
        let meant = format!("hdlgen {action} {} {flag} {text}", self.command);
        host::notes(&[format!(
            "a plain WORD is text, a byte for each character; for {what}: {meant}"
        )]);
    }

    fn pass_words(self, unit: &str, words: &[String]) -> Result<Vec<Passed>> {
        self.note_text(words);
        let pass = |(number, word): (usize, &String)| match has_hex_prefix(word) {
            true => self
                .pass_bytes(&parse_hex_bytes(word).map_err(|e| e.at(format!("{unit} {number}")))?),
            false => self.pass_bytes(word.as_bytes()),
        };
        (1..).zip(words).map(pass).collect()
    }

    fn pass_all(self, words: &Words, messages: &Messages) -> Result<Vec<Passed>> {
        let passed = match messages {
            Messages { text: Some(text), .. } => self.pass_bytes(text.as_bytes())?,
            Messages { hex: Some(hex), .. } => self.pass_bytes(&parse_hex_bytes(hex)?)?,
            Messages { bits: Some(bits), .. } => {
                let bits = parse_bits(bits).map_err(|error| error.at("--bits"))?;
                if self.decoding {
                    self.crc.check_received(bits.len())?;
                }
                self.pass(bits.iter().copied())?
            }
            Messages { file: Some(_), .. } if self.style.explain => {
                return Err(Error::input("--explain is for a short message, not a file")
                    .hint("give --bits, --hex or --text"));
            }
            Messages { file: Some(path), .. } => {
                let register = after_file(self.crc, path)
                    .map_err(|error| Error::input(format!("cannot read {path:?}: {error}")))?;
                Passed { register, steps: Vec::new() }
            }
            // Every byte of a line counts here, so it is not tidied as a list of words would be.
            _ if words.typed.is_empty() => {
                let lines = host::open(Path::new("-"))
                    .and_then(|stdin| BufReader::new(stdin).lines().collect());
                let lines: Vec<String> = lines.map_err(|error| {
                    Error::input(format!("cannot read stdin as text: {error}"))
                        .hint("bytes go to `--file -`")
                })?;
                return self.pass_words("stdin, line", &lines);
            }
            _ => return self.pass_words("word", &words.typed),
        };
        Ok(vec![passed])
    }

    pub fn run(self, words: &Words, messages: &Messages) -> Result<()> {
        let (crc, mut damaged, mut text) = (self.crc, 0, String::new());
        for Passed { register, steps } in self.pass_all(words, messages)? {
            let (key, value) = match self.decoding {
                true => ("status", crc.status(register).to_string()),
                false => ("crc", crc.hex(crc.finish(register))),
            };
            damaged += usize::from(self.decoding && crc.status(register) != Status::Clean);
            text += &self.style.show(steps, || value.clone(), || json!({key: value}));
            text.push('\n');
        }
        host::print(&text)?;
        verdict(damaged)
    }
}
