//! Cancellation never carries an unknown to a sum that did not read it.

use std::collections::BTreeSet;

use super::support::{TARGETS, aimed_at};
use crate::hdl::{Bit, Builder, Signal, Word, when};
use crate::netlist::{Gate, Netlist};
use crate::optimize::{Goal, run};
use crate::options::MaxDepth;

/// Where the first four terms come from.
#[derive(Clone, Copy, PartialEq)]
enum Source {
    SamePort,
    OtherPort,
    RegisterWithoutReset,
}

/// Random sums of twelve terms. Half of them do not read the first four.
fn sums(seed: u64, source: Source) -> Netlist {
    let (mut random, module) = (fastrand::Rng::with_seed(seed), Builder::new());
    let (x, other) = (Word::input("x", 12, ""), Word::input("other", 4, ""));
    let register = when(other.bit(0), || other.delayed("r"));
    let terms = [x.slice(..4), other, register][source as usize].append(x.slice(4..));
    let sum = |row: usize| {
        Bit::parity(terms.slice(4 * (row % 2)..).bits().filter(|_| random.u8(..4) > 0))
    };
    Word::from_iter((0..16).map(sum)).output("y", "");
    register.output("r_out", "");
    module.finish().unwrap()
}

/// For each sum, the inputs and flip-flops from which an unknown would reach it.
fn reach(netlist: &Netlist) -> Vec<BTreeSet<String>> {
    let mut sets: Vec<BTreeSet<String>> = Vec::new();
    for (_, gate) in netlist.gates() {
        sets.push(match gate {
            Gate::Input { .. } | Gate::Flop { .. } => [format!("{gate:?}")].into(),
            _ => gate.operands().flat_map(|net| sets[net.index()].clone()).collect(),
        });
    }
    netlist.outputs[0].bits.iter().map(|net| sets[net.index()].clone()).collect()
}

fn spreads(seed: u64, source: Source) -> bool {
    let given = sums(seed, source);
    let goal = Goal { max_depth: Some(MaxDepth::Unbounded), ..aimed_at(TARGETS[seed as usize]) };
    reach(&run(&given, goal).unwrap()) != reach(&given)
}

#[test]
fn only_bits_of_one_known_word_cancel() {
    assert!(spreads(0, Source::SamePort));
    for seed in 0..3 {
        assert!(!spreads(seed, Source::OtherPort), "seed {seed}");
        assert!(!spreads(seed, Source::RegisterWithoutReset), "seed {seed}");
    }
}
