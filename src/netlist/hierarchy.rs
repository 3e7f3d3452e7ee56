//! Orders the instances of a netlist, and puts them in line.

use std::borrow::Cow;
use std::sync::Arc;

use super::{Cell, Copier, Definition, Editor, Gate, Instance, Net, Netlist, NodeId};

/// The name of an instance on a path that leads back to itself within a clock.
#[derive(Debug)]
pub(crate) struct Loop(pub String);

impl Netlist {
    /// The instance that drives a node, unless it has a clock, and which of its outputs that is.
    fn unclocked_driver(&self, node: NodeId) -> Option<(&Instance, usize)> {
        let Gate::Result { instance, bit } = self.gate(node) else { return None };
        let instance = &self.instances[instance as usize];
        (!instance.cell.is_clocked()).then_some((instance, bit as usize))
    }

    /// The nets that a node follows within a clock, but for paths through a clocked module.
    pub fn fanin(&self, node: NodeId) -> impl Iterator<Item = Net> + '_ {
        let pins = match self.unclocked_driver(node) {
            Some((Instance { cell: Cell::Wire, inputs, .. }, bit)) => &inputs[bit..=bit],
            Some((instance, _)) => &instance.inputs[..],
            None => &[],
        };
        self.gate(node).operands().chain(pins.iter().copied())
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
        let driver = path.iter().rev().find_map(|&node| self.unclocked_driver(node));
        Loop(driver.map(|(instance, _)| instance.name.clone()).unwrap_or_default())
    }

    /// A copy without wires, in which each instance without a clock comes after its inputs.
    pub fn scheduled(&self) -> Result<Netlist, Loop> {
        let (mut editor, mut copier) =
            Copier::open(self, |node| self.unclocked_driver(node).is_none());
        for node in self.in_flow()? {
            match (self.gate(node), self.unclocked_driver(node)) {
                (_, Some((Instance { cell: Cell::Wire, inputs, .. }, bit))) => {
                    copier.define(node, copier.net(inputs[bit]));
                }
                (Gate::Result { instance, .. }, _) if !copier.is_defined(node) => {
                    copier.copy_instance(&mut editor, instance as usize);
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
        // A module that is opened adds its own instances to the list.
        for index in 0.. {
            let Some(instance) = editor.netlist.instances.get(index).cloned() else { break };
            editor.resume(instance.section);
            let (left, right) = instance.operands();
            let inputs = match Some(&instance.cell).filter(|cell| opens(cell)) {
                None | Some(Cell::Wire) => continue,
                Some(Cell::Operator(operator)) => editor.dissolve(*operator, left, right),
                Some(Cell::Module(part)) => {
                    editor.inline(&format!("{}_", instance.name), &part.netlist, &instance.inputs)
                }
            };
            editor.netlist.instances[index] = Instance { cell: Cell::Wire, inputs, ..instance };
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
