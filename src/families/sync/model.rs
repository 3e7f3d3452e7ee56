//! A marker before each frame, and the rules by which it is found again.

use itertools::Itertools;

use crate::family::stage::{Frame, Place};

/// A lock holds over so many bad markers in a row.
pub(super) const FLYWHEEL: usize = 3;
/// The most that noise may give: false starts in a frame's time, and markers that pass while locked.
const FALSE_STARTS: f64 = 1.0 / 64.0;
const FALSE_PASSES: f64 = 1.0 / 128.0;

/// A signal is dead where so many bits in a row repeat earlier ones.
pub(super) const MONOTONY: usize = 30;
/// What a Viterbi decoder makes of a constant has a period that divides this.
const DEAD_PERIOD: usize = 120;

#[derive(Clone, Debug)]
pub(crate) struct Marker {
    pub marker: Vec<u8>,
    /// The bytes of a frame.
    pub k: usize,
    /// The marker is the frame's own first byte, and now and then inverted, as in DVB.
    pub is_in_band: bool,
}

impl Marker {
    pub fn marker_bits(&self) -> Vec<bool> {
        Frame::default().with_bytes(self.marker.iter().copied()).bits()
    }

    /// The bits from one marker to the next.
    pub fn period(&self) -> usize {
        8 * (self.k + if self.is_in_band { 0 } else { self.marker.len() })
    }

    /// That random bits are within so many of the marker, in either polarity.
    pub fn odds(&self, errors: usize) -> f64 {
        let bits = 8 * self.marker.len();
        let patterns = (0..errors).scan(1.0, |count, wrong| {
            *count *= (bits - wrong) as f64 / (wrong + 1) as f64;
            Some(*count)
        });
        2.0 * (1.0 + patterns.sum::<f64>()) / 2_f64.powi(bits as i32)
    }

    fn tolerance(&self, odds: f64) -> usize {
        (1..).take_while(|&errors| self.odds(errors) <= odds).count()
    }

    /// The wrong bits that a marker may have in a search, and where it is expected.
    pub fn tolerances(&self) -> [usize; 2] {
        [FALSE_STARTS / self.period() as f64, FALSE_PASSES].map(|odds| self.tolerance(odds))
    }

    /// The wrong bits with which a marker stands out wherever it is. A burst spoils it or spares it.
    pub fn plain(&self, place: Place) -> usize {
        self.tolerances()[0].min(if place.is_bursty { 1 } else { usize::MAX })
    }

    /// A cyclic code takes a shifted frame for a right one, and so it does a constant one. So a finder
    /// that vouches for frames looks so many bits past each, for a marker that is out of place. It also
    /// compares the bits that are this far apart.
    pub fn foresight(&self, place: Place) -> Option<usize> {
        let bits = place.vouches.filter(|_| !self.is_in_band)?.min(self.period() / 2);
        Some(if bits < 2 * DEAD_PERIOD {
            bits.next_multiple_of(8)
        } else {
            bits - bits % DEAD_PERIOD
        })
    }

    /// A short marker shows by chance all the time. Then only one counts that was there in so many
    /// earlier frames too.
    pub fn echoes(&self) -> usize {
        (0..).take_while(|&echoes| self.false_starts(echoes) > FALSE_STARTS).count()
    }

    fn false_starts(&self, echoes: usize) -> f64 {
        self.period() as f64 * self.odds(self.tolerances()[0]).powi(echoes as i32 + 1)
    }

    /// That noise gives a lock, in the time of one frame.
    pub fn false_lock(&self) -> f64 {
        self.false_starts(self.echoes()) * self.odds(self.tolerances()[1])
    }

    /// The bits after which a search gives up its guess of the signal's phase.
    pub fn dwell(&self, blind: usize) -> usize {
        (self.echoes() + 1) * self.period() + blind + 8 * self.marker.len() + 32
    }

    /// The frames in some bits; the last may be cut short. The circuit gives them from the marker that
    /// confirms its lock on, or with foresight from the one before. Else none is lost that way.
    pub fn find(&self, bits: &[bool], place: Place) -> Vec<Frame> {
        let (period, length, [strict, lenient]) =
            (self.period(), 8 * self.marker.len(), self.tolerances());
        let number = |high: u64, &bit: &bool| high << 1 | u64::from(bit);
        let marker = self.marker_bits().iter().fold(0, number);
        let wrong = |window: &mut u64, bit| {
            *window = number(*window, bit);
            Some(((*window ^ marker) << (64 - length)).count_ones() as u8)
        };
        let distances = bits.iter().scan(0, wrong).collect_vec();
        // Whether the marker that ends at a bit is inverted, if it is one.
        let seen = |end: usize, tolerance: usize| {
            let wrong = usize::from(*distances.get(end)?);
            (wrong.min(length - wrong) <= tolerance).then_some(2 * wrong > length)
        };
        let (plain, foresight) = (self.plain(place), self.foresight(place));
        let has_slipped = |end: usize, ahead: usize| {
            let mut around = end + ahead - period..end + ahead;
            end < bits.len()
                && seen(end, plain).is_none()
                && around.any(|at| seen(at, plain).is_some())
        };
        let has_died = |end: usize, ahead: usize| {
            let repeats = (end - period..end)
                .map(|at| bits.get(at + ahead).is_some_and(|&it| it == bits[at]));
            repeats.dedup_with_count().any(|(count, repeats)| repeats && count >= MONOTONY)
        };
        let (echoes, mut frames, mut end) = (self.echoes(), Vec::new(), 0);
        while end < bits.len() {
            let starts = match place.is_causal {
                true => (0..=echoes).all(|back| {
                    end.checked_sub(back * period).and_then(|it| seen(it, plain)).is_some()
                }),
                // What opens a file needs no more markers than the file has.
                false => {
                    end + 1 >= length
                        && seen(end, strict).is_some()
                        && (1..=echoes + 1).all(|ahead| {
                            let at = end + ahead * period;
                            seen(at, lenient).is_some() || at >= bits.len() && end + 1 == length
                        })
                }
            };
            end += if starts && place.is_causal && foresight.is_none() { period } else { 0 };
            let (mut misses, mut before) = (0, seen(end + period, lenient));
            let is_third_inverted = seen(end + 2 * period, lenient);
            let first = seen(end, lenient).filter(|_| starts);
            let mut polarity = if self.is_in_band && first != before {
                is_third_inverted.or(before).or(first)
            } else {
                first
            };
            while let Some(is_inverted) =
                polarity.filter(|_| first.is_some() && misses <= FLYWHEEL && end < bits.len())
            {
                let at = end + 1 - if self.is_in_band { length } else { 0 };
                let own = bits[at..].iter().take(8 * self.k).map(|&bit| bit != is_inverted);
                end += period;
                let next = seen(end, lenient);
                let is_bad = next.is_none() && end < bits.len();
                let bad_markers = misses.min(1) + usize::from(is_bad);
                let uncorrectable = foresight.is_some_and(|ahead| {
                    next == Some(!is_inverted)
                        || has_slipped(end, ahead)
                        || bad_markers > 0 && has_died(end, ahead)
                });
                let is_doubted = foresight.is_some() && bad_markers == 2;
                frames.push(Frame { at, bad_markers, is_doubted, uncorrectable, ..Frame::of(own) });
                misses = if is_bad { misses + 1 } else { 0 };
                polarity = next.filter(|_| !self.is_in_band || next == before).or(polarity);
                before = next.or(before);
            }
            end += 1;
        }
        frames
    }
}
