//! A decoder gives one message for each word, and never deadlocks.
//!
//! No search reaches all states of the whole control, which has several blocks in flight. But a block
//! keeps a fixed schedule. So ABC shows that the solver keeps it, and that the search does, each alone;
//! and the rest is arithmetic on timers.

use super::schedule::{Schedule, Stage, Start};
use crate::check::Monitor;
use crate::check::monitor::{Bounds, Frames, Streams};
use crate::circuit::counter;
use crate::code::{BlockCode, Radius};
use crate::cores::stream::decoder::{self, Search};
use crate::cores::stream::layout::BlockLayout;
use crate::error::Result;
use crate::hdl::{Bit, Signal, Word, when, width_for};

/// What the ports show of the blocks in flight.
struct Blocks<'a> {
    monitor: &'a Monitor,
    layout: &'a BlockLayout,
    frames: Frames,
    /// Of the block that is coming in, after its first beat.
    strength: Word,
    /// The beat with which each block ended, the latest at index 1.
    endings: Vec<Word>,
    /// Those of the oldest message that have left.
    beats_out: Word,
}

impl Blocks<'_> {
    /// Of the message of the block at an index of `endings`.
    fn last_beat(&self, index: Word) -> Word {
        let checks = self.layout.check_beats();
        match self.layout.framed {
            true => {
                let ending = index.choose(&self.endings);
                (ending - checks) & !ending.less_than(checks)
            }
            false => Word::from(self.layout.data_beats - 1).resize(self.beats_out.width()),
        }
    }

    /// The intake counts as the ports do, and stalls after each block. `age` counts from that one's end.
    fn intake(&self, stall: usize, age: Word) {
        let Self { monitor, layout, frames, .. } = *self;
        let (moves, fills) = (monitor.flip_flop("clock_enable"), monitor.flip_flop("zero_fill"));
        let count = Word::register("beat", frames.taken.width());
        let is_last = if layout.framed { count.equals(layout.beats - 1) } else { frames.ends };
        count
            .clear_when(is_last)
            .drive_when(monitor.streams().input.valid | (moves & fills), count + 1);
        super::counter(monitor, layout, count, self.strength);
        monitor.invariant("zeros follow a beat").when(fills).holds(frames.waited.less_than(count));
        monitor.invariant("the ports count alike").equal(frames.taken, count & !fills);
        let is_stalled = age.less_than(stall);
        monitor.twin().register("stalled", is_stalled);
        if stall > 0 {
            monitor.counter("stall", stall, (age & is_stalled).resize(width_for(stall)), &[]);
        }
        let is_late = count.widening_add(stall).at_most(age);
        monitor.invariant("the intake waits").holds(is_late | (is_stalled & !count.any()));
    }

    /// The RAM has the endings of the `unread` blocks, and the block before them is cut to its own.
    fn trim(&self, unread: Word, trimming: Stage, blocks: usize) {
        let Self { monitor, layout, .. } = *self;
        let (beats, states, places) =
            (layout.beats, counter::states(layout.beats), counter::states(blocks));
        let (recalled, to) = (monitor.register("endings_q"), monitor.register("ending_in"));
        let stored = |ending: Word| {
            let state =
                ending.table(recalled.width() - 1, |at| states.get(at).copied().unwrap_or(0));
            state.append(ending.less_than(layout.check_beats()))
        };
        let place = |address: usize| places.iter().position(|&it| it == address as u64);
        let before = |address: usize| {
            place(address).map_or(0, |at| places[(at + places.len() - 1) % places.len()])
        };
        let addresses = Vec::from_iter(
            itertools::iterate(to, |it| it.table(it.width(), before)).take(self.endings.len()),
        );
        let words = Vec::from_iter(
            monitor.stored("endings", recalled.width() << to.width()).lanes(recalled.width()),
        );
        let is_inside = Bit::all(self.endings.iter().map(|ending| ending.less_than(beats)));
        monitor.invariant("a block ends in its length").holds(is_inside);
        monitor.invariant("the pointer is on its cycle").holds(addresses[1].any());
        monitor.twin().register("ending_out", unread.choose(&addresses));
        for (index, (address, &ending)) in addresses.iter().zip(&self.endings).enumerate().skip(1) {
            let claim = monitor.invariant("the RAM has an ending").when(!unread.less_than(index));
            claim.equal(address.choose(&words), stored(ending));
        }
        let (is_trimming, index) = (trimming.timer.less_than(beats), unread.widening_add(1));
        monitor
            .invariant("an ending is recalled")
            .when(is_trimming)
            .equal(recalled, stored(index.choose(&self.endings)));
        monitor.counter(
            "trim",
            beats,
            (trimming.timer & is_trimming).resize(width_for(beats - 1)),
            &[],
        );
        monitor.twin().register(
            "past_message",
            is_trimming & self.last_beat(index).less_than(trimming.timer),
        );
    }

    fn by_schedule(&self, search: &Search, stall: usize, delay: usize) {
        let Self { monitor, layout, frames, .. } = *self;
        let flops = |names: [&str; 3]| names.map(|name| monitor.flip_flop(name));
        let ([moves, fills, held_last], [valid, last, starts]) = (
            flops(["clock_enable", "zero_fill", "held_last"]),
            flops(["in_valid", "in_last", &search.start]),
        );
        monitor.twin().register("clock_enable", monitor.streams().fresh);
        let ends = Start { now: valid & last, strength: monitor.register("in_strength") };
        monitor
            .invariant("a block keeps its strength")
            .when(ends.now)
            .equal(ends.strength, self.strength);
        let mut schedule = Schedule { monitor, layout, stall, stages: Vec::new() };
        // A weaker block waits for the beats that it lacks.
        let first = schedule.stage(ends, |each| layout.beats - each.beats + 1);
        let due = schedule.delay(first.end(), search.clock - layout.beats - 1);
        self.intake(stall, (first.timer + first.timer.less_than(layout.beats + stall)) & !ends.now);
        let start = Start { now: starts, strength: monitor.register(&search.strength) };
        let cuts = Word::from_iter([moves, valid, last]).append(ends.strength);
        let wrong = ((start.strength ^ due.strength) & starts).append(starts ^ due.now);
        monitor.invariant("the solver keeps its schedule").searched(cuts).zero(wrong);

        let finds = schedule.delay(start, search.findings - search.clock);
        let (before, first) = (schedule.stages.len(), schedule.stage(finds, |_| 1));
        let sends = schedule.delay(first.end(), delay - 2 - search.findings);
        let sending = schedule.stage(sends, |each| each.beats);
        let [valid, first_beat, last] = flops(["counted_valid", "counted_first", "counted_last"]);
        let span = schedule.number(first.strength, |each| each.beats);
        let marks = [(first_beat, !first.timer.any()), (last, Stage { span, ..first }.end().now)];
        let marks = marks.into_iter().chain([
            (monitor.flip_flop("counted_is_data"), first.timer.less_than(layout.data_beats)),
            (monitor.flip_flop("counted_last_data"), first.timer.equals(layout.data_beats - 1)),
        ]);
        let wrong = marks.filter(|it| it.0 != Bit::ZERO).map(|(own, mark)| (own ^ mark) & valid);
        let wrong = Word::from_iter(wrong).append(valid ^ first.timer.less_than(span));
        let cuts = Word::from_iter([moves, starts]).append(start.strength);
        monitor.invariant("the search keeps its schedule").searched(cuts).zero(wrong);

        let held_last = held_last & !moves;
        let blocks = schedule.blocks(schedule.stages.len(), &[fills, ends.now, held_last]);
        monitor.invariant("each block is in one stage").holds(blocks.equals(frames.in_flight));
        if layout.framed {
            self.trim(
                schedule.blocks(before, &[fills, ends.now]),
                first,
                search.findings / layout.beats + 2,
            );
        }
        let (place, last_beat) = (sending.timer, self.last_beat(frames.in_flight - held_last));
        let is_data = sending.is_running() & place.less_than(last_beat);
        monitor.within(moves, Bit::ONE, || {
            let claim = || monitor.twin().after(delay - search.findings);
            claim().register("out_last", sending.end().now);
            claim().register("out_valid", sending.end().now | is_data);
        });
        let passed = is_data.mux(place, last_beat.resize(place.width())) & sending.is_running();
        let is_counted = self.beats_out.widening_add(!moves).equals(passed);
        let is_whole = self.beats_out.equals(self.last_beat(frames.in_flight)) & !passed.any();
        monitor.invariant("beats leave in order").holds(held_last.mux(is_whole, is_counted));

        let mut before = if layout.framed { layout.beats } else { 1 };
        monitor
            .invariant("a wait begins with a block")
            .when(ends.now)
            .holds(frames.waited.less_than(before));
        for stage in schedule.stages {
            let claim =
                monitor.invariant("a wait is no older than a block").when(stage.is_running());
            claim.holds(frames.waited.at_most(stage.timer.widening_add(before)));
            before += stage.longest;
        }
    }
}

pub(in crate::cores::stream) fn decoder(
    monitor: &Monitor,
    code: &BlockCode,
    layout: &BlockLayout,
    radius: Radius,
) -> Result<()> {
    let (built, Streams { input, output, leaves, .. }) =
        (decoder::build(code, layout, radius)?, monitor.streams());
    monitor.data(input.data);
    let in_flight = built.delay / layout.fewest_beats() + 3;
    let bounds =
        Bounds { beats: Some(layout.beats), in_flight, wait: built.delay + 2 * layout.beats };
    let mut strength = Word::EMPTY;
    let frames = monitor.count(bounds, |taken| {
        let present;
        (present, strength) = super::strength(monitor, layout, !taken.any(), input.valid);
        layout.at_strength(present, |each| taken.equals(each.beats - 1).into()).any()
    });
    let beats_out = Word::register("beats_out", frames.taken.width());
    beats_out.clear_when(output.last).drive_when(leaves, beats_out + 1);
    let endings = when(frames.ends, || frames.taken.history("endings", in_flight));
    let blocks = Blocks { monitor, layout, frames, strength, endings, beats_out };
    // What has no search, or is only a few beats long, is left to ABC.
    if let Some(search) = built.search.filter(|_| layout.beats < 2 * layout.fewest_beats()) {
        blocks.by_schedule(&search, built.period - layout.beats, built.delay);
    }
    monitor.conserves(bounds, frames);
    let claim = monitor.property("a message has its length").when(output.valid);
    claim.equal(output.last, beats_out.equals(blocks.last_beat(frames.in_flight)));
    monitor.leaves_out("the data and the verdict of a message");
    Ok(())
}
