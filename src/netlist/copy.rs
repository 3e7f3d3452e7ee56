//! Copies a netlist into a builder: the frame of every pass, and of instantiation.

use super::{
    Builder, Gate, MemoryContents, Net, Netlist, NodeId, Port, RegisterHandle, SectionId,
    any_source,
};

/// Maps the nets of `source` to nets of a builder. Opening it declares the state; the caller then
/// defines the gates it wants, and closing it connects the state.
pub(crate) struct Copier<'a> {
    source: &'a Netlist,
    /// For each node, what stands for it and for its inverse.
    nets: Vec<Option<[Net; 2]>>,
    sections: Vec<SectionId>,
    /// For each register that is kept: its index in the source, its copy, and the bits kept.
    registers: Vec<(usize, RegisterHandle, Vec<usize>)>,
    /// For each memory that is kept: its index in the source and in the builder.
    memories: Vec<(usize, usize)>,
}

impl<'a> Copier<'a> {
    /// Starts a netlist with the inputs of `source` and the state whose node `keep` accepts.
    pub fn open(source: &'a Netlist, keep: impl Fn(NodeId) -> bool) -> (Builder, Self) {
        let mut builder = Builder::new();
        let inputs: Vec<Vec<Net>> = (source.inputs.iter())
            .map(|port| builder.input_port(&port.name, port.bits.len(), port.scalar))
            .collect();
        let copier = Self::declare(&mut builder, source, "", &inputs, keep);
        (builder, copier)
    }

    fn declare(
        builder: &mut Builder,
        source: &'a Netlist,
        prefix: &str,
        inputs: &[Vec<Net>],
        keep: impl Fn(NodeId) -> bool,
    ) -> Self {
        let mut copier = Self {
            source,
            nets: vec![None; source.node_count()],
            sections: Vec::new(),
            registers: Vec::new(),
            memories: Vec::new(),
        };
        copier.define(Net::ZERO.node(), Net::ZERO);
        for section in &source.sections {
            builder.section(&format!("{prefix}{}", section.name), &section.comment);
            copier.sections.push(builder.section);
        }
        if let Some(reset) = source.reset {
            copier.define(reset.node(), builder.in_reset());
        }
        for (port, nets) in source.inputs.iter().zip(inputs) {
            assert_eq!(port.bits.len(), nets.len(), "width of port {}", port.name);
            copier.define_all(port.bits.iter().copied(), nets);
        }
        for (index, register) in source.registers.iter().enumerate() {
            let bits: Vec<usize> =
                (0..register.q.len()).filter(|&bit| keep(register.q[bit].node())).collect();
            if bits.is_empty() {
                continue;
            }
            builder.resume(copier.sections[register.section]);
            let initial: Vec<bool> = bits.iter().map(|&bit| register.initial[bit]).collect();
            let name = format!("{prefix}{}", register.name);
            let copy = builder.register_with(&name, &initial, register.resets);
            copier.define_all(bits.iter().map(|&bit| register.q[bit]), &copy.q);
            copier.registers.push((index, copy, bits));
        }
        for (index, memory) in source.memories.iter().enumerate() {
            if !memory.q.iter().any(|net| keep(net.node())) {
                continue;
            }
            builder.resume(copier.sections[memory.section]);
            copier.memories.push((index, builder.netlist.memories.len()));
            let (name, shape) =
                (format!("{prefix}{}", memory.name), (memory.words, memory.q.len()));
            let q = builder.memory(&name, shape, (&[], Net::ZERO), memory.contents.clone());
            copier.define_all(memory.q.iter().copied(), &q);
        }
        copier
    }

    fn define_all(&mut self, old: impl Iterator<Item = Net>, new: &[Net]) {
        for (old, &new) in old.zip(new) {
            self.define(old.node(), new);
        }
    }

    /// Says what stands for a node of the source.
    pub fn define(&mut self, node: NodeId, net: Net) {
        self.define_both(node, net, !net);
    }

    /// The same, where the node's inverse has a driver of its own.
    pub fn define_both(&mut self, node: NodeId, plain: Net, inverse: Net) {
        self.nets[node.index()] = Some([plain, inverse]);
    }

    /// What stands for a net of the source. Its node must have been defined.
    pub fn net(&self, net: Net) -> Net {
        self.nets[net.index()].expect("operands are copied first")[usize::from(net.is_inverted())]
    }

    pub fn nets(&self, nets: &[Net]) -> Vec<Net> {
        nets.iter().map(|&net| self.net(net)).collect()
    }

    /// Makes the section of a source node the builder's current one.
    pub fn enter_section_of(&self, builder: &mut Builder, node: NodeId) {
        builder.resume(self.sections[self.source.section_of(node)]);
    }

    /// Copies one gate as it is. Inputs and state are defined already, and are left alone.
    pub fn copy_gate(&mut self, builder: &mut Builder, node: NodeId) {
        self.enter_section_of(builder, node);
        let net = match self.source.gate(node) {
            Gate::Xor(a, b) => builder.xor(self.net(a), self.net(b)),
            Gate::And(a, b) => builder.and(self.net(a), self.net(b)),
            Gate::Mux { select, one, zero } => {
                builder.mux(self.net(select), self.net(one), self.net(zero))
            }
            Gate::Lut(lut) => builder.lut(lut.table, &self.nets(lut.inputs())),
            any_source!() => return,
        };
        self.define(node, net);
    }

    fn connect(self, builder: &mut Builder) -> Vec<Port> {
        for (index, copy, bits) in &self.registers {
            let register = &self.source.registers[*index];
            let d: Vec<Net> = bits.iter().map(|&bit| self.net(register.d[bit])).collect();
            builder.drive(copy, &d, self.net(register.enable));
            builder.clear_when(copy, self.net(register.clear));
        }
        for &(index, copy) in &self.memories {
            let (memory, copy) =
                (&self.source.memories[index], &mut builder.netlist.memories[copy]);
            copy.read_enable = self.net(memory.read_enable);
            copy.read_address = self.nets(&memory.read_address);
            if let MemoryContents::Ram(write) = &mut copy.contents {
                write.enable = self.net(write.enable);
                write.address = self.nets(&write.address);
                write.data = self.nets(&write.data);
            }
        }
        let outputs = self.source.outputs.iter();
        outputs.map(|port| Port { bits: self.nets(&port.bits), ..port.clone() }).collect()
    }

    /// Connects the state and the outputs of a netlist started by [`Copier::open`].
    pub fn close(self, mut builder: Builder) -> Netlist {
        builder.netlist.outputs = self.connect(&mut builder);
        builder.finish()
    }
}

impl Builder {
    /// Copies `part` in, with `prefix` before the names of its sections and state. `inputs` gives
    /// the nets for each of its input ports by name. Returns its output ports.
    pub fn instantiate(
        &mut self,
        prefix: &str,
        part: &Netlist,
        inputs: &[(&str, &[Net])],
    ) -> std::collections::BTreeMap<String, Vec<Net>> {
        let outer = self.section;
        let given = |port: &Port| {
            let found = inputs.iter().find(|(name, _)| *name == port.name);
            found.unwrap_or_else(|| panic!("port {} is not connected", port.name)).1.to_vec()
        };
        let inputs: Vec<Vec<Net>> = part.inputs.iter().map(given).collect();
        let mut copier = Copier::declare(self, part, prefix, &inputs, |_| true);
        for (node, _) in part.gates() {
            copier.copy_gate(self, node);
        }
        let outputs = copier.connect(self);
        self.resume(outer);
        outputs.into_iter().map(|port| (port.name, port.bits)).collect()
    }
}
