//! The coset leaders that a lookup holds. They are found apart from the software decoder's, so
//! that agreement between the two is evidence.

use crate::algebra::{Field, Matrix, Symbol};
use crate::code::{BlockCode, Radius};

pub(super) const MAX_LEADERS: usize = 1 << 16;
/// Leaders times the bits of a syndrome.
const MAX_TABLE_BITS: usize = 1 << 22;
/// Cosets times single errors, in the search for a complete decoder.
const MAX_STEPS: usize = 1 << 27;

/// An error pattern other than zero that the decoder corrects.
#[derive(Clone)]
pub(super) struct Leader {
    pub syndrome: Vec<Symbol>,
    /// (position, value)
    pub errors: Vec<(usize, Symbol)>,
}

impl Leader {
    fn zero(check: &Matrix) -> Self {
        Self { syndrome: vec![0; check.height()], errors: Vec::new() }
    }

    fn plus(&self, field: &Field, other: &Leader) -> Self {
        let mut syndrome = self.syndrome.clone();
        field.add_scaled(&mut syndrome, 1, &other.syndrome);
        Self { syndrome, errors: [&self.errors[..], &other.errors].concat() }
    }
}

/// The most cosets that a lookup for this code may cover.
pub(super) fn limit(code: &BlockCode, radius: Radius) -> usize {
    let bits = code.redundancy() * code.field.symbol_bits();
    let step = if code.field.characteristic() == 2 { 1 } else { 4 * code.redundancy().max(1) };
    let affordable = match radius {
        Radius::Within(_) | Radius::EachWithin(_) | Radius::Burst(_) => {
            MAX_TABLE_BITS / bits.max(1)
        }
        Radius::Complete | Radius::EachComplete => {
            MAX_STEPS / (code.n() * (code.field.order() - 1) * step)
        }
    };
    affordable.clamp(1, MAX_LEADERS)
}

pub(super) fn within_limit(code: &BlockCode, t: usize) -> bool {
    code.sphere_size(t) <= limit(code, Radius::Within(t)).into()
}

/// The leaders within reach with their syndromes under `check`, unless they are too many.
pub(super) fn list(code: &BlockCode, check: &Matrix, radius: Radius) -> Option<Vec<Leader>> {
    match radius {
        _ if code.redundancy() == 0 => Some(Vec::new()),
        Radius::Within(0) => Some(Vec::new()),
        Radius::Within(t) => within_limit(code, t).then(|| sphere(&code.field, check, t)),
        Radius::Burst(length) => (code.burst_count(length) < limit(code, radius) as u64)
            .then(|| bursts(&code.field, check, length)),
        // Interleaved words have a lookup each.
        Radius::EachWithin(_) | Radius::EachComplete => None,
        Radius::Complete => {
            let fits = code.coset_count() <= limit(code, radius).into();
            fits.then(|| lone_leaders(&code.field, check))
        }
    }
}

/// Every single error, by ascending position.
fn singles(field: &Field, check: &Matrix) -> Vec<Leader> {
    let at = |position: usize| {
        field.elements().skip(1).map(move |value| Leader {
            syndrome: check.rows().map(|row| field.mul(row[position], value)).collect(),
            errors: vec![(position, value)],
        })
    };
    (0..check.width()).flat_map(at).collect()
}

fn sphere(field: &Field, check: &Matrix, t: usize) -> Vec<Leader> {
    let singles = singles(field, check);
    let (mut leaders, mut shell) = (singles.clone(), 0);
    for weight in 1..t {
        let lighter = std::mem::replace(&mut shell, leaders.len())..leaders.len();
        for index in lighter {
            let next = leaders[index].errors[weight - 1].0 + 1;
            for single in &singles[next * (field.order() - 1)..] {
                leaders.push(leaders[index].plus(field, single));
            }
        }
    }
    leaders
}

/// Each first error, with every set of errors on the positions after it.
fn bursts(field: &Field, check: &Matrix, length: usize) -> Vec<Leader> {
    let (singles, mut leaders) = (singles(field, check), Vec::new());
    for (position, first) in singles.iter().enumerate() {
        let start = leaders.len();
        leaders.push(first.clone());
        for single in singles[position + 1..].iter().take(length - 1) {
            let longer: Vec<_> =
                leaders[start..].iter().map(|burst| burst.plus(field, single)).collect();
            leaders.extend(longer);
        }
    }
    leaders
}

/// The cosets with a single lightest member, weight by weight. A coset of weight w has one exactly
/// where only w single errors lead to it from the cosets of weight w - 1.
fn lone_leaders(field: &Field, check: &Matrix) -> Vec<Leader> {
    let q = field.order();
    let number = |digits: &mut dyn DoubleEndedIterator<Item = Symbol>| {
        digits.rev().fold(0, |number, digit| number * q + usize::from(digit))
    };
    let singles = singles(field, check);
    let steps: Vec<usize> =
        singles.iter().map(|single| number(&mut single.syndrome.iter().copied())).collect();
    // For each coset: its weight, and the single errors that have led to it.
    let mut seen: Vec<Option<(usize, usize)>> = vec![None; q.pow(check.height() as u32)];
    seen[0] = Some((0, 0));
    let (mut leaders, mut shell) = (Vec::new(), vec![(0, Leader::zero(check))]);
    for weight in 1.. {
        let mut next = Vec::new();
        for (from, lighter) in &shell {
            let digits = &lighter.syndrome;
            for (single, step) in singles.iter().zip(&steps) {
                let mut sum = digits.iter().zip(&single.syndrome).map(|(&a, &b)| field.add(a, b));
                let to = if field.characteristic() == 2 { from ^ step } else { number(&mut sum) };
                let (lightest, arrivals) = seen[to].get_or_insert_with(|| {
                    next.push((to, lighter.plus(field, single)));
                    (weight, 0)
                });
                *arrivals += usize::from(*lightest == weight);
            }
        }
        let before = leaders.len();
        let lone = next.iter().filter(|(coset, _)| seen[*coset] == Some((weight, weight)));
        leaders.extend(lone.map(|(_, leader)| leader.clone()));
        // Part of a lone leader is a lone leader, so none is heavier than a weight without one.
        if leaders.len() == before {
            break;
        }
        shell = next;
    }
    leaders
}
