//! The fate of a word on a channel that spoils each symbol independently. All sums are taken over
//! logarithms, since their terms pass far below what floating point holds.

use libm::{exp, log, log1p};

use super::interleaved::Fates;
use super::row::{Method, Row, Table};
use super::{LEAST, Share};
use crate::code::Radius;

/// Terms that make up less than this part of a figure do not decide its method.
const NEGLIGIBLE: f64 = 1e-6;
/// The part of a figure that the errors past the last row may add, before it counts as unknown.
const UNSEEN: f64 = 0.01;
/// A term whose logarithm lies this far below another's changes no digit of their sum.
const OUT_OF_SIGHT: f64 = 50.0;

#[derive(Clone, Debug)]
pub(crate) struct Point {
    pub error_rate: f64,
    /// Flagged or wrong.
    pub failure: Share,
    /// Unknown where weights past the last row matter, and no formula gives them.
    pub wrong: Option<Share>,
    /// Of the rows that are not exact, the one that weighs most.
    pub method: Option<Method>,
}

fn ln_add(a: f64, b: f64) -> f64 {
    let (high, low) = (a.max(b), a.min(b));
    if low == f64::NEG_INFINITY { high } else { high + log1p(exp(low - high)) }
}

fn ln_sum(terms: impl IntoIterator<Item = f64>) -> f64 {
    terms.into_iter().fold(f64::NEG_INFINITY, ln_add)
}

fn probability(ln: f64) -> f64 {
    if ln == f64::NEG_INFINITY { 0.0 } else { exp(ln).clamp(LEAST, 1.0) }
}

impl Table {
    /// The chance of each number of hits, from none up.
    fn ln_binomial(&self, trials: usize, hit: f64, miss: f64) -> impl Iterator<Item = f64> {
        let choose = move |hits| self.spectrum.ln_choose(trials, hits);
        (0..=trials)
            .map(move |hits| choose(hits) + hits as f64 * hit + (trials - hits) as f64 * miss)
    }

    /// The chance that the errors come within `t` of one given codeword of this weight.
    fn ln_near(&self, weight: usize, t: usize, rate: f64) -> f64 {
        let matching = rate / (self.spectrum.q - 1) as f64;
        let on_zeros = self.ln_binomial(self.spectrum.n - weight, log(rate), log1p(-rate));
        let mut at_most: Vec<f64> = on_zeros.take(t + 1).collect();
        (1..at_most.len())
            .for_each(|hits| at_most[hits] = ln_add(at_most[hits - 1], at_most[hits]));
        let misses = self.ln_binomial(weight, log1p(-matching), log(matching)).take(t + 1);
        let term =
            |(missed, chance): (usize, f64)| chance + at_most[(t - missed).min(at_most.len() - 1)];
        ln_sum(misses.enumerate().map(term))
    }

    /// Chernoff's upper bound on [`Table::ln_near`], which costs the same for any `t`.
    fn ln_near_bound(&self, weight: usize, t: usize, rate: f64) -> f64 {
        let matching = rate / (self.spectrum.q - 1) as f64;
        let (ones, zeros, t) = (weight as f64, (self.spectrum.n - weight) as f64, t as f64);
        // The odds that a symbol differs from the codeword's, where that is not zero and where it is.
        let (a, b) = ((1.0 - matching) / matching, rate / (1.0 - rate));
        // Any z up to 1 gives a bound, and the root of this quadratic the best.
        let (square, linear) = (a * b * (ones + zeros - t), a * (ones - t) + b * (zeros - t));
        let z = (2.0 * t / (linear + (linear * linear + 4.0 * square * t).sqrt())).min(1.0);
        ones * (log(matching) + log1p(a * z)) + zeros * (log1p(-rate) + log1p(b * z)) - t * log(z)
    }

    /// The chance of a wrong word, summed over the codewords: it needs no row.
    fn wrong_by_weights(&self, t: usize, rate: f64, chances: &[f64]) -> (Share, Option<Method>) {
        let n = self.spectrum.n;
        let (mut all, mut estimated) = (f64::NEG_INFINITY, f64::NEG_INFINITY);
        let term = |weight| self.spectrum.ln_count(weight) + self.ln_near(weight, t, rate);
        let bound = |weight| self.spectrum.ln_count(weight) + self.ln_near_bound(weight, t, rate);
        let bounds: Vec<(usize, f64)> =
            (self.spectrum.distance()..=n).map(|weight| (weight, bound(weight))).collect();
        let likeliest = bounds.iter().max_by(|a, b| a.1.total_cmp(&b.1));
        let floor = likeliest.map_or(f64::NEG_INFINITY, |&(weight, _)| term(weight) - OUT_OF_SIGHT);
        for (weight, bound) in bounds {
            // Heavier codewords take at least this many errors.
            let errors = weight - t;
            if errors as f64 > rate * n as f64 + 1.0 && chances[errors] < all - OUT_OF_SIGHT {
                break;
            } else if bound < floor {
                continue;
            }
            let term = term(weight);
            all = ln_add(all, term);
            if !self.spectrum.is_known_up_to(weight) {
                estimated = ln_add(estimated, term);
            }
        }
        let method = Method::Binomial { samples: None };
        (Share::of(probability(all)), (estimated - all > log(NEGLIGIBLE)).then_some(method))
    }

    /// The rows' shares, each weighted by its chance. `past` is the share in the rows past the last.
    fn weighted(&self, chances: &[f64], share: fn(&Row) -> Share, past: [f64; 2]) -> Share {
        let beyond = ln_sum(chances[self.rows.len()..].iter().copied());
        let sum = |part: &dyn Fn(Share) -> f64, past: f64| {
            let terms = self.rows.iter().map(|row| chances[row.errors] + log(part(share(row))));
            probability(ln_add(ln_sum(terms), beyond + log(past)))
        };
        let value = sum(&|share| share.value, past[0]);
        let [low, high] = [0, 1].map(|end| {
            sum(&|share| share.interval.map_or(share.value, |ends| ends[end]), past[end])
        });
        Share { value, interval: (high - low > NEGLIGIBLE * value).then_some([low, high]) }
    }

    /// The channel spoils each interleaved word independently.
    fn at_all_words(&self, error_rate: f64) -> Point {
        let (mut all, mut known, mut method) = (Fates::CORRECTED, true, None);
        for (table, count) in &self.words {
            let word = table.at(error_rate);
            (known, method) = (known && word.wrong.is_some(), method.or(word.method));
            let fates = Fates::of_losses(word.failure, word.wrong.unwrap_or(Share::of(0.0)));
            all = (0..*count).fold(all, |all, _| all.and(fates));
        }
        Point { error_rate, failure: all.lost(), wrong: known.then(|| all.wrong()), method }
    }

    /// `error_rate` lies strictly between 0 and 1.
    pub fn at(&self, error_rate: f64) -> Point {
        if !self.words.is_empty() {
            return self.at_all_words(error_rate);
        }
        let (hit, miss) = (log(error_rate), log1p(-error_rate));
        let chances: Vec<f64> = self.ln_binomial(self.spectrum.n, hit, miss).collect();
        let failure = self.weighted(&chances, |row| row.lost, [1.0, 1.0]);
        let wrong = self.weighted(&chances, |row| row.wrong, [0.0, 1.0]);
        let decoded =
            |row: &Row| matches!(row.method, Method::Sampled { .. } | Method::EveryPattern);
        if let Radius::Within(t) = self.radius
            && !self.rows.iter().any(decoded)
        {
            let (formula, method) = self.wrong_by_weights(t, error_rate, &chances);
            let sampled = self.rows.iter().any(|row| row.method.samples().is_some());
            let interval = wrong.interval.filter(|_| sampled && method.is_some());
            let wrong = Some(Share { interval, ..formula });
            return Point { error_rate, failure, wrong, method };
        }
        let beyond = probability(ln_sum(chances[self.rows.len()..].iter().copied()));
        let wrong = (beyond <= UNSEEN * wrong.value).then_some(wrong);
        // A row's doubt lies in its wrong words, and in what a complete decoder loses.
        let doubt = |row: &Row| {
            let lost = row.lost.interval.map_or(0.0, |[low, high]| (high - low) / failure.value);
            chances[row.errors] + log(wrong.map_or(lost, |all| lost + row.wrong.value / all.value))
        };
        let inexact = self.rows.iter().filter(|row| !row.method.is_exact());
        let method = (inexact.max_by(|a, b| doubt(a).total_cmp(&doubt(b))))
            .filter(|row| doubt(row) > log(NEGLIGIBLE))
            .map(|row| row.method);
        Point { error_rate, failure, wrong, method }
    }
}
