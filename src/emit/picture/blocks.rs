//! A symbol for each section and port. A pin tells how many bits it takes from its driver.

use std::collections::{BTreeMap, BTreeSet};

use super::{Pin, Shape, Symbol};
use crate::emit::text;
use crate::netlist::{Gate, MemoryContents, Net, Netlist, Port};

/// The width of a block's description.
const COLUMNS: usize = 26;

#[derive(Clone, Default)]
struct Contents {
    gates: usize,
    flops: usize,
    memories: Vec<String>,
    reads: Vec<Net>,
}

fn contents(netlist: &Netlist) -> Vec<Contents> {
    let mut sections = vec![Contents::default(); netlist.sections.len()];
    for (node, gate) in netlist.gates().filter(|(_, gate)| gate.is_logic()) {
        let section = &mut sections[netlist.section_of(node)];
        section.gates += 1;
        section.reads.extend(gate.operands());
    }
    for register in &netlist.registers {
        let section = &mut sections[register.section];
        section.flops += register.q.len();
        section.reads.extend(register.d.iter().chain([&register.enable, &register.clear]));
    }
    for memory in &netlist.memories {
        let section = &mut sections[memory.section];
        let kind = if matches!(memory.contents, MemoryContents::Rom(_)) { "ROM" } else { "RAM" };
        section.memories.push(format!("{kind}, {} x {} bits", memory.words, memory.q.len()));
        section.reads.extend(memory.pins());
    }
    sections
}

impl Contents {
    fn lines(&self) -> Vec<String> {
        let counted = |(count, what): (usize, &str)| match count {
            0 => None,
            1 => Some(format!("1 {what}")),
            _ => Some(format!("{count} {what}s")),
        };
        let counts = [(self.gates, "gate"), (self.flops, "flip-flop")];
        counts.into_iter().filter_map(counted).chain(self.memories.iter().cloned()).collect()
    }
}

fn port_name(port: &Port) -> String {
    match port.scalar {
        true => port.name.clone(),
        false => format!("{}[{}:0]", port.name, port.bits.len() - 1),
    }
}

pub(super) fn symbols(netlist: &Netlist) -> Vec<Symbol> {
    let mut sections: Vec<_> = contents(netlist).into_iter().enumerate().collect();
    sections.retain(|(_, contents)| !contents.reads.is_empty());
    let driver = |net: Net| match netlist.gate(net.node()) {
        Gate::Zero | Gate::Reset => None,
        Gate::Input { port, .. } => Some(port as usize),
        gate => {
            let section = match gate {
                Gate::Flop { register, .. } => netlist.registers[register as usize].section,
                Gate::Read { memory, .. } => netlist.memories[memory as usize].section,
                _ => netlist.section_of(net.node()),
            };
            let block = sections.iter().position(|&(id, _)| id == section)?;
            Some(netlist.inputs.len() + block)
        }
    };
    let pins = |reads: &[Net], reader: Option<usize>| -> Vec<Pin> {
        let mut buses: BTreeMap<usize, BTreeSet<Net>> = BTreeMap::new();
        for &net in reads {
            if let Some(from) = driver(net).filter(|&from| Some(from) != reader) {
                buses.entry(from).or_default().insert(net.plain());
            }
        }
        let pin = |(from, bits): (usize, BTreeSet<Net>)| Pin {
            label: bits.len().to_string(),
            ..Pin::new(from)
        };
        buses.into_iter().map(pin).collect()
    };
    let input = |port: &Port| Symbol::new(Shape::Source, &port_name(port), Vec::new());
    let mut symbols: Vec<Symbol> = netlist.inputs.iter().map(input).collect();
    for (id, contents) in &sections {
        let section = &netlist.sections[*id];
        let mut block =
            Symbol::new(Shape::Block, &section.name, pins(&contents.reads, Some(symbols.len())));
        let comment = text::escape(&section.comment);
        block.lines.extend(text::fold(&comment, COLUMNS).into_iter().map(String::from));
        block.lines.extend(contents.lines());
        symbols.push(block);
    }
    let output = |port: &Port| Symbol::new(Shape::Output, &port_name(port), pins(&port.bits, None));
    symbols.extend(netlist.outputs.iter().map(output));
    symbols
}
