//! Copies a netlist into an editor: the frame of every pass, and of instantiation.

use super::{Editor, Gate, MemoryContents, Net, Netlist, NodeId, Port, SectionId, any_source};

/// Maps the nets of `source` to nets of an editor. Opening it declares the state; the caller then
/// defines the gates it wants, and closing it connects the state.
pub(crate) struct Copier<'a> {
    source: &'a Netlist,
    /// For each node, what stands for it and for its inverse.
    nets: Vec<Option<[Net; 2]>>,
    sections: Vec<SectionId>,
    /// For each register that is kept: its index in the source and in the editor, and the bits kept.
    registers: Vec<(usize, usize, Vec<usize>)>,
    /// For each memory that is kept: its index in the source and in the editor.
    memories: Vec<(usize, usize)>,
    /// The same for instances.
    instances: Vec<(usize, usize)>,
    /// What goes before the names of sections, state and instances.
    prefix: &'a str,
}

impl<'a> Copier<'a> {
    /// Starts a netlist with the inputs of `source` and the state whose node `keep` accepts.
    pub fn open(source: &'a Netlist, keep: impl Fn(NodeId) -> bool) -> (Editor, Self) {
        let mut editor = Editor::new();
        let inputs: Vec<Net> = (source.inputs.iter())
            .flat_map(|port| {
                editor.input_port(&port.name, &port.comment, port.bits.len(), port.scalar)
            })
            .collect();
        let copier = Self::declare(&mut editor, source, "", &inputs, keep);
        (editor, copier)
    }

    fn declare(
        editor: &mut Editor,
        source: &'a Netlist,
        prefix: &'a str,
        inputs: &[Net],
        keep: impl Fn(NodeId) -> bool,
    ) -> Self {
        let mut copier = Self {
            source,
            nets: vec![None; source.node_count()],
            sections: Vec::new(),
            registers: Vec::new(),
            memories: Vec::new(),
            instances: Vec::new(),
            prefix,
        };
        copier.define(Net::ZERO.node(), Net::ZERO);
        for section in &source.sections {
            editor.section(&format!("{prefix}{}", section.name), &section.comment);
            copier.sections.push(editor.section);
        }
        if let Some(reset) = source.reset {
            copier.define(reset.node(), editor.in_reset());
        }
        copier.define_all(source.input_nets(), inputs);
        for (index, register) in source.registers.iter().enumerate() {
            let bits: Vec<usize> =
                (0..register.q.len()).filter(|&bit| keep(register.q[bit].node())).collect();
            if bits.is_empty() {
                continue;
            }
            editor.resume(copier.sections[register.section]);
            let initial: Vec<bool> = bits.iter().map(|&bit| register.initial[bit]).collect();
            let name = format!("{prefix}{}", register.name);
            let copy = editor.register(&name, &initial, register.resets);
            copier.define_all(bits.iter().map(|&bit| register.q[bit]), &copy.q);
            copier.registers.push((index, editor.netlist.registers.len() - 1, bits));
        }
        for (index, memory) in source.memories.iter().enumerate() {
            if !memory.q.iter().any(|net| keep(net.node())) {
                continue;
            }
            editor.resume(copier.sections[memory.section]);
            copier.memories.push((index, editor.netlist.memories.len()));
            let name = format!("{prefix}{}", memory.name);
            let q = editor.memory(&name, memory.words, memory.q.len(), memory.contents.clone());
            copier.define_all(memory.q.iter().copied(), &q);
        }
        for (index, instance) in source.instances.iter().enumerate() {
            if instance.outputs.iter().any(|net| keep(net.node())) {
                copier.copy_instance(editor, index);
            }
        }
        copier
    }

    /// Its inputs are connected with those of the state.
    pub(super) fn copy_instance(&mut self, editor: &mut Editor, index: usize) {
        let instance = &self.source.instances[index];
        editor.resume(self.sections[instance.section]);
        self.instances.push((index, editor.netlist.instances.len()));
        let name = format!("{}{}", self.prefix, instance.name);
        let outputs = editor.instance(&name, instance.cell.clone(), &[], instance.outputs.len());
        self.define_all(instance.outputs.iter().copied(), &outputs);
    }

    pub(super) fn is_defined(&self, node: NodeId) -> bool {
        self.nets[node.index()].is_some()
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

    /// Makes the section of a source node the editor's current one.
    pub fn enter_section_of(&self, editor: &mut Editor, node: NodeId) {
        editor.resume(self.sections[self.source.section_of(node)]);
    }

    /// Copies one gate as it is. Inputs and state are defined already, and are left alone.
    pub fn copy_gate(&mut self, editor: &mut Editor, node: NodeId) {
        self.enter_section_of(editor, node);
        let net = match self.source.gate(node) {
            Gate::Xor(a, b) => editor.xor(self.net(a), self.net(b)),
            Gate::And(a, b) => editor.and(self.net(a), self.net(b)),
            Gate::Mux { select, one, zero } => {
                editor.mux(self.net(select), self.net(one), self.net(zero))
            }
            Gate::Lut(lut) => editor.lut(lut.table, &self.nets(lut.inputs())),
            any_source!() => return,
        };
        self.define(node, net);
    }

    fn connect(self, editor: &mut Editor) -> Vec<Port> {
        for (index, copy, bits) in &self.registers {
            let (register, copy) =
                (&self.source.registers[*index], &mut editor.netlist.registers[*copy]);
            copy.d = bits.iter().map(|&bit| self.net(register.d[bit])).collect();
            (copy.enable, copy.clear) = (self.net(register.enable), self.net(register.clear));
        }
        for &(index, copy) in &self.memories {
            let (memory, copy) = (&self.source.memories[index], &mut editor.netlist.memories[copy]);
            copy.read_enable = self.net(memory.read_enable);
            copy.read_address = self.nets(&memory.read_address);
            if let MemoryContents::Ram(write) = &mut copy.contents {
                write.enable = self.net(write.enable);
                write.address = self.nets(&write.address);
                write.data = self.nets(&write.data);
            }
        }
        for &(index, copy) in &self.instances {
            editor.netlist.instances[copy].inputs = self.nets(&self.source.instances[index].inputs);
        }
        for (name, nets) in &self.source.names {
            if nets.iter().all(|net| self.is_defined(net.node())) {
                editor.netlist.names.push((format!("{}{name}", self.prefix), self.nets(nets)));
            }
        }
        let outputs = self.source.outputs.iter();
        outputs.map(|port| Port { bits: self.nets(&port.bits), ..port.clone() }).collect()
    }

    /// Connects the state and the outputs of a netlist started by [`Copier::open`].
    pub fn close(self, mut editor: Editor) -> Netlist {
        editor.netlist.outputs = self.connect(&mut editor);
        editor.finish()
    }
}

impl Editor {
    /// Copies `part` in, with `prefix` before its names. Takes and gives all ports in a row.
    pub fn inline(&mut self, prefix: &str, part: &Netlist, inputs: &[Net]) -> Vec<Net> {
        let outer = self.section;
        let mut copier = Copier::declare(self, part, prefix, inputs, |_| true);
        part.gates().for_each(|(node, _)| copier.copy_gate(self, node));
        let outputs = copier.connect(self);
        self.resume(outer);
        outputs.into_iter().flat_map(|port| port.bits).collect()
    }
}
