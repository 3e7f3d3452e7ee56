//! How often errors defeat a decoder.
//!
//! Most of it follows from the [`spectrum`] of codeword weights. The decoder itself is run only
//! where that is unknown, or where it has no fixed reach.

mod channel;
mod interleaved;
mod row;
mod share;
mod spectrum;
#[cfg(test)]
mod tests;

use num_bigint::BigUint;
use num_integer::binomial;
use num_traits::Zero;
use rayon::prelude::*;

pub(crate) use channel::Point;
pub(crate) use row::{Method, Row, Table};
pub(crate) use share::{LEAST, Share};

use super::{BlockCode, Decoder, Radius, Strand, Structure, patterns};
use crate::algebra::{Matrix, Symbol};
use crate::error::Result;
use row::SHORT_LENGTH;
use spectrum::Spectrum;

/// A long code gets rows for this many errors past its reach.
const ROWS_PAST_REACH: usize = 16;
/// Symbol operations that decoding may take for one row.
const DECODING_WORK: usize = 1 << 25;
/// A union bound below this is nearly tight, and a sample would see little.
const RARE: f64 = 1e-3;

struct Study<'a> {
    code: &'a BlockCode,
    decoder: Decoder<'a>,
    spectrum: &'a Spectrum,
}

impl Study<'_> {
    /// The patterns that one row may decode.
    fn budget(&self) -> usize {
        (DECODING_WORK / self.decoder.cost_per_word()).clamp(20, 50_000)
    }

    fn affords(&self, patterns: &BigUint) -> bool {
        *patterns <= BigUint::from(self.budget())
    }

    /// 0 where the pattern is corrected, 1 where it is flagged, 2 where it goes wrong.
    fn fate(&self, pattern: &patterns::Pattern) -> usize {
        let mut word = vec![0; self.code.n()];
        pattern.iter().for_each(|&(at, value)| word[usize::from(at)] = value);
        match self.decoder.decode(&self.code.to_affine(&word), &[]).correction {
            Some(found) if found.message.iter().all(|&symbol| symbol == 0) => 0,
            None => 1,
            Some(_) => 2,
        }
    }

    fn every_pattern(&self, errors: usize) -> Row {
        let (field, mut counts) = (&self.code.field, [0_usize; 3]);
        patterns::walk(field, &Matrix::zero(self.code.n(), 0), errors, &mut |pattern, _| {
            counts[self.fate(pattern)] += 1;
        });
        Row::counted(errors, counts.map(BigUint::from), Method::EveryPattern)
    }

    /// Past `reach`, no pattern is corrected.
    fn sampled(&self, errors: usize, reach: usize) -> Row {
        let (n, q, samples) = (self.code.n(), self.code.field.order(), self.budget());
        let mut random = fastrand::Rng::with_seed(errors as u64);
        let mut positions: Vec<u16> = (0..n).map(|at| at as u16).collect();
        let mut counts = [0; 3];
        for _ in 0..samples {
            let draw = |index: usize| {
                positions.swap(index, random.u32(index as u32..n as u32) as usize);
                (positions[index], random.u32(1..q as u32) as Symbol)
            };
            counts[self.fate(&(0..errors).map(draw).collect::<Vec<_>>())] += 1;
        }
        let [corrected, flagged, wrong] = counts.map(|hits| Share::sampled(hits, samples));
        let (corrected, lost) = match errors > reach {
            true => (Share::of(0.0), Share::of(1.0)),
            false => (corrected, Share::sampled(samples - counts[0], samples)),
        };
        Row { errors, corrected, flagged, wrong, lost, method: Method::Sampled { samples } }
    }

    /// The spheres of radius `t` do not meet, so what lies in another codeword's goes wrong.
    fn by_weights(&self, errors: usize, t: usize) -> Row {
        let (wrong, all) = self.spectrum.near(errors, t);
        let method = match errors + t {
            farthest if farthest < self.spectrum.distance() => Method::Distance,
            farthest if self.spectrum.is_known_up_to(farthest) => Method::Weights,
            _ => Method::Binomial { samples: None },
        };
        // An estimate can overshoot.
        let wrong = if method.is_exact() { wrong } else { wrong.min(&all - 1_u8) };
        Row::counted(errors, [BigUint::zero(), all - &wrong, wrong], method)
    }

    fn within(&self, errors: usize, shell: &BigUint, t: usize) -> Row {
        if errors <= t {
            return Row::all_corrected(errors);
        }
        let formula = self.by_weights(errors, t);
        if formula.method.is_exact() {
            return formula;
        }
        if self.affords(shell) {
            return self.every_pattern(errors);
        }
        // The weights of BCH codes are known to be close to binomial. Of others a sample must tell.
        if self.code.alternant().is_some() {
            return formula;
        }
        let sample = self.sampled(errors, t);
        match sample.wrong.bound().filter(|&bound| formula.wrong.value < bound) {
            Some(bound) => Row {
                flagged: Share { interval: sample.flagged.interval, ..formula.flagged },
                wrong: Share { interval: Some([0.0, bound]), ..formula.wrong },
                method: Method::Binomial { samples: sample.method.samples() },
                ..formula
            },
            None => sample,
        }
    }

    /// The bursts can be counted; what becomes of the other patterns takes decoding.
    fn among_bursts(&self, errors: usize, shell: &BigUint, length: usize) -> Row {
        if errors <= 1 {
            return Row::all_corrected(errors);
        }
        if self.affords(shell) {
            return self.every_pattern(errors);
        }
        let spanning = |span: usize| {
            binomial(span as u64 - 2, errors as u64 - 2) * (self.code.n() + 1 - span) as u64
        };
        let bursts = BigUint::from((errors..=length).map(spanning).sum::<u64>());
        let (corrected, lost) =
            (Share::ratio(&bursts, shell), Share::ratio(&(shell - &bursts), shell));
        Row { corrected, lost, ..self.sampled(errors, length) }
    }

    /// A complete decoder fails only where another codeword is as near as the right one.
    fn union_bound(&self, errors: usize) -> Option<Row> {
        if 2 * errors < self.spectrum.distance() {
            return Some(Row::all_corrected(errors));
        }
        if !self.spectrum.is_known_up_to(2 * errors) {
            return None;
        }
        let [lost, wrong] = [errors, errors - 1].map(|radius| {
            let (near, all) = self.spectrum.near(errors, radius);
            Share::ratio(&near, &all).value
        });
        (lost < RARE).then(|| Row {
            errors,
            corrected: Share { value: 1.0 - lost, interval: Some([1.0 - lost, 1.0]) },
            flagged: Share::at_most(lost),
            wrong: Share::at_most(wrong),
            lost: Share::at_most(lost),
            method: Method::UnionBound,
        })
    }

    /// `bound` is what is known of the row without decoding.
    fn by_decoding(&self, errors: usize, shell: &BigUint, bound: Option<&Row>) -> Row {
        match bound {
            Some(row) if row.method.is_exact() => row.clone(),
            _ if self.affords(shell) => self.every_pattern(errors),
            Some(row) => row.clone(),
            None => self.sampled(errors, self.code.redundancy()),
        }
    }
}

impl Table {
    pub fn new(code: &BlockCode, radius: Radius) -> Result<Self> {
        if let (Structure::Interleaved(strands), Some(each)) = (&code.structure, radius.of_word()) {
            let table = |strand: &Strand| Ok((Self::new(&strand.code, each)?, strand.words.len()));
            let words = strands.iter().map(table).collect::<Result<Vec<_>>>()?;
            let (rows, spectrum) = (interleaved::rows(&words), words[0].0.spectrum.clone());
            return Ok(Self { rows, radius, spectrum, words });
        }
        let (decoder, n) = (Decoder::new(code, radius)?, code.n());
        // No coset's leader is heavier than the check symbols are many.
        let reach = match radius {
            Radius::Within(most) | Radius::EachWithin(most) | Radius::Burst(most) => most,
            Radius::Complete | Radius::EachComplete => code.redundancy(),
        };
        let last = if n <= SHORT_LENGTH { n } else { n.min(reach + ROWS_PAST_REACH) };
        let spectrum = Spectrum::of(code, last + reach);
        let study = Study { code, decoder, spectrum: &spectrum };
        let shells: Vec<_> = patterns::shell_sizes(n, code.field.order()).take(last + 1).collect();
        let is_complete = matches!(radius, Radius::Complete | Radius::EachComplete);
        let bound = |errors| is_complete.then(|| study.union_bound(errors))?;
        let bounds: Vec<Row> = (0..=last).map_while(bound).collect();
        let row = |(errors, shell)| match radius {
            Radius::Within(t) | Radius::EachWithin(t) => study.within(errors, shell, t),
            Radius::Burst(length) => study.among_bursts(errors, shell, length),
            Radius::Complete | Radius::EachComplete => {
                study.by_decoding(errors, shell, bounds.get(errors))
            }
        };
        let rows = shells.par_iter().enumerate().map(row).collect();
        Ok(Self { rows, radius, spectrum, words: Vec::new() })
    }
}
