//! Remembers where a block's erasures lie, and hands the solver one locator a round.

use super::config::Config;
use super::folding::Strobes;
use crate::circuit::field;
use crate::cores::stream::intake::Received;
use crate::hdl::{Bit, Signal, Word, section, when, width_for};

/// The latest beats that had erasures, the latest lowest: the locator of each one's lane 0, and a
/// flag a lane. One entry more than the solver has rounds is enough to show that there were too many.
#[derive(Clone, Copy, Default)]
pub(super) struct Queue {
    pub locators: Word,
    pub flags: Word,
}

pub(super) struct Erasures {
    /// The coming round takes in the erasure at `locator`.
    pub next: Bit,
    pub locator: Word,
    /// This round takes one in. After the last round: there were too many.
    pub now: Bit,
    /// Of those taken in.
    pub count: Word,
}

/// The queue is complete in the clock after the block's last beat.
pub(super) fn collect(config: &Config, &Received { marks, erased, .. }: &Received) -> Queue {
    section("erasure", "Queues the erased places for the solver.");
    let (lanes, entries) = (config.layout.lanes, config.algebra.checks + 1);
    let origin = field::constant(config.field, &[config.alpha(config.origin)]);
    let here = Word::register_from("beat_locator", origin);
    here.clear_when(marks.last).drive_when(marks.valid, config.times_alpha(-(lanes as i64), here));
    // The first beat always enters, to clear the rest. If it has no flag, it ends the queue.
    when(marks.valid & erased.append(marks.first).any(), || {
        let locators = Word::concat(here.data_history("erased_beats", entries).split_off(1));
        let earlier = Word::data_register("erased_lanes_before", (entries - 1) * lanes);
        let flags = erased.delayed("erased_lanes").append(earlier);
        earlier.clear_when(marks.first).drive(flags.resize(earlier.width()));
        Queue { locators, flags }
    })
}

impl Queue {
    /// Copies the queue in the clock before the solver loads.
    pub fn serve(self, config: &Config, &Strobes { start, load, turn, .. }: &Strobes) -> Erasures {
        let (m, lanes) = (config.field.degree(), config.layout.lanes);
        if !config.erasures {
            let (locator, count) = (Word::zeros(m), Word::EMPTY);
            return Erasures { next: Bit::ZERO, locator, now: Bit::ZERO, count };
        }
        section("erasure", "Hands the solver one erased place in each round.");
        let locators = Word::data_register("waiting_beats", self.locators.width());
        let head = Word::data_register("head_lanes", lanes);
        let behind = Word::data_register("waiting_lanes", self.flags.width() - lanes);
        let follows_another = Word::from_iter((0..lanes).map(|lane| head.slice(..lane).any()));
        let (lowest, others) = (head & !follows_another, head & follows_another);
        let own = |lane: usize| {
            config.times_alpha(-(lane as i64), locators.lane(0, m))
                & (lowest.bit(lane) | (lanes == 1))
        };
        let locator = field::sum((0..lanes).map(own));

        let stays = others.any();
        let (moves, next) = (start | turn, stays.mux(others, behind.lane(0, lanes)));
        head.drive_when(moves, start.mux(self.flags.lane(0, lanes), next));
        let popped = |queue: Word, entry: usize| queue.slice(entry..).resize(queue.width());
        when(start | (turn & !stays), || {
            locators.drive(start.mux(self.locators, popped(locators, m)));
            behind.drive(start.mux(self.flags.slice(lanes..), popped(behind, lanes)));
        });
        let now = when(turn, || head.any().registered("erasing"));
        let count = Word::data_register("erasures", width_for(config.algebra.checks));
        count.clear_when(load).drive_when(turn, count + now);
        Erasures { next: head.any(), locator, now, count }
    }
}
