//! Passes from netlist to netlist.

mod balance;
mod cells;
mod check;
mod cover;
mod delay;
mod depth;
mod equivalence;
mod goal;
mod hashing;
mod linear;
mod passes;
mod pipeline;
mod regions;
mod share;
mod silent;
mod stages;
mod sweep;
#[cfg(test)]
mod tests;
mod timing;
mod unknowns;

pub(crate) use cells::map;
pub(crate) use cover::{Cost, measure, measure_sections};
pub(crate) use goal::{Goal, Stages};
pub(crate) use passes::names as pass_names;
pub(crate) use silent::may_stall_abc;
pub(crate) use sweep::tidy;

use pipeline::Ending;

use crate::error::Result;
use crate::netlist::Netlist;
use crate::options::MaxDepth;

/// Optimises a netlist, and checks the result against it. Instances stay whole, unless the depth is
/// bounded: only in gates is the whole of a path seen.
pub(crate) fn run(netlist: &Netlist, goal: Goal) -> Result<Netlist> {
    match goal.max_depth {
        Some(MaxDepth::Cells(_)) => passes::run(&netlist.flat(), goal, 1, 0),
        _ => passes::run(netlist, goal, 1, 0),
    }
}

/// Optimises a combinational netlist for its stages, and puts the registers in. Call it *in place
/// of* [`run`], which would hold the whole to the depth that is meant for one stage. The result has
/// `en`, `valid_in` and `valid_out`, and resets every flip-flop. Without a latency it is [`run`].
pub(crate) fn pipeline(netlist: &Netlist, goal: Goal, stages: Stages) -> Result<Netlist> {
    // Registers may go anywhere, also into an adder.
    let netlist = &*netlist.flat();
    if stages.latency() == 0 {
        return run(netlist, goal);
    }
    refuse_if!(
        netlist.is_clocked(),
        "--pipeline and --register-inputs apply only to a circuit without registers"
    )
    .hint("leave them out")?;
    let optimised = passes::run(netlist, goal, stages.count, 0)?;
    pipeline::insert(&optimised, goal.target, stages, Ending::Register)
}

/// As [`pipeline`], but every one of the `registers` cuts the logic, into one stage more, and the
/// last stage drives the outputs. For logic that starts at a register of the caller's: a register on
/// its outputs would add a clock and shorten no path.
pub(crate) fn split(netlist: &Netlist, goal: Goal, registers: usize) -> Result<Netlist> {
    let stages = Stages { count: registers + 1, register_inputs: false };
    let optimised = passes::run(&netlist.flat(), goal, stages.count, 0)?;
    pipeline::insert(&optimised, goal.target, stages, Ending::Logic)
}

/// The longest path that the passes could leave, by the [model of delay](delay).
pub(crate) fn longest_path(netlist: &Netlist) -> Result<u32> {
    let netlist = tidy(&netlist.without_modules());
    let (_, shallowest) = share::Sharer::new(&netlist, linear::Cell::new(delay::LUT_INPUTS))?;
    Ok(delay::longest_path(&shallowest))
}
