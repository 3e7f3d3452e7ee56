//! Each pass on a netlist small enough to read.

use super::support::{aimed_at, depth, logic, map, staged, structure};
use crate::hdl::Bit;
use crate::optimize::linear::Cell;
use crate::optimize::{Goal, Stages, balance, hashing, measure, pipeline, run, split, tidy};
use crate::options::{Effort, MaxDepth, Target};

fn within(max_depth: MaxDepth) -> Goal {
    Goal { max_depth: Some(max_depth), ..aimed_at(Target::Gates) }
}

#[test]
fn sweep_leaves_no_constant_repeated_or_dead_gate() {
    let given = logic(|[a, b, c]| {
        let (_dead, sum, inverse) = (a & c, a ^ b, b ^ !a);
        [((sum & inverse) ^ c) & sum, inverse]
    });
    assert_eq!(structure(&tidy(&given)), structure(&logic(|[a, b, c]| [c & (a ^ b), !(a ^ b)])));
}

#[test]
fn balance_makes_a_tree_of_a_chain() {
    let found = balance::run(&logic(|[a, b, c, d]| [a & b & c & d]), 2);
    assert_eq!(structure(&found), structure(&logic(|[a, b, c, d]| [(a & b) & (c & d)])));
}

#[test]
fn equal_sums_merge_unless_that_breaks_a_depth_bound() {
    let given = logic(|[a, b, c, d]| [a ^ b ^ c ^ d, !((a ^ c) ^ (b ^ d))]);
    let merged = logic(|[a, b, c, d]| [a ^ b ^ c ^ d, !(a ^ b ^ c ^ d)]);
    let hashed =
        |has_margin| structure(&hashing::run(&given, &Cell { has_margin, ..Cell::new(2) }));
    assert_eq!([hashed(true), hashed(false)], [structure(&merged), structure(&given)]);
}

#[test]
fn sums_share_their_common_terms() {
    let found = run(&logic(|[a, b, c, d]| [a ^ c ^ d, b ^ c ^ d]), aimed_at(Target::Gates));
    let expected = logic(|[a, b, c, d]| [a ^ (c ^ d), b ^ (c ^ d)]);
    assert_eq!(structure(&found.unwrap()), structure(&expected));
}

#[test]
fn a_late_term_is_added_last() {
    let given = logic(|[a, b, c, d, e, f, g, h]| [((a & b) & (c & d)) ^ e ^ f ^ g ^ h]);
    let expected = logic(|[a, b, c, d, e, f, g, h]| [((a & b) & (c & d)) ^ ((e ^ f) ^ (g ^ h))]);
    assert_eq!(structure(&run(&given, within(MaxDepth::Cells(3))).unwrap()), structure(&expected));
}

#[test]
fn depth_is_traded_for_gates() {
    // The prefix sums of 8 bits: by Snir's bound, gates and depth add up to at least 14.
    let prefixes = map(8, (0..8).map(|last| (0..=last).collect()));
    let gates = |depth| run(&prefixes, within(MaxDepth::Cells(depth))).unwrap().gate_count();
    assert_eq!([gates(7), gates(5), gates(4), gates(3)], [7, 9, 10, 12]);
    let refusal = run(&prefixes, within(MaxDepth::Cells(2))).unwrap_err().to_string();
    assert!(refusal.contains("the least depth reached is 3"), "{refusal}");
}

#[test]
fn cancellation_saves_a_gate() {
    // Boyar and Peralta's example: five gates without cancellation, four with it.
    let given = map(4, [vec![0, 1], vec![0, 1, 2], vec![0, 1, 2, 3], vec![1, 2, 3]].into_iter());
    let gates = |effort| {
        let goal = Goal { effort, ..within(MaxDepth::Unbounded) };
        run(&given, goal).unwrap().gate_count()
    };
    assert_eq!([gates(Effort::Fast), gates(Effort::Normal)], [5, 4]);
}

#[test]
fn a_sum_fills_its_tables() {
    for (target, terms, cells) in [(Target::Lut4, 16, 5), (Target::Lut6, 16, 3)] {
        let sum = run(&map(terms, [(0..terms).collect()].into_iter()), aimed_at(target)).unwrap();
        let cost = measure(&sum, target);
        assert_eq!((cost.cells, cost.depth), (cells, 2));
    }
}

#[test]
fn a_register_goes_where_the_fewest_signals_cross() {
    // Three levels in two stages: four signals cross after the first level, two after the second.
    let given = logic(|[a, b, c, d, e, f, g, h]| [((a & b) ^ (c & d)) & ((e & f) ^ (g & h))]);
    // The mirror image: two signals cross after the first level, three after the second.
    let widen = |a: Bit, b: Bit| [(a ^ b) & !(a & b), (a ^ b) ^ (a & !b)];
    for netlist in [given, logic(|[a, b, c, d]| widen(a & b, c & d))] {
        let staged = staged(&netlist, Target::Gates, 2, false);
        let border = staged.registers.iter().find(|register| register.name == "stage1_q").unwrap();
        assert_eq!((border.q.len(), depth(&staged)), (2, 2));
    }
}

#[test]
fn every_register_shortens_the_longest_path() {
    // Two chains of 12 levels, which no pass can balance.
    let step = |[a, b]: [Bit; 2], bit: Bit| [a.mux(b, bit), b.mux(bit, a)];
    let netlist = logic(|[a, b, rest @ ..]: [Bit; 14]| rest.into_iter().fold([a, b], step));
    let goal = Goal { effort: Effort::Fast, ..aimed_at(Target::Gates) };
    let depths = [1, 2, 3].map(|registers| depth(&split(&netlist, goal, registers).unwrap()));
    assert_eq!(depths, [6, 4, 3]);
}

#[test]
fn a_stage_is_not_traded_for_size() {
    // The prefix sums of 16 bits take four levels, and far fewer gates in more.
    let prefixes = map(16, (0..16).map(|last| (0..=last).collect()));
    let depth = |count| {
        let stages = Stages { count, register_inputs: false };
        depth(&pipeline(&prefixes, aimed_at(Target::Gates), stages).unwrap())
    };
    assert_eq!([depth(3), depth(4)], [2, 1]);
}
