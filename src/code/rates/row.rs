//! What becomes of the error patterns of one weight, and how that was found.

use num_bigint::BigUint;

use super::share::Share;
use super::spectrum::Spectrum;
use crate::code::Radius;

/// Up to this length, a code gets a row for every number of errors.
pub(super) const SHORT_LENGTH: usize = 64;

/// How a row was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    /// No other codeword is near enough to matter.
    Distance,
    /// Counted from the known numbers of codewords of each weight.
    Weights,
    EveryPattern,
    Sampled {
        samples: usize,
    },
    /// As `Weights`, with the numbers of a random code. A sample may have seen no such event.
    Binomial {
        samples: Option<usize>,
    },
    /// As `Weights`, but a pattern that is near several codewords counts for each.
    UnionBound,
}

impl Method {
    pub fn is_exact(self) -> bool {
        matches!(self, Method::Distance | Method::Weights | Method::EveryPattern)
    }

    pub fn samples(self) -> Option<usize> {
        match self {
            Method::Sampled { samples } => Some(samples),
            Method::Binomial { samples } => samples,
            Method::Distance | Method::Weights | Method::EveryPattern | Method::UnionBound => None,
        }
    }
}

/// What becomes of the patterns of one weight.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub errors: usize,
    pub corrected: Share,
    pub flagged: Share,
    pub wrong: Share,
    /// Flagged or wrong.
    pub lost: Share,
    pub method: Method,
}

impl Row {
    pub(super) fn counted(errors: usize, counts: [BigUint; 3], method: Method) -> Self {
        let total: BigUint = counts.iter().sum();
        let lost = Share::ratio(&(&total - &counts[0]), &total);
        let [corrected, flagged, wrong] = counts.map(|count| Share::ratio(&count, &total));
        Self { errors, corrected, flagged, wrong, lost, method }
    }

    pub(super) fn all_corrected(errors: usize) -> Self {
        Self::counted(errors, [1_u8, 0, 0].map(BigUint::from), Method::Distance)
    }
}

/// A row for each number of errors, and what it takes to go on to a channel.
#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub rows: Vec<Row>,
    pub radius: Radius,
    pub(super) spectrum: Spectrum,
    /// Of an interleaved code: the table of each kind of word, and how many have it.
    pub words: Vec<(Table, usize)>,
}
