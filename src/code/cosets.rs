//! Tables from syndromes to coset leaders.

use itertools::Itertools;
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::{BlockCode, patterns};
use crate::algebra::{Matrix, Poly, Symbol};

const MAX_PATTERNS: usize = 1 << 21;
pub(crate) const MAX_COSETS: usize = 1 << 20;
/// Steps, of one coset by one single error, that building a whole table may take.
const MAX_STEPS: usize = 1 << 27;

/// The patterns of at most `radius` errors, by their syndrome under the code's H.
pub(super) struct Sphere {
    radius: usize,
    starts: FxHashMap<u128, u32>,
    /// `radius` entries a pattern, padded with errors of value zero.
    errors: Vec<(u16, Symbol)>,
}

impl Sphere {
    pub fn new(code: &BlockCode, radius: usize) -> Option<Self> {
        let affordable = MAX_PATTERNS.min(MAX_STEPS / code.check.height().max(1));
        if code.sphere_size(radius) > BigUint::from(affordable) {
            return None;
        }
        let mut sphere = Self { radius, starts: FxHashMap::default(), errors: Vec::new() };
        let columns = code.check.transpose();
        for weight in 0..=radius {
            patterns::walk(&code.field, &columns, weight, &mut |pattern, syndrome| {
                let start = sphere.errors.len();
                sphere.starts.insert(patterns::key(&code.field, syndrome), start as u32);
                sphere.errors.extend(pattern);
                sphere.errors.resize(start + radius, (0, 0));
            });
        }
        Some(sphere)
    }

    pub fn leader(&self, code: &BlockCode, syndrome: &[Symbol]) -> Option<Vec<Symbol>> {
        let start = *self.starts.get(&patterns::key(&code.field, syndrome))? as usize;
        let mut leader = vec![0; code.n()];
        for &(position, value) in &self.errors[start..start + self.radius] {
            leader[usize::from(position)] |= value;
        }
        Some(leader)
    }
}

#[derive(Clone, Copy)]
struct Coset {
    /// The coset that is one error lighter, and that error.
    parent: u32,
    error: (u16, Symbol),
    weight: u8,
    /// The single errors that occur in some lightest member. A lone leader has `weight` of them.
    arrivals: u8,
}

/// A lightest member of every coset, found breadth first.
pub(crate) struct Cosets {
    check: Matrix,
    cosets: Vec<Option<Coset>>,
}

/// A lightest word of a coset, and whether another is as light.
pub(crate) struct Leader {
    pub word: Vec<Symbol>,
    pub tied: bool,
}

fn index_of(code: &BlockCode, syndrome: impl DoubleEndedIterator<Item = Symbol>) -> usize {
    syndrome.rev().fold(0, |index, symbol| index * code.field.order() + usize::from(symbol))
}

impl Cosets {
    pub fn new(code: &BlockCode) -> Option<Self> {
        let (field, r) = (&code.field, code.redundancy());
        let count = field.order().checked_pow(r as u32).filter(|&count| count <= MAX_COSETS)?;
        let step_cost = if field.characteristic() == 2 { 1 } else { 8 * r };
        let steps = [code.n(), field.order() - 1, step_cost];
        if steps.into_iter().fold(count, usize::saturating_mul) > MAX_STEPS {
            return None;
        }
        let check = code.standard_check();
        let single = |(position, value): (usize, Symbol)| {
            let syndrome = check.rows().map(|row| field.mul(row[position], value)).collect_vec();
            ((position as u16, value), index_of(code, syndrome.iter().copied()), syndrome)
        };
        let errors = (0..code.n()).cartesian_product(field.elements().skip(1));
        let singles = errors.map(single).collect_vec();
        let mut cosets = vec![None; count];
        cosets[0] = Some(Coset { parent: 0, error: (0, 0), weight: 0, arrivals: 0 });
        let mut queue = std::collections::VecDeque::from([(0, 1)]);
        while let Some((parent, weight)) = queue.pop_front() {
            let digits = Poly::from_digits(parent, field.order()).padded(r);
            for (error, step, syndrome) in &singles {
                let sum = digits.iter().zip(syndrome).map(|(&a, &b)| field.add(a, b));
                let index =
                    if field.characteristic() == 2 { parent ^ step } else { index_of(code, sum) };
                let coset = cosets[index].get_or_insert_with(|| {
                    queue.push_back((index, weight + 1));
                    Coset { parent: parent as u32, error: *error, weight, arrivals: 0 }
                });
                coset.arrivals = coset.arrivals.saturating_add(u8::from(coset.weight == weight));
            }
        }
        Some(Self { check, cosets })
    }

    fn leader_at(&self, mut index: usize) -> Leader {
        let mut leader = Leader { word: vec![0; self.check.width()], tied: false };
        while let Some(coset) = self.cosets[index].filter(|coset| coset.weight > 0) {
            leader.word[usize::from(coset.error.0)] = coset.error.1;
            leader.tied |= coset.arrivals > coset.weight;
            index = coset.parent as usize;
        }
        leader
    }

    pub fn leader_of(&self, code: &BlockCode, word: &[Symbol]) -> Leader {
        self.leader_at(index_of(code, self.check.apply(&code.field, word).into_iter()))
    }

    /// One leader a coset, the lightest first.
    pub fn leaders(&self) -> impl Iterator<Item = Leader> {
        let rank = |&index: &usize| self.cosets[index].map(|coset| (coset.weight, coset.error));
        (0..self.cosets.len()).sorted_by_key(rank).map(|index| self.leader_at(index))
    }
}
