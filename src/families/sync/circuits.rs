//! The inserter and the finder.

use super::model::{FLYWHEEL, MONOTONY, Marker};
use crate::circuit::Circuit;
use crate::circuit::counter::{self, Counter, Jump};
use crate::error::Result;
use crate::family::stage::Place;
use crate::hdl::{
    Beat, Bit, Builder, Ram, Signal, Stream, StreamPorts, Word, clock_enable, section, when,
};

pub(super) fn inserter(code: &Marker) -> Result<Circuit> {
    let (module, length) = (Builder::new(), code.marker.len());
    let input =
        Stream::input(StreamPorts { data: (8, "A byte of a frame"), ..StreamPorts::default() });
    let output = Stream::from_pipeline(|| {
        section("marker", "The marker goes out once a frame's first byte is on offer");
        let in_marker = Bit::register_from("in_marker", Bit::ONE);
        let byte = input.take_when(!in_marker);
        let place = Counter::new("marker", "bytes of the marker", length, byte.valid & in_marker);
        let frame = Counter::new("frame", "bytes of a frame", code.k, byte.valid & !in_marker);
        in_marker.drive_when(byte.valid, in_marker.mux(!place.last, frame.last));
        let marker = place
            .choose(&Vec::from_iter(code.marker.iter().map(|&it| Word::constant(it.into(), 8))));
        Beat::new(byte.valid, in_marker.mux(marker, byte.data), frame.last & !in_marker)
            .delayed("marked")
    });
    output.output(
        "The marker, then the frame; a byte's top bit is sent first",
        "The last byte of a frame",
    );
    Ok(Circuit::new(module.finish()?, 1).says("rate", "a byte out in each clock"))
}

/// What the bits up to one of them look like.
struct Likeness {
    valid: Bit,
    bit: Bit,
    /// A marker that stands out; one that may start a lock; one that may confirm or keep it; and which
    /// way up any is.
    is_plain: Bit,
    starts: Bit,
    passes: Bit,
    is_inverted: Bit,
    /// Of the bits that a finder with foresight sees: a plain marker, and a dead signal.
    marker_ahead: Bit,
    monotony_ahead: Bit,
}

/// Gives what `stored` made so many bits earlier, and zeros at first. `valid` comes a clock before
/// either.
fn delay_line(
    name: &str,
    bits: usize,
    width: usize,
    valid: [Bit; 2],
    stored: impl FnOnce(Word) -> Word,
) -> Word {
    let place = Counter::new(name, "bits of the delay", bits, valid[0]);
    let ram = Ram::new(&format!("{name}_line"), 1 << place.state.width(), width).collision_free();
    let is_primed = Bit::register(&format!("{name}_primed"));
    is_primed.set_when(valid[0] & place.last);
    let before = ram.read(place.state) & is_primed.delayed(&format!("{name}_was_primed"));
    let (address, now) = (place.state.delayed(&format!("{name}_address")), stored(before));
    when(valid[1], || ram.write(address, now));
    before
}

fn correlate(code: &Marker, place: Place, input: Beat) -> Likeness {
    section("correlate", "Counts where the last bits differ from the marker");
    let (marker, lenient) = (code.marker_bits(), code.tolerances()[1]);
    let past = when(input.valid, || input.data.bit(0).history("window", marker.len()));
    let differ: Word =
        past[1..].iter().zip(marker.iter().rev()).map(|(&bit, &wanted)| bit ^ wanted).collect();
    let valid = input.valid.history("window_valid", 4);
    let counts = Word::concat(differ.lanes(4).map(Word::count_ones)).delayed("wrong_in_fours");
    let wrong =
        Word::tree(&Vec::from_iter(counts.lanes(3)), &Word::widening_add).delayed("wrong_bits");
    let within = |errors: usize| wrong.at_most(errors) | !wrong.less_than(marker.len() - errors);

    let (bit, is_plain) = (past[1].data_history("bit", 2)[2], within(code.plain(place)));
    let (passes, is_inverted) = (within(lenient), !wrong.at_most(marker.len() / 2));
    let (echoes, early) = (code.echoes(), [valid[2], valid[3]]);

    let mut seen = Word::from_iter([bit, passes, is_inverted, is_plain]);
    if echoes > 0 {
        section(
            "echoes",
            "For each bit of a frame: whether the marker ended there in the frames before",
        );
        let stored = |before| Word::from(is_plain).append(before).resize(echoes);
        let before = delay_line("echo", code.period(), echoes, early, stored);
        seen = seen.append(is_plain & !(!before).any());
    }
    let (mut marker_ahead, mut monotony_ahead) = (Bit::ZERO, Bit::ZERO);
    if let Some(bits) = code.foresight(place) {
        section(
            "foresight",
            "The lock follows from afar, so that it knows what comes after a frame",
        );
        seen = delay_line("foresight", bits, seen.width(), early, |_| seen);
        marker_ahead = is_plain.delayed("marker_ahead");
        let anew = Jump { when: (bit ^ seen.bit(0)).delayed("differs"), to: 0 };
        monotony_ahead =
            Counter::jumping("monotony", "bits that repeat", MONOTONY + 1, valid[4], anew).last;
    }
    let names = ["found_bit", "passes", "nearer_inverted", "plain", "starts"];
    let seen: Word = seen.bits().zip(names).map(|(bit, name)| bit.delayed(name)).collect();
    let [bit, passes, is_inverted, is_plain] = std::array::from_fn(|at| seen.bit(at));
    Likeness {
        valid: valid[4],
        bit,
        is_plain,
        starts: seen.top(),
        passes,
        is_inverted,
        marker_ahead,
        monotony_ahead,
    }
}

/// In a chain it may also vouch for each frame, and ask for another guess at the signal's phase.
pub(super) fn finder(code: &Marker, place: Place, byte_lanes: bool) -> Result<Circuit> {
    let (module, foresight) = (Builder::new(), code.foresight(place));
    let data =
        if byte_lanes { (8, "A bit of the signal, in bit 0") } else { (1, "A bit of the signal") };
    let input = Stream::input(StreamPorts { data, ..StreamPorts::default() });
    section(
        "lock",
        "A marker starts a count, and the next one confirms it. A few bad ones do not end it",
    );
    let (locked, mut gives_up) = (Bit::register("is_locked"), Bit::ZERO);
    let output = Stream::from_pipeline(|| {
        let likeness = correlate(code, place, input.take_when(Bit::ONE));
        let Likeness { valid, bit, starts, passes, is_inverted, .. } = likeness;
        section("lock", "");
        let [following, polarity, in_frame] =
            ["following", "polarity", "in_frame"].map(Bit::register);
        let misses = Word::register("misses", FLYWHEEL);
        let byte_ends = counter::binary("bit_in_byte", 8, valid & following).1 & valid;
        let bytes =
            Counter::new("byte", "bytes from marker to marker", code.period() / 8, byte_ends);
        let (at_marker, holds) = (byte_ends & bytes.last, passes | (locked & !misses.top()));
        let frame_ends =
            byte_ends & bytes.at("ends_frame", code.k - 1 - usize::from(code.is_in_band));
        following.drive_when(valid, following.mux(!at_marker | holds, starts));
        locked.drive_when(at_marker, holds);
        misses
            .clear_when(passes | !locked)
            .drive_when(at_marker, Word::from(Bit::ONE).append(misses).resize(FLYWHEEL));
        // A frame that gets a verdict need not wait for the lock.
        let opens = valid & !following & starts & foresight.is_some();
        in_frame.clear_when(frame_ends).set_when((at_marker & holds) | opens);
        // Where one marker in eight is inverted, two alike tell the polarity.
        let is_told = match code.is_in_band {
            true => {
                !(is_inverted
                    ^ when(valid & following.mux(at_marker & passes, starts), || {
                        is_inverted.registered("was_inverted")
                    }))
            }
            false => Bit::ONE,
        };
        polarity.drive_when((at_marker & passes & is_told) | opens, is_inverted);
        if let Some(blind) = place.blind {
            let (step, anew) = (valid & (locked | !following), Jump { when: locked, to: 0 });
            let bits = code.dwell(blind + foresight.unwrap_or(0));
            let dwell = Counter::jumping("dwell", "bits of a search", bits, step, anew);
            gives_up = clock_enable() & step & dwell.last & !locked;
        }

        section("bytes", "The bytes between the markers, the right way up");
        let byte = Word::from_iter(when(valid, || bit.data_history("byte", 7))) ^ polarity;
        let is_data = (byte_ends & in_frame) | (at_marker & holds & code.is_in_band);
        if foresight.is_none() {
            return Beat::new(is_data, byte, frame_ends & in_frame).delayed("found");
        }
        section(
            "verdict",
            "The last byte waits for the next marker, and for any sign of a slip or a dead signal",
        );
        let in_this_frame = |name: &str, now: Bit| {
            let so_far = Bit::register(name);
            so_far.drive_when(valid, now | (so_far & following & !at_marker));
            so_far
        };
        let has_slipped = in_this_frame("saw_marker", likeness.marker_ahead) & !likeness.is_plain;
        let (was_bad, has_died) =
            (misses.bit(0) & locked, in_this_frame("saw_monotony", likeness.monotony_ahead));
        let is_lost =
            passes.mux((is_inverted ^ polarity) | (has_died & was_bad), has_died | !locked);
        let user =
            Word::from_iter([is_lost | has_slipped, Bit::ZERO, was_bad & !passes]) & at_marker;
        let beat =
            Beat { user, ..Beat::new((is_data & !frame_ends) | at_marker, Word::EMPTY, at_marker) };
        Beat { data: when(is_data, || byte.delayed("found_data")), ..beat.delayed("found") }
    });
    output.output("A byte of a frame; its top bit came first", "The last byte of a frame");
    output.user.output(
        "m_axis_tuser",
        "With tlast: bit 0, the signal has slipped, turned over or died; bit 2, both markers were bad",
    );
    locked.output("locked", "The frames are found");
    if place.blind.is_some() {
        gives_up
            .registered("search_is_over")
            .output("retry", "A search has found nothing: try another phase");
    }
    Ok(Circuit::new(module.finish()?, (code.echoes() + 2) * code.period() + 16)
        .says("rate", "a bit in each clock")
        .says(
            "latency",
            format!("5 clocks from a byte's last bit; a lock takes {} markers", code.echoes() + 2),
        ))
}
