//! A part of the graph that depends on a few leaves alone, with the value of each of its nodes for
//! every pattern of those. What holds in a window holds in the circuit.

use std::collections::BinaryHeap;

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::bits::{Bits, Trits};
use super::graph::{Function, Graph, Id};
use crate::netlist::MOST_INPUTS;

const MOST_NODES: usize = 200;

/// How many readers of a node are looked at.
const MOST_READERS: usize = 80;

/// Past this many cells after it, a node counts as seen at every pattern.
const MOST_FOLLOWERS: usize = 24;

const OUTSIDE: u32 = u32::MAX;

#[derive(Default)]
pub struct Window {
    /// The leaves, then the cells.
    pub nodes: Vec<Id>,
    pub leaves: usize,
    values: Vec<Bits>,
    /// For each node of the graph, where it stands in `nodes`.
    places: Vec<u32>,
}

/// The cells between `seed` and some leaves.
#[derive(Default)]
struct Cone {
    cells: Vec<Id>,
    leaves: Vec<Id>,
}

impl Cone {
    fn added_by<'a>(&'a self, graph: &'a Graph, leaf: Id) -> impl Iterator<Item = Id> + 'a {
        let is_new = |input: &Id| !self.leaves.contains(input) && !self.cells.contains(input);
        graph.inputs(leaf).iter().copied().filter(is_new)
    }

    fn expand(&mut self, graph: &Graph, leaf: Id) {
        let added: Vec<Id> = self.added_by(graph, leaf).collect();
        self.leaves.retain(|&other| other != leaf);
        self.leaves.extend(added);
        self.cells.push(leaf);
    }

    /// The cells down to where the logic narrows, however wide it is on the way: as the flags of a
    /// decoder narrow to the syndrome. Sums come last, since they only widen.
    fn to_narrows(graph: &Graph, seed: Id, most_leaves: usize) -> Vec<Id> {
        let rank = |id: Id| (!graph.nodes[id].function.is_linear(), graph.nodes[id].level, id);
        let (mut open, mut seen) = (BinaryHeap::from([rank(seed)]), FxHashSet::from_iter([seed]));
        let (mut cells, mut sources, mut best) = (Vec::new(), 0, (isize::MIN, 1));
        while let Some((.., id)) = open.pop() {
            cells.push(id);
            for &input in graph.inputs(id).iter().filter(|&&input| seen.insert(input)) {
                match graph.nodes[input].is_source {
                    true => sources += 1,
                    false => open.push(rank(input)),
                }
            }
            let leaves = open.len() + sources;
            if leaves <= most_leaves {
                best = best.max((cells.len() as isize - 2 * leaves as isize, cells.len()));
            }
            if sources > most_leaves || cells.len() >= MOST_NODES / 2 {
                break;
            }
        }
        cells.truncate(best.1);
        cells
    }

    fn below(graph: &Graph, seed: Id, most_leaves: usize, random: &mut Rng) -> Self {
        let mut cone = Self::default();
        let is_bare = random.u8(..4) == 0;
        let first = if is_bare { vec![seed] } else { Self::to_narrows(graph, seed, most_leaves) };
        first.into_iter().for_each(|id| cone.expand(graph, id));
        while cone.cells.len() < MOST_NODES / 2 {
            let cells = cone.leaves.iter().filter(|&&leaf| !graph.nodes[leaf].is_source);
            let costs =
                cells.map(|&leaf| (cone.added_by(graph, leaf).count(), random.u8(..), leaf));
            match costs.min() {
                Some((added, _, leaf)) if cone.leaves.len() + added <= most_leaves + 1 => {
                    cone.expand(graph, leaf);
                }
                _ => break,
            }
        }
        cone
    }
}

impl Window {
    /// Moves to the logic below `seed`, and all else that its leaves determine.
    pub fn open(&mut self, graph: &mut Graph, seed: Id, most_leaves: usize, random: &mut Rng) {
        self.nodes.drain(..).for_each(|id| self.places[id] = OUTSIDE);
        self.values.clear();
        let mut cone = Cone::below(graph, seed, most_leaves, random);
        graph.work += 1000;
        self.leaves = cone.leaves.len();
        for (place, &leaf) in cone.leaves.iter().enumerate() {
            self.push(leaf, Bits::leaf(place));
        }
        cone.cells.sort_by_key(|&id| graph.nodes[id].level);
        cone.cells.into_iter().for_each(|id| self.take_in(graph, id));
        let mut next = 0;
        while let Some(&id) = self.nodes.get(next).filter(|_| self.nodes.len() < MOST_NODES) {
            next += 1;
            for place in 0..graph.nodes[id].readers.len().min(MOST_READERS) {
                let reader = graph.nodes[id].readers[place];
                graph.work += 1;
                let fits = graph.inputs(reader).iter().all(|&input| self.place(input).is_some());
                if fits && self.place(reader).is_none() {
                    self.take_in(graph, reader);
                }
            }
        }
    }

    fn push(&mut self, id: Id, value: Bits) {
        self.places.resize(self.places.len().max(id + 1), OUTSIDE);
        self.places[id] = self.nodes.len() as u32;
        self.nodes.push(id);
        self.values.push(value);
    }

    /// Adds a cell whose inputs it holds.
    pub fn take_in(&mut self, graph: &mut Graph, id: Id) {
        self.push(id, self.compute(graph, id));
    }

    fn place(&self, id: Id) -> Option<usize> {
        self.places.get(id).filter(|&&place| place != OUTSIDE).map(|&place| place as usize)
    }

    fn is_inner(&self, id: Id) -> bool {
        self.place(id).is_some_and(|place| place >= self.leaves)
    }

    #[inline]
    pub fn value(&self, id: Id) -> &Bits {
        &self.values[self.places[id] as usize]
    }

    fn compute(&self, graph: &mut Graph, id: Id) -> Bits {
        let Function { inputs, table } = &graph.nodes[id].function;
        let values: Vec<Bits> = inputs.iter().map(|&input| *self.value(input)).collect();
        graph.work += 3 * inputs.len().pow(2);
        Bits::look_up(*table, &values)
    }

    /// Computes these cells again, in this order.
    pub fn refresh(&mut self, graph: &mut Graph, cells: &[Id]) {
        for &id in cells {
            self.values[self.places[id] as usize] = self.compute(graph, id);
        }
    }

    /// The cells of the window that are computed from `id`, by level.
    pub fn followers(&self, graph: &Graph, id: Id) -> Vec<Id> {
        let (mut found, mut next, mut seen) = (vec![id], 0, vec![false; self.nodes.len()]);
        while let Some(&cell) = found.get(next) {
            next += 1;
            let readers = graph.nodes[cell].readers.iter().filter(|&&id| self.is_inner(id));
            let is_new = |&&id: &&Id| !std::mem::replace(&mut seen[self.places[id] as usize], true);
            found.extend(readers.filter(is_new));
        }
        found.sort_by_key(|&id| graph.nodes[id].level);
        found.split_off(1)
    }

    /// The patterns at which the value of `id` shows outside the window.
    pub fn seen_at(&mut self, graph: &mut Graph, id: Id, followers: &[Id]) -> Bits {
        let is_exposed = |&id: &Id| {
            let node = &graph.nodes[id];
            node.is_root || node.readers.iter().any(|&reader| !self.is_inner(reader))
        };
        if is_exposed(&id) || followers.len() > MOST_FOLLOWERS {
            return Bits::ONE;
        }
        let before = |&id: &Id| (self.places[id] as usize, *self.value(id), is_exposed(&id));
        let before: Vec<_> = followers.iter().chain([&id]).map(before).collect();
        self.values[self.places[id] as usize] = !*self.value(id);
        self.refresh(graph, followers);
        before.into_iter().fold(Bits::ZERO, |seen, (place, value, is_exposed)| {
            let changed = std::mem::replace(&mut self.values[place], value) ^ value;
            if is_exposed { seen | changed } else { seen }
        })
    }

    /// Whether `function` is known wherever the cell `id` is, whichever leaves are unknown. Exact.
    pub fn keeps_known(&self, graph: &mut Graph, id: Id, function: &Function) -> bool {
        let (mut cone, mut next) = ([&[id], &function.inputs[..]].concat(), 0);
        while let Some(&node) = cone.get(next) {
            next += 1;
            for input in graph.inputs(node).iter().filter(|_| self.is_inner(node)) {
                if !cone.contains(input) {
                    cone.push(*input);
                }
            }
        }
        cone.sort_by_key(|&node| (self.is_inner(node), graph.nodes[node].level));
        let leaves = cone.partition_point(|&node| !self.is_inner(node));
        let at = |node: Id| cone.iter().position(|&other| other == node).unwrap_or(0);
        let compute = |function: &Function, values: &[Trits]| {
            let mut inputs = [Trits::ZERO; MOST_INPUTS];
            inputs.iter_mut().zip(&function.inputs).for_each(|(to, &id)| *to = values[at(id)]);
            Trits::look_up(function.table, &inputs[..function.inputs.len()])
        };
        let (mut values, mut work) = (Vec::new(), 0);
        let keeps = Trits::batches(leaves).iter().all(|batch| {
            values.clear();
            values.extend(&batch[..leaves]);
            for &node in &cone[leaves..] {
                values.push(compute(&graph.nodes[node].function, &values));
                work += 8 * graph.inputs(node).len().pow(2);
            }
            compute(function, &values).is_as_known_as(&values[at(id)])
        });
        graph.work += work;
        keeps
    }
}
