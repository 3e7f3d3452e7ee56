//! The Golay, BCH and Reed-Solomon decoders.

use super::bench::{Bench, every_coset, noisy};
use crate::circuit::tests::{block, default_radius, try_block};
use crate::code::{BlockCode, Radius};
use crate::options::Target;

/// On every coset where they are few, and else on noisy codewords.
fn check(command: &str, code: &BlockCode, t: usize, rng: &mut fastrand::Rng) {
    let bench = Bench::new(command, code, Radius::Within(t), Target::Lut4);
    let method = bench.circuit.note("method");
    assert!(!method.contains("lookup") && !method.contains("codeword"), "{command}");
    let are_few = code.coset_count() <= (1_u32 << 16).into();
    let words = if are_few { every_coset(code, rng) } else { noisy(code, t + 3, 3000, rng) };
    bench.against_model(&words);
    if code.field.order().checked_pow(code.k() as u32).is_some_and(|count| count <= 128) {
        bench.against_search(&words[..words.len().min(4096)]);
    }
}

#[test]
fn golay_decodes_every_coset() {
    let mut rng = fastrand::Rng::with_seed(4);
    for command in [
        "golay --n 24",
        "golay --n 23",
        "golay --n 23 --extend",
        "golay --n 24 --shorten 5",
        "golay --n 23 --shorten 7 --invert 0x1234",
        "preset irig106-golay",
        "preset dmr-golay",
    ] {
        let code = block(command);
        for t in [2, 3] {
            check(command, &code, t, &mut rng);
        }
        let complete = Bench::new(command, &code, Radius::Complete, Target::Gates);
        complete.against_model(&every_coset(&code, &mut rng));
    }
}

#[test]
fn named_bch_and_reed_solomon_codes() {
    let mut rng = fastrand::Rng::with_seed(5);
    for (command, t) in [
        ("bch --n 15 --t 2", 2),
        ("bch --n 15 --t 3", 3),
        ("bch --n 15 --t 3", 2),
        ("bch --n 7 --t 3", 3),
        ("bch --n 23 --t 3", 3),
        ("bch --n 31 --t 3 --extend", 3),
        ("bch --k 32 --t 2", 2),
        ("bch --k 32 --t 2 --extend --invert auto", 2),
        ("bch --n 20 --distance 6 --first-root 0", 2),
        ("bch --n 15 --t 2 --first-root 6 --extend", 2),
        ("bch --n 31 --t 3 --first-root 7", 3),
        ("bch --n 63 --t 5", 3),
        ("bch --k 64 --t 2 --extend", 2),
        ("bch --n 127 --t 2", 2),
        ("bch --k 128 --t 2", 2),
        ("bch --k 256 --t 2", 2),
        ("bch --k 1024 --t 2", 2),
        ("bch --k 512 --t 2 --extend", 2),
        ("bch --k 512 --t 3", 3),
        ("reed-solomon --n 3 --k 1", 1),
        ("reed-solomon --n 7 --k 3", 2),
        ("reed-solomon --n 7 --k 3", 1),
        ("reed-solomon --n 7 --k 2 --first-root 3", 2),
        ("reed-solomon --n 9 --k 5 --q 16", 2),
        ("reed-solomon --n 18 --k 16 --q 256", 1),
        ("reed-solomon --n 36 --k 32 --q 256", 2),
        ("reed-solomon --n 255 --k 251", 2),
        ("reed-solomon --n 20 --k 16 --q 1024", 2),
        ("reed-solomon --n 12 --k 8 --q 2048", 2),
        ("reed-solomon --n 10 --k 5 --q 65536", 2),
        ("grs --q 8 --k 3 --locators 0,1,2,3,4,5,6,7 --multipliers 3,1,4,1,5,2,6,5", 2),
        ("grs --q 8 --k 2 --locators 5,0,2,7,1", 1),
        // Its port basis must be undone and restored.
        ("preset ccsds --shorten 215", 2),
    ] {
        let code = block(command);
        assert_eq!(code.basis.is_some(), command.contains("ccsds"));
        check(command, &code, t, &mut rng);
    }
}

#[test]
fn random_parameters() {
    let mut rng = fastrand::Rng::with_seed(8);
    let mut tested = 0;
    while tested < 40 {
        let first = [1, 1, 0, rng.usize(..30)][rng.usize(..4)];
        let (command, ts) = if tested % 2 == 0 {
            let (n, distance) = (rng.usize(8..70), rng.usize(5..10));
            let extend = if rng.bool() { "--extend" } else { "" };
            (format!("bch --n {n} --distance {distance} --first-root {first} {extend}"), 2..=3)
        } else {
            let q = 1 << rng.usize(3..7);
            let n = rng.usize(4..q);
            let k = n.saturating_sub(rng.usize(2..7));
            (format!("reed-solomon --n {n} --k {k} --q {q} --first-root {first}"), 1..=2)
        };
        let Some(code) = try_block(&command) else { continue };
        let Radius::Within(most) = default_radius(&code) else { unreachable!() };
        check(&command, &code, rng.usize(ts).min(most), &mut rng);
        tested += 1;
    }
}
