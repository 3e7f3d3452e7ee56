//! Received words for a decoder: errors within its reach, at its edge, and beyond.

use fastrand::Rng;

use super::suite::{Suite, every_input, extremes_first};
use crate::algebra::{Poly, Symbol};
use crate::check::vectors::patterns::{
    Word, all_of_weight, awkward_errors, count_of_weight, damaged, digits, on_checks, phantom,
    power, random_errors,
};
use crate::check::vectors::values::below;
use crate::code::{BlockCode, Radius, Structure};

/// A random codeword with so many random errors.
fn with_errors(random: &mut Rng, code: &BlockCode, weight: usize) -> Word {
    let errors = random_errors(random, code, weight);
    damaged(random, code, &errors)
}

fn errors(weights: std::ops::RangeInclusive<usize>) -> String {
    match weights.into_inner() {
        (1, 1) => "1 error".into(),
        (low, high) if low == high => format!("{low} errors"),
        (low, high) => format!("{low} to {high} errors"),
    }
}

/// The same single error on two codewords that differ at its position, so that a correction which
/// can only set a bit, or only clear it, shows.
fn on_both_values(random: &mut Rng, code: &BlockCode, error: &[Symbol]) -> [Word; 2] {
    let at = error.iter().position(|&symbol| symbol != 0).unwrap_or(0);
    let first = damaged(random, code, error);
    let mut others = (0..64).map(|_| damaged(random, code, error));
    let second = others.find(|word| word[at] != first[at]).unwrap_or_else(|| first.clone());
    [first, second]
}

/// Random patterns of `least` to `most` errors, with `t` and the extremes favoured.
fn sampled<'a>(
    code: &'a BlockCode,
    (least, t, most): (usize, usize, usize),
    count: usize,
    random: &mut Rng,
) -> Suite<'a> {
    let name = format!("random patterns of {}", errors(least..=most));
    Suite::generate(name, count.max(5), random, move |random, index| {
        let between = least + below(random, most + 1 - least);
        let weight = [t.max(least), most, between, least, between][index % 5];
        with_errors(random, code, weight)
    })
}

/// Errors up to one more than are corrected: every pattern of each weight while they fit.
fn by_weight<'a>(code: &'a BlockCode, t: usize, budget: usize, random: &mut Rng) -> Vec<Suite<'a>> {
    let (n, q, most) = (code.n(), code.field.order(), (t + 1).min(code.n()));
    let (mut suites, mut left) = (Vec::new(), budget);
    for weight in 1..=most {
        let count = count_of_weight(n, q, weight);
        let words = if weight == 1 { 2 * count } else { count };
        if words > left {
            suites.push(sampled(code, (weight, t, most), left.max(budget / 3), random));
            return suites;
        }
        left -= words;
        let mut random = random.fork();
        let inputs = all_of_weight(n, q, weight).flat_map(move |errors| match weight {
            1 => on_both_values(&mut random, code, &errors).into(),
            _ => vec![damaged(&mut random, code, &errors)],
        });
        let name = format!("every pattern of {}", errors(weight..=weight));
        suites.push(Suite::new(name, count, inputs));
    }
    // Each pattern has met only a codeword or two.
    suites.push(sampled(code, (1, t, most), left.min(budget / 4), random));
    suites
}

/// A burst that spans exactly `span` bits, with those of `inner` between its ends.
fn burst(span: usize, inner: u64) -> Poly {
    let bits = 1 | inner << 1 | 1 << (span - 1);
    Poly::new((0..span).map(|bit| (bits >> bit & 1) as Symbol).collect())
}

/// Bursts within reach, and those just out of it: a bit too long, or hanging over an end.
fn bursts<'a>(
    code: &'a BlockCode,
    length: usize,
    budget: usize,
    random: &mut Rng,
) -> Vec<Suite<'a>> {
    let (n, count) = (code.n(), code.burst_count(length));
    let placed = move |random: &mut Rng, pattern: Poly, start: usize| {
        let mut errors = pattern.padded(n);
        errors.rotate_right(start);
        damaged(random, code, &errors)
    };
    let within = if count <= budget as u64 * 2 / 3 {
        let mut random = random.fork();
        let shapes = (1..=length)
            .flat_map(|span| (0..1 << span.saturating_sub(2)).map(move |inner| (span, inner)));
        let all = shapes
            .flat_map(move |(span, inner)| (0..=n - span).map(move |start| (span, inner, start)));
        let inputs =
            all.map(move |(span, inner, start)| placed(&mut random, burst(span, inner), start));
        Suite::new(format!("every burst of up to {length} bits"), count as usize, inputs)
    } else {
        let name = format!("random bursts of up to {length} bits");
        Suite::generate(name, (budget * 2 / 3).max(8), random, move |random, index| {
            let span = if index % 3 < 2 { length } else { 1 + below(random, length) };
            let start =
                [0, n - span, below(random, n - span + 1), below(random, n - span + 1)][index % 4];
            let pattern = burst(span, u64::from(random.u32(..)));
            placed(random, pattern, start)
        })
    };
    let beyond = move |random: &mut Rng, index: usize| {
        let (inner, over) = (u64::from(random.u32(..)), 1 + below(random, length));
        match code.polynomial.as_ref().filter(|_| !index.is_multiple_of(3)) {
            Some(generator) => {
                let start = [(n - length + over) as isize, -(over as isize)][index % 3 - 1];
                damaged(random, code, &phantom(code, generator, &burst(length, inner), start))
            }
            None => {
                let start = below(random, n);
                placed(random, burst(length + 1, inner), start)
            }
        }
    };
    let name = "bursts that are too long, or hang over an end";
    vec![within, Suite::generate(name, (budget / 3).max(6), random, beyond)]
}

/// `own` gives the errors of one interleaved word, and is told whether that is the odd one out.
fn errors_in_each_word(
    random: &mut Rng,
    code: &BlockCode,
    own: impl Fn(&mut Rng, &BlockCode, bool) -> Word,
) -> Word {
    let Structure::Interleaved(strands) = &code.structure else {
        unreachable!("a reach of each word")
    };
    let (mut errors, odd_one) = (vec![0; code.n()], below(random, code.depth()));
    let words =
        strands.iter().flat_map(|strand| strand.words.iter().map(|word| (&strand.code, word)));
    for (at, (word, positions)) in words.enumerate() {
        let own = own(random, word, at == odd_one);
        positions.iter().zip(own).for_each(|(&position, error)| errors[position] = error);
    }
    errors
}

/// Up to `t` errors in each interleaved word. Now and then one word has more, or rare ones.
fn in_each_word<'a>(code: &'a BlockCode, t: usize, budget: usize, random: &mut Rng) -> Suite<'a> {
    let name = format!("up to {t} errors in each word, or too many in one");
    Suite::generate(name, budget.max(8), random, move |random, index| {
        let errors = errors_in_each_word(random, code, |random, word, is_odd_one| {
            let weight = [t, below(random, t + 1), t + usize::from(is_odd_one), t][index % 4];
            match word.polynomial.as_ref().filter(|_| index % 4 == 3 && is_odd_one) {
                Some(generator) => awkward_errors(random, word, generator, t),
                None => random_errors(random, word, weight),
            }
        });
        damaged(random, code, &errors)
    })
}

/// Each error pattern lies on a random codeword.
pub(crate) fn for_decoder<'a>(
    code: &'a BlockCode,
    radius: Radius,
    budget: usize,
    random: &mut Rng,
) -> Vec<Suite<'a>> {
    let (n, q, t) = (code.n(), code.field.order(), code.guaranteed(radius));
    let patterns = 1 << code.field.symbol_bits();
    if let Some(suite) = every_input(patterns, n, budget, random) {
        return vec![suite];
    }
    let share = |parts: usize| (budget / parts).max(3);
    let codeword =
        move |random: &mut Rng, index| code.encode(&extremes_first(random, q, code.k(), index));
    let mut suites = vec![Suite::generate("codewords", share(16), random, codeword)];
    let own = match radius {
        Radius::Within(_) | Radius::Complete => Vec::new(),
        Radius::Burst(length) => bursts(code, length, budget * 3 / 8, random),
        Radius::EachWithin(_) | Radius::EachComplete => {
            vec![in_each_word(code, t, budget * 3 / 8, random)]
        }
    };
    suites.extend(by_weight(code, t, budget * if own.is_empty() { 5 } else { 2 } / 8, random));
    suites.extend(own);
    let syndromes = power(q, code.redundancy());
    if syndromes <= budget {
        suites.push(Suite::generate("every syndrome", syndromes, random, move |random, index| {
            damaged(random, code, &on_checks(code, &digits(index, q, code.redundancy())))
        }));
    } else if let Some(generator) = &code.polynomial {
        let rare = move |random: &mut Rng, _| {
            let errors = awkward_errors(random, code, generator, t);
            damaged(random, code, &errors)
        };
        suites.push(Suite::generate("syndromes of rare shapes", share(8), random, rare));
    }
    let heavy = move |random: &mut Rng, index: usize| {
        if index < 2 || index % 2 == 1 {
            return extremes_first(random, q, n, index);
        }
        let weight = t + 2 + below(random, t + 2);
        with_errors(random, code, weight)
    };
    suites.push(Suite::generate("heavier errors and random words", share(8), random, heavy));
    if patterns > q {
        let stray = move |random: &mut Rng, index: usize| {
            let mut word = with_errors(random, code, index / n % 2);
            word[index % n] = (q + below(random, patterns - q)) as Symbol;
            word
        };
        suites.push(Suite::generate("bit patterns that are no symbol", share(16), random, stray));
    }
    suites
}

/// For a run that affords only a few words: in turn one at the reach, one past it, and a clean one.
pub(crate) fn around_the_reach<'a>(
    code: &'a BlockCode,
    radius: Radius,
    count: usize,
    random: &mut Rng,
) -> Suite<'a> {
    let t = code.guaranteed(radius);
    let word = move |random: &mut Rng, index: usize| {
        let excess = index % 3;
        let errors = match radius {
            _ if excess == 2 => Vec::new(),
            Radius::Burst(length) => {
                let span = (length + excess).min(code.n());
                let mut errors = burst(span, random.u64(..)).padded(code.n());
                errors.rotate_right(below(random, code.n() - span + 1));
                errors
            }
            Radius::EachWithin(_) | Radius::EachComplete => {
                errors_in_each_word(random, code, |random, word, is_odd_one| {
                    random_errors(random, word, t + excess * usize::from(is_odd_one))
                })
            }
            _ => random_errors(random, code, t + excess),
        };
        damaged(random, code, &errors)
    };
    Suite::generate("words at the reach, past it, and clean", count, random, word)
}
