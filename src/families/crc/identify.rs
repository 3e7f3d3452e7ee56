//! `hdlgen identify crc`.

use itertools::Itertools;
use serde_json::json;

use super::model::Crc;
use super::search;
use crate::error::{Error, Result};
use crate::families::captured::bytes_of;
use crate::family::{Identified, Identify};
use crate::host;
use crate::options::{ByteOrder, spelled};

pub(super) const IDENTIFY: Identify = Identify {
    about: "The CRCs and byte orders that fit some messages",
    bytes: "The bytes of a message that ends with its CRC, the first one first. More messages, of \
            different lengths, tell more",
    examples: ["'01 03 00 00 00 0A C5 CD'", "3132333435363738392639f4cb 616263c2412435 --json"],
    find: crcs,
};

/// By its entry's name, where options can turn the entry into it.
fn crc_words(crc: &Crc, entry: &Crc) -> String {
    if (crc.reflect_in, crc.reflect_out) != (entry.reflect_in, entry.reflect_out) {
        return format!("crc {}", crc.parameters());
    }
    let values = [("--init", crc.init, entry.init), ("--xor-out", crc.xor_out, entry.xor_out)];
    let changed = values.into_iter().filter(|(_, value, usual)| value != usual);
    let options = changed.map(|(flag, value, _)| format!(" {flag} {}", crc.hex(value))).join("");
    format!("crc --algorithm {}{options}", entry.name.unwrap_or_default())
}

fn crc_answer(fit: &search::Fit) -> Identified {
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
    Identified { about: about + if fit.is_sure() { "" } else { "; may be chance" }, words, facts }
}

fn message(text: &str) -> Result<Vec<u8>> {
    let bytes = bytes_of(text)?;
    refuse_if!(bytes.len() < 2, "it is too short to hold a byte and a CRC")
        .hint("put the bytes of each message in one pair of quotes")?;
    Ok(bytes)
}

fn crcs(texts: &[String]) -> Result<Vec<Identified>> {
    let read = |(text, number): (&String, usize)| {
        message(text).map_err(|error| error.at(format!("message {number}")))
    };
    let messages: Vec<Vec<u8>> = texts.iter().zip(1..).map(read).try_collect()?;
    let fits = search::fits(&messages);
    let Some(best) = fits.first() else {
        let hint = match search::partial_fit(&messages) {
            Some((crc, misfits)) => format!(
                "{} fits all but message {}",
                crc.name.unwrap_or_default(),
                misfits.iter().map(|at| at + 1).join(", ")
            ),
            None => "an unusual --init or --xor-out shows in three messages of different lengths. Each runs from the first byte that the CRC covers to the CRC's last".into(),
        };
        let cause = "no CRC of the catalogue fits, and no variant of one shows in these messages";
        return Err(Error::check(cause).hint(hint));
    };
    let is_one_length = messages.iter().map(Vec::len).all_equal();
    if !best.is_sure() {
        host::notes(&["so few bits fit some CRC by chance; give more messages".into()]);
    } else if is_one_length && best.changes().iter().any(|it| ["init", "xor_out"].contains(it)) {
        host::notes(&["at one length --init and --xor-out can stand in for each other; add a message of another length".into()]);
    }
    Ok(fits.iter().map(crc_answer).collect())
}
