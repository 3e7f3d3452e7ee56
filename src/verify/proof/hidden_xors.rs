//! Finds the XORs that a text spells with AND, OR and multiplexers, as synthesised netlists do.
//!
//! From each such gate a window grows towards the inputs. Where the gate's truth table over the
//! window's edge is a parity, that parity replaces it. The cost is linear in the gates.

use std::cmp::Reverse;

use super::logic::Logic;
use crate::netlist::{Copier, Gate, INPUT_TABLES, Net, Netlist, NodeId, all_lanes};

const MAX_WINDOW: usize = 16;

/// `inside` is in topological order, and ends with the gate whose table this gives.
fn truth_table(netlist: &Netlist, edge: &[NodeId], inside: &[NodeId]) -> u64 {
    let mut tables: Vec<(NodeId, u64)> = edge.iter().copied().zip(INPUT_TABLES).collect();
    let mut table = 0;
    for &node in inside {
        let value = |net: Net| {
            let entry = tables.iter().find(|entry| entry.0 == net.node());
            entry.map_or(0, |entry| entry.1) ^ all_lanes(net.is_inverted())
        };
        table = netlist.gate(node).lanes(value).expect("only logic is inside a window");
        tables.push((node, table));
    }
    table
}

/// The nets whose sum a gate is, if a small window shows it.
fn as_sum(netlist: &Netlist, root: NodeId) -> Option<Vec<Net>> {
    let (mut edge, mut inside) = (vec![root], Vec::new());
    while inside.len() < MAX_WINDOW {
        let is_new = |node: &NodeId| !edge.contains(node) && !inside.contains(node);
        let beyond = |node: NodeId| netlist.gate(node).operands().map(Net::node).filter(is_new);
        let is_xor = |node: NodeId| matches!(netlist.gate(node), Gate::Xor(..));
        let gates = edge.iter().copied().filter(|&node| netlist.gate(node).is_logic());
        // An XOR on the edge is most likely an operand of the sum, so it opens last.
        let next = gates.min_by_key(|&node| (is_xor(node), beyond(node).count(), Reverse(node)))?;
        edge = edge.iter().copied().filter(|&node| node != next).chain(beyond(next)).collect();
        edge.sort_unstable();
        edge.dedup();
        inside.insert(inside.partition_point(|&node| node < next), next);
        if edge.len() > INPUT_TABLES.len() {
            return None;
        }
        let table = truth_table(netlist, &edge, &inside);
        let terms = || (0..edge.len()).filter(|&leaf| (table >> (1 << leaf) ^ table) & 1 == 1);
        if table == terms().fold((table & 1).wrapping_neg(), |sum, leaf| sum ^ INPUT_TABLES[leaf]) {
            let constant = Net::constant(table & 1 == 1);
            return Some(terms().map(|leaf| Net::of(edge[leaf])).chain([constant]).collect());
        }
    }
    None
}

pub(super) fn expose(logic: &Logic) -> Logic {
    let netlist = &logic.netlist;
    let (mut editor, mut copier) = Copier::open(netlist, |_| true);
    for (node, gate) in netlist.gates() {
        let candidate = matches!(gate, Gate::And(..) | Gate::Mux { .. });
        match candidate.then(|| as_sum(netlist, node)).flatten() {
            Some(terms) => copier.define(node, editor.xor_all(&copier.nets(&terms))),
            None => copier.copy_gate(&mut editor, node),
        }
    }
    Logic::new(&copier.close(editor))
}
