//! A ROM from the remainder to the places and values of its coset's leader.

use super::findings::Findings;
use super::layout::Layout;
use super::marks::{Marks, Pulse};
use super::remainder::Powers;
use crate::algebra::Symbol;
use crate::circuit::shell::stage;
use crate::code::cosets::Cosets;
use crate::code::{BlockCode, Radius};
use crate::netlist::{Builder, Net};

pub(super) const MAX_ADDRESS_BITS: usize = 16;

/// For each remainder that can be corrected, (position, value) of its errors.
pub(super) struct Leaders(Vec<Option<Vec<(usize, Symbol)>>>);

impl Leaders {
    /// None where the table is too large.
    pub fn new(code: &BlockCode, layout: &Layout, radius: Radius) -> Option<Self> {
        let (field, address_bits) = (&code.field, code.redundancy() * layout.bits);
        let cosets = (address_bits <= MAX_ADDRESS_BITS).then(|| Cosets::new(code))??;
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

    pub fn search(
        &self,
        b: &mut Builder,
        layout: &Layout,
        (remainder, stray, load): (&[Net], Net, Pulse),
        room: Net,
    ) -> Findings {
        b.section("leader", "Looks up the errors of the remainder, and waits for their beats.");
        let (walk, counter) = Marks::walk(b, layout, load, room);
        let loads = b.and(room, load.net);
        let most = self.0.iter().flatten().map(Vec::len).max().unwrap_or(0);
        let lane_bits = layout.lanes.next_power_of_two().ilog2() as usize;
        let mut errors = Net::word(0, layout.width());
        for slot in 0..most {
            // A word of zeros is an empty slot.
            let word = |errors: &Option<Vec<(usize, Symbol)>>| {
                let &(position, value) = errors.as_ref()?.get(slot)?;
                let (beat, lane) = layout.place(position);
                Some(
                    (counter.states[beat] << lane_bits | lane as u64) << layout.bits
                        | u64::from(value),
                )
            };
            let words = self.0.iter().map(|errors| word(errors).unwrap_or(0)).collect();
            let width = layout.bits + lane_bits + counter.q.len();
            let error = b.rom(&format!("error{slot}_table"), words, width, remainder, loads);
            let (value, place) = error.split_at(layout.bits);
            // A counter is never zero, so an empty slot is never due; but one beat has no counter.
            let value = if layout.bits == 1 && layout.beats > 1 { &[Net::ONE] } else { value };
            let due = b.equals(&place[lane_bits..], &counter.q);
            for (lane, sum) in errors.chunks_mut(layout.bits).enumerate() {
                let here = b.equals_constant(&place[..lane_bits], lane as u64);
                let here = b.and(here, due);
                for (sum, bit) in sum.iter_mut().zip(b.mask(value, here)) {
                    *sum = b.or(*sum, bit);
                }
            }
        }
        let failures = self.0.iter().map(|errors| u64::from(errors.is_none())).collect();
        let unknown = b.rom("failure_table", failures, 1, remainder, loads)[0];
        let stray = stage(b, "word_stray", &[stray], loads)[0];
        let hopeless = b.or(unknown, stray);
        let hopeless = stage(b, "found_hopeless", &[hopeless], room)[0];
        let errors = stage(b, "found_errors", &errors, room);
        let changed = errors.chunks(layout.bits).map(|error| b.or_all(error)).collect();
        Findings {
            marks: walk.delayed(b, "found", room),
            errors,
            hopeless,
            roots: None,
            changed,
            most,
        }
    }
}
