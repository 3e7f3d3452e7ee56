//! A net: the output of a node, possibly inverted.

use std::ops::Not;

/// A node of the gate graph.
pub(crate) type NodeId = petgraph::graph::NodeIndex<u32>;

/// One bit. Inversion is a flag on the net, so it costs no node and does not defeat structural hashing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Net(u32);

impl Net {
    pub const ZERO: Net = Net(0);
    pub const ONE: Net = Net(1);

    pub fn constant(value: bool) -> Net {
        Net(u32::from(value))
    }

    pub fn constants(bits: &[bool]) -> Vec<Net> {
        bits.iter().map(|&bit| Net::constant(bit)).collect()
    }

    /// `word`, cut or padded with zeros.
    pub fn resize(word: &[Net], width: usize) -> Vec<Net> {
        (0..width).map(|bit| word.get(bit).copied().unwrap_or(Net::ZERO)).collect()
    }

    pub fn of(node: NodeId) -> Net {
        Net((node.index() as u32) << 1)
    }

    pub fn node(self) -> NodeId {
        NodeId::new(self.index())
    }

    /// The node's number, for tables that run beside the graph.
    pub fn index(self) -> usize {
        (self.0 >> 1) as usize
    }

    /// A number for tables that hold a node and its inverse side by side.
    pub fn literal(self) -> usize {
        self.0 as usize
    }

    pub fn is_inverted(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn is_constant(self) -> bool {
        self.0 < 2
    }

    pub fn plain(self) -> Net {
        Net(self.0 & !1)
    }

    pub fn invert_if(self, invert: bool) -> Net {
        Net(self.0 ^ u32::from(invert))
    }
}

impl Not for Net {
    type Output = Net;

    fn not(self) -> Net {
        self.invert_if(true)
    }
}
