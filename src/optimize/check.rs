//! Holds the result of a pass against what it was given.

use fastrand::Rng;

use super::linear::Network;
use crate::error::{Error, Result};
use crate::netlist::{Evaluator, Gate, Net, Netlist, counting_lanes};

fn verdict(same: bool, what: &str) -> Result<()> {
    same.then_some(()).ok_or_else(|| {
        Error::own_fault(format!("the optimiser changed {what}; nothing was written"))
    })
}

/// Exact, for a linear region wherever it lies.
pub(super) fn same_map(given: &Network, found: &Network) -> Result<()> {
    verdict(given.equivalent(found), "a linear map")
}

/// Rounds of 64 vectors: many on a small netlist, where they cost little.
fn rounds(netlist: &Netlist) -> usize {
    (2_000_000 / netlist.node_count()).clamp(32, 256)
}

/// Random lanes. Wide ANDs and ORs rarely change on even odds, so the odds vary with the round.
fn lanes(random: &mut Rng, round: usize) -> u64 {
    let sparse = (0..=round / 2 % 8).fold(u64::MAX, |lanes, _| lanes & random.u64(..));
    if round.is_multiple_of(2) { sparse } else { !sparse }
}

/// Gives the same lanes to a net of each netlist, pair by pair, and lets both settle.
fn apply(both: &mut [Evaluator; 2], nets: &[(Net, Net)], mut value: impl FnMut(usize) -> u64) {
    for (place, &(before, after)) in nets.iter().enumerate() {
        let lanes = value(place);
        both[0].set_net(before, lanes);
        both[1].set_net(after, lanes);
    }
    both.iter_mut().for_each(Evaluator::settle);
}

/// Compares the logic between the ports and the state, which both must have alike. It is exact
/// where the logic is linear or has up to 14 inputs, and a simulation elsewhere.
pub(super) fn same_logic(before: &Netlist, after: &Netlist) -> Result<()> {
    let [ours, theirs] = [before, after].map(|netlist| netlist.sources().collect::<Vec<_>>());
    let alike = ours.len() == theirs.len() && before.roots().count() == after.roots().count();
    verdict(alike, "the ports or the state")?;
    let sources: Vec<(Net, Net)> = ours.into_iter().zip(theirs).collect();
    let mut both = [before, after].map(Evaluator::between_instances);
    let roots: Vec<(Net, Net)> = before.roots().zip(after.roots()).collect();
    let mut agree = |value: &mut dyn FnMut(usize) -> u64| {
        apply(&mut both, &sources, value);
        roots.iter().all(|&(a, b)| both[0].value(a) == both[1].value(b))
    };
    let is_linear =
        |netlist: &Netlist| netlist.logic().all(|(_, gate)| matches!(gate, Gate::Xor(..)));
    let same = if is_linear(before) && is_linear(after) {
        // Every unit vector, and zero in the lane after the last.
        (0..=sources.len() / 64)
            .all(|round| agree(&mut |place| u64::from(place / 64 == round) << (place % 64)))
    } else if sources.len() <= 14 {
        let rounds = (1_u64 << sources.len()).div_ceil(64);
        (0..rounds).all(|round| agree(&mut |place| counting_lanes(round, place)))
    } else {
        let mut random = Rng::with_seed(1);
        (0..rounds(before)).all(|round| agree(&mut |_| lanes(&mut random, round)))
    };
    verdict(same, "the circuit's function")
}

/// Checks that `after`, whose further inputs are held high, is `before` delayed by `latency`.
pub(super) fn same_but_later(before: &Netlist, after: &Netlist, latency: usize) -> Result<()> {
    let shared: Vec<(Net, Net)> = before.input_nets().zip(after.input_nets()).collect();
    let mut both = [before, after].map(Evaluator::between_instances);
    after.input_nets().for_each(|net| both[1].set_net(net, u64::MAX));
    let (mut expected, mut random) = (Vec::new(), Rng::with_seed(3));
    let outputs = |of: &Evaluator| Vec::from_iter(of.netlist().output_nets().map(|n| of.value(n)));
    let same = (0..latency + rounds(before)).all(|clock| {
        apply(&mut both, &shared, |_| lanes(&mut random, clock));
        expected.push(outputs(&both[0]));
        let got = outputs(&both[1]);
        both[1].clock(false);
        clock < latency || got.starts_with(&expected[clock - latency])
    });
    verdict(same, "the circuit's function while placing registers")
}
