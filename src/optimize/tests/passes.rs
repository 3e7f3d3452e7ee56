//! Each pass on a netlist small enough to read.

use super::support::{aimed_at, map, parse, staged};
use crate::hdl::{Bit, Signal, Word, built};
use crate::netlist::Netlist;
use crate::optimize::linear::Cell;
use crate::optimize::{Goal, Stages, balance, measure, pipeline, run, split, tidy, twins};
use crate::options::{Effort, MaxDepth, Target};

fn assert_same(found: &Netlist, expected: &str) {
    assert_eq!(found.to_string(), parse(expected).to_string());
}

fn within(max_depth: MaxDepth) -> Goal {
    Goal { max_depth: Some(max_depth), ..aimed_at(Target::Gates) }
}

#[test]
fn sweep_leaves_no_constant_twin_or_dead_gate() {
    let given = "input x 3
        dead = x[0] & x[2]
        a = x[0] ^ x[1]
        twin = x[1] ^ ~x[0]
        never = a & twin
        b = never ^ x[2] & a
        output y = b twin";
    let expected = "input x 3
        a = x[0] ^ x[1]
        b = x[2] & a
        output y = b ~a";
    assert_same(&tidy(&parse(given)), expected);
}

#[test]
fn balance_makes_a_tree_of_a_chain() {
    let given = "input x 4
        a = x[0] & x[1] & x[2] & x[3]
        output y = a";
    let expected = "input x 4
        a = x[0] & x[1]
        b = x[2] & x[3]
        c = a & b
        output y = c";
    assert_same(&balance::run(&parse(given), &Cell::new(2)), expected);
}

#[test]
fn equal_sums_merge_unless_that_breaks_a_depth_bound() {
    let given = "input x 4
        chain = x[0] ^ x[1] ^ x[2] ^ x[3]
        low = x[0] ^ x[2]
        high = x[1] ^ x[3]
        tree = low ^ high
        output y = chain ~tree";
    let expected = "input x 4
        chain = x[0] ^ x[1] ^ x[2] ^ x[3]
        output y = chain ~chain";
    assert_same(&twins::merge(&parse(given), &Cell::new(2).sturdy()), expected);
    assert_same(&twins::merge(&parse(given), &Cell::new(2)), given);
}

#[test]
fn sums_share_their_common_terms() {
    let given = "input x 4
        a = x[0] ^ x[2] ^ x[3]
        b = x[1] ^ x[2] ^ x[3]
        output y = a b";
    let expected = "input x 4
        shared = x[2] ^ x[3]
        a = x[0] ^ shared
        b = x[1] ^ shared
        output y = a b";
    assert_same(&run(&parse(given), aimed_at(Target::Gates)).unwrap(), expected);
}

#[test]
fn a_late_term_is_added_last() {
    let given = "input x 8
        a = x[0] & x[1]
        b = x[2] & x[3]
        late = a & b
        sum = late ^ x[4] ^ x[5] ^ x[6] ^ x[7]
        output y = sum";
    let expected = "input x 8
        a = x[0] & x[1]
        b = x[2] & x[3]
        late = a & b
        c = x[4] ^ x[5]
        d = x[6] ^ x[7]
        early = c ^ d
        sum = late ^ early
        output y = sum";
    assert_same(&run(&parse(given), within(MaxDepth::Cells(3))).unwrap(), expected);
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
    let given = "input x 8
        a = x[0] & x[1]
        b = x[2] & x[3]
        c = x[4] & x[5]
        d = x[6] & x[7]
        e = a ^ b
        f = c ^ d
        g = e & f
        output y = g";
    // The mirror image: two signals cross after the first level, three after the second.
    let widening = "input x 4
        a = x[0] & x[1]
        b = x[2] & x[3]
        c = a ^ b
        d = a & b
        e = a & ~b
        f = c & ~d
        g = c ^ e
        output y = f g";
    for netlist in [given, widening] {
        let staged = staged(&parse(netlist), Target::Gates, 2, false);
        let border = staged.registers.iter().find(|register| register.name == "stage1_q").unwrap();
        assert_eq!((border.q.len(), staged.depth()), (2, 2));
    }
}

#[test]
fn every_register_shortens_the_longest_path() {
    // Two chains of 12 levels, which no pass can balance.
    let step = |[a, b]: [Bit; 2], bit: Bit| [a.mux(b, bit), b.mux(bit, a)];
    let ends = |x: Word| Word::from_iter(x.slice(2..).bits().fold([x.bit(0), x.bit(1)], step));
    let netlist = built(|| ends(Word::input("x", 14, "")).output("y", "")).unwrap();
    let goal = Goal { effort: Effort::Fast, ..aimed_at(Target::Gates) };
    let depths = [1, 2, 3].map(|registers| split(&netlist, goal, registers).unwrap().depth());
    assert_eq!(depths, [6, 4, 3]);
}

#[test]
fn a_stage_is_not_traded_for_size() {
    // The prefix sums of 16 bits take four levels, and far fewer gates in more.
    let prefixes = map(16, (0..16).map(|last| (0..=last).collect()));
    let depth = |count| {
        let stages = Stages { count, register_inputs: false };
        pipeline(&prefixes, aimed_at(Target::Gates), stages).unwrap().depth()
    };
    assert_eq!([depth(3), depth(4)], [2, 1]);
}
