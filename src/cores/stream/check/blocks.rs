//! How many blocks a check sends, of which lengths, and in which order.

use fastrand::Rng;

use super::framing::Framing;
use crate::check::drivers::stream::{Packet, Traffic};
use crate::check::job::Job;
use crate::code::{BlockCode, Structure, transform};
use crate::error::Result;
use crate::random::shuffle;

/// Enough to meet each pace of the bench twice.
pub(super) const MIN_BLOCKS: usize = 14;
/// In a brief check: one at the reach, one past it, and a clean one.
const MIN_BRIEF_BLOCKS: usize = 3;
/// The fewest short lengths that are tried.
const MIN_LENGTHS: usize = 4;

/// How many blocks fit the budget, with their stalls and resets.
pub(super) fn blocks(framing: Framing, job: &Job) -> usize {
    // Solvers that take turns must each meet blocks back to back.
    let least = if framing.settings.packed { 2 * MIN_BLOCKS } else { MIN_BLOCKS };
    let least = if job.brief { MIN_BRIEF_BLOCKS } else { least };
    let shares = if framing.settings.framed { 2 } else { 1 };
    (job.size / shares / (2 * framing.beats_of(framing.code.n()) + job.latency / 2 + 2)).max(least)
}

/// So many numbers from 1 to `most`: all where they fit, else both ends and random ones.
pub(super) fn spread(job: &Job, most: usize, count: usize, random: &mut Rng) -> Vec<usize> {
    let mut all: Vec<usize> = (1..=most).collect();
    shuffle(random, &mut all);
    all.sort_by_key(|&number| number != 1 && number != most);
    all.truncate(count.max(if job.brief { 1 } else { MIN_LENGTHS }));
    all
}

/// The code without its first `beats`, to draw words from.
pub(super) fn shortened(framing: Framing, beats: usize) -> Result<BlockCode> {
    let (mut code, count) = (framing.code.clone(), beats * framing.settings.lanes);
    // A stream may well leave an interleaved word without data.
    if code.k() - count < code.depth() {
        code.structure = Structure::Unstructured;
    }
    transform::shorten(code, count)
}

/// In random order, so that every kind of block follows every other. The first stays: it has the
/// full length, which the latency is stated for.
pub(super) fn shuffled(
    job: &Job,
    mut packets: Vec<Packet>,
    covered: Vec<String>,
    random: &mut Rng,
) -> Traffic {
    shuffle(random, &mut packets[1..]);
    while packets.len() < MIN_BLOCKS && !job.brief {
        packets.extend_from_within(..);
    }
    Traffic { packets, covered, exact_latency: job.generated, ..Traffic::default() }
}
