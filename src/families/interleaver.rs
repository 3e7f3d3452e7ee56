//! Forney's convolutional interleaver, on bytes.

use std::collections::VecDeque;
use std::sync::Arc;

use clap::Command;
use serde_json::json;

use super::bytewise;
use crate::algebra::Symbol;
use crate::check::{Bench, Job, Packet, Plan, Traffic, Values, one_in};
use crate::circuit::Circuit;
use crate::code::{Fingerprint, Status};
use crate::cores::{Core, Cores, End, Frames, Names, Request, example};
use crate::error::Result;
use crate::family::stage::{Frame, Place, Shape, Stage};
use crate::family::{
    Answer, Codec, Coder, Family, Help, Inquiry, Lines, Question, Settings, Traps,
};
use crate::hdl::{
    Beat, Bit, Builder, Ram, Signal, Stream, StreamPorts, Word, section, when, width_for,
};
use crate::optimize::Goal;
use crate::options::Given;
use crate::report::labelled;

const MAX_BYTES: usize = 1 << 20;

/// Forney's convolutional interleaver, on bytes
#[derive(clap::Args, Clone, Copy, Debug)]
pub(crate) struct Interleaver {
    /// Byte p goes through branch p mod I
    #[arg(long, value_name = "I")]
    branches: usize,
    /// Branch j holds j times M bytes, zeros at first
    #[arg(long, value_name = "M")]
    delay: usize,
    /// The bytes that each branch of a chain's deinterleaver holds beyond that.
    #[arg(skip)]
    padding: usize,
}

impl Family for Interleaver {
    const HELP: Help = Help {
        example: [
            "interleaver --branches 3 --delay 1",
            "--emit both",
            "0102030405060708",
            "0100000402000705",
        ],
        options: &["--byte-lanes"],
        lacks: &["rates"],
    };

    fn build(self, _: &mut Traps) -> Result<impl Codec + use<>> {
        let Self { branches, delay, .. } = self;
        refuse_if!(branches < 2 || delay == 0, "that would interleave nothing")
            .hint("give two branches or more, and a delay of one or more; DVB has 12 and 17")?;
        let bytes = branches.saturating_mul(branches - 1).saturating_mul(delay) / 2;
        refuse_if!(bytes >= MAX_BYTES, "the branches are past the limit of {MAX_BYTES} bytes")
            .hint("take fewer, or a shorter delay")?;
        Ok(self)
    }

    fn adapt(action: &str, command: Command) -> Command {
        bytewise::adapt(action, command)
    }
}

impl Interleaver {
    fn longest(self) -> usize {
        (self.branches - 1) * self.delay
    }

    /// Of a byte that passes both ends.
    fn pair_delay(self) -> usize {
        self.branches * self.longest()
    }

    fn placed(self, end: End, place: Place) -> Self {
        let bytes = self.shape().delay_in_frames(place) * place.frame.unwrap_or(0) / 8;
        Self {
            padding: end.pick(0, bytes.saturating_sub(self.pair_delay()) / self.branches),
            ..self
        }
    }

    fn storage(self) -> usize {
        self.pair_delay() / 2 + self.branches * self.padding
    }

    fn pass(self, end: End, bytes: &[u8]) -> Vec<u8> {
        let length = |branch: usize| {
            end.pick(branch, self.branches - 1 - branch) * self.delay + self.padding
        };
        let mut lines: Vec<VecDeque<u8>> =
            (0..self.branches).map(|it| vec![0; length(it)].into()).collect();
        let pass = |(at, &byte): (usize, &u8)| {
            lines[at % self.branches].push_back(byte);
            lines[at % self.branches].pop_front()
        };
        bytes.iter().enumerate().filter_map(pass).collect()
    }
}

impl Codec for Interleaver {
    fn describe(&self) -> Lines {
        let Self { branches, delay, .. } = self;
        let rule =
            format!("byte p goes through branch p mod {branches}; branch j holds {delay} j bytes");
        vec![
            ("code".into(), format!("Forney interleaver, I = {branches}, M = {delay}")),
            (
                "rule".into(),
                rule + ", zeros at first. The deinterleaver has them in the other order",
            ),
            ("delay".into(), format!("{} bytes through both ends", self.pair_delay())),
        ]
    }

    fn fingerprint(&self) -> String {
        let mut print = Fingerprint::new("interleaver");
        print.numbers([self.branches, self.delay]);
        print.finish()
    }

    fn encode(&self, bytes: &[Symbol]) -> Result<Vec<Symbol>> {
        bytewise::encode(bytes, |bytes| {
            Ok(vec![Frame::default().with_bytes(self.pass(End::Encoder, bytes))])
        })
    }

    fn info(&self, inquiry: &Inquiry) -> Result<String> {
        let object = json!({
            "branches": self.branches, "delay": self.delay, "pair_delay": self.pair_delay(),
            "storage": self.storage(), "fingerprint": self.fingerprint(),
        });
        Ok(if inquiry.json { format!("{object}\n") } else { labelled(&self.identity()) })
    }

    fn answer(&self, question: &Question) -> Result<()> {
        let end = if question.decoding { End::Decoder } else { End::Encoder };
        bytewise::answer(question, false, |bytes| {
            Ok(vec![Frame::default().with_bytes(self.pass(end, bytes))])
        })
    }

    fn coder(&self, end: End, _: Settings) -> Result<Coder<'_>> {
        Ok(Box::new(move |call| {
            let bytes = call.of_bytes(&self.pass(end, &call.bytes()?));
            Ok(match end {
                End::Encoder => Answer::sent(bytes),
                End::Decoder => Answer::found(Status::Clean, Some(bytes)),
            })
        }))
    }

    fn cores(&self, request: &mut Request) -> Result<Cores> {
        // That holds without being asked for.
        request.left.byte_lanes = false;
        Ok(request
            .ends("an interleaver")?
            .iter()
            .map(|&end| Arc::new(Branches(*self, end)) as _)
            .collect())
    }

    fn stage(&self) -> Result<Arc<dyn Stage>> {
        Ok(Arc::new(*self))
    }
}

impl Stage for Interleaver {
    fn shape(&self) -> Shape {
        Shape {
            name: "interleaver",
            unit: 8,
            round: 8 * self.branches,
            delay: 8 * self.pair_delay(),
            ..Shape::default()
        }
    }

    fn run(&self, end: End, place: Place, frames: Vec<Frame>) -> Vec<Frame> {
        let all: Vec<u8> = frames.iter().flat_map(Frame::bytes).collect();
        let mut passed = self.placed(end, place).pass(end, &all).into_iter();
        frames.iter().map(|it| it.with_bytes(passed.by_ref().take(it.values.len() / 8))).collect()
    }

    fn circuit(&self, end: End, place: Place, _: &[Given], goal: Goal) -> Result<Circuit> {
        let code = self.placed(end, place);
        refuse_if!(
            code.storage() >= MAX_BYTES,
            "a delay of whole frames is past the limit of {MAX_BYTES} bytes"
        )
        .hint("take a number of branches that divides the frame")?;
        Branches(code, end).build(goal)
    }
}

#[derive(Debug)]
struct Branches(Interleaver, End);

impl Core for Branches {
    fn names(&self) -> Names {
        let Self(Interleaver { branches, delay, .. }, end) = self;
        Names::new(
            end.pick("interleaver", "deinterleaver"),
            format!("interleaver_{branches}_{delay}"),
            end.suffix(),
        )
    }

    fn purpose(&self) -> &'static str {
        self.1.pick(
            "Spreads neighbouring bytes far apart, so that a burst on the line falls into \
             many codewords.",
            "Puts interleaved bytes back in order, which scatters a burst of errors.",
        )
    }

    fn example(&self, _: &Job, bench: &mut Bench) -> Result<String> {
        let Self(code, end) = *self;
        let bytes = Vec::from_iter(1..=16);
        let beats = |[data, last]: [&'static str; 2], bytes: &[u8]| {
            let beat = |&byte: &u8| Values::new().number(data, byte.into(), 8).bit(last, false);
            bytes.iter().map(beat).collect()
        };
        let packet = Packet {
            about: "Sixteen bytes that count up. A branch gives zeros until it is full.".into(),
            sent: beats(["s_axis_tdata", "s_axis_tlast"], &bytes),
            expected: beats(["m_axis_tdata", "m_axis_tlast"], &code.pass(end, &bytes)),
        };
        example::packet(packet, bench)
    }

    fn build(&self, _: Goal) -> Result<Circuit> {
        let Self(code, end) = *self;
        let (longest, last) = (
            code.longest() + code.padding,
            "It keeps its place in the stream, while the bytes move",
        );
        let module = Builder::new();
        let input = Stream::input(StreamPorts {
            data: (8, "A byte"),
            last: Some(last),
            ..StreamPorts::default()
        });
        let output = Stream::from_pipeline(|| {
            let byte = input.take_when(Bit::ONE);
            section(
                "address",
                "The branches lie end to end in one ring, which turns back a place in each round",
            );
            let bits = width_for(code.storage());
            let [first, final_length] = end.pick([0, longest], [longest, code.padding]);
            let length =
                Word::register_from("length", Word::from(first).resize(width_for(longest)));
            let (start, rounds) =
                (Word::register_from("start", !Word::zeros(bits)), Word::register("rounds", bits));
            let (tail, round_ends, is_full) =
                (start + length, length.equals(final_length), Bit::register("full"));
            when(byte.valid, || {
                length
                    .clear_when(round_ends)
                    .drive(end.pick(length + code.delay, length - code.delay));
                start.drive(round_ends.mux(!(rounds + 1), tail));
                rounds.drive_when(round_ends, rounds + 1);
                is_full.set_when(rounds.resize(length.width()).equals(longest));
            });

            section(
                "branches",
                "A byte enters at the start of its branch, and one leaves at its end; zero until it is full",
            );
            let ram = Ram::new("branches", 1 << bits, 8).collision_free();
            when(byte.valid, || ram.write(start, byte.data));
            let is_filled = is_full | length.at_most(rounds.resize(length.width()));
            let stored = ram.read(tail) & is_filled.delayed("filled");
            let byte = byte.delayed("taken");
            Beat { data: length.any().delayed("stored").mux(stored, byte.data), ..byte }
                .delayed("moved")
        });
        output.output("A byte", last);
        Ok(Circuit::new(module.finish()?, 2).says("rate", "a byte in each clock"))
    }

    fn plan(&self, _: &Job) -> Result<Plan<'_>> {
        let Self(code, end) = *self;
        Ok(Plan::Stream(Box::new(move |job, random| {
            let mut packet = |length: usize| {
                let bytes: Vec<u8> = (0..length).map(|_| random.u8(..)).collect();
                let lasts: Vec<bool> = (0..length).map(|_| one_in(random, 7)).collect();
                let beats = |[data, last]: [&'static str; 2], bytes: &[u8]| {
                    let beat = |(&byte, &ends): (&u8, &bool)| {
                        Values::new().number(data, byte.into(), 8).bit(last, ends)
                    };
                    bytes.iter().zip(&lasts).map(beat).collect()
                };
                let sent = beats(["s_axis_tdata", "s_axis_tlast"], &bytes);
                let expected = beats(["m_axis_tdata", "m_axis_tlast"], &code.pass(end, &bytes));
                Packet { about: format!("{length} bytes from a reset"), sent, expected }
            };
            // The ring comes round, where that can be afforded.
            let filled = code.pair_delay() + 2 * code.branches;
            let long = if job.brief { filled.min(8000) } else { filled.max(job.size / 4) };
            let packets = [long, long.min(filled) + 1, code.branches, long.min(filled) + 2]
                .map(&mut packet)
                .into();
            let covered = vec![format!("{long} bytes from a reset on, and shorter runs")];
            Ok(Traffic {
                packets,
                covered,
                exact_latency: job.generated,
                back_to_back: true,
                needs_reset: true,
                sustained: None,
            })
        })))
    }

    fn frames(&self) -> Frames {
        Frames::None
    }
}
