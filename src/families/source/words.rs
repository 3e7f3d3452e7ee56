//! `hdlgen encode` and `hdlgen decode` for source codes.

use serde_json::json;

use super::model::SourceCode;
use super::report::symbols;
use crate::algebra::Symbol;
use crate::code::Status;
use crate::error::Result;
use crate::family::{Codec, Style, Words, verdict};
use crate::input::{Alphabet, Expected, format_digits, parse_digits};

/// A line for each block of a message, with its codeword.
fn steps(code: &SourceCode, message: &[Symbol], style: Style) -> Vec<String> {
    let step = |block: &[Symbol]| {
        let codeword = format_digits(code.codeword(block), code.table.radix);
        format!("{codeword} is {}", symbols(code, block.iter().copied()))
    };
    message.chunks(code.block).filter(|_| style.explain).map(step).collect()
}

pub(super) fn encode(code: &SourceCode, words: &Words, style: Style) -> Result<()> {
    let alphabet = Alphabet::new(code.alphabet, &code.names);
    words.answer(Expected::Message(&alphabet), |text| {
        let message = alphabet.parse(text)?;
        let digits = code.encode(&message)?;
        let line = || format_digits(&digits, code.table.radix);
        Ok(style.show(steps(code, &message, style), line, || json!({"codeword": digits})))
    })
}

pub(super) fn decode(code: &SourceCode, words: &Words, style: Style) -> Result<()> {
    let (radix, mut failures) = (code.table.radix, 0);
    words.answer(Expected::Digits { radix }, |text| {
        let (message, fault) = code.decode_prefix(&parse_digits(text, radix)?);
        failures += usize::from(fault.is_some());
        let line = || match fault {
            Some(fault) => format!("{}  {fault}", Status::Uncorrectable),
            None => symbols(code, message.iter().copied()),
        };
        let object = || match fault {
            Some(fault) => {
                json!({"status": Status::Uncorrectable.to_string(), "cause": fault.to_string()})
            }
            None => json!({"status": Status::Clean.to_string(), "message": message}),
        };
        Ok(style.show(steps(code, &message, style), line, object))
    })?;
    verdict(failures)
}
