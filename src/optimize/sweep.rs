//! Folds constants, hashes by structure, and drops the gates and the state that no output needs.

use crate::netlist::{Copier, Gate, Net, Netlist, NodeId};

/// The nodes that the outputs need in any clock; with `keep_state`, those of all roots.
fn needed(netlist: &Netlist, keep_state: bool) -> Vec<bool> {
    let mut needed = vec![false; netlist.node_count()];
    let mut stack: Vec<Net> =
        if keep_state { netlist.roots().collect() } else { netlist.output_nets().collect() };
    while let Some(net) = stack.pop() {
        if std::mem::replace(&mut needed[net.index()], true) {
            continue;
        }
        match netlist.gate(net.node()) {
            Gate::Flop { register, bit } => {
                let register = &netlist.registers[register as usize];
                stack.extend([register.d[bit as usize], register.enable, register.clear]);
            }
            Gate::Read { memory, .. } => stack.extend(netlist.memories[memory as usize].pins()),
            Gate::Result { instance, .. } => {
                stack.extend(&netlist.instances[instance as usize].inputs)
            }
            gate => stack.extend(gate.operands()),
        }
    }
    needed
}

fn sweep(netlist: &Netlist, keep_state: bool) -> Netlist {
    let needed = needed(netlist, keep_state);
    let is_needed = |node: NodeId| needed[node.index()];
    let (mut editor, mut copier) = Copier::open(netlist, |node| keep_state || is_needed(node));
    for (node, _) in netlist.gates().filter(|&(node, _)| is_needed(node)) {
        copier.copy_gate(&mut editor, node);
    }
    copier.close(editor)
}

/// Drops unused gates, and leaves every register and memory in its place.
pub(super) fn gates(netlist: &Netlist) -> Netlist {
    sweep(netlist, true)
}

/// Only folds and sweeps: for a netlist made of optimised parts.
pub(crate) fn tidy(netlist: &Netlist) -> Netlist {
    // The editor folded every gate when it was made, so one sweep leaves nothing to fold.
    sweep(netlist, false)
}
