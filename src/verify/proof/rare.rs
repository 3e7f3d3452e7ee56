//! Finds inputs that raise the gates which random inputs leave at rest. A circuit that is wrong for
//! a few inputs only must tell them from the others, and so has such a gate.

use fastrand::Rng;

use super::logic::Logic;
use super::solver::{Answer, Solver};
use crate::netlist::{Evaluator, Gate, Net};

const ROUNDS: usize = 64;
/// Those nearest to the outputs are tried.
const MAX_GATES: usize = 64;

/// Each net is low for all random inputs.
fn resting(logic: &Logic) -> Vec<Net> {
    let (mut evaluator, mut random) = (Evaluator::new(&logic.netlist), Rng::with_seed(0));
    let gates =
        logic.netlist.gates().filter(|(_, gate)| matches!(gate, Gate::And(..) | Gate::Mux { .. }));
    let mut nets: Vec<Net> = gates.flat_map(|(node, _)| [Net::of(node), !Net::of(node)]).collect();
    for _ in 0..ROUNDS {
        logic.inputs().iter().for_each(|&input| evaluator.set_net(input, random.u64(..)));
        evaluator.settle();
        nets.retain(|&net| evaluator.value(net) == 0);
    }
    nets
}

pub(super) fn inputs(logic: &Logic) -> Vec<Vec<bool>> {
    let raising = |net: Net| {
        let mut netlist = logic.netlist.clone();
        netlist.outputs[0].bits = vec![net];
        match Solver::brief().find(&Logic::new(&netlist)) {
            Answer::At(input) => Some(input),
            Answer::Never | Answer::Unknown => None,
        }
    };
    resting(logic).into_iter().rev().take(MAX_GATES).filter_map(raising).collect()
}
