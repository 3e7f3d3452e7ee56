//! Cells under edit. They know their readers and their levels.

use crate::netlist::{
    Copier, Editor, Gate, INPUT_TABLES, Net, Netlist, NodeId, all_lanes, look_up,
};
use crate::optimize::cover::Cover;
use crate::optimize::equivalence::{BRIEF, THOROUGH, is_proved};

/// An index into [`Graph::nodes`]. A node of the netlist keeps its number.
pub type Id = usize;

/// With fewer than two inputs it is a wire or a constant, and costs nothing.
#[derive(Clone, Default)]
pub struct Function {
    pub inputs: Vec<Id>,
    pub table: u64,
}

#[derive(Clone, Default)]
pub struct Node {
    pub function: Function,
    pub readers: Vec<Id>,
    /// A port or a bit of state.
    pub is_source: bool,
    /// A port or a pin of the state reads it.
    pub is_root: bool,
    pub level: u32,
    /// The cells that follow it on its longest path.
    pub height: u32,
    /// The node of the netlist whose section it belongs to.
    home: NodeId,
}

#[derive(Clone, Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    /// Steps taken, for the budget.
    pub work: usize,
    /// In cells.
    pub size: usize,
}

impl Function {
    pub fn is_cell(&self) -> bool {
        self.inputs.len() > 1
    }

    pub fn is_linear(&self) -> bool {
        let sum = INPUT_TABLES[..self.inputs.len()].iter().fold(0, |sum, table| sum ^ table);
        self.table == sum || self.table == !sum
    }
}

impl Node {
    pub fn is_used(&self) -> bool {
        self.is_root || !self.readers.is_empty()
    }
}

/// The truth table of `net` over `inputs`, which cut it off from the sources.
fn table_of(netlist: &Netlist, net: Net, inputs: &[Id], known: &mut Vec<(Id, u64)>) -> u64 {
    let place = inputs.iter().position(|&input| input == net.index());
    let met = || known.iter().find(|(node, _)| *node == net.index()).map(|&(_, table)| table);
    let table = place.map(|place| INPUT_TABLES[place]).or_else(met).unwrap_or_else(|| {
        let gate = netlist.gate(net.node());
        let table = gate.lanes(|net| table_of(netlist, net, inputs, known)).unwrap_or(0);
        known.push((net.index(), table));
        table
    });
    table ^ all_lanes(net.is_inverted())
}

impl Graph {
    pub fn of(netlist: &Netlist, cover: &Cover) -> Self {
        let node = |(home, gate): (NodeId, Gate)| Node {
            is_source: !gate.is_logic(),
            home,
            ..Node::default()
        };
        let mut graph = Self { nodes: netlist.gates().map(node).collect(), work: 0, size: 0 };
        netlist.roots().for_each(|net| graph.nodes[net.index()].is_root = true);
        for (node, gate) in netlist.gates().filter(|(node, _)| cover.ends_cell(node.index())) {
            let mut inputs: Vec<Id> = cover.cuts[node.index()].leaves().collect();
            if let Gate::Mux { select, .. } = gate {
                // Built from its last input, it is one multiplexer again.
                inputs.sort_by_key(|&input| input == select.index());
            }
            let table = table_of(netlist, Net::of(node), &inputs, &mut Vec::new());
            graph.attach(node.index(), Function { inputs, table });
            graph.nodes[node.index()].level = graph.level_of(node.index());
        }
        for id in (0..graph.nodes.len()).rev() {
            graph.nodes[id].height = graph.height_of(id);
        }
        graph
    }

    pub fn nonlinear(&self) -> Vec<Id> {
        let counts = |function: &Function| function.is_cell() && !function.is_linear();
        (0..self.nodes.len()).filter(|&id| counts(&self.nodes[id].function)).collect()
    }

    pub fn inputs(&self, id: Id) -> &[Id] {
        &self.nodes[id].function.inputs
    }

    fn level_of(&self, id: Id) -> u32 {
        self.inputs(id).iter().map(|&input| self.nodes[input].level + 1).max().unwrap_or(0)
    }

    fn height_of(&self, id: Id) -> u32 {
        self.nodes[id].readers.iter().map(|&user| self.nodes[user].height + 1).max().unwrap_or(0)
    }

    fn attach(&mut self, id: Id, function: Function) {
        function.inputs.iter().for_each(|&input| self.nodes[input].readers.push(id));
        self.size += usize::from(function.is_cell());
        self.nodes[id].function = function;
    }

    /// Gives the inputs that it had.
    fn detach(&mut self, id: Id) -> Vec<Id> {
        let function = std::mem::take(&mut self.nodes[id].function);
        self.size -= usize::from(function.is_cell());
        for &input in &function.inputs {
            let readers = &mut self.nodes[input].readers;
            readers.iter().position(|&reader| reader == id).map(|at| readers.swap_remove(at));
        }
        function.inputs
    }

    /// A new cell for `reader`, in the place of the unused node `spare` if there is one.
    pub fn add(&mut self, function: Function, reader: Id, spare: Option<Id>) -> Id {
        let id = spare.unwrap_or(self.nodes.len());
        self.nodes.resize(self.nodes.len().max(id + 1), Node::default());
        (self.nodes[id].home, self.nodes[id].height) = (self.nodes[reader].home, 0);
        self.attach(id, function);
        self.nodes[id].level = self.level_of(id);
        id
    }

    /// Gives a cell another function. The cells that nothing reads any more go to `dropped`.
    pub fn replace(&mut self, id: Id, function: Function, dropped: &mut Vec<Id>) {
        let mut stack = self.detach(id);
        stack.extend(&function.inputs);
        self.attach(id, function);
        self.release(stack, dropped);
        let mut stack = vec![id];
        while let Some(id) = stack.pop() {
            self.work += 4;
            let level = self.level_of(id);
            if std::mem::replace(&mut self.nodes[id].level, level) != level {
                stack.extend(&self.nodes[id].readers);
            }
        }
    }

    /// Brings up to date the nodes whose readers have changed.
    pub fn release(&mut self, mut stack: Vec<Id>, dropped: &mut Vec<Id>) {
        while let Some(id) = stack.pop() {
            let node = &self.nodes[id];
            if node.is_source || node.function.inputs.is_empty() {
                continue;
            }
            self.work += 4 + node.readers.len();
            if !node.is_used() {
                stack.extend(self.detach(id));
                dropped.push(id);
                continue;
            }
            let height = self.height_of(id);
            if std::mem::replace(&mut self.nodes[id].height, height) != height {
                stack.extend(self.inputs(id));
            }
        }
    }

    /// The nodes that go if `id` reads `kept` in place of its inputs.
    pub fn freed(&self, id: Id, kept: &[Id]) -> Vec<Id> {
        let (mut freed, mut next) = (vec![id], 0);
        while let Some(&cell) = freed.get(next).filter(|_| next < 16) {
            next += 1;
            for &input in self.inputs(cell) {
                let node = &self.nodes[input];
                let stays = node.is_source || node.is_root || kept.contains(&input);
                let is_unread = || node.readers.iter().all(|reader| freed.contains(reader));
                if !stays && !freed.contains(&input) && is_unread() {
                    freed.push(input);
                }
            }
        }
        freed.split_off(1)
    }

    /// The cells in use, each after its inputs.
    fn in_order(&self) -> Vec<Id> {
        let mut is_done: Vec<bool> = self.nodes.iter().map(|node| node.is_source).collect();
        let mut stack: Vec<Id> =
            (0..is_done.len()).rev().filter(|&id| self.nodes[id].is_used()).collect();
        let mut order = Vec::new();
        while let Some(id) = stack.pop() {
            match self.inputs(id).iter().find(|&&input| !is_done[input]) {
                Some(&missing) => stack.extend([id, missing]),
                None if !std::mem::replace(&mut is_done[id], true) => order.push(id),
                None => {}
            }
        }
        order
    }

    /// Makes the cells in a copy of the netlist of which this graph was made. `make` gets each with
    /// the nets of its inputs.
    fn copy(
        &self,
        (editor, copier): &mut (Editor, Copier),
        mut make: impl FnMut(&mut Editor, &Copier, Id, &[Net]) -> Net,
    ) {
        let source =
            |node: &Node| if node.is_source { copier.net(Net::of(node.home)) } else { Net::ZERO };
        let mut nets: Vec<Net> = self.nodes.iter().map(source).collect();
        for id in self.in_order() {
            copier.enter_section_of(editor, self.nodes[id].home);
            let inputs: Vec<Net> = self.inputs(id).iter().map(|&input| nets[input]).collect();
            nets[id] = make(editor, copier, id, &inputs);
            if self.nodes[id].is_root {
                copier.define(NodeId::new(id), nets[id]);
            }
        }
    }

    /// `netlist`, of which this graph was made, with `make` for each cell.
    pub fn build(&self, netlist: &Netlist, make: fn(&mut Editor, u64, &[Net]) -> Net) -> Netlist {
        let mut copy = Copier::open(netlist, |_| true);
        self.copy(&mut copy, |editor, _, id, inputs| {
            make(editor, self.nodes[id].function.table, inputs)
        });
        copy.1.close(copy.0)
    }

    /// Whether SAT shows that it computes what `netlist` does. A cell that is proved equal to the
    /// gate of its number is merged with that, so each window holds only what was rewritten.
    pub fn is_proved(&self, netlist: &Netlist) -> bool {
        let mut copy = Copier::open(netlist, |_| true);
        netlist.gates().for_each(|(node, _)| copy.1.copy_gate(&mut copy.0, node));
        let (first_new, mut holds) = (copy.0.netlist.node_count(), true);
        self.copy(&mut copy, |editor, copier, id, inputs| {
            let Node { function, is_root, .. } = &self.nodes[id];
            let new = in_gates(editor, function.table, inputs);
            if !holds || id >= netlist.node_count() {
                return new;
            }
            let old = copier.net(Net::of(NodeId::new(id)));
            let attempts = if *is_root { THOROUGH } else { BRIEF };
            let is_same = is_proved(&editor.netlist, [old, new], first_new, attempts);
            holds = is_same || !is_root;
            if is_same { old } else { new }
        });
        holds
    }
}

pub fn in_gates(editor: &mut Editor, table: u64, inputs: &[Net]) -> Net {
    look_up(table, inputs, Net::ZERO, &mut |select, one, zero| editor.mux(select, one, zero))
}
