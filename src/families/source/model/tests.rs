use super::*;
use crate::family::Codec;

fn code(method: Method, weights: &[u64], radix: usize, block: usize) -> SourceCode {
    let weights = weights.iter().map(|&weight| weight.into()).collect();
    SourceCode::from_weights(method, weights, radix, block).unwrap()
}

fn cost(code: &SourceCode, weights: &[u64]) -> u64 {
    code.table.lengths().zip(weights).map(|(length, weight)| length as u64 * weight).sum()
}

/// The least cost of all lengths up to `limit` that keep Kraft's inequality.
fn best_cost(weights: &[u64], radix: u64, limit: u32, room: u64) -> Option<u64> {
    let Some((weight, rest)) = weights.split_first() else { return Some(0) };
    let with = |length: u32| {
        let room = room.checked_sub(radix.pow(limit - length))?;
        Some(weight * u64::from(length) + best_cost(rest, radix, limit, room)?)
    };
    (1..=limit).filter_map(with).min()
}

fn random_weights(random: &mut fastrand::Rng, count: usize) -> Vec<u64> {
    (0..count).map(|_| 1 + (random.u64(..1000) >> random.u32(..10))).collect()
}

#[test]
fn huffman_and_its_limited_form_match_brute_force() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let (radix, count) = (random.usize(2..=4), random.usize(2..=7));
        let weights = random_weights(&mut random, count);
        let best = |limit: usize| {
            best_cost(&weights, radix as u64, limit as u32, (radix as u64).pow(limit as u32))
        };
        let unlimited = code(Method::Huffman, &weights, radix, 1);
        assert_eq!(Some(cost(&unlimited, &weights)), best(count - 1));
        for limit in 1..count.min(5) {
            let exact = weights.iter().map(|&weight| weight.into()).collect();
            let limited = SourceCode::from_weights(Method::Limited(limit), exact, radix, 1).ok();
            assert!(limited.iter().all(|code| code.table.longest() <= limit));
            assert_eq!(limited.map(|code| cost(&code, &weights)), best(limit), "{weights:?}");
        }
    }
}

#[test]
fn codes_are_prefix_free_and_within_a_digit_of_the_entropy() {
    let mut random = fastrand::Rng::with_seed(2);
    for round in 0..300 {
        let (radix, count) = (random.usize(2..=7), random.usize(2..40));
        let weights = random_weights(&mut random, count);
        let code = code([Method::Huffman, Method::ShannonFano][round % 2], &weights, radix, 1);
        let words = &code.table.codewords;
        for word in words {
            assert_eq!(words.iter().filter(|other| other.starts_with(word)).count(), 1);
        }
        let total = weights.iter().sum::<u64>() as f64;
        let shares = weights.iter().map(|&weight| weight as f64 / total);
        let entropy: f64 = shares.map(|p| -p * p.log(radix as f64)).sum();
        let average = cost(&code, &weights) as f64 / total;
        assert!(entropy <= average + 1e-12 && average < entropy + 1.0, "{weights:?}");
        let message: Vec<Symbol> = (0..50).map(|_| random.u16(..count as u16)).collect();
        assert_eq!(code.decode_prefix(&code.encode(&message).unwrap()), (message, None));
    }
}

#[test]
fn shannon_fano_is_exact_at_powers_of_the_radix() {
    let lengths = |weights: &[u64]| -> Vec<usize> {
        code(Method::ShannonFano, weights, 5, 1).table.lengths().collect()
    };
    assert_eq!(lengths(&[1, 124]), [3, 1]);
    assert_eq!(lengths(&[1, 125]), [4, 1]);
    assert_eq!(lengths(&[0, 7, 0]), [0, 1, 0]);
}

#[test]
fn the_example_of_rfc_1951_gets_its_codewords() {
    let code = SourceCode::from_lengths(&[3, 3, 3, 3, 3, 2, 4, 4], 2).unwrap();
    let words = code.table.codewords.iter();
    let words: Vec<String> = words.map(|word| word.iter().map(u16::to_string).collect()).collect();
    assert_eq!(words, ["010", "011", "100", "101", "110", "00", "1110", "1111"]);
}

#[test]
fn faults_are_told_apart() {
    let code = SourceCode::from_lengths(&[1, 0, 3], 2).unwrap();
    let fault = |position, truncated| Some(Fault { position, truncated });
    assert_eq!(code.decode_prefix(&[0, 1, 0, 0, 1, 0]), (vec![0, 2], fault(4, true)));
    assert_eq!(code.decode_prefix(&[0, 1, 1]), (vec![0], fault(1, false)));
    assert!(code.encode(&[1]).is_err() && code.encode(&[3]).is_err());
}
