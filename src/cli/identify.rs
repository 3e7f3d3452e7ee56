//! `hdlgen identify`: from bytes to the commands that give them.

use clap::Subcommand;
use serde_json::{Value, json};

use super::output;
use crate::code::scrambler::{Form, MAX_DEGREE};
use crate::code::{Crc, Scrambler, crc_search, scrambler_search};
use crate::error::{Error, Result};
use crate::input::{joined, parse_hex_bytes};
use crate::options::{BitOrder, ByteOrder, spelled};
use crate::report;

/// Of one message, or of a sequence.
const MAX_BYTES: usize = 1 << 14;

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(subcommand)]
    subject: Subject,
    /// Print one JSON array
    #[arg(long, global = true)]
    json: bool,
}

#[derive(Subcommand)]
enum Subject {
    /// The CRCs and byte orders that fit some messages
    Crc {
        /// The bytes of a message that ends with its CRC, the first one first. More messages, of
        /// different lengths, tell more
        #[arg(value_name = "HEX", required = true)]
        messages: Vec<String>,
    },
    /// The shortest register that gives a sequence
    Scrambler {
        /// The bytes that zeros became, the first one first
        #[arg(value_name = "HEX", required = true)]
        bytes: Vec<String>,
    },
}

struct Answer {
    about: String,
    /// The words after `hdlgen`.
    words: String,
    facts: Value,
}

fn bytes_of(text: &str) -> Result<Vec<u8>> {
    let bytes = parse_hex_bytes(text).map_err(|error| error.hint("write two digits a byte"))?;
    if bytes.len() > MAX_BYTES {
        return Err(Error::input(format!(
            "{} bytes are past the limit of {MAX_BYTES}",
            bytes.len()
        ))
        .hint("a few dozen tell as much"));
    }
    Ok(bytes)
}

/// By its entry's name, where options can turn the entry into it.
fn crc_words(crc: &Crc, entry: &Crc) -> String {
    if (crc.reflect_in, crc.reflect_out) != (entry.reflect_in, entry.reflect_out) {
        return format!("crc {}", crc.parameters());
    }
    let values = [("--init", crc.init, entry.init), ("--xor-out", crc.xor_out, entry.xor_out)];
    let changed = values.into_iter().filter(|(_, value, usual)| value != usual);
    let options: String =
        changed.map(|(flag, value, _)| format!(" {flag} {}", crc.hex(value))).collect();
    format!("crc --algorithm {}{options}", entry.name.unwrap_or_default())
}

fn crc_answer(fit: &crc_search::Fit) -> Answer {
    let (name, changes) = (fit.entry.name.unwrap_or_default(), fit.changes());
    let (mut about, mut words) = (name.to_owned(), crc_words(&fit.crc, &fit.entry));
    if !changes.is_empty() {
        about += &format!(" with another {}", changes.join(" and ").replace('_', "-"));
    }
    if fit.crc.width > 8 {
        let first = if fit.byte_order == ByteOrder::Big { "high" } else { "low" };
        about += &format!(", sent {first} byte first ({}-endian)", spelled(&fit.byte_order));
    }
    if fit.is_swapped() {
        about += "; decode and --stream take its bytes the other way round";
    }
    if fit.word_bytes > 1 {
        about += &format!("; each word of {} bytes enters from its last", fit.word_bytes);
        words += &format!(" --data-width {} --byte-order big", 8 * fit.word_bytes);
    }
    let facts = json!({
        "name": name,
        "changed": changes,
        "byte_order": spelled(&fit.byte_order),
        "word_bytes": fit.word_bytes,
        "sure": fit.is_sure(),
    });
    Answer { about: about + if fit.is_sure() { "" } else { "; may be chance" }, words, facts }
}

fn crcs(texts: &[String]) -> Result<Vec<Answer>> {
    let read = |(number, text): (usize, &String)| {
        let bytes = bytes_of(text).and_then(|bytes| match bytes.len() {
            0 | 1 => Err(Error::input("it is too short to hold a byte and a CRC")
                .hint("put the bytes of each message in one pair of quotes")),
            _ => Ok(bytes),
        });
        bytes.map_err(|error| error.at(format!("message {number}")))
    };
    let messages: Vec<Vec<u8>> = (1..).zip(texts).map(read).collect::<Result<_>>()?;
    let fits = crc_search::fits(&messages);
    let Some(best) = fits.first() else {
        let hint = match crc_search::partial_fit(&messages) {
            Some((crc, misfits)) => format!(
                "{} fits all but message {}",
                crc.name.unwrap_or_default(),
                joined(&misfits.iter().map(|at| at + 1).collect::<Vec<_>>(), ", ")
            ),
            None => "an unusual --init or --xor-out shows in three messages of different lengths. Each runs from the first byte that the CRC covers to the CRC's last".into(),
        };
        return Err(Error::check(
            "no CRC of the catalogue fits, and no variant of one shows in these messages",
        )
        .hint(hint));
    };
    let is_one_length = messages.iter().all(|message| message.len() == messages[0].len());
    if !best.is_sure() {
        output::notes(&["so few bits fit some CRC by chance; give more messages".into()]);
    } else if is_one_length && best.changes().iter().any(|it| ["init", "xor_out"].contains(it)) {
        output::notes(&["at one length --init and --xor-out can stand in for each other; add a message of another length".into()]);
    }
    Ok(fits.iter().map(crc_answer).collect())
}

fn scrambler_answers(fit: &scrambler_search::Fit) -> Vec<Answer> {
    let code = &fit.code;
    let answer = |about: String, mut words: String, usual_order: BitOrder| {
        if code.is_inverted() {
            words += " --inverted";
        }
        if code.bit_order != usual_order {
            words += &format!(" --bit-order {}", spelled(&code.bit_order));
        }
        if fit.word_bytes > 1 {
            words += &format!(" --data-width {}", 8 * fit.word_bytes);
        }
        let facts = json!({
            "degree": code.degree(),
            "bit_order": spelled(&code.bit_order),
            "inverted": code.is_inverted(),
            "word_bytes": fit.word_bytes,
            "sure": fit.is_sure(),
        });
        Answer { about, words, facts }
    };
    let by_name = |known: Scrambler, about: String, words: String| {
        let is_same = known.init == code.init;
        let about = about + if is_same { "" } else { ", from another start" };
        let start = if is_same { String::new() } else { format!(" --init {:#x}", code.init) };
        answer(about, words + &start, known.bit_order)
    };
    let standard = |known: Scrambler| {
        let name = known.name.unwrap_or_default();
        by_name(known, format!("the scrambler of {name}"), format!("scrambler --algorithm {name}"))
    };
    let pattern = fit.is_usual_pattern().then(|| {
        let (known, order) = (Scrambler::new(code.taps, code.mode), code.degree());
        by_name(known, format!("PRBS{order}"), format!("prbs --order {order}"))
    });
    let in_form = |form: Form| {
        let ((poly, start), name, flag) = (form.of(code), spelled(&form), form.flag());
        let family = if code.is_inverted() { "prbs" } else { "scrambler" };
        let words = format!("{family} --poly {poly} --form {name} {flag} {start:#x}");
        answer(
            format!("a register of {} bits, in each form", code.degree()),
            words,
            BitOrder::LsbFirst,
        )
    };
    let forms = [Form::Fibonacci, Form::Galois, Form::History].map(in_form);
    fit.standards().into_iter().map(standard).chain(pattern).chain(forms).collect()
}

fn scramblers(text: &str) -> Result<Vec<Answer>> {
    let bytes = bytes_of(text)?;
    if bytes.is_empty() {
        return Err(Error::input("there are no bytes").hint("give those that zeros became"));
    }
    if [0, 0xff].iter().any(|&dead| bytes.iter().all(|&byte| byte == dead)) {
        return Err(Error::check("the bits never change, so no register shows in them")
            .hint("give more bytes; a self-synchronising scrambler needs a one before the zeros"));
    }
    let fit = scrambler_search::fit(&bytes).filter(|fit| fit.is_likely()).ok_or_else(|| {
        let most = (4 * bytes.len() - 4).min(MAX_DEGREE);
        Error::check(format!("no known register fits, nor any of up to {most} bits")).hint(
            "one of d bits needs 2d + 8 bits to show. Give what zeros became, or the XOR of data and line, without a wrong bit",
        )
    })?;
    let doubt =
        format!("so few bits may fit by chance; {} more would tell", 8 * fit.bytes_wanted());
    let words = format!(
        "these are words of {} bits as data_out has them, each with its first byte on the right",
        8 * fit.word_bytes
    );
    let notes = [(!fit.is_sure()).then_some(doubt), (fit.word_bytes > 1).then_some(words)];
    output::notes(&notes.into_iter().flatten().collect::<Vec<_>>());
    Ok(scrambler_answers(&fit))
}

/// Each command stands under a comment, so that a shell takes all of it.
fn text(answers: &[Answer]) -> String {
    let group = |alike: &[Answer]| {
        let commands = alike.iter().map(|answer| format!("hdlgen {}\n", answer.words));
        format!("# {}\n{}", alike[0].about, commands.collect::<String>())
    };
    answers.chunk_by(|a, b| a.about == b.about).map(group).collect()
}

pub(super) fn run(arguments: &Args) -> Result<()> {
    let answers = match &arguments.subject {
        Subject::Crc { messages } => crcs(messages),
        Subject::Scrambler { bytes } => scramblers(&bytes.join(" ")),
    }?;
    if !arguments.json {
        return output::print(&text(&answers));
    }
    let object = |Answer { about, words, mut facts }: Answer| {
        facts["command"] = json!(format!("hdlgen {words}"));
        facts["about"] = json!(about);
        facts
    };
    output::print(&(report::json(&answers.into_iter().map(object).collect::<Vec<_>>()) + "\n"))
}
