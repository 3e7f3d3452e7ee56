//! The survivors in RAM, and the traceback that turns them into bits.
//!
//! Each step has a column in a ring. A traceback runs from the newest column down to the floor, below
//! which all is decided, and writes a bit for each. Then the floor rises: to the top at the end of a
//! frame, and else to the depth of the traceback below it.

use super::settings::Settings;
use crate::hdl::{Bit, Ram, Signal, Word, section, when};

/// Columns of the ring that stay free, for the steps that are on their way to it.
pub(super) const RESERVE: usize = 16;
/// A wider word is narrowed a clock ahead, by the bits of the state that are known by then.
const WIDEST_CHOICE: usize = 16;

#[derive(Clone, Copy)]
pub(super) struct Ring {
    /// The columns that a traceback passes in a clock.
    pub row: usize,
    pub columns: usize,
}

impl Ring {
    /// It holds what a traceback reads, and what arrives meanwhile.
    pub fn new(settings: &Settings) -> Self {
        let row = if settings.fold == 1 { 2 } else { 1 };
        let span = settings.traceback.depth + settings.traceback.block();
        Self {
            row,
            columns: (span + (span + 24) / (row * settings.fold) + RESERVE).next_power_of_two(),
        }
    }

    /// (the place within its row, the row)
    pub fn split(self, column: Word) -> (Word, Word) {
        column.split_at(self.row - 1)
    }
}

/// The decisions of one clock, and where they go.
pub(super) struct Written {
    pub valid: Bit,
    pub decisions: Word,
    pub phase: Word,
    pub column: Word,
    /// They complete a block or a frame, and so ask for a traceback.
    pub asks: Bit,
    pub ends_frame: Bit,
}

pub(super) struct Traced {
    /// A bit for each column, by rows.
    pub bits: Ram,
    pub floor: Word,
    /// The traceback that was asked for begins, so that the next may be asked for.
    pub starts: Bit,
}

pub(super) fn trace(settings: &Settings, ring: Ring, written: &Written) -> Traced {
    let (memory, width) = (settings.code.memory(), written.decisions.width());
    let (place, newest) = ring.split(written.column);
    let lead = usize::from(width > WIDEST_CHOICE);

    section("request", "The next traceback waits here");
    let (asked, asks) = (Bit::register("asked"), written.valid & written.asks);
    let stays = Word::constant((settings.traceback.depth / ring.row) as u128, newest.width());
    let rise = written.ends_frame.mux(Word::constant(1, newest.width()), !stays + 2);
    let (top, asked_floor) =
        when(asks, || (newest.delayed("asked_top"), (newest + rise).delayed("asked_floor")));

    section("walk", "Goes down the rows, from the top to the floor");
    let (busy, row) = (Bit::register("tracing"), Word::data_register("row", newest.width()));
    let floor = Word::register("floor", newest.width());
    let (was_busy, was_row) =
        (busy.history("was_tracing", lead + 1), row.data_history("was_row", lead + 1));
    let starts = asked & !Bit::any(was_busy[..=lead].iter().copied());
    let follows = was_busy[lead + 1];
    asked.clear_when(starts).set_when(asks);
    busy.clear_when(row.equals(floor)).set_when(starts);
    row.drive(busy.mux(row - 1, top));
    floor.drive_when(follows & !was_busy[lead], when(starts, || asked_floor.delayed("next_floor")));

    section(
        "trace",
        "A decision is the oldest bit of the state before. Each traceback starts in state zero",
    );
    let (state, next) =
        (Word::data_register("traced_state", memory), Word::wire("next_state", memory));
    // A state's top bit picks the half of a word, its low bits the place, and those between the word.
    let low_bits = width.ilog2() as usize - 1;
    let index = |state: Word| state.slice(..low_bits).append(state.top());
    let part = next.shifted_up(lead * ring.row).slice(low_bits..memory - 1);
    let mut before = state;
    for step in 0..ring.row {
        let (name, own) = (["survivors", "earlier_survivors"][step], ring.row - 1 - step);
        let ram = Ram::new(name, (ring.columns / ring.row) << part.width(), width).collision_free();
        when(written.valid & place.equals(own), || {
            ram.write(written.phase.append(newest), written.decisions)
        });
        let (mut word, mut index_now) = (ram.read(part.append(row)), index(before));
        if lead > 0 {
            let unknown = ring.row + step;
            let known = index(state.shifted_up(unknown).resize(memory)).slice(unknown..);
            word = known
                .choose(&Vec::from_iter(word.lanes(1 << unknown)))
                .delayed(&format!("{name}_near"));
            index_now = index_now.slice(..unknown);
        }
        before = index_now.choose(&Vec::from_iter(word.lanes(1))).append(before).resize(memory);
    }
    next.drive(before & follows);
    state.clear_when(!follows).drive(before);
    let bits = Ram::new("decoded", ring.columns / ring.row, ring.row).collision_free();
    when(follows, || bits.write(was_row[lead + 1], state.slice(memory - ring.row..)));
    Traced { bits, floor, starts }
}
