//! Adds to a netlist, gate by gate, with constant folding and structural hashing. Passes work at
//! this level; circuits are written in `hdl`.

use rustc_hash::FxHashMap;

use super::graph::Node;
use super::{
    Cell, Gate, Instance, Lut, Memory, MemoryContents, Net, Netlist, Port, Register, Section,
    SectionId,
};

pub(crate) struct Editor {
    pub netlist: Netlist,
    pub(super) section: SectionId,
    hashed: FxHashMap<Gate, Net>,
}

impl Editor {
    pub fn new() -> Self {
        let mut editor = Self::resuming(Netlist::default());
        editor.section("glue", "Connections");
        editor.node(Gate::Zero);
        editor
    }

    /// New gates are not hashed against those that it has.
    pub(super) fn resuming(netlist: Netlist) -> Self {
        Self { netlist, section: 0, hashed: FxHashMap::default() }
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
        if let Some(&same) = self.hashed.get(&gate) {
            return same;
        }
        let net = self.node(gate);
        self.hashed.insert(gate, net);
        net
    }

    pub fn input_port(
        &mut self,
        name: &str,
        comment: &str,
        width: usize,
        scalar: bool,
    ) -> Vec<Net> {
        let port = self.netlist.inputs.len() as u32;
        let bits: Vec<Net> =
            (0..width as u32).map(|bit| self.node(Gate::Input { port, bit })).collect();
        let (name, comment) = (name.into(), comment.into());
        self.netlist.inputs.push(Port { name, comment, bits: bits.clone(), scalar });
        bits
    }

    /// High while the reset is active. Only a netlist with registers has one.
    pub fn in_reset(&mut self) -> Net {
        let reset = self.netlist.reset.unwrap_or_else(|| self.node(Gate::Reset));
        *self.netlist.reset.insert(reset)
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

    fn tree(&mut self, nets: &[Net], empty: Net, join: fn(&mut Self, Net, Net) -> Net) -> Net {
        match nets {
            [] => empty,
            [only] => *only,
            _ => {
                let (low, high) = nets.split_at(nets.len().next_power_of_two() / 2);
                let (low, high) = (self.tree(low, empty, join), self.tree(high, empty, join));
                join(self, low, high)
            }
        }
    }

    pub fn xor_all(&mut self, nets: &[Net]) -> Net {
        self.tree(nets, Net::ZERO, Self::xor)
    }

    pub fn and_all(&mut self, nets: &[Net]) -> Net {
        self.tree(nets, Net::ONE, Self::and)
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
        let copies = (2..).map(|copy| format!("{wanted}_{copy}"));
        let mut names = [wanted.to_owned()].into_iter().chain(copies);
        names.find(|name| !taken(name)).expect("there is no end to the names")
    }

    /// Declares a register, which holds its value until its pins are set. Its name must differ from
    /// outputs declared later.
    pub fn register(&mut self, name: &str, initial: &[bool], resets: bool) -> &mut Register {
        let index = self.netlist.registers.len();
        let register = index as u32;
        let q: Vec<Net> =
            (0..initial.len() as u32).map(|bit| self.node(Gate::Flop { register, bit })).collect();
        self.netlist.registers.push(Register {
            name: self.unused_name(name),
            section: self.section,
            q: q.clone(),
            d: q,
            enable: Net::ONE,
            clear: Net::ZERO,
            initial: initial.to_vec(),
            resets,
        });
        &mut self.netlist.registers[index]
    }

    /// Declares a memory, whose pins are still to be set, and gives its read data.
    pub fn memory(
        &mut self,
        name: &str,
        words: usize,
        width: usize,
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
            read_enable: Net::ZERO,
            read_address: Vec::new(),
            contents,
        });
        q
    }

    /// Declares an instance, and gives its outputs.
    pub fn instance(&mut self, name: &str, cell: Cell, inputs: &[Net], width: usize) -> Vec<Net> {
        let instance = self.netlist.instances.len() as u32;
        let outputs: Vec<Net> =
            (0..width as u32).map(|bit| self.node(Gate::Result { instance, bit })).collect();
        self.netlist.instances.push(Instance {
            name: name.into(),
            section: self.section,
            cell,
            inputs: inputs.to_vec(),
            outputs: outputs.clone(),
        });
        outputs
    }
}
