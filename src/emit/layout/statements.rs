//! Names a netlist's signals and writes each section as statements.

use rustc_hash::FxHashMap;

use super::expressions::{Expressions, Root, Run, runs};
use super::processes::{by_controls, process};
use super::tree::{
    Assignment, Block, CLOCK, Expression, Instance, Memory, Muxes, RESET, Ram, Signal, SignalId,
    Slice, Statement, Storage,
};
use super::wires::{Queue, names_by_use};
use crate::emit::names::{Names, stem};
use crate::netlist::{self, Cell, MemoryContents, Module, Net, Netlist, Port, SectionId};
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
    /// The module's.
    name: &'a str,
    reset: Reset,
    /// What a wire is called, by its nets.
    wanted: FxHashMap<Vec<Net>, String>,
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
        name: &module.name,
        reset: module.reset,
        wanted: names_by_use(netlist),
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
    let (clocked, combinational): (Vec<_>, Vec<_>) =
        netlist.instances.iter().partition(|instance| instance.cell.is_clocked());
    let results: Vec<_> = clocked.iter().map(|instance| lowering.results(instance)).collect();
    lowering.wires(&combinational);
    clocked
        .iter()
        .zip(results)
        .for_each(|(instance, results)| lowering.instance(instance, results));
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
    for instance in &netlist.instances {
        roots.extend(instance.inputs.iter().map(|&net| (net, Some(instance.section))));
    }
    roots
}

fn width(port: &Port) -> Option<usize> {
    (!port.scalar).then_some(port.bits.len())
}

impl Lowering<'_> {
    fn declare(&mut self, name: String, width: Option<usize>, stored: bool) -> SignalId {
        self.flat.signals.push(Signal { name, width, stored, comment: String::new() });
        self.flat.signals.len() - 1
    }

    fn port(&mut self, name: &str, width: Option<usize>, comment: &str) -> SignalId {
        self.flat.names.reserve(name);
        let signal = self.declare(name.into(), width, false);
        self.flat.signals[signal].comment = comment.into();
        signal
    }

    fn ports(&mut self) {
        if self.netlist.is_clocked() {
            self.flat.inputs = vec![
                self.port("clk", None, "Clock; the rising edge counts"),
                self.port(self.reset.port_name(), None, self.reset.describe()),
            ];
            if let Some(net) = self.netlist.reset {
                self.expressions.place_net(net.invert_if(!self.reset.is_active_high()), RESET);
            }
        }
        for port in &self.netlist.inputs {
            let signal = self.port(&port.name, width(port), &port.comment);
            self.flat.inputs.push(signal);
            self.place(&port.bits, signal);
        }
        for port in &self.netlist.outputs {
            let signal = self.port(&port.name, width(port), &port.comment);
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

    /// A wire takes its author's name, or that of what it drives, else of its section. Each of
    /// `instances` stands among the wires, after its inputs.
    fn wires(&mut self, instances: &[&netlist::Instance]) {
        let mut instances = instances.iter().peekable();
        let mut counts = vec![0; self.flat.blocks.len()];
        let mut queue = Queue::new(self.netlist, std::mem::take(&mut self.expressions.wires));
        loop {
            let due = queue.due();
            let is_first = |instance: &&&netlist::Instance| {
                due.is_none_or(|due| instance.outputs[0].node() < due)
            };
            while let Some(instance) = instances.next_if(is_first) {
                let results = self.results(instance);
                self.instance(instance, results);
            }
            let Some(bits) = queue.pop(&self.expressions) else { return };
            let section = self.netlist.section_of(bits[0]);
            let nets: Vec<Net> = bits.iter().map(|&node| self.expressions.carried(node)).collect();
            let wanted = self.wanted.get(&nets).cloned().unwrap_or_else(|| {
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

    /// Declares the signals that a module's instance drives.
    fn results(&mut self, instance: &netlist::Instance) -> Vec<SignalId> {
        let Cell::Module(definition) = &instance.cell else { return Vec::new() };
        let mut rest = &instance.outputs[..];
        let result = |port: &Port| {
            let name = self.flat.names.fresh(&format!("{}_{}", stem(&instance.name), port.name));
            let signal = self.declare(name, width(port), false);
            self.place(rest.split_off(..port.bits.len()).unwrap_or_default(), signal);
            signal
        };
        definition.netlist.outputs.iter().map(result).collect()
    }

    fn instance(&mut self, instance: &netlist::Instance, outputs: Vec<SignalId>) {
        let name = stem(&instance.name);
        let definition = match &instance.cell {
            Cell::Module(definition) => definition,
            Cell::Operator(operator) => {
                let (left, right) = instance.operands();
                let operands = [left, right].map(|word| self.expressions.word(word));
                let (value, bits) =
                    (Expression::Arithmetic(*operator, operands.into()), &instance.outputs);
                let name = self.wanted.get(bits).cloned().unwrap_or(name);
                let signal = self.wire(
                    instance.section,
                    &name,
                    (bits.len() > 1).then_some(bits.len()),
                    value,
                );
                return self.place(bits, signal);
            }
            Cell::Wire => unreachable!("a finished netlist has no wires"),
        };
        let (mut inputs, mut ports, part) = (Vec::new(), Vec::new(), &definition.netlist);
        if part.is_clocked() {
            inputs.extend([CLOCK, RESET].map(|signal| Slice { signal, low: 0, width: 1 }));
            ports.extend(["clk", self.reset.port_name()].map(String::from));
        }
        let mut rest = &instance.inputs[..];
        for port in &part.inputs {
            // VHDL-93 connects no expression, and tells a bit from a vector of one.
            let is_plain = |slice: &Slice| {
                slice.width > 1 || port.scalar && self.flat.signals[slice.signal].width != Some(1)
            };
            inputs.push(
                match self.expressions.word(rest.split_off(..port.bits.len()).unwrap_or_default()) {
                    Expression::Slice(slice) if is_plain(&slice) => slice,
                    value => {
                        let signal = self.wire(
                            instance.section,
                            &format!("{name}_{}", port.name),
                            width(port),
                            value,
                        );
                        Slice { signal, low: 0, width: port.bits.len() }
                    }
                },
            );
        }
        ports.extend(part.inputs.iter().chain(&part.outputs).map(|port| port.name.clone()));
        let (label, module) =
            (self.flat.names.fresh(&format!("u_{name}")), definition.module_name(self.name));
        let statement = Statement::Instance(Instance { label, module, inputs, outputs, ports });
        self.flat.blocks[instance.section].statements.push(statement);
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
