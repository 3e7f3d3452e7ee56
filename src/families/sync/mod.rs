//! A sync marker before each frame: its inserter and its finder.

mod check;
mod circuits;
mod model;

use std::sync::Arc;

use clap::Command;
use serde_json::json;

pub(super) use model::Marker;

use super::bytewise;
use crate::algebra::Symbol;
use crate::check::{Bench, Job, Plan};
use crate::circuit::Circuit;
use crate::code::Fingerprint;
use crate::cores::{Core, Cores, End, Frames, Names, Request, example};
use crate::error::Result;
use crate::family::stage::{Frame, Place, Shape, Stage};
use crate::family::{Codec, Coder, Family, Help, Inquiry, Lines, Question, Settings, Traps};
use crate::input::parse_hex_bytes;
use crate::optimize::Goal;
use crate::options::Given;
use crate::report::labelled;

const MAX_MARKER: usize = 8;
const MAX_FRAME: usize = 1 << 14;

/// A marker before each frame, and the finder that locks to it
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Its bytes, the first one first, as 1ACFFC1D
    #[arg(long, value_name = "HEX")]
    marker: String,
    /// The bytes of a frame, without the marker
    #[arg(long, value_name = "BYTES")]
    k: usize,
}

impl Family for Arguments {
    const HELP: Help = Help {
        example: ["sync --marker 1ACFFC1D --k 2", "--emit both", "abcd", "1acffc1dabcd"],
        options: &["--byte-lanes"],
        lacks: &["rates"],
    };

    fn build(self, traps: &mut Traps) -> Result<impl Codec + use<>> {
        let marker = parse_hex_bytes(&self.marker)
            .map_err(|it| it.at("--marker").hint("write two digits a byte"))?;
        refuse_if!(
            !(1..=MAX_MARKER).contains(&marker.len()),
            "a marker has 1 to {MAX_MARKER} bytes"
        )
        .hint("try --marker 1ACFFC1D")?;
        refuse_if!(
            !(1..=MAX_FRAME).contains(&self.k),
            "--k is outside the limits of 1 to {MAX_FRAME} bytes"
        )
        .hint("give the bytes between two markers")?;
        let code = Marker { marker, k: self.k, is_in_band: false };
        let (bits, [strict, _]) = (code.marker_bits(), code.tolerances());
        let is_alike = |&shift: &usize| {
            let differ = bits.iter().zip(&bits[shift..]).filter(|(a, b)| a != b).count();
            differ.min(bits.len() - shift - differ) <= strict
        };
        traps.notes.extend((1..=bits.len() / 4).find(is_alike).map(|shift| {
            format!("the marker looks like itself {shift} bit(s) later, so the finder may lock there; 1ACFFC1D does not")
        }));
        Ok(code)
    }

    fn adapt(action: &str, command: Command) -> Command {
        bytewise::adapt(action, command)
    }
}

impl Marker {
    fn hex(&self) -> String {
        self.marker.iter().map(|byte| format!("{byte:02x}")).collect()
    }

    fn marked(&self, bytes: &[u8]) -> Result<Vec<Frame>> {
        Ok(self.run(End::Encoder, Place::default(), bytewise::frames(bytes, 8 * self.k)?))
    }
}

impl Codec for Marker {
    fn describe(&self) -> Lines {
        let ([strict, lenient], markers) = (self.tolerances(), self.echoes() + 1);
        let lines = [
            ("code", format!("the marker {} before each frame of {} bytes", self.hex(), self.k)),
            (
                "search",
                format!("{markers} in a row with up to {strict} wrong bits, in either polarity"),
            ),
            (
                "lock",
                format!(
                    "one more with up to {lenient}; it holds over {} that have more",
                    model::FLYWHEEL
                ),
            ),
            ("false lock", format!("{:.1e} for each frame's time of noise", self.false_lock())),
        ];
        lines.map(|(label, text)| (label.into(), text)).into()
    }

    fn fingerprint(&self) -> String {
        let mut print = Fingerprint::new("sync");
        print.numbers(self.marker.iter().map(|&byte| byte.into()));
        print.numbers([self.k]);
        print.finish()
    }

    fn encode(&self, bytes: &[Symbol]) -> Result<Vec<Symbol>> {
        bytewise::encode(bytes, |bytes| self.marked(bytes))
    }

    fn info(&self, inquiry: &Inquiry) -> Result<String> {
        let [search, lock] = self.tolerances();
        let object = json!({
            "marker": self.hex(), "k": self.k, "search_errors": search, "lock_errors": lock,
            "markers_to_lock": self.echoes() + 2, "flywheel": model::FLYWHEEL,
            "false_lock": self.false_lock(), "fingerprint": self.fingerprint(),
        });
        Ok(if inquiry.json { format!("{object}\n") } else { labelled(&self.identity()) })
    }

    fn answer(&self, question: &Question) -> Result<()> {
        bytewise::answer(question, false, |bytes| match question.decoding {
            true => Ok(self.run(
                End::Decoder,
                Place::default(),
                bytewise::frames(bytes, 8 * bytes.len())?,
            )),
            false => self.marked(bytes),
        })
    }

    fn coder(&self, end: End, _: Settings) -> Result<Coder<'_>> {
        Ok(Box::new(move |call| match end {
            End::Encoder => bytewise::sent(call, |bytes| self.marked(bytes)),
            End::Decoder => {
                let signal = Frame::default().with_bytes(call.bytes()?);
                Ok(bytewise::found(call, &self.run(end, Place::default(), vec![signal])))
            }
        }))
    }

    fn cores(&self, request: &mut Request) -> Result<Cores> {
        let ends = request.ends("a sync marker")?;
        let byte_lanes = std::mem::take(&mut request.left.byte_lanes);
        Ok(ends
            .iter()
            .map(|&end| Arc::new(Marking { code: self.clone(), end, byte_lanes }) as _)
            .collect())
    }

    fn stage(&self) -> Result<Arc<dyn Stage>> {
        Ok(Arc::new(self.clone()))
    }
}

impl Stage for Marker {
    fn shape(&self) -> Shape {
        let lead = self.echoes() + 2;
        Shape {
            name: "sync",
            takes: Some(8 * self.k),
            finds_frames: true,
            lead,
            ..Shape::default()
        }
    }

    fn coded_bits(&self, _: usize) -> Result<usize> {
        Ok(self.period())
    }

    fn run(&self, end: End, place: Place, frames: Vec<Frame>) -> Vec<Frame> {
        if end == End::Encoder {
            let marker = if self.is_in_band { Vec::new() } else { self.marker_bits() };
            return frames
                .iter()
                .map(|it| it.with(marker.iter().copied().chain(it.bits())))
                .collect();
        }
        let found = frames.iter().flat_map(|signal| self.find(&signal.bits(), place));
        found.filter(|frame| frame.values.len() == 8 * self.k).collect()
    }

    fn circuit(&self, end: End, place: Place, _: &[Given], _: Goal) -> Result<Circuit> {
        if end == End::Encoder {
            circuits::inserter(self)
        } else {
            circuits::finder(self, place, false)
        }
    }
}

#[derive(Debug)]
struct Marking {
    code: Marker,
    end: End,
    byte_lanes: bool,
}

impl Core for Marking {
    fn names(&self) -> Names {
        let Self { code, end, .. } = self;
        Names::new(
            end.pick("marker inserter", "marker finder"),
            format!("sync_{}_{}", code.hex(), code.k),
            end.suffix(),
        )
    }

    fn purpose(&self) -> &'static str {
        self.end.pick(
            "Puts a sync marker before each frame of bytes, so that a receiver can find the \
             frames.",
            "Finds the frames in a stream of bits by their sync markers, at any offset and \
             polarity, and gives their bytes.",
        )
    }

    fn example(&self, job: &Job, bench: &mut Bench) -> Result<String> {
        let (code, random) = (&self.code, &mut bench.random);
        let packet = match self.end {
            End::Encoder => check::marked_frame(code, random),
            End::Decoder => check::first_frame(job, code, random),
        };
        example::packet(packet, bench)
    }

    fn build(&self, _: Goal) -> Result<Circuit> {
        match self.end {
            End::Encoder => circuits::inserter(&self.code),
            End::Decoder => circuits::finder(&self.code, Place::default(), self.byte_lanes),
        }
    }

    fn plan(&self, _: &Job) -> Result<Plan<'_>> {
        let traffic =
            self.end.pick(check::of_inserter as fn(&Job, &Marker, &mut _) -> _, check::of_finder);
        Ok(Plan::Stream(Box::new(move |job, random| Ok(traffic(job, &self.code, random)))))
    }

    fn frames(&self) -> Frames {
        self.end.pick(Frames::AtMost(self.code.k), Frames::None)
    }
}
