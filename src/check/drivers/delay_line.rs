//! The timing of a pipeline: what must stand on its outputs in each clock.

use std::collections::VecDeque;

use crate::check::bench::Step;
use crate::check::vectors::values::Values;
use crate::options::Reset;

/// A word in flight.
#[derive(Clone)]
pub(crate) struct Flight {
    pub cause: Values,
    pub expect: Values,
}

/// Writes the steps of a circuit with `valid_in` and `valid_out`. It opens with a reset.
pub(crate) struct DelayLine {
    /// The output's stage first.
    stages: VecDeque<Option<Flight>>,
    kind: Reset,
    /// Whether the outputs hold their last values between valid words, and those values.
    holds: bool,
    last: Option<Flight>,
    pub steps: Vec<Step>,
}

impl DelayLine {
    pub fn new(latency: usize, kind: Reset, holds: bool) -> Self {
        let steps = vec![Step { reset: true, ..Step::default() }];
        Self { stages: vec![None; latency].into(), kind, holds, last: None, steps }
    }

    fn record(&mut self, drive: Values, reset: bool) {
        let valid = self.stages.front().and_then(Option::as_ref);
        let mut expect = Values::new().bit("valid_out", valid.is_some());
        let shown = valid.or(self.last.as_ref());
        if let Some(flight) = shown {
            expect = expect.and(&flight.expect);
        }
        let cause = shown.map(|flight| flight.cause.clone());
        self.steps.push(Step { reset, drive, expect, cause });
    }

    /// A clock in which the words move on, and `entering` joins them.
    pub fn advance(&mut self, drive: Values, entering: Option<Flight>) {
        self.record(drive.bit("valid_in", entering.is_some()), false);
        self.stages.push_back(entering);
        if let Some(left) = self.stages.pop_front().flatten().filter(|_| self.holds) {
            self.last = Some(left);
        }
    }

    /// A clock in which nothing moves.
    pub fn stall(&mut self, drive: Values) {
        self.record(drive, false);
    }

    fn clear(&mut self) {
        self.stages.iter_mut().for_each(|stage| *stage = None);
        self.last = None;
    }

    /// One clock of reset, with junk on every other input.
    pub fn reset(&mut self) {
        self.reset_during(Values::new());
    }

    /// Only an asynchronous reset shows before the edge.
    pub fn reset_during(&mut self, drive: Values) {
        if self.kind == Reset::AsyncLow {
            self.clear();
        }
        self.record(drive, true);
        self.clear();
    }

    /// Lets every word come out, and one clock more.
    pub fn flush(&mut self, drive: &Values) {
        (0..=self.stages.len()).for_each(|_| self.advance(drive.clone(), None));
    }
}
