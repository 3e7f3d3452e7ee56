//! Rewiring and mapping.

use super::support::{aimed_at, logic, random_netlist, trace};
use crate::netlist::{Gate, Net, Netlist, look_up};
use crate::optimize::{Goal, cells, map, measure, tidy};
use crate::options::Target;

fn mapped_to(target: Target) -> Goal {
    Goal { mapped: true, ..aimed_at(target) }
}

fn rewired(netlist: &Netlist) -> Netlist {
    cells::rewire(tidy(netlist), aimed_at(Target::Gates), 1)
}

#[test]
fn a_majority_takes_four_gates() {
    let given = logic(|[a, b, c]| [(a & b) | (a & c) | (b & c)]);
    let found = rewired(&given);
    assert_eq!((found.gate_count(), trace(&found)), (4, trace(&given)));
}

#[test]
fn a_gate_whose_value_never_shows_goes() {
    // Where `a ^ b` differs from `a`, `c & !b` is low.
    let given = logic(|[a, b, c]| [(a ^ b) & (c & !b), c & !b, a & c & b]);
    assert_eq!(rewired(&given).gate_count(), 4);
}

/// A signal of a simulator that knows X: whether it may be low, and whether it may be high.
#[derive(Clone, Copy)]
struct Levels([u64; 2]);

impl std::ops::Not for Levels {
    type Output = Self;

    fn not(self) -> Self {
        Self([self.0[1], self.0[0]])
    }
}

/// For each root, the lanes in which it is unknown when a quarter of the sources are.
fn unknown_lanes(netlist: &Netlist, seed: u64) -> Vec<u64> {
    let zero = Levels([u64::MAX, 0]);
    let mut mux = |select: Levels, one: Levels, other: Levels| {
        Levels([0, 1].map(|v| (select.0[1] & one.0[v]) | (select.0[0] & other.0[v])))
    };
    let mut values: Vec<Levels> = Vec::new();
    let at = |values: &[Levels], net: Net| match net.is_inverted() {
        true => !values[net.index()],
        false => values[net.index()],
    };
    for (node, gate) in netlist.gates() {
        let of: Vec<Levels> = gate.operands().map(|net| at(&values, net)).collect();
        values.push(match gate {
            Gate::Zero => zero,
            Gate::Xor(..) => mux(of[0], !of[1], of[1]),
            Gate::And(..) => mux(of[0], of[1], zero),
            Gate::Mux { .. } => mux(of[0], of[1], of[2]),
            Gate::Lut(lut) => look_up(lut.table, &of, zero, &mut mux),
            // A copy has its sources in the same places.
            _ => {
                let mut random = fastrand::Rng::with_seed(seed << 32 | node.index() as u64);
                let (level, unknown) = (random.u64(..), random.u64(..) & random.u64(..));
                Levels([!level | unknown, level | unknown])
            }
        });
    }
    netlist.roots().map(|net| at(&values, net)).map(|Levels([low, high])| low & high).collect()
}

#[test]
fn random_netlists_keep_their_behaviour_their_depth_and_what_they_know() {
    let mut saved = 0;
    for seed in 0..120 {
        let given = tidy(&random_netlist(seed, seed % 2 == 1));
        let (target, found) = match seed % 3 {
            0 => (Target::Gates, rewired(&given)),
            1 => (Target::Lut4, map(&given, mapped_to(Target::Lut4)).unwrap()),
            _ => (Target::Lut6, map(&given, mapped_to(Target::Lut6)).unwrap()),
        };
        assert!(trace(&found) == trace(&given), "seed {seed}");
        let (before, after) = (measure(&given, target), measure(&found, target));
        // No pass sees the paths through an adder.
        assert!(after.depth <= before.depth || !given.instances.is_empty(), "seed {seed}");
        saved += before.cells as isize - after.cells as isize;
        let fits = |gate: Gate| match gate {
            Gate::Lut(lut) => lut.inputs().len() <= target.cell_inputs(),
            _ => !gate.is_logic() || target == Target::Gates,
        };
        assert!(found.gates().all(|(_, gate)| fits(gate)), "seed {seed}");
        for round in (0..20).filter(|_| given.is_clocked()) {
            let mut lanes =
                unknown_lanes(&found, round).into_iter().zip(unknown_lanes(&given, round));
            assert!(lanes.all(|(now, before)| now & !before == 0), "seed {seed}");
        }
    }
    assert!(saved > 50, "{saved}");
}

#[test]
fn a_table_takes_in_the_inverter_after_it() {
    let given = logic(|[a, b, c]| [!(a & b & c), (a & b & c) ^ a, !((a & b & c) ^ a)]);
    let found = map(&given, mapped_to(Target::Lut4)).unwrap();
    assert!(found.roots().all(|net| !net.is_inverted()));
    assert_eq!((found.gate_count(), trace(&found)), (3, trace(&given)));
}
