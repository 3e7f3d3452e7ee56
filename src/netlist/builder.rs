//! Builds a netlist. Creating a gate folds constants and finds its twin.

use petgraph::graph::DiGraph;
use rustc_hash::FxHashMap;

use super::graph::Node;
use super::{
    Gate, Lut, Memory, MemoryContents, Net, Netlist, Port, Register, Section, SectionId, WritePort,
};

/// A register whose output can be used before its input is known.
#[derive(Clone, Debug)]
pub(crate) struct RegisterHandle {
    index: usize,
    pub q: Vec<Net>,
}

pub(crate) struct Builder {
    pub(super) netlist: Netlist,
    pub(super) section: SectionId,
    twins: FxHashMap<Gate, Net>,
}

impl Builder {
    pub fn new() -> Self {
        let mut graph = DiGraph::new();
        graph.add_node(Node { gate: Gate::Zero, section: 0 });
        let netlist = Netlist {
            graph,
            sections: vec![Section { name: "glue".into(), comment: "Connections".into() }],
            inputs: Vec::new(),
            reset: None,
            outputs: Vec::new(),
            registers: Vec::new(),
            memories: Vec::new(),
        };
        Self { netlist, section: 0, twins: FxHashMap::default() }
    }

    /// What has been built so far.
    pub fn netlist(&self) -> &Netlist {
        &self.netlist
    }

    pub fn finish(self) -> Netlist {
        self.netlist
    }

    /// Opens a section, or returns to the one of that name. Gives the section that was open.
    pub fn section(&mut self, name: &str, comment: &str) -> SectionId {
        let sections = &mut self.netlist.sections;
        let found = sections.iter().position(|section| section.name == name);
        let id = found.unwrap_or_else(|| {
            sections.push(Section { name: name.into(), comment: comment.into() });
            sections.len() - 1
        });
        self.resume(id)
    }

    /// Returns to a section. Gives the section that was open.
    pub fn resume(&mut self, section: SectionId) -> SectionId {
        std::mem::replace(&mut self.section, section)
    }

    pub(super) fn node(&mut self, gate: Gate) -> Net {
        let node = self.netlist.graph.add_node(Node { gate, section: self.section });
        for operand in gate.operands() {
            self.netlist.graph.add_edge(operand.node(), node, ());
        }
        Net::of(node)
    }

    fn unique(&mut self, gate: Gate) -> Net {
        if let Some(&twin) = self.twins.get(&gate) {
            return twin;
        }
        let net = self.node(gate);
        self.twins.insert(gate, net);
        net
    }

    pub(super) fn input_port(&mut self, name: &str, width: usize, scalar: bool) -> Vec<Net> {
        let port = self.netlist.inputs.len() as u32;
        let bits: Vec<Net> =
            (0..width as u32).map(|bit| self.node(Gate::Input { port, bit })).collect();
        self.netlist.inputs.push(Port { name: name.into(), bits: bits.clone(), scalar });
        bits
    }

    pub fn input(&mut self, name: &str, width: usize) -> Vec<Net> {
        self.input_port(name, width, false)
    }

    pub fn input_bit(&mut self, name: &str) -> Net {
        self.input_port(name, 1, true)[0]
    }

    /// High while the reset is active. Only a netlist with registers has one.
    pub fn in_reset(&mut self) -> Net {
        let reset = self.unique(Gate::Reset);
        *self.netlist.reset.insert(reset)
    }

    pub fn output(&mut self, name: &str, bits: &[Net]) {
        self.netlist.outputs.push(Port { name: name.into(), bits: bits.to_vec(), scalar: false });
    }

    pub fn output_bit(&mut self, name: &str, bit: Net) {
        self.netlist.outputs.push(Port { name: name.into(), bits: vec![bit], scalar: true });
    }

    pub fn xor(&mut self, a: Net, b: Net) -> Net {
        let inverted = a.is_inverted() != b.is_inverted();
        let (low, high) = (a.plain().min(b.plain()), a.plain().max(b.plain()));
        let sum = match low {
            Net::ZERO => high,
            _ if low == high => Net::ZERO,
            _ => self.unique(Gate::Xor(low, high)),
        };
        sum.invert_if(inverted)
    }

    pub fn and(&mut self, a: Net, b: Net) -> Net {
        let (low, high) = (a.min(b), a.max(b));
        match low {
            Net::ZERO => Net::ZERO,
            Net::ONE => high,
            _ if low == high => low,
            _ if low == !high => Net::ZERO,
            _ => self.unique(Gate::And(low, high)),
        }
    }

    pub fn or(&mut self, a: Net, b: Net) -> Net {
        !self.and(!a, !b)
    }

    /// `select ? one : zero`
    pub fn mux(&mut self, select: Net, one: Net, zero: Net) -> Net {
        if select.is_inverted() {
            return self.mux(!select, zero, one);
        }
        let given = |net: Net, value: bool| match net.plain() == select {
            true => Net::constant(value != net.is_inverted()),
            false => net,
        };
        if select == Net::ZERO || one == zero {
            return zero;
        }
        match (given(one, true), given(zero, false)) {
            (Net::ZERO, zero) => self.and(!select, zero),
            (Net::ONE, zero) => self.or(select, zero),
            (one, Net::ZERO) => self.and(select, one),
            (one, Net::ONE) => self.or(!select, one),
            (one, zero) if one == !zero => self.xor(select, zero),
            (one, zero) if zero.is_inverted() => !self.mux(select, !one, !zero),
            (one, zero) => self.unique(Gate::Mux { select, one, zero }),
        }
    }

    /// Bit `i` of `table` is the value where `inputs`, lowest first, spell `i`.
    pub fn lut(&mut self, table: u64, inputs: &[Net]) -> Net {
        let lut = Lut::folded(table, inputs);
        match lut.inputs().len() {
            0 | 1 => lut.inputs[0].invert_if(lut.table & 1 == 1),
            _ => self.unique(Gate::Lut(lut)),
        }
    }

    /// A name that no port, register or memory has yet.
    fn unused_name(&self, wanted: &str) -> String {
        let netlist = &self.netlist;
        let taken = |name: &str| {
            netlist.inputs.iter().chain(&netlist.outputs).any(|port| port.name == name)
                || netlist.registers.iter().any(|register| register.name == name)
                || netlist.memories.iter().any(|memory| memory.name == name)
        };
        let mut name = wanted.to_owned();
        for copy in 2.. {
            if !taken(&name) {
                break;
            }
            name = format!("{wanted}_{copy}");
        }
        name
    }

    /// A register that takes `initial` on `clear`, and on reset if it `resets`. It holds its value
    /// until [`Builder::drive`] connects it. Its name must differ from outputs declared later.
    pub fn register_with(&mut self, name: &str, initial: &[bool], resets: bool) -> RegisterHandle {
        let index = self.netlist.registers.len();
        let register = index as u32;
        let q: Vec<Net> =
            (0..initial.len() as u32).map(|bit| self.node(Gate::Flop { register, bit })).collect();
        self.netlist.registers.push(Register {
            name: self.unused_name(name),
            section: self.section,
            q: q.clone(),
            d: q.clone(),
            enable: Net::ONE,
            clear: Net::ZERO,
            initial: initial.to_vec(),
            resets,
        });
        RegisterHandle { index, q }
    }

    /// A register that resets to zero.
    pub fn register(&mut self, name: &str, width: usize) -> RegisterHandle {
        self.register_with(name, &vec![false; width], true)
    }

    /// A register without reset: unknown until it is first loaded or cleared.
    pub fn data_register(&mut self, name: &str, width: usize) -> RegisterHandle {
        self.register_with(name, &vec![false; width], false)
    }

    pub fn drive(&mut self, register: &RegisterHandle, d: &[Net], enable: Net) {
        let register = &mut self.netlist.registers[register.index];
        assert_eq!(d.len(), register.q.len(), "width of register {}", register.name);
        register.d = d.to_vec();
        register.enable = enable;
    }

    /// Loads the register's initial value in each enabled clock in which `clear` is high.
    pub fn clear_when(&mut self, register: &RegisterHandle, clear: Net) {
        self.netlist.registers[register.index].clear = clear;
    }

    /// `d`, one enabled clock later; zero after reset.
    pub fn delay(&mut self, name: &str, d: &[Net], enable: Net) -> Vec<Net> {
        let register = self.register(name, d.len());
        self.drive(&register, d, enable);
        register.q
    }

    /// Declares a memory and gives its read data. Its pins may be set again through
    /// `netlist.memories`, which is how a copy closes loops through it.
    pub(super) fn memory(
        &mut self,
        name: &str,
        (words, width): (usize, usize),
        (read_address, read_enable): (&[Net], Net),
        contents: MemoryContents,
    ) -> Vec<Net> {
        let memory = self.netlist.memories.len() as u32;
        let q: Vec<Net> =
            (0..width as u32).map(|bit| self.node(Gate::Read { memory, bit })).collect();
        self.netlist.memories.push(Memory {
            name: self.unused_name(name),
            section: self.section,
            words,
            q: q.clone(),
            read_enable,
            read_address: read_address.to_vec(),
            contents,
        });
        q
    }

    /// A RAM with one write and one read port. Gives the read data.
    pub fn ram(
        &mut self,
        name: &str,
        words: usize,
        write: WritePort,
        read_address: &[Net],
        read_enable: Net,
    ) -> Vec<Net> {
        let shape = (words, write.data.len());
        self.memory(name, shape, (read_address, read_enable), MemoryContents::Ram(write))
    }

    /// Sets the data that the latest RAM writes, which may then depend on what it reads.
    pub fn write_into_last_ram(&mut self, data: &[Net]) {
        let contents = self.netlist.memories.last_mut().map(|memory| &mut memory.contents);
        let Some(MemoryContents::Ram(write)) = contents else {
            panic!("the latest memory is no RAM")
        };
        assert_eq!(data.len(), write.data.len());
        write.data = data.to_vec();
    }

    /// A table with a registered output. Addresses past its end read zero.
    pub fn rom(
        &mut self,
        name: &str,
        values: Vec<u64>,
        width: usize,
        address: &[Net],
        enable: Net,
    ) -> Vec<Net> {
        self.memory(name, (values.len(), width), (address, enable), MemoryContents::Rom(values))
    }
}
