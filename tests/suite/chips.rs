//! `sec-daec` and `ssc-dsd`, held to their definitions by means of the matrices that `info` prints.

use std::collections::HashSet;

use hdlgen::{Code, Reach, Status};
use rayon::prelude::*;
use serde_json::Value;

use crate::command::{json, output, stdout, symbols, text};

fn columns(info: &Value) -> Vec<Vec<u16>> {
    let rows: Vec<_> = info["check"].as_array().unwrap().iter().map(symbols).collect();
    (0..rows[0].len()).map(|at| rows.iter().map(|row| row[at]).collect()).collect()
}

/// The check bits, and the share of the distant double errors that look like a corrected error.
fn neighbours(size: &str) -> (usize, f64) {
    let info = json(&format!("info sec-daec {size}"));
    let number = |column: &Vec<u16>| column.iter().fold(0, |all, bit| all << 1 | bit);
    let h: Vec<u16> = columns(&info).iter().map(number).collect();
    let pairs = h.windows(2).map(|pair| pair[0] ^ pair[1]);
    let corrected: HashSet<u16> = pairs.chain(h.iter().copied()).collect();
    assert!(corrected.len() == 2 * h.len() - 1 && !corrected.contains(&0), "{size}");
    let distant = (0..h.len()).flat_map(|i| (i + 2..h.len()).map(move |j| (i, j)));
    let wrong = distant.clone().filter(|&(i, j)| corrected.contains(&(h[i] ^ h[j])));
    let share = wrong.count() as f64 / distant.count() as f64;
    assert!((info["miscorrected_doubles"].as_f64().unwrap() - share).abs() < 1e-12, "{size}");
    assert_eq!(info["burst"], 2);
    (h.len() - info["k"].as_u64().unwrap() as usize, share)
}

#[test]
fn neighbours_have_their_own_syndromes_with_the_checks_of_secded() {
    // At K = 1, 4, 11, 26, 57 and 120 those would leave no syndrome free.
    let sizes = [(1, 4), (3, 4), (4, 5), (8, 5), (10, 5), (11, 6), (16, 6), (26, 7), (32, 7)];
    for (k, checks) in sizes.into_iter().chain([(33, 7), (57, 8), (119, 8), (120, 9), (128, 9)]) {
        assert_eq!(neighbours(&format!("--k {k}")).0, checks, "{k}");
    }
}

#[test]
fn each_further_check_about_halves_the_miscorrections() {
    for more in 0..4 {
        let (checks, share) = neighbours(&format!("--k 64 --checks {}", 8 + more));
        assert!(checks == 8 + more && share <= 0.53 * 0.52_f64.powi(more as i32), "{share}");
    }
}

#[test]
fn two_neighbours_are_corrected_unless_another_reach_is_given() {
    for words in ["", "--extend", "--invert auto", "--interleave 2"] {
        let code: Code = format!("sec-daec --k 16 {words}").parse().unwrap();
        let message = vec![1; if words.contains("interleave") { 32 } else { 16 }];
        let (sent, decoder) = (code.encode(&message).unwrap(), code.decoder(Reach::default()));
        let decoder = decoder.unwrap();
        for at in 1..sent.len() {
            let mut word = sent.clone();
            word[at - 1..=at].iter_mut().for_each(|bit| *bit ^= 1);
            let decoded = decoder.decode(&word, &[]).unwrap();
            assert_eq!(decoded.status, Status::Corrected);
            assert_eq!(decoded.correction.unwrap().message, message);
        }
    }
    assert!(json("info sec-daec --k 16 --correct 1")["burst"].is_null());
    // Of the 78 double errors in 13 bits, 12 are neighbours.
    let doubles = &json("rates sec-daec --k 8")["errors"][2];
    assert!((doubles["corrected"].as_f64().unwrap() - 12.0 / 78.0).abs() < 1e-12);
}

fn times(a: u16, b: u16, modulus: u16) -> u16 {
    (0..8).rev().fold(0, |sum, bit| (sum << 1).min(sum << 1 ^ modulus) ^ (a * (b >> bit & 1)))
}

/// Distance 4: no combination of two columns is a multiple of a third.
#[test]
fn no_three_columns_of_a_chipkill_code_lie_on_a_line() {
    let fields = [
        (4, 0x7, &[(1, 4), (3, 6), (4, 8), (13, 17)][..]),
        (8, 0xb, &[(7, 10), (29, 33), (30, 34), (61, 65)]),
        (16, 0x13, &[(15, 18), (16, 20), (32, 36), (64, 68)]),
        (256, 0x11d, &[(16, 19)]),
    ];
    for (q, modulus, sizes) in fields {
        for &(k, n) in sizes {
            let h = columns(&json(&format!("info chipkill --k {k} --q {q}")));
            let pack = |column: &[u16], factor: u16| {
                column.iter().fold(0, |all, &s| all << 8 | u32::from(times(s, factor, modulus)))
            };
            let multiples = |column| (1..q).map(move |factor| pack(column, factor));
            let singles: HashSet<u32> = h.iter().flat_map(|column| multiples(column)).collect();
            assert_eq!((h.len(), singles.len()), (n, n * usize::from(q - 1)));
            for (i, j) in (0..n).flat_map(|i| (0..i).map(move |j| (i, j))) {
                let first = pack(&h[i], 1);
                assert!(multiples(&h[j]).all(|second| !singles.contains(&(first ^ second))));
            }
        }
    }
}

#[test]
fn their_circuits_are_proved() {
    [
        "sec-daec --k 3",
        "sec-daec --k 1 --checks 7",
        "sec-daec --k 17 --checks 8 --with code_out,error_out,error_count",
        "sec-daec --k 32",
        "sec-daec --k 64",
        "ssc-dsd --k 3 --q 4",
        "ssc-dsd --k 13 --q 4 --shorten 2 --with code_out,error_count,error_position",
        "ssc-dsd --k 32 --q 16",
    ]
    .par_iter()
    .for_each(|code| {
        let report = stdout(&format!("prove {code} --emit decoder --effort fast"));
        assert!(report.contains("proved for all inputs"), "{report}");
    });
}

#[test]
fn sizes_without_a_code_are_refused_with_a_way_out() {
    for (code, hint) in [
        ("sec-daec --k 64 --checks 7", "try --checks 8"),
        ("sec-daec --k 64 --checks 17", "try --checks 16"),
        ("sec-daec --k 1025", "split the data"),
        ("ssc-dsd --k 8", "add --q 16"),
        ("ssc-dsd --k 8 --q 2", "secded"),
        ("ssc-dsd --k 8 --q 9", "try --q 16"),
        ("ssc-dsd --k 14 --q 4", "try --q 8"),
    ] {
        let refusal = output(&format!("info {code}"));
        assert_eq!(refusal.status.code(), Some(2), "{code}");
        assert!(text(&refusal.stderr).split_once("hint:").unwrap().1.contains(hint), "{code}");
    }
}

/// Pins, as those of `fingerprints`: never change one.
#[test]
fn their_codewords_stay() {
    Vec::from_iter(include_str!("pins/chips.txt").lines()).par_iter().for_each(|line| {
        let (pinned, code) = line.split_once(' ').unwrap();
        assert_eq!(code.parse::<Code>().unwrap().fingerprint(), pinned, "{code}");
    });
}
