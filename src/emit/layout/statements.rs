//! Names a netlist's signals and writes each section as statements.

use rustc_hash::FxHashMap;

use super::expressions::{Expressions, Root, Run, runs};
use super::processes::{by_controls, process};
use super::tree::{
    Assignment, Block, CLOCK, Expression, Instance, Listing, Memory, Muxes, RESET, Ram, Signal,
    SignalId, Slice, Statement, Storage, Unit,
};
use super::wires::{Queue, names_by_use};
use crate::emit::names::{Names, stem};
use crate::emit::{mapped, text};
use crate::netlist::{self, Cell, MemoryContents, Module, Net, Port};

struct Lowering<'a> {
    module: &'a Module,
    /// What a wire is called, by its nets.
    wanted: FxHashMap<Vec<Net>, String>,
    expressions: Expressions<'a>,
    signals: Vec<Signal>,
    names: Names,
    /// It has a block for each section, then one for the outputs that are mere connections.
    top: Unit,
}

/// All in one module. `own_modules` has a name for each section that will become one of its own.
pub(super) fn lower(
    module: &Module,
    muxes: Muxes,
    own_modules: &[Option<String>],
    names: Names,
) -> Listing {
    let Module { name, netlist, header, reset, .. } = module;
    let block = |name: &str, comment: &str| Block {
        name: stem(name),
        comment: comment.into(),
        ..Block::default()
    };
    let sections = netlist.sections.iter().map(|section| block(&section.name, &section.comment));
    let blocks = sections.chain([block("outputs", "Outputs")]).collect();
    // Only the top module drives a port.
    let port = |net: Net| (net, own_modules[netlist.section_of(net.node())].as_ref().map(|_| 0));
    let pins = netlist.pins().map(|(net, section)| (net, Some(section)));
    let roots: Vec<Root> = netlist.output_nets().map(port).chain(pins).collect();
    let mut lowering = Lowering {
        module,
        wanted: names_by_use(netlist),
        expressions: Expressions::new(netlist, &roots, muxes, |_| false),
        signals: Vec::new(),
        names,
        top: Unit { name: name.clone(), header: text::header(header), blocks, ..Unit::default() },
    };
    lowering.ports();
    let registers: Vec<_> =
        netlist.registers.iter().map(|it| (it, lowering.state(&it.name, &it.q))).collect();
    let reads: Vec<_> = (netlist.memories.iter())
        .map(|it| (it, lowering.state(&format!("{}_q", stem(&it.name)), &it.q)))
        .collect();
    let (clocked, combinational): (Vec<_>, Vec<_>) =
        netlist.instances.iter().partition(|instance| instance.cell.is_clocked());
    let clocked: Vec<_> = clocked.into_iter().map(|it| (it, lowering.results(it))).collect();
    lowering.wires(&combinational);
    clocked.into_iter().for_each(|(instance, results)| lowering.instance(instance, results));
    for (port, signal) in netlist.outputs.iter().zip(lowering.top.outputs.clone()) {
        lowering.output(port, signal, own_modules);
    }
    reads.into_iter().for_each(|(memory, signal)| lowering.memory(memory, signal));
    for group in by_controls(registers) {
        let process = process(&lowering.expressions, &group, *reset);
        lowering.push(group[0].0.section, Statement::Process(process));
    }
    let Lowering { signals, names, top, .. } = lowering;
    Listing { name: name.clone(), signals, units: vec![top], tables: mapped::kinds(module), names }
}

/// One bit is a scalar.
fn range(bits: &[Net]) -> Option<usize> {
    (bits.len() != 1).then_some(bits.len())
}

fn width(port: &Port) -> Option<usize> {
    (!port.scalar).then_some(port.bits.len())
}

/// Each port with its part of `nets`.
fn by_port<'a>(
    ports: &'a [Port],
    mut nets: &'a [Net],
) -> impl Iterator<Item = (&'a Port, &'a [Net])> {
    ports.iter().map(move |port| (port, nets.split_off(..port.bits.len()).unwrap_or_default()))
}

impl Lowering<'_> {
    fn push(&mut self, block: usize, statement: Statement) {
        self.top.blocks[block].statements.push(statement);
    }

    fn declare(&mut self, wanted: &str, width: Option<usize>, stored: bool) -> SignalId {
        let name = self.names.fresh(wanted);
        self.signals.push(Signal { name, width, stored, comment: String::new() });
        self.signals.len() - 1
    }

    fn port(&mut self, name: &str, width: Option<usize>, comment: &str) -> SignalId {
        self.names.reserve(name);
        let (name, comment) = (name.into(), comment.into());
        self.signals.push(Signal { name, width, stored: false, comment });
        self.signals.len() - 1
    }

    /// The clock and the reset, where there are any, come first.
    fn ports(&mut self) {
        let Module { netlist, reset, .. } = self.module;
        if netlist.is_clocked() {
            self.top.inputs = vec![
                self.port(self.module.clocking()[0], None, "Clock; the rising edge counts"),
                self.port(self.module.clocking()[1], None, reset.describe()),
            ];
            if let Some(net) = netlist.reset {
                self.expressions.place_net(net.invert_if(!reset.is_active_high()), RESET);
            }
        }
        for port in &netlist.inputs {
            let signal = self.port(&port.name, width(port), &port.comment);
            self.top.inputs.push(signal);
            self.expressions.place_word(&port.bits, signal);
        }
        let declare = |port: &Port| self.port(&port.name, width(port), &port.comment);
        self.top.outputs = netlist.outputs.iter().map(declare).collect();
    }

    fn state(&mut self, name: &str, q: &[Net]) -> SignalId {
        let signal = self.declare(&stem(name), range(q), true);
        self.expressions.place_word(q, signal);
        signal
    }

    /// A wire takes its author's name, or that of what it drives, else of its section. Each of
    /// `instances` stands among the wires, after its inputs.
    fn wires(&mut self, instances: &[&netlist::Instance]) {
        let (netlist, mut instances) = (&self.module.netlist, instances.iter().peekable());
        let mut counts = vec![0; self.top.blocks.len()];
        let mut queue = Queue::new(netlist, std::mem::take(&mut self.expressions.wires));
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
            let section = netlist.section_of(bits[0]);
            let nets: Vec<Net> = bits.iter().map(|&node| self.expressions.carried(node)).collect();
            let wanted = self.wanted.get(&nets).cloned().unwrap_or_else(|| {
                counts[section] += 1;
                format!("{}_n{}", self.top.blocks[section].name, counts[section] - 1)
            });
            let mut parts =
                runs(bits.iter().map(|&node| self.expressions.definition(node)).collect());
            let signal = match parts.len() {
                1 => self.wire(section, &wanted, range(&nets), parts.remove(0).1),
                _ => {
                    let signal = self.declare(&wanted, Some(bits.len()), false);
                    self.top.blocks[section].declares.push(signal);
                    parts.into_iter().for_each(|part| self.assign(section, signal, part));
                    signal
                }
            };
            self.expressions.place_word(&nets, signal);
        }
    }

    fn wire(
        &mut self,
        block: usize,
        name: &str,
        width: Option<usize>,
        value: Expression,
    ) -> SignalId {
        let signal = self.declare(name, width, false);
        let target = Slice::whole(signal, &self.signals);
        self.push(block, Statement::Wire(Assignment { target, value }));
        signal
    }

    fn assign(&mut self, block: usize, signal: SignalId, (bits, value): Run) {
        let target = Slice { signal, low: bits.start, width: bits.len() };
        self.push(block, Statement::Assign(Assignment { target, value }));
    }

    /// Declares the signals that a module's instance drives, and gives each with its port.
    fn results(&mut self, instance: &netlist::Instance) -> Vec<(String, Slice)> {
        let Cell::Module(definition) = &instance.cell else { return Vec::new() };
        let result = |(port, bits): (&Port, &[Net])| {
            let name = format!("{}_{}", stem(&instance.name), port.name);
            let signal = self.declare(&name, width(port), false);
            self.expressions.place_word(bits, signal);
            (port.name.clone(), Slice::whole(signal, &self.signals))
        };
        by_port(&definition.netlist.outputs, &instance.outputs).map(result).collect()
    }

    fn instance(&mut self, instance: &netlist::Instance, outputs: Vec<(String, Slice)>) {
        let (name, section) = (stem(&instance.name), instance.section);
        let definition = match &instance.cell {
            Cell::Module(definition) => definition,
            Cell::Operator(operator) => {
                let ((left, right), bits) = (instance.operands(), &instance.outputs);
                let operands = [left, right].map(|word| self.expressions.word(word));
                let value = Expression::Arithmetic(*operator, operands.into());
                let name = self.wanted.get(bits).cloned().unwrap_or(name);
                let signal = self.wire(section, &name, range(bits), value);
                return self.expressions.place_word(bits, signal);
            }
            Cell::Wire => unreachable!("a finished netlist has no wires"),
        };
        let clocking = [CLOCK, RESET].into_iter().filter(|_| definition.netlist.is_clocked());
        let connect =
            |at: SignalId| (self.signals[at].name.clone(), Slice::whole(at, &self.signals));
        let mut inputs: Vec<_> = clocking.map(connect).collect();
        for (port, bits) in by_port(&definition.netlist.inputs, &instance.inputs) {
            // VHDL-93 connects no expression, and tells a bit from a vector of one.
            let is_plain = |slice: &Slice| {
                slice.width > 1 || port.scalar && self.signals[slice.signal].width != Some(1)
            };
            let slice = match self.expressions.word(bits) {
                Expression::Slice(slice) if is_plain(&slice) => slice,
                value => {
                    let name = format!("{name}_{}", port.name);
                    Slice::whole(self.wire(section, &name, width(port), value), &self.signals)
                }
            };
            inputs.push((port.name.clone(), slice));
        }
        let label = self.names.fresh(&format!("u_{name}"));
        let module = definition.module_name(&self.module.name);
        let instance = Instance { label, module, is_section: false, inputs, outputs };
        self.push(section, Statement::Instance(instance));
    }

    fn memory(&mut self, memory: &netlist::Memory, read_data: SignalId) {
        let name = self.names.fresh(&stem(&memory.name));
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
                type_name: self.names.fresh(&format!("{name}_type")),
                name,
            }),
            MemoryContents::Rom(values) => {
                let bits = |value: &u64| (0..width).map(|bit| value >> bit & 1 == 1).collect();
                Storage::Rom(values.iter().map(bits).collect())
            }
        };
        let read_enable = self.expressions.enable(memory.read_enable);
        let lowered = Memory { storage, read_enable, read_address, read_data };
        self.push(memory.section, Statement::Memory(lowered));
    }

    /// An output bit stands in the section of the gate that drives it.
    fn output(&mut self, port: &Port, signal: SignalId, own_modules: &[Option<String>]) {
        let netlist = &self.module.netlist;
        for (bits, value) in self.expressions.runs(&port.bits) {
            let node = port.bits[bits.start].node();
            let section = netlist.section_of(node);
            let beside_gate = netlist.gate(node).is_logic() && own_modules[section].is_none();
            let block = if beside_gate { section } else { netlist.sections.len() };
            self.assign(block, signal, (bits, value));
        }
    }
}
