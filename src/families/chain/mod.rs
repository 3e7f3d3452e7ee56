//! Whole links: stream codes in a row, as one design.

mod acquisition;
mod arguments;
mod check;
mod cores;
mod dispersal;
mod glue;
mod model;
mod top;

use clap::{Command, ValueEnum};
use itertools::Itertools;
use serde_json::json;

pub(super) use arguments::Arguments;
use model::Chain;

use super::bytewise;
use crate::algebra::Symbol;
use crate::awgn::{Channel, Link, Reception};
use crate::cores::{Cores, End, Request};
use crate::error::{Error, Notes, Result};
use crate::family::stage::Frame;
use crate::family::{
    Answer, Catalogue, Codec, Coder, Data, Family, Help, Inquiry, Lines, Question, Settings, Traps,
    parsed, with_options,
};
use crate::host;
use crate::options::{BitOrder, Reach, SoftFormat};
use crate::report::{Listing, columns, labelled};
use crate::soft::{Quantised, Soft};

/// In a trial of `rates`.
const FRAMES_A_TRIAL: usize = 64;

#[derive(clap::Args)]
struct Values {
    /// Each byte is one received value in its low B bits. With `real`, four bytes are a float, low
    /// byte first and positive for a 0
    #[arg(long, value_name = "B|real")]
    soft: Option<Soft>,
    /// What the bits of a value mean [default: signed]
    #[arg(long, requires = "soft")]
    soft_format: Option<SoftFormat>,
}

fn standards() -> impl Iterator<Item = [String; 2]> {
    let values =
        arguments::Algorithm::value_variants().iter().filter_map(ValueEnum::to_possible_value);
    values.map(|it| {
        [it.get_name().into(), it.get_help().map(ToString::to_string).unwrap_or_default()]
    })
}

impl Family for Arguments {
    const HELP: Help = Help {
        example: [
            "chain 'crc --algorithm CRC-8' 'convolutional --algorithm gsm'",
            "--soft 3 --emit both",
            "--hex 41",
            "--hex 34f3a83000",
        ],
        options: &[
            "--soft --soft-format --erasures --traceback --fold --max-latency --pipeline --byte-lanes",
        ],
        lacks: &[],
    };
    const CATALOGUE: Option<Catalogue> = Some(Catalogue {
        subject: ["chains", "The named links"],
        list: || {
            let objects =
                standards().map(|[name, stages]| json!({"name": name, "definition": stages}));
            Ok(Listing {
                text: columns(["name", "definition"], standards()),
                objects: objects.collect(),
            })
        },
        meant_by: |word| {
            standards().any(|it| it[0] == word).then(|| format!("chain --algorithm {word}"))
        },
    });

    fn build(self, traps: &mut Traps) -> Result<impl Codec + use<>> {
        self.chain(traps)
    }

    /// Its own plain arguments are the stages.
    fn adapt(action: &str, command: Command) -> Command {
        let command = match action {
            "decode" => with_options::<Values>(command, "Words"),
            "encode" => command,
            _ => return command,
        };
        bytewise::adapt(action, command.mut_arg("word", |word| word.long("word").hide(true)))
    }
}

impl Chain {
    fn encoded(&self, bytes: &[u8]) -> Result<Vec<Frame>> {
        let bits = self.frame().unwrap_or(8 * bytes.len());
        let frames = self.sizes(bits).and_then(|_| bytewise::frames(bytes, bits))?;
        let is_wrong = |frame: &Frame| self.first_byte.is_some_and(|byte| frame.bytes()[0] != byte);
        if let Some(at) = frames.iter().position(is_wrong) {
            return Err(input_error!("packet {} does not begin with 0x47", at + 1)
                .hint("give a transport stream"));
        }
        Ok(self.send(frames))
    }

    fn delay_note(&self) -> Notes {
        let delay = self.delay();
        let note = format!(
            "the last {delay} frames are partly left in the interleaver; to get them out, append {delay} more"
        );
        Vec::from_iter((delay > 0).then_some(note))
    }

    /// A signal as one frame where the receiver searches, and else as those that it must hold.
    fn framed(&self, values: Vec<f32>, is_packed: bool) -> Result<Vec<Frame>> {
        let frame = |values: &[f32]| Frame { values: values.to_vec(), ..Frame::default() };
        if self.finder().is_some() {
            return Ok(vec![frame(&values)]);
        }
        let coded = |bits: usize| self.sizes(bits).ok()?.pop();
        let padded = |bits: usize| if is_packed { bits.next_multiple_of(8) } else { bits };
        let bits = match self.frame() {
            Some(bits) => coded(bits).filter(|&bits| values.len().is_multiple_of(padded(bits))),
            None => (8..=values.len())
                .step_by(8)
                .filter_map(coded)
                .find(|&bits| padded(bits) == values.len()),
        };
        let bits = bits.ok_or_else(|| {
            input_error!("{} coded bits are no whole frames of this chain", values.len())
                .hint("give what `encode` gives")
        })?;
        Ok(values.chunks(padded(bits)).map(|values| frame(&values[..bits])).collect())
    }

    fn values(&self, bytes: &[u8], Values { soft, soft_format }: &Values) -> Result<Vec<Frame>> {
        let values = match *soft {
            None => Frame::default().with_bytes(bytes.iter().copied()).values,
            Some(Soft::Bits(bits)) => {
                let soft = Quantised { bits, format: soft_format.unwrap_or_default() };
                let number = |byte: u8| match soft.format {
                    // A negative value may have its sign in all the high bits, or not.
                    SoftFormat::Signed if usize::from(byte) >> bits == 0 => {
                        Ok(soft.value(byte.into()))
                    }
                    SoftFormat::Signed => soft.typed((byte as i8).into()),
                    _ => soft.typed(byte.into()),
                };
                bytes.iter().copied().map(number).try_collect()?
            }
            Some(Soft::Real) => {
                let (floats, rest) = bytes.as_chunks();
                let values = floats.iter().copied().map(f32::from_le_bytes).collect_vec();
                refuse_if!(
                    !rest.is_empty() || !values.iter().all(|it| it.abs() < 1e15),
                    "these bytes are no floats"
                )
                .hint("each value takes four, the low one first")?;
                values
            }
        };
        self.framed(values, soft.is_none())
    }
}

impl Codec for Chain {
    fn describe(&self) -> Lines {
        let name = self.name.as_ref().map_or(String::new(), |name| format!(" ({name})"));
        let mut lines = vec![("code".into(), format!("chain{name}"))];
        lines.extend(
            (1..).zip(&self.steps).map(|(at, step)| (format!("stage {at}"), step.words.clone())),
        );
        let frames = match self.frame() {
            Some(bits) if bits.is_multiple_of(8) => {
                format!("{} bytes each, counted from the reset", bits / 8)
            }
            Some(bits) => format!("{bits} bits each, counted from the reset"),
            None => "whole bytes, up to tlast".into(),
        };
        lines.push(("frames".into(), frames));
        let delay = format!("a frame leaves the receiver once {} more have gone in", self.delay());
        lines.extend((self.delay() > 0).then(|| ("delay".into(), delay)));
        lines
    }

    fn fingerprint(&self) -> String {
        self.fingerprint.clone()
    }

    fn encode(&self, bytes: &[Symbol]) -> Result<Vec<Symbol>> {
        bytewise::encode(bytes, |bytes| self.encoded(bytes))
    }

    fn info(&self, inquiry: &Inquiry) -> Result<String> {
        // A pattern runs on from frame to frame, so many frames tell the rate.
        let rate = self.frame().map(|bits| {
            let sent = self.send(vec![Frame::of(vec![false; bits]); 8]);
            (8 * bits) as f64 / sent.iter().map(|frame| frame.values.len()).sum::<usize>() as f64
        });
        let object = json!({
            "name": self.name, "stages": self.steps.iter().map(|step| &step.words).collect_vec(),
            "frame_bits": self.frame(), "rate": rate, "delay_frames": self.delay(), "fingerprint": self.fingerprint,
        });
        let rate = rate.map(|rate| ("rate".to_owned(), format!("{rate:.4}")));
        Ok(if inquiry.json {
            format!("{object}\n")
        } else {
            labelled(&[self.identity(), Vec::from_iter(rate)].concat())
        })
    }

    fn answer(&self, question: &Question) -> Result<()> {
        let has_bytes = question.matches.contains_id("bytes");
        refuse_if!(!has_bytes, "a chain takes its bytes from --hex or --file")
            .hint("give one; `--file -` is stdin")?;
        refuse_if!(!question.erasures.is_empty(), "a chain takes no --erasures here")
            .hint("give zeros to --soft real")?;
        if question.decoding {
            let values = parsed(question.matches)?;
            return bytewise::answer(question, self.has_verdict(), |bytes| {
                Ok(self.receive(self.values(bytes, &values)?, None, true))
            });
        }
        host::notes(&self.delay_note());
        bytewise::answer(question, false, |bytes| self.encoded(bytes))
    }

    fn coder(&self, end: End, settings: Settings) -> Result<Coder<'_>> {
        Ok(Box::new(move |call| {
            if end == End::Encoder {
                let sent = bytewise::sent(call, |bytes| self.encoded(bytes))?;
                return Ok(Answer { notes: self.delay_note(), ..sent });
            }
            let Settings { soft, soft_format, .. } = settings;
            let signal = match &call.word {
                Data::Bytes(bytes) => self.values(bytes, &Values { soft, soft_format })?,
                _ => match call.values(&settings)? {
                    Some(values) => self.framed(values, false)?,
                    // One soft bit is a bit for each item, where otherwise an item is a byte.
                    None if soft.is_some() => {
                        self.framed(Frame::of(call.bits(BitOrder::LsbFirst)?).values, false)?
                    }
                    None => self.values(&call.bytes()?, &Values { soft, soft_format })?,
                },
            };
            Ok(bytewise::found(call, &self.receive(signal, None, true)))
        }))
    }

    fn heeds(&self) -> &'static str {
        "--soft"
    }

    fn cores(&self, request: &mut Request) -> Result<Cores> {
        cores::cores(self, request)
    }

    fn link(&self, reception: &Reception) -> Result<Link<'_>> {
        refuse_if!(
            reception.reach != Reach::default(),
            "the stages of a chain have their own reach"
        )
        .hint("leave out --correct, --complete and --burst")?;
        refuse_if!(
            self.trellis().is_none()
                && (reception.soft != Soft::HARD || reception.traceback.is_some()),
            "only a convolutional code as the last stage takes --soft and --traceback"
        )
        .hint("leave them out")?;
        let bits = match (self.frame(), reception.frame_bits) {
            (Some(bits), None) => bits,
            (None, bits) => bits.unwrap_or(1000),
            _ => {
                return Err(Error::input("the stages fix the size of a frame")
                    .hint("leave out --frame-bits"));
            }
        };
        let sizes = self.sizes(bits)?;
        let (line, period) = (sizes[sizes.len() - 1], self.finder().map(|at| sizes[at + 1]));
        // The receiver is in step after the first frames, and the last only push the others out.
        let lead = self.lead();
        let (all, traceback) =
            (lead + FRAMES_A_TRIAL + self.delay() + 1, reception.traceback.or(Some(0)));
        let trial = move |channel: &mut Channel| {
            let first = Frame::default().with_bytes(self.first_byte).bits();
            let frame =
                |_| Frame::of(first.iter().copied().chain(channel.message(bits - first.len())));
            let sent = (0..all).map(frame).collect_vec();
            let noisy = |(at, frame): (usize, &Frame)| Frame {
                values: channel.send(&frame.bits()),
                at,
                ..Frame::default()
            };
            let signal = self.send(sent.clone()).iter().enumerate().map(noisy).collect();
            let found = self.receive(signal, traceback, false);
            let outcome =
                |index: usize| match found.iter().find(|it| it.at / period.unwrap_or(1) == index) {
                    Some(frame) => {
                        let pairs = frame.values.iter().zip(&sent[index].values);
                        (pairs.filter(|(a, b)| a != b).count(), frame.uncorrectable)
                    }
                    None => (bits / 2, true),
                };
            (lead..lead + FRAMES_A_TRIAL).map(outcome).collect()
        };
        Ok(Link {
            about: format!("the receiver's stages, once the phase is found; frames of {bits} bits"),
            bits,
            rate: bits as f64 / line as f64,
            frames: FRAMES_A_TRIAL,
            cost: all * line * 20,
            trial: Box::new(trial),
        })
    }
}
