//! Every pass on seeded random netlists.

use std::collections::{BTreeSet, VecDeque};

use super::support::{TARGETS, aimed_at, random_map, random_netlist, staged, structure, trace};
use crate::netlist::{Evaluator, Netlist};
use crate::optimize::{Goal, measure, run};
use crate::options::{Effort, MaxDepth, Target};

/// The depth of the best cover, from every cut that holds no other.
fn least_depth(netlist: &Netlist, target: Target) -> u32 {
    let (mut cuts, mut levels): (Vec<BTreeSet<BTreeSet<usize>>>, Vec<u32>) = Default::default();
    for (node, gate) in netlist.gates() {
        let mut own = gate.operands().fold(BTreeSet::from([BTreeSet::new()]), |sofar, net| {
            let unions = sofar.iter().flat_map(|a| cuts[net.index()].iter().map(move |b| a | b));
            unions.filter(|cut| cut.len() <= target.cell_inputs()).collect()
        });
        let level = |cut: &BTreeSet<usize>| cut.iter().map(|&leaf| levels[leaf] + 1).max();
        levels.push(own.iter().filter_map(level).min().unwrap_or(0));
        let all = own.clone();
        own.retain(|cut| !cut.is_empty() && !all.iter().any(|o| o != cut && o.is_subset(cut)));
        own.insert([node.index()].into());
        cuts.push(own);
    }
    netlist.roots().map(|net| levels[net.index()]).max().unwrap_or(0)
}

#[test]
fn random_netlists_keep_their_behaviour() {
    for seed in 0..180 {
        let netlist = random_netlist(seed, seed % 2 == 1);
        let max_depth = (seed % 5 == 0).then_some(MaxDepth::Unbounded);
        let effort = if seed % 7 > 1 { Effort::Fast } else { Effort::Normal };
        let goal = Goal { max_depth, effort, ..aimed_at(TARGETS[seed as usize % 3]) };
        assert!(trace(&run(&netlist, goal).unwrap()) == trace(&netlist), "seed {seed}");
    }
}

#[test]
fn a_depth_bound_is_met_or_refused_with_one_that_is() {
    for seed in 0..45 {
        let (netlist, target) = (random_netlist(seed, seed % 2 == 1), TARGETS[seed as usize % 3]);
        let within = |depth| {
            let (max_depth, effort) = (Some(MaxDepth::Cells(depth)), Effort::Fast);
            run(&netlist, Goal { max_depth, effort, ..aimed_at(target) })
        };
        let least = (0..).find(|&depth| within(depth).is_ok()).unwrap();
        for depth in least..least + 2 {
            assert!(measure(&within(depth).unwrap(), target).depth <= depth, "seed {seed}");
        }
        let refusal = within(0).unwrap_err().to_string();
        assert!(refusal.contains(&format!("the least depth reached is {least} ")), "{refusal}");
    }
}

#[test]
fn the_number_of_threads_changes_nothing() {
    for netlist in [random_map(1, 12, 16), random_netlist(4, false), random_netlist(5, true)] {
        let on = |threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| structure(&run(&netlist, aimed_at(Target::Lut4)).unwrap()))
        };
        assert_eq!(on(1), on(5));
    }
}

#[test]
fn pipelines_are_balanced_and_stall() {
    for seed in 0..90 {
        let (netlist, target) = (random_netlist(seed, false), TARGETS[seed as usize % 3]);
        let (stages, register_inputs) = (1 + seed as usize % 5, seed % 2 == 0);
        let pipelined = staged(&netlist, target, stages, register_inputs);
        let period = measure(&netlist, target).depth.div_ceil(stages as u32);
        // The quick mapping can miss the stages' cover, and the full one is slow.
        let is_fast = measure(&pipelined, target).depth <= period;
        let can_be_fast = || target != Target::Gates && least_depth(&pipelined, target) <= period;
        assert!(is_fast || can_be_fast(), "seed {seed}");
        assert!(pipelined.registers.iter().all(|register| register.resets));

        let mut random = fastrand::Rng::with_seed(seed);
        let (mut plain, mut staged) = (Evaluator::new(&netlist), Evaluator::new(&pipelined));
        let mut expected = VecDeque::from(vec![None; stages + usize::from(register_inputs)]);
        for _ in 0..60 {
            let word: Vec<bool> = netlist.inputs[0].bits.iter().map(|_| random.bool()).collect();
            let (enable, valid) = (random.u8(..4) > 0, random.u8(..4) > 0);
            plain.set("x", &word);
            staged.set("x", &word);
            staged.set("en", &[enable]);
            staged.set("valid_in", &[valid]);
            plain.settle();
            staged.settle();
            assert_eq!(staged.get("valid_out")[0].then(|| staged.get("y")), expected[0]);
            if enable {
                expected.pop_front();
                expected.push_back(valid.then(|| plain.get("y")));
            }
            staged.clock(false);
        }
    }
}
