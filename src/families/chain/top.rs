//! The transmitter and the receiver: each stage a module, and what lies between them.

use super::glue;
use super::model::{Chain, Step};
use crate::circuit::Circuit;
use crate::circuit::bus::Bus;
use crate::circuit::counter::Counter;
use crate::cores::End;
use crate::error::Result;
use crate::family::stage::Place;
use crate::hdl::{Beat, Bit, Builder, Ports, Signal, Stream, StreamPorts, Word, section};
use crate::netlist::{Definition, Netlist};
use crate::optimize::Goal;
use crate::options::Given;
use crate::soft::Quantised;

/// A chain with its circuit options.
#[derive(Clone, Debug)]
pub(super) struct Settings {
    pub chain: Chain,
    /// For each stage, those that this end of it takes.
    pub given: Vec<Vec<Given>>,
    pub soft: Quantised,
    pub erasures: bool,
    pub traceback: usize,
    pub fold: usize,
    pub byte_lanes: bool,
}

impl Settings {
    pub fn message_bus(&self) -> Bus {
        let Step { stage, place, .. } = &self.chain.steps[0];
        Bus { lanes: 1, bits: stage.width(*place), msb_first: false, byte_lanes: self.byte_lanes }
    }

    pub fn line_bus(&self, end: End) -> Bus {
        let Step { stage, place, shape, .. } = &self.chain.steps[self.chain.steps.len() - 1];
        let (lanes, bits) = match shape.soft {
            Some(trellis) => {
                (if place.is_free { 2 } else { trellis.outputs }, end.pick(1, self.soft.bits))
            }
            None if shape.finds_frames && end == End::Decoder => (1, 1),
            None => (1, stage.width(*place)),
        };
        Bus { lanes, bits, ..self.message_bus() }
    }

    fn circuit(&self, at: usize, end: End, blind: Option<usize>, goal: Goal) -> Result<Circuit> {
        let Step { stage, place, words, .. } = &self.chain.steps[at];
        stage
            .circuit(end, Place { blind, ..*place }, &self.given[at], goal)
            .map_err(|it| it.at(format!("`{words}`")))
    }
}

/// The modules so far, which have their place in the chain in their names where those would clash.
#[derive(Default)]
struct Modules {
    names: Vec<String>,
    latency: usize,
}

fn width(netlist: &Netlist, port: &str) -> usize {
    netlist.input(port).map_or(0, |port| port.bits.len())
}

impl Modules {
    fn pass(
        &mut self,
        stream: Stream,
        [name, comment]: [&str; 2],
        circuit: Circuit,
        more: &[(&str, Word)],
    ) -> (Stream, Ports) {
        let earlier = self.names.iter().filter(|other| *other == name).count();
        self.names.push(name.into());
        self.latency += circuit.latency;
        let name = if earlier == 0 { name.to_owned() } else { format!("{name}{}", earlier + 1) };
        section(&name, comment);
        // Where frames never end, every beat is whole.
        let whole = !Word::zeros(width(&circuit.netlist, "s_axis_tkeep"));
        let stream = stream.map(|beat| Beat {
            keep: if beat.keep.is_empty() { whole } else { beat.keep },
            ..beat
        });
        stream.through_module(
            Definition { name, comment: comment.into(), netlist: circuit.netlist },
            more,
        )
    }

    /// With an adapter before it, where the widths differ.
    fn stage(
        &mut self,
        mut stream: Stream,
        (step, end): (&Step, End),
        circuit: Circuit,
    ) -> Result<(Stream, Ports)> {
        // The outermost stage's `tuser` has erasures.
        let is_verdict = end == End::Decoder && !step.place.is_outermost;
        let verdict = if is_verdict { stream.user.width() } else { 0 };
        let (from, to) = (stream.data.width(), width(&circuit.netlist, "s_axis_tdata"));
        let beats = step.place.frame.map_or(1, |bits| bits.div_ceil(to));
        if from != to {
            let adapter =
                glue::fitted(Circuit::new(glue::adapter(from, to)?, 2), verdict, beats, 0)?;
            let comment = format!("From {from} bits a beat to {to}");
            stream = self.pass(stream, ["adapter", &comment], adapter, &[]).0;
        }
        let verdict = if step.shape.reads_verdict { 0 } else { verdict };
        let circuit = glue::fitted(circuit, verdict, beats, end.pick(0, step.delay()))?;
        Ok(self.pass(stream, [step.shape.name, &step.words], circuit, &[]))
    }
}

fn input(ports: StreamPorts) -> Stream {
    section("handshake", "No beat is taken during a reset");
    Stream::input(ports)
}

pub(super) fn transmitter(settings: &Settings, goal: Goal) -> Result<Circuit> {
    let (chain, message, line) =
        (&settings.chain, settings.message_bus(), settings.line_bus(End::Encoder));
    let (module, mut modules) = (Builder::new(), Modules::default());
    let last = chain.frame().is_none().then_some("The last beat of a frame");
    let data = (message.width(), "The message; the top bit of a beat is first");
    let input = input(StreamPorts { data, last, ..StreamPorts::default() });
    let count = |bits: usize| {
        Counter::new("frame", "beats of a frame", bits / message.bits, input.fire()).last
    };
    let last = chain.frame().map_or(input.last, count);
    let mut stream = input.map(|beat| Beat { data: message.unpack(beat.data), last, ..beat });
    for (at, step) in chain.steps.iter().enumerate() {
        if step.place.is_free {
            stream = stream.map(|beat| Beat { last: Bit::ZERO, ..beat });
        }
        // A marker that the frames have themselves needs no inserter.
        if step
            .place
            .frame
            .is_none_or(|bits| !step.shape.finds_frames || step.stage.coded_bits(bits) != Ok(bits))
        {
            stream = modules
                .stage(
                    stream,
                    (step, End::Encoder),
                    settings.circuit(at, End::Encoder, None, goal)?,
                )?
                .0;
        }
    }
    let is_free = chain.steps[chain.steps.len() - 1].place.is_free;
    let keep = if is_free { Word::EMPTY } else { stream.keep };
    let what = if line.lanes > 1 {
        "Coded bits, the first in bit 0"
    } else {
        "Coded bits, the first on top"
    };
    (stream.map(|beat| Beat { data: line.pack(beat.data), keep, ..beat })).output(
        what,
        if is_free { "Never high: the signal has no end" } else { "The last beat of a frame" },
    );
    Ok(Circuit::new(module.finish()?, modules.latency))
}

/// The bits of a verdict, which count with a frame's last beat.
const BAD: usize = 0;
const CORRECTED: usize = 1;
const DOUBTED: usize = 2;

pub(super) fn receiver(settings: &Settings, goal: Goal) -> Result<Circuit> {
    let (chain, message, line) =
        (&settings.chain, settings.message_bus(), settings.line_bus(End::Decoder));
    let (outermost, is_searching) = (chain.steps.len() - 1, chain.finder().is_some());
    let outer = settings.circuit(outermost, End::Decoder, None, goal)?;
    let (module, mut modules) = (Builder::new(), Modules::default());
    let framing = |port: &str| if is_searching { 0 } else { width(&outer.netlist, port) };
    let what = if line.lanes > 1 {
        "A value for each coded bit, the first lowest"
    } else {
        "Coded bits, the first on top"
    };
    let input = input(StreamPorts {
        data: (line.width(), what),
        keep: framing("s_axis_tkeep"),
        last: (framing("s_axis_tlast") > 0).then_some("The last beat of a frame"),
        user: (width(&outer.netlist, "s_axis_tuser"), "A bit for each value that is erased"),
    });
    let mut stream = input.map(|beat| Beat { data: line.unpack(beat.data), ..beat });
    let blind = chain.trellis().filter(|_| is_searching).map(|_| outer.latency / settings.fold);
    let (retry, mut locked) = (Word::wire("retry", usize::from(blind.is_some())), Word::EMPTY);
    if blind.is_some() {
        let aligner =
            Circuit::new(glue::aligner(settings.soft, settings.erasures, chain.guesses().1)?, 1);
        let names = ["aligner", "Tries the pairings, phases and rotations of the signal in turn"];
        stream = modules.pass(stream, names, aligner, &[("retry", retry)]).0;
        stream = stream.map(|beat| Beat { last: Bit::ZERO, ..beat });
    }
    let mut outer = Some(outer);
    for (at, step) in chain.steps.iter().enumerate().rev() {
        let circuit =
            outer.take().map_or_else(|| settings.circuit(at, End::Decoder, blind, goal), Ok)?;
        let ports;
        (stream, ports) = modules.stage(stream, (step, End::Decoder), circuit)?;
        if step.shape.finds_frames {
            retry.drive(ports.word("retry"));
            locked = ports.word("locked");
        }
    }
    (stream.map(|beat| Beat { data: message.pack(beat.data), keep: Word::EMPTY, ..beat }))
        .output("The message; the top bit of a beat is first", "The last beat of a frame");
    if chain.has_verdict() {
        let about = match stream.user.width() > DOUBTED {
            true => "A frame between two bad markers counts only if it needed no correction",
            false => "What the stages have found",
        };
        section("verdict", about);
        let verdict = stream.user.resize(3) & stream.last;
        let is_bad = verdict.bit(BAD) | (verdict.bit(DOUBTED) & verdict.bit(CORRECTED));
        let corrected = verdict.bit(CORRECTED) & !is_bad;
        Word::from_iter([is_bad, corrected])
            .output("m_axis_tuser", "With tlast: {corrected, uncorrectable}");
        corrected.output("corrected", "With tlast: a block code changed the frame");
        is_bad.output("uncorrectable", "With tlast: discard the frame");
    }
    locked.bits().for_each(|locked| locked.output("locked", "The frames are found"));
    Ok(Circuit::new(module.finish()?, modules.latency))
}
