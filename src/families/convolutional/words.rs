//! `hdlgen encode` and `hdlgen decode` on the frames of a convolutional code.

use std::path::PathBuf;

use itertools::Itertools;
use serde_json::json;

use super::model::{Convolutional, erase};
use super::trellis::Trellis;
use super::viterbi::{Traceback, Viterbi};
use crate::code::Status;
use crate::error::Result;
use crate::family::{Question, Words, parsed};
use crate::host;
use crate::input::{Expected, has_hex_prefix, parse_bits, parse_hex_bytes, parse_values};
use crate::options::SoftFormat;
use crate::soft::{Quantised, Soft, hard};

#[derive(clap::Args)]
pub(super) struct Frame {
    /// One frame as bytes, the first bit on top. A WORD is a frame's bits in the order sent
    #[arg(long, value_name = "BYTES", conflicts_with = "word")]
    hex: Option<String>,
    #[command(flatten)]
    drawing: Drawing,
}

#[derive(clap::Args)]
pub(super) struct Drawing {
    /// Draw the trellis of a small code
    #[arg(long, value_name = "FILE.svg")]
    trellis: Option<PathBuf>,
}

impl Drawing {
    pub fn draw<'a>(&self, trellis: impl FnOnce() -> Result<Trellis<'a>>) -> Result<()> {
        let Some(path) = &self.trellis else { return Ok(()) };
        refuse_if!(
            path.extension().is_none_or(|it| !it.eq_ignore_ascii_case("svg")),
            "the trellis is an SVG file"
        )
        .hint("try --trellis trellis.svg")?;
        host::write_file(path, trellis()?.svg()?)
    }
}

#[derive(clap::Args)]
pub(super) struct Reception {
    /// A WORD is a list of values of B bits, as 3,-4,0; or with `real` of decimals, positive for a 0
    #[arg(long, value_name = "B|real")]
    soft: Option<Soft>,
    /// What the bits of a value mean [default: signed]
    #[arg(long, requires = "soft")]
    soft_format: Option<SoftFormat>,
    /// Decode as the circuit does with this traceback [default: by maximum likelihood]
    #[arg(long, value_name = "D", conflicts_with_all = ["explain", "trellis"])]
    traceback: Option<usize>,
}

/// Bits, and whether they were typed as bytes.
fn read(text: &str, is_hex: bool) -> Result<(Vec<bool>, bool)> {
    if !is_hex && !has_hex_prefix(text) {
        return Ok((parse_bits(text)?, false));
    }
    let bytes = parse_hex_bytes(text).map_err(|error| error.hint("write two digits a byte"))?;
    Ok((
        bytes.iter().flat_map(|byte| (0..8).rev().map(move |at| byte >> at & 1 == 1)).collect(),
        true,
    ))
}

fn digits(bits: &[bool]) -> Vec<u8> {
    bits.iter().map(|&bit| u8::from(bit)).collect()
}

/// Zeros fill the last byte.
fn spell(bits: &[bool], as_bytes: bool) -> String {
    let byte =
        |bits: &[bool]| (0..bits.len()).fold(0, |all, at| all | u8::from(bits[at]) << (7 - at));
    match as_bytes {
        true => bits.chunks(8).map(|bits| format!("{:02x}", byte(bits))).collect(),
        false => digits(bits).iter().join(""),
    }
}

pub(super) fn answer(code: &Convolutional, question: &Question) -> Result<()> {
    let Frame { hex, drawing } = parsed(question.matches)?;
    let words = Words { typed: hex.clone().map_or(question.words.typed.clone(), |hex| vec![hex]) };
    refuse_if!(drawing.trellis.is_some() && words.typed.len() != 1, "--trellis draws one frame")
        .hint("give it as one WORD")?;
    let job = Job { code, question, is_hex: hex.is_some(), drawing };
    if !question.decoding {
        return words.answer(Expected::BitsOrBytes, |text| job.encode(text));
    }
    let reception: Reception = parsed(question.matches)?;
    let soft = reception.soft.filter(|&soft| soft != Soft::HARD);
    refuse_if!(soft.is_some() && job.is_hex, "--hex gives hard decisions")
        .hint("give soft values as a list, such as 3,-4,0")?;
    refuse_if!(
        soft == Some(Soft::Real) && reception.soft_format.is_some(),
        "decimals have no --soft-format"
    )
    .hint("leave it out")?;
    let traceback = reception.traceback.map(|depth| code.traceback(depth)).transpose()?;
    let expected = if soft.is_some() { Expected::Values } else { Expected::BitsOrBytes };
    words.answer(expected, |text| {
        let format = reception.soft_format.unwrap_or_default();
        let received = match soft {
            None => job.hard(text),
            Some(Soft::Bits(bits)) => Received::soft(text, Some(Quantised { bits, format })),
            Some(Soft::Real) => Received::soft(text, None),
        };
        job.decode(received?, traceback)
    })
}

struct Received {
    values: Vec<f32>,
    typed: Vec<String>,
    is_bytes: bool,
}

impl Received {
    fn soft(text: &str, lanes: Option<Quantised>) -> Result<Self> {
        let value = |&(typed, number): &(&str, f64)| {
            let Some(lanes) = lanes else { return Ok(number as f32) };
            refuse_if!(number.fract() != 0.0, "{typed} is no whole number")
                .hint("try --soft real")?;
            lanes.typed(number as i64)
        };
        let items = parse_values(text)?;
        let typed = items.iter().map(|item| item.0.to_owned()).collect();
        Ok(Self { values: items.iter().map(value).try_collect()?, typed, is_bytes: false })
    }
}

struct Job<'a> {
    code: &'a Convolutional,
    question: &'a Question<'a>,
    is_hex: bool,
    drawing: Drawing,
}

impl Job<'_> {
    /// A WORD in bytes is answered with its prefix.
    fn spell(&self, bits: &[bool], as_bytes: bool) -> String {
        format!("{}{}", if as_bytes && !self.is_hex { "0x" } else { "" }, spell(bits, as_bytes))
    }

    fn encode(&self, text: &str) -> Result<String> {
        let (code, style, (message, is_bytes)) =
            (self.code, self.question.style, read(text, self.is_hex)?);
        code.check_frame(message.len())?;
        let (codeword, path) = (code.codeword(&message), code.windows(&message));
        let trellis = || Trellis::new(code, path.len(), &path, None);
        self.drawing.draw(trellis)?;
        let object = || {
            let mut object = json!({"message": digits(&message), "codeword": digits(&codeword)});
            if is_bytes {
                object["codeword_hex"] = spell(&codeword, true).into();
            }
            object
        };
        let steps = style.steps(|| Ok(trellis()?.encoding()))?;
        Ok(style.show(steps, || self.spell(&codeword, is_bytes), object))
    }

    fn hard(&self, text: &str) -> Result<Received> {
        let (mut bits, is_bytes) = read(text, self.is_hex)?;
        host::notes(is_bytes.then(|| self.code.drop_padding(&mut bits)).flatten().as_slice());
        let typed = digits(&bits).iter().map(u8::to_string).collect();
        Ok(Received { values: bits.into_iter().map(hard).collect(), typed, is_bytes })
    }

    fn decode(&self, received: Received, traceback: Option<Traceback>) -> Result<String> {
        let (code, style) = (self.code, self.question.style);
        let Received { mut values, mut typed, is_bytes } = received;
        code.check_received(values.len())?;
        erase(&mut values, &self.question.erasures)?;
        self.question.erasures.iter().for_each(|&at| typed[at] = "?".into());
        let message = Viterbi::new(code).decode(&values, traceback);
        let (codeword, path) = (code.codeword(&message), code.windows(&message));
        let errors = code.disagreements(&message, &values);
        let status = if errors.is_empty() { Status::Clean } else { Status::Corrected };
        let trellis = || Trellis::new(code, path.len(), &path, Some((&values, &typed)));
        self.drawing.draw(trellis)?;
        let is_bytes = is_bytes && message.len().is_multiple_of(8);
        let line = || {
            let [message, codeword] = [&message, &codeword].map(|bits| self.spell(bits, is_bytes));
            let label = if errors.is_empty() { "" } else { "  errors=" };
            format!(
                "{status}  message={message}  codeword={codeword}{label}{}",
                errors.iter().join(",")
            )
        };
        let object = || {
            let mut object = json!({
                "status": status.to_string(), "message": digits(&message),
                "codeword": digits(&codeword), "errors": errors,
            });
            if is_bytes {
                object["message_hex"] = spell(&message, true).into();
                object["codeword_hex"] = spell(&codeword, true).into();
            }
            object
        };
        Ok(style.show(style.steps(|| Ok(trellis()?.decoding()))?, line, object))
    }
}
