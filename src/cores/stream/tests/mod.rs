//! The stream circuits against the software model.

mod bench;
mod links;

use fastrand::Rng;

use crate::algebra::{Poly, Symbol};
use crate::circuit::Circuit;
use crate::code::{Decoder, Radius};
use crate::cores::stream::build;
use crate::cores::stream::settings::Settings;
use crate::options::Reach;
use bench::{Bench, block, figures, note};

fn bench(words: &str, lanes: usize) -> Bench {
    // Shown when a test fails.
    println!("{words} --stream {lanes}");
    let settings = Settings { lanes, ..Settings::default() };
    Bench { code: block(words).unwrap(), settings, rng: Rng::with_seed(lanes as u64) }
}

fn full_radius(bench: &Bench) -> usize {
    bench.code.guaranteed(bench.code.radius(Reach::default()).unwrap())
}

/// Both circuits, on words from clean to far out of reach, most of them near its edge.
fn check(bench: &mut Bench, radius: Radius, erasures: bool, blocks: usize) -> Circuit {
    println!("  {radius:?}, erasures: {erasures}");
    let (r, full) = (bench.code.word().redundancy(), full_radius(bench));
    let word = |index: usize| {
        let erased = if erasures { bench.rng.usize(..=r + 3) } else { 0 };
        let most =
            if radius == Radius::Complete { full + 1 } else { bench.code.guaranteed(radius) };
        let edge = most.min(r.saturating_sub(erased) / 2);
        let errors = match index % 4 {
            0 => edge,
            1 => edge + 1,
            2 => bench.rng.usize(..=edge),
            _ => bench.rng.usize(edge..=r + 1),
        };
        bench.damaged(errors, erased, most)
    };
    let words: Vec<_> = (0..blocks).map(word).collect();
    bench.check_encoder(if bench.settings.framed { 8 } else { 3 });
    bench.check_decoder(radius, erasures, &words)
}

fn check_named(words: &str, lanes: usize, blocks: usize) -> Circuit {
    let mut bench = bench(words, lanes);
    let radius = Radius::Within(full_radius(&bench));
    check(&mut bench, radius, false, blocks)
}

/// The words, now and then with a random mask; none if they name no code.
fn random_bench(rng: &mut Rng, words: &str, lanes: usize) -> Option<Bench> {
    let code = block(words)?;
    let mut bench = bench(words, lanes);
    if rng.usize(..3) == 0 {
        let mask = (0..code.n()).map(|_| rng.usize(..code.field.order()) as Symbol);
        bench.code.offset = Some(mask.collect());
    }
    Some(bench)
}

fn random_radius(rng: &mut Rng, bench: &Bench) -> Radius {
    let full = full_radius(bench);
    Radius::Within(if rng.usize(..3) == 0 { rng.usize(..=full) } else { full })
}

fn random_lanes(rng: &mut Rng) -> usize {
    [1, 1, 1, 2, 2, 3, 4, 5, 8, 16, 21][rng.usize(..11)]
}

#[test]
fn random_reed_solomon_codes() {
    let (mut rng, mut tested) = (Rng::with_seed(1), 0);
    while tested < 150 {
        let q = 1 << rng.usize(2..=6);
        let n = if rng.bool() { q - 1 } else { rng.usize(2..q) };
        let (k, first) = (n - rng.usize(1..n.min(10)), rng.usize(..q));
        let alpha = rng.usize(2..q);
        let words =
            format!("reed-solomon --q {q} --n {n} --k {k} --first-root {first} --alpha {alpha}");
        let lanes = random_lanes(&mut rng);
        let Some(mut bench) = random_bench(&mut rng, &words, lanes) else { continue };
        let radius = random_radius(&mut rng, &bench);
        check(&mut bench, radius, rng.bool(), 40);
        tested += 1;
    }
}

#[test]
fn random_bch_codes() {
    let (mut rng, mut tested) = (Rng::with_seed(2), 0);
    while tested < 150 {
        let (q, longest) = [(2, 31), (2, 63), (2, 255), (2, 255), (4, 63), (8, 63)][rng.usize(..6)];
        let n = if rng.usize(..3) == 0 { longest } else { rng.usize(7..longest) };
        let (distance, first) = (rng.usize(3..13), [1, 1, 1, 0, 2, 5][rng.usize(..6)]);
        let words = format!("bch --q {q} --n {n} --distance {distance} --first-root {first}");
        let lanes = random_lanes(&mut rng);
        let Some(mut bench) = random_bench(&mut rng, &words, lanes) else { continue };
        let radius = random_radius(&mut rng, &bench);
        check(&mut bench, radius, false, 24);
        tested += 1;
    }
}

#[test]
fn random_polynomials_over_any_field() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..150 {
        let (q, most) = [(2, 11), (2, 11), (2, 6), (3, 5), (4, 4), (5, 3), (9, 2)][rng.usize(..7)];
        let r = rng.usize(1..=most);
        let coefficient = |power| rng.usize(usize::from(power % r == 0)..q) as Symbol;
        let polynomial = Poly::new((0..=r).map(coefficient).collect());
        let words = format!("cyclic --q {q} --n {} --poly {polynomial}", r + rng.usize(1..12));
        let lanes = random_lanes(&mut rng);
        let mut bench = random_bench(&mut rng, &words, lanes).unwrap();
        let radius =
            if rng.usize(..3) == 0 { Radius::Complete } else { random_radius(&mut rng, &bench) };
        check(&mut bench, radius, false, 40);
    }
}

/// A decoder's verdict depends on the remainder alone, so this tries all that it can meet.
#[test]
fn no_remainder_of_a_short_code_gives_a_false_success() {
    for (words, lanes) in [
        ("reed-solomon --n 7 --k 3", 1),
        ("reed-solomon --n 5 --k 1 --first-root 3", 2),
        ("reed-solomon --q 16 --n 9 --k 6", 4),
        ("bch --n 15 --t 3", 1),
        ("bch --n 20 --t 2", 8),
        ("bch --n 19 --distance 6 --first-root 0", 3),
        ("bch --n 13 --t 2 --first-root 3", 2),
        ("bch --q 4 --n 11 --t 2", 2),
        ("cyclic --n 23 --poly 0xC75", 4),
        ("cyclic --n 18 --poly 0xC75", 5),
        ("cyclic --n 12 --poly 0x1D1", 8),
        ("cyclic --q 3 --n 9 --poly x^5+x^4+2x^3+x^2+2", 3),
    ] {
        let mut bench = bench(words, lanes);
        let (q, n, r) = (bench.code.field.order(), bench.code.n(), bench.code.redundancy());
        let word = |value| (Poly::from_digits(value, q).padded(n), Vec::new());
        let words: Vec<_> = (0..q.pow(r as u32)).map(word).collect();
        let radius = full_radius(&bench);
        bench.check_decoder(Radius::Within(radius), false, &words);
        // The circuit agreed with the model; the model must accept one sphere's worth, no more.
        let model = Decoder::new(&bench.code, Radius::Within(radius)).unwrap();
        let accepted = words.iter().filter(|word| model.decode(&word.0, &[]).correction.is_some());
        assert_eq!(bench.code.sphere_size(radius), accepted.count().into());
    }
}

/// Every remainder under every set of flags. The flags leave a punctured code, and each of its
/// correctable patterns stands for q^f remainders.
#[test]
fn no_erasures_of_a_short_code_give_a_false_success() {
    let (q, n, r) = (8_usize, 5, 3);
    for (lanes, radius) in [(1, 1), (2, 0)] {
        let mut bench = bench("reed-solomon --n 5 --k 2 --first-root 2", lanes);
        let code = bench.code.clone();
        let model = Decoder::new(&code, Radius::Within(radius)).unwrap();
        for flags in 0..1 << n {
            let erased: Vec<usize> = (0..n).filter(|at| flags >> at & 1 == 1).collect();
            let word = |value| (Poly::from_digits(value, q).padded(n), erased.clone());
            let words: Vec<_> = (0..q.pow(r)).map(word).collect();
            bench.check_decoder(Radius::Within(radius), true, &words);
            let accepted = words.iter().filter(|w| model.decode(&w.0, &w.1).correction.is_some());
            let patterns = match erased.len() {
                f @ (0 | 1) => 1 + radius * (n - f) * (q - 1),
                2 | 3 => 1,
                _ => 0,
            };
            assert_eq!(accepted.count(), patterns * q.pow(erased.len() as u32));
        }
    }
}

#[test]
fn a_pattern_that_is_no_symbol_is_uncorrectable() {
    let mut bench = bench("cyclic --q 3 --n 11 --poly x^5+x^4+2x^3+x^2+2", 4);
    let word = |at: usize| (Poly::monomial(3 * (at % 2) as Symbol, at / 2).padded(11), Vec::new());
    let words: Vec<_> = (0..22).map(word).collect();
    for radius in [Radius::Within(0), Radius::Within(2), Radius::Complete] {
        bench.check_decoder(radius, false, &words);
    }
}

#[test]
fn standards_run_back_to_back() {
    for (words, lanes, beats) in [
        ("preset g709", 1, 255),
        ("preset dvb-rs", 2, 102),
        ("preset ccsds", 1, 255),
        ("preset ccsds", 4, 64),
        ("preset kr4", 4, 133),
        ("preset kp4", 1, 544),
        ("preset kp4", 16, 35),
        ("preset nand-bch4", 8, 519),
        ("preset nand-bch8", 32, 132),
        ("bch --k 8192 --t 24", 8, 1066),
    ] {
        assert_eq!(figures(&check_named(words, lanes, 4), "rate"), [beats]);
    }
    check(&mut bench("preset ccsds", 2), Radius::Within(16), true, 6);
}

#[test]
fn large_fields_and_odd_characteristic() {
    for m in 12..=16 {
        check_named(&format!("reed-solomon --q {} --n 20 --k 15", 1 << m), 2, 8);
    }
    check_named("reed-solomon --q 256 --field-poly 0x11B --n 250 --k 246", 1, 8);
    check_named("reed-solomon --q 11 --n 10 --k 6", 2, 40);
    check_named("bch --q 3 --n 26 --t 2", 4, 40);
}

#[test]
fn a_wide_cyclic_decoder_takes_a_rom_where_its_remainder_is_short() {
    for (words, lanes, method) in [
        ("cyclic --n 23 --poly 0xC75", 64, "Meggitt"),
        ("cyclic --n 127 --poly 0x4377", 160, "Meggitt"),
        ("cyclic --n 255 --poly 0x16F63", 72, "a ROM"),
        ("cyclic --n 63 --poly 0x782CF", 16, "Meggitt"),
    ] {
        assert!(note(&check_named(words, lanes, 8), "method").starts_with(method), "{words}");
    }
}

#[test]
fn the_solver_is_folded_as_far_as_the_rate_allows() {
    let built = |words: &str, lanes: usize| {
        let bench = bench(words, lanes);
        let radius = Radius::Within(full_radius(&bench));
        build::decoder(&bench.code, radius, Settings { lanes, ..Settings::default() }).unwrap()
    };
    // 16 rounds of 25 coefficients do not fit 255 clocks on one pair of multipliers.
    assert_eq!(figures(&built("preset g709", 1), "method"), [16 * 13, 4]);
    assert_eq!(figures(&built("preset nand-bch4", 8), "method"), [4 * 9 * 13, 2, 13]);
    // Seven beats are too few for ten rounds.
    assert_eq!(figures(&built("reed-solomon --q 256 --n 26 --k 16", 4), "rate"), [11, 4]);
    assert!(note(&built("bch --n 255 --t 1", 8), "method").starts_with("Meggitt"));
}

#[test]
fn what_cannot_be_built_is_refused() {
    for (words, radius, lanes, erasures, cause) in [
        ("bch --n 15 --t 2", Radius::Within(2), 1, true, "needs a Reed-Solomon code"),
        ("reed-solomon --q 7 --n 6 --k 2", Radius::Within(2), 1, true, "over GF(2^m)"),
        ("reed-solomon --n 7 --k 3", Radius::Complete, 1, true, "exclude each other"),
        ("preset g709", Radius::Complete, 1, false, "limit of 16 address bits"),
        ("preset g709", Radius::Within(8), usize::MAX, false, "limit of 4096 bits"),
        ("reed-solomon --n 1023 --k 523", Radius::Within(250), 64, false, "gates, past the limit"),
        ("reed-solomon --q 251 --n 250 --k 240", Radius::Within(5), 1, false, "Meggitt's table"),
    ] {
        let settings = Settings { lanes, erasures, ..Settings::default() };
        let error = build::decoder(&block(words).unwrap(), radius, settings).err().unwrap();
        assert!(error.to_string().contains(cause), "{words}: {error}");
    }
}
