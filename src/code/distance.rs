//! The minimum distance, or bounds on it, and what follows from it.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::{BlockCode, Distance, Radius, burst, patterns, weights};
use crate::algebra::{Symbol, weight};
use crate::error::Result;
use crate::options::Reach;

/// Syndrome symbols that a search may compute.
const SEARCH_WORK: usize = 1 << 25;

impl BlockCode {
    /// The weight of each row of the systematic G.
    pub fn row_weights(&self) -> impl Iterator<Item = usize> {
        self.parity.columns().map(|checks| 1 + weight(&checks))
    }

    /// The bounds that cost no search.
    pub fn evident_distance(&self) -> Distance {
        let lightest = self.row_weights().min().unwrap_or(usize::MAX);
        Distance { upper: self.known.upper.min(lightest), ..self.known }
    }

    /// The distance, or the best bounds that a search of under a second finds.
    pub fn distance(&self) -> Distance {
        *self.searched.get_or_init(|| self.distance_within(weights::WORK))
    }

    /// As [`BlockCode::distance`], with `work` in place of the usual budget.
    pub fn distance_within(&self, work: usize) -> Distance {
        if self.depth() > 1 {
            return self.word().distance_within(work);
        }
        let bounds = self.evident_distance();
        if bounds.exact().is_some() {
            return bounds;
        }
        match weights::least_weight(self, work) {
            Some(distance) => Distance::exactly(distance),
            None => self.collide_syndromes(bounds, work / (weights::WORK / SEARCH_WORK)),
        }
    }

    /// Two patterns with one syndrome differ by a codeword, so the first weight w at which a
    /// syndrome repeats gives a distance of 2w - 1 or 2w.
    fn collide_syndromes(&self, mut bounds: Distance, work: usize) -> Distance {
        let affordable = BigUint::from(work / self.redundancy().max(32));
        // Lighter patterns can neither collide nor raise the bound.
        if self.sphere_size(bounds.lower.div_ceil(2)) > affordable {
            return bounds;
        }
        let columns = self.standard_check().transpose();
        let mut lightest: FxHashMap<u128, usize> = FxHashMap::default();
        for weight in 0..=self.n() {
            let too_many = patterns::sphere_size(self.n(), self.field.order(), weight) > affordable;
            if too_many || bounds.exact().is_some() {
                break;
            }
            patterns::walk(&self.field, &columns, weight, &mut |_, syndrome| {
                let key = patterns::key(&self.field, syndrome);
                match lightest.get(&key) {
                    Some(other) => bounds.upper = bounds.upper.min(weight + other),
                    None => drop(lightest.insert(key, weight)),
                }
            });
            bounds.lower = bounds.lower.max(bounds.upper.min(2 * weight + 1));
        }
        bounds
    }

    /// The errors corrected by default, and whether that is certain to be all that can be.
    pub fn default_radius(&self) -> (usize, bool) {
        if let Some(alternant) = self.word().alternant() {
            return (alternant.checks / 2, true);
        }
        let halves = |bounds: Distance| ((bounds.lower - 1) / 2, (bounds.upper - 1) / 2);
        let (least, most) = match halves(self.evident_distance()) {
            (least, most) if least == most => (least, most),
            _ => halves(self.distance()),
        };
        (least, least == most)
    }

    /// Which words a decoder corrects. It never rests on a guessed distance.
    pub fn radius(&self, reach: Reach) -> Result<Radius> {
        if self.address.is_some() && (reach.complete || reach.burst.is_some()) {
            let flag = if reach.complete { "--complete" } else { "--burst" };
            return Err(input_error!(
                "{flag} does not apply with --address-bits: it could correct at a wrong address"
            )
            .try_without(flag));
        }
        if let Some(length) = self.burst(reach) {
            let is_mixed = reach.correct.is_some() || reach.complete;
            refuse_if!(is_mixed, "--burst excludes --correct and --complete").hint("drop one")?;
            return burst::check(self, length).map(|()| Radius::Burst(length));
        }
        if self.depth() > 1 {
            return Ok(match self.word().radius(reach)? {
                Radius::Within(t) => Radius::EachWithin(t),
                Radius::Complete => Radius::EachComplete,
                other @ (Radius::Burst(_) | Radius::EachWithin(_) | Radius::EachComplete) => other,
            });
        }
        if reach.complete {
            refuse_if!(reach.correct.is_some(), "--correct and --complete exclude each other")
                .hint("drop one")?;
            return Ok(Radius::Complete);
        }
        let Some(wanted) = reach.correct else {
            let (radius, is_certain) = self.default_radius();
            let cause = "finding this code's distance is past the limit of the search";
            refuse_if!(!is_certain, "{cause}: it is {}", self.distance())
                .hint(format!("--correct {radius} or less is known to be safe"))?;
            return Ok(Radius::Within(radius));
        };
        if wanted > (self.known.lower - 1) / 2 {
            let (own, needed) = (self.distance(), wanted.saturating_mul(2).saturating_add(1));
            let most = (own.lower - 1) / 2;
            refuse_if!(
                wanted > most,
                "--correct {wanted} needs a distance of {needed}, and this code's is {own}"
            )
            .hint(format!("try --correct {most}, or --complete"))?;
        }
        Ok(Radius::Within(wanted))
    }

    /// The most errors that are corrected wherever they lie.
    pub fn guaranteed(&self, radius: Radius) -> usize {
        match radius {
            Radius::Within(t) | Radius::EachWithin(t) => t,
            Radius::Complete | Radius::EachComplete => self.default_radius().0,
            Radius::Burst(_) => 1,
        }
    }

    pub fn sphere_size(&self, radius: usize) -> BigUint {
        patterns::sphere_size(self.n(), self.field.order(), radius)
    }

    pub fn coset_count(&self) -> BigUint {
        BigUint::from(self.field.order()).pow(self.redundancy() as u32)
    }

    /// Whether the spheres of this radius fill the space.
    pub fn corrects_every_word(&self, radius: Radius) -> bool {
        matches!(radius, Radius::Within(radius) if self.sphere_size(radius) == self.coset_count())
    }

    pub fn is_self_dual(&self) -> bool {
        let minus_one = self.field.neg(1);
        let orthogonal = |(i, row): (usize, &[Symbol])| {
            let products = self.parity.apply(&self.field, row).into_iter().enumerate();
            products.into_iter().all(|(j, product)| product == if i == j { minus_one } else { 0 })
        };
        self.k() == self.redundancy() && self.parity.rows().enumerate().all(orthogonal)
    }

    /// Whether every rotation of a codeword is a codeword.
    pub fn is_cyclic(&self) -> bool {
        if self.polynomial.is_some() {
            return self.check_polynomial().is_some();
        }
        (0..self.k()).all(|row| {
            let mut word = self.systematic_row(row);
            word.rotate_right(1);
            self.check.apply(&self.field, &word).iter().all(|&symbol| symbol == 0)
        })
    }
}
