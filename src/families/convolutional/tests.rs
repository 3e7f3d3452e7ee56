//! The model against plain searches, which share only the encoder with it.

use fastrand::Rng;
use itertools::Itertools;

use super::model::{Convolutional, Generator, Termination};
use super::viterbi::Viterbi;
use crate::family::Code;

fn code(words: &str) -> Convolutional {
    format!("convolutional {words}").parse::<Code>().unwrap().get().cloned().unwrap()
}

const CODES: [&str; 5] = [
    "--generators 7,5",
    "--generators 7,-5 --pattern 110110",
    "--generators 13,6,-17 --pattern 11101",
    "--algorithm m17 --rate P1",
    "--algorithm dvb --rate 3/4",
];

fn cost(bits: &[bool], values: &[f32]) -> f32 {
    bits.iter().zip(values).map(|(&bit, value)| if bit { *value } else { 0.0 }).sum()
}

#[test]
fn no_message_is_likelier_than_the_result() {
    let random = &mut Rng::with_seed(1);
    for (words, termination) in itertools::iproduct!(CODES, ["none", "zero-tail", "tail-biting"]) {
        let code = code(&format!("{words} --termination {termination}"));
        for bits in (code.least_bits()..10).cycle().take(30) {
            let values = (0..code.coded_bits(bits + code.tail()))
                .map(|_| random.i8(-9..10).into())
                .collect_vec();
            let messages = (0..bits).map(|_| [false, true]).multi_cartesian_product();
            let best =
                messages.map(|it| cost(&code.codeword(&it), &values)).fold(f32::MAX, f32::min);
            let found = Viterbi::new(&code).decode(&values, None);
            assert_eq!(
                (found.len(), cost(&code.codeword(&found), &values)),
                (bits, best),
                "{code:?}"
            );
        }
    }
}

/// Keeps every survivor whole. Gives that of state zero after each step.
fn survivors_of_zero(code: &Convolutional, values: &[f32]) -> Vec<Vec<bool>> {
    let mut paths = vec![None; code.states()];
    paths[0] = Some((0.0, Vec::new()));
    let step = |values: &[f32]| {
        let extended = |window: usize| {
            let (metric, path): &(f32, Vec<bool>) = paths[window % code.states()].as_ref()?;
            let sent = (0..values.len()).map(|at| code.label(window) >> at & 1 == 1).collect_vec();
            Some((metric + cost(&sent, values), [&path[..], &[window >= code.states()]].concat()))
        };
        let best = |state: usize| {
            (2 * state..2 * state + 2).filter_map(extended).min_by(|a, b| a.0.total_cmp(&b.0))
        };
        paths = (0..code.states()).map(best).collect();
        paths[0].clone().unwrap().1
    };
    values.chunks(code.outputs()).map(step).collect()
}

#[test]
fn a_traceback_takes_each_bit_from_the_first_block_that_ends_deep_enough() {
    let random = &mut Rng::with_seed(2);
    for (words, depth) in itertools::iproduct!(CODES, [14, 30]) {
        let code = code(&format!("{words} --termination zero-tail"));
        for steps in [depth, depth + 4, depth + 5, 2 * depth + 8, 150] {
            let values = (0..code.coded_bits(steps)).map(|_| random.i8(-7..8).into()).collect_vec();
            let survivors = survivors_of_zero(&code, &code.depunctured(&values));
            let bit = |at: usize| {
                survivors[(at + 1 + depth).next_multiple_of(depth + 4).min(steps) - 1][at]
            };
            let found = Viterbi::new(&code).decode(&values, code.traceback(depth).ok());
            assert_eq!(
                found,
                (0..steps - code.tail()).map(bit).collect_vec(),
                "{words}, {steps} steps"
            );
        }
    }
}

/// Massey and Sain: a code is catastrophic where its generators share a factor that is no delay.
#[test]
fn catastrophic_generators_are_those_with_a_common_factor() {
    fn gcd(a: usize, b: usize) -> usize {
        match (a.max(b), a.min(b)) {
            (a, 0) => a,
            (a, b) => gcd(a ^ b << (a.ilog2() - b.ilog2()), b),
        }
    }
    for (a, b) in itertools::iproduct!(4..32, 1..32) {
        let generators = [a, b].map(|taps| Generator { taps, is_inverted: false }).to_vec();
        let code = Convolutional { generators, termination: Termination::None, ..code(CODES[0]) };
        assert_eq!(code.is_catastrophic(), !gcd(a, b).is_power_of_two(), "{a:o},{b:o}");
    }
}
