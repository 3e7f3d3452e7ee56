//! The passes, in their order.

use super::goal::Goal;
use super::linear::Cell;
use super::{balance, check, depth, sweep, twins};
use crate::error::Result;
use crate::netlist::Netlist;

/// What every pass is told.
struct Task {
    goal: Goal,
    cell: Cell,
    /// The stages among which the depth will be split; at least one.
    stages: u32,
}

/// A pass leaves every port, register and memory in its place.
struct Pass {
    name: &'static str,
    run: fn(Netlist, &Task) -> Result<Netlist>,
}

const PASSES: [Pass; 3] = [
    Pass { name: "merge", run: |netlist, task| Ok(twins::merge(&netlist, &task.cell)) },
    Pass {
        name: "balance",
        run: |netlist, task| Ok(balance::run(&netlist, &Cell::new(task.cell.inputs))),
    },
    Pass {
        name: "share",
        run: |netlist, task| depth::search(netlist, task.cell, task.goal, task.stages),
    },
];

/// What [`run`] does, in order.
pub(crate) fn names() -> Vec<&'static str> {
    ["sweep"].into_iter().chain(PASSES.iter().map(|pass| pass.name)).chain(["check"]).collect()
}

/// All passes, then the check against the original.
pub(super) fn run(netlist: &Netlist, goal: Goal, stages: usize) -> Result<Netlist> {
    let swept = sweep::tidy(netlist);
    let task = Task { goal, cell: depth::cell(&swept, goal), stages: stages.max(1) as u32 };
    let found =
        PASSES.iter().try_fold(swept.clone(), |netlist, pass| (pass.run)(netlist, &task))?;
    if swept.is_clocked() {
        check::same_logic(&swept, &found)?;
    }
    let result = sweep::tidy(&found);
    check::same_behaviour(netlist, &result)?;
    Ok(result)
}
