//! How often errors defeat a decoder.

use std::ops::ControlFlow;

use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};
use rayon::prelude::*;
use serde::Serialize;

use super::{BlockCode, Decoder, Radius, patterns};
use crate::algebra::{Matrix, Symbol};
use crate::error::Result;

/// Short codes get a row for every number of errors, long ones for this many past their reach.
const ROWS_PAST_REACH: usize = 16;
const SHORT_LENGTH: usize = 64;
/// Symbol operations that decoding may take for one row, and terms that the formula may have.
const DECODING_WORK: usize = 1 << 25;
const FORMULA_TERMS: usize = 1 << 19;

/// What becomes of the patterns of one weight.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Row {
    pub errors: usize,
    pub corrected: f64,
    pub flagged: f64,
    pub wrong: f64,
    pub exact: bool,
    /// The random patterns tried, where the row is not exact.
    pub samples: Option<usize>,
}

/// The fate of a word on a channel that spoils each symbol with probability `error_rate`.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Point {
    pub error_rate: f64,
    /// Flagged or wrong.
    pub failure: f64,
    /// Unknown where weights past the last row matter.
    pub wrong: Option<f64>,
}

fn row(errors: usize, [corrected, flagged, wrong]: [BigUint; 3], samples: Option<usize>) -> Row {
    let total = &corrected + &flagged + &wrong;
    let share = |count: BigUint| {
        BigRational::new_raw(count.into(), total.clone().into()).to_f64().unwrap_or(0.0)
    };
    let (corrected, flagged, wrong) = (share(corrected), share(flagged), share(wrong));
    Row { errors, corrected, flagged, wrong, exact: samples.is_none(), samples }
}

/// The words of weight `errors` > t that lie within t of a codeword. From one of weight i they
/// arise by zeroing some of its symbols, changing some, and setting some of its zeros.
fn near_codewords(code: &BlockCode, weights: &[BigUint], t: usize, errors: usize) -> BigUint {
    let (n, q) = (code.n(), code.field.order());
    let mut total = BigUint::zero();
    for weight in (errors - t..=n.min(errors + t)).filter(|&weight| !weights[weight].is_zero()) {
        let ways_to_set: Vec<BigUint> = patterns::shell_sizes(n - weight, q).take(t + 1).collect();
        let mut ways = BigUint::zero();
        for (zeroed, ways_to_zero) in patterns::shell_sizes(weight, 2).take(t + 1).enumerate() {
            let Some(set) = (errors + zeroed).checked_sub(weight) else { continue };
            if let (Some(ways_to_set), Some(spare)) =
                (ways_to_set.get(set), t.checked_sub(zeroed + set))
            {
                let changes = if q == 2 { 0 } else { spare };
                ways += ways_to_zero
                    * ways_to_set
                    * patterns::sphere_size(weight - zeroed, q - 1, changes);
            }
        }
        total += ways * &weights[weight];
    }
    total
}

/// Decodes every pattern of this weight, or a seeded sample where they are too many.
fn by_decoding(code: &BlockCode, decoder: &Decoder, errors: usize, shell: &BigUint) -> Row {
    let (field, n) = (&code.field, code.n());
    let budget = (DECODING_WORK / decoder.cost_per_word()).clamp(20, 50_000);
    let mut counts = [0_usize; 3];
    let mut tally = |pattern: &patterns::Pattern| {
        let mut word = vec![0; n];
        pattern.iter().for_each(|&(at, value)| word[usize::from(at)] = value);
        let found = decoder.decode(&code.dress(&word), &[]).correction;
        counts
            [found.map_or(1, |found| if found.message.iter().all(|&s| s == 0) { 0 } else { 2 })] +=
            1;
        ControlFlow::Continue(())
    };
    if *shell <= BigUint::from(budget) {
        let _ =
            patterns::walk(field, &Matrix::zero(n, 0), errors, &mut |pattern, _| tally(pattern));
        return row(errors, counts.map(BigUint::from), None);
    }
    let mut random = fastrand::Rng::with_seed(errors as u64);
    let mut positions: Vec<u16> = (0..n).map(|at| at as u16).collect();
    for _ in 0..budget {
        let draw = |index: usize| {
            positions.swap(index, random.u32(index as u32..n as u32) as usize);
            (positions[index], random.u32(1..field.order() as u32) as Symbol)
        };
        let _ = tally(&(0..errors).map(draw).collect::<Vec<_>>());
    }
    row(errors, counts.map(BigUint::from), Some(budget))
}

pub(crate) fn table(code: &BlockCode, radius: Radius) -> Result<Vec<Row>> {
    let decoder = Decoder::new(code, radius)?;
    let (n, q) = (code.n(), code.field.order());
    let (sure, reach) = match radius {
        Radius::Within(t) => (t, t),
        _ => (0, code.redundancy()),
    };
    let last = if n <= SHORT_LENGTH { n } else { n.min(reach + ROWS_PAST_REACH) };
    let affordable = matches!(radius, Radius::Within(_))
        && sure.pow(if q == 2 { 2 } else { 3 }) <= FORMULA_TERMS;
    let weights = affordable.then(|| code.weights()).flatten();
    let shells: Vec<BigUint> = patterns::shell_sizes(n, q).take(last + 1).collect();
    let one_row = |(errors, shell): (usize, &BigUint)| match &weights {
        _ if errors <= sure => row(errors, [1_u8, 0, 0].map(BigUint::from), None),
        Some(weights) => {
            let wrong = near_codewords(code, weights, sure, errors);
            row(errors, [BigUint::zero(), shell - &wrong, wrong], None)
        }
        None => by_decoding(code, &decoder, errors, shell),
    };
    Ok(shells.par_iter().enumerate().map(one_row).collect())
}

/// The rows weighted by the binomial distribution, for error rates from 1e-9 up.
pub(crate) fn curve(n: usize, rows: &[Row]) -> Vec<Point> {
    let decades = [1e9, 1e8, 1e7, 1e6, 1e5, 1e4, 1e3, 1e2, 1e1];
    let rates = decades
        .into_iter()
        .flat_map(|decade| [1.0, 1.5, 2.0, 3.0, 5.0, 7.0].map(|step| step / decade));
    let point = |error_rate: f64| {
        let mut chance = (0..n).fold(1.0, |chance, _| chance * (1.0 - error_rate));
        let (mut failure, mut wrong, mut beyond) = (0.0, 0.0, 0.0);
        for errors in 0..=n {
            match rows.get(errors) {
                Some(row) => {
                    failure += chance * (row.flagged + row.wrong);
                    wrong += chance * row.wrong;
                }
                None => beyond += chance,
            }
            chance *= (n - errors) as f64 / (errors + 1) as f64 * error_rate / (1.0 - error_rate);
        }
        let wrong = (beyond <= failure / 100.0).then_some(wrong);
        Point { error_rate, failure: (failure + beyond).min(1.0), wrong }
    };
    // Past some 500 errors a word, the chance of none would underflow.
    rates.filter(|&rate| rate <= 0.5 && rate * n as f64 <= 500.0).map(point).collect()
}
