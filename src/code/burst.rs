//! Bursts: errors within a window of neighbouring bits. The patterns of one window are a linear
//! space, so everything here is elimination on the columns of H, and no burst is listed
//! but the pairs of neighbours.

use super::{BlockCode, LinearMap};
use crate::algebra::Symbol;
use crate::error::Result;
use crate::options::Reach;

const MAX_BURST: usize = 32;
/// Pairs of windows times the square of their length.
const MAX_WORK: usize = 1 << 31;
/// Double errors are counted one by one, against a table of all syndromes.
const MAX_COUNTED_CHECKS: usize = 24;
const MAX_COUNTED_LENGTH: usize = 1 << 12;

/// A linear digest of a syndrome: the syndrome itself up to 128 bits, with random sums for more.
/// Chance can make independent columns look dependent, once in 2^64, but never the reverse.
fn digest(syndrome: &[Symbol]) -> u128 {
    let image = |row: usize| match row {
        ..128 => 1 << row,
        _ => fastrand::Rng::with_seed(row as u64).u128(..),
    };
    (0..syndrome.len()).filter(|&row| syndrome[row] != 0).fold(0, |sum, row| sum ^ image(row))
}

/// The digests of the columns of the standard H.
fn columns(code: &BlockCode) -> Vec<u128> {
    let data: Vec<u128> = code.parity.columns().map(|column| digest(&column)).collect();
    let unit = |row: usize| digest(&[vec![0; row], vec![1]].concat());
    code.assemble(&data, &(0..code.redundancy()).map(unit).collect::<Vec<_>>())
}

/// A sum of columns, and a bit for each column that is in it.
#[derive(Clone, Copy)]
struct Sum {
    value: u128,
    columns: u64,
}

/// Sums whose highest bits all differ.
#[derive(Default)]
struct Span(Vec<Sum>);

impl Span {
    fn reduce(&self, sum: Sum) -> Sum {
        self.0.iter().fold(sum, |sum, known| match sum.value ^ known.value {
            value if value < sum.value => Sum { value, columns: sum.columns ^ known.columns },
            _ => sum,
        })
    }

    /// Adds the columns, and tells whether all are independent.
    fn extend(&mut self, columns: &[u128]) -> bool {
        columns.iter().all(|&value| {
            let rest = self.reduce(Sum { value, columns: 1 << self.0.len() });
            self.0.push(rest);
            rest.value != 0
        })
    }
}

/// Whether no two bursts share a syndrome, the lower of which starts before `starts`.
fn tells_apart(columns: &[u128], length: usize, starts: usize) -> bool {
    columns.windows(length).take(starts).enumerate().all(|(start, lower)| {
        let mut span = Span::default();
        span.extend(lower)
            && columns[start + length..].windows(length).all(|upper| {
                span.0.truncate(length);
                span.extend(upper)
            })
    })
}

/// Refuses a length at which two bursts share a syndrome.
pub(super) fn check(code: &BlockCode, length: usize) -> Result<()> {
    let field = &code.field;
    refuse_if!(!field.is_binary(), "--burst is for binary codes, not those over {field}")
        .hint("leave it out; --interleave spreads a burst of symbols over several words")?;
    refuse_if!(length == 0, "--burst 0 corrects nothing").hint("--correct 0 only detects")?;
    // A multiple of the polynomial stays one when it is shifted down to position 0.
    let shifts = code.polynomial.as_ref().is_some_and(|generator| generator.coefficient(0) != 0);
    let starts = if shifts { 1 } else { code.n() };
    let limit = (MAX_WORK / (starts * code.n())).isqrt().min(MAX_BURST);
    // Two windows side by side need as many check bits as they have positions.
    let lengths: Vec<usize> = (1..=length.min(limit).min(code.redundancy() / 2)).collect();
    let columns = columns(code);
    match lengths.partition_point(|&length| tells_apart(&columns, length, starts)) {
        largest if largest == length => Ok(()),
        largest if largest == limit => Err(input_error!(
            "--burst {length} is past the limit of {limit} bits that can be checked in this code"
        )
        .hint("lower it, or use --interleave without --burst")),
        largest => Err(input_error!("two bursts of up to {length} bits share a syndrome").hint(
            match largest {
                0 => "this code corrects no burst: try --correct 0".into(),
                _ => format!("the largest that works is --burst {largest}"),
            },
        )),
    }
}

/// Finds the window whose columns add up to a word's syndrome.
pub(super) struct Windows {
    check: LinearMap,
    spans: Vec<Span>,
}

impl Windows {
    pub fn new(code: &BlockCode, length: usize) -> Self {
        let span = |window: &[u128]| {
            let mut span = Span::default();
            span.extend(window);
            span
        };
        let spans = columns(code).windows(length).map(span).collect();
        Self { check: code.standard_map(), spans }
    }

    pub fn errors(&self, code: &BlockCode, word: &[Symbol]) -> Option<Vec<Symbol>> {
        let syndrome = self.check.apply(&code.field, word);
        let wanted = Sum { value: digest(&syndrome), columns: 0 };
        self.spans.iter().enumerate().find_map(|(start, span)| {
            let found = Some(span.reduce(wanted)).filter(|rest| rest.value == 0)?;
            let mut errors = vec![0; word.len()];
            (0..span.0.len())
                .for_each(|at| errors[start + at] = (found.columns >> at & 1) as Symbol);
            (self.check.apply(&code.field, &errors) == syndrome).then_some(errors)
        })
    }
}

/// The pairs of columns, other than neighbours, whose sum is a syndrome that is corrected.
pub(super) fn miscorrected_pairs(columns: &[usize], is_corrected: &[bool]) -> usize {
    let with_later = |(at, first): (usize, &usize)| {
        columns.iter().skip(at + 2).filter(|&second| is_corrected[first ^ second]).count()
    };
    columns.iter().enumerate().map(with_later).sum()
}

impl BlockCode {
    /// The length of the bursts that a decoder is to correct, if any.
    pub fn burst(&self, reach: Reach) -> Option<usize> {
        reach.burst.or(self.default_burst.filter(|_| reach == Reach::default()))
    }

    /// Of a decoder of two neighbours: the other double errors that it miscorrects, and their number.
    pub fn miscorrected_doubles(&self) -> Option<(usize, usize)> {
        let (n, rows) = (self.n(), self.redundancy());
        (rows <= MAX_COUNTED_CHECKS && n <= MAX_COUNTED_LENGTH).then(|| {
            let columns = Vec::from_iter(columns(self).into_iter().map(|column| column as usize));
            let mut is_corrected = vec![false; 1 << rows];
            let neighbours = columns.windows(2).map(|pair| pair[0] ^ pair[1]);
            neighbours.chain(columns.iter().copied()).for_each(|sum| is_corrected[sum] = true);
            (miscorrected_pairs(&columns, &is_corrected), (n - 1) * (n - 2) / 2)
        })
    }

    /// The bursts of up to `length` bits, which is at most n.
    pub fn burst_count(&self, length: usize) -> u64 {
        (((self.n() - length + 2) as u64) << (length - 1)) - 1
    }
}
