//! Gathers wires that are alike into vectors, and names each after what it drives.

use rustc_hash::{FxHashMap, FxHashSet};

use super::expressions::{Expressions, LEAST_VECTOR, widened};
use crate::emit::names::stem;
use crate::netlist::{Gate, MemoryContents, Net, Netlist, NodeId};

/// How many wires ahead the next bit of a vector is looked for.
const LOOK_AHEAD: usize = 12;

/// Combinational logic keeps the optimiser's order of wires, on which ABC's result depends: with its
/// syndrome as a vector, the SECDED (39,32) decoder takes 68 six-input LUTs in Yosys 0.23, not 60.
fn has_vectors(netlist: &Netlist) -> bool {
    netlist.is_clocked()
}

/// The wires that are still to be declared, operands first.
pub(super) struct Queue<'a> {
    netlist: &'a Netlist,
    order: Vec<NodeId>,
    next: usize,
    open: FxHashSet<NodeId>,
    /// The wires that together drive a register or a port, by the last of them.
    words: FxHashMap<NodeId, Vec<NodeId>>,
    in_word: FxHashSet<NodeId>,
}

impl<'a> Queue<'a> {
    pub fn new(netlist: &'a Netlist, order: Vec<NodeId>) -> Self {
        let open: FxHashSet<NodeId> = order.iter().copied().collect();
        // The first wire that reads each node, directly or inside an expression.
        let mut first_reader = vec![usize::MAX; netlist.node_count()];
        for (node, gate) in netlist.gates().rev() {
            let is_wire = open.contains(&node) || !gate.is_logic();
            let reader = if is_wire { node.index() } else { first_reader[node.index()] };
            for net in netlist.fanin(node) {
                first_reader[net.index()] = first_reader[net.index()].min(reader);
            }
        }
        let (mut words, mut in_word) = (FxHashMap::default(), FxHashSet::default());
        let ports = netlist.outputs.iter().map(|port| &port.bits).filter(|_| has_vectors(netlist));
        let named = netlist.names.iter().map(|(_, word)| word);
        for word in named.chain(ports).chain(netlist.registers.iter().map(|register| &register.d)) {
            let bits: Vec<NodeId> = word.iter().map(|net| net.node()).collect();
            let Some(&last) = bits.iter().max().filter(|_| bits.len() >= LEAST_VECTOR) else {
                continue;
            };
            // A bit that fed another would make the vector a loop to Verilator.
            let fits = |node: &&NodeId| {
                open.contains(*node)
                    && !in_word.contains(*node)
                    && !matches!(netlist.gate(**node), Gate::Lut(_))
                    && netlist.section_of(**node) == netlist.section_of(last)
                    && first_reader[node.index()] > last.index()
            };
            if bits.iter().filter(fits).collect::<FxHashSet<_>>().len() == bits.len() {
                in_word.extend(bits.iter().copied());
                words.insert(last, bits);
            }
        }
        Self { netlist, open, order, next: 0, words, in_word }
    }

    /// Whether all the wires that a node reads are declared.
    fn is_ready(&self, node: NodeId, expressions: &Expressions) -> bool {
        self.netlist.gate(node).operands().map(Net::node).all(|operand| {
            expressions.is_placed(operand)
                || !self.open.contains(&operand)
                    && self.netlist.gate(operand).is_logic()
                    && self.is_ready(operand, expressions)
        })
    }

    /// The wire at the head, and those soon after it that one expression can say too.
    fn alike(&self, expressions: &Expressions) -> Vec<NodeId> {
        let first = self.order[self.next];
        let (mut bits, mut value) = (vec![first], expressions.definition(first));
        let joins = |node: NodeId| {
            has_vectors(self.netlist)
                && self.netlist.section_of(node) == self.netlist.section_of(first)
                && self.open.contains(&node)
                && !self.in_word.contains(&node)
                && self.is_ready(node, expressions)
        };
        let mut last = self.next;
        for (at, &node) in self.order.iter().enumerate().skip(last + 1) {
            if at > last + LOOK_AHEAD {
                break;
            }
            if joins(node)
                && let Some(wider) = widened(&value, &expressions.definition(node))
            {
                bits.push(node);
                (last, value) = (at, wider);
            }
        }
        if bits.len() < LEAST_VECTOR { vec![first] } else { bits }
    }

    /// The node at whose turn the next wire is declared.
    pub fn due(&mut self) -> Option<NodeId> {
        let is_due = |node: &NodeId| {
            self.open.contains(node)
                && (!self.in_word.contains(node) || self.words.contains_key(node))
        };
        self.next += self.order[self.next..].iter().position(is_due)?;
        Some(self.order[self.next])
    }

    /// The bits of the next wire. The caller places them.
    pub fn pop(&mut self, expressions: &Expressions) -> Option<Vec<NodeId>> {
        let due = self.due()?;
        let bits = self.words.remove(&due).unwrap_or_else(|| self.alike(expressions));
        bits.iter().for_each(|node| _ = self.open.remove(node));
        Some(bits)
    }
}

/// A name for each word or bit of nets that has one, or drives a port or a pin of state. Ports take precedence.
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
    for (name, word) in &netlist.names {
        names.insert(word.clone(), stem(name));
        for (bit, &net) in word.iter().enumerate().filter(|_| word.len() > 1) {
            names.insert(vec![net], format!("{}_{bit}", stem(name)));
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
