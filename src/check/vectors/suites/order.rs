//! The order in which all inputs are tried. Counting would never let some neighbours meet, such as
//! two words of one syndrome, and so hide a value that is held over from the word before.

use fastrand::Rng;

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

/// Each number below `count`, a power of `base`, once. Zero and each digit alone come first, since
/// they make the plainest reports of failure.
pub(super) fn all_numbers(count: usize, base: usize, random: Rng) -> impl Iterator<Item = usize> {
    let units = std::iter::successors(Some(1_usize), |unit| unit.checked_mul(base));
    let opening = Vec::from_iter([0].into_iter().chain(units.take_while(|&unit| unit < count)));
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
}
