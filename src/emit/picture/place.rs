//! Gives each symbol a column and a height. A wire keeps the height of its driver all the way to
//! its last reader, so symbols stand in the gaps between the wires that pass them.
//!
//! The crate layout-rs draws curves between the middles of boxes. A schematic needs square wires
//! that end at pins and branch at dots, so it does not serve.

use std::collections::BTreeMap;

use petgraph::algo::{tarjan_scc, toposort};
use petgraph::graphmap::DiGraphMap;

use super::symbol::{Outlet, Pin, Shape, Symbol};
use crate::netlist::SectionId;

/// Heights count half the distance between two pins. Inputs leave space for a gate on each.
const INPUT_PITCH: i32 = 6;

pub(super) struct Placement {
    /// The symbols, with the pins of each from top to bottom.
    pub symbols: Vec<Symbol>,
    pub columns: Vec<usize>,
    /// The height of each symbol's middle.
    pub heights: Vec<i32>,
    /// The box that each column stands in.
    pub sections: Vec<Option<SectionId>>,
}

impl Symbol {
    /// From its middle to its edge.
    pub(super) fn half_height(&self) -> i32 {
        let pins = self.pins.len() as i32;
        match self.shape {
            Shape::Source | Shape::Output => pins.max(1),
            Shape::Gate(_) | Shape::Buffer => pins.max(2),
            Shape::Mux => pins + 1,
            Shape::Flop => pins + 3,
            Shape::Block => pins.max(self.lines.len().max(self.outlets) as i32) + 2,
        }
    }

    /// The height of each pin, where the middle is at `height`.
    pub(super) fn pin_heights(&self, height: i32) -> impl Iterator<Item = i32> + use<> {
        let count = self.pins.len() as i32;
        (0..count).map(move |pin| height + 2 * pin + 1 - count)
    }
}

/// The wires that run to the right. Loops are cut behind flip-flops, and between blocks where they
/// lead back to an earlier one.
fn forward_graph(symbols: &[Symbol]) -> DiGraphMap<usize, ()> {
    let mut graph = DiGraphMap::new();
    (0..symbols.len()).for_each(|symbol| _ = graph.add_node(symbol));
    for (to, symbol) in symbols.iter().enumerate() {
        graph.extend(symbol.pins.iter().map(|pin| (pin.from, to)));
    }
    for cycle in tarjan_scc(&graph) {
        for (&from, &to) in cycle.iter().flat_map(|from| cycle.iter().map(move |to| (from, to))) {
            let shape = symbols[from].shape;
            if shape == Shape::Flop || shape == Shape::Block && from > to {
                graph.remove_edge(from, to);
            }
        }
    }
    graph
}

/// Sections take their turns from left to right, in as many rounds as their wires demand.
fn columns(symbols: &[Symbol]) -> (Vec<usize>, Vec<Option<SectionId>>) {
    let graph = forward_graph(symbols);
    let drivers = |symbol| graph.neighbors_directed(symbol, petgraph::Incoming);
    let mut order = toposort(&graph, None).expect("every loop has been cut");
    order.retain(|&symbol| !matches!(symbols[symbol].shape, Shape::Source | Shape::Output));
    let mut turns = vec![(0, None); symbols.len()];
    for &symbol in &order {
        let (round, latest) = drivers(symbol).map(|from| turns[from]).max().unwrap_or_default();
        let section = symbols[symbol].section;
        turns[symbol] = (round + usize::from(section < latest), section);
    }
    order.sort_by_key(|&symbol| turns[symbol]);
    let (mut columns, mut sections) = (vec![0; symbols.len()], vec![None]);
    for turn in order.chunk_by(|&a, &b| turns[a] == turns[b]) {
        let first = sections.len();
        for &symbol in turn {
            columns[symbol] = drivers(symbol).map(|from| columns[from] + 1).fold(first, usize::max);
            sections.resize(sections.len().max(columns[symbol] + 1), symbols[symbol].section);
        }
    }
    for (symbol, column) in symbols.iter().zip(&mut columns) {
        if symbol.shape == Shape::Output {
            *column = sections.len();
        }
    }
    sections.push(None);
    (columns, sections)
}

impl Placement {
    pub fn new(symbols: Vec<Symbol>) -> Self {
        let (columns, sections) = columns(&symbols);
        let mut placement = Self { heights: vec![0; symbols.len()], symbols, columns, sections };
        for (row, symbol) in placement.column(0).into_iter().enumerate() {
            placement.heights[symbol] = row as i32 * INPUT_PITCH;
        }
        let ends = placement.ends();
        (1..placement.sections.len()).for_each(|column| placement.fill(column, &ends));
        placement
    }

    pub fn column(&self, column: usize) -> Vec<usize> {
        (0..self.symbols.len()).filter(|&symbol| self.columns[symbol] == column).collect()
    }

    /// The height at which a wire starts.
    pub fn start(&self, Outlet { symbol, index }: Outlet) -> i32 {
        self.heights[symbol] + 2 * index as i32 + 1 - self.symbols[symbol].outlets as i32
    }

    pub fn outlets(&self, symbol: usize) -> impl Iterator<Item = Outlet> + use<> {
        (0..self.symbols[symbol].outlets).map(move |index| Outlet { symbol, index })
    }

    /// For each wire, the column before which it ends. One that leads back turns at once.
    fn ends(&self) -> BTreeMap<Outlet, usize> {
        let outlets = (0..self.symbols.len()).flat_map(|symbol| self.outlets(symbol));
        let mut ends: BTreeMap<_, _> = outlets.map(|at| (at, self.columns[at.symbol])).collect();
        for (symbol, &column) in self.symbols.iter().zip(&self.columns) {
            for pin in &symbol.pins {
                let end = ends.entry(pin.wire()).or_default();
                *end = column.max(self.columns[pin.from] + 1).max(*end);
            }
        }
        ends
    }

    fn fill(&mut self, column: usize, ends: &BTreeMap<Outlet, usize>) {
        let mut members = self.column(column);
        let begun = ends.keys().filter(|wire| self.columns[wire.symbol] < column);
        let arrivals: BTreeMap<Outlet, i32> = begun.map(|&wire| (wire, self.start(wire))).collect();
        let wires = || arrivals.iter().map(|(&from, &at)| (from, at));
        let ending: Vec<_> = wires().filter(|&(from, _)| ends[&from] == column).collect();
        let passing = wires().filter(|&(from, _)| ends[&from] > column);
        let mut taken: Vec<(i32, i32)> = passing.map(|(_, at)| (at, at)).collect();
        let lowest = wires().map(|(_, at)| at).max().unwrap_or(0);

        // A gate takes over the line of a wire that ends at it, or else stands below the others.
        let goals: Vec<Option<(Outlet, i32)>> = (self.symbols.iter())
            .map(|symbol| {
                let ends_here =
                    |end: &(Outlet, i32)| symbol.pins.iter().any(|pin| pin.wire() == end.0);
                ending.iter().copied().filter(ends_here).min_by_key(|&(_, at)| at)
            })
            .collect();
        let below = taken.iter().map(|&(_, at)| at).max().unwrap_or(lowest);
        members.sort_by_key(|&symbol| goals[symbol].map_or(i32::MAX, |(_, at)| at));
        for index in members {
            let symbol = &mut self.symbols[index];
            if !matches!(symbol.shape, Shape::Mux | Shape::Flop) {
                symbol.pins.sort_by_key(|pin| *arrivals.get(&pin.wire()).unwrap_or(&i32::MAX));
            }
            let (symbol, half) = (&*symbol, symbol.half_height());
            let margin = i32::from(symbol.shape != Shape::Output);
            let pins = |height| symbol.pins.iter().zip(symbol.pin_heights(height));
            let is_free = |&height: &i32| {
                let (top, bottom) = (height - half - margin, height + half + margin);
                // A pin in line with the end of another wire would seem to continue it.
                let in_line = |from, at| ending.iter().any(|&end| end.1 == at && end.0 != from);
                taken.iter().all(|&(from, to)| bottom <= from || to <= top)
                    && !pins(height).any(|(pin, at)| in_line(pin.wire(), at))
            };
            let detour = |&height: &i32| -> i32 {
                let distance =
                    |(pin, at): (&Pin, i32)| Some((arrivals.get(&pin.wire())? - at).abs());
                match goals[index] {
                    _ if matches!(symbol.shape, Shape::Block | Shape::Output) => {
                        pins(height).filter_map(distance).reduce(|sum, more| sum + more)
                    }
                    Some((from, _)) => {
                        pins(height).find(|(pin, _)| pin.wire() == from).and_then(distance)
                    }
                    None => None,
                }
                .unwrap_or(if height > below { height } else { i32::MAX })
            };
            let floor = taken.iter().map(|&(_, bottom)| bottom).fold(lowest, i32::max) + half + 4;
            let height = (0..=floor).filter(is_free).min_by_key(detour).unwrap_or(floor);
            taken.push((height - half, height + half));
            self.heights[index] = height;
        }
    }
}
