//! Proves a clocked core's properties for all time, from its text.
//!
//! The text and the core's monitor make a [`product`], which is a [`system`] of control and data. The
//! [`prover`] shows each claim by [`induction`], or has [`abc`] search for it. A simulation under
//! [`watch`] shows that each premise can hold, and that a fault is real.

mod abc;
mod algebra;
mod induction;
mod product;
mod prover;
mod system;
mod unrolling;
mod vcd;
mod watch;

use std::path::Path;

use itertools::Itertools;

use super::stop::{Outcome, Stop};
use super::yosys;
use crate::check::monitor::{Claim, Properties, Role};
use crate::check::{Bench, InProcess, Job, Plan, Simulation};
use crate::error::{Error, ErrorKind, Result};
use crate::host;
use crate::progress::Task;
use crate::verify::files::Sources;
use prover::Prover;
use watch::Watch;

/// The claims, of those that fell first, whose counterexamples are played.
const MOST_SUSPECTED: usize = 3;
/// In clocks of the simulator.
const MOST_PLAYED: usize = 30_000;

/// Runs some work on a simulation of the text.
pub(crate) type Simulate<'a> =
    &'a dyn Fn(&mut dyn FnMut(Box<dyn Simulation + '_>) -> Result<()>) -> Result<()>;

pub(crate) struct Subject<'a> {
    pub job: &'a Job<'a>,
    pub plan: &'a Plan<'a>,
    pub properties: &'a Properties,
    pub top: &'a str,
    pub simulate: Simulate<'a>,
    /// Where a failure's waveform goes.
    pub waveform: Option<&'a Path>,
}

impl Subject<'_> {
    /// A line for each property, with what `verdict` says of all its claims.
    fn list(&self, verdict: impl Fn(&[usize]) -> [String; 2]) -> Vec<String> {
        let claims = &self.properties.claims;
        let shown = claims.iter().filter(|claim| claim.role != Role::Invariant);
        let line = |Claim { text, role, .. }: &Claim| {
            let all = Vec::from_iter(claims.iter().positions(|other| other.text == *text));
            let [word, why] =
                if *role == Role::Given { ["given".into(), String::new()] } else { verdict(&all) };
            format!("{word}: {text}{why}")
        };
        shown.unique_by(|claim| &claim.text).map(line).collect()
    }

    /// A run that ended with an error has failed, by the monitor or else by the model.
    fn failure(
        &self,
        watch: &Watch,
        error: Error,
        others: impl Fn(&[usize]) -> [String; 2],
    ) -> Error {
        if error.kind() != ErrorKind::Check {
            return error;
        }
        let (clock, broken) = (watch.clocks.len(), watch.broken);
        let cause = broken.map_or(error.cause().to_owned(), |at| {
            format!("in clock {clock}, it is not so that {}", self.properties.claims[at].text)
        });
        let mut lines = self.list(|all| match broken.is_some_and(|at| all.contains(&at)) {
            true => ["failed".into(), String::new()],
            false => others(all),
        });
        lines.extend(self.waveform.map(|path| {
            match host::write_file(path, vcd::dump(self.top, &self.job.interface, &watch.clocks)) {
                Ok(()) => format!("the waveform, as Icarus Verilog ran it: {}", path.display()),
                Err(error) => format!("there is no waveform: {}", error.cause()),
            }
        }));
        Error::check(format!("{cause}\n  {}", lines.join("\n  ")))
    }

    /// Runs the core's own checks. Gives whether each premise was reached, and a timing that broke.
    fn rehearse(&self, simulation: Box<dyn Simulation + '_>, least: usize) -> Result<Rehearsal> {
        let mut watch = Watch::new(simulation, &self.job.interface, self.properties);
        watch.enough = Some(least);
        let Job { interface, generated, .. } = self.job;
        let outcome = watch.reset().and_then(|()| {
            self.plan
                .check(self.job, &mut Bench::new(Box::new(&mut watch), interface, (0, *generated)))
        });
        match outcome {
            Err(error) if watch.broken.is_some() || !watch.has_enough() => {
                Err(self.failure(&watch, error, |_| ["undecided".into(), String::new()]))
            }
            _ => Ok((watch.reached, watch.out_of_step)),
        }
    }

    /// hdlgen's own netlist needs no simulator, unless it fails.
    fn rehearsal(&self) -> Result<Rehearsal> {
        let Job { module, interface, generated, size, .. } = self.job;
        let own = || Box::new(InProcess::new(&module.netlist, interface.reset, 0));
        if let Some(Ok(done)) =
            generated.then(|| Subject { waveform: None, ..*self }.rehearse(own(), 0))
        {
            return Ok(done);
        }
        let mut done = Rehearsal::default();
        (self.simulate)(&mut |text| self.rehearse(text, *size).map(|it| done = it))?;
        Ok(done)
    }

    /// Plays what speaks against the claims that fell first.
    fn seek_fault(&self, prover: &Prover, verdict: &dyn Fn(&[usize]) -> [String; 2]) -> Result<()> {
        let _task = Task::named("seeking a fault");
        (self.simulate)(&mut |text| {
            let mut watch = Watch::new(text, &self.job.interface, self.properties);
            let found = prover.fallen.iter().filter_map(|it| it.1.clone());
            let sought =
                prover.fallen.iter().take(MOST_SUSPECTED).flat_map(|it| prover.suspects(it.0));
            let span = self.job.latency + self.properties.warm_up.min(64) + 64;
            for stimulus in sought.interleave(found).unique() {
                if watch.played > MOST_PLAYED + 4 * self.properties.warm_up {
                    break;
                }
                watch
                    .replay(&stimulus, span)
                    .map_err(|error| self.failure(&watch, error, verdict))?;
            }
            Ok(())
        })
    }
}

type Rehearsal = (Vec<bool>, Option<usize>);

pub(super) fn prove(subject: &Subject, sources: &Sources) -> Outcome<Vec<String>> {
    let Subject { job, properties, top, .. } = *subject;
    let (module, doubt) = yosys::read(sources, top, &job.interface)?;
    let (reached, out_of_step) = subject.rehearsal()?;
    let system = product::product(&module, &job.interface, properties)?;
    let mut prover = Prover::new(&system, &properties.claims);
    while !prover.round()? {}

    let verdict = |all: &[usize]| {
        let means: Option<Vec<&String>> = all.iter().map(|&at| prover.means[at].as_ref()).collect();
        match means {
            _ if out_of_step.is_some_and(|at| all.contains(&at)) => {
                ["undecided".into(), " (its timing is not hdlgen's)".into()]
            }
            None => ["undecided".into(), String::new()],
            Some(_) if !all.iter().all(|&at| reached[at]) => {
                ["undecided".into(), " (its premise was not reached)".into()]
            }
            Some(means) => {
                ["proved".into(), format!(" (by {})", means.iter().unique().join(" and "))]
            }
        }
    };
    let mut lines = subject.list(verdict);
    if lines.iter().any(|line| line.starts_with("undecided")) {
        subject.seek_fault(&prover, &verdict)?;
        return Err(Stop::Undecided(format!(
            "not every property could be shown\n  {}",
            lines.join("\n  ")
        )));
    }
    let is_used =
        |&at: &usize| properties.claims[at].role == Role::Invariant && prover.means[at].is_some();
    let invariants = (0..properties.claims.len()).filter(is_used).count();
    lines.push(format!(
        "each premise was reached in simulation; invariants, proved as well: {invariants}"
    ));
    let gaps =
        properties.gaps.iter().map(String::as_str).chain(["the clocks before the first reset"]);
    lines.extend(gaps.map(|gap| format!("not covered: {gap}")));
    doubt.map_or(Ok(lines), |why| Err(Stop::Undecided(why)))
}
