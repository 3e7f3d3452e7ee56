//! Random codes, on plain streams and on those that are packed, framed, interleaved or pipelined.

use fastrand::Rng;

use super::{Link, correcting};
use crate::algebra::{Poly, Symbol};
use crate::check::vectors::patterns::random_word;
use crate::circuit::tests::{default_radius, try_block};
use crate::code::Radius;
use crate::options::{MaxLatency, Reach};

/// The code on random lanes, now and then with a mask, and unless `plain` with a random layout and
/// depth. None if the words name no code.
fn random_link(rng: &mut Rng, words: &str, plain: bool) -> Option<Link> {
    let (k, lanes) = (try_block(words)?.k(), [1, 1, 1, 2, 2, 3, 4, 5, 8, 16, 21][rng.usize(..11)]);
    let mut link = Link::new(words, lanes);
    if !plain {
        let depth = [1, 1, 1, 2, 3, 4, 6][rng.usize(..7)];
        let shorter = if rng.bool() { 0 } else { rng.usize(..=((k - 1) * depth).min(9)) };
        link = Link::new(&format!("{words} --interleave {depth} --shorten {shorter}"), lanes);
        let keeps_up = depth == 1 || lanes <= link.code.n() / depth;
        link.settings.packed = keeps_up && rng.usize(..3) > 0;
        link.settings.framed = rng.bool();
        link.settings.max_latency = (rng.usize(..4) == 0).then_some(MaxLatency::Unbounded);
    }
    // Any cuts must be right, also those that would not pay.
    if !plain && rng.bool() {
        for (stages, most) in link.settings.cuts.parts() {
            *stages = rng.usize(..=most);
        }
    }
    if rng.usize(..3) == 0 {
        let code = &mut link.code;
        let masked = if link.settings.framed { code.redundancy() } else { code.n() };
        code.offset =
            Some(Poly::new(random_word(rng, code.field.order(), masked)).padded(code.n()));
    }
    Some(link)
}

/// 150 codes on plain streams, and `others` on other kinds. `words` is told whether it is plain.
fn check_random(seed: u64, others: usize, words: impl Fn(&mut Rng, bool) -> String) {
    let (mut rng, mut tested) = (Rng::with_seed(seed), 0);
    while tested < others + 150 {
        let plain = tested >= others;
        let words = words(&mut rng, plain);
        let Some(mut link) = random_link(&mut rng, &words, plain) else { continue };
        let full = link.code.guaranteed(default_radius(&link.code));
        let errors = if rng.usize(..3) == 0 { rng.usize(..=full) } else { full };
        let complete = plain && words.starts_with("cyclic") && rng.usize(..3) == 0;
        link.settings.erasures = words.starts_with("reed") && link.code.depth() == 1 && rng.bool();
        link.check(if complete { Radius::Complete } else { correcting(&link.code, errors) });
        tested += 1;
    }
}

#[test]
fn reed_solomon_codes() {
    check_random(1, 200, |rng, plain| {
        let q = 1 << rng.usize(2..=6);
        let n = if rng.bool() { q - 1 } else { rng.usize(2..q) };
        let (k, first) = (n - rng.usize(1..n.min(10)), rng.usize(..q));
        let alpha = if plain { rng.usize(2..q) } else { 2 };
        format!("reed-solomon --q {q} --n {n} --k {k} --first-root {first} --alpha {alpha}")
    });
}

#[test]
fn bch_codes() {
    check_random(2, 100, |rng, plain| {
        let (q, longest) = [(2, 31), (2, 63), (2, 255), (2, 255), (4, 63), (8, 63)][rng.usize(..6)];
        let longest = if plain { longest } else { 63 };
        let n = if rng.usize(..3) == 0 { longest } else { rng.usize(7..longest) };
        let (distance, first) = (rng.usize(3..13), [1, 1, 1, 0, 2, 5][rng.usize(..6)]);
        format!("bch --q {q} --n {n} --distance {distance} --first-root {first}")
    });
}

#[test]
fn polynomials_over_any_field() {
    check_random(3, 100, |rng, plain| {
        let fields = [(2, 9), (2, 6), (3, 4), (4, 3), (2, 11), (3, 5), (4, 4), (5, 3), (9, 2)];
        let (q, most) = fields[rng.usize(..if plain { fields.len() } else { 4 })];
        let r = rng.usize(1..=most);
        let coefficient = |power| rng.usize(usize::from(power % r == 0)..q) as Symbol;
        let polynomial = Poly::new((0..=r).map(coefficient).collect());
        format!("cyclic --q {q} --n {} --poly {polynomial}", r + rng.usize(1..12))
    });
}

#[test]
fn bursts_are_trapped_in_any_layout() {
    let mut rng = Rng::with_seed(4);
    let codes = [("cyclic --n 15 --poly 0x79", 3), ("cyclic --n 26 --poly 0x5B9", 5)];
    for (words, longest) in codes.repeat(25) {
        let mut link = random_link(&mut rng, words, false).unwrap();
        let burst = Some(rng.usize(1..=longest * link.code.depth()));
        link.check(link.code.radius(Reach { burst, ..Reach::default() }).unwrap());
    }
    Link::new("cyclic --n 2112 --poly x^32+x^23+x^21+x^11+x^2+1", 32).check(Radius::Burst(11));
}
