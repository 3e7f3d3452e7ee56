//! Resubstitution (Mishchenko and Brayton) as a random walk: a cell is computed from other nodes of
//! its window, wherever its value is seen. Most moves save nothing, but they take readers from
//! cells that have few, until one has none. Every move keeps the function and the depth.

use fastrand::Rng;

use super::bits::{Bits, MOST_LEAVES};
use super::graph::{Function, Graph, Id};
use super::support::{Finder, Need};
use super::window::Window;
use crate::random::{below, shuffle};

/// The chance in 1024 that a move may add a gate, at the start.
const HOTTEST: usize = 60;

/// The burden that a move of a table may add, on average.
const NOISE: usize = 200;

#[derive(Clone, Copy, Default)]
pub struct Run {
    /// The inputs of a cell.
    pub width: usize,
    pub depth: u32,
    pub steps: usize,
    pub seed: u64,
    /// Whether a signal may be unknown in a simulation while others are known.
    pub has_unknowns: bool,
}

#[derive(Default)]
struct Walk {
    run: Run,
    graph: Graph,
    window: Window,
    random: Rng,
    /// The chance in 1024 that a move may add a gate.
    heat: usize,
    /// Unused nodes that may still stand in the window, and those that do not.
    dropped: Vec<Id>,
    spare: Vec<Id>,
}

/// The smallest graph met.
pub fn search(start: &Graph, run: Run) -> Graph {
    let random = Rng::with_seed(run.seed);
    let mut walk = Walk { run, graph: start.clone(), random, ..Walk::default() };
    let (mut best, mut seeds) = (start.clone(), Vec::new());
    let steps_per_cell = run.steps / start.nonlinear().len().max(1);
    // A short walk has no time to win back what heat would cost.
    let hottest = if steps_per_cell < 20_000 { 0 } else { HOTTEST };
    // The patterns of unknowns triple with each leaf.
    let most_leaves = if run.has_unknowns { (run.width + 4).min(9) } else { MOST_LEAVES };
    while walk.graph.work < run.steps {
        if seeds.is_empty() {
            if walk.graph.size < best.size {
                best.clone_from(&walk.graph);
            }
            seeds = walk.graph.nonlinear();
            shuffle(&mut walk.random, &mut seeds);
        }
        let Some(seed) = seeds.pop() else { break };
        let cooled = hottest as u64 * walk.graph.work as u64 / (run.steps - run.steps / 8) as u64;
        walk.heat = hottest.saturating_sub(cooled as usize);
        if !walk.graph.nodes[seed].function.is_cell() {
            continue;
        }
        walk.window.open(&mut walk.graph, seed, most_leaves, &mut walk.random);
        walk.spare.append(&mut walk.dropped);
        walk.try_move(seed);
        for _ in 0..1 + walk.window.nodes.len() / 4 {
            let cells = &walk.window.nodes[walk.window.leaves..];
            let id = cells[below(&mut walk.random, cells.len())];
            walk.try_move(id);
        }
    }
    if walk.graph.size < best.size { walk.graph } else { best }
}

impl Walk {
    /// The nodes that `id` could read without a loop and in time, in random order.
    fn candidates(&mut self, id: Id, followers: &[Id]) -> Vec<Id> {
        let (nodes, window) = (&self.graph.nodes, &self.window);
        let mut latest = self.run.depth.saturating_sub(nodes[id].height + 1);
        // A later leaf may be computed from it outside the window.
        if window.nodes[..window.leaves].iter().any(|&leaf| nodes[leaf].level > nodes[id].level) {
            latest = latest.min(nodes[id].level);
        }
        let serves = |&other: &Id| {
            let node = &nodes[other];
            let is_follower = node.level > nodes[id].level && followers.contains(&other);
            let is_live = node.is_source || (node.function.is_cell() && node.is_used());
            is_live && other != id && node.level <= latest && !is_follower
        };
        let mut candidates: Vec<Id> = window.nodes.iter().copied().filter(serves).collect();
        shuffle(&mut self.random, &mut candidates);
        self.graph.work += 40 + 2 * window.nodes.len();
        candidates
    }

    /// What reading these nodes costs a cell: its share of each, in 1024ths.
    fn burden(&self, id: Id, inputs: &[Id]) -> usize {
        let share = |&input: &Id| {
            let node = &self.graph.nodes[input];
            let readers = node.readers.len() + usize::from(!node.readers.contains(&id));
            32 + if node.is_source || node.is_root { 0 } else { 1024 / readers }
        };
        inputs.iter().map(share).sum()
    }

    fn try_move(&mut self, id: Id) {
        let inputs = self.graph.inputs(id).to_vec();
        if inputs.len() < 2 {
            return;
        }
        let followers = self.window.followers(&self.graph, id);
        let seen = match self.run.has_unknowns {
            true => Bits::ONE,
            false => self.window.seen_at(&mut self.graph, id, &followers),
        };
        let value = *self.window.value(id);
        let need = Need { high: value & seen, low: !value & seen };
        let mut candidates = self.candidates(id, &followers);
        // Of two inputs, the cell gives up the dearer.
        let [a, b] = [(); 2].map(|()| inputs[below(&mut self.random, inputs.len())]);
        let given_up = if self.burden(id, &[a]) > self.burden(id, &[b]) { a } else { b };
        let found = self.finder(&candidates).wire(need).or_else(|| {
            candidates.retain(|&other| other != given_up);
            match self.run.width {
                2 => self.gates(id, need, candidates),
                _ => self.table(id, need, given_up, &candidates),
            }
        });
        let Some(function) = found else { return };
        if self.run.has_unknowns && !self.window.keeps_known(&mut self.graph, id, &function) {
            // A new gate among the inputs has no reader, and goes.
            return self.graph.release(function.inputs, &mut self.dropped);
        }
        self.graph.replace(id, function, &mut self.dropped);
        if seen != Bits::ONE {
            self.window.refresh(&mut self.graph, &[&[id], &followers[..]].concat());
        }
    }

    fn finder<'a>(&'a mut self, candidates: &'a [Id]) -> Finder<'a> {
        let (random, work) = (&mut self.random, &mut self.graph.work);
        Finder { window: &self.window, candidates, random, work }
    }

    fn table(&mut self, id: Id, need: Need, given_up: Id, candidates: &[Id]) -> Option<Function> {
        let (old, width) = (self.graph.inputs(id).to_vec(), self.run.width);
        let mut kept = old.clone();
        kept.retain(|&input| input != given_up && self.random.u8(..5) > 0);
        let function = self.finder(candidates).table(need, kept, width)?;
        let saves = !self.graph.freed(id, &function.inputs).is_empty();
        let allowance = NOISE * self.random.u32(..).leading_zeros() as usize;
        (saves || self.burden(id, &function.inputs) <= self.burden(id, &old) + allowance)
            .then_some(function)
    }

    /// One gate in place of `id`, or else two. It adds the inner one to the graph.
    fn gates(&mut self, id: Id, need: Need, mut candidates: Vec<Id>) -> Option<Function> {
        let is_hot = below(&mut self.random, 1024) < self.heat;
        let may_grow = is_hot || !self.graph.freed(id, &[]).is_empty();
        if !may_grow || self.random.bool() {
            let gate = self.finder(&candidates).gate(need);
            if gate.is_some() || !may_grow {
                return gate;
            }
        }
        let inputs = self.graph.inputs(id).iter();
        let near =
            inputs.flat_map(|&input| self.graph.inputs(input).iter().copied().chain([input]));
        let near: Vec<Id> = near.filter(|near| candidates.contains(near)).collect();
        let (mut outer, rest) = self.finder(&candidates).outer_gate(need, &near)?;
        let nodes = &self.graph.nodes;
        candidates.retain(|&other| nodes[other].level + 2 + nodes[id].height <= self.run.depth);
        let inner = self.finder(&candidates).gate(rest)?;
        let read = [&outer.inputs[..], &inner.inputs].concat();
        let freed = self.graph.freed(id, &read);
        if !is_hot && !freed.iter().any(|&cell| self.graph.nodes[cell].function.is_cell()) {
            return None;
        }
        let added = self.graph.add(inner, id, self.spare.pop());
        self.window.take_in(&mut self.graph, added);
        outer.inputs.push(added);
        Some(outer)
    }
}
