//! Takes each module of a design through a simulator.

use std::path::Path;

use super::edges;
use super::files::{Rtl, Sources};
use super::report::Report;
use super::settings::Settings;
use super::simulator::{Simulator, Subject, verilator};
use crate::check::{Bench, InProcess, Job, Plan, Simulation};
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
    if let Some(check) = &design.check {
        return Err(input_error!("--emit {} is a check, not a circuit to check", spelled(check))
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
        let patience =
            self.settings.timeout.unwrap_or(PATIENCE + (bytes / BYTES_PER_SECOND) as u64);
        let seed = self.settings.seed;
        Subject { sources: &self.sources, top, interface: &job.interface, seed, patience }
    }

    fn to_repeat(&self) -> String {
        let Settings { seed, vectors, .. } = self.settings;
        let vectors = vectors.map(|count| format!(" --vectors {count}")).unwrap_or_default();
        let (design, files) = (self.design.command(), self.sources.arguments());
        let simulator = spelled(&self.simulator);
        format!("to repeat: hdlgen verify {design}{files} --sim {simulator} --seed {seed}{vectors}")
    }

    /// Hands a simulation of one module's text to `work`.
    pub fn drive(
        &self,
        job: &Job,
        work: &mut dyn FnMut(Box<dyn Simulation + '_>) -> Result<()>,
    ) -> Result<()> {
        let top = self.sources.top(job.module);
        let mut process = self.simulator.start(&self.subject(job, &top), None)?;
        process.as_mut().map_or(Ok(()), |process| work(Box::new(process)))
    }

    /// Gives what the checks of one module covered, and their clocks or vectors.
    pub fn simulate(&self, part: &'a Part) -> Result<(Vec<String>, u64)> {
        let ((job, plan), top) = (self.checks(part)?, self.sources.top(&part.module));
        let _task = Task::named(&top);
        let (subject, compiled) = (self.subject(&job, &top), self.settings.compiled.as_deref());
        let compiling = Task::named("compiling");
        let mut process = self.simulator.start(&subject, compiled)?;
        let simulation: Box<dyn Simulation> = match &mut process {
            Some(process) => Box::new(process),
            None => {
                Box::new(InProcess::new(&part.module.netlist, job.interface.reset, subject.seed))
            }
        };
        drop(compiling);
        let mut bench = Bench::new(simulation, &job.interface, (subject.seed, job.generated));
        let failed = |error: Error| match error.kind() {
            ErrorKind::Check => error.at(format!("FAIL {top}")).hint(self.to_repeat()),
            _ => error,
        };
        let mut covered = plan.check(&job, &mut bench).map_err(failed)?;
        let (clocks, run) = (bench.clocks, bench.longest_run);
        drop(bench);
        // hdlgen's own text has one kind of register.
        if let Some(pins) =
            process.as_mut().filter(|_| !job.generated && job.interface.reset.is_some())
        {
            covered.extend(edges::check(pins, &job, &plan, subject.seed).map_err(failed)?);
            covered.push(format!("not tried: more than {run} clocks without a reset"));
        }
        Ok((covered, clocks))
    }
}

/// Co-simulates every module of a design with the software model.
///
/// A mismatch is an error of the kind [`Check`](crate::ErrorKind::Check) that shows the input, the
/// values expected, those that came, and the command that repeats the run.
pub fn simulate(design: &Design, settings: &Settings) -> Result<Report> {
    let _progress = settings.progress.then(crate::progress::terminal::show);
    let (session, mut report) = (Session::new(design, settings)?, Report::default());
    for part in &design.parts {
        let (mut covered, count) = session.simulate(part)?;
        covered.extend(session.sources.other_readings());
        let unit = if part.module.netlist.is_clocked() { "clocks" } else { "vectors" };
        let (simulator, seed) = (session.simulator.title(), settings.seed);
        let verdict = format!("{count} {unit} in {simulator} agree with the model (seed {seed})");
        report.pass(&session.sources.top(&part.module), &verdict, &covered);
    }
    Ok(report)
}

/// Compiles a design with Verilator into a folder, for [`Settings::compiled`]. A build script can
/// so take the slow step out of the tests.
pub fn compile(design: &Design, folder: &Path) -> Result<()> {
    let settings = Settings { simulator: Some(Simulator::Verilator), ..Settings::default() };
    let session = Session::new(design, &settings)?;
    design.parts.iter().try_for_each(|part| {
        let ((job, _), top) = (session.checks(part)?, session.sources.top(&part.module));
        verilator::compile_into(&session.subject(&job, &top), folder)
    })
}
