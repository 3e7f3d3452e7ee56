//! Drives a simulation, a clock or a batch at a time, and holds its outputs to what is expected.

use fastrand::Rng;

use super::evaluator::Simulation;
use super::interface::Interface;
use crate::check::vectors::values::{Level, Values, show};
use crate::error::{Error, Result};
use crate::progress::{Measure, Task};

/// One clock, or one vector of combinational logic, whose inputs need no earlier output.
#[derive(Clone, Debug, Default)]
pub(crate) struct Step {
    pub reset: bool,
    pub drive: Values,
    /// The outputs just before the rising edge.
    pub expect: Values,
    /// The inputs that those outputs answer, where they came in an earlier clock.
    pub cause: Option<Values>,
}

/// Takes steps in batches, each with the name of its suite.
pub(crate) type Sink<'a> = &'a mut dyn FnMut(&str, &[Step]) -> Result<()>;

/// The outputs just before a rising edge.
pub(crate) struct Sample<'a> {
    pub(crate) interface: &'a Interface,
    pub(crate) levels: Vec<Level>,
}

impl Sample<'_> {
    /// Empty where there is no such output.
    pub fn levels(&self, port: &str) -> &[Level] {
        let pin = self.interface.outputs.iter().find(|pin| pin.name == port);
        pin.map_or(&[], |pin| &self.levels[pin.bits.clone()])
    }

    /// A one-bit output, which must not be X.
    pub fn bit(&self, port: &str) -> Result<bool> {
        match self.levels(port) {
            &[Some(bit)] => Ok(bit),
            _ => Err(Error::check(format!("{port} is X after the reset"))),
        }
    }

    fn shows(&self, port: &str, bits: &[bool]) -> bool {
        self.levels(port).iter().copied().take(bits.len()).eq(bits.iter().copied().map(Some))
    }

    pub fn matches(&self, expect: &Values) -> bool {
        expect.iter().all(|(port, bits)| self.shows(port, bits))
    }

    /// Fails with the input, the values expected and those that came. `what` names the case.
    pub fn check(&self, what: &str, input: &dyn std::fmt::Display, expect: &Values) -> Result<()> {
        if self.matches(expect) {
            return Ok(());
        }
        let got = expect.iter().map(|(port, _)| format!("{port} = {}", show(self.levels(port))));
        let wrong = expect.iter().filter(|(port, bits)| !self.shows(port, bits));
        Err(Error::check(format!(
            "wrong {} ({what})\n  input     {input}\n  expected  {expect}\n  got       {}",
            wrong.map(|(port, _)| port).collect::<Vec<_>>().join(", "),
            got.collect::<Vec<_>>().join(", "),
        )))
    }
}

/// The ports in one clock.
#[derive(Clone)]
pub(crate) struct Moment {
    pub clock: u64,
    pub reset: bool,
    pub drive: Values,
    pub outputs: Vec<Level>,
}

/// What a bench has played. Of a stretch in which nothing changes, only the ends are kept.
pub(crate) struct Recording {
    pub moments: Vec<Moment>,
    /// The clocks after which the bench stops, with an error.
    pub limit: u64,
}

impl Recording {
    fn add(&mut self, new: Moment) -> Result<()> {
        if new.clock >= self.limit {
            return Err(Error::check("the recording is full"));
        }
        let alike = |old: &Moment| {
            (old.reset, &old.drive, &old.outputs) == (new.reset, &new.drive, &new.outputs)
        };
        if self.moments.last_chunk::<6>().is_some_and(|last| last.iter().all(alike)) {
            self.moments.remove(self.moments.len() - 3);
        }
        self.moments.push(new);
        Ok(())
    }
}

pub(crate) struct Bench<'a> {
    simulation: Box<dyn Simulation + 'a>,
    pub interface: &'a Interface,
    /// Seeded. It also fills the inputs that are not driven.
    pub random: Rng,
    /// The clocks or vectors so far.
    pub clocks: u64,
    /// Whether the module is hdlgen's own. Then every one-bit output must be free of X after a
    /// reset, not only the checked ones.
    pub strict: bool,
    pub recording: Option<Recording>,
    /// The most clocks in a row without a reset.
    pub longest_run: u64,
    run: u64,
    was_reset: bool,
    progress: Task,
}

impl<'a> Bench<'a> {
    pub(crate) fn new(
        simulation: Box<dyn Simulation + 'a>,
        interface: &'a Interface,
        (seed, strict): (u64, bool),
    ) -> Self {
        Self {
            simulation,
            interface,
            random: Rng::with_seed(seed),
            clocks: 0,
            strict,
            recording: None,
            longest_run: 0,
            run: 0,
            was_reset: false,
            progress: Task::new("simulating", Measure::Count("vectors")),
        }
    }

    fn sample(&mut self, drive: &Values, levels: Vec<Level>, reset: bool) -> Result<Sample<'a>> {
        if let Some(recording) = &mut self.recording {
            let (drive, outputs) = (drive.clone(), levels.clone());
            recording.add(Moment { clock: self.clocks, reset, drive, outputs })?;
        }
        let sample = Sample { interface: self.interface, levels };
        if self.strict && self.was_reset {
            for pin in self.interface.outputs.iter().filter(|pin| pin.scalar) {
                sample.bit(&pin.name)?;
            }
        }
        self.was_reset |= reset;
        self.run = if reset { 0 } else { self.run + 1 };
        self.longest_run = self.longest_run.max(self.run);
        self.clocks += 1;
        if self.clocks.is_multiple_of(256) {
            self.progress.advance(256);
        }
        Ok(sample)
    }

    /// One clock, with or without reset. Inputs that `drive` leaves out get random values.
    pub fn clock(&mut self, drive: &Values, reset: bool) -> Result<Sample<'a>> {
        let frame = self.interface.frame(drive, reset, &mut self.random)?;
        let levels = self.simulation.run(&[frame])?.concat();
        self.sample(drive, levels, reset)
    }

    /// Much faster than as many single clocks.
    pub fn play(&mut self, suite: &str, steps: &[Step]) -> Result<()> {
        let frame = |step: &Step| self.interface.frame(&step.drive, step.reset, &mut self.random);
        let frames = steps.iter().map(frame).collect::<Result<Vec<_>>>()?;
        for (step, levels) in steps.iter().zip(self.simulation.run(&frames)?) {
            let sample = self.sample(&step.drive, levels, step.reset)?;
            if !sample.matches(&step.expect) {
                let unit = if self.interface.reset.is_some() { "clock" } else { "vector" };
                let resetting = if step.reset { ", during a reset" } else { "" };
                let what = format!("{suite}; {unit} {}{resetting}", self.clocks);
                let input = step.cause.as_ref().unwrap_or(&step.drive);
                return sample.check(&what, input, &step.expect);
            }
        }
        Ok(())
    }
}
