//! Takes each module of a design through a simulator.

use std::path::Path;
use std::time::Duration;

use super::report::Report;
use super::settings::Settings;
use crate::check::bench::Bench;
use crate::check::edges;
use crate::check::files::{Rtl, Sources};
use crate::check::job::Job;
use crate::check::plan::Plan;
use crate::check::simulator::{Simulator, Subject, verilator};
use crate::cores::Part;
use crate::design::Design;
use crate::error::{Error, ErrorKind, Result};
use crate::options::{Format, spelled};
use crate::progress::Task;

/// A simulator may stay silent for this many seconds, and one more for each so many bytes of text.
const PATIENCE: u64 = 20;
const BYTES_PER_SECOND: usize = 10_000;

/// The text to check. `implied` is its language where the options name none.
pub(super) fn sources(design: &Design, rtl: &Rtl, implied: Option<Format>) -> Result<Sources> {
    if design.is_testbench {
        return Err(Error::input("--emit testbench is a check, not a circuit to check")
            .hint("use --emit both, or leave out --emit"));
    }
    Sources::new(&design.modules(), &design.stem, design.format.or(implied), rtl)
}

pub(crate) struct Session<'a> {
    design: &'a Design,
    settings: &'a Settings,
    sources: Sources,
    simulator: Simulator,
}

impl<'a> Session<'a> {
    pub fn new(design: &'a Design, settings: &'a Settings) -> Result<Self> {
        settings.check()?;
        // GHDL reads nothing else, so asking for it asks for VHDL.
        let implied = (settings.simulator == Some(Simulator::Ghdl)).then_some(Format::Vhdl);
        let sources = sources(design, &settings.rtl, implied)?;
        let simulator = Simulator::choose(settings.simulator, &sources)?;
        Ok(Self { design, settings, sources, simulator })
    }

    fn checks(&self, part: &'a Part) -> Result<(Job<'a>, Plan<'a>)> {
        let (mut job, plan) =
            part.checks(self.simulator.gate_cost(), self.sources.is_generated())?;
        job.size = self.settings.vectors.map_or(job.size, |vectors| vectors as usize);
        Ok((job, plan))
    }

    fn subject<'s>(&'s self, job: &'s Job, top: &'s str) -> Subject<'s> {
        let bytes: usize = self.sources.texts.iter().map(Vec::len).sum();
        let seconds = self.settings.timeout.unwrap_or(PATIENCE + (bytes / BYTES_PER_SECOND) as u64);
        let (seed, patience) = (self.settings.seed, Duration::from_secs(seconds));
        Subject { sources: &self.sources, top, interface: &job.interface, seed, patience }
    }

    fn command(&self) -> String {
        let Settings { seed, vectors, .. } = self.settings;
        let vectors = vectors.map(|count| format!(" --vectors {count}")).unwrap_or_default();
        let (design, files) = (self.design.command(), self.sources.arguments());
        format!(
            "hdlgen verify {design}{files} --sim {} --seed {seed}{vectors}",
            spelled(&self.simulator)
        )
    }

    /// Gives what the checks of one module covered, and their clocks or vectors.
    pub fn simulate(&self, part: &'a Part) -> Result<(Vec<String>, u64)> {
        let ((job, plan), top) = (self.checks(part)?, self.sources.top(&part.module));
        let _task = Task::named(&top);
        let (subject, compiled) = (self.subject(&job, &top), self.settings.compiled.as_deref());
        let compiling = Task::named("compiling");
        let simulation = self.simulator.start(&subject, &part.module.netlist, compiled)?;
        drop(compiling);
        let mut bench = Bench::new(simulation, &job.interface, (subject.seed, job.generated));
        let outcome = plan.check(&job, &mut bench).and_then(|mut covered| {
            let (clocks, run) = (bench.clocks, bench.longest_run);
            // hdlgen's own text has one kind of register.
            if !job.generated
                && job.interface.reset.is_some()
                && let Some(pins) = bench.into_simulation().pins()
            {
                covered.extend(edges::check(pins, &job, &plan, subject.seed)?);
                covered.push(format!("not tried: more than {run} clocks without a reset"));
            }
            Ok((covered, clocks))
        });
        outcome.map_err(|error| match error.kind() {
            ErrorKind::Check => {
                error.at(format!("FAIL {top}")).hint(format!("to repeat: {}", self.command()))
            }
            _ => error,
        })
    }

    pub(super) fn run(&self) -> Result<Report> {
        let mut report = Report::default();
        for part in &self.design.parts {
            let (mut covered, count) = self.simulate(part)?;
            covered.extend(self.sources.other_readings());
            let unit = if part.module.netlist.is_clocked() { "clocks" } else { "vectors" };
            let (top, simulator) = (self.sources.top(&part.module), self.simulator.title());
            let seed = self.settings.seed;
            report.add(
                format!(
                    "PASS {top}: {count} {unit} in {simulator} agree with the model (seed {seed})"
                ),
                covered,
            );
        }
        Ok(report)
    }

    pub(super) fn compile(&self, folder: &Path) -> Result<()> {
        self.design.parts.iter().try_for_each(|part| {
            let ((job, _), top) = (self.checks(part)?, self.sources.top(&part.module));
            verilator::compile_into(&self.subject(&job, &top), folder)
        })
    }
}
