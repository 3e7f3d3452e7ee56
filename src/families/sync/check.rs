//! The frames that go through the inserter, and the signals that go through the finder.

use fastrand::Rng;

use super::model::{FLYWHEEL, Marker};
use crate::check::{Job, Packet, Traffic, Values, below, one_in, random_bits};
use crate::family::stage::{Frame, Place};

fn bytes_out(bytes: &[u8], whole: usize) -> impl Iterator<Item = Values> {
    let beat = move |(at, &byte): (usize, &u8)| {
        Values::new().number("m_axis_tdata", byte.into(), 8).bit("m_axis_tlast", at + 1 == whole)
    };
    bytes.iter().enumerate().map(beat)
}

pub(super) fn marked_frame(code: &Marker, random: &mut Rng) -> Packet {
    let frame: Vec<u8> = (0..code.k).map(|_| random.u8(..)).collect();
    let sent =
        frame.iter().map(|&byte| Values::new().number("s_axis_tdata", byte.into(), 8)).collect();
    let expected = bytes_out(&[&code.marker[..], &frame].concat(), code.period() / 8).collect();
    Packet { about: "A frame goes in, and comes out behind its marker.".into(), sent, expected }
}

pub(super) fn of_inserter(job: &Job, code: &Marker, random: &mut Rng) -> Traffic {
    let count = (job.size / code.k / 4).clamp(if job.brief { 2 } else { 14 }, 200);
    let packets = (0..count).map(|_| marked_frame(code, random)).collect();
    let covered = vec![format!("{count} frames")];
    // The marker leaves before a byte is taken, so there is no latency to measure.
    Traffic { packets, covered, back_to_back: true, ..Traffic::default() }
}

/// Noise, then frames. Now and then markers are damaged, for as long as a lock holds or longer, or the
/// signal slips or turns over.
fn signal(code: &Marker, frames: usize, random: &mut Rng) -> Vec<bool> {
    let (length, [strict, lenient]) = (8 * code.marker.len(), code.tolerances());
    let lead = below(random, code.period());
    let (mut bits, mut is_inverted, mut bad) = (random_bits(random, lead), random.bool(), 0);
    for frame in 0..frames {
        let is_quiet = frame < code.echoes() + 3 || !one_in(random, 4);
        match below(random, 4) {
            _ if is_quiet => {}
            0 => bits.truncate(bits.len() - 1 - below(random, 8)),
            1 => is_inverted = !is_inverted,
            _ => bad = FLYWHEEL + below(random, 2),
        }
        let wrong = match bad {
            0 if frame < code.echoes() + 2 => strict,
            0 => [0, strict, strict + 1, lenient][below(random, 4)],
            _ => lenient + 1,
        };
        let (mut marker, first) = (code.marker_bits(), below(random, length));
        (first..first + wrong).for_each(|at| marker[at % length] ^= true);
        bad = bad.saturating_sub(1);
        bits.extend(
            marker.into_iter().chain(random_bits(random, 8 * code.k)).map(|bit| bit != is_inverted),
        );
    }
    bits
}

/// A signal, and the frames that are found in it.
fn found_in(job: &Job, code: &Marker, bits: &[bool], about: String, random: &mut Rng) -> Packet {
    let whole_bytes = |frame: &Frame| frame.bytes()[..frame.values.len() / 8].to_vec();
    let place = Place { is_causal: true, ..Place::default() };
    let found: Vec<Vec<u8>> = code.find(bits, place).iter().map(whole_bytes).collect();
    let expected = found.iter().flat_map(|bytes| bytes_out(bytes, code.k));
    let width = job.interface.width("s_axis_tdata");
    let beat = |&bit: &bool| {
        Values::new().word("s_axis_tdata", [vec![bit], random_bits(random, width - 1)].concat())
    };
    let sent = bits.iter().map(beat).collect();
    Packet { about, sent, expected: expected.map(|beat| beat.bit("locked", true)).collect() }
}

pub(super) fn first_frame(job: &Job, code: &Marker, random: &mut Rng) -> Packet {
    let frame = |_| [code.marker_bits(), random_bits(random, 8 * code.k)].concat();
    let bits = Vec::from_iter((0..code.echoes() + 3).flat_map(frame));
    let about = "Marked frames come in, a bit a beat, until the finder has locked and given one.";
    let mut packet = found_in(job, code, &bits, about.into(), random);
    packet.expected.truncate(code.k);
    packet
}

pub(super) fn of_finder(job: &Job, code: &Marker, random: &mut Rng) -> Traffic {
    let frames = if job.brief { code.echoes() + 3 } else { (job.size / code.period() / 4).max(16) };
    let packet = |frames: usize| {
        let bits = signal(code, frames, random);
        found_in(job, code, &bits, format!("{frames} frames from a reset"), random)
    };
    let packets = [frames, frames, frames.min(code.echoes() + 4), frames].map(packet).into();
    let covered = vec![format!(
        "runs of {frames} frames at any offset and polarity, with damaged markers and slips"
    )];
    Traffic { packets, covered, needs_reset: true, ..Traffic::default() }
}
