//! Structural hashing, widened to whole sums: merges XOR gates that add the same terms in different
//! ways, as two regions may. Left in place, such a pair sets synthesis a parity proof that can take
//! it minutes. Linear time.

use rustc_hash::FxHashMap;

use super::linear::Cell;
use super::sweep;
use super::timing::Timing;
use crate::netlist::{Copier, Gate, Net, Netlist};

/// Also sweeps. The first of equal sums stays. If it is the deeper one, only cells with a margin
/// take it: synthesis would, but a depth bound must hold.
pub(super) fn run(netlist: &Netlist, cell: &Cell) -> Netlist {
    // An equal sum may pass through terms that cancel, and a register can hold an unknown.
    if netlist.is_clocked() || !netlist.instances.is_empty() {
        return sweep::gates(netlist);
    }
    let (timing, mut random) = (Timing::of(netlist, cell.inputs), fastrand::Rng::with_seed(0));
    let mut sums = vec![0_u128; netlist.node_count()];
    let mut first: FxHashMap<u128, Net> = FxHashMap::default();
    let (mut editor, mut copier) = Copier::open(netlist, |_| true);
    for (node, gate) in netlist.gates() {
        sums[node.index()] = match gate {
            Gate::Zero => 0,
            Gate::Xor(a, b) => sums[a.index()] ^ sums[b.index()],
            _ => random.u128(..),
        };
        let (own, equal) =
            (Net::of(node), *first.entry(sums[node.index()]).or_insert(Net::of(node)));
        // Within a table, a sum of the same level may still need more inputs.
        let is_early = timing.level(equal) + u32::from(cell.inputs > 2) <= timing.level(own);
        match equal != own && (is_early || cell.has_margin) {
            true => copier.define(node, copier.net(equal)),
            false => copier.copy_gate(&mut editor, node),
        }
    }
    sweep::gates(&copier.close(editor))
}
