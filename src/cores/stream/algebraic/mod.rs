//! BCH and Reed-Solomon codes of characteristic 2: syndromes, key equation, Chien and Forney.
//!
//! The slots of a block are numbered in the order of travel, from `skew` on, so that they end with
//! a whole row of I interleaved words. Slot s belongs to word s mod I, and has the locator
//! alpha^(origin - s div I). That is the textbook's times a constant, which the syndromes absorb, so
//! the search of a shortened code starts without a jump.

mod banks;
mod chien;
mod erasures;
mod folded;
mod folding;
mod forney;
mod outcome;
mod plan;
mod products;
mod schedule;
mod serial;
mod syndromes;
mod turns;

use super::findings::Findings;
use super::intake::Beat;
use crate::circuit::shell::stage;
use crate::netlist::{Builder, Net};
pub(super) use plan::Plan;

impl Plan<'_> {
    pub fn build(&self, b: &mut Builder, beat: &Beat, room: Net) -> Findings {
        let erased = self.erasures.then(|| erasures::collect(b, self, beat, room));
        // The queue must be filled a clock before the solver starts, and a wide beat takes as long.
        let (mut beat, is_wide) = (beat.clone(), syndromes::parts(self) > 1);
        if self.erasures || is_wide {
            beat.marks = beat.marks.delayed(b, "late", room);
            beat.closing = stage(b, "late_closing", &[beat.closing], room)[0];
        }
        if self.erasures && !is_wide {
            beat.symbols = stage(b, "late_data", &beat.symbols, room);
        }
        let sums = syndromes::accumulate(b, self, &beat, room);
        let (start, sums) = banks::deal(b, self, &beat.marks, &sums, room);
        let syndromes = syndromes::complete(b, self, &sums);
        let solution = turns::solve(b, self, &syndromes, erased.as_ref(), start, room);
        let solutions = banks::gather(b, self, solution, room);
        chien::search(b, self, &solutions, room)
    }
}
