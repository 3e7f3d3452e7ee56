//! Foresees where ABC stalls. It simulates a netlist at random, and sets a SAT solver on each node
//! that has stayed constant. Behind products of sums, as in a field multiplier, that is a hard
//! problem.
//!
//! The two constants are fitted to `synth_ice40` of Yosys 0.23. It stalls on the parallel decoders of
//! BCH (50,32) for 3 errors, of BCH for 512 bits and 2 errors, and of Reed-Muller (2,6). It finishes
//! BCH (44,32), Golay, and the stream decoders of the benchmarks.

use fastrand::Rng;

use crate::netlist::{Evaluator, Gate, Net, Netlist};

/// The times that a path must lead from an XOR into an AND.
const PRODUCTS: u8 = 3;

/// Rounds of 64 vectors.
const ROUNDS: usize = 32;

/// Whether the gates have nodes that random vectors do not move, behind several products of sums.
pub(crate) fn may_stall_abc(netlist: &Netlist) -> bool {
    let netlist = &*netlist.flat();
    let mut products = vec![0_u8; netlist.node_count()];
    for (node, gate) in netlist.gates() {
        let is_product =
            |net: Net| matches!((gate, netlist.gate(net.node())), (Gate::And(..), Gate::Xor(..)));
        let paths =
            gate.operands().map(|net| products[net.index()].saturating_add(is_product(net).into()));
        products[node.index()] = paths.max().unwrap_or(0);
    }
    let deep = netlist.gates().filter(|(node, _)| products[node.index()] >= PRODUCTS);
    // Each with the lanes in which it has been high, and low.
    let mut silent: Vec<(Net, u64, u64)> = deep.map(|(node, _)| (Net::of(node), 0, 0)).collect();
    let sources: Vec<Net> = (netlist.gates().skip(1))
        .filter_map(|(node, gate)| (!gate.is_logic()).then_some(Net::of(node)))
        .collect();
    let (mut evaluator, mut random) = (Evaluator::new(netlist), Rng::with_seed(0));
    for _ in 0..ROUNDS {
        if silent.is_empty() {
            break;
        }
        sources.iter().for_each(|&net| evaluator.set_net(net, random.u64(..)));
        evaluator.settle();
        silent.retain_mut(|(net, high, low)| {
            (*high, *low) = (*high | evaluator.value(*net), *low | evaluator.value(!*net));
            *high == 0 || *low == 0
        });
    }
    !silent.is_empty()
}
