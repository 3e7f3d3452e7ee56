//! How many codewords have each weight: counted where that is affordable, else estimated.

use std::collections::BTreeMap;

use libm::log;
use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

use crate::algebra::weight;
use crate::code::{BlockCode, ReedMuller, Structure, patterns};

/// Past the known weights, a word is taken for a codeword with the chance q^-(n-k) that it has in a
/// random code: the binomial estimate.
#[derive(Clone, Debug)]
pub(super) struct Spectrum {
    pub n: usize,
    pub q: usize,
    redundancy: usize,
    /// The counts of the lowest weights, or of all.
    known: Vec<BigUint>,
    /// By weight, codewords that are there for all to see. No estimate falls below them.
    evident: BTreeMap<usize, BigUint>,
    /// The code is binary, and all its weights are even.
    even: bool,
    ln_factorials: Vec<f64>,
}

fn ln(count: &BigUint) -> f64 {
    let shift = count.bits().saturating_sub(64);
    log((count >> shift).to_f64().unwrap_or(0.0)) + shift as f64 * std::f64::consts::LN_2
}

/// The words of least weight are the affine subspaces of dimension m - r.
fn lightest_words(&ReedMuller { r, m, .. }: &ReedMuller) -> BigUint {
    let product = |top: usize| -> BigUint {
        (0..m - r).map(|i| (BigUint::from(1_u8) << (top - i)) - 1_u8).product()
    };
    (product(m) / product(m - r)) << r
}

impl Spectrum {
    /// Where the counts are too long to have them all, those up to the weight `needed` are tried.
    pub fn of(code: &BlockCode, needed: usize) -> Self {
        let known = code.weights().or_else(|| code.weights_up_to(needed)).unwrap_or_else(|| {
            let distance = if code.alternant().is_some() { code.known } else { code.distance() };
            (0..distance.lower).map(|weight| BigUint::from(u8::from(weight == 0))).collect()
        });
        Self::knowing(code, known)
    }

    pub fn knowing(code: &BlockCode, mut known: Vec<BigUint>) -> Self {
        let (n, q) = (code.n(), code.field.order());
        if let Structure::ReedMuller(shape) = &code.structure
            && known.len() == 1 << (shape.m - shape.r)
        {
            // Kasami and Tokura: no weight lies between d and 1.5 d.
            let next = known.len() * 3 / 2;
            known.push(lightest_words(shape));
            known.resize(next.clamp(known.len(), n + 1), BigUint::zero());
        }
        let mut evident: BTreeMap<usize, BigUint> = BTreeMap::new();
        for weight in code.row_weights() {
            *evident.entry(weight).or_default() += q - 1;
        }
        let even = q == 2 && evident.keys().all(|weight| weight % 2 == 0);
        if let Some(polynomial) = &code.polynomial {
            let count = evident.entry(weight(polynomial.coefficients())).or_default();
            *count = BigUint::from(code.k() * (q - 1)).max(count.clone());
        }
        let mut ln_factorials = vec![0.0];
        (1..=n)
            .for_each(|factor| ln_factorials.push(ln_factorials[factor - 1] + log(factor as f64)));
        Self { n, q, redundancy: code.redundancy(), known, evident, even, ln_factorials }
    }

    /// The minimum distance, or a lower bound.
    pub fn distance(&self) -> usize {
        1 + self.known[1..].iter().take_while(|count| count.is_zero()).count()
    }

    pub fn is_known_up_to(&self, weight: usize) -> bool {
        let weight = weight.min(self.n);
        weight - usize::from(self.even && weight % 2 == 1) < self.known.len()
    }

    /// The factor by which words of this weight are likelier to be codewords than words at large.
    fn bias(&self, weight: usize) -> u8 {
        if self.even { 2 * u8::from(weight.is_multiple_of(2)) } else { 1 }
    }

    /// The codewords of a weight, times `cosets` so that an estimate is a whole number too.
    fn scaled_count(&self, weight: usize, cosets: &BigUint) -> BigUint {
        if let Some(count) = self.known.get(weight) {
            return count * cosets;
        }
        let evident = self.evident.get(&weight).map_or(BigUint::zero(), |count| count * cosets);
        evident.max(shell(self.n, self.q, weight) * self.bias(weight))
    }

    pub fn ln_choose(&self, n: usize, k: usize) -> f64 {
        self.ln_factorials[n] - self.ln_factorials[k] - self.ln_factorials[n - k]
    }

    pub fn ln_count(&self, weight: usize) -> f64 {
        if let Some(count) = self.known.get(weight) {
            return ln(count);
        }
        let q = self.q as f64;
        let words = self.ln_choose(self.n, weight) + weight as f64 * log(q - 1.0);
        let random = words - self.redundancy as f64 * log(q) + log(f64::from(self.bias(weight)));
        self.evident.get(&weight).map_or(random, |count| ln(count).max(random))
    }

    /// As a fraction: how many codewords other than zero lie within `radius` of a pattern of
    /// `errors`, on average. The pattern arises from such a codeword by zeroing some of its
    /// symbols, changing some, and setting some of its zeros.
    pub fn near(&self, errors: usize, radius: usize) -> (BigUint, BigUint) {
        let Self { n, q, .. } = *self;
        let cosets = BigUint::from(q).pow(self.redundancy as u32);
        let mut total = BigUint::zero();
        for weight in errors.saturating_sub(radius).max(1)..=n.min(errors + radius) {
            let count = self.scaled_count(weight, &cosets);
            if count.is_zero() {
                continue;
            }
            let most_set = (errors + radius - weight) / 2;
            let ways_to_set: Vec<_> =
                patterns::shell_sizes(n - weight, q).take(most_set + 1).collect();
            let ways_to_zero = patterns::shell_sizes(weight, 2).take(radius + 1).enumerate();
            let ways = ways_to_zero.filter_map(|(zeroed, ways)| {
                let set = (errors + zeroed).checked_sub(weight)?;
                let spare = radius.checked_sub(zeroed + set)?;
                let changes = if q == 2 { 0 } else { spare };
                let ways_to_change = patterns::sphere_size(weight - zeroed, q - 1, changes);
                Some(ways * ways_to_set.get(set)? * ways_to_change)
            });
            total += ways.sum::<BigUint>() * count;
        }
        (total, shell(n, q, errors) * cosets)
    }
}

/// The words of one weight.
fn shell(n: usize, q: usize, weight: usize) -> BigUint {
    let positions = patterns::shell_sizes(n, 2).nth(weight).unwrap_or_default();
    positions * BigUint::from(q - 1).pow(weight as u32)
}
