//! A ROM from the remainder to the places and values of its coset's leader.

use super::findings::Findings;
use super::layout::BlockLayout;
use super::marks::Marks;
use super::remainder::{Powers, Remainder};
use crate::algebra::Symbol;
use crate::code::cosets::Cosets;
use crate::code::{BlockCode, Radius};
use crate::hdl::{Bit, Signal, Word, rom, section, when};

pub(super) const MAX_ADDRESS_BITS: usize = 16;

/// For each remainder that can be corrected, (position, value) of its errors.
pub(super) struct Leaders(Vec<Option<Vec<(usize, Symbol)>>>);

impl Leaders {
    /// None where the table is too large, and for interleaved words.
    pub fn new(code: &BlockCode, layout: &BlockLayout, radius: Radius) -> Option<Self> {
        let (field, address_bits) = (&code.field, code.redundancy() * layout.bits);
        let cosets = (address_bits <= MAX_ADDRESS_BITS && code.depth() == 1)
            .then(|| Cosets::new(code))??;
        let powers = Powers::new(code, layout.n + layout.padding);
        let mut table = vec![None; 1 << address_bits];
        for leader in cosets.leaders().filter(|leader| !leader.tied) {
            let errors: Vec<(usize, Symbol)> =
                leader.word.into_iter().enumerate().filter(|error| error.1 != 0).collect();
            if matches!(radius, Radius::Within(most) if errors.len() > most) {
                continue;
            }
            let mut sum = vec![0; code.redundancy()];
            for &(position, value) in &errors {
                field.add_scaled(&mut sum, value, powers.of(position + layout.padding));
            }
            let address =
                sum.iter().rfold(0, |high, &term| high << layout.bits | usize::from(term));
            table[address] = Some(errors);
        }
        Some(Self(table))
    }

    pub fn search(&self, layout: &BlockLayout, remainder: Remainder) -> Findings {
        section("leader", "Looks up the errors of the remainder, and waits for their beats.");
        let (scan, counter) = Marks::scan(layout, remainder.done);
        let look_up = |name: &str, words, width| {
            when(remainder.done.high, || rom(name, words, width, remainder.value))
        };
        let most = self.0.iter().flatten().map(Vec::len).max().unwrap_or(0);
        let lane_bits = layout.lanes.next_power_of_two().ilog2() as usize;
        let error_bits = layout.bits + lane_bits + counter.state.width();
        let mut errors = Word::zeros(layout.width());
        for slot in 0..most {
            // A word of zeros is an empty slot.
            let word = |errors: &Option<Vec<(usize, Symbol)>>| {
                let &(position, value) = errors.as_ref()?.get(slot)?;
                let (beat, lane) = layout.place(position);
                let place = counter.states[beat] << lane_bits | lane as u64;
                Some(place << layout.bits | u64::from(value))
            };
            let words = self.0.iter().map(|errors| word(errors).unwrap_or(0)).collect();
            let error = look_up(&format!("error{slot}_table"), words, error_bits);
            let (value, place) = error.split_at(layout.bits);
            let (lane, beat) = place.split_at(lane_bits);
            // A counter is never zero, so an empty slot is never due; but one beat has no counter.
            let value = if layout.bits == 1 && layout.beats > 1 { Bit::ONE.into() } else { value };
            let due = beat.equals(counter.state);
            errors =
                errors | Word::concat((0..layout.lanes).map(|at| value & (lane.equals(at) & due)));
        }
        let failures = self.0.iter().map(|errors| u64::from(errors.is_none())).collect();
        let unknown = look_up("failure_table", failures, 1);
        let failure =
            unknown.any() | when(remainder.done.high, || remainder.illegal.delayed("word_illegal"));
        let (marks, errors) = (scan.delayed("found"), errors.delayed("found_errors"));
        Findings::new(layout, marks, errors, failure.delayed("found_failure"), most)
    }
}
