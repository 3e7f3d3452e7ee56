//! A symbol for each section and port. A pin tells how many bits it takes from its driver.
//! Pins share a wire only where they share its bits.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use super::symbol::{Pin, Shape, Symbol};
use crate::emit::text;
use crate::netlist::{
    Cell, Gate, Memory, MemoryContents, Net, Netlist, Operator, Port, Section, SectionId,
};

/// The width of a block's description.
const COLUMNS: usize = 26;

#[derive(Default)]
struct Contents {
    gates: usize,
    flops: usize,
    memories: Vec<String>,
    /// How many there are of each kind.
    instances: BTreeMap<String, usize>,
    reads: Vec<Net>,
}

/// Names a block. Blocks stand in this order from left to right.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    /// The first section of its pipeline, or else its own.
    group: SectionId,
    /// Even for logic, and odd for the registers behind it.
    stage: usize,
    section: SectionId,
}

/// The block of each node. In combinational logic and in a pipeline, a gate that reads from a later
/// section counts to that, and each stage has its own blocks, so no wire leads back.
fn places(netlist: &Netlist) -> Vec<Place> {
    let names = || netlist.sections.iter().map(|section| &section.name);
    let prefix = names().find_map(|name| name.strip_suffix("pipeline"));
    let prefix = prefix.or((!netlist.is_clocked()).then_some(""));
    let flows = names().map(|name| prefix.is_some_and(|it| name.starts_with(it))).collect_vec();
    let first = flows.iter().position(|&flows| flows).unwrap_or(0);
    let own =
        |section| Place { group: if flows[section] { first } else { section }, stage: 0, section };
    let mut places = netlist.gates().map(|(node, _)| own(netlist.section_of(node))).collect_vec();
    let mut is_moving = true;
    while std::mem::take(&mut is_moving) {
        for (node, gate) in netlist.gates().filter(|it| flows[netlist.section_of(it.0)]) {
            let mut place = own(netlist.section_of(node));
            if let Gate::Flop { register, bit } = gate {
                let before = netlist.registers[register as usize].d[bit as usize];
                let stage = places[before.index()].stage.next_multiple_of(2) + 1;
                // The bound ends the count where a register feeds back.
                place.stage = stage.min(2 * netlist.registers.len() - 1);
            }
            for read in netlist.fanin(node).map(|net| places[net.index()]) {
                let next = Place { stage: read.stage + 1, ..own(netlist.section_of(node)) };
                let latest = if read.stage % 2 == 1 { next } else { read };
                place = if flows[read.section] { place.max(latest) } else { place };
            }
            is_moving |= std::mem::replace(&mut places[node.index()], place) != place;
        }
    }
    places
}

/// The sections that are drawn as blocks.
pub(super) fn legend(netlist: &Netlist) -> Vec<&Section> {
    let drawn = drawn(netlist, &places(netlist)).into_keys().map(|place| place.section);
    drawn.unique().map(|section| &netlist.sections[section]).collect()
}

fn describe(memory: &Memory) -> String {
    let kind = if matches!(memory.contents, MemoryContents::Rom(_)) { "ROM" } else { "RAM" };
    format!("{kind}, {} x {} bits", memory.words, memory.q.len())
}

fn drawn(netlist: &Netlist, places: &[Place]) -> BTreeMap<Place, Contents> {
    let mut blocks: BTreeMap<Place, Contents> = BTreeMap::new();
    for (node, gate) in netlist.logic() {
        let block = blocks.entry(places[node.index()]).or_default();
        block.gates += 1;
        block.reads.extend(gate.operands());
    }
    for register in netlist.registers.iter().filter(|register| !register.q.is_empty()) {
        let block = blocks.entry(places[register.q[0].index()]).or_default();
        block.flops += register.q.len();
        block.reads.extend(register.pins());
    }
    for memory in &netlist.memories {
        let block = blocks.entry(places[memory.q[0].index()]).or_default();
        block.memories.push(describe(memory));
        block.reads.extend(memory.pins());
    }
    for instance in &netlist.instances {
        let place = places[instance.outputs[0].index()];
        let block = blocks.entry(place).or_default();
        block.reads.extend(&instance.inputs);
        match &instance.cell {
            // It is the block, as a stage of a chain is.
            Cell::Module(part) if part.name == netlist.sections[place.section].name => {
                let flat = part.netlist.without_modules();
                block.gates += flat.gate_count();
                block.flops += flat.flop_count();
                block.memories.extend(flat.memories.iter().map(describe));
                flat.instances.iter().for_each(|inner| block.count(&inner.cell));
            }
            cell => block.count(cell),
        }
    }
    blocks
}

impl Contents {
    fn count(&mut self, cell: &Cell) {
        let kind = match cell {
            Cell::Module(definition) => definition.name.replace('_', " "),
            Cell::Operator(Operator::Less) => "comparator".into(),
            Cell::Operator(_) | Cell::Wire => "adder".into(),
        };
        *self.instances.entry(kind).or_default() += 1;
    }

    fn lines(&self) -> Vec<String> {
        let counted = |(count, what): (usize, &str)| match count {
            0 => None,
            1 => Some(format!("1 {what}")),
            _ => Some(format!("{count} {what}s").replace("flys", "flies")),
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
    let places = places(netlist);
    let sections = drawn(netlist, &places);
    let driver = |net: Net| match netlist.gate(net.node()) {
        Gate::Zero | Gate::Reset => None,
        Gate::Input { port, .. } => Some(port as usize),
        _ => Some(netlist.inputs.len() + sections.range(..places[net.index()]).count()),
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
    for (place, contents) in &sections {
        let section = &netlist.sections[place.section];
        let mut block = Symbol::new(Shape::Block, &section.name);
        block
            .lines
            .extend((place.stage % 2 == 1).then(|| format!("stage {}", place.stage / 2 + 1)));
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
    for (port, at) in netlist.outputs.iter().zip(first + sections.len()..) {
        if port.bits.iter().all(|net| net.is_constant()) {
            let value = text::hex(&port.bits.iter().map(|&net| net == Net::ONE).collect_vec());
            symbols[at].pins = vec![Pin::new(symbols.len())];
            symbols.push(Symbol::new(Shape::Source, &value));
        }
    }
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
