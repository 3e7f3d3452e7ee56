//! Holds a finished module against the software model, in a short run of the core's own plan.

use crate::check::{Bench, InProcess, Job, Level, Simulation};
use crate::cores::Part;
use crate::error::{Error, ErrorKind, Result};

/// The run is cut off after so many evaluations of a gate, but not before so many clocks, which cost
/// less than optimising the gate did.
const MAX_WORK: u64 = 2_000_000_000;
const CLOCKS_ALWAYS_AFFORDED: u64 = 8000;

/// Ends with an error once its clocks are spent.
struct Rationed<'a> {
    evaluator: InProcess<'a>,
    clocks_left: u64,
}

impl Simulation for Rationed<'_> {
    fn run(&mut self, frames: &[Vec<bool>]) -> Result<Vec<Vec<Level>>> {
        let left = self.clocks_left.checked_sub(frames.len() as u64);
        self.clocks_left = left.ok_or_else(too_long)?;
        self.evaluator.run(frames)
    }
}

fn too_long() -> Error {
    Error::input("that takes too many clocks for a circuit of this size")
}

fn simulate(part: &Part) -> Result<()> {
    let netlist = &*part.module.netlist.flat();
    let clocks_left = (MAX_WORK / netlist.node_count() as u64).max(CLOCKS_ALWAYS_AFFORDED);
    if part.latency as u64 > clocks_left {
        return Err(too_long());
    }
    let job = Job::new(&part.module, part.latency, true);
    let plan = part.core.plan(&job)?;
    let job = job.brief(plan.model_cost());
    let evaluator = InProcess::new(netlist, job.interface.reset, 0);
    let simulation = Box::new(Rationed { evaluator, clocks_left });
    plan.check(&job, &mut Bench::new(simulation, &job.interface, (0, true))).map(drop)
}

/// Gives a note where the check could not be finished.
pub(super) fn run(part: &Part) -> Result<Option<String>> {
    let name = &part.module.name;
    let Err(error) = simulate(part) else { return Ok(None) };
    if error.kind() == ErrorKind::Check {
        let what = format!("{name} disagrees with the software model, so nothing was written");
        return Err(Error::own_fault(format!("{what}: {}", error.cause())));
    }
    let what = format!("{name} was not fully checked against the software model");
    let cause = error.cause().lines().next().unwrap_or_default();
    Ok(Some(format!("{what}: {cause}; try hdlgen verify")))
}

#[cfg(test)]
mod tests;
