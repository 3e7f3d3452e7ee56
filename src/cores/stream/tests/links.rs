//! Packed and framed blocks, interleaving, bursts and bounds on the latency, alone and together.

use fastrand::Rng;

use super::bench::{Bench, block, figures, note};
use super::{bench, check, full_radius, random_lanes};
use crate::algebra::{Poly, Symbol};
use crate::circuit::Circuit;
use crate::code::Radius;
use crate::cores::stream::build;
use crate::cores::stream::settings::Settings;
use crate::options::{MaxLatency, Reach};

const FIRE: &str = "cyclic --n 2112 --poly x^32+x^23+x^21+x^11+x^2+1";

/// The code with a random layout, depth and mask on its check symbols.
fn random_link(rng: &mut Rng, words: &str) -> Option<Bench> {
    let (word, depth) = (block(words)?, [1, 1, 1, 2, 3, 4, 6][rng.usize(..7)]);
    let shorter = if rng.bool() { 0 } else { rng.usize(..=((word.k() - 1) * depth).min(9)) };
    let mut bench =
        bench(&format!("{words} --interleave {depth} --shorten {shorter}"), random_lanes(rng));
    let keeps_up = depth == 1 || bench.settings.lanes <= bench.code.n() / depth;
    bench.settings.packed = keeps_up && rng.usize(..3) > 0;
    bench.settings.framed = rng.bool();
    if rng.usize(..4) == 0 {
        bench.settings.max_latency = Some(MaxLatency::Unbounded);
    }
    if rng.usize(..3) == 0 {
        let masked = if bench.settings.framed { bench.code.redundancy() } else { bench.code.n() };
        let mask = (0..masked).map(|_| rng.usize(..word.field.order()) as Symbol);
        bench.code.offset = Some(Poly::new(mask.collect()).padded(bench.code.n()));
    }
    println!("  {:?} {:?}", bench.settings, bench.code.offset);
    Some(bench)
}

fn check_reach(bench: &mut Bench, correct: usize, erasures: bool, blocks: usize) -> Circuit {
    let radius = bench.code.radius(Reach { correct: Some(correct), ..Reach::default() }).unwrap();
    check(bench, radius, erasures, blocks)
}

fn check_random(seed: u64, count: usize, words: impl Fn(&mut Rng) -> String) {
    let (mut rng, mut tested) = (Rng::with_seed(seed), 0);
    while tested < count {
        let words = words(&mut rng);
        let Some(mut bench) = random_link(&mut rng, &words) else { continue };
        let full = full_radius(&bench);
        let correct = if rng.usize(..4) == 0 { rng.usize(..=full) } else { full };
        let erasures = words.starts_with("reed") && bench.code.depth() == 1 && rng.bool();
        check_reach(&mut bench, correct, erasures, 24);
        tested += 1;
    }
}

#[test]
fn random_reed_solomon_links() {
    check_random(1, 200, |rng| {
        let q = 1 << rng.usize(2..=6);
        let n = if rng.bool() { q - 1 } else { rng.usize(2..q) };
        let (k, first) = (n - rng.usize(1..n.min(9)), rng.usize(..q));
        format!("reed-solomon --q {q} --n {n} --k {k} --first-root {first}")
    });
}

#[test]
fn random_bch_links() {
    check_random(2, 100, |rng| {
        let (q, first) = ([2, 2, 2, 4][rng.usize(..4)], [1, 1, 0, 2][rng.usize(..4)]);
        format!(
            "bch --q {q} --n {} --distance {} --first-root {first}",
            rng.usize(7..64),
            rng.usize(3..10)
        )
    });
}

#[test]
fn random_cyclic_links() {
    check_random(3, 100, |rng| {
        let (q, most) = [(2, 9), (2, 6), (3, 4), (4, 3)][rng.usize(..4)];
        let r = rng.usize(1..=most);
        let coefficient = |power| rng.usize(usize::from(power % r == 0)..q) as Symbol;
        let polynomial = Poly::new((0..=r).map(coefficient).collect());
        format!("cyclic --q {q} --n {} --poly {polynomial}", r + rng.usize(1..12))
    });
}

fn check_bursts(bench: &mut Bench, length: usize, blocks: usize) {
    let radius = bench.code.radius(Reach { burst: Some(length), ..Reach::default() }).unwrap();
    let word = |index: usize| {
        let mut word = bench.codeword();
        let (n, span) = (word.len(), length + usize::from(index.is_multiple_of(3)));
        let start = [0, n - length, n - 1, bench.rng.usize(..n), bench.rng.usize(..n)][index % 5];
        (0..span).for_each(|at| word[(start + at) % n] ^= Symbol::from(bench.rng.usize(..4) > 0));
        (word, Vec::new())
    };
    let words: Vec<_> = (0..blocks).map(word).collect();
    bench.check_decoder(radius, false, &words);
}

#[test]
fn bursts_are_trapped_in_any_layout() {
    let mut rng = Rng::with_seed(4);
    for (words, length) in
        [("cyclic --n 15 --poly 0x79", 3), ("cyclic --n 26 --poly 0x5B9", 5)].repeat(25)
    {
        let mut bench = random_link(&mut rng, words).unwrap();
        let length = rng.usize(1..=length * bench.code.depth());
        check_bursts(&mut bench, length, 30);
    }
    check_bursts(&mut bench(FIRE, 32), 11, 15);
}

/// RDS has (26 - 5 + 2) * 2^4 - 1 bursts within reach, and must flag every other remainder.
#[test]
fn no_remainder_passes_for_a_burst() {
    for (lanes, packed) in [(1, false), (7, false), (7, true), (32, true)] {
        let mut bench = bench("cyclic --n 26 --poly 0x5B9", lanes);
        bench.settings.packed = packed;
        let words: Vec<_> =
            (0..1024).map(|value| (Poly::from_digits(value, 2).padded(26), Vec::new())).collect();
        bench.check_decoder(Radius::Burst(5), false, &words);
        let model = crate::code::Decoder::new(&bench.code, Radius::Burst(5)).unwrap();
        assert_eq!(
            words.iter().filter(|word| model.decode(&word.0, &[]).correction.is_some()).count(),
            368
        );
    }
}

/// Every remainder at every length, against the model of the shortened code.
#[test]
fn no_short_block_is_decoded_into_the_part_that_it_lacks() {
    for (words, lanes, packed) in [
        ("reed-solomon --n 7 --k 5", 1, false),
        ("reed-solomon --q 16 --n 13 --k 11", 3, true),
        ("bch --n 15 --t 2", 2, false),
        ("cyclic --n 15 --poly 0x1D1", 3, true),
        ("cyclic --n 7 --poly 0xB --interleave 2", 3, true),
    ] {
        let mut bench = bench(words, lanes);
        (bench.settings.packed, bench.settings.framed) = (packed, true);
        let code = bench.code.clone();
        let (q, r) = (code.field.order(), code.redundancy());
        let lengths = (r + code.depth()..=code.n()).rev().step_by(lanes);
        let of_length = |n| {
            (0..q.pow(r as u32))
                .map(move |value| (Poly::from_digits(value, q).padded(n), Vec::new()))
        };
        let words: Vec<_> = lengths.flat_map(of_length).collect();
        bench.check_decoder(code.radius(Reach::default()).unwrap(), false, &words);
    }
}

#[test]
fn standards_keep_the_rate_of_their_lines() {
    for (words, lanes, clocks) in [
        ("preset kr4", 8, 66),
        ("preset kr4", 33, 16),
        ("preset kp4", 16, 34),
        ("preset kp4", 32, 17),
        ("preset kp4 --interleave 2", 68, 16),
        ("preset dvb-rs", 8, 26),
        ("preset ccsds --interleave 5 --shorten 15", 1, 1260),
        ("preset ccsds-239 --interleave 8", 4, 510),
        ("preset g709 --interleave 16", 32, 128),
    ] {
        let mut bench = bench(words, lanes);
        bench.settings.packed = true;
        let radius = full_radius(&bench);
        assert_eq!(figures(&check_reach(&mut bench, radius, false, 5), "rate"), [clocks]);
    }
}

#[test]
fn wide_beats_are_added_up_in_parts() {
    for (words, lanes, erasures) in [
        ("reed-solomon --q 256 --n 100 --k 94", 25, true),
        ("reed-solomon --q 256 --n 150 --k 146 --interleave 2", 47, false),
        ("reed-solomon --q 256 --n 60 --k 57", 64, false),
        ("bch --n 1000 --t 2", 400, false),
    ] {
        let mut bench = bench(words, lanes);
        (bench.settings.packed, bench.settings.framed) = (true, true);
        let radius = full_radius(&bench);
        check_reach(&mut bench, radius, erasures, 16);
    }
}

#[test]
fn a_bound_on_the_latency_buys_multipliers() {
    for words in ["reed-solomon --n 63 --k 57", "bch --n 127 --t 3 --interleave 2"] {
        let mut bench = bench(words, 1);
        let usual = check_reach(&mut bench, 3, false, 4);
        let radius = bench.code.radius(Reach::default()).unwrap();
        let (mut latest, mut built) = (usual.latency, 0);
        let refusal = loop {
            bench.settings.max_latency = Some(MaxLatency::Clocks(latest - 1));
            if let Err(error) = build::decoder(&bench.code, radius, bench.settings) {
                break error.to_string();
            }
            let faster = check_reach(&mut bench, 3, false, 4);
            assert!(faster.latency < latest && note(&faster, "rate") == note(&usual, "rate"));
            (latest, built) = (faster.latency, built + 1);
        };
        assert!(
            built > 2 && refusal.contains(&format!("the least is {latest} clocks")),
            "{refusal}"
        );
    }
}

#[test]
fn the_smallest_solver_of_a_long_block_is_serial_and_of_a_short_one_divides() {
    for (words, lanes, method) in [
        ("preset dvb-rs", 1, "on 3 multipliers;"),
        (
            "reed-solomon --n 220 --k 203 --first-root 9 --interleave 2",
            1,
            "on 3 multipliers, a word",
        ),
        ("preset kp4", 16, "with a table of inverses"),
    ] {
        let mut bench = bench(words, lanes);
        bench.settings.max_latency = Some(MaxLatency::Unbounded);
        for correct in [full_radius(&bench), 3] {
            let circuit = check_reach(&mut bench, correct, false, 16);
            assert!(
                correct == 3 || note(&circuit, "method").contains(method),
                "{:?}",
                circuit.header
            );
        }
    }
}

#[test]
fn combinations_that_are_not_built_are_refused() {
    let plain = Settings { lanes: 8, ..Settings::default() };
    for (words, settings, cause) in [
        ("preset dvb-rs", Settings { keep: true, ..plain }, "starts in lane 0"),
        ("preset kr4", Settings { keep: true, packed: true, ..plain }, "not whole bytes"),
        ("preset qr-format", Settings { framed: true, ..plain }, "invert check symbols only"),
        ("preset g709 --interleave 2", Settings { erasures: true, ..plain }, "no --erasures"),
        (
            "reed-solomon --n 3 --k 1 --interleave 4",
            Settings { packed: true, ..plain },
            "more than one interleaved word",
        ),
    ] {
        let code = block(words).unwrap();
        let error =
            build::decoder(&code, code.radius(Reach::default()).unwrap(), settings).err().unwrap();
        assert!(error.to_string().contains(cause), "{words}: {error}");
    }
}
