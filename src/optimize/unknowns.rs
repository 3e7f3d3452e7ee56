//! Where cancellation is safe. In a four-state simulator `x ^ x` is unknown, so a sum must not be
//! routed through a signal that may be unknown while the sum is not.

use fixedbitset::FixedBitSet;

use crate::netlist::{Gate, Net, Netlist, NodeId};

/// Stands for state that may hold an unknown after reset, and for words past the 127th.
const SUSPECT: u128 = 1 << 127;

/// For each node of a clocked netlist, the ports and registers that it is computed from, a bit each.
pub(super) struct Origins(Option<Vec<u128>>);

/// The nodes that a register without reset, a RAM or an instance can reach in any number of clocks.
fn tainted(netlist: &Netlist) -> FixedBitSet {
    let mut loads = vec![Vec::new(); netlist.node_count()];
    let mut stack: Vec<Net> = netlist.memories.iter().flat_map(|m| m.q.clone()).collect();
    // A sum that went through an instance's outputs might also close a loop round it.
    stack.extend(netlist.instances.iter().flat_map(|instance| &instance.outputs));
    for register in &netlist.registers {
        for (&q, &d) in register.q.iter().zip(&register.d) {
            [d, register.enable, register.clear].iter().for_each(|pin| loads[pin.index()].push(q));
            stack.extend((!register.resets).then_some(q));
        }
    }
    let mut tainted = FixedBitSet::with_capacity(netlist.node_count());
    while let Some(net) = stack.pop() {
        if !tainted.put(net.index()) {
            stack.extend(netlist.graph().neighbors(net.node()).map(Net::of));
            stack.extend(&loads[net.index()]);
        }
    }
    tainted
}

impl Origins {
    pub fn of(netlist: &Netlist) -> Self {
        if !netlist.is_clocked() && netlist.instances.is_empty() {
            return Self(None);
        }
        let (tainted, ports) = (tainted(netlist), netlist.inputs.len() as u32);
        let mut origins: Vec<u128> = Vec::with_capacity(netlist.node_count());
        for (node, gate) in netlist.gates() {
            origins.push(match gate {
                _ if tainted.contains(node.index()) => SUSPECT,
                Gate::Input { port, .. } => 1 << port.min(127),
                Gate::Flop { register, .. } => 1 << (ports + register).min(127),
                _ => gate.operands().fold(0, |all, net| all | origins[net.index()]),
            });
        }
        Self(Some(origins))
    }

    /// Whether any of `sums` may take in the terms of any other. An idle port may be unknown as a
    /// whole, so all must read the same words already.
    pub fn allow_mixing(&self, sums: &[NodeId]) -> bool {
        let Some(origins) = &self.0 else { return true };
        let first = sums.first().map_or(0, |sum| origins[sum.index()]);
        first & SUSPECT == 0 && sums.iter().all(|sum| origins[sum.index()] == first)
    }
}
