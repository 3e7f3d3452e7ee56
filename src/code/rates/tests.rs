//! Each estimate is held against the exact figure, on codes small enough to have both.

use super::*;
use crate::family::Code;
use crate::options::Reach;

fn block(words: &str) -> BlockCode {
    words.parse::<Code>().unwrap().block("").unwrap().clone()
}

/// A table that has nothing but these rows and the study's spectrum.
fn table_of(study: &Study, rows: Vec<Row>, radius: Radius) -> Table {
    Table { rows, radius, spectrum: study.spectrum.clone(), words: Vec::new() }
}

/// Calls `check` with studies of a code that know all its weights, and only its distance.
fn with_studies(words: &str, reach: Reach, check: impl Fn(&Study, &Study, Radius)) {
    let code = &block(words);
    let (weights, radius) = (code.weights().unwrap(), code.radius(reach).unwrap());
    let exact = Spectrum::knowing(code, weights.clone());
    let blind = Spectrum::knowing(code, weights[..exact.distance()].to_vec());
    let study = |spectrum| Study { code, decoder: Decoder::new(code, radius).unwrap(), spectrum };
    check(&study(&exact), &study(&blind), radius);
}

#[track_caller]
fn assert_close(found: f64, right: f64, tolerance: f64, what: &str) {
    assert!((found - right).abs() <= tolerance * right, "{what}: {found:e} is not {right:e}");
}

#[test]
fn the_binomial_estimate_is_close_to_the_counted_weights() {
    for (words, tolerance) in [
        ("bch --n 127 --t 3", 0.2),
        ("bch --k 512 --t 2", 0.05),
        ("bch --n 127 --t 3 --extend", 0.15),
        ("reed-solomon --n 255 --k 239", 0.07),
        ("reed-muller --r 3 --m 6", 0.1),
    ] {
        with_studies(words, Reach::default(), |exact, blind, radius| {
            let Radius::Within(t) = radius else { unreachable!() };
            for errors in t + 1..t + 9 {
                let [right, found] = [exact, blind].map(|study| study.by_weights(errors, t));
                assert!(right.method.is_exact());
                assert_close(found.wrong.value, right.wrong.value, tolerance, words);
            }
            let rows: Vec<Row> = (0..=t).map(Row::all_corrected).collect();
            let [right, found] = [exact, blind].map(|s| table_of(s, rows.clone(), radius).at(1e-3));
            assert!(right.method.is_none());
            assert_close(found.wrong.unwrap().value, right.wrong.unwrap().value, tolerance, words);
        });
    }
}

#[test]
fn a_sample_s_interval_holds_the_exact_share() {
    with_studies("bch --n 127 --t 3", Reach::default(), |study, _, _| {
        let holds = |&errors: &usize| {
            let [low, high] = study.sampled(errors, 3).wrong.interval.unwrap();
            assert!(high - low < 0.03);
            (low..=high).contains(&study.by_weights(errors, 3).wrong.value)
        };
        assert!((4..24).filter(holds).count() >= 17);
    });
}

#[test]
fn the_union_bound_lies_just_above_the_exact_share() {
    let complete = Reach { complete: true, ..Reach::default() };
    with_studies("cyclic --n 40 --poly 0x180F3B --shorten 14", complete, |study, _, _| {
        let errors = study.spectrum.distance().div_ceil(2);
        let (near, all) = study.spectrum.near(errors, errors);
        let (bound, right) = (Share::ratio(&near, &all).value, study.every_pattern(errors).lost);
        assert!(0.0 < right.value && right.value <= bound && bound < 1.2 * right.value);
    });
}

#[test]
fn the_formulas_agree_with_decoding_every_pattern() {
    for (words, burst) in [
        ("bch --n 15 --t 2", None),
        ("reed-solomon --n 4 --k 2 --q 5", None),
        ("reed-muller --r 1 --m 4", None),
        ("hamming --n 8 --k 4 --interleave 2 --shorten 1", None),
        ("cyclic --n 15 --poly 0x79", Some(3)),
    ] {
        with_studies(words, Reach { burst, ..Reach::default() }, |study, _, radius| {
            let table = Table::new(study.code, radius).unwrap();
            let rows: Vec<Row> = (0..=study.code.n()).map(|e| study.every_pattern(e)).collect();
            // Only the rows of interleaved words are rounded on the way.
            let tolerance = if table.words.is_empty() { 0.0 } else { 1e-9 };
            for (found, right) in table.rows.iter().zip(&rows) {
                assert_close(found.corrected.value, right.corrected.value, tolerance, words);
                assert_close(found.flagged.value, right.flagged.value, tolerance, words);
                assert_close(found.wrong.value, right.wrong.value, tolerance, words);
            }
            let by_rows = table_of(study, rows, radius);
            for rate in [1e-9, 0.01, 0.5, 0.99] {
                let [found, right] = [&table, &by_rows].map(|table| table.at(rate));
                assert_close(found.failure.value, right.failure.value, 1e-9, words);
                assert_close(found.wrong.unwrap().value, right.wrong.unwrap().value, 1e-9, words);
            }
        });
    }
}

/// With more errors than words, some word has two. A perfect code then always goes wrong, and with
/// an odd number of errors some word fails its parity.
#[test]
fn a_certain_fate_of_interleaved_words_has_a_share_of_exactly_one() {
    for depth in 2..=5 {
        let rows = |words: &str| {
            let code = &block(&format!("{words} --interleave {depth}"));
            Table::new(code, code.radius(Reach::default()).unwrap()).unwrap().rows
        };
        for row in &rows("hamming --k 4")[depth + 1..] {
            assert_eq!([row.wrong.value, row.lost.value], [1.0; 2], "{depth}: {row:?}");
        }
        for row in rows("parity --k 4").iter().skip(1).step_by(2) {
            assert_eq!([row.flagged.value, row.lost.value], [1.0; 2], "{depth}: {row:?}");
        }
    }
}

/// Two errors in the Fire code are corrected where they are at most 10 positions apart.
#[test]
fn bursts_are_counted_where_the_patterns_are_too_many() {
    let code = &block("cyclic --n 2112 --poly x^32+x^23+x^21+x^11+x^2+1");
    let decoder = Decoder::new(code, Radius::Burst(11)).unwrap();
    let study = Study { code, decoder, spectrum: &Spectrum::of(code, 0) };
    let (pairs, near): (usize, usize) = (2112 * 2111 / 2, (1..=10).map(|gap| 2112 - gap).sum());
    let found = study.among_bursts(2, &pairs.into(), 11).corrected.value;
    assert_close(found, near as f64 / pairs as f64, 1e-12, "two errors");
}
