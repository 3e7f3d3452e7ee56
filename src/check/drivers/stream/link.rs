//! A source and a sink that move packets at some pace, and hold a core to the handshake's rules.

use std::collections::VecDeque;

use super::traffic::{Packet, Sent, patience};
use crate::check::bench::{Bench, Sample};
use crate::check::vectors::values::{Level, Values, below, one_in, show};
use crate::error::{Error, Result};

/// How willing the two sides are.
#[derive(Clone, Copy, Default)]
pub(super) enum Pace {
    /// In how many of eight clocks the source offers a beat, and the sink takes one.
    Random { offer: usize, take: usize },
    /// The sink raises `tready` only once it has seen `tvalid`.
    ReadyAfterValid,
    /// The sink now and then stops for long enough to fill every buffer.
    LongStalls,
    /// The source waits until all that it sent has come out.
    #[default]
    OneAtATime,
}

pub(super) const FULL_RATE: Pace = Pace::Random { offer: 8, take: 8 };
pub(super) const PACES: [Pace; 7] = [
    FULL_RATE,
    Pace::Random { offer: 6, take: 6 },
    Pace::LongStalls,
    Pace::Random { offer: 8, take: 3 },
    Pace::Random { offer: 3, take: 8 },
    Pace::ReadyAfterValid,
    Pace::OneAtATime,
];

/// The beats that one side has moved, and when, in clocks from the start of the run.
#[derive(Default)]
pub(super) struct Moved {
    pub beats: usize,
    pub first: usize,
    last: usize,
}

impl Moved {
    fn count(&mut self, clock: usize) {
        let first = if self.beats == 0 { clock } else { self.first };
        *self = Self { beats: self.beats + 1, first, last: clock };
    }

    pub fn clocks(&self) -> usize {
        self.last - self.first + 1
    }
}

/// Both ends of the link, from one reset or pause to the next.
#[derive(Default)]
pub(super) struct Link<'a> {
    pub pace: Pace,
    /// (packet, beat) still to go in, and still to come out.
    unsent: VecDeque<(&'a Packet, usize)>,
    awaited: VecDeque<(&'a Packet, usize)>,
    offering: bool,
    /// The output beat that the sink did not take in the last clock.
    refused: Option<Vec<Level>>,
    stall_left: usize,
    /// The clocks that one packet spends in the core.
    span: usize,
    quiet: usize,
    clock: usize,
    pub input: Moved,
    pub output: Moved,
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
    pub fn new(packets: impl IntoIterator<Item = &'a Packet>, pace: Pace, span: usize) -> Self {
        let beats = |packet: &'a Packet| (0..packet.sent.len()).map(move |beat| (packet, beat));
        Self {
            pace,
            unsent: packets.into_iter().flat_map(beats).collect(),
            span,
            ..Self::default()
        }
    }

    /// Whether the source would offer a new beat, and whether the sink takes one.
    fn willing(&mut self, random: &mut fastrand::Rng) -> (bool, bool) {
        match self.pace {
            Pace::Random { offer, take } => (below(random, 8) < offer, below(random, 8) < take),
            Pace::ReadyAfterValid => (true, self.refused.is_some()),
            Pace::LongStalls => {
                self.stall_left = match self.stall_left {
                    0 if one_in(random, self.span) => 1 + below(random, 3 * self.span),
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

    pub fn tick(&mut self, bench: &mut Bench) -> Result<()> {
        let (offer, take) = self.willing(&mut bench.random);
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
            self.input.count(self.clock);
        }
        self.receive(&sample, take, bench.clocks)?;
        self.clock += 1;
        if self.quiet > patience(self.span) {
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
                self.output.count(self.clock);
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
            patience(self.span),
            self.awaited.len(),
            input.unwrap_or_default(),
        ))
    }

    pub fn is_done(&self) -> bool {
        self.unsent.is_empty() && self.awaited.is_empty()
    }

    pub fn finish(&mut self, bench: &mut Bench) -> Result<()> {
        while !self.is_done() {
            self.tick(bench)?;
        }
        Ok(())
    }
}
