//! A probability, with what is known of its error.

use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

/// Stands for all that is smaller but not zero, which floating point would round to zero.
pub(crate) const LEAST: f64 = 1e-300;
/// The standard deviations that hold 95% of a normal distribution.
const Z: f64 = 1.96;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Share {
    /// Zero only where it is exactly zero. Where only a bound is known, that bound.
    pub value: f64,
    /// Where the truth lies: for certain, or for a sample with 95% confidence.
    pub interval: Option<[f64; 2]>,
}

impl Share {
    pub(super) fn of(value: f64) -> Self {
        Self { value, interval: None }
    }

    pub(super) fn ratio(part: &BigUint, whole: &BigUint) -> Self {
        let ratio = BigRational::new_raw(part.clone().into(), whole.clone().into());
        Self::of(if part.is_zero() { 0.0 } else { ratio.to_f64().unwrap_or(0.0).max(LEAST) })
    }

    pub(super) fn at_most(bound: f64) -> Self {
        Self { value: bound, interval: (bound > 0.0).then_some([0.0, bound]) }
    }

    /// With Wilson's score interval, which holds for rare events too.
    pub fn sampled(hits: usize, samples: usize) -> Self {
        Self::of_events(hits as f64, samples as f64)
    }

    pub fn of_events(count: f64, total: f64) -> Self {
        let spread = Z * (count * (total - count) / total + Z * Z / 4.0).sqrt();
        let [low, high] =
            [-spread, spread].map(|side| (count + Z * Z / 2.0 + side) / (total + Z * Z));
        match count {
            0.0 => Self::at_most(high),
            _ if count == total => Self { value: 1.0, interval: Some([low, 1.0]) },
            _ => Self { value: count / total, interval: Some([low, high]) },
        }
    }

    /// The value, if it is no more than an upper bound.
    pub fn bound(self) -> Option<f64> {
        self.interval.and_then(|[low, high]| (low == 0.0 && self.value == high).then_some(high))
    }
}
