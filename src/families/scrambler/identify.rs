//! `hdlgen identify scrambler`.

use serde_json::json;

use super::model::{Form, MAX_DEGREE, Scrambler};
use super::search;
use crate::error::{Error, Result};
use crate::families::captured::bytes_of;
use crate::family::{Identified, Identify};
use crate::host;
use crate::options::{BitOrder, spelled};

pub(super) const IDENTIFY: Identify = Identify {
    about: "The shortest register that gives a sequence",
    bytes: "The bytes that zeros became, the first one first",
    examples: ["ff e1 1d 9a ed 85", "'C2D2768D 1F26B368' --json"],
    find: |bytes| scramblers(&bytes.join(" ")),
};

fn scrambler_answers(fit: &search::Fit) -> Vec<Identified> {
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
        Identified { about, words, facts }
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
        let about = format!("a register of {} bits, in each form", code.degree());
        answer(about, words, BitOrder::LsbFirst)
    };
    let forms = [Form::Fibonacci, Form::Galois, Form::History].map(in_form);
    fit.standards().into_iter().map(standard).chain(pattern).chain(forms).collect()
}

fn scramblers(text: &str) -> Result<Vec<Identified>> {
    let bytes = bytes_of(text)?;
    refuse_if!(bytes.is_empty(), "there are no bytes").hint("give those that zeros became")?;
    if [0, 0xff].iter().any(|&dead| bytes.iter().all(|&byte| byte == dead)) {
        return Err(Error::check("the bits never change, so no register shows in them")
            .hint("give more bytes; a self-synchronising scrambler needs a one before the zeros"));
    }
    let fit = search::fit(&bytes).filter(|fit| fit.is_likely()).ok_or_else(|| {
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
    host::notes(&notes.into_iter().flatten().collect::<Vec<_>>());
    Ok(scrambler_answers(&fit))
}
