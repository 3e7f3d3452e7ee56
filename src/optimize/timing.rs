//! Depth in the target's cells, by the labelling of DAG-Map (Chen, Cong and others): a gate joins
//! the cells of its latest operands if their inputs fit one cell. Linear time.

use crate::netlist::{Gate, MOST_INPUTS, Net, Netlist, NodeId};

/// The inputs of a cell: node numbers, ascending.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Cut {
    count: u8,
    nodes: [u32; MOST_INPUTS],
}

impl Cut {
    pub fn of(node: NodeId) -> Self {
        Self { count: 1, nodes: [node.index() as u32, 0, 0, 0, 0, 0] }
    }

    /// The cell that holds `gate` alone.
    pub fn around(gate: Gate) -> Self {
        let add =
            |cut: Self, net: Net| cut.union(&Self::of(net.node()), MOST_INPUTS).unwrap_or(cut);
        gate.operands().fold(Self::default(), add)
    }

    pub fn leaves(&self) -> impl ExactSizeIterator<Item = usize> + '_ {
        self.nodes[..usize::from(self.count)].iter().map(|&node| node as usize)
    }

    /// The leaves of both, if they are at most `width`.
    pub fn union(&self, other: &Self, width: usize) -> Option<Self> {
        let (mut union, mut i, mut j) = (Self::default(), 0, 0);
        while i < self.count || j < other.count {
            if usize::from(union.count) == width {
                return None;
            }
            let ours = if i < self.count { self.nodes[usize::from(i)] } else { u32::MAX };
            let theirs = if j < other.count { other.nodes[usize::from(j)] } else { u32::MAX };
            union.nodes[usize::from(union.count)] = ours.min(theirs);
            union.count += 1;
            i += u8::from(ours <= theirs);
            j += u8::from(theirs <= ours);
        }
        Some(union)
    }
}

/// For each node, its level and the cell that reaches it.
pub(super) struct Timing {
    pub width: usize,
    pub levels: Vec<u32>,
    pub cuts: Vec<Cut>,
}

impl Timing {
    pub fn new(width: usize) -> Self {
        Self { width, levels: Vec::new(), cuts: Vec::new() }
    }

    pub fn of(netlist: &Netlist, width: usize) -> Self {
        let mut timing = Self::new(width);
        timing.follow(netlist);
        timing
    }

    pub fn level(&self, net: Net) -> u32 {
        self.levels[net.index()]
    }

    pub fn depth(&self, netlist: &Netlist) -> u32 {
        netlist.roots().map(|net| self.level(net)).max().unwrap_or(0)
    }

    /// Takes in the nodes that `netlist` has gained since the last call.
    pub fn follow(&mut self, netlist: &Netlist) {
        for index in self.levels.len()..netlist.node_count() {
            let gate = netlist.gate(NodeId::new(index));
            let latest = gate.operands().map(|net| self.level(net)).max().unwrap_or(0);
            let joined = gate.operands().try_fold(Cut::default(), |cut, net| {
                let is_latest = self.level(net) == latest;
                let theirs = if is_latest { self.cuts[net.index()] } else { Cut::of(net.node()) };
                cut.union(&theirs, self.width)
            });
            let (level, cut) = match joined {
                Some(cut) if latest > 0 && self.width > 2 => (latest, cut),
                _ => (latest + u32::from(gate.is_logic()), Cut::around(gate)),
            };
            self.levels.push(level);
            self.cuts.push(cut);
        }
    }

    /// For each node, the cells that follow it on its longest path, were it to end a cell.
    pub fn tails(&self, netlist: &Netlist) -> Vec<u32> {
        let mut tails = vec![0; netlist.node_count()];
        // The same, where the node may lie within its user's cell.
        let mut inner = tails.clone();
        for (node, gate) in netlist.gates().rev() {
            let after = inner[node.index()];
            for net in gate.operands() {
                inner[net.index()] = inner[net.index()].max(after);
                tails[net.index()] = tails[net.index()].max(after + 1);
            }
            for leaf in self.cuts[node.index()].leaves() {
                inner[leaf] = inner[leaf].max(after + 1);
                tails[leaf] = tails[leaf].max(after + 1);
            }
        }
        tails
    }
}
