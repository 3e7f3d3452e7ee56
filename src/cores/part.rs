//! What every core tells of itself, and a core that has been built.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use crate::algebra::Matrix;
use crate::check::monitor::Properties;
use crate::check::{Bench, Job, Monitor, Plan};
use crate::circuit::Circuit;
use crate::circuit::selftest::Findings;
use crate::emit;
use crate::error::{Error, Result};
use crate::netlist::Module;
use crate::optimize::{Cost, Goal, Stages};
use crate::options::Format;

pub(crate) struct Names {
    /// What it is, such as `stream decoder`.
    pub title: &'static str,
    /// The module's name without `--name`, and what follows either, such as `_dec`.
    pub stem: String,
    pub suffix: &'static str,
}

impl Names {
    pub fn new(title: &'static str, stem: String, suffix: &'static str) -> Self {
        Self { title, stem, suffix }
    }
}

/// How a stream core tells its input into frames, each of which gives one frame.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Frames {
    None,
    ByLast,
    /// After so many beats, or sooner by a `tlast` if it has one.
    AtMost(usize),
    /// The beats at each value that `strength` may have with the first.
    ByStrength(Vec<usize>),
}

/// One module, with its code and its own settings.
pub(crate) trait Core: Debug + Send + Sync + RefUnwindSafe {
    fn names(&self) -> Names;

    /// For a data sheet: what it is for, in a sentence.
    fn purpose(&self) -> &'static str;

    /// For a data sheet: plays a short, typical transaction, and says what that was.
    fn example(&self, job: &Job, bench: &mut Bench) -> Result<String>;

    fn build(&self, goal: Goal) -> Result<Circuit>;

    /// Its stimulus, and what it must answer.
    fn plan(&self, job: &Job) -> Result<Plan<'_>>;

    /// Where `build` gives combinational logic: the registers to put into it.
    fn stages(&self) -> Option<Stages> {
        None
    }

    fn frames(&self) -> Frames {
        Frames::ByLast
    }

    fn has_c(&self) -> bool {
        self.stages().is_some()
    }

    /// The modules of its design in C.
    fn c(&self, modules: &[Module]) -> Result<String> {
        emit::render(modules, Format::C)
    }

    /// For a data sheet: the maps that it computes beside a block code's G and H, with their titles.
    fn matrices(&self) -> Vec<(&'static str, Matrix)> {
        Vec::new()
    }

    /// Unless it has `stages`: what it claims for all time, beside a stream's handshake.
    fn properties(&self, monitor: &Monitor) -> Result<()> {
        monitor.leaves_out("what comes out, and that anything does");
        Ok(())
    }

    /// Builds the test on a board around the first and the last part of a design. The last is asked.
    fn self_test(&self, _parts: [&Part; 2]) -> Result<Findings> {
        Err(no_self_test())
    }
}

/// The encoder comes first.
pub(crate) type Cores = Vec<Arc<dyn Core>>;

pub(crate) fn no_self_test() -> Error {
    Error::input("only block codes and the CRC engine have a self-test")
        .hint("leave out --board for the size and the speed")
}

/// One optimised module of a design.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub core: Arc<dyn Core>,
    pub module: Module,
    /// In clocks; zero for combinational logic.
    pub latency: usize,
    /// The cost before optimisation.
    pub before: Cost,
}

impl Part {
    pub fn properties(&self, goal: Goal) -> Result<Properties> {
        Properties::of(&self.module, (self.latency, goal), |monitor| self.core.properties(monitor))
    }

    /// `gate_cost` is the simulator's time for a gate, in nanoseconds. `generated` tells whether the
    /// text to check is hdlgen's own.
    pub fn checks(&self, gate_cost: usize, generated: bool) -> Result<(Job<'_>, Plan<'_>)> {
        let job = Job::new(&self.module, self.latency, generated);
        let plan = self.core.plan(&job)?;
        Ok((Job { size: job.affordable(gate_cost, plan.cost()), ..job }, plan))
    }
}
