//! The SECDED matrices, and what their circuits make of one, two and three errors.

use std::collections::BTreeSet;

use super::bench::Bench;
use crate::check::vectors::patterns::{Word, all_of_weight, damaged};
use crate::circuit::tests::{block, default_radius, try_block};
use crate::code::secded::{Construction, columns};
use crate::options::Target;

/// Every K to 300, and beyond that a spread with both sides of each step in the check bits.
fn sizes() -> impl Iterator<Item = usize> {
    let steps = (10..=14).flat_map(|r| [0, 1].map(|past| (1 << (r - 1)) - r + past));
    (1..=300).chain((301..4200).step_by(37)).chain([512, 1024, 2048]).chain(steps)
}

#[test]
fn columns_are_odd_and_distinct_with_the_fewest_checks() {
    for k in sizes() {
        for construction in [Construction::Compact, Construction::Hsiao] {
            let (r, columns) = columns(k, construction);
            // A code of distance four with r check bits is at most 2^(r-1) long.
            assert!(k + r <= 1 << (r - 1) && k + r - 1 > 1 << (r - 2), "K = {k}");
            let fit = |&&c: &&u32| c < 1 << r && c.count_ones() % 2 == 1 && c.count_ones() > 1;
            assert_eq!(columns.iter().filter(fit).collect::<BTreeSet<_>>().len(), k);
            assert_eq!(columns.len(), k);
        }
    }
}

#[test]
fn hsiao_has_the_least_weight_and_balanced_rows() {
    for k in sizes() {
        let (r, columns) = columns(k, Construction::Hsiao);
        let mut weights: Vec<u32> =
            (0..1_u32 << r).map(u32::count_ones).filter(|&w| w > 1 && w % 2 == 1).collect();
        weights.sort_unstable();
        let loads: Vec<u32> =
            (0..r).map(|row| columns.iter().map(|c| c >> row & 1).sum()).collect();
        assert_eq!(loads.iter().sum::<u32>(), weights[..k].iter().sum::<u32>(), "K = {k}");
        assert!(loads.iter().max().unwrap() - loads.iter().min().unwrap() <= 1, "K = {k}");
    }
}

/// With an odd length, one of the two stuck words has an odd syndrome, and the other one's is zero
/// where only one odd syndrome is no column.
#[test]
fn a_stuck_bus_can_be_flagged_unless_one_odd_syndrome_is_spare() {
    for k in (1..=130_usize).chain([246, 247, 256, 512, 1024, 2048]) {
        for construction in ["compact", "hsiao"] {
            let plain = format!("secded --k {k} --construction {construction}");
            let possible = !(block(&plain).n() + 1).is_power_of_two();
            let code = try_block(&format!("{plain} --invert auto"));
            assert_eq!(code.is_some(), possible, "{plain}");
            if let Some(code) = code.filter(|_| k.is_power_of_two()) {
                let bench = Bench::new(&plain, &code, default_radius(&code), Target::Lut6);
                bench.expect(&[vec![0; code.n()], vec![1; code.n()]], |_| None);
            }
        }
    }
}

#[test]
fn singles_are_corrected_doubles_flagged_and_triples_never_half_corrected() {
    let mut rng = fastrand::Rng::with_seed(9);
    for (k, construction) in
        [8, 16, 23, 32, 64].into_iter().flat_map(|k| [(k, "compact"), (k, "hsiao")])
    {
        let command = format!("secded --k {k} --construction {construction}");
        let code = block(&command);
        let sent = damaged(&mut rng, &code, &[]);
        let add = |errors: Word| Word::from_iter(sent.iter().zip(errors).map(|(a, b)| a ^ b));
        let [singles, doubles, triples] =
            [1, 2, 3].map(|weight| Vec::from_iter(all_of_weight(code.n(), 2, weight).map(add)));
        let columns: Vec<Word> = (0..code.n()).map(|at| code.check.column(at)).collect();
        for target in [Target::Gates, Target::Lut6] {
            let bench = Bench::new(&command, &code, default_radius(&code), target);
            bench.expect(&singles, |_| Some(sent.clone()));
            bench.expect(&doubles, |_| None);
            bench.expect(&triples, |word| {
                let syndrome = code.check.apply(&code.field, word);
                let mut word = word.clone();
                word[columns.iter().position(|column| *column == syndrome)?] ^= 1;
                Some(word)
            });
        }
    }
}
