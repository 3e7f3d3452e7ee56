//! Chooses the depth to aim at, and among the netlists found.

use rayon::prelude::*;

use super::cover::{Cost, Cover};
use super::delay::LEVELS_OF_A_RAM;
use super::goal::Goal;
use super::linear::Cell;
use super::share::Sharer;
use super::sweep;
use crate::error::{Error, Result};
use crate::netlist::Netlist;
use crate::options::{Effort, MaxDepth, Target, spelled};

/// So small a netlist seldom loses a level in synthesis, and cannot spare cells to prevent it.
/// Fitted to Yosys 0.23; on which circuits was not recorded.
const FEW_GATES: usize = 60;

/// Past this, the two depths are searched in turn, to save memory.
const MANY_GATES: usize = 100_000;

/// What flip-flops and wires add to every path, in cells. A rule of thumb: no measurement of it is
/// recorded. Mapped tables are asked for to save cells, so there a level counts for less.
fn overhead(goal: Goal) -> usize {
    match goal.target {
        Target::Gates => 4,
        Target::Lut4 | Target::Lut6 if goal.mapped => 9,
        Target::Lut4 | Target::Lut6 => 2,
    }
}

/// The target's cells: with a margin, unless the depth is asked for or synthesis keeps them.
fn cell(netlist: &Netlist, goal: Goal) -> Cell {
    let is_asked = goal.max_depth.is_some() || goal.shallow;
    let has_margin = !goal.mapped && !is_asked && netlist.gate_count() > FEW_GATES;
    Cell { has_margin, kept: goal.mapped, ..Cell::new(goal.target.cell_inputs()) }
}

/// What every pass is told.
#[derive(Clone, Copy)]
pub(super) struct Constraints {
    pub goal: Goal,
    pub cell: Cell,
    /// The stages among which the depth will be split; at least one.
    pub stages: u32,
    /// A depth that another module of the design has anyway, so that no speed is gained below it.
    pub floor: u32,
}

impl Constraints {
    /// The floor rises to the least depth that sharing could give each definition in `netlist`;
    /// for speed, also to the depth that its memories would set.
    pub fn new(netlist: &Netlist, goal: Goal, stages: usize, mut floor: u32) -> Result<Self> {
        let cell = cell(netlist, goal);
        if goal.shallow && !netlist.memories.is_empty() {
            floor = floor.max(LEVELS_OF_A_RAM);
        }
        for definition in netlist.definitions() {
            floor = floor.max(Sharer::new(&sweep::tidy(&definition.netlist), cell)?.0.least_depth);
        }
        Ok(Self { goal, cell, stages: stages.max(1) as u32, floor })
    }
}

fn out_of_reach(depth: u32, least: u32, target: Target, given: &Netlist) -> Error {
    let cause = format!(
        "--max-depth {depth} is out of reach: the least depth reached is {least} (--target {})",
        spelled(&target)
    );
    let can_split = !given.is_clocked() && least > 1 && depth > 0;
    let split = if can_split { ", or more stages with --pipeline" } else { "" };
    Error::input(cause).hint(format!("give --max-depth {least}{split}"))
}

/// The best netlist found within `--max-depth`. It may be `given` itself.
pub(super) fn search(given: Netlist, constraints: Constraints) -> Result<Netlist> {
    let Constraints { goal, cell, stages, floor } = constraints;
    let Goal { target, effort, .. } = goal;
    let rated = |netlist: Netlist| (Cover::of(&netlist, cell.inputs).cost(&netlist), netlist);
    let period = |cost: &Cost| cost.depth.max(floor).div_ceil(stages);
    let (sharer, shallowest) = Sharer::new(&given, cell)?;
    let (own, whole) = (sharer.given_cost(), sharer.least_depth.max(floor));
    let least = whole.div_ceil(stages);
    // A stage is asked for to gain speed, so its gain is never traded back for size.
    let slowest = match stages {
        1 if goal.shallow => least,
        1 => u32::MAX,
        _ => whole.div_ceil(stages - 1).saturating_sub(1).max(least),
    };
    let rank = |cost: &Cost| {
        let (late, size) = match goal.max_depth {
            // Size times delay: a further level must pay for itself.
            None => (period(cost) > slowest, cost.cells * (period(cost) as usize + overhead(goal))),
            Some(MaxDepth::Cells(limit)) => (period(cost) > limit, cost.cells),
            Some(MaxDepth::Unbounded) => (false, cost.cells),
        };
        (late, size, cost.depth, cost.gates)
    };
    // Only a bound has any use for it.
    let is_bounded = matches!(goal.max_depth, Some(MaxDepth::Cells(_))) || stages > 1;
    let shallowest = is_bounded.then_some(shallowest);
    let share = |period: Option<u32>, effort: Effort| {
        let depth = period.map(|period| period.saturating_mul(stages));
        sharer.share(depth, Goal { effort, ..goal }).map(rated)
    };
    let mut found = match goal.max_depth {
        Some(MaxDepth::Unbounded) => vec![share(None, effort)?],
        Some(MaxDepth::Cells(limit)) if limit < least => {
            return Err(out_of_reach(limit, least, target, &given));
        }
        Some(MaxDepth::Cells(limit)) => vec![share(Some(limit), effort)?],
        None if slowest == least => vec![share(Some(least), effort)?],
        None => {
            let first = if effort == Effort::High { Effort::Normal } else { effort };
            let in_turn = if given.gate_count() > MANY_GATES { 2 } else { 1 };
            let periods = [least, least + 1].into_par_iter().with_min_len(in_turn);
            let tried = periods.map(|period| share(Some(period), first));
            let mut found = tried.collect::<Result<Vec<_>>>()?;
            if effort != first {
                let deeper = rank(&found[1].0) < rank(&found[0].0);
                found.push(share(Some(least + u32::from(deeper)), effort)?);
            }
            found
        }
    };
    if found.iter().all(|(cost, _)| rank(cost).0) {
        found.extend(shallowest.map(rated));
    }
    found.push((own, given));
    found.sort_by_key(|(cost, _)| rank(cost));
    Ok(found.swap_remove(0).1)
}
