//! A finished circuit: gates, ports, registers, memories and instances.

use std::sync::Arc;

use petgraph::graph::DiGraph;

use super::Reset;
use super::{Lut, MOST_INPUTS, Net, NodeId, look_up_lanes};

/// What drives a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Gate {
    /// Node 0, and no other.
    Zero,
    Input {
        port: u32,
        bit: u32,
    },
    /// High while the reset is active, whatever its kind.
    Reset,
    Flop {
        register: u32,
        bit: u32,
    },
    /// A bit of a memory's registered read data.
    Read {
        memory: u32,
        bit: u32,
    },
    /// A bit of an instance's outputs, all its ports in a row.
    Result {
        instance: u32,
        bit: u32,
    },
    /// The operands are never inverted.
    Xor(Net, Net),
    And(Net, Net),
    /// A gate of its own, since XOR and AND would spread an unknown from the idle input.
    Mux {
        select: Net,
        one: Net,
        zero: Net,
    },
    /// Only in a netlist that has been mapped, which is the last step before it is written.
    Lut(Lut),
}

/// A pattern for the gates without operands. Unlike `_`, it lets the compiler ask about a new kind.
macro_rules! any_source {
    () => {
        Gate::Zero
            | Gate::Input { .. }
            | Gate::Reset
            | Gate::Flop { .. }
            | Gate::Read { .. }
            | Gate::Result { .. }
    };
}
pub(crate) use any_source;

impl Gate {
    pub fn operands(self) -> impl Iterator<Item = Net> {
        let (nets, count) = match self {
            Gate::Xor(a, b) | Gate::And(a, b) => ([a, b, b, b, b, b], 2),
            Gate::Mux { select, one, zero } => ([select, one, zero, zero, zero, zero], 3),
            Gate::Lut(lut) => (lut.inputs, lut.inputs().len()),
            any_source!() => ([Net::ZERO; MOST_INPUTS], 0),
        };
        nets.into_iter().take(count)
    }

    /// Its value in 64 lanes, from those of its operands. None unless it is logic.
    #[inline]
    pub fn lanes(self, mut value: impl FnMut(Net) -> u64) -> Option<u64> {
        Some(match self {
            Gate::Xor(a, b) => value(a) ^ value(b),
            Gate::And(a, b) => value(a) & value(b),
            Gate::Mux { select, one, zero } => {
                let select = value(select);
                select & value(one) | !select & value(zero)
            }
            Gate::Lut(lut) => look_up_lanes(lut.table, &lut.inputs.map(value)),
            any_source!() => return None,
        })
    }

    pub fn is_logic(self) -> bool {
        matches!(self, Gate::Xor(..) | Gate::And(..) | Gate::Mux { .. } | Gate::Lut(_))
    }
}

/// An index into [`Netlist::sections`].
pub(crate) type SectionId = usize;

/// A visible part of a circuit, such as the syndrome. Its wires are named after it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Section {
    pub name: String,
    pub comment: String,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub gate: Gate,
    pub section: SectionId,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Port {
    pub name: String,
    /// What it carries, for the reader of the text.
    pub comment: String,
    pub bits: Vec<Net>,
    /// Declared without a range. A word that happens to be one bit wide keeps its range.
    pub scalar: bool,
}

/// Flip-flops that share an enable. At each clock, in this order of priority: reset (if `resets`)
/// loads `initial`; a low `enable` holds; `clear` loads `initial`; else `d` is loaded.
#[derive(Clone, Debug)]
pub(crate) struct Register {
    /// Unique among a netlist's ports, registers and memories.
    pub name: String,
    pub section: SectionId,
    pub q: Vec<Net>,
    pub d: Vec<Net>,
    pub enable: Net,
    pub clear: Net,
    pub initial: Vec<bool>,
    pub resets: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct WritePort {
    pub enable: Net,
    pub address: Vec<Net>,
    pub data: Vec<Net>,
    /// Nothing uses the result of reading a word in the clock that writes it, so synthesis need
    /// not add logic to return the old value.
    pub collision_free: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum MemoryContents {
    Ram(WritePort),
    /// One value per word, at most 64 bits wide.
    Rom(Vec<u64>),
}

/// A synchronous memory without reset. `q` follows `read_address` one enabled clock later; a read
/// of the word being written gives its old value.
#[derive(Clone, Debug)]
pub(crate) struct Memory {
    pub name: String,
    pub section: SectionId,
    pub words: usize,
    pub q: Vec<Net>,
    pub read_enable: Net,
    pub read_address: Vec<Net>,
    pub contents: MemoryContents,
}

/// On two unsigned words of one width, the lowest bit first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Operator {
    /// It wraps, as does the difference.
    Add,
    Subtract,
    Less,
}

impl Operator {
    /// The same in Verilog, VHDL and C.
    pub fn symbol(self) -> &'static str {
        ["+", "-", "<"][self as usize]
    }

    pub fn result_width(self, operand_width: usize) -> usize {
        if self == Self::Less { 1 } else { operand_width }
    }
}

/// A circuit that is built, optimised and written once, however many instances it has.
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub name: String,
    pub comment: String,
    pub netlist: Netlist,
}

impl Definition {
    pub fn module_name(&self, parent: &str) -> String {
        format!("{parent}_{}", self.name)
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Cell {
    /// Each output is the input beside it, which may have been made later. No finished netlist has one.
    Wire,
    /// Its inputs are the left operand, then the right one.
    Operator(Operator),
    Module(Arc<Definition>),
}

impl Cell {
    pub fn is_clocked(&self) -> bool {
        matches!(self, Cell::Module(definition) if definition.netlist.is_clocked())
    }

    pub fn is_module(&self) -> bool {
        matches!(self, Cell::Module(_))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Instance {
    pub name: String,
    pub section: SectionId,
    pub cell: Cell,
    /// All ports in a row, as are the outputs.
    pub inputs: Vec<Net>,
    pub outputs: Vec<Net>,
}

impl Instance {
    /// Of an operator.
    pub fn operands(&self) -> (&[Net], &[Net]) {
        self.inputs.split_at(self.inputs.len() / 2)
    }
}

/// A circuit with at most one clock. Operands precede their gate, so node order is topological.
/// The clock and the reset are not among `inputs`: a clocked netlist always has both.
#[derive(Clone, Debug, Default)]
pub(crate) struct Netlist {
    /// Edges run from an operand to its gate. State breaks every loop, so the graph is acyclic.
    pub(super) graph: DiGraph<Node, ()>,
    pub sections: Vec<Section>,
    pub inputs: Vec<Port>,
    /// Where gates read the reset.
    pub reset: Option<Net>,
    pub outputs: Vec<Port>,
    pub registers: Vec<Register>,
    pub memories: Vec<Memory>,
    /// To the gates, an instance is like state: its outputs are sources, and its inputs roots.
    pub instances: Vec<Instance>,
    /// What the author called some words and bits.
    pub names: Vec<(String, Vec<Net>)>,
}

impl Netlist {
    pub fn graph(&self) -> &DiGraph<Node, ()> {
        &self.graph
    }

    pub fn node_count(&self) -> usize {
        self.graph.node_count()
    }

    pub fn gate(&self, node: NodeId) -> Gate {
        self.graph[node].gate
    }

    pub fn section_of(&self, node: NodeId) -> SectionId {
        self.graph[node].section
    }

    /// Every node, operands first.
    pub fn gates(&self) -> impl DoubleEndedIterator<Item = (NodeId, Gate)> + '_ {
        self.graph.node_indices().map(|node| (node, self.gate(node)))
    }

    /// The nodes that have operands, in the same order.
    pub fn logic(&self) -> impl DoubleEndedIterator<Item = (NodeId, Gate)> + '_ {
        self.gates().filter(|(_, gate)| gate.is_logic())
    }

    pub fn input_nets(&self) -> impl Iterator<Item = Net> + '_ {
        self.inputs.iter().flat_map(|port| port.bits.iter().copied())
    }

    pub fn output_nets(&self) -> impl Iterator<Item = Net> + '_ {
        self.outputs.iter().flat_map(|port| port.bits.iter().copied())
    }

    pub fn input(&self, name: &str) -> Option<&Port> {
        self.inputs.iter().find(|port| port.name == name)
    }

    pub fn output(&self, name: &str) -> Option<&Port> {
        self.outputs.iter().find(|port| port.name == name)
    }

    pub fn is_mapped(&self) -> bool {
        self.gates().any(|(_, gate)| matches!(gate, Gate::Lut(_)))
    }

    pub fn is_clocked(&self) -> bool {
        !self.registers.is_empty()
            || !self.memories.is_empty()
            || self.instances.iter().any(|instance| instance.cell.is_clocked())
    }

    /// What registers, memories and instances read, each net with the section of its reader.
    pub fn pins(&self) -> impl Iterator<Item = (Net, SectionId)> + '_ {
        let registers = self.registers.iter().map(|it| (it.pins(), it.section));
        let memories = self.memories.iter().map(|it| (it.pins(), it.section));
        let instances = self.instances.iter().map(|it| (it.inputs.clone(), it.section));
        let readers = registers.chain(memories).chain(instances);
        readers.flat_map(|(pins, section)| pins.into_iter().map(move |net| (net, section)))
    }

    /// Where combinational logic ends: the outputs, and those pins.
    pub fn roots(&self) -> impl Iterator<Item = Net> + '_ {
        self.output_nets().chain(self.pins().map(|(net, _)| net))
    }

    /// Where it begins: inputs, the outputs of state and of instances, and the reset.
    pub fn sources(&self) -> impl Iterator<Item = Net> + '_ {
        let flops = self.registers.iter().flat_map(|register| &register.q);
        let reads = self.memories.iter().flat_map(|memory| &memory.q);
        let results = self.instances.iter().flat_map(|instance| &instance.outputs);
        self.input_nets().chain(flops.chain(reads).chain(results).copied()).chain(self.reset)
    }

    /// For each node, the gates and the roots that read it.
    pub fn fanouts(&self) -> Vec<u32> {
        let mut fanouts = vec![0; self.node_count()];
        let operands = self.gates().flat_map(|(_, gate)| gate.operands());
        operands.chain(self.roots()).for_each(|net| fanouts[net.index()] += 1);
        fanouts
    }

    pub fn gate_count(&self) -> usize {
        self.logic().count()
    }

    pub fn flop_count(&self) -> usize {
        self.registers.iter().map(|register| register.q.len()).sum()
    }
}

impl Register {
    /// Every net that the register reads.
    pub fn pins(&self) -> Vec<Net> {
        [&self.d[..], &[self.enable, self.clear]].concat()
    }
}

impl Memory {
    /// Every net that the memory reads.
    pub fn pins(&self) -> Vec<Net> {
        let mut pins = vec![self.read_enable];
        pins.extend(&self.read_address);
        if let MemoryContents::Ram(write) = &self.contents {
            pins.push(write.enable);
            pins.extend(write.address.iter().chain(&write.data));
        }
        pins
    }
}

/// A netlist with what an emitter needs to write it down.
#[derive(Clone, Debug)]
pub(crate) struct Module {
    pub name: String,
    /// The opening comment as (label, text). The text may hold anything a user typed: emitters
    /// escape and wrap it.
    pub header: Vec<(String, String)>,
    pub reset: Reset,
    /// The clock and the reset go by AXI's names.
    pub axi_names: bool,
    pub netlist: Netlist,
}

impl Module {
    /// The names of its clock and its reset.
    pub fn clocking(&self) -> [&'static str; 2] {
        if self.axi_names { ["aclk", "aresetn"] } else { ["clk", self.reset.port_name()] }
    }
}
