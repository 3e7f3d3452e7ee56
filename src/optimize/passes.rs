//! The passes, in their order.

use std::sync::Arc;

use super::goal::Goal;
use super::linear::Cell;
use super::timing::Timing;
use super::{balance, cells, check, depth, sweep, twins};
use crate::error::Result;
use crate::netlist::{self, Definition, Netlist};
use crate::options::{Effort, Target};

/// What every pass is told.
struct Task {
    goal: Goal,
    cell: Cell,
    /// The stages among which the depth will be split; at least one.
    stages: u32,
    /// A depth that the design has anyway.
    floor: u32,
}

/// A pass leaves every port, register and memory in its place.
struct Pass {
    name: &'static str,
    applies: fn(Goal) -> bool,
    run: fn(Netlist, &Task) -> Result<Netlist>,
}

const PASSES: [Pass; 4] = [
    Pass {
        name: "merge",
        applies: |_| true,
        run: |netlist, task| Ok(twins::merge(&netlist, &task.cell)),
    },
    Pass {
        name: "balance",
        applies: |_| true,
        run: |netlist, task| Ok(balance::run(&netlist, &Cell::new(task.cell.inputs))),
    },
    Pass {
        name: "share",
        applies: |_| true,
        run: |netlist, task| depth::search(netlist, task.cell, task.goal, task.stages, task.floor),
    },
    Pass {
        name: "rewire",
        // Lookup tables are rewired when they are mapped: synthesis would not find them in their gates.
        applies: |goal| goal.target == Target::Gates && goal.effort != Effort::Fast,
        run: |netlist, task| Ok(cells::rewire(netlist, task.goal, task.stages)),
    },
];

/// What a circuit goes through, in order.
pub(crate) fn names(goal: Goal) -> Vec<&'static str> {
    let passes = PASSES.iter().filter(|pass| (pass.applies)(goal)).map(|pass| pass.name);
    ["sweep"]
        .into_iter()
        .chain(passes)
        .chain(goal.mapped.then_some("map"))
        .chain(["check"])
        .collect()
}

/// All passes, then the check against the original; and the same once for each definition in it.
pub(super) fn run(netlist: &Netlist, goal: Goal, stages: usize, floor: u32) -> Result<Netlist> {
    let swept = sweep::tidy(netlist);
    let cell = depth::cell(&swept, goal);
    let mut parts =
        swept.definitions().into_iter().map(|part| depth::least(&sweep::tidy(&part.netlist), cell));
    let floor = parts.try_fold(floor, |floor, least| least.map(|least| floor.max(least)))?;
    let task = Task { goal, cell, stages: stages.max(1) as u32, floor };
    let found = PASSES
        .iter()
        .filter(|pass| (pass.applies)(goal))
        .try_fold(swept.clone(), |netlist, pass| (pass.run)(netlist, &task))?;
    check::same_logic(&swept, &found)?;
    let mut result = sweep::tidy(&found);
    for given in swept.definitions() {
        let floor = floor.max(Timing::of(&found, cell.inputs).depth(&found));
        let netlist = run(&given.netlist, goal, 1, floor)?;
        let optimised = Arc::new(Definition { netlist, ..(**given).clone() });
        for instance in &mut result.instances {
            if matches!(&instance.cell, netlist::Cell::Module(own) if Arc::ptr_eq(own, given)) {
                instance.cell = netlist::Cell::Module(optimised.clone());
            }
        }
    }
    Ok(result)
}
