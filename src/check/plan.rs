//! What a core tells the checks: its stimulus, and what it must answer.

use fastrand::Rng;

use super::bench::{Bench, Sink};
use super::drivers::function;
use super::drivers::stream::{self, Traffic};
use super::job::Job;
use super::model::Model;
use crate::error::Result;

/// A stream's traffic is held in memory, so a long run takes rounds of at most this many clocks.
const MAX_ROUND: usize = 1 << 18;

/// Lines for the report.
pub(crate) type Covered = Vec<String>;

type StepMaker<'a> = dyn Fn(&Job, &mut Rng, Sink) -> Result<Covered> + 'a;
type TrafficMaker<'a> = dyn Fn(&Job, &mut Rng) -> Result<Traffic> + 'a;
type Driver<'a> = dyn Fn(&Job, &mut Bench) -> Result<Covered> + 'a;

pub(crate) enum Plan<'a> {
    /// A function of one word, pipelined or not. It can also be proved.
    Function(Model<'a>),
    /// Clocks that are known beforehand.
    Steps(Box<StepMaker<'a>>),
    /// Packets on AXI4-Stream.
    Stream(Box<TrafficMaker<'a>>),
    /// A driver of the core's own, which reacts to the outputs.
    Driven(Box<Driver<'a>>),
    /// The same, with a packet for a testbench. More beats may come than it expects.
    Endless(Box<Driver<'a>>, Box<TrafficMaker<'a>>),
}

impl Plan<'_> {
    /// The nanoseconds of the model's answer to a vector, where that can be much.
    pub fn model_cost(&self) -> usize {
        if let Plan::Function(model) = self { model.cost } else { 0 }
    }

    /// The nanoseconds of a vector, beside the simulator's.
    pub fn cost(&self) -> usize {
        match self {
            Plan::Function(_) | Plan::Steps(_) => 4_000 + self.model_cost(),
            Plan::Stream(_) | Plan::Driven(_) | Plan::Endless(..) => 15_000,
        }
    }

    /// Runs every check.
    pub fn check(&self, job: &Job, bench: &mut Bench) -> Result<Covered> {
        let random = &mut bench.random.fork();
        match self {
            Plan::Function(model) => {
                function::steps(job, model, random, &mut |suite, steps| bench.play(suite, steps))
            }
            Plan::Steps(make) => make(job, random, &mut |suite, steps| bench.play(suite, steps)),
            Plan::Stream(traffic) if job.brief => {
                stream::glance(bench, &traffic(job, random)?, job.latency)
            }
            Plan::Stream(traffic) => {
                let rounds = job.size.div_ceil(MAX_ROUND);
                let round = Job { size: job.size / rounds, ..job.clone() };
                let mut covered = Vec::new();
                for _ in 0..rounds {
                    covered = stream::check(bench, &traffic(&round, random)?, job.latency)?;
                }
                covered
                    .extend((rounds > 1).then(|| format!("rounds like this last one: {rounds}")));
                Ok(covered)
            }
            Plan::Driven(drive) | Plan::Endless(drive, _) => drive(job, bench),
        }
    }
}
