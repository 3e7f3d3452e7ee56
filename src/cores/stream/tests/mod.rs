//! The stream circuits against the software model.

mod bench;
mod random;

use super::{build, settings::Settings};
use crate::algebra::{Poly, Symbol};
use crate::circuit::bus::Bus;
use crate::circuit::tests::{block, default_radius};
use crate::code::{BlockCode, Radius};
use crate::optimize::longest_path;
use crate::options::{MaxLatency, Reach};
use bench::{Link, figures};

fn correcting(code: &BlockCode, errors: usize) -> Radius {
    code.radius(Reach { correct: Some(errors), ..Reach::default() }).unwrap()
}

/// A word of this length for each remainder. A decoder's verdict depends on nothing else, so these
/// are all that it can meet.
fn remainders(code: &BlockCode, length: usize) -> Vec<Vec<Symbol>> {
    let (q, r) = (code.field.order(), code.redundancy() as u32);
    (0..q.pow(r)).map(|value| Poly::from_digits(value, q).padded(length)).collect()
}

/// The circuits and their checks share [`Bus`], so here it is held to the manual's words.
#[test]
fn the_first_symbol_is_lowest_but_the_first_bit_is_on_top_of_its_byte() {
    for (lanes, bits, port) in [
        (3, 2, &[0, 1, 2, 3, 4, 5][..]),
        (5, 1, &[4, 3, 2, 1, 0]),
        (10, 1, &[9, 8, 7, 6, 5, 4, 3, 2, 1, 0]),
        (16, 1, &[7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8]),
    ] {
        let bus = Bus { lanes, bits, msb_first: true, byte_lanes: false };
        assert_eq!(bus.spread(&Vec::from_iter(0..lanes * bits), || 0), port);
    }
}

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
        let mut link = Link::new(words, lanes);
        let radius = default_radius(&link.code);
        let accepted = link.check_words(radius, &remainders(&link.code, link.code.n()), &[]);
        // The circuit agreed with the model; the model must accept one sphere's worth, no more.
        assert_eq!(link.code.sphere_size(link.code.guaranteed(radius)), accepted.into());
    }
}

/// Every remainder under every set of flags. The flags leave a punctured code, and each of its
/// correctable patterns stands for q^f remainders.
#[test]
fn no_erasures_of_a_short_code_give_a_false_success() {
    let (q, n) = (8_usize, 5);
    for (lanes, radius) in [(1, 1), (2, 0)] {
        let mut link = Link::new("reed-solomon --n 5 --k 2 --first-root 2", lanes);
        link.settings.erasures = true;
        let words = remainders(&link.code, n);
        for flags in 0..1 << n {
            let erased: Vec<usize> = (0..n).filter(|at| flags >> at & 1 == 1).collect();
            let patterns = match erased.len() {
                f @ (0 | 1) => 1 + radius * (n - f) * (q - 1),
                2 | 3 => 1,
                _ => 0,
            };
            let accepted = link.check_words(Radius::Within(radius), &words, &erased);
            assert_eq!(accepted, patterns * q.pow(erased.len() as u32));
        }
    }
}

/// RDS has (26 - 5 + 2) * 2^4 - 1 bursts within reach, and must flag every other remainder.
#[test]
fn no_remainder_passes_for_a_burst() {
    for (lanes, packed) in [(1, false), (7, false), (7, true), (32, true)] {
        let mut link = Link::new("cyclic --n 26 --poly 0x5B9", lanes);
        link.settings.packed = packed;
        assert_eq!(link.check_words(Radius::Burst(5), &remainders(&link.code, 26), &[]), 368);
    }
}

/// Every remainder at every length.
#[test]
fn no_short_block_is_decoded_into_the_part_that_it_lacks() {
    for (words, lanes, packed) in [
        ("reed-solomon --n 7 --k 5", 1, false),
        ("reed-solomon --q 16 --n 13 --k 11", 3, true),
        ("bch --n 15 --t 2", 2, false),
        ("cyclic --n 15 --poly 0x1D1", 3, true),
        ("cyclic --n 7 --poly 0xB --interleave 2", 3, true),
    ] {
        let mut link = Link::new(words, lanes);
        (link.settings.packed, link.settings.framed) = (packed, true);
        let code = &link.code;
        let lengths = (code.redundancy() + code.depth()..=code.n()).rev().step_by(lanes);
        let words = Vec::from_iter(lengths.flat_map(|length| remainders(code, length)));
        link.check_words(default_radius(code), &words, &[]);
    }
}

#[test]
fn a_pattern_that_is_no_symbol_is_uncorrectable() {
    let mut link = Link::new("cyclic --q 3 --n 11 --poly x^5+x^4+2x^3+x^2+2", 4);
    let word = |at: usize| Poly::monomial(3 * (at % 2) as Symbol, at / 2).padded(11);
    for radius in [Radius::Within(0), Radius::Within(2), Radius::Complete] {
        assert_eq!(link.check_words(radius, &Vec::from_iter((0..22).map(word)), &[]), 11);
    }
}

#[test]
fn standards_keep_the_rate_of_their_lines() {
    for (words, lanes, packed, clocks) in [
        ("preset g709", 1, false, 255),
        ("preset dvb-rs", 2, false, 102),
        ("preset ccsds", 1, false, 255),
        ("preset ccsds", 4, false, 64),
        ("preset kr4", 4, false, 133),
        ("preset kp4", 1, false, 544),
        ("preset kp4", 16, false, 35),
        ("preset nand-bch4", 8, false, 519),
        ("preset nand-bch8", 32, false, 132),
        ("bch --k 8192 --t 24", 8, false, 1066),
        ("preset kr4", 8, true, 66),
        ("preset kr4", 33, true, 16),
        ("preset kp4", 16, true, 34),
        ("preset kp4", 32, true, 17),
        ("preset kp4 --interleave 2", 68, true, 16),
        ("preset dvb-rs", 8, true, 26),
        ("preset ccsds --interleave 5 --shorten 15", 1, true, 1260),
        ("preset ccsds-239 --interleave 8", 4, true, 510),
        ("preset g709 --interleave 16", 32, true, 128),
    ] {
        let mut link = Link::new(words, lanes);
        link.settings.packed = packed;
        assert_eq!(figures(&link.check(default_radius(&link.code)), "rate"), [clocks]);
    }
}

#[test]
fn each_method_decodes_the_codes_that_it_is_chosen_for() {
    let plain = Settings::default();
    let smallest = Settings { max_latency: Some(MaxLatency::Unbounded), ..plain };
    let wide = Settings { packed: true, framed: true, ..plain };
    let interleaved = "reed-solomon --n 220 --k 203 --first-root 9 --interleave 2";
    for (words, lanes, settings, method) in [
        // A wide cyclic decoder takes a ROM where its remainder is short.
        ("cyclic --n 23 --poly 0xC75", 64, plain, "Meggitt"),
        ("cyclic --n 127 --poly 0x4377", 160, plain, "Meggitt"),
        ("cyclic --n 255 --poly 0x16F63", 72, plain, "a ROM"),
        ("cyclic --n 63 --poly 0x782CF", 16, plain, "Meggitt"),
        ("bch --n 255 --t 1", 8, plain, "Meggitt"),
        // Odd characteristic, another field polynomial, and erasures in a port basis.
        ("reed-solomon --q 11 --n 10 --k 6", 2, plain, ""),
        ("bch --q 3 --n 26 --t 2", 4, plain, ""),
        ("reed-solomon --q 256 --field-poly 0x11B --n 250 --k 246", 1, plain, "Forney"),
        ("preset ccsds", 2, Settings { erasures: true, ..plain }, "Forney"),
        // Wide beats are added up in parts.
        ("reed-solomon --q 256 --n 100 --k 94", 25, Settings { erasures: true, ..wide }, "Forney"),
        ("reed-solomon --q 256 --n 150 --k 146 --interleave 2", 47, wide, "Forney"),
        ("reed-solomon --q 256 --n 60 --k 57", 64, wide, "Forney"),
        ("bch --n 1000 --t 2", 400, wide, "Chien"),
        // The smallest solver of a long block is serial, and that of a short one divides.
        ("preset dvb-rs", 1, smallest, "on 3 multipliers;"),
        (interleaved, 1, smallest, "on 3 multipliers, a word"),
        ("preset kp4", 16, smallest, "with a table of inverses"),
    ] {
        let mut link = Link { settings: Settings { lanes, ..settings }, ..Link::new(words, lanes) };
        let circuit = link.check(default_radius(&link.code));
        assert!(circuit.note("method").contains(method), "{:?}", circuit.header);
        if settings.max_latency.is_some() {
            link.check(correcting(&link.code, 3));
        }
    }
}

#[test]
fn large_fields_invert_without_a_table() {
    for m in 12..=16 {
        Link::new(&format!("reed-solomon --q {} --n 20 --k 15", 1 << m), 2)
            .check(Radius::Within(2));
    }
}

#[test]
fn the_solver_is_folded_as_far_as_the_rate_allows() {
    for (words, lanes, label, expected) in [
        // 16 rounds of 25 coefficients do not fit 255 clocks on one pair of multipliers.
        ("preset g709", 1, "method", &[16 * 13, 4][..]),
        ("preset nand-bch4", 8, "method", &[4 * 9 * 13, 2, 13]),
        // Seven beats are too few for ten rounds.
        ("reed-solomon --q 256 --n 26 --k 16", 4, "rate", &[11, 4]),
    ] {
        let Link { code, settings, .. } = Link::new(words, lanes);
        let circuit = build::decoder(&code, default_radius(&code), settings).unwrap();
        assert_eq!(figures(&circuit, label), expected);
    }
}

#[test]
fn a_bound_on_the_latency_buys_multipliers() {
    for words in ["reed-solomon --n 63 --k 57", "bch --n 127 --t 3 --interleave 2"] {
        let mut link = Link::new(words, 1);
        let radius = correcting(&link.code, 3);
        let usual = link.check(radius);
        let (mut latest, mut built) = (usual.latency, 0);
        let refusal = loop {
            link.settings.max_latency = Some(MaxLatency::Clocks(latest - 1));
            if let Err(error) = build::decoder(&link.code, radius, link.settings) {
                break error.to_string();
            }
            let faster = link.check(radius);
            assert!(faster.latency < latest && faster.note("rate") == usual.note("rate"));
            (latest, built) = (faster.latency, built + 1);
        };
        let least = format!("the least is {latest} clocks");
        assert!(built > 2 && refusal.contains(&least), "{refusal}");
    }
}

#[test]
fn what_cannot_be_built_is_refused() {
    let on = |lanes| Settings { lanes, ..Settings::default() };
    let (erasures, complete) = (Settings { erasures: true, ..on(1) }, Some(Radius::Complete));
    let packed = Settings { packed: true, ..on(8) };
    for (words, radius, settings, cause) in [
        ("bch --n 15 --t 2", None, erasures, "needs a Reed-Solomon code"),
        ("reed-solomon --q 7 --n 6 --k 2", None, erasures, "over GF(2^m)"),
        ("reed-solomon --n 7 --k 3", complete, erasures, "exclude each other"),
        ("preset g709 --interleave 2", None, erasures, "no --erasures"),
        ("preset g709", complete, on(1), "limit of 16 address bits"),
        ("preset g709", None, on(usize::MAX), "limit of 4096 bits"),
        ("reed-solomon --n 1023 --k 523", None, on(64), "gates, past the limit"),
        ("reed-solomon --q 251 --n 250 --k 240", None, on(1), "Meggitt's table"),
        ("preset dvb-rs", None, Settings { keep: true, ..on(8) }, "starts in lane 0"),
        ("preset kr4", None, Settings { keep: true, ..packed }, "not whole bytes"),
        ("preset qr-format", None, Settings { framed: true, ..on(8) }, "invert check symbols only"),
        ("reed-solomon --n 3 --k 1 --interleave 4", None, packed, "more than one interleaved word"),
    ] {
        let code = block(words);
        let radius = radius.unwrap_or_else(|| default_radius(&code));
        let error = build::decoder(&code, radius, settings).err().unwrap();
        assert!(error.to_string().contains(cause), "{words}: {error}");
    }
}

#[test]
fn stages_are_taken_only_where_they_shorten_the_longest_path() {
    let decoder = |words: &str, lanes: usize, stages: usize| {
        let (code, packed) = (block(words), true);
        let settings = Settings { lanes, packed, stages, ..Settings::default() };
        let circuit = build::decoder(&code, default_radius(&code), settings).unwrap();
        (longest_path(&circuit.netlist).unwrap(), circuit.latency, figures(&circuit, "rate")[0])
    };
    let [plain, staged] = [0, 4].map(|stages| decoder("preset kr4", 8, stages));
    assert!(5 * staged.0 < 4 * plain.0 && staged.1 > plain.1 && staged.2 == plain.2);
    // A bit a clock leaves no sum to cut.
    let [plain, staged] = [0, 4].map(|stages| decoder("cyclic --n 7 --poly 0xB", 1, stages));
    assert_eq!(plain.1, staged.1);
}
