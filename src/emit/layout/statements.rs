//! Names a netlist's signals and writes each section as statements.

use super::expressions::{Expressions, Root, Run, runs};
use super::processes::{by_controls, process};
use super::tree::{
    Assignment, Block, Expression, Memory, Muxes, RESET, Ram, Signal, SignalId, Slice, Statement,
    Storage,
};
use super::wires::{Queue, names_by_use};
use crate::emit::names::{Names, stem};
use crate::netlist::{self, MemoryContents, Module, Net, Netlist, Port, SectionId};
use crate::options::Reset;

/// A design before it is divided into modules.
pub(super) struct Flat {
    pub signals: Vec<Signal>,
    pub names: Names,
    /// The clock and the reset, where there are any, come first.
    pub inputs: Vec<SignalId>,
    pub outputs: Vec<SignalId>,
    /// One for each section, then one for the outputs that are mere connections.
    pub blocks: Vec<Block>,
}

struct Lowering<'a> {
    netlist: &'a Netlist,
    reset: Reset,
    expressions: Expressions<'a>,
    flat: Flat,
}

/// `own_modules` has a name for each section that becomes a module.
pub(super) fn lower(
    module: &Module,
    muxes: Muxes,
    own_modules: &[Option<String>],
    names: Names,
) -> Flat {
    let netlist = &module.netlist;
    let block = |name: &str, comment: &str| Block {
        name: stem(name),
        comment: comment.into(),
        declares: Vec::new(),
        statements: Vec::new(),
    };
    let sections = netlist.sections.iter().map(|section| block(&section.name, &section.comment));
    let blocks = sections.chain([block("outputs", "Outputs")]).collect();
    let mut lowering = Lowering {
        netlist,
        reset: module.reset,
        expressions: Expressions::new(netlist, &roots(netlist, own_modules), muxes, |_| false),
        flat: Flat { signals: Vec::new(), names, inputs: Vec::new(), outputs: Vec::new(), blocks },
    };
    lowering.ports();
    let registers: Vec<SignalId> = netlist
        .registers
        .iter()
        .map(|register| lowering.state(&register.name, &register.q))
        .collect();
    let reads: Vec<SignalId> = (netlist.memories.iter())
        .map(|memory| lowering.state(&format!("{}_q", stem(&memory.name)), &memory.q))
        .collect();
    lowering.wires();
    for (port, signal) in netlist.outputs.iter().zip(lowering.flat.outputs.clone()) {
        lowering.output(port, signal, own_modules);
    }
    for (memory, signal) in netlist.memories.iter().zip(reads) {
        lowering.memory(memory, signal);
    }
    for group in by_controls(netlist.registers.iter().zip(registers)) {
        let statement = Statement::Process(process(&lowering.expressions, &group, module.reset));
        lowering.flat.blocks[group[0].0.section].statements.push(statement);
    }
    lowering.flat
}

fn roots(netlist: &Netlist, own_modules: &[Option<String>]) -> Vec<Root> {
    let mut roots = Vec::new();
    for net in netlist.output_nets() {
        // Only the top module drives a port.
        roots.push((net, own_modules[netlist.section_of(net.node())].as_ref().map(|_| 0)));
    }
    for register in &netlist.registers {
        roots.extend(register.pins().map(|net| (net, Some(register.section))));
    }
    for memory in &netlist.memories {
        roots.extend(memory.pins().into_iter().map(|net| (net, Some(memory.section))));
    }
    roots
}

impl Lowering<'_> {
    fn declare(&mut self, name: String, width: Option<usize>, stored: bool) -> SignalId {
        self.flat.signals.push(Signal { name, width, stored });
        self.flat.signals.len() - 1
    }

    fn port(&mut self, name: &str, width: Option<usize>) -> SignalId {
        self.flat.names.reserve(name);
        self.declare(name.into(), width, false)
    }

    fn ports(&mut self) {
        let width = |port: &Port| (!port.scalar).then_some(port.bits.len());
        if self.netlist.is_clocked() {
            self.flat.inputs =
                vec![self.port("clk", None), self.port(self.reset.port_name(), None)];
            if let Some(net) = self.netlist.reset {
                self.expressions.place_net(net.invert_if(!self.reset.is_active_high()), RESET);
            }
        }
        for port in &self.netlist.inputs {
            let signal = self.port(&port.name, width(port));
            self.flat.inputs.push(signal);
            self.place(&port.bits, signal);
        }
        for port in &self.netlist.outputs {
            let signal = self.port(&port.name, width(port));
            self.flat.outputs.push(signal);
        }
    }

    fn place(&mut self, bits: &[Net], signal: SignalId) {
        for (bit, net) in bits.iter().enumerate() {
            self.expressions.place(net.node(), signal, bit);
        }
    }

    fn state(&mut self, name: &str, q: &[Net]) -> SignalId {
        let name = self.flat.names.fresh(&stem(name));
        let signal = self.declare(name, (q.len() != 1).then_some(q.len()), true);
        self.place(q, signal);
        signal
    }

    /// A wire takes the name of what it drives, else of its section.
    fn wires(&mut self) {
        let names = names_by_use(self.netlist);
        let mut counts = vec![0; self.flat.blocks.len()];
        let mut queue = Queue::new(self.netlist, std::mem::take(&mut self.expressions.wires));
        while let Some(bits) = queue.pop(&self.expressions) {
            let section = self.netlist.section_of(bits[0]);
            let nets: Vec<Net> = bits.iter().map(|&node| self.expressions.carried(node)).collect();
            let wanted = names.get(&nets).cloned().unwrap_or_else(|| {
                counts[section] += 1;
                format!("{}_n{}", self.flat.blocks[section].name, counts[section] - 1)
            });
            let mut parts =
                runs(bits.iter().map(|&node| self.expressions.definition(node)).collect());
            let signal = match parts.len() {
                1 => self.wire(
                    section,
                    &wanted,
                    (bits.len() > 1).then_some(bits.len()),
                    parts.remove(0).1,
                ),
                _ => {
                    let name = self.flat.names.fresh(&wanted);
                    let signal = self.declare(name, Some(bits.len()), false);
                    self.flat.blocks[section].declares.push(signal);
                    parts.into_iter().for_each(|part| self.assign(section, signal, part));
                    signal
                }
            };
            self.place(&nets, signal);
        }
    }

    fn wire(
        &mut self,
        section: SectionId,
        wanted: &str,
        width: Option<usize>,
        value: Expression,
    ) -> SignalId {
        let name = self.flat.names.fresh(wanted);
        let signal = self.declare(name, width, false);
        let target = Slice { signal, low: 0, width: width.unwrap_or(1) };
        self.flat.blocks[section].statements.push(Statement::Wire(Assignment { target, value }));
        signal
    }

    fn assign(&mut self, block: usize, signal: SignalId, (bits, value): Run) {
        let target = Slice { signal, low: bits.start, width: bits.len() };
        self.flat.blocks[block].statements.push(Statement::Assign(Assignment { target, value }));
    }

    fn memory(&mut self, memory: &netlist::Memory, read_data: SignalId) {
        let name = self.flat.names.fresh(&stem(&memory.name));
        let needed = memory.words.next_power_of_two().ilog2().max(1) as usize;
        let address_width = match &memory.contents {
            MemoryContents::Ram(write) => write.address.len(),
            MemoryContents::Rom(_) => 0,
        }
        .max(memory.read_address.len().max(needed));
        let mut pin = |suffix: &str, bits: &[Net], width: usize| {
            let value = self.expressions.word(&Net::resize(bits, width));
            self.wire(memory.section, &format!("{name}_{suffix}"), Some(width), value)
        };
        let read_address = pin("read_address", &memory.read_address, address_width);
        let width = memory.q.len();
        let storage = match &memory.contents {
            MemoryContents::Ram(write) => Storage::Ram(Ram {
                write_address: pin("write_address", &write.address, address_width),
                write_data: pin("write_data", &write.data, width),
                write_enable: self.expressions.enable(write.enable),
                // Linters want an index no wider than its array needs.
                words: if address_width > needed { 1 << address_width } else { memory.words },
                collision_free: write.collision_free,
                type_name: self.flat.names.fresh(&format!("{name}_type")),
                name,
            }),
            MemoryContents::Rom(values) => {
                let bits = |value: &u64| (0..width).map(|bit| value >> bit & 1 == 1).collect();
                Storage::Rom(values.iter().map(bits).collect())
            }
        };
        let read_enable = self.expressions.enable(memory.read_enable);
        let lowered = Memory { storage, read_enable, read_address, read_data };
        self.flat.blocks[memory.section].statements.push(Statement::Memory(lowered));
    }

    /// An output bit stands in the section of the gate that drives it.
    fn output(&mut self, port: &Port, signal: SignalId, own_modules: &[Option<String>]) {
        for (bits, value) in self.expressions.runs(&port.bits) {
            let node = port.bits[bits.start].node();
            let section = self.netlist.section_of(node);
            let beside_gate = self.netlist.gate(node).is_logic() && own_modules[section].is_none();
            let block = if beside_gate { section } else { self.netlist.sections.len() };
            self.assign(block, signal, (bits, value));
        }
    }
}
