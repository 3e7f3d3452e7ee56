//! The order in which all inputs are tried. Counting would change the lowest bit at every step, and
//! so wake an `always` block whose list of events lacks the others.

use std::collections::BTreeSet;

use fastrand::Rng;

/// Zero and each digit alone, which make the plainest reports of failure. Then a walk from the last
/// of them in which, of three or more digits, each changes while the others stand still.
fn opening(count: usize, base: usize) -> Vec<usize> {
    let powers = std::iter::successors(Some(1_usize), |unit| unit.checked_mul(base));
    let units: Vec<usize> = powers.take_while(|&unit| unit < count).collect();
    let filling = (0..units.len()).rev().map(|low| units[low..].iter().sum());
    let without_top = units.iter().rev().skip(1).sum();
    let numbers = [0].into_iter().chain(units.iter().copied()).chain(filling).chain([without_top]);
    let mut seen = BTreeSet::new();
    numbers.filter(|&number| seen.insert(number)).collect()
}

/// The numbers below `count` in a seeded order, none of them stored.
fn shuffled(count: usize, mut random: Rng) -> impl Iterator<Item = usize> {
    let size = (count as u64).next_power_of_two();
    let keys = [(); 4].map(|()| (random.u64(..) | 1, random.u64(..)));
    // Both steps are one to one on the numbers below `size`.
    let mix = move |number: u64, &(odd, offset): &(u64, u64)| {
        let number = number.wrapping_mul(odd).wrapping_add(offset) & (size - 1);
        number ^ number >> (size.ilog2() / 2).max(1)
    };
    let numbers = (0..size).map(move |number| keys.iter().fold(number, mix) as usize);
    numbers.filter(move |&number| number < count)
}

/// Each number below `count`, a power of `base`, once.
pub(super) fn all_numbers(count: usize, base: usize, random: Rng) -> impl Iterator<Item = usize> {
    let opening = opening(count, if base.is_power_of_two() { 2 } else { base });
    let first = opening.clone().into_iter();
    first.chain(shuffled(count, random).filter(move |number| !opening.contains(number)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn order(base: usize, length: u32, seed: u64) -> Vec<usize> {
        all_numbers(base.pow(length), base, Rng::with_seed(seed)).collect()
    }

    #[test]
    fn each_number_comes_once_in_an_order_that_the_seed_picks() {
        for (base, length) in [(2, 0), (2, 1), (2, 2), (2, 11), (3, 1), (3, 6), (7, 3), (16, 3)] {
            let mut numbers = order(base, length, 1);
            numbers.sort_unstable();
            assert!(numbers.into_iter().eq(0..base.pow(length)), "{base}^{length}");
        }
        assert_ne!(order(2, 8, 0), order(2, 8, 1));
    }

    #[test]
    fn each_bit_changes_alone() {
        for bits in 3..12 {
            let changes = Vec::from_iter(order(2, bits, 0).windows(2).map(|two| two[0] ^ two[1]));
            assert!((0..bits).all(|bit| changes.contains(&(1 << bit))), "{bits} bits");
        }
    }
}
