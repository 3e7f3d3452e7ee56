//! What a picture is made of.

use crate::emit::layout::Operator;
use crate::emit::text;
use crate::netlist::SectionId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// An input or a constant.
    Source,
    Output,
    Gate(Operator),
    Buffer,
    Mux,
    Flop,
    Block,
}

#[derive(Clone, Debug)]
pub(super) struct Pin {
    /// The symbol that drives it.
    pub from: usize,
    /// Which of that symbol's outputs, from the top.
    pub outlet: usize,
    pub inverted: bool,
    pub label: String,
}

/// An output of a symbol, which names the wire that starts there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Outlet {
    pub symbol: usize,
    pub index: usize,
}

/// Something with pins on its left and outputs on its right.
#[derive(Clone, Debug)]
pub(super) struct Symbol {
    pub shape: Shape,
    /// Its name, then any further lines.
    pub lines: Vec<String>,
    pub pins: Vec<Pin>,
    /// Only a block has more than one.
    pub outlets: usize,
    pub inverted: bool,
    /// The box that it stands in.
    pub section: Option<SectionId>,
}

impl Pin {
    pub(super) fn new(from: usize) -> Self {
        Self { from, outlet: 0, inverted: false, label: String::new() }
    }

    pub(super) fn wire(&self) -> Outlet {
        Outlet { symbol: self.from, index: self.outlet }
    }
}

impl Symbol {
    pub(super) fn new(shape: Shape, name: &str) -> Self {
        let lines = Vec::from_iter((!name.is_empty()).then(|| text::escape(name)));
        Self { shape, lines, pins: Vec::new(), outlets: 1, inverted: false, section: None }
    }
}
