//! The promise that stored data stays readable: the same command defines the same codewords for
//! ever. These values are pins, not derivations. Never change one; give a better code a new name.

use hdlgen::Code;
use rayon::prelude::*;

fn fingerprint(code: &str) -> String {
    code.parse::<Code>().unwrap_or_else(|error| panic!("{code}: {error}")).fingerprint()
}

#[test]
fn a_wide_spread_of_codes() {
    let lists = [
        include_str!("pins/codes.txt"),
        include_str!("pins/encoders.txt"),
        include_str!("pins/links.txt"),
        include_str!("pins/addresses.txt"),
        include_str!("pins/flash.txt"),
    ];
    for line in lists.into_iter().flat_map(str::lines) {
        let (pinned, code) = line.split_once(' ').unwrap();
        assert_eq!(fingerprint(code), pinned, "{code}");
    }
}

/// Line K holds the default construction's fingerprint, then Hsiao's.
#[test]
fn secded_for_every_k_to_2048() {
    let lines: Vec<&str> = include_str!("pins/secded.txt").lines().collect();
    assert_eq!(lines.len(), 2048);
    lines.par_iter().enumerate().for_each(|(index, pinned)| {
        let code = format!("secded --k {}", index + 1);
        let found = [fingerprint(&code), fingerprint(&format!("{code} --construction hsiao"))];
        assert_eq!(found.join(" "), *pinned, "{code}");
    });
}

#[test]
fn a_fingerprint_belongs_to_the_map_and_not_to_its_spelling() {
    let hamming = fingerprint("hamming --n 7 --k 4");
    assert_eq!(fingerprint("linear --generator 1000011;0100101;0010110;0001111"), hamming);
    assert_eq!(fingerprint("hamming --n 8 --k 4 --puncture 7"), hamming);
    for other in [
        "hamming --k 4 --invert 0x40",
        "hamming --k 4 --layout positional",
        "linear --generator 0100101;1000011;0010110;0001111",
    ] {
        assert_ne!(fingerprint(other), hamming);
    }
}
