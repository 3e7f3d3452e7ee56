//! Proves by SAT that a rewritten net equals the one that it replaces.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::netlist::sat::{Answer, Window};
use crate::netlist::{Net, Netlist, NodeId};

/// One try at a proof.
#[derive(Clone, Copy)]
pub(super) struct Attempt {
    /// The old gates that the window takes in.
    gates: usize,
    /// What the solver may spend on it.
    conflicts: u64,
}

/// For a net whose readers can still be proved without it.
pub(super) const BRIEF: &[Attempt] =
    &[Attempt { gates: 40, conflicts: 500 }, Attempt { gates: 300, conflicts: 2000 }];
pub(super) const THOROUGH: &[Attempt] = &[
    Attempt { gates: 40, conflicts: 500 },
    Attempt { gates: 300, conflicts: 10_000 },
    Attempt { gates: 1500, conflicts: 50_000 },
    Attempt { gates: usize::MAX, conflicts: 200_000 },
];

/// Adds up to `most` gates that `enters` accepts, nearest first. Gives the nodes where it stopped.
fn grow(
    netlist: &Netlist,
    window: &mut Vec<NodeId>,
    from: &[NodeId],
    most: usize,
    enters: impl Fn(NodeId) -> bool,
) -> Vec<NodeId> {
    let (mut seen, mut open) = (FxHashSet::default(), VecDeque::from(from.to_vec()));
    let (start, mut border) = (window.len(), Vec::new());
    while let Some(node) = open.pop_front() {
        if !seen.insert(node) {
            continue;
        }
        if enters(node) && window.len() - start < most {
            window.push(node);
            open.extend(netlist.gate(node).operands().map(Net::node));
        } else {
            border.push(node);
        }
    }
    border
}

/// The nodes from `first_new` on are the rewrite. The first window ends where they end; each later
/// one reaches further back, since a rewrite may rest on what those nodes have in common.
pub(super) fn is_proved(
    netlist: &Netlist,
    [old, new]: [Net; 2],
    first_new: usize,
    attempts: &[Attempt],
) -> bool {
    if old == new {
        return true;
    }
    let mut rewritten = Vec::new();
    let read =
        grow(netlist, &mut rewritten, &[new.node()], usize::MAX, |node| node.index() >= first_new);
    let holds = |from: &[NodeId], Attempt { gates, conflicts }, enters: &dyn Fn(NodeId) -> bool| {
        let mut nodes = rewritten.clone();
        grow(netlist, &mut nodes, from, gates, enters);
        let differ: [&[Net]; 2] = [&[old, new], &[!old, !new]];
        Window { netlist, nodes: &nodes }.satisfy(&differ, &[], conflicts, &|_| ()) == Answer::Never
    };
    let ends: FxHashSet<NodeId> = read.iter().copied().collect();
    let both = [&[old.node()], &read[..]].concat();
    let first = Attempt { gates: 4 * rewritten.len() + 60, conflicts: 2000 };
    holds(&[old.node()], first, &|node| !ends.contains(&node))
        || attempts.iter().any(|&attempt| holds(&both, attempt, &|_| true))
}
