//! Rebuilds a tree of ANDs, or of ORs, where joining its earliest operands first saves a level.
//! Shared gates stay as they are, so it never adds a gate.

use super::equivalence::{THOROUGH, is_proved};
use super::linear::Cell;
use super::sweep;
use super::timing::Timing;
use crate::netlist::{Copier, Gate, Net, Netlist};

pub(super) fn run(netlist: &Netlist, width: usize) -> Netlist {
    let (cell, fanouts) = (Cell::new(width), netlist.fanouts());
    let is_inner = |net: Net| {
        let lone = !net.is_inverted() && fanouts[net.index()] == 1;
        lone && matches!(netlist.gate(net.node()), Gate::And(..))
    };
    let mut is_top = vec![true; netlist.node_count()];
    for (_, gate) in netlist.gates().filter(|(_, gate)| matches!(gate, Gate::And(..))) {
        gate.operands().filter(|&net| is_inner(net)).for_each(|net| is_top[net.index()] = false);
    }
    let (mut editor, mut copier) = Copier::open(netlist, |_| true);
    let mut timing = Timing::new(width);
    for (node, gate) in netlist.gates() {
        copier.copy_gate(&mut editor, node);
        if !matches!(gate, Gate::And(..)) || !is_top[node.index()] {
            continue;
        }
        let (mut leaves, mut stack) = (Vec::new(), Vec::from_iter(gate.operands()));
        while let Some(net) = stack.pop() {
            match is_inner(net) {
                true => stack.extend(netlist.gate(net.node()).operands()),
                false => leaves.push(copier.net(net)),
            }
        }
        leaves.sort_unstable();
        leaves.dedup();
        timing.follow(&editor.netlist);
        let terms = leaves.iter().map(|&leaf| (timing.level(leaf), leaf));
        if cell.level(terms.clone().map(|term| term.0)) < timing.level(copier.net(Net::of(node))) {
            let (old, first_new) = (copier.net(Net::of(node)), editor.netlist.node_count());
            let new = cell.tree(terms, |nets| editor.and_all(nets)).1;
            if is_proved(&editor.netlist, [old, new], first_new, THOROUGH) {
                copier.define(node, new);
            }
        }
    }
    sweep::gates(&copier.close(editor))
}
