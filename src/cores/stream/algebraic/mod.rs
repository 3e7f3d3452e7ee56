//! BCH and Reed-Solomon codes of characteristic 2: syndromes, key equation, Chien and Forney.
//!
//! The slots of a block are numbered in the order of travel, from `skew` on, so that they end with
//! a whole row of I interleaved words. Slot s belongs to word s mod I, and has the locator
//! alpha^(origin - s div I). That is the textbook's times a constant, which the syndromes absorb, so
//! the search of a shortened code starts without a jump.

mod banks;
mod chien;
mod config;
mod erasures;
mod folded;
mod folding;
mod forney;
mod outcome;
mod products;
mod schedule;
mod serial;
mod strengths;
mod syndromes;
mod turns;

use super::findings::Findings;
use super::intake::Received;
use crate::error::Result;
use crate::hdl::Signal;
pub(super) use config::Config;

impl Config<'_> {
    pub fn search(&self, mut beat: Received) -> Result<Findings> {
        let erased = self.erasures.then(|| erasures::collect(self, &beat));
        // The queue must be filled a clock before the solver starts, and a wide beat takes as long.
        let is_wide = syndromes::parts(self).is_some();
        if self.erasures || is_wide {
            (beat.marks, beat.closing) =
                (beat.marks.delayed("late"), beat.closing.delayed("late_closing"));
        }
        if self.erasures && !is_wide {
            beat.symbols = beat.symbols.delayed("late_data");
        }
        let (start, sums) = banks::dispatch(self, beat.marks, &syndromes::accumulate(self, &beat));
        let (start, sums) = strengths::lengthen(self, start, sums);
        let solution =
            turns::solve(self, syndromes::complete(self, sums), erased.unwrap_or_default(), start)?;
        chien::search(self, &banks::collect(self, solution))
    }
}
