//! Checks a receiver that finds its own way into the signal. When it does so depends on its stalls, so
//! it is held to what it promises: the right frames soon after each event, and no wrong one unflagged.

use std::collections::VecDeque;

use itertools::Itertools;

use super::model::Turn;
use super::top::Settings;
use crate::check::{Bench, Covered, Job, Level, Values, below, one_in, pack};
use crate::cores::End;
use crate::error::{Error, Result};
use crate::family::stage::Frame;

/// A random frame passes a weaker chain too often for a test to rule it out.
const LEAST_CHECKS: f64 = 16.0;
/// The values of a frame in which a finder has room to notice a dead signal.
const LEAST_GUARDED: usize = 1000;
/// The frames in a row that show a receiver to be in step.
const IN_A_ROW: usize = 2;
/// The frames for which a lock outlives its signal, with some to spare for markers that pass by chance.
const LETTING_GO: usize = 7;
/// One for each rotation, or for each pairing and polarity.
const LEAST_RUNS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Event {
    Start,
    Slip,
    Turn,
    Fade,
}

struct Run<'a, 'b> {
    settings: &'a Settings,
    bench: &'a mut Bench<'b>,
    sent: Vec<Frame>,
    signal: Vec<f32>,
    /// The next pair of the signal, and the values of a frame.
    at: usize,
    period: usize,
    quarter_turns: usize,
    is_fading: bool,
    /// A fade is this value, and not noise.
    dead_level: Option<f32>,
    is_gentle: bool,
    waiting: VecDeque<f32>,
    offered: Option<Values>,
    refused: Option<Vec<Level>>,
    arriving: Vec<bool>,
    /// The first frame that may still come, and how many have come in a row before it.
    next: usize,
    in_a_row: usize,
    locked: bool,
}

impl Run<'_, '_> {
    fn frame(&self) -> usize {
        self.at / self.period
    }

    fn beat(&mut self) -> Result<Values> {
        let (settings, random) = (self.settings, &mut self.bench.random);
        let (line, is_soft) = (settings.line_bus(End::Decoder), settings.chain.trellis().is_some());
        while self.waiting.len() < line.lanes {
            let pair = self
                .signal
                .get(self.at..self.at + 2)
                .ok_or_else(|| Error::check("the signal is used up"))?;
            let pair = (0..self.quarter_turns).fold([pair[0], pair[1]], |[i, q], _| [-q, i]);
            let most = if is_soft { settings.soft.most() as usize } else { 1 };
            self.waiting.extend(pair.map(|value| match self.is_fading {
                true => self.dead_level.unwrap_or_else(|| {
                    (below(random, most + 1) | 1) as f32 * if random.bool() { 1.0 } else { -1.0 }
                }),
                false if most > 3 && one_in(random, 60) => -value,
                false => value * ((most - below(random, most.div_ceil(2))) | 1) as f32,
            }));
            self.at += 2;
        }
        let frame =
            Frame { values: self.waiting.drain(..line.lanes).collect(), ..Frame::default() };
        let data =
            line.spread(&pack(&settings.lanes(&frame, End::Decoder), line.bits), || random.bool());
        let beat = Values::new().word("s_axis_tdata", data);
        Ok(if settings.erasures {
            beat.word("s_axis_tuser", vec![false; line.lanes])
        } else {
            beat
        })
    }

    fn judge(&mut self, is_flagged: bool) -> Result<()> {
        let (bits, chain) = (std::mem::take(&mut self.arriving), &self.settings.chain);
        if Some(bits.len()) != chain.frame() {
            return Err(Error::check(format!("a frame of {} bits came out", bits.len())));
        }
        let found = (self.next..=self.frame()).find(|&index| self.sent[index].bits() == bits);
        let checks: f64 = chain.steps.iter().map(|step| step.shape.checks).sum();
        match found.filter(|_| !is_flagged) {
            Some(index) => {
                self.in_a_row = if index == self.next { self.in_a_row + 1 } else { 1 };
                self.next = index + 1;
            }
            None if is_flagged || checks < LEAST_CHECKS => self.in_a_row = 0,
            None => return Err(Error::check("a wrong frame came out without uncorrectable")),
        }
        Ok(())
    }

    fn clock(&mut self) -> Result<()> {
        let [offers, takes] =
            [(); 2].map(|()| self.is_gentle || !one_in(&mut self.bench.random, 8));
        if self.offered.is_none() && offers {
            self.offered = Some(self.beat()?);
        }
        let drive =
            self.offered.clone().unwrap_or_default().bit("s_axis_tvalid", self.offered.is_some());
        let sample = self.bench.clock(&drive.bit("m_axis_tready", takes), false)?;
        self.offered.take_if(|_| sample.levels("s_axis_tready") == [Some(true)]);
        self.locked = sample.bit("locked")?;
        let payload = ["m_axis_tdata", "m_axis_tlast", "m_axis_tuser"]
            .map(|port| sample.levels(port))
            .concat();
        let beat = sample.bit("m_axis_tvalid")?.then_some(payload);
        if self.refused.is_some() && self.refused != beat
            || beat.as_ref().is_some_and(|it| it.contains(&None))
        {
            return Err(Error::check(
                "an output beat is unknown, or changed while m_axis_tready was low",
            ));
        }
        if let Some(levels) = beat.as_ref().filter(|_| takes) {
            self.arriving.extend(levels[..self.settings.message_bus().bits].iter().rev().flatten());
            if sample.bit("m_axis_tlast")? {
                self.judge(sample.levels("uncorrectable") == [Some(true)])?;
            }
        }
        self.refused = beat.filter(|_| !takes);
        Ok(())
    }

    /// Until the signal has reached a frame, or `is_done`.
    fn run(&mut self, frame: usize, is_done: impl Fn(&Self) -> bool) -> Result<bool> {
        let (mut at, mut quiet) = (self.at, 0);
        while self.frame() < frame && !is_done(self) {
            self.clock()?;
            (at, quiet) = (self.at, if self.at == at { quiet + 1 } else { 0 });
            if quiet > 1000 + 8 * self.period {
                return Err(Error::check("the core hangs"));
            }
        }
        Ok(is_done(self))
    }

    /// Gives the frames that the event cost.
    fn recover(&mut self, event: Event, allowed: usize) -> Result<usize> {
        // Half come early in a frame, where a block code may take what follows for the whole.
        if event != Event::Start && self.bench.random.bool() {
            let early = (self.frame() + 1) * self.period
                + below(&mut self.bench.random, self.period / 16 + 1);
            self.run(usize::MAX, |run| run.at >= early)?;
        }
        let (chain, random) = (&self.settings.chain, &mut self.bench.random);
        match event {
            Event::Start => {}
            Event::Slip => {
                // Half are of whole bytes, which a cyclic code takes for errors.
                let values =
                    if random.bool() { 1 + below(random, 40) } else { 16 * (1 + below(random, 3)) };
                self.at += values & !1;
                self.beat()?;
                self.waiting.extend(std::iter::repeat_n(1.0, values % 2));
            }
            Event::Turn => {
                self.quarter_turns = (self.quarter_turns
                    + if chain.is_quadrature { 1 + below(random, 3) } else { 2 })
                    % 4
            }
            Event::Fade => {
                let is_guarded =
                    self.period >= LEAST_GUARDED && chain.steps.iter().any(|it| it.shape.corrects);
                let level = if random.bool() { 1.0 } else { -1.0 };
                (self.is_fading, self.dead_level) =
                    (true, (is_guarded && random.bool()).then_some(level));
                if !self.run(self.frame() + 2 * LETTING_GO + allowed / 4, |run| !run.locked)? {
                    return Err(Error::check("locked stays high in noise"));
                }
                self.is_fading = false;
            }
        }
        let from = self.frame();
        let is_in_step =
            |run: &Self| run.locked && run.in_a_row >= IN_A_ROW && run.next > from + IN_A_ROW;
        match self.run(from + allowed, is_in_step)? {
            true => Ok((self.next - self.in_a_row).saturating_sub(from)),
            false => Err(Error::check(format!("no frames come within {allowed}"))),
        }
    }
}

pub(super) fn check(settings: &Settings, job: &Job, bench: &mut Bench) -> Result<Covered> {
    let chain = &settings.chain;
    let (slips, turn) = chain.guesses();
    // Twice through all guesses, each of which waits for the markers and for the decoder before them.
    let in_flight = settings.frames_in_flight(job);
    let guesses = if job.brief { 1 } else { 2 * slips * if turn == Turn::None { 1 } else { 2 } };
    let allowed =
        LETTING_GO + guesses * in_flight + chain.lead() + chain.delay() + in_flight + IN_A_ROW + 1;
    let events = [Event::Start, Event::Slip, Event::Turn, Event::Fade];
    let (events, mut costs) = (&events[..if job.brief { 1 } else { 4 }], Vec::new());
    let least = if job.brief { 1 } else { LEAST_RUNS };
    while costs.len() < least * events.len() || !job.brief && bench.clocks < job.size as u64 {
        let sent = settings.random_frames(
            (events.len() + 1) * (allowed + 2) + 2 * LETTING_GO + 2,
            &mut bench.random,
        );
        let signal = chain.send(sent.clone()).remove(0).values;
        let period = signal.len() / sent.len();
        let at = if job.brief { 0 } else { below(&mut bench.random, period) & !1 };
        let run = costs.len() / events.len();
        let (odd, turns) = if chain.is_quadrature {
            ((run / 2 + run / 4) % 2, run % 4)
        } else {
            (run % 2, run & 2)
        };
        if bench.clock(&Values::new().bit("s_axis_tvalid", true), true)?.bit("s_axis_tready")?
            && job.generated
        {
            return Err(Error::check("s_axis_tready is high during a reset, which loses the beat"));
        }
        let mut run = Run {
            settings,
            bench,
            sent,
            signal,
            at,
            period,
            quarter_turns: turns,
            is_fading: false,
            dead_level: None,
            is_gentle: job.brief,
            waiting: vec![1.0; odd].into(),
            offered: None,
            refused: None,
            arriving: Vec::new(),
            next: 0,
            in_a_row: 0,
            locked: false,
        };
        for &event in events {
            let place = format!("after a {event:?}").to_lowercase();
            costs.push(run.recover(event, allowed).map_err(|error| error.at(place))?);
        }
    }
    let worst = |at: usize| costs.iter().skip(at).step_by(events.len()).max().copied().unwrap_or(0);
    let lost = events
        .iter()
        .enumerate()
        .map(|(at, event)| format!("{} {}", format!("{event:?}").to_lowercase(), worst(at)));
    let mut covered = vec![
        format!(
            "{} runs from random places, at each pairing and rotation, with stalls on both sides",
            costs.len() / events.len()
        ),
        format!("the most frames lost at each event: {}", lost.format(", ")),
    ];
    let checks: f64 = chain.steps.iter().map(|step| step.shape.checks).sum();
    covered.push(
        if checks < LEAST_CHECKS {
            "not tried: whether wrong frames are flagged; these stages check too little"
        } else {
            "no wrong frame came out without uncorrectable"
        }
        .into(),
    );
    Ok(covered)
}
