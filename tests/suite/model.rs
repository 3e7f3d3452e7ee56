//! Seeded random codes, held against a search through all their codewords.

use std::collections::BTreeSet;

use hdlgen::{Code, Reach, Status};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};

use crate::command::symbols;

pub fn info(code: &Code) -> Value {
    serde_json::from_str(&code.info_json().unwrap()).unwrap()
}

fn all_words(q: usize, length: usize) -> impl Iterator<Item = Vec<u16>> {
    (0..q.pow(length as u32))
        .map(move |index| (0..length as u32).map(|at| (index / q.pow(at) % q) as u16).collect())
}

fn distance(a: &[u16], b: &[u16]) -> usize {
    a.iter().zip(b).filter(|(a, b)| a != b).count()
}

/// Every (message, codeword).
fn codebook(code: &Code) -> Vec<(Vec<u16>, Vec<u16>)> {
    let info = info(code);
    let [q, k] = ["q", "k"].map(|key| info[key].as_u64().unwrap() as usize);
    all_words(q, k).map(|message| (message.clone(), code.encode(&message).unwrap())).collect()
}

fn codewords(name: &str) -> BTreeSet<Vec<u16>> {
    codebook(&name.parse().unwrap()).into_iter().map(|(_, codeword)| codeword).collect()
}

fn holds_against_search(name: &str, seed: u64) -> Result<(), TestCaseError> {
    let code: Code = name.parse().map_err(|_| TestCaseError::reject("no such code"))?;
    let info = info(&code);
    let [q, n, k, t] = ["q", "n", "k", "t"].map(|key| info[key].as_u64().unwrap() as usize);
    prop_assume!((q as f64).powi(k as i32) <= 4096.0);
    let book = codebook(&code);
    let mut weights = vec![0; n + 1];
    book.iter().for_each(|(_, codeword)| weights[distance(codeword, &book[0].1)] += 1);
    let d = 1 + weights[1..].iter().position(|&count| count > 0).unwrap();
    prop_assert_eq!(
        (weights[0], &info["d"], &info["weights"]),
        (1, &json!(d), &json!(weights)),
        "{}",
        name
    );
    prop_assert!(t == (d - 1) / 2 || name.starts_with("bch") && t < (d - 1) / 2);

    let mut random = fastrand::Rng::with_seed(seed);
    let (mut less, mut complete) = (Reach::default(), Reach::default());
    (less.correct, complete.complete) = (Some(random.usize(..=(d - 1) / 2)), true);
    for reach in [Reach::default(), less, complete] {
        let decoder = code.decoder(reach).unwrap();
        for _ in 0..30 {
            let mut word = book[random.usize(..book.len())].1.clone();
            (0..random.usize(..=d + 1))
                .for_each(|_| word[random.usize(..n)] = random.u16(..q as u16));
            let least = book.iter().map(|(_, codeword)| distance(codeword, &word)).min().unwrap();
            let nearest: Vec<_> =
                book.iter().filter(|(_, codeword)| distance(codeword, &word) == least).collect();
            let within = if reach.complete {
                nearest.len() == 1
            } else {
                least <= reach.correct.unwrap_or(t)
            };
            let decoded = decoder.decode(&word, &[]).unwrap();
            let found = decoded.correction.map(|found| (found.message, found.codeword));
            prop_assert_eq!(
                found.as_ref(),
                within.then_some(nearest[0]),
                "{} {:?} {:?}",
                name,
                reach,
                word
            );
            prop_assert_eq!(decoded.status == Status::Clean, least == 0);
            prop_assert_eq!(decoded.syndrome.iter().all(|&symbol| symbol == 0), least == 0);
        }
    }
    Ok(())
}

fn config() -> Config {
    let seed = RngSeed::Fixed(1);
    Config {
        cases: 400,
        rng_seed: seed,
        max_global_rejects: 20_000,
        failure_persistence: None,
        ..Config::default()
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn random_codes_agree_with_a_search(seed: u64) {
        holds_against_search(&crate::sweep::block_code(&mut fastrand::Rng::with_seed(seed)), seed)?;
    }

    #[test]
    fn interleaved_words_are_coded_each_by_itself(seed: u64, depth in 2_usize..5) {
        let mut random = fastrand::Rng::with_seed(seed);
        let name = crate::sweep::block_code(&mut random);
        // A mask is typed for the whole word.
        prop_assume!(!name.contains("--invert"));
        let word: Code = name.parse().map_err(|_| TestCaseError::reject("no such code"))?;
        let woven: Code = format!("{name} --interleave {depth}").parse().unwrap();
        let [q, n, k] = ["q", "n", "k"].map(|key| info(&word)[key].as_u64().unwrap() as usize);
        let part = |long: &[u16], at: usize| -> Vec<u16> { long[at..].iter().step_by(depth).copied().collect() };
        let message: Vec<u16> = (0..k * depth).map(|_| random.u16(..q as u16)).collect();
        let mut received = woven.encode(&message).unwrap();
        for at in 0..depth {
            prop_assert_eq!(part(&received, at), word.encode(&part(&message, at)).unwrap());
        }
        (0..random.usize(..2 * depth)).for_each(|_| received[random.usize(..n * depth)] = random.u16(..q as u16));
        let decode = |code: &Code, word: &[u16]| code.decoder(Reach::default()).unwrap().decode(word, &[]).unwrap().correction;
        let each: Option<Vec<_>> = (0..depth).map(|at| Some(decode(&word, &part(&received, at))?.message)).collect();
        let whole = decode(&woven, &received).map(|found| (0..depth).map(|at| part(&found.message, at)).collect());
        prop_assert_eq!(whole, each, "{}", name);
    }

    #[test]
    fn bursts_agree_with_a_search(seed: u64, length in 1_usize..5) {
        let mut random = fastrand::Rng::with_seed(seed);
        let name = crate::sweep::block_code(&mut random);
        let code: Code = name.parse().map_err(|_| TestCaseError::reject("no such code"))?;
        let [q, n, k] = ["q", "n", "k"].map(|key| info(&code)[key].as_u64().unwrap() as usize);
        prop_assume!(q == 2 && k <= 10);
        let book = codebook(&code);
        let differences = |a: &[u16], b: &[u16]| -> Vec<usize> { (0..n).filter(|&at| a[at] != b[at]).collect() };
        let is_burst = |places: &[usize]| places.iter().all(|at| at - places[0] < length);
        let two_bursts = |places: Vec<usize>| is_burst(&places[places.partition_point(|at| at - places[0] < length)..]);
        let ambiguous = book[1..].iter().any(|(_, other)| two_bursts(differences(other, &book[0].1)));
        let mut reach = Reach::default();
        reach.burst = Some(length);
        prop_assert_eq!(code.decoder(reach).is_err(), ambiguous, "{}", name);
        let Ok(decoder) = code.decoder(reach) else { return Ok(()) };
        for _ in 0..30 {
            let (mut word, start) = (book[random.usize(..book.len())].1.clone(), random.usize(..n));
            (0..=length).for_each(|at| word[(start + at) % n] ^= random.u16(..2));
            let expected = book.iter().find(|(_, codeword)| is_burst(&differences(codeword, &word)));
            let found = decoder.decode(&word, &[]).unwrap().correction.map(|found| (found.message, found.codeword));
            prop_assert_eq!(found.as_ref(), expected, "{} {:?}", name, word);
        }
    }

    #[test]
    fn erasures_count_half(seed: u64, q in prop::sample::select(vec![5_usize, 7, 8, 9]), k in 1_usize..4) {
        let mut random = fastrand::Rng::with_seed(seed);
        let locators: Vec<String> = (0..q).map(|locator| locator.to_string()).collect();
        let code: Code = format!("grs --q {q} --k {k} --locators {}", locators.join(",")).parse().unwrap();
        let book = codebook(&code);
        let erasures: Vec<usize> = (0..q).filter(|_| random.u8(..3) == 0).collect();
        let mut word = book[random.usize(..book.len())].1.clone();
        (0..random.usize(..q)).for_each(|_| word[random.usize(..q)] = random.u16(..q as u16));
        let errors = |codeword: &[u16]| (0..q).filter(|at| !erasures.contains(at) && codeword[*at] != word[*at]).count();
        let expected = book.iter().find(|(_, codeword)| 2 * errors(codeword) + erasures.len() <= q - k);
        let found = code.decoder(Reach::default()).unwrap().decode(&word, &erasures).unwrap().correction;
        prop_assert_eq!(found.map(|found| found.codeword), expected.map(|entry| entry.1.clone()));
    }
}

#[test]
fn reed_muller_codes_are_u_and_u_plus_v() {
    for (r, m) in [(1, 2), (1, 3), (2, 3), (1, 4), (2, 4), (3, 4), (1, 5)] {
        for order in ["lsb-first", "msb-first"] {
            let code =
                |r, m| codewords(&format!("reed-muller --r {r} --m {m} --variables {order}"));
            let (us, vs) = (code(r, m - 1), code(r - 1, m - 1));
            let joined = |u: &Vec<u16>, v: &Vec<u16>| {
                u.iter().copied().chain(u.iter().zip(v).map(|(u, v)| u ^ v)).collect()
            };
            let built: BTreeSet<Vec<u16>> =
                us.iter().flat_map(|u| vs.iter().map(|v| joined(u, v))).collect();
            assert_eq!(built, code(r, m));
        }
    }
}

#[test]
fn bch_codes_have_the_tabulated_generators() {
    let table = [
        (15, 2, 7, 0o721),
        (15, 3, 5, 0o2467),
        (31, 2, 21, 0o3551),
        (63, 3, 45, 0o1701317),
        (255, 2, 239, 0o267543),
    ];
    for (n, t, k, generator) in table {
        let cyclic: Code = format!("cyclic --n {n} --poly {generator:#x}").parse().unwrap();
        for name in [
            format!("bch --n {n} --t {t}"),
            format!("bch --k {k} --t {t}"),
            format!("bch --n {n} --k {k}"),
        ] {
            assert_eq!(name.parse::<Code>().unwrap().fingerprint(), cyclic.fingerprint(), "{name}");
        }
    }
}

#[test]
fn the_dual_of_a_grs_code_has_the_multipliers_that_info_gives() {
    let name = "grs --q 9 --k 2 --locators 0,1,3,5,7 --multipliers 1,2,8,4,6";
    let dual: Vec<String> = symbols(&info(&name.parse().unwrap())["dual_multipliers"])
        .iter()
        .map(u16::to_string)
        .collect();
    let stated = format!("grs --q 9 --k 3 --locators 0,1,3,5,7 --multipliers {}", dual.join(","));
    assert_eq!(codewords(&stated), codewords(&format!("{name} --dual")));
}

#[test]
fn known_weight_distributions() {
    let golay = info(&"golay --n 24".parse().unwrap());
    assert_eq!([8, 12, 16, 24].map(|weight| &golay["weights"][weight]), [759, 2576, 759, 1]);
    // A Hamming code has n(n-1)/6 words of weight three.
    assert_eq!(info(&"hamming --n 63".parse().unwrap())["weights"][3], 651);
}

#[test]
fn a_distance_too_costly_to_count_is_found_by_search_or_bounded() {
    // CRC-32 has a distance of 7 for messages of 124 to 171 bits, and of 5 for 269 to 2974.
    let long = info(&"cyclic --n 332 --poly 0x104C11DB7".parse().unwrap());
    assert_eq!((&long["d_lower"], &long["weights"]), (&json!(5), &Value::Null));
    let short: Code = "cyclic --n 160 --poly 0x104C11DB7".parse().unwrap();
    assert_eq!((&info(&short)["d_lower"], &info(&short)["d"]), (&json!(7), &Value::Null));
    assert!(short.decoder(Reach::default()).is_err());
}

#[test]
fn counts_past_a_double_come_as_text() {
    let large = info(&"preset g709".parse().unwrap());
    assert_eq!(large["weights"], Value::Null);
    // An MDS code has C(n, d) (q - 1) words of least weight.
    let choices = (0..17_u128).fold(1, |product, i| product * (255 - i) / (i + 1));
    assert_eq!(large["weights_as_text"][17], json!((choices * 255).to_string()));
}

#[test]
fn invert_auto_flags_a_stuck_bus() {
    for name in [
        "secded --k 32",
        "secded --k 64",
        "hamming --n 13 --k 8",
        "golay --n 24",
        "bch --k 64 --t 5",
        "preset dvb-rs",
    ] {
        let code: Code = format!("{name} --invert auto").parse().unwrap();
        let info = info(&code);
        let [n, q] = ["n", "q"].map(|key| info[key].as_u64().unwrap() as usize);
        for stuck in [0, q as u16 - 1] {
            let decoded =
                code.decoder(Reach::default()).unwrap().decode(&vec![stuck; n], &[]).unwrap();
            assert_eq!(decoded.status, Status::Uncorrectable, "{name}");
        }
    }
}

#[test]
fn permutations_between_equivalent_codes() {
    let hamming = "hamming --n 7 --k 4";
    let pairs = [
        (hamming, "cyclic --n 7 --poly x^3+x+1"),
        (hamming, "cyclic --n 7 --poly x^3+x^2+1"),
        (hamming, "reed-muller --r 1 --m 3 --puncture 0"),
        ("golay --n 24", "preset irig106-golay"),
        ("hamming --n 15", "bch --n 15 --t 1"),
    ];
    for (from, to) in pairs {
        let permutation =
            from.parse::<Code>().unwrap().permutation_to(&to.parse().unwrap()).unwrap().unwrap();
        let back = |word: &Vec<u16>| permutation.iter().map(|&at| word[at]).collect::<Vec<u16>>();
        assert_eq!(codewords(to).iter().map(back).collect::<BTreeSet<_>>(), codewords(from));
    }
    // These two share their weight distribution, but only the first is a direct sum.
    let sum: Code = "repetition --n 6 --k 3".parse().unwrap();
    assert_eq!(
        sum.permutation_to(&"linear --generator 110000;101000;111111".parse().unwrap()),
        Ok(None)
    );
}
