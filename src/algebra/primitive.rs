//! Whether a binary polynomial's shift register runs through every state but zero.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::One;

use super::{Field, Poly};

/// Miller and Rabin's test, of an odd number.
fn is_prime(number: &BigUint) -> bool {
    let below = number - 1u8;
    let twos = below.trailing_zeros().unwrap_or(0);
    let passes = |base: BigUint| {
        let power = |doublings: u64| base.modpow(&(&below >> (twos - doublings)), number);
        base == *number || power(0).is_one() || (0..twos).any(|doublings| power(doublings) == below)
    };
    [3u8, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41].map(BigUint::from).into_iter().all(passes)
}

/// A proper factor of a composite number, by Pollard's rho with Brent's cycle search.
fn factor_of(number: &BigUint) -> BigUint {
    let attempt = |shift: u32| {
        let (mut walker, mut mark) = (BigUint::from(2u8), BigUint::from(2u8));
        let mut product = BigUint::one();
        (1u64..).find_map(|step| {
            walker = (&walker * &walker + shift) % number;
            product = &product * (&walker + number - &mark) % number;
            if step.is_power_of_two() {
                mark = walker.clone();
            }
            // A gcd costs as much as dozens of steps, and a long walk can afford to overshoot.
            (step < 4096 || step % 128 == 0)
                .then(|| product.gcd(number))
                .filter(|common| !common.is_one())
        })
    };
    (1..).filter_map(attempt).find(|factor| factor != number).expect("some walk meets a factor")
}

/// The primes of 2^n - 1. Those of 2^d - 1, for each divisor d, come out first, which leaves small
/// numbers to split.
fn mersenne_primes(n: usize) -> Vec<BigUint> {
    let mut primes: Vec<BigUint> = Vec::new();
    for divisor in (2..=n).filter(|divisor| n.is_multiple_of(*divisor)) {
        let mut open = vec![(BigUint::one() << divisor) - 1u8];
        while let Some(mut number) = open.pop() {
            for prime in &primes {
                while number.is_multiple_of(prime) {
                    number /= prime;
                }
            }
            if number.is_one() {
                continue;
            } else if is_prime(&number) {
                primes.push(number);
            } else {
                let factor = factor_of(&number);
                open.extend([&number / &factor, factor]);
            }
        }
    }
    primes
}

/// Whether x has the order 2^n - 1 modulo a polynomial of degree n.
pub(crate) fn is_primitive(poly: &Poly) -> bool {
    let (field, degree) = (&Field::binary(), poly.degree().unwrap_or(0));
    let is_unity = |power: BigUint| Poly::monomial(1, 1).pow_mod(field, power, poly) == Poly::one();
    let order = (BigUint::one() << degree) - 1u8;
    is_unity(order.clone()) && mersenne_primes(degree).iter().all(|prime| !is_unity(&order / prime))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_primitive_polynomials_number_phi_of_the_order_over_the_degree() {
        for (degree, count) in
            [(2, 1), (3, 2), (4, 2), (6, 6), (8, 16), (9, 48), (11, 176), (12, 144)]
        {
            let all = (1 << degree..2 << degree).map(|value| Poly::from_digits(value, 2));
            assert_eq!(all.filter(is_primitive).count(), count, "degree {degree}");
        }
    }

    #[test]
    fn coles_factors_of_the_67th_mersenne_number_are_found() {
        let mut primes = mersenne_primes(67);
        primes.sort();
        assert_eq!(primes, [193_707_721u64, 761_838_257_287].map(BigUint::from));
    }
}
