//! The frames that go through a transmitter, and through a receiver that need not search.

use fastrand::Rng;
use itertools::Itertools;

use super::top::Settings;
use crate::check::{Job, Packet, Traffic, Values, below, one_in, pack, random_bits};
use crate::circuit::bus::Bus;
use crate::cores::End;
use crate::error::{Error, Result};
use crate::family::stage::Frame;

impl Settings {
    pub(super) fn random_frames(&self, count: usize, random: &mut Rng) -> Vec<Frame> {
        let chain = &self.chain;
        let any_length = |random: &mut Rng| {
            let bits = 8 * (1 + below(random, 24));
            (8..=bits).rev().step_by(8).find(|&bits| chain.sizes(bits).is_ok()).unwrap_or(8)
        };
        let frame = |_| {
            let bits = chain.frame().unwrap_or_else(|| any_length(random));
            let mut all = random_bits(random, bits);
            let first = Frame::default().with_bytes(chain.first_byte).bits();
            all[..first.len()].copy_from_slice(&first);
            Frame::of(all)
        };
        (0..count).map(frame).collect()
    }

    /// Of a receiver that searches.
    pub(super) fn frames_in_flight(&self, job: &Job) -> usize {
        let frame = self.chain.finder().and_then(|at| self.chain.steps[at].place.frame);
        job.latency / self.fold / frame.unwrap_or(1) + 2
    }

    /// The lanes that carry a frame on the line.
    pub(super) fn lanes(&self, frame: &Frame, end: End) -> Vec<u16> {
        match (self.chain.trellis(), end) {
            (Some(_), End::Decoder) => {
                frame.values.iter().map(|&it| self.soft.lane(it) as u16).collect()
            }
            _ => frame.numbers(self.line_bus(end).bits),
        }
    }
}

/// The beats of one frame on a side, with those of its `tlast` and `tkeep` that the module has.
fn beats(job: &Job, [data, last, keep]: [&'static str; 3], bus: Bus, lanes: &[u16]) -> Vec<Values> {
    let beat = |(index, part): (usize, &[u16])| {
        let ports = [
            (last, vec![(index + 1) * bus.lanes >= lanes.len()]),
            (keep, (0..bus.lanes).map(|lane| lane < part.len()).collect()),
            ("s_axis_tuser", vec![false; if data.starts_with('s') { bus.lanes } else { 0 }]),
        ];
        let present = ports
            .into_iter()
            .filter(|(port, bits)| job.interface.width(port) > 0 && !bits.is_empty());
        let beat = Values::new().word(data, bus.spread(&pack(part, bus.bits), || false));
        present.fold(beat, |beat, (port, bits)| beat.word(port, bits))
    };
    lanes.chunks(bus.lanes).enumerate().map(beat).collect()
}

const FIRST_FRAMES: usize = 2;
const INPUT: [&str; 3] = ["s_axis_tdata", "s_axis_tlast", "s_axis_tkeep"];
const OUTPUT: [&str; 3] = ["m_axis_tdata", "m_axis_tlast", "m_axis_tkeep"];

fn sent(job: &Job, settings: &Settings, frames: Vec<Frame>) -> [Vec<Values>; 2] {
    let (chain, message, line) =
        (&settings.chain, settings.message_bus(), settings.line_bus(End::Encoder));
    let sent = frames
        .iter()
        .flat_map(|it| beats(job, INPUT, message, &it.numbers(message.bits)))
        .collect();
    let (outermost, coded) = (&chain.steps[chain.steps.len() - 1], chain.send(frames));
    let lanes = coded.iter().map(|frame| settings.lanes(frame, End::Encoder)).collect_vec();
    let expected = match chain.frame().filter(|_| chain.finder().is_some()) {
        // The lanes of an unfinished beat wait for the next frame.
        Some(_) if outermost.place.is_free => {
            let whole = lanes[0].chunks_exact(line.lanes);
            let beat =
                |part| Values::new().word(OUTPUT[0], line.spread(&pack(part, line.bits), || false));
            whole.map(|part| beat(part).bit(OUTPUT[1], false)).collect()
        }
        Some(bits) => {
            let period = chain.sizes(bits).map_or(1, |sizes| sizes[sizes.len() - 1] / line.bits);
            lanes[0].chunks(period).flat_map(|lanes| beats(job, OUTPUT, line, lanes)).collect()
        }
        None => lanes.iter().flat_map(|lanes| beats(job, OUTPUT, line, lanes)).collect(),
    };
    [sent, expected]
}

fn delivered(job: &Job, settings: &Settings, frame: &Frame) -> Vec<Values> {
    let (chain, message) = (&settings.chain, settings.message_bus());
    let mut beats = beats(job, OUTPUT, message, &frame.numbers(message.bits));
    let count = beats.len();
    for (at, beat) in beats.iter_mut().enumerate().filter(|_| chain.has_verdict()) {
        let (last, bad) = (at + 1 == count, frame.uncorrectable);
        let flags = [last && bad, last && frame.corrected && !bad];
        // The data of a lost frame means nothing, and no more does what a later stage makes of it.
        let known = if bad { Values::new().bit(OUTPUT[1], last) } else { std::mem::take(beat) };
        *beat = known
            .bit("uncorrectable", flags[0])
            .bit("corrected", flags[1])
            .word("m_axis_tuser", flags.into());
    }
    beats
}

fn noisy(settings: &Settings, frames: Vec<Frame>, random: &mut Rng) -> Vec<Frame> {
    let chain = &settings.chain;
    let mut coded = chain.send(frames);
    for frame in &mut coded {
        let odds = [usize::MAX, frame.values.len(), 40, 6][below(random, 4)];
        let most = if chain.trellis().is_some() { settings.soft.most() as usize } else { 1 };
        for value in &mut frame.values {
            *value *= (below(random, most + 1) | 1) as f32
                * if one_in(random, odds) { -1.0 } else { 1.0 };
        }
    }
    coded
}

fn received(job: &Job, settings: &Settings, coded: Vec<Frame>) -> [Vec<Values>; 2] {
    let (chain, line) = (&settings.chain, settings.line_bus(End::Decoder));
    let sent = coded
        .iter()
        .flat_map(|it| beats(job, INPUT, line, &settings.lanes(it, End::Decoder)))
        .collect();
    let expected = |frame| delivered(job, settings, frame);
    let frames = chain.receive(coded, Some(settings.traceback), false);
    [sent, frames.iter().flat_map(expected).collect()]
}

/// A signal that suits a searching receiver's first guess, so that stalls do not change what it finds.
pub(super) fn first_frames(job: &Job, settings: &Settings, random: &mut Rng) -> Result<Traffic> {
    let mut chain = settings.chain.clone();
    chain.steps.iter_mut().for_each(|step| step.place.is_causal = true);
    let count = chain.lead() + chain.delay() + FIRST_FRAMES + settings.frames_in_flight(job);
    let draw = |is_damaged: bool| {
        let sent = settings.random_frames(count, random);
        let mut signal = chain.send(sent.clone());
        let period = signal[0].values.len() / count;
        let damaged = signal[0].values.iter_mut().skip(period * 7 / 8).step_by(period);
        damaged.filter(|_| is_damaged).for_each(|value| *value = -*value);
        let found = chain.receive(signal.clone(), Some(settings.traceback), false);
        let is_right =
            |frame: &Frame| !frame.uncorrectable && sent.iter().any(|it| it.values == frame.values);
        found.get(..FIRST_FRAMES)?.iter().all(is_right).then(|| (signal.remove(0), found))
    };
    // Data that looks like a marker would delay the lock.
    let draws = [true, true, true, false, false, false].into_iter().filter_map(draw);
    let (signal, found) = draws.min_by_key(|(_, found)| found[0].at).ok_or_else(|| {
        Error::input("the data hides this marker, so there is no testbench")
            .hint("take a longer one")
    })?;
    let packet = Packet {
        about: format!("{count} frames from a reset"),
        sent: beats(
            job,
            INPUT,
            settings.line_bus(End::Decoder),
            &settings.lanes(&signal, End::Decoder),
        ),
        expected: found[..FIRST_FRAMES]
            .iter()
            .flat_map(|it| delivered(job, settings, it))
            .collect(),
    };
    let covered = vec![format!(
        "the first {FIRST_FRAMES} frames found in a signal that begins with a marker"
    )];
    Ok(Traffic { packets: vec![packet], covered, needs_reset: true, ..Traffic::default() })
}

pub(super) fn example(job: &Job, settings: &Settings, end: End, random: &mut Rng) -> Packet {
    let chain = &settings.chain;
    let frames = settings.random_frames(1 + end.pick(0, chain.delay()), random);
    let (about, [sent, expected]) = match (end, chain.finder()) {
        (End::Encoder, _) => {
            ("One frame goes in, and the line's bits come out.", sent(job, settings, frames))
        }
        (End::Decoder, None) => (
            "A signal without noise comes in, and its first frame comes out.",
            received(job, settings, chain.send(frames)),
        ),
        (End::Decoder, Some(_)) => match first_frames(job, settings, random) {
            Ok(mut traffic) => {
                let Packet { sent, mut expected, .. } = traffic.packets.remove(0);
                expected.truncate(expected.len() / FIRST_FRAMES);
                let about =
                    "A signal comes in until the receiver has found the frames and given one.";
                (about, [sent, expected])
            }
            Err(_) => {
                let [sent, _] = received(job, settings, chain.send(frames));
                ("The start of a signal, while the receiver searches.", [sent, Vec::new()])
            }
        },
    };
    Packet { about: about.into(), sent, expected }
}

pub(super) fn traffic(job: &Job, settings: &Settings, end: End, random: &mut Rng) -> Traffic {
    let chain = &settings.chain;
    let least = 2 + end.pick(0, chain.delay());
    let count = if job.brief {
        least
    } else {
        (job.size / chain.frame().unwrap_or(100) / 4).max(least + 8)
    };
    let packet = |count: usize| {
        let frames = settings.random_frames(count, random);
        let [sent, expected] = if end == End::Encoder {
            sent(job, settings, frames)
        } else {
            received(job, settings, noisy(settings, frames, random))
        };
        Packet { about: format!("{count} frames from a reset"), sent, expected }
    };
    let packets = [count, count, least, least, least]
        .into_iter()
        .take(if job.brief { 1 } else { 5 })
        .map(packet)
        .collect();
    let what = end.pick("", ": clean, damaged and lost ones");
    let covered = vec![format!("runs of up to {count} frames from a reset on{what}")];
    Traffic { packets, covered, needs_reset: true, ..Traffic::default() }
}
