//! Gathers wires that are alike into vectors, and names each after what it drives.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Expression;
use super::expressions::{Expressions, LEAST_VECTOR, widened};
use crate::emit::names::stem;
use crate::netlist::{MemoryContents, Net, Netlist, NodeId};

/// How many wires ahead the next bit of a vector is looked for.
const LOOK_AHEAD: usize = 12;

/// The wires that are still to be declared, operands first.
pub(super) struct Queue<'a> {
    netlist: &'a Netlist,
    order: Vec<NodeId>,
    next: usize,
    open: FxHashSet<NodeId>,
}

impl<'a> Queue<'a> {
    pub fn new(netlist: &'a Netlist, order: Vec<NodeId>) -> Self {
        Self { netlist, open: order.iter().copied().collect(), order, next: 0 }
    }

    /// Whether all the wires that a node reads are declared.
    fn is_ready(&self, node: NodeId, expressions: &Expressions) -> bool {
        self.netlist.gate(node).operands().map(Net::node).all(|operand| {
            expressions.is_placed(operand)
                || !self.open.contains(&operand) && self.is_ready(operand, expressions)
        })
    }

    /// The bits of the next wire and its value. The caller places them.
    pub fn pop(&mut self, expressions: &Expressions) -> Option<(Vec<NodeId>, Expression)> {
        self.next += self.order[self.next..].iter().position(|node| self.open.contains(node))?;
        let first = self.order[self.next];
        let (mut bits, mut value, mut at) = (vec![first], expressions.definition(first), self.next);
        let section = self.netlist.section_of(first);
        let joins = |node: NodeId| {
            self.netlist.section_of(node) == section
                && self.open.contains(&node)
                && self.is_ready(node, expressions)
        };
        while let Some((found, wider)) =
            (self.order.iter().enumerate().skip(at + 1).take(LOOK_AHEAD))
                .filter(|&(_, &node)| joins(node))
                .find_map(|(found, &node)| {
                    Some((found, widened(&value, &expressions.definition(node))?))
                })
        {
            bits.push(self.order[found]);
            (at, value) = (found, wider);
        }
        if bits.len() < LEAST_VECTOR {
            (bits, value) = (vec![first], expressions.definition(first));
        }
        bits.iter().for_each(|node| _ = self.open.remove(node));
        Some((bits, value))
    }
}

/// A name for each word or bit of nets that drives a port or a pin of state. Ports take precedence.
pub(super) fn names_by_use(netlist: &Netlist) -> FxHashMap<Vec<Net>, String> {
    let mut names = FxHashMap::default();
    for register in netlist.registers.iter().rev() {
        let name = stem(&register.name);
        names.insert(register.d.clone(), format!("{name}_next"));
        names.insert(vec![register.clear], format!("{name}_clear"));
        names.insert(vec![register.enable], format!("{name}_enable"));
    }
    for memory in &netlist.memories {
        let name = stem(&memory.name);
        names.insert(vec![memory.read_enable], format!("{name}_reads"));
        if let MemoryContents::Ram(write) = &memory.contents {
            names.insert(vec![write.enable], format!("{name}_writes"));
        }
    }
    for port in netlist.outputs.iter().rev() {
        for (bit, &net) in port.bits.iter().enumerate() {
            let name = if port.scalar { port.name.clone() } else { format!("{}_{bit}", port.name) };
            names.insert(vec![net], name);
        }
        names.extend((port.bits.len() > 1).then(|| (port.bits.clone(), port.name.clone())));
    }
    names
}
