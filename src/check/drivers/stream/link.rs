//! A source and a sink that move packets at some pace, and hold a core to the handshake's rules.

use std::collections::VecDeque;

use super::traffic::{Packet, Sent, patience};
use crate::check::bench::{Bench, Sample};
use crate::check::vectors::values::{Level, Values, below, one_in, show};
use crate::error::{Error, Result};

/// How willing the two sides are.
#[derive(Clone, Copy)]
pub(super) enum Pace {
    /// In how many of eight clocks the source offers a beat, and the sink takes one.
    Random { offer: usize, take: usize },
    /// The sink raises `tready` only once it has seen `tvalid`.
    ReadyAfterValid,
    /// The sink now and then stops for long enough to fill every buffer.
    LongStalls,
    /// The source waits until all that it sent has come out.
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

/// When things happened in a run, in clocks from its start.
#[derive(Default)]
pub(super) struct Timing {
    pub first_in: Option<usize>,
    pub first_out: Option<usize>,
    pub last_in: usize,
    pub beats_in: usize,
    pub last_out: usize,
    pub beats_out: usize,
}

/// Both ends of the link, from one reset or pause to the next.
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
    pub timing: Timing,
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
    pub fn new(packets: impl Iterator<Item = &'a Packet>, pace: Pace, span: usize) -> Self {
        let beats =
            packets.flat_map(|packet| (0..packet.sent.len()).map(move |beat| (packet, beat)));
        Self {
            pace,
            unsent: beats.collect(),
            awaited: VecDeque::new(),
            offering: false,
            refused: None,
            stall_left: 0,
            span,
            quiet: 0,
            clock: 0,
            timing: Timing::default(),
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
            self.timing.first_in.get_or_insert(self.clock);
            self.timing.last_in = self.clock;
            self.timing.beats_in += 1;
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
