//! The netlist as a graph of the target's cells, each with any function of its inputs. Here logic
//! of every kind is rewired, and from here come the lookup tables of `--mapped`.

mod bits;
mod graph;
mod rewire;
mod support;
mod window;

pub(super) use graph::{Graph, in_gates};
use rayon::prelude::*;
use rewire::Run;

use super::cover::Cover;
use super::goal::{Goal, Search};
use super::{check, sweep};
use crate::error::Result;
use crate::netlist::{Copier, Editor, Gate, Net, Netlist};
use crate::options::{Effort, MaxDepth};

/// The depth that the cells may take, where they take `own` as they are.
fn depth_allowed(goal: Goal, stages: u32, own: u32) -> u32 {
    match goal.max_depth {
        None => own.next_multiple_of(stages),
        Some(MaxDepth::Cells(bound)) => bound.saturating_mul(stages).max(own),
        Some(MaxDepth::Unbounded) => u32::MAX / 2,
    }
}

/// The smallest graph that is found and proved, which may be the one given.
fn rewired(graph: Graph, netlist: &Netlist, goal: Goal, depth: u32) -> Graph {
    let cells = graph.nonlinear().len();
    // A few cells are exhausted soon, and tables sooner than gates.
    let Search { runs, steps, steps_per_pair } = match goal.effort {
        Effort::Fast => return graph,
        Effort::Normal if goal.mapped => {
            Search { runs: 2, steps: 40_000_000, steps_per_pair: 1000 }
        }
        Effort::Normal => Search { runs: 2, steps: 30_000_000, steps_per_pair: 5000 },
        Effort::High => Search { runs: 4, steps: 1_500_000_000, steps_per_pair: 200_000 },
    };
    // A circuit without registers takes its one port as one word, all of it known.
    let has_unknowns =
        netlist.is_clocked() || netlist.inputs.len() > 1 || !netlist.instances.is_empty();
    let steps = cells.saturating_pow(2).saturating_mul(steps_per_pair).min(steps);
    let width = goal.target.cell_inputs();
    let run = |seed| rewire::search(&graph, Run { width, depth, steps, seed, has_unknowns });
    let found = (0..runs as u64).into_par_iter().map(run).min_by_key(|found| found.size);
    // A window takes an instance's outputs for free, and may make its inputs read them.
    let has_loop = |found: &Graph| found.build(netlist, in_gates).opened(|_| true).is_err();
    let is_better =
        |found: &Graph| found.size < graph.size && !has_loop(found) && found.is_proved(netlist);
    found.filter(is_better).unwrap_or(graph)
}

/// Fewer two-input gates for the logic that is not linear.
pub(super) fn rewire(netlist: Netlist, goal: Goal, stages: u32) -> Netlist {
    let cover = Cover::of(&netlist, goal.target.cell_inputs());
    let depth = depth_allowed(goal, stages, cover.depth);
    let graph = rewired(Graph::of(&netlist, &cover), &netlist, goal, depth);
    if graph.size >= netlist.gate_count() {
        return netlist;
    }
    sweep::gates(&graph.build(&netlist, in_gates))
}

/// A finished netlist with lookup tables in place of its gates.
pub(crate) fn map(netlist: &Netlist, goal: Goal) -> Result<Netlist> {
    let netlist = &*netlist.without_modules();
    let width = goal.target.cell_inputs();
    let allowed = |own: u32| depth_allowed(goal, 1, own);
    let cover = Cover::thorough(netlist, width, allowed);
    let tables =
        rewired(Graph::of(netlist, &cover), netlist, goal, cover.depth).build(netlist, Editor::lut);
    let mapped = sweep::gates(&without_inverters(&sweep::gates(&tables)));
    check::same_logic(netlist, &mapped)?;
    Ok(mapped)
}

/// An inverter after a table would be one more table, and one more level.
fn without_inverters(netlist: &Netlist) -> Netlist {
    let mut is_wanted = vec![[false; 2]; netlist.node_count()];
    netlist.roots().for_each(|net| is_wanted[net.index()][usize::from(net.is_inverted())] = true);
    let (mut editor, mut copier) = Copier::open(netlist, |_| true);
    for (node, gate) in netlist.gates() {
        copier.copy_gate(&mut editor, node);
        if let (Gate::Lut(lut), [also_plain, true]) = (gate, is_wanted[node.index()]) {
            let inverse = editor.lut(!lut.table, &copier.nets(lut.inputs()));
            let plain = if also_plain { copier.net(Net::of(node)) } else { !inverse };
            copier.define_both(node, plain, inverse);
        }
    }
    copier.close(editor)
}
