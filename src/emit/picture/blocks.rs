//! A symbol for each section and port. A pin tells how many bits it takes from its driver.
//! Pins share a wire only where they share its bits.

use std::collections::{BTreeMap, BTreeSet};

use super::symbol::{Pin, Shape, Symbol};
use crate::emit::text;
use crate::netlist::{Cell, Gate, MemoryContents, Net, Netlist, Operator, Port, Section};

/// The width of a block's description.
const COLUMNS: usize = 26;

#[derive(Clone, Default)]
pub(super) struct Contents {
    gates: usize,
    flops: usize,
    memories: Vec<String>,
    /// How many there are of each kind.
    instances: BTreeMap<String, usize>,
    reads: Vec<Net>,
}

/// The sections that are drawn as blocks.
pub(super) fn drawn(netlist: &Netlist) -> Vec<(&Section, Contents)> {
    let mut sections = vec![Contents::default(); netlist.sections.len()];
    for (node, gate) in netlist.logic() {
        let section = &mut sections[netlist.section_of(node)];
        section.gates += 1;
        section.reads.extend(gate.operands());
    }
    for register in &netlist.registers {
        sections[register.section].flops += register.q.len();
    }
    for memory in &netlist.memories {
        let kind = if matches!(memory.contents, MemoryContents::Rom(_)) { "ROM" } else { "RAM" };
        let (words, width) = (memory.words, memory.q.len());
        sections[memory.section].memories.push(format!("{kind}, {words} x {width} bits"));
    }
    for instance in &netlist.instances {
        let kind = match &instance.cell {
            Cell::Module(definition) => definition.name.replace('_', " "),
            Cell::Operator(Operator::Less) => "comparator".into(),
            Cell::Operator(_) | Cell::Wire => "adder".into(),
        };
        *sections[instance.section].instances.entry(kind).or_default() += 1;
    }
    netlist.pins().for_each(|(net, section)| sections[section].reads.push(net));
    netlist.sections.iter().zip(sections).filter(|(_, it)| !it.reads.is_empty()).collect()
}

impl Contents {
    fn lines(&self) -> Vec<String> {
        let counted = |(count, what): (usize, &str)| match count {
            0 => None,
            1 => Some(format!("1 {what}")),
            _ => Some(format!("{count} {what}s")),
        };
        let counts = [(self.gates, "gate"), (self.flops, "flip-flop")];
        let instances = self.instances.iter().map(|(kind, &count)| (count, &kind[..]));
        let counts = counts.into_iter().chain(instances).filter_map(counted);
        counts.chain(self.memories.iter().cloned()).collect()
    }
}

fn port_name(port: &Port) -> String {
    match port.scalar {
        true => port.name.clone(),
        false => format!("{}[{}:0]", port.name, port.bits.len() - 1),
    }
}

/// A block that is not `described` has only its name and size.
pub(super) fn symbols(netlist: &Netlist, described: bool) -> Vec<Symbol> {
    let sections = drawn(netlist);
    let driver = |net: Net| match netlist.gate(net.node()) {
        Gate::Zero | Gate::Reset => None,
        Gate::Input { port, .. } => Some(port as usize),
        _ => {
            let section = &netlist.sections[netlist.section_of(net.node())];
            let block = sections.iter().position(|&(own, _)| std::ptr::eq(own, section))?;
            Some(netlist.inputs.len() + block)
        }
    };
    let buses = |reads: &[Net], reader: Option<usize>| {
        let mut buses: BTreeMap<usize, BTreeSet<Net>> = BTreeMap::new();
        for &net in reads {
            if let Some(from) = driver(net).filter(|&from| Some(from) != reader) {
                // A port is not its inverse, though a block may make one of the other.
                buses.entry(from).or_default().insert(reader.map_or(net, |_| net.plain()));
            }
        }
        buses
    };
    let first = netlist.inputs.len();
    let blocks = sections.iter().zip(first..).map(|((_, block), at)| buses(&block.reads, Some(at)));
    let readers: Vec<_> =
        blocks.chain(netlist.outputs.iter().map(|port| buses(&port.bits, None))).collect();
    let input = |port: &Port| Symbol::new(Shape::Source, &port_name(port));
    let mut symbols: Vec<Symbol> = netlist.inputs.iter().map(input).collect();
    for (section, contents) in &sections {
        let mut block = Symbol::new(Shape::Block, &section.name);
        let comment = text::escape(&section.comment);
        if described {
            block.lines.extend(text::fold(&comment, COLUMNS).into_iter().map(String::from));
        }
        block.lines.extend(contents.lines());
        symbols.push(block);
    }
    let output = |port: &Port| Symbol::new(Shape::Output, &port_name(port));
    symbols.extend(netlist.outputs.iter().map(output));
    connect(&mut symbols, first, &readers);
    symbols
}

/// Gives pins to the symbols from `first` on, by the bits that each reads from each driver. An
/// input port is one wire. A block has one for each port that it drives, and for each bundle that
/// is no part of another; those that run furthest lie on top, and cross nothing.
fn connect(symbols: &mut [Symbol], first: usize, readers: &[BTreeMap<usize, BTreeSet<Net>>]) {
    for from in 0..symbols.len() {
        let taken =
            || (first..).zip(readers).filter_map(|(at, buses)| Some((at, buses.get(&from)?)));
        let plain = |bits: &BTreeSet<Net>| BTreeSet::from_iter(bits.iter().map(|net| net.plain()));
        let is_port = |reader: usize| symbols[reader].shape == Shape::Output;
        let is_part = |bits: &BTreeSet<Net>| {
            taken().any(|(reader, other)| {
                bits.is_subset(&plain(other)) && (other.len() > bits.len() || is_port(reader))
            })
        };
        let mut wires: Vec<&BTreeSet<Net>> = Vec::new();
        let (ports, blocks): (Vec<_>, Vec<_>) = taken().partition(|&(reader, _)| is_port(reader));
        let bundles = blocks.iter().rev().filter(|(_, bits)| !is_part(bits));
        for &(_, bits) in ports.iter().chain(bundles) {
            if from >= first && !wires.contains(&bits) {
                wires.push(bits);
            }
        }
        for (reader, bits) in taken() {
            let own = wires.iter().position(|&wire| wire == bits);
            let outlet =
                own.or_else(|| wires.iter().rposition(|wire| bits.is_subset(&plain(wire))));
            let (label, outlet) = (bits.len().to_string(), outlet.unwrap_or(0));
            symbols[reader].pins.push(Pin { label, outlet, ..Pin::new(from) });
        }
        symbols[from].outlets = wires.len().max(1);
    }
}
