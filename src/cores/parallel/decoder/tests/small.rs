//! Lookups and comparisons with every codeword.

use super::bench::{Bench, all_words, noisy};
use crate::circuit::tests::{block, default_radius, try_block};
use crate::code::{BlockCode, Radius};
use crate::cores::parallel::decoder::{self, Extras};
use crate::options::Target;

const TARGETS: [Target; 3] = [Target::Gates, Target::Lut4, Target::Lut6];

/// Every bit pattern, symbols or not, at every radius.
fn exhaust(command: &str, code: &BlockCode, target: Target) {
    let words = all_words(1 << code.field.symbol_bits(), code.n());
    let Radius::Within(most) = default_radius(code) else { unreachable!() };
    for radius in (0..=most).map(Radius::Within).chain([Radius::Complete]) {
        let bench = Bench::new(command, code, radius, target);
        bench.against_search(&words);
        bench.against_model(&words);
    }
}

#[test]
fn small_codes_decode_every_input() {
    for command in [
        "hamming --n 7 --k 4",
        "hamming --n 8 --k 4",
        "hamming --k 6 --layout positional",
        "hamming --k 4 --extend --invert 0x35",
        "hamming --n 4 --k 2 --q 3",
        "hamming --n 5 --k 3 --q 4",
        "secded --k 1",
        "secded --k 6",
        "secded --k 5 --construction hsiao",
        "parity --k 4 --odd",
        "parity --k 2 --q 5",
        "repetition --n 6",
        "repetition --n 5 --q 3",
        "repetition --n 3 --q 9",
        "linear --generator 100;010;001",
        "linear --generator 1,0;1,2 --q 3",
        "linear --generator 11010;01100",
        "linear --check 11010;01101;10111;00000",
        "cyclic --n 7 --poly x^3+x+1 --non-systematic",
        "cyclic --n 4 --poly x^2+1 --q 3 --invert 1,2,0,1",
        "reed-muller --r 1 --m 3",
        "reed-solomon --n 4 --k 2 --q 5",
    ] {
        for target in TARGETS {
            exhaust(command, &block(command), target);
        }
    }
}

#[test]
fn random_matrices_decode_every_input() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut tested = 0;
    while tested < 120 {
        let (q, longest) = [(2, 10), (2, 10), (3, 5), (4, 5), (5, 3), (7, 3)][rng.usize(..6)];
        let n = rng.usize(2..=longest);
        let height = rng.usize(1..=n);
        let mut row = || (0..n).map(|_| rng.usize(..q).to_string()).collect::<Vec<_>>().join(",");
        let rows = (0..height).map(|_| row()).collect::<Vec<_>>().join(";");
        let kind = if rng.bool() { "generator" } else { "check" };
        let command = format!("linear --q {q} --{kind} {rows}");
        if let Some(code) = try_block(&command) {
            exhaust(&command, &code, TARGETS[tested % 3]);
            tested += 1;
        }
    }
}

#[test]
fn few_codewords_are_compared_one_by_one() {
    let mut rng = fastrand::Rng::with_seed(2);
    for command in [
        "bch --n 31 --t 7",
        "hamming --n 31 --dual",
        "repetition --n 20 --q 3",
        "reed-solomon --n 10 --k 2 --q 11",
        "reed-muller --r 1 --m 5 --puncture 3",
    ] {
        let code = block(command);
        for radius in [default_radius(&code), Radius::Complete] {
            let bench = Bench::new(command, &code, radius, Target::Lut6);
            assert_eq!(bench.circuit.note("method"), "comparison with every codeword", "{command}");
            bench.against_search(&noisy(&code, code.n(), 1000, &mut rng));
        }
    }
}

#[test]
fn longer_lookups_agree_with_the_model() {
    let mut rng = fastrand::Rng::with_seed(3);
    for command in [
        "cyclic --n 11 --poly x^5+x^4+2x^3+x^2+2 --q 3",
        "cyclic --n 17 --poly 0x139",
        "golay --n 24 --puncture 0,5",
        "bch --n 15 --t 2 --q 4",
        "hamming --n 10 --k 8 --q 9",
        "hamming --k 100 --extend",
    ] {
        let code = block(command);
        for radius in [default_radius(&code), Radius::Complete] {
            let bench = Bench::new(command, &code, radius, Target::Lut4);
            assert!(bench.circuit.note("method").starts_with("lookup"), "{command}");
            bench.against_model(&noisy(&code, 5, 3000, &mut rng));
        }
    }
}

#[test]
fn a_refusal_names_a_radius_that_works() {
    for (command, complete, t) in [
        ("bch --n 255 --t 8", false, 3),
        ("reed-solomon --n 255 --k 239", false, 2),
        ("reed-solomon --n 30 --k 20 --q 31", false, 1),
        ("bch --n 127 --t 3", true, 3),
    ] {
        let (code, extras) = (block(command), Extras::default());
        let radius = if complete { Radius::Complete } else { default_radius(&code) };
        let refusal = decoder::build(&code, radius, extras, Target::default()).err().unwrap();
        let way_out = format!("--correct {t}");
        assert!(refusal.ways().iter().any(|way| way.with == way_out), "{refusal:?}");
        assert!(decoder::build(&code, Radius::Within(t), extras, Target::default()).is_ok());
    }
}
