//! Seeded draws that are the same on every machine. fastrand's own depend on the width of `usize`.

use fastrand::Rng;

pub(crate) fn below(random: &mut Rng, bound: usize) -> usize {
    random.u64(..bound as u64) as usize
}

/// True one time in `times`.
pub(crate) fn one_in(random: &mut Rng, times: usize) -> bool {
    below(random, times) == 0
}

pub(crate) fn choice<'a, T>(random: &mut Rng, items: &'a [T]) -> Option<&'a T> {
    (!items.is_empty()).then(|| &items[below(random, items.len())])
}

pub(crate) fn shuffle<T>(random: &mut Rng, items: &mut [T]) {
    for end in 1..items.len() {
        items.swap(end, below(random, end + 1));
    }
}
