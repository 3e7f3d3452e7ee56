//! The channel, and the count of errors. Frames go in batches, each from a seed of its own, so that
//! the figures are the same on any number of threads, and two decoders meet the same noise.

use fastrand::Rng;
use rayon::prelude::*;

use crate::code::rates::Share;
use crate::options::Reach;
use crate::progress::{Measure, Task};
use crate::soft::{Soft, hard, quantiser};

/// A point ends with so many lost frames, or else after about so many nanoseconds of one core.
const ENOUGH_LOST: usize = 400;
const WORK: usize = 4_000_000_000;
const FEWEST_FOR_VARIANCE: usize = 20;
const BATCH_WORK: usize = 1_000_000;
const BATCHES_A_ROUND: usize = 64;

/// How the frames are decoded.
#[derive(Clone, Copy)]
pub(crate) struct Reception {
    pub soft: Soft,
    pub reach: Reach,
    pub traceback: Option<usize>,
    pub frame_bits: Option<usize>,
}

/// Sends random frames. Gives for each its wrong message bits, and whether the decoder gave it up.
type Trial<'a> = dyn Fn(&mut Channel) -> Vec<(usize, bool)> + Sync + 'a;

/// A code with its decoder.
pub(crate) struct Link<'a> {
    pub about: String,
    /// The message bits of a frame, and their share of the bits that are sent.
    pub bits: usize,
    pub rate: f64,
    /// Of one trial: its frames, and about its nanoseconds.
    pub frames: usize,
    pub cost: usize,
    pub trial: Box<Trial<'a>>,
}

pub(crate) struct Channel {
    random: Rng,
    deviation: f32,
    soft: Soft,
}

impl Channel {
    pub fn message(&mut self, bits: usize) -> Vec<bool> {
        (0..bits).map(|_| self.random.bool()).collect()
    }

    /// Standard normal numbers, by Marsaglia's polar method. The points are drawn first, so that no
    /// logarithm waits for a branch.
    fn noise(&mut self, count: usize) -> Vec<f32> {
        let square = |[x, y]: [f64; 2]| x * x + y * y;
        let (mut points, mut found) = (vec![[0.0; 2]; count.div_ceil(2)], 0);
        while found < points.len() {
            let draw = self.random.u64(..);
            points[found] = [draw, draw >> 32].map(|half| f64::from(half as i32) / 2_147_483_648.0);
            found += usize::from((square(points[found]) < 1.0) & (square(points[found]) > 0.0));
        }
        let pair = |point: [f64; 2]| {
            let scale = (-2.0 * libm::log(square(point)) / square(point)).sqrt();
            point.map(|part| (part * scale) as f32)
        };
        let mut noise = points.into_iter().map(pair).collect::<Vec<_>>().into_flattened();
        noise.truncate(count);
        noise
    }

    /// The values that the decoder gets.
    pub fn send(&mut self, bits: &[bool]) -> Vec<f32> {
        let (quantise, deviation) = (quantiser(self.soft), self.deviation);
        let mut values = self.noise(bits.len());
        for (value, &bit) in values.iter_mut().zip(bits) {
            *value = quantise(hard(bit) + deviation * *value);
        }
        values
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    /// In decibels.
    pub ebn0: f64,
    pub frames: usize,
    pub lost: usize,
    pub wrong_bits: usize,
    pub ber: Share,
    pub fer: Share,
}

/// The bit error rate without a code.
pub(crate) fn uncoded(ebn0: f64) -> f64 {
    libm::erfc(libm::pow(10.0, ebn0 / 20.0)) / 2.0
}

impl Link<'_> {
    /// Of `frames` in whole trials, where they are given.
    pub fn simulate(&self, soft: Soft, ebn0: f64, frames: Option<usize>) -> Point {
        let deviation = (2.0 * self.rate * libm::pow(10.0, ebn0 / 10.0)).sqrt().recip() as f32;
        let (most, size) = (
            frames.map_or(WORK.div_ceil(self.cost), |frames| frames.div_ceil(self.frames)),
            BATCH_WORK.div_ceil(self.cost),
        );
        let task = Task::new(format!("simulating {ebn0} dB"), Measure::OutOf(most as u64));
        // Frames, lost frames, wrong bits, and the squares of each frame's wrong bits.
        let add = |a: [u64; 4], b: [u64; 4]| std::array::from_fn(|at| a[at].saturating_add(b[at]));
        let batch = |index: usize| {
            let seed = Rng::with_seed(index as u64).u64(..);
            let mut channel = Channel { random: Rng::with_seed(seed), deviation, soft };
            let count = size.min(most.saturating_sub(index * size));
            task.advance(count as u64);
            let frames = (0..count).flat_map(|_| (self.trial)(&mut channel));
            frames
                .map(|(bits, gave_up)| (bits as u64, bits > 0 || gave_up))
                .map(|(bits, is_lost)| [1, u64::from(is_lost), bits, bits * bits])
                .fold([0; 4], add)
        };
        let mut sums = [0; 4];
        for first in (0..most.div_ceil(size)).step_by(BATCHES_A_ROUND) {
            let round = (first..first + BATCHES_A_ROUND).into_par_iter().map(batch);
            sums = add(sums, round.reduce(|| [0; 4], add));
            if frames.is_none() && sums[1] >= ENOUGH_LOST as u64 {
                break;
            }
        }
        let [frames, lost, wrong_bits, _] = sums.map(|sum| sum.try_into().unwrap_or(usize::MAX));
        let fer = Share::sampled(lost, frames);
        // Wrong bits come in clusters, whose size shows in the variance from frame to frame.
        let [count, _, sum, squares] = sums.map(|sum| sum as f64);
        let cluster = match lost {
            0 => self.bits as f64,
            _ if frames < FEWEST_FOR_VARIANCE => squares / sum,
            _ => squares / sum - sum / count,
        };
        let cluster = cluster.max(1.0);
        let ber = Share::of_events(sum / cluster, count * self.bits as f64 / cluster);
        Point { ebn0, frames, lost, wrong_bits, ber, fer }
    }
}
