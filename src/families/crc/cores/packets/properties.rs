//! What the two cores on packets must give, from the model's register and plain shifts of bytes.

use super::link::{Link, SPOILED_BITS, waiting};
use super::{decoder, encoder};
use crate::check::Monitor;
use crate::check::monitor::{Bounds, Streams, later};
use crate::families::crc::cores::schedule::Schedule;
use crate::families::crc::cores::seed;
use crate::families::crc::cores::sum::{Input, Sum};
use crate::hdl::{Beat, Bit, Signal, Word, when, width_for};

/// The beat that is taken, as the cores have it inside, and the seed.
fn intake(monitor: &Monitor, link: &Link) -> (Beat, Word) {
    let bounds = Bounds { beats: None, in_flight: monitor.latency + 2, wait: monitor.latency + 2 };
    monitor.frames(bounds);
    let Streams { input, .. } = monitor.streams();
    let (data, keep) = (monitor.data(input.data), !(!input.keep).resize(link.lanes));
    let seed = seed::register(&link.crc, monitor.data(monitor.port("seed")));
    (link.reordered(Beat { data, keep, ..input }), seed)
}

fn sum<'a>(monitor: &Monitor, link: &'a Link, schedule: &'a Schedule) -> Sum<'a> {
    Sum { crc: &link.crc, word: link.word(), schedule, goal: monitor.goal }
}

/// The model's CRC, when the core's sum shows it. `input` is `behind` the ports.
fn summed(monitor: &Monitor, sum: &Sum, input: Input, behind: usize) -> Word {
    let ahead = sum.schedule.front.stages();
    let modelled = sum.model(monitor, input, [behind, ahead]);
    monitor.twin().after(behind + 1).register("opens_packet", input.first);
    let claim = monitor.invariant("only a last beat is partial");
    claim.after(ahead + 2).holds(modelled.is_sound & (input.first | modelled.goes_on));
    let back = sum.schedule.back.len() - 1;
    let value = later("crc_shown", sum.finished(modelled.register), sum.constant(0), back);
    monitor.twin().after(back).register(&format!("crc{back}"), value);
    value
}

fn marked(monitor: &Monitor, link: &Link, beat: Beat, depth: usize) -> Beat {
    let earlier = Word::register("was_marked", beat.user.width());
    earlier.drive_when(beat.valid, (beat.user | earlier) & !beat.last);
    monitor
        .twin()
        .after(depth)
        .register(if link.aborts { "was_marked" } else { "had_gap" }, earlier);
    Beat { user: beat.user | earlier, ..beat }
}

fn offers(monitor: &Monitor, link: &Link, beat: Beat, counts: Bit, depth: usize) {
    let keep = Word::from(Bit::ONE).append(beat.keep.slice(1..));
    let beat = link.reordered(Beat { keep, ..beat }.delayed("expected"));
    monitor.offers(beat, beat.keep & counts.delayed("expected_counts"), depth);
}

pub(super) fn encoder(monitor: &Monitor, link: &Link) {
    let (lanes, bytes, schedule) =
        (link.lanes, link.bytes(), &encoder::schedule(link, monitor.goal));
    let ((beat, seed), sum, fresh) =
        (intake(monitor, link), sum(monitor, link, schedule), monitor.streams().fresh);
    let (owed, rest) = (Word::register("owed", bytes), Word::data_register("rest", 8 * bytes));
    let (spilling, depth) = (owed.bit(0), schedule.latency() + 1);
    let moves = monitor.pipeline(spilling);
    let own_moves = monitor.flip_flop("clock_enable") & !monitor.register("owed_bytes").bit(0);

    let (beat, value) = monitor.within((fresh & !spilling) | own_moves, fresh & !spilling, || {
        let more = link.has_keep().then_some(!beat.last);
        let value = summed(monitor, &sum, Input { more, ..link.summand(beat, seed) }, 0);
        let early = waiting(link.without_gaps(beat), schedule.latency() - 1);
        let beat = marked(monitor, link, early, depth).delayed("summed");
        monitor.twin().after(depth).register("summed_valid", beat.valid);
        let count = beat.keep.count_ones();
        let parts = [("last", beat.last.into()), ("data", beat.data), ("keep", beat.keep)];
        for (part, word) in parts.into_iter().chain([("user", beat.user), ("bytes", count)]) {
            monitor.twin().when(beat.valid).after(depth).register(&format!("summed_{part}"), word);
        }
        let is_run = !(beat.keep.slice(1..) & !beat.keep.resize(lanes - 1)).any();
        let claim = monitor.invariant("a beat has no gap").when(beat.valid).after(depth);
        claim.holds(is_run & (beat.last | beat.keep.top()));
        (beat, value)
    });

    monitor.within(moves, fresh, || {
        let spoiled = Word::concat([beat.user; SPOILED_BITS]).resize(link.crc.width);
        let crc = Word::concat(link.in_travel((value ^ spoiled).lanes(8)));
        let count = beat.keep.count_ones().resize(width_for(lanes));
        let after =
            |word: Word, bits: usize| word.shift_up(count, bits).resize((lanes + bytes) * bits);
        let own = Word::concat(beat.data.lanes(8).zip(beat.keep).map(|(byte, keep)| byte & keep));
        let trailer = after(!Word::zeros(bytes) & (beat.valid & beat.last), 1);
        let [data, keep] = [
            (rest, own.resize(8 * (lanes + bytes)) ^ after(crc, 8)),
            (owed, trailer | beat.keep.resize(lanes + bytes)),
        ]
        .map(|(left, new)| spilling.mux(left.resize(new.width()), new));
        rest.drive(data.slice(8 * lanes..));
        owed.drive(keep.slice(lanes..));

        monitor.twin().register("owed_bytes", owed);
        monitor.invariant("owed bytes have no gap").zero(owed.slice(1..) & !owed.resize(bytes - 1));
        let ring = monitor.register("rest_of_crc");
        let pairs = ring.lanes(8).zip(rest.lanes(8)).zip(owed);
        let wrong = pairs.map(|((own, byte), is_owed)| (own ^ byte) & is_owed);
        monitor.invariant("the ring has the rest of the CRC").zero(wrong.collect());
        let last = (spilling | beat.last) & !keep.bit(lanes);
        let beat = Beat::new(spilling | beat.valid, data.resize(8 * lanes), last);
        offers(monitor, link, Beat { keep: keep.resize(lanes), ..beat }, Bit::ONE, 1);
    });
}

pub(super) fn decoder(monitor: &Monitor, link: &Link) {
    let (lanes, held, schedule) =
        (link.lanes, decoder::held(link), &decoder::schedule(link, monitor.goal));
    let ((beat, seed), sum, fresh) =
        (intake(monitor, link), sum(monitor, link, schedule), monitor.streams().fresh);
    let (crc, depth) = (&link.crc, schedule.latency() + 2);
    monitor.within(monitor.pipeline(Bit::ZERO), fresh, || {
        let (beat, seed) = (link.without_gaps(beat).delayed("in"), seed.delayed("in_seed"));
        let value = summed(monitor, &sum, link.summand(beat, seed), 1);
        let beat = waiting(marked(monitor, link, beat, 2), schedule.latency());

        // The beats of the packet so far, the newest first.
        let window = when(beat.valid, || beat.data.history("slots", held));
        let filled = Word::register("slots_filled", held);
        let is_filled = Word::from(Bit::ONE).append(filled);
        filled.drive_when(beat.valid, is_filled.resize(held) & !beat.last);
        monitor.twin().after(depth).register("slots_filled", filled);
        monitor.invariant("slots fill in order").zero(filled & !is_filled.resize(held));
        let slots = monitor.register("slots").lanes(8 * lanes).zip(&window[1..]).zip(filled);
        let wrong = slots.map(|((own, &slot), is_filled)| (own ^ slot) & is_filled);
        monitor.invariant("the slots have the last beats").after(depth).zero(wrong.collect());

        // A byte is payload if as many follow it as the CRC has.
        let present = (!Word::zeros(held * lanes)).append(beat.keep);
        let payload = |slot: usize| {
            let bytes = present.slice(link.bytes()..).resize(2 * lanes).lane(slot, lanes);
            bytes & is_filled.bit(held - slot)
        };
        let is_right = match crc.reflect_in == crc.reflect_out {
            true => value.equals(sum.constant(crc.finish(crc.residue()))),
            false => {
                let oldest_first = window.iter().rev().copied().collect();
                decoder::mirrored_check(link, value, oldest_first, beat.keep)
            }
        };
        let (goes_on, is_runt) = (payload(1).bit(0), !payload(0).bit(0) & !payload(1).bit(0));
        let is_bad = Word::from(!is_right | beat.user.any() | is_runt);
        let closes =
            Beat::new(beat.valid & beat.last & (goes_on | is_runt), window[held - 1], Bit::ONE);
        let closing = Beat { keep: payload(1), user: is_bad, ..closes }.delayed("closing");
        let ends = beat.last & !goes_on;
        let beat = Beat {
            valid: closing.valid | (beat.valid & payload(0).bit(0)),
            last: closing.valid | ends,
            data: closing.valid.mux(closing.data, window[held]),
            keep: closing.valid.mux(closing.keep, payload(0)),
            user: closing.valid.mux(closing.user, is_bad & ends),
        };
        // The beat that stands for a runt has no meaning.
        let is_void = closing.valid & is_runt.delayed("was_runt");
        offers(monitor, link, beat, !is_void, depth + 1);
    });
}
