//! Words and error patterns: all of a kind in turn, or one at random.

use fastrand::Rng;

use super::values::{below, one_in};
use crate::algebra::{Field, Poly, Symbol};
use crate::code::{BlockCode, Structure};

pub(crate) type Word = Vec<Symbol>;

/// `base` to the power `exponent`, or the largest number.
pub(crate) fn power(base: usize, exponent: usize) -> usize {
    base.saturating_pow(u32::try_from(exponent).unwrap_or(u32::MAX))
}

/// The lowest `length` digits of a number.
pub(crate) fn digits(mut number: usize, base: usize, length: usize) -> Word {
    let digit = |_| {
        let digit = number % base;
        number /= base;
        digit as Symbol
    };
    (0..length).map(digit).collect()
}

/// A word of `length` symbols, each `width` bits wide, in which only this bit is set.
pub(crate) fn with_one_bit(length: usize, width: usize, bit: usize) -> Word {
    let mut word = vec![0; length];
    word[bit / width] = 1 << (bit % width);
    word
}

/// How many words of this weight there are, or the largest number.
pub(crate) fn count_of_weight(length: usize, q: usize, weight: usize) -> usize {
    let Some(rest) = length.checked_sub(weight) else { return 0 };
    let grow = |count: usize, i: usize| Some(count.checked_mul(length - i)? / (i + 1));
    let supports = (0..weight.min(rest)).try_fold(1, grow).unwrap_or(usize::MAX);
    supports.saturating_mul(power(q - 1, weight))
}

/// Every word of this weight.
pub(crate) fn all_of_weight(length: usize, q: usize, weight: usize) -> impl Iterator<Item = Word> {
    let next = move |support: &Vec<usize>| {
        let movable = (0..weight).rfind(|&i| support[i] < length - weight + i)?;
        let tail = (support[movable] + 1..).take(weight - movable);
        Some(support[..movable].iter().copied().chain(tail).collect())
    };
    let first = (weight <= length).then(|| (0..weight).collect());
    std::iter::successors(first, next).flat_map(move |support| {
        (0..power(q - 1, weight)).map(move |number| {
            let mut word = vec![0; length];
            for (&position, digit) in support.iter().zip(digits(number, q - 1, weight)) {
                word[position] = digit + 1;
            }
            word
        })
    })
}

pub(crate) fn random_word(random: &mut Rng, q: usize, length: usize) -> Word {
    (0..length).map(|_| below(random, q) as Symbol).collect()
}

/// Distinct positions: scattered, or in a burst, and often at the ends of the word or its data.
pub(crate) fn random_positions(random: &mut Rng, code: &BlockCode, count: usize) -> Vec<usize> {
    let (n, count) = (code.n(), count.min(code.n()));
    let (lowest, highest) = (code.data_positions[0], code.data_positions[code.k() - 1]);
    let edges = [0, n - 1, lowest, lowest.saturating_sub(1), highest, (highest + 1) % n];
    let (burst, edgy) = (one_in(random, 6), one_in(random, 3));
    let (mut positions, mut taken) = (Vec::<usize>::new(), vec![false; n]);
    while positions.len() < count {
        let position = match positions.last() {
            Some(last) if burst => (last + 1) % n,
            _ if edgy && random.bool() => edges[below(random, edges.len())],
            _ => below(random, n),
        };
        if !std::mem::replace(&mut taken[position], true) {
            positions.push(position);
        }
    }
    positions
}

fn nonzero(random: &mut Rng, field: &Field) -> Symbol {
    1 + below(random, field.order() - 1) as Symbol
}

/// Errors at these positions. Now and then they are all alike, so that their sum may vanish.
pub(crate) fn errors_at(random: &mut Rng, code: &BlockCode, positions: &[usize]) -> Word {
    let alike = one_in(random, 8).then(|| nonzero(random, &code.field));
    let mut errors = vec![0; code.n()];
    for &position in positions {
        errors[position] = alike.unwrap_or_else(|| nonzero(random, &code.field));
    }
    errors
}

pub(crate) fn random_errors(random: &mut Rng, code: &BlockCode, weight: usize) -> Word {
    let positions = random_positions(random, code, weight);
    errors_at(random, code, &positions)
}

/// The error pattern on the check positions alone.
pub(crate) fn on_checks(code: &BlockCode, checks: &[Symbol]) -> Word {
    code.assemble(&vec![0; code.k()], checks)
}

/// Errors that random ones seldom resemble, for a code with this generator polynomial. Some have
/// the syndrome of an error just past either end of a shortened word; others have a run of zeros
/// among their power sums, which takes a key-equation solver down its rare paths.
pub(crate) fn awkward_errors(
    random: &mut Rng,
    code: &BlockCode,
    generator: &Poly,
    t: usize,
) -> Word {
    let (field, n) = (&code.field, code.n());
    if let Structure::Alternant(algebra) = &code.structure
        && let Some(roots) = algebra.roots.as_ref().filter(|_| algebra.checks > 1)
        && algebra.field.order() == field.order()
        && random.bool()
    {
        let zeros = 1 + below(random, algebra.checks - 1);
        let skipped = if random.bool() { 0 } else { below(random, algebra.checks - zeros + 1) };
        let root = |j: usize| field.pow(roots.alpha, (roots.first + skipped + j) as i64);
        let shift = Poly::monomial(nonzero(random, field), below(random, n - zeros));
        return Poly::from_roots(field, (0..zeros).map(root)).mul(field, &shift).padded(n);
    }
    let others = below(random, t.max(1));
    let mut errors = random_errors(random, code, others);
    let (above, outside) = (random.bool(), if random.bool() { 0 } else { below(random, n) });
    let position = if above { (n + outside) as isize } else { -1 - outside as isize };
    let stray = phantom(code, generator, &Poly::one(), position);
    field.add_scaled(&mut errors, nonzero(random, field), &stray);
    errors
}

/// Errors within the word that have the syndrome of `pattern` at a position that may lie outside it.
pub(crate) fn phantom(code: &BlockCode, generator: &Poly, pattern: &Poly, position: isize) -> Word {
    let field = &code.field;
    let step = match position {
        0.. => Poly::monomial(1, 1),
        _ => {
            let scale = field.neg(field.inv(generator.coefficient(0)));
            Poly::new(generator.coefficients()[1..].to_vec()).scale(field, scale)
        }
    };
    let shift = step.pow_mod(field, position.unsigned_abs(), generator);
    shift.mul(field, pattern).rem(field, generator).padded(code.n())
}

/// A random codeword with these errors, as it stands on the ports.
pub(crate) fn damaged(random: &mut Rng, code: &BlockCode, errors: &[Symbol]) -> Word {
    let mut word = code.encode_linear(&random_word(random, code.field.order(), code.k()));
    code.field.add_scaled(&mut word, 1, errors);
    code.to_affine(&word)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_words_of_each_weight_are_all_words_once() {
        let mut seen = std::collections::BTreeSet::new();
        for weight in 0..=6 {
            let words: Vec<Word> = all_of_weight(5, 3, weight).collect();
            assert_eq!(words.len(), count_of_weight(5, 3, weight));
            for word in words {
                assert_eq!(word.iter().filter(|&&symbol| symbol != 0).count(), weight);
                assert!(word.iter().all(|&symbol| symbol < 3) && seen.insert(word));
            }
        }
        assert_eq!(seen.len(), 243);
    }

    #[test]
    fn counts_saturate() {
        assert_eq!(count_of_weight(72, 2, 2), 2556);
        assert_eq!(count_of_weight(8528, 2, 24), usize::MAX);
    }
}
