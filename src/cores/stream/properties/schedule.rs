//! Timers that follow blocks through a decoder.

use crate::check::Monitor;
use crate::cores::stream::layout::BlockLayout;
use crate::hdl::{Bit, Signal, Word, when};

/// A block sets a stage off.
#[derive(Clone, Copy)]
pub(super) struct Start {
    pub now: Bit,
    pub strength: Word,
}

/// It has at most one block.
#[derive(Clone, Copy)]
pub(super) struct Stage {
    /// The clocks since it was last set off, up to the longest period.
    pub timer: Word,
    /// Of that block.
    pub strength: Word,
    /// The clocks for which that block stays, and the most for which any does.
    pub span: Word,
    pub longest: usize,
}

impl Stage {
    pub fn is_running(self) -> Bit {
        self.timer.less_than(self.span)
    }

    pub fn end(self) -> Start {
        Start { now: self.timer.widening_add(1).equals(self.span), strength: self.strength }
    }
}

pub(super) struct Schedule<'a> {
    pub monitor: &'a Monitor,
    pub layout: &'a BlockLayout,
    /// The clocks that the intake waits after each block.
    pub stall: usize,
    pub stages: Vec<Stage>,
}

impl Schedule<'_> {
    /// A number that depends on the strength.
    pub fn number(&self, strength: Word, value: impl Fn(&BlockLayout) -> usize) -> Word {
        let width = Word::from(self.layout.beats + self.stall).width();
        self.layout.at_strength(strength, |each| Word::from(value(each)).resize(width))
    }

    fn period(&self, strength: Word) -> Word {
        self.number(strength, |each| each.beats + self.stall)
    }

    pub fn stage(&mut self, start: Start, span: impl Fn(&BlockLayout) -> usize) -> Stage {
        let (monitor, most) = (self.monitor, self.layout.beats + self.stall);
        let timer = Word::register_from("timer", Word::from(most));
        let stage = when(monitor.flip_flop("clock_enable"), || {
            timer.drive(start.now.mux(Word::zeros(timer.width()), timer + !timer.equals(most)));
            let strength = when(start.now, || start.strength.registered("timed_strength"));
            let longest = self.layout.each().map(&span).max().unwrap_or(0);
            Stage { timer, strength, span: self.number(strength, &span), longest }
        });
        let is_listed = stage.strength.less_than(self.layout.each().count());
        monitor.invariant("a timer stops").holds(timer.at_most(most) & is_listed);
        // The first stage waits for the beats of the new block, and the others for those of the old.
        let mut period = self.period(start.strength);
        if let Some(&before) = self.stages.last() {
            period = self.period(stage.strength);
            let lead = before.timer.widening_add(period & before.is_running());
            let is_behind =
                before.timer.equals(most) | lead.equals(timer.widening_add(before.span));
            let is_same =
                before.is_running() | (is_behind & before.strength.equals(stage.strength));
            let claim = monitor.invariant("blocks keep their distance");
            claim.holds(lead.at_most(timer.widening_add(before.span)) & is_same);
        }
        let claim = monitor.invariant("blocks are a period apart").when(start.now);
        claim.holds(period.at_most(timer.widening_add(1)));
        self.stages.push(stage);
        stage
    }

    /// So many clocks later.
    pub fn delay(&mut self, mut start: Start, mut clocks: usize) -> Start {
        while clocks > 0 {
            let span = clocks.min(self.layout.fewest_beats() + self.stall);
            (start, clocks) = (self.stage(start, |_| span).end(), clocks - span);
        }
        start
    }

    /// The blocks in these first stages, and in `more`.
    pub fn blocks(&self, stages: usize, more: &[Bit]) -> Word {
        let running = self.stages[..stages].iter().map(|stage| stage.is_running());
        Word::from_iter(running.chain(more.iter().copied())).count_ones()
    }
}
