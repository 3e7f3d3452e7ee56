//! `hdlgen encode` and `hdlgen decode` on the words of a block code.

use serde_json::json;

use super::decoder::WordDecoder;
use super::dumps::Dump;
use crate::algebra::Symbol;
use crate::code::{BlockCode, Decoded, Status, explain};
use crate::error::Result;
use crate::family::{Question, check_message, verdict};
use crate::host;
use crate::input::{self, Expected, joined};

pub(super) fn encode(block: &BlockCode, question: &Question) -> Result<()> {
    let Question { command, words, style, .. } = question;
    let (field, length) = (&block.field, block.k());
    let (dump, mut doubt) = (Dump { command, block, decoder: None }, None);
    words.answer(Expected::Word { field, length }, |text| {
        let parsed = input::parse_word(text, field, length, style.msb_first);
        let (message, notation) = parsed.map_err(|error| dump.way_out(text, error))?;
        note_first(&mut doubt, || dump.shortfall(text));
        check_message(field, &message, length)?;
        let codeword = block.encode(&message);
        let steps = style.steps(|| explain::encoding(block, &message, notation))?;
        let line = || notation.format(&codeword, field);
        Ok(style.show(steps, line, || json!({"codeword": codeword})))
    })
}

pub(super) fn decode(block: &BlockCode, question: &Question) -> Result<()> {
    let Question { command, words, style, reach, erasures, .. } = question;
    let (decoder, field, length) = (WordDecoder::new(block, *reach)?, &block.field, block.n());
    let dump = Dump { command, block, decoder: Some(&decoder) };
    let (mut uncorrectable, mut doubt) = (0, None);
    words.answer(Expected::Word { field, length }, |text| {
        let parsed = input::parse_received(text, field, length, style.msb_first);
        let (word, notation) = parsed.map_err(|error| dump.way_out(text, error))?;
        let (decoded, steps) = decoder.run(style.explain.then_some(notation), &word, erasures)?;
        note_first(&mut doubt, || {
            dump.shortfall(text).or_else(|| dump.padded(text, &word, &decoded))
        });
        uncorrectable += usize::from(decoded.status == Status::Uncorrectable);
        let address_error = block.is_address_error(&decoded.syndrome);
        let line = || {
            let spell = |word: &[Symbol]| notation.format(word, field);
            let found = decoded.correction.as_ref();
            let words = found.map(|found| [spell(&found.message), spell(&found.codeword)]);
            as_line(&decoded, words, spell)
                + if address_error == Some(true) { "  address_error" } else { "" }
        };
        let object = || {
            let mut object = as_json(&decoded);
            address_error
                .into_iter()
                .for_each(|is_wrong| object["address_error"] = is_wrong.into());
            object
        };
        Ok(style.show(steps, line, object))
    })?;
    verdict(uncorrectable)
}

/// Of a list of words, only the first doubtful one gets a note.
fn note_first(doubt: &mut Option<String>, find: impl FnOnce() -> Option<String>) {
    if doubt.is_none() {
        *doubt = find();
        host::notes(doubt.as_slice());
    }
}

pub(super) fn as_json(decoded: &Decoded) -> serde_json::Value {
    let mut object = json!({"status": decoded.status.to_string(), "syndrome": decoded.syndrome});
    if let Some(found) = &decoded.correction {
        object["message"] = json!(found.message);
        object["codeword"] = json!(found.codeword);
        object["errors"] = json!(found.errors);
    }
    object
}

/// `words` are the message and the codeword as they are written, and `spell` writes the syndrome.
pub(super) fn as_line(
    decoded: &Decoded,
    words: Option<[String; 2]>,
    spell: impl Fn(&[Symbol]) -> String,
) -> String {
    let mut line = decoded.status.to_string();
    if let Some([message, codeword]) = words {
        line += &format!("  message={message}  codeword={codeword}");
    }
    if !decoded.syndrome.is_empty() {
        line += &format!("  syndrome={}", spell(&decoded.syndrome));
    }
    if let Some(found) = decoded.correction.as_ref().filter(|found| !found.errors.is_empty()) {
        line += &format!("  errors={}", joined(&found.errors, ","));
    }
    line
}
