//! Instances: parts of a netlist that passes leave whole, and how they are put in line.

use std::borrow::Cow;
use std::sync::Arc;

use super::{Copier, Editor, Gate, Net, Netlist, NodeId, Operator, SectionId};

/// A circuit that is built, optimised and written once, however many instances it has.
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub name: String,
    pub comment: String,
    pub netlist: Netlist,
}

impl Definition {
    pub fn module_name(&self, parent: &str) -> String {
        format!("{parent}_{}", self.name)
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Cell {
    /// Each output is the input beside it, which may have been made later. No finished netlist has one.
    Wire,
    /// Its inputs are the left operand, then the right one.
    Operator(Operator),
    Module(Arc<Definition>),
}

impl Cell {
    pub fn is_clocked(&self) -> bool {
        matches!(self, Cell::Module(definition) if definition.netlist.is_clocked())
    }

    pub fn is_module(&self) -> bool {
        matches!(self, Cell::Module(_))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Instance {
    pub name: String,
    pub section: SectionId,
    pub cell: Cell,
    /// All ports in a row, as are the outputs.
    pub inputs: Vec<Net>,
    pub outputs: Vec<Net>,
}

impl Instance {
    /// Of an operator.
    pub fn operands(&self) -> (&[Net], &[Net]) {
        self.inputs.split_at(self.inputs.len() / 2)
    }
}

/// The name of an instance on a path that leads back to itself within a clock.
#[derive(Debug)]
pub(crate) struct Loop(pub String);

impl Netlist {
    /// The nets that a node follows within a clock, but for paths through a clocked module.
    pub fn fanin(&self, node: NodeId) -> impl Iterator<Item = Net> + '_ {
        let gate = self.gate(node);
        let pins = match gate {
            Gate::Result { instance, bit } => match &self.instances[instance as usize] {
                Instance { cell: Cell::Wire, inputs, .. } => &inputs[bit as usize..][..1],
                Instance { cell, .. } if cell.is_clocked() => &[],
                Instance { inputs, .. } => &inputs[..],
            },
            _ => &[],
        };
        gate.operands().chain(pins.iter().copied())
    }

    /// Each once.
    pub fn definitions(&self) -> Vec<&Arc<Definition>> {
        let mut all: Vec<&Arc<Definition>> = Vec::new();
        for instance in &self.instances {
            if let Cell::Module(definition) = &instance.cell
                && !all.iter().any(|known| Arc::ptr_eq(known, definition))
            {
                all.push(definition);
            }
        }
        all
    }

    /// Every node after its fan-in, and otherwise in the order of their numbers.
    fn in_flow(&self) -> Result<Vec<NodeId>, Loop> {
        let mut order = Vec::with_capacity(self.node_count());
        let (mut is_open, mut is_done) =
            (vec![false; self.node_count()], vec![false; self.node_count()]);
        let mut path: Vec<NodeId> = Vec::new();
        for (first, _) in self.gates() {
            path.extend((!is_done[first.index()]).then_some(first));
            while let Some(&node) = path.last() {
                is_open[node.index()] = true;
                match self.fanin(node).find(|net| !is_done[net.index()]) {
                    Some(net) if is_open[net.index()] => return Err(self.loop_on(&path)),
                    Some(net) => path.push(net.node()),
                    None => {
                        is_done[node.index()] = true;
                        order.extend(path.pop());
                    }
                }
            }
        }
        Ok(order)
    }

    fn loop_on(&self, path: &[NodeId]) -> Loop {
        let name = path.iter().rev().find_map(|&node| match self.gate(node) {
            Gate::Result { instance, .. } => Some(self.instances[instance as usize].name.clone()),
            _ => None,
        });
        Loop(name.unwrap_or_default())
    }

    /// A copy without wires, in which each instance without a clock comes after its inputs.
    pub fn scheduled(&self) -> Result<Netlist, Loop> {
        let waits = |node: NodeId| match self.gate(node) {
            Gate::Result { instance, .. } => !self.instances[instance as usize].cell.is_clocked(),
            _ => false,
        };
        let (mut editor, mut copier) = Copier::open(self, |node| !waits(node));
        for node in self.in_flow()? {
            match self.gate(node) {
                Gate::Result { instance, bit } if !copier.is_defined(node) => {
                    match &self.instances[instance as usize] {
                        Instance { cell: Cell::Wire, inputs, .. } => {
                            copier.define(node, copier.net(inputs[bit as usize]));
                        }
                        _ => copier.copy_instance(&mut editor, instance as usize),
                    }
                }
                _ => copier.copy_gate(&mut editor, node),
            }
        }
        Ok(copier.close(editor))
    }

    /// With the gates and state of the cells that `opens` picks in their place, at any depth.
    pub fn opened(&self, opens: fn(&Cell) -> bool) -> Result<Cow<'_, Netlist>, Loop> {
        if !self.instances.iter().any(|instance| opens(&instance.cell)) {
            return Ok(Cow::Borrowed(self));
        }
        let mut editor = Editor::resuming(self.clone());
        let mut index = 0;
        while let Some(instance) = editor.netlist.instances.get(index).cloned() {
            editor.resume(instance.section);
            let inputs = match &instance.cell {
                cell if !opens(cell) => None,
                Cell::Wire => None,
                Cell::Operator(operator) => {
                    let (left, right) = instance.operands();
                    Some(editor.dissolve(*operator, left, right))
                }
                Cell::Module(definition) => {
                    let prefix = format!("{}_", instance.name);
                    Some(editor.inline(&prefix, &definition.netlist, &instance.inputs))
                }
            };
            if let Some(inputs) = inputs {
                editor.netlist.instances[index] = Instance { cell: Cell::Wire, inputs, ..instance };
            }
            index += 1;
        }
        editor.finish().scheduled().map(Cow::Owned)
    }

    /// Gates and state alone.
    pub fn flat(&self) -> Cow<'_, Netlist> {
        self.opened(|_| true).expect("a finished netlist has no loop")
    }

    /// Its operators stay whole.
    pub fn without_modules(&self) -> Cow<'_, Netlist> {
        self.opened(Cell::is_module).expect("a finished netlist has no loop")
    }
}
