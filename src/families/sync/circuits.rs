//! The inserter and the finder.

use super::model::{FLYWHEEL, Marker};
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
    /// A marker that may start a lock; one that may confirm or keep it; and which way up either is.
    starts: Bit,
    passes: Bit,
    is_inverted: Bit,
}

fn correlate(code: &Marker, input: Beat) -> Likeness {
    section("correlate", "Counts where the last bits differ from the marker");
    let (marker, [strict, lenient]) = (code.marker_bits(), code.tolerances());
    let past = when(input.valid, || input.data.bit(0).history("window", marker.len()));
    let differ: Word =
        past[1..].iter().zip(marker.iter().rev()).map(|(&bit, &wanted)| bit ^ wanted).collect();
    let valid = input.valid.history("window_valid", 4);
    let counts = Word::concat(differ.lanes(4).map(Word::count_ones)).delayed("wrong_in_fours");
    let wrong =
        Word::tree(&Vec::from_iter(counts.lanes(3)), &Word::widening_add).delayed("wrong_bits");
    let within = |errors: usize| wrong.at_most(errors) | !wrong.less_than(marker.len() - errors);

    let mut starts = within(strict);
    if code.echoes() > 0 {
        section(
            "echoes",
            "For each bit of a frame: whether the marker ended there in the frames before",
        );
        let place = Counter::new("echo", "bits of a frame", code.period(), valid[2]);
        let ram = Ram::new("echoes", 1 << place.state.width(), code.echoes()).collision_free();
        let is_primed = Bit::register("primed");
        is_primed.set_when(valid[2] & place.last);
        let before = ram.read(place.state) & is_primed.delayed("was_primed");
        let address = place.state.delayed("echo_address");
        when(valid[3], || {
            ram.write(address, Word::from(starts).append(before).resize(code.echoes()))
        });
        starts = starts & !(!before).any();
    }
    Likeness {
        valid: valid[4],
        bit: past[1].data_history("bit", 3)[3],
        starts: starts.delayed("starts"),
        passes: within(lenient).delayed("passes"),
        is_inverted: (!wrong.at_most(marker.len() / 2)).delayed("nearer_inverted"),
    }
}

/// In a chain it may also vouch for each frame, and ask for another guess at the signal's phase.
pub(super) fn finder(code: &Marker, place: Place) -> Result<Circuit> {
    let module = Builder::new();
    let input =
        Stream::input(StreamPorts { data: (1, "A bit of the signal"), ..StreamPorts::default() });
    section(
        "lock",
        "A marker starts a count, and the next one confirms it. A few bad ones do not end it",
    );
    let (locked, mut gives_up) = (Bit::register("is_locked"), Bit::ZERO);
    let output = Stream::from_pipeline(|| {
        let Likeness { valid, bit, starts, passes, is_inverted } =
            correlate(code, input.take_when(Bit::ONE));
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
        in_frame.clear_when(frame_ends).set_when(at_marker & holds);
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
        polarity.drive_when(at_marker & passes & is_told, is_inverted);
        if let Some(blind) = place.blind {
            let (step, anew) = (valid & (locked | !following), Jump { when: locked, to: 0 });
            let dwell =
                Counter::jumping("dwell", "bits of a search", code.dwell(blind), step, anew);
            gives_up = clock_enable() & step & dwell.last & !locked;
        }

        section("bytes", "The bytes between the markers, the right way up");
        let byte = Word::from_iter(when(valid, || bit.data_history("byte", 7))) ^ polarity;
        let is_data = (byte_ends & in_frame) | (at_marker & holds & code.is_in_band);
        if !place.vouches || code.is_in_band {
            return Beat::new(is_data, byte, frame_ends & in_frame).delayed("found");
        }
        // The last byte waits for the next marker. Bit 0 condemns the frame, and bit 2 doubts it.
        let (was_bad, last) = (misses.bit(0), at_marker & locked);
        let is_lost = passes.mux(is_inverted ^ polarity, was_bad);
        let user = Word::from_iter([is_lost, Bit::ZERO, was_bad | !passes]) & last;
        let beat = Beat { user, ..Beat::new((is_data & !frame_ends) | last, Word::EMPTY, last) };
        Beat { data: when(is_data, || byte.delayed("found_data")), ..beat.delayed("found") }
    });
    output.output("A byte of a frame; its top bit came first", "The last byte of a frame");
    output.user.output(
        "m_axis_tuser",
        "With tlast: bit 2, a marker beside the frame was bad; bit 0, both or its polarity",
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
