//! Drives any AXI4-Stream core: stalls on both sides, resets in mid-flight, and the handshake's
//! rules. What the beats mean is the business of whoever makes the [`Traffic`].

use std::collections::VecDeque;
use std::fmt;

use crate::check::bench::{Bench, Sample};
use crate::check::vectors::values::{Level, Values, below, one_in, show};
use crate::error::{Error, Result};
use crate::options::Reset;

/// Beats that go in, and those that must come out for them.
#[derive(Clone, Debug)]
pub(crate) struct Packet {
    /// Names the case in a report of failure.
    pub about: String,
    /// Every input but the handshake; one that is left out gets junk.
    pub sent: Vec<Values>,
    /// Any outputs but the handshake; one that is left out is not compared.
    pub expected: Vec<Values>,
}

/// Packets that a core must take in any order, each leaving it ready for the next.
#[derive(Clone, Debug, Default)]
pub(crate) struct Traffic {
    pub packets: Vec<Packet>,
    /// Lines for the report.
    pub covered: Vec<String>,
    /// Whether an idle core's first beat must come exactly its stated latency after the first input.
    pub exact_latency: bool,
    /// Whether, without stalls, the side with more beats must move one in every clock.
    pub back_to_back: bool,
}

impl Traffic {
    /// The clocks that one packet spends in a core.
    pub fn span(&self, latency: usize) -> usize {
        let beats = self.packets.iter().map(|packet| packet.sent.len().max(packet.expected.len()));
        beats.max().unwrap_or(0) + latency
    }
}

/// The clocks for which a core may take or give nothing.
pub(crate) fn patience(span: usize) -> usize {
    1000 + 8 * span
}

/// How willing the two sides are.
#[derive(Clone, Copy)]
enum Pace {
    /// In how many of eight clocks the source offers a beat, and the sink takes one.
    Random { offer: usize, take: usize },
    /// The sink raises `tready` only once it has seen `tvalid`.
    ReadyAfterValid,
    /// The sink now and then stops for long enough to fill every buffer.
    LongStalls,
    /// The source waits until all that it sent has come out.
    OneAtATime,
}

const FULL_RATE: Pace = Pace::Random { offer: 8, take: 8 };
const PACES: [Pace; 7] = [
    FULL_RATE,
    Pace::Random { offer: 6, take: 6 },
    Pace::LongStalls,
    Pace::Random { offer: 8, take: 3 },
    Pace::Random { offer: 3, take: 8 },
    Pace::ReadyAfterValid,
    Pace::OneAtATime,
];

/// The beats of a packet, port by port.
struct Sent<'a>(&'a Packet);

impl fmt::Display for Sent<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 1100;
        let beats = &self.0.sent;
        for (index, (port, _)) in beats.iter().take(1).flat_map(Values::iter).enumerate() {
            write!(f, "{}{port} =", if index == 0 { "" } else { "\n            " })?;
            for bits in beats.iter().take(SHOWN).filter_map(|beat| beat.get(port)) {
                write!(
                    f,
                    " {}",
                    crate::check::vectors::values::hex_digits(
                        &crate::check::vectors::values::known(bits)
                    )
                )?;
            }
            f.write_str(if beats.len() > SHOWN { " ..." } else { "" })?;
        }
        Ok(())
    }
}

/// When things happened in a run, in clocks from its start.
#[derive(Default)]
struct Timing {
    first_in: Option<usize>,
    first_out: Option<usize>,
    last_in: usize,
    beats_in: usize,
    last_out: usize,
    beats_out: usize,
}

/// Both ends of the link, from one reset or pause to the next.
struct Link<'a> {
    pace: Pace,
    /// (packet, beat) still to go in, and still to come out.
    unsent: VecDeque<(&'a Packet, usize)>,
    awaited: VecDeque<(&'a Packet, usize)>,
    offering: bool,
    /// The output beat that the sink did not take in the last clock.
    refused: Option<Vec<Level>>,
    stall_left: usize,
    patience: usize,
    quiet: usize,
    clock: usize,
    timing: Timing,
}

fn payload(sample: &Sample) -> Result<Vec<Level>> {
    let pins = sample.interface.outputs.iter().filter(|pin| pin.name.starts_with("m_axis_"));
    let mut all = Vec::new();
    for pin in pins {
        let levels = sample.levels(&pin.name);
        if levels.contains(&None) {
            return Err(Error::check(format!("{} = {} in a valid beat", pin.name, show(levels))));
        }
        all.extend(levels);
    }
    Ok(all)
}

impl<'a> Link<'a> {
    fn new(packets: impl Iterator<Item = &'a Packet>, pace: Pace, span: usize) -> Self {
        let beats =
            packets.flat_map(|packet| (0..packet.sent.len()).map(move |beat| (packet, beat)));
        Self {
            pace,
            unsent: beats.collect(),
            awaited: VecDeque::new(),
            offering: false,
            refused: None,
            stall_left: 0,
            patience: patience(span),
            quiet: 0,
            clock: 0,
            timing: Timing::default(),
        }
    }

    /// Whether the source would offer a new beat, and whether the sink takes one.
    fn willing(&mut self, random: &mut fastrand::Rng, span: usize) -> (bool, bool) {
        match self.pace {
            Pace::Random { offer, take } => (below(random, 8) < offer, below(random, 8) < take),
            Pace::ReadyAfterValid => (true, self.refused.is_some()),
            Pace::LongStalls => {
                self.stall_left = match self.stall_left {
                    0 if one_in(random, span) => 1 + below(random, 3 * span),
                    left => left.saturating_sub(1),
                };
                (true, self.stall_left == 0)
            }
            Pace::OneAtATime => {
                let within = self.unsent.front().is_some_and(|&(_, beat)| beat > 0);
                (within || self.awaited.is_empty(), true)
            }
        }
    }

    fn tick(&mut self, bench: &mut Bench, span: usize) -> Result<()> {
        let (offer, take) = self.willing(&mut bench.random, span);
        let mut drive = Values::new().bit("m_axis_tready", take);
        if let Some(&(packet, beat)) = self.unsent.front().filter(|_| offer || self.offering) {
            if beat == 0 && !self.offering {
                self.awaited.extend((0..packet.expected.len()).map(|beat| (packet, beat)));
            }
            self.offering = true;
            drive = drive.and(&packet.sent[beat]);
        }
        let sample = bench.clock(&drive.bit("s_axis_tvalid", self.offering), false)?;
        self.quiet += usize::from(self.stall_left == 0);
        if sample.bit("s_axis_tready")? && self.offering {
            self.unsent.pop_front();
            (self.offering, self.quiet) = (false, 0);
            self.timing.first_in.get_or_insert(self.clock);
            self.timing.last_in = self.clock;
            self.timing.beats_in += 1;
        }
        self.receive(&sample, take, bench.clocks)?;
        self.clock += 1;
        if self.quiet > self.patience {
            return Err(self.hang(bench.clocks));
        }
        Ok(())
    }

    fn receive(&mut self, sample: &Sample, take: bool, now: u64) -> Result<()> {
        let beat = if sample.bit("m_axis_tvalid")? { Some(payload(sample)?) } else { None };
        if self.refused.is_some() && self.refused != beat {
            let fault =
                if beat.is_some() { "the output beat changed" } else { "m_axis_tvalid fell" };
            return Err(Error::check(format!("{fault} while m_axis_tready was low (clock {now})")));
        }
        if beat.is_some() {
            let Some(&(packet, index)) = self.awaited.front() else {
                return Err(Error::check(format!(
                    "an output beat that no input asked for (clock {now})"
                )));
            };
            if !sample.matches(&packet.expected[index]) {
                let (about, beats) = (&packet.about, packet.expected.len());
                let what = format!("{about}; output beat {} of {beats}, clock {now}", index + 1);
                return sample.check(&what, &Sent(packet), &packet.expected[index]);
            }
            if take {
                self.awaited.pop_front();
                self.quiet = 0;
                self.timing.first_out.get_or_insert(self.clock);
                self.timing.last_out = self.clock;
                self.timing.beats_out += 1;
            }
        }
        self.refused = beat.filter(|_| !take);
        Ok(())
    }

    fn hang(&self, now: u64) -> Error {
        let stuck = self.awaited.front().or(self.unsent.front());
        let input = stuck.map(|(packet, _)| format!("\n  input     {}", Sent(packet)));
        Error::check(format!(
            "the core hangs: no beat went in or out for {} clocks, with {} still due (clock {now}){}",
            self.patience,
            self.awaited.len(),
            input.unwrap_or_default(),
        ))
    }

    fn is_done(&self) -> bool {
        self.unsent.is_empty() && self.awaited.is_empty()
    }

    fn finish(&mut self, bench: &mut Bench, span: usize) -> Result<()> {
        while !self.is_done() {
            self.tick(bench, span)?;
        }
        Ok(())
    }
}

/// One clock of reset, in which the source may well offer a beat.
fn reset(bench: &mut Bench) -> Result<()> {
    let (powered, generated) = (bench.clocks > 0, bench.strict);
    let offered = generated && bench.random.bool();
    let sample = bench.clock(&Values::new().bit("s_axis_tvalid", offered), true)?;
    if generated && sample.bit("s_axis_tready")? {
        return Err(Error::check("s_axis_tready is high during a reset, which loses the beat"));
    }
    if powered && bench.interface.reset == Some(Reset::AsyncLow) && sample.bit("m_axis_tvalid")? {
        return Err(Error::check(
            "m_axis_tvalid stays high until the clock: rst_n is not asynchronous",
        ));
    }
    Ok(())
}

/// Cuts runs short by a reset; what follows each must be untouched by what came before.
fn interrupt(bench: &mut Bench, packets: &[Packet], span: usize) -> Result<usize> {
    let resets = (packets.len() / 8).clamp(2, 300);
    for _ in 0..resets {
        let [first, second, third, after] =
            [(); 4].map(|()| &packets[below(&mut bench.random, packets.len())]);
        let pace = PACES[below(&mut bench.random, PACES.len())];
        let mut link = Link::new([first, second, third].into_iter(), pace, span);
        for _ in 0..=below(&mut bench.random, 2 * span) {
            link.tick(bench, span)?;
        }
        reset(bench)?;
        let pace = PACES[below(&mut bench.random, 2)];
        let outcome = Link::new([after].into_iter(), pace, span).finish(bench, span);
        outcome.map_err(|error| error.at("after a reset in mid-flight"))?;
    }
    Ok(resets)
}

fn pace_of(timing: &Timing, traffic: &Traffic, latency: usize) -> Result<String> {
    let first_in = timing.first_in.unwrap_or(0);
    let measured = timing.first_out.unwrap_or(0).saturating_sub(first_in);
    if traffic.exact_latency && measured != latency {
        return Err(Error::check(format!(
            "the latency is {measured} clocks; the header says {latency}"
        )));
    }
    let (beats, clocks) = (timing.beats_in, timing.last_in - first_in + 1);
    let clocks_out = timing.last_out - timing.first_out.unwrap_or(0) + 1;
    if traffic.back_to_back && beats < clocks && timing.beats_out < clocks_out {
        return Err(Error::check(format!(
            "without stalls, {beats} beats took {clocks} clocks to go in, and {} took {clocks_out} to come out",
            timing.beats_out
        )));
    }
    Ok(format!(
        "at full rate: {beats} beats in over {clocks} clocks, the first out after {measured}"
    ))
}

/// Sends every packet once, in groups at different paces, and some again around resets.
pub(crate) fn check(bench: &mut Bench, traffic: &Traffic, latency: usize) -> Result<Vec<String>> {
    let (packets, span) = (&traffic.packets, traffic.span(latency));
    if packets.is_empty() {
        return Err(Error::check("there is nothing to send"));
    }
    let mut covered = traffic.covered.clone();
    reset(bench)?;
    let group = (packets.len() / PACES.len()).clamp(2, 64);
    for (index, (packets, &pace)) in packets.chunks(group).zip(PACES.iter().cycle()).enumerate() {
        let mut link = Link::new(packets.iter(), pace, span);
        link.finish(bench, span)?;
        if index == 0 {
            covered.push(pace_of(&link.timing, traffic, latency)?);
        }
    }
    let resets = interrupt(bench, packets, span)?;
    let mut idle = Link::new(std::iter::empty(), FULL_RATE, span);
    (0..span + 8).try_for_each(|_| idle.tick(bench, span))?;
    covered.push(format!(
        "stalls on both sides, with the handshake's rules; resets in mid-flight: {resets}"
    ));
    Ok(covered)
}
