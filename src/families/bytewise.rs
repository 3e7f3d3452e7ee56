//! `hdlgen encode` and `hdlgen decode` for the codes that work on a run of bytes.

use std::path::PathBuf;

use clap::Command;
use serde_json::json;

use crate::algebra::{Field, Symbol};
use crate::code::Status;
use crate::error::{Error, Result};
use crate::family::stage::Frame;
use crate::family::{Answer, Call, Question, Words, check_message, parsed, with_options};
use crate::host;
use crate::input::{Expected, parse_hex_bytes, read_bytes};

#[derive(clap::Args)]
#[command(group(clap::ArgGroup::new("bytes").conflicts_with("word")))]
pub(super) struct Bytes {
    /// These bytes in hexadecimal, the first one first; a WORD is the same
    #[arg(long, value_name = "BYTES", group = "bytes")]
    hex: Option<String>,
    /// The bytes of this file, or of stdin for `-`
    #[arg(long, group = "bytes")]
    pub file: Option<String>,
    /// With --hex or --file: write the resulting bytes to this file
    #[arg(short, long, value_name = "FILE", requires = "bytes")]
    output: Option<PathBuf>,
}

pub(super) fn adapt(action: &str, command: Command) -> Command {
    if matches!(action, "encode" | "decode") {
        with_options::<Bytes>(command, "Words")
    } else {
        command
    }
}

fn status(frame: &Frame) -> Status {
    match frame {
        Frame { uncorrectable: true, .. } => Status::Uncorrectable,
        Frame { corrected: true, .. } => Status::Corrected,
        _ => Status::Clean,
    }
}

/// `run` gives the frames that some bytes become. With `judges`, each decoded one has a status.
pub(super) fn answer(
    question: &Question,
    judges: bool,
    run: impl Fn(&[u8]) -> Result<Vec<Frame>>,
) -> Result<()> {
    let (Bytes { hex, file, output }, style) = (parsed(question.matches)?, question.style);
    refuse_if!(style.explain, "this code has no steps to --explain")
        .hint("`hdlgen info` shows its rule")?;
    let is_piped = output.as_ref().is_some_and(|path| path.as_os_str() == "-");
    refuse_if!(is_piped && style.json, "bytes and text cannot share stdout")
        .hint("give -o a file")?;
    output.as_deref().map_or(Ok(()), host::check_file)?;
    let (mut lost, mut written) = (0, Vec::new());
    let mut answer = |bytes: &[u8]| {
        refuse_if!(bytes.is_empty(), "there are no bytes").hint("give some")?;
        let mut frames = run(bytes)?;
        if !question.decoding {
            frames = vec![Frame::default().with_bytes(frames.iter().flat_map(Frame::bytes))];
        } else if frames.is_empty() {
            return Err(Error::check("no whole frame was found")
                .hint("check the code's options, or give more of the signal"));
        }
        lost += frames.iter().filter(|frame| frame.uncorrectable).count();
        written.extend(frames.iter().flat_map(Frame::bytes));
        let show = |frame: &Frame| {
            let hex: String = frame.bytes().iter().map(|byte| format!("{byte:02x}")).collect();
            let object = || match question.decoding {
                true => json!({"status": status(frame).to_string(), "message_hex": hex}),
                false => json!({"codeword_hex": hex}),
            };
            let has_status = question.decoding && judges;
            style.show(
                Vec::new(),
                || {
                    if has_status {
                        format!("{}  message={hex}", status(frame))
                    } else {
                        hex.clone()
                    }
                },
                object,
            )
        };
        Ok(frames.iter().map(show).collect::<Vec<_>>().join("\n"))
    };
    let of_hex =
        |text: &str| parse_hex_bytes(text).map_err(|error| error.hint("write two digits a byte"));
    match file.map(|file| read_bytes(&file)).or(hex.map(|hex| of_hex(&hex))) {
        None => {
            Words::answer(&question.words, Expected::BitsOrBytes, |text| answer(&of_hex(text)?))?
        }
        Some(bytes) => {
            let text = answer(&bytes?)?;
            output.as_ref().map_or(Ok(()), |path| host::write_file(path, written))?;
            if output.is_none() || style.json {
                host::print(&(text + "\n"))?;
            }
        }
    }
    Err(Error::check(match lost {
        0 => return Ok(()),
        1 => "a frame is uncorrectable".into(),
        _ => format!("{lost} frames are uncorrectable"),
    }))
}

/// The frames that an encoder sends, as one word.
pub(super) fn sent(call: &Call, run: impl Fn(&[u8]) -> Result<Vec<Frame>>) -> Result<Answer> {
    let bytes = call.bytes()?;
    refuse_if!(bytes.is_empty(), "there are no bytes").hint("give some")?;
    let bytes: Vec<u8> = run(&bytes)?.iter().flat_map(Frame::bytes).collect();
    Ok(Answer::sent(call.of_bytes(&bytes)))
}

/// The frames that a decoder found, and their messages as one with the worst verdict.
pub(super) fn found(call: &Call, frames: &[Frame]) -> Answer {
    let whole = Frame {
        corrected: frames.iter().any(|frame| frame.corrected),
        uncorrectable: frames.is_empty() || frames.iter().any(|frame| frame.uncorrectable),
        ..Frame::default()
    };
    let bytes: Vec<u8> = frames.iter().flat_map(Frame::bytes).collect();
    let message = (!frames.is_empty()).then(|| call.of_bytes(&bytes));
    let each = |frame| Answer::found(status(frame), Some(call.of_bytes(&frame.bytes())));
    Answer { frames: frames.iter().map(each).collect(), ..Answer::found(status(&whole), message) }
}

/// The library's `encode`, whose symbols are bytes.
pub(super) fn encode(
    message: &[Symbol],
    run: impl Fn(&[u8]) -> Result<Vec<Frame>>,
) -> Result<Vec<Symbol>> {
    check_message(&Field::new(256)?, message, message.len())?;
    let frames = run(&message.iter().map(|&byte| byte as u8).collect::<Vec<_>>())?;
    Ok(frames.iter().flat_map(|frame| frame.numbers(8)).collect())
}

/// Bytes as frames of so many bits, each of which zeros fill up to whole bytes.
pub(super) fn frames(bytes: &[u8], bits: usize) -> Result<Vec<Frame>> {
    let size = bits.div_ceil(8);
    refuse_if!(
        !bytes.len().is_multiple_of(size),
        "there are {} bytes, where each frame has {size}",
        bytes.len()
    )
    .hint("give whole frames")?;
    let frame = |bytes: &[u8]| {
        let mut frame = Frame::default().with_bytes(bytes.iter().copied());
        frame.values.truncate(bits);
        frame
    };
    Ok(bytes.chunks(size).map(frame).collect())
}
