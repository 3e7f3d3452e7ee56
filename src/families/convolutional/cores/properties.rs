//! What the encoder must give: the model's outputs for each step, in a queue of single bits.

use super::settings::Settings;
use crate::check::Monitor;
use crate::check::monitor::{Bounds, Streams};
use crate::hdl::{Beat, Bit, Signal, Word, when, width_for};

/// Ones below a count.
fn below(count: Word, width: usize) -> Word {
    (0..width).map(|at| !count.at_most(at)).collect()
}

/// The bits of a frame, and then its tail. Gives whether it takes none, too.
fn with_tail(monitor: &Monitor, input: Beat, steps: usize) -> (Beat, Bit) {
    let tail = Word::register("tail", width_for(steps));
    let (in_tail, is_whole) = (tail.any() & (steps > 0), tail.equals(steps));
    let last = (input.last | in_tail) & is_whole;
    tail.clear_when(is_whole).drive_when((input.valid & input.last) | in_tail, tail + 1);
    monitor.invariant("a tail ends").holds(tail.at_most(steps));
    monitor.twin().register("in_tail", in_tail);
    monitor.twin().register("tail_passed", below(tail, steps));
    (Beat::new(input.valid | in_tail, input.data & !in_tail, last), in_tail)
}

/// The bits of a frame twice, with a one in `user` the second time. That they are the same bits is a
/// claim of its own, which follows any one of them through the RAM. Gives whether it takes none, too.
fn twice(monitor: &Monitor, input: Beat, [least, most]: [usize; 2]) -> (Beat, Bit) {
    let [replaying, dropping, stretching] =
        ["replaying", "dropping", "stretching"].map(Bit::register);
    let [place, end] =
        ["place", "last_place"].map(|name| Word::register(name, width_for(most - 1)));
    let (stores, is_full) = ((input.valid | stretching) & !dropping, place.equals(most - 1));
    let (bit, is_over) = (input.data & !stretching, input.last | stretching);
    let is_long = !place.less_than(least - 1);
    let lap_ends = replaying.mux(place.equals(end), (is_over & is_long) | is_full);
    stretching.drive_when(stores, is_over & !is_long);
    dropping.drive_when(input.valid, !input.last & (dropping | is_full));
    place.clear_when(lap_ends).drive_when(stores | replaying, place + 1);
    replaying.drive_when((stores | replaying) & lap_ends, !replaying);
    end.drive_when(stores, place);

    let own = [
        ("replaying", replaying),
        ("in_message", replaying),
        ("dropping", dropping),
        ("stretching", stretching),
    ];
    own.into_iter().for_each(|(name, bit)| monitor.twin().register(name, bit));
    monitor.twin().register("place", place);
    monitor.twin().when(replaying).register("last_place", end);
    monitor.twin().register("least_passed", (below(place, least - 1) & !replaying) | dropping);
    let is_in_order = replaying
        .mux(place.at_most(end) & end.less_than(most) & !stretching, !dropping | !place.any());
    let is_short = place.any() & place.less_than(least) & !dropping;
    monitor
        .invariant("a lap is in its frame")
        .holds(place.less_than(most) & is_in_order & (is_short | !stretching));

    let address = monitor.watched(place.width());
    let stored = when(stores & place.equals(address), || bit.registered("watched_bit"));
    let is_stored = replaying.mux(address.at_most(end), address.less_than(place));
    monitor
        .invariant("the RAM has the frame")
        .when(is_stored)
        .equal(monitor.stored("frame", 1), stored);
    let user = Word::from(replaying);
    let beat =
        Beat { user, ..Beat::new(stores | replaying, bit, replaying & lap_ends) }.delayed("lap");
    let (is_watched, recalled) =
        ((replaying & place.equals(address)).registered("is_watched"), monitor.register("frame_q"));
    let claim = monitor.property("a frame comes out of the RAM as it went in").when(is_watched);
    claim.equal(recalled, stored.delayed("recalled"));
    monitor.twin().register("lap_valid", beat.valid);
    let own =
        [("lap_last", beat.last.into()), ("from_ram", beat.user), ("lap_of_message", beat.user)];
    own.into_iter().for_each(|(name, word)| monitor.twin().when(beat.valid).register(name, word));
    monitor.twin().when(beat.valid & !beat.user.any()).register("passing", beat.data);
    (
        Beat { data: beat.user.any().mux(recalled, beat.data), ..beat },
        (replaying & !dropping) | stretching,
    )
}

/// What a step sends, from lane 0 up, with ones in `keep` for it.
fn coded(monitor: &Monitor, settings: &Settings, step: Beat) -> Beat {
    let (code, sends) = (&settings.code, step.valid & !(!step.user).any());
    let (outputs, period) = (code.outputs(), code.masks.len());
    let (state, phase) =
        (Word::register("state", code.memory()), Word::register("phase", width_for(period - 1)));
    let window = step.data.append(state);
    state.clear_when(step.last).drive_when(step.valid, window.resize(code.memory()));
    phase.clear_when(step.last | phase.equals(period - 1)).drive_when(sends, phase + 1);
    monitor.twin().register("state", state);
    monitor.counter("phase", period, phase, &[]);
    monitor.twin().register("sent", phase.table(outputs, |phase| code.mask(phase) as u64));

    let label = settings.label(window.bits().as_slice()) ^ settings.inversions();
    let sent = |label: Word| {
        let of_phase =
            |phase| Word::from_iter(code.sent(phase).map(|at| label.bit(at))).resize(outputs);
        phase.choose(&Vec::from_iter((0..period).map(of_phase)))
    };
    Beat { keep: sent(!Word::zeros(outputs)), ..Beat::new(sends, sent(label), step.last) }
}

pub(super) fn encoder(monitor: &Monitor, settings: &Settings) {
    let (code, lanes, Streams { input, fresh, .. }) =
        (&settings.code, settings.lanes, monitor.streams());
    if !code.is_tail_biting() {
        monitor.frames(Bounds {
            beats: None,
            in_flight: 4,
            wait: monitor.latency + code.tail() + 2,
        });
    }
    let (size, is_busy) = (lanes + code.outputs(), Bit::wire("is_busy"));
    let moves = monitor.pipeline(is_busy);
    let (level, queue) =
        (Word::register("level", width_for(2 * size)), Word::register("queue", size));
    let is_ending = Bit::register("is_ending");
    let has_beat = !level.less_than(lanes) | is_ending;
    let step = when(fresh & !has_beat, || {
        let input = Beat { data: input.data.slice(..1), ..input };
        let (step, takes_none) = match code.is_tail_biting() {
            true => twice(monitor, input, [code.memory(), settings.most_bits]),
            false => with_tail(monitor, input, code.tail()),
        };
        is_busy.drive(takes_none | has_beat);
        let step = coded(monitor, settings, step);
        if settings.keep() > 0 { step.delayed("step") } else { step }
    });
    if code.is_tail_biting() {
        let claim =
            monitor.timing("it is ready whenever it has nothing to send").when(fresh & !is_busy);
        claim.holds(monitor.flag("s_axis_tready"));
    }
    monitor.within(moves, fresh, || {
        let arrives = step.valid & !has_beat;
        let total = level + (step.keep & arrives).count_ones();
        let bits = queue ^ (step.data & arrives).shift_up(level, 1).resize(size);
        let ends = is_ending | (arrives & step.last);
        let (leaves, is_more) = (ends | !total.less_than(lanes), !total.at_most(lanes));
        level.drive(leaves.mux((total - lanes) & is_more, total));
        queue.drive(leaves.mux(bits.slice(lanes..).resize(size), bits));
        is_ending.drive(ends & is_more);

        // A step waits for no more clocks than it has bits.
        let (stock, depth) = (monitor.register("stock"), code.outputs() + 2);
        let claim = monitor.invariant("the stock is large enough").searched(Word::EMPTY);
        claim.holds(level.at_most(stock.width()) & (level.any() | !is_ending));
        monitor.twin().after(depth).register("stock_keep", below(level, size));
        monitor.twin().after(depth).register("stock_ends_frame", is_ending);
        let kept =
            stock.resize(size).bits().zip(below(level, size)).map(|(bit, is_kept)| bit & is_kept);
        monitor.invariant("the stock is the queue").after(depth).equal(kept.collect(), queue);
        let beat =
            Beat::new(leaves, settings.bus(lanes, 1).pack(bits.resize(lanes)), ends & !is_more);
        monitor.offers(
            Beat { keep: below(total, lanes), ..beat }.delayed("expected"),
            Bit::ONE.into(),
            depth,
        );
    });
}
