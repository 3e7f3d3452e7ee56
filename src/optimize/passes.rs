//! The passes, in their order.

use std::sync::Arc;

use super::depth::{self, Constraints};
use super::goal::Goal;
use super::timing::Timing;
use super::{balance, cells, check, hashing, sweep};
use crate::error::Result;
use crate::netlist::{Cell, Definition, Netlist};
use crate::options::{Effort, Target};

/// A pass leaves every port, register and memory in its place.
type Pass = fn(Netlist, Constraints) -> Result<Netlist>;

/// Each with its name.
fn passes(goal: Goal) -> Vec<(&'static str, Pass)> {
    let mut passes: Vec<(&str, Pass)> = vec![
        ("hash", |netlist, told| Ok(hashing::run(&netlist, &told.cell))),
        ("balance", |netlist, told| Ok(balance::run(&netlist, told.cell.inputs))),
        ("share", depth::search),
    ];
    // Lookup tables are rewired when they are mapped: synthesis would not find them in their gates.
    if goal.target == Target::Gates && goal.effort != Effort::Fast {
        passes.push(("rewire", |netlist, told| Ok(cells::rewire(netlist, told.goal, told.stages))));
    }
    passes
}

/// What a circuit goes through, in order.
pub(crate) fn names(goal: Goal) -> Vec<&'static str> {
    let passes = passes(goal).into_iter().map(|(name, _)| name).chain(goal.mapped.then_some("map"));
    ["sweep"].into_iter().chain(passes).chain(["check"]).collect()
}

/// All passes, then the check against the original; and the same once for each definition in it.
pub(super) fn run(netlist: &Netlist, goal: Goal, stages: usize, floor: u32) -> Result<Netlist> {
    let swept = sweep::tidy(netlist);
    let constraints @ Constraints { cell, floor, .. } =
        Constraints::new(&swept, goal, stages, floor)?;
    let apply = |netlist, (_, pass): (&str, Pass)| pass(netlist, constraints);
    let found = passes(goal).into_iter().try_fold(swept.clone(), apply)?;
    check::same_logic(&swept, &found)?;
    let mut result = sweep::tidy(&found);
    for given in swept.definitions() {
        let floor = floor.max(Timing::of(&found, cell.inputs).depth(&found));
        let netlist = run(&given.netlist, goal, 1, floor)?;
        let optimised = Arc::new(Definition { netlist, ..(**given).clone() });
        for instance in &mut result.instances {
            if matches!(&instance.cell, Cell::Module(own) if Arc::ptr_eq(own, given)) {
                instance.cell = Cell::Module(optimised.clone());
            }
        }
    }
    Ok(result)
}
