//! The one way through: from a code and its options to optimised modules and their text.

pub(crate) mod header;
mod hints;
mod self_check;

pub(crate) use header::command;

use std::str::FromStr;
use std::sync::Arc;

use crate::check::monitor::checker;
use crate::check::testbench::testbench;
use crate::circuit::Circuit;
use crate::cores::{self, Core, Cores, Part};
use crate::emit;
use crate::error::{Error, Notes, Result};
use crate::families;
use crate::family::Code;
use crate::netlist::{Module, Netlist};
use crate::optimize::{self, Cost, Goal};
use crate::options::{Effort, Emit, Format, MaxDepth, Options, Reach, Reset, Target, spelled};
use crate::progress::Task;
use crate::sheet::{self, Live};

const HDLS: [Format; 3] = [Format::Verilog, Format::SystemVerilog, Format::Vhdl];

/// The optimised circuits of a code.
///
/// ```
/// use hdlgen::{Design, Emit, Options};
///
/// let mut options = Options::default();
/// options.emit = Some(Emit::Decoder);
/// let design = Design::new(&"secded --k 32".parse()?, &options)?;
/// assert!(design.text()?.contains("module secded_39_32_dec"));
/// # Ok::<(), hdlgen::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Design {
    pub(crate) code: Code,
    pub(crate) command: String,
    /// The name that the modules share, before any `_enc` or `_dec`.
    pub(crate) stem: String,
    pub(crate) format: Option<Format>,
    pub(crate) goal: Goal,
    /// Where its text is not its modules, but a check of them.
    pub(crate) check: Option<Emit>,
    pub(crate) parts: Vec<Part>,
    pub(crate) notes: Notes,
    pub(crate) reach: Reach,
    /// For a data sheet of a small parallel code.
    pub(crate) live: Option<Live>,
}

impl Design {
    /// Builds and optimises the circuits, and checks each against the software model in a short
    /// simulation. A mismatch is an error of the kind [`Check`](crate::ErrorKind::Check).
    pub fn new(code: &Code, options: &Options) -> Result<Self> {
        let target = options.target.unwrap_or_default();
        let effort = options.effort.unwrap_or_default();
        let Options { max_depth, mapped, .. } = *options;
        let goal = Goal { target, effort, max_depth, mapped, shallow: false };
        let _progress = Task::named("generating");
        // Every circuit is built before any is optimised, so that a refusal comes at once.
        let quickly = Goal { effort: Effort::Fast, max_depth: None, ..goal };
        let trial = |options: &Options| draft(code, options, quickly).map(drop);
        let (stem, cores, circuits) =
            draft(code, options, goal).map_err(|refusal| hints::tried(refusal, options, &trial))?;
        // A data sheet holds the Verilog that the command makes without it.
        let format = options.format.filter(|&format| format != Format::Html);
        let command = command(code, &Options { format, ..options.clone() });
        let mut notes: Notes = circuits.iter().flat_map(|circuit| circuit.notes.clone()).collect();
        notes.dedup();
        let part = |(core, mut circuit): (Arc<dyn Core>, Circuit)| {
            let before = optimize::measure(&circuit.netlist, goal.target);
            let netlist = match core.stages() {
                Some(stages) => {
                    circuit.latency = stages.latency();
                    optimize::pipeline(&circuit.netlist, goal, stages)?
                }
                None if circuit.optimised => optimize::tidy(&circuit.netlist),
                None => optimize::run(&circuit.netlist, Goal { shallow: circuit.shallow, ..goal })?,
            };
            let netlist = within_depth(netlist, goal)?;
            let module = Module {
                name: module_name(&stem, &*core, options),
                header: header::of_core(code, &command, core.names().title, &circuit),
                reset: options.reset_kind(),
                axi_names: options.axi_names,
                netlist: if goal.mapped { optimize::map(&netlist, goal)? } else { netlist },
            };
            Ok(Part { core, module, latency: circuit.latency, before })
        };
        let parts: Vec<Part> = cores.into_iter().zip(circuits).map(part).collect::<Result<_>>()?;
        for part in &parts {
            notes.extend(self_check::run(part)?);
        }
        if HDLS.contains(&options.format.unwrap_or_default()) && !options.part().is_check() {
            notes.extend(parts.iter().filter_map(synthesis_note));
        }
        Ok(Self {
            code: code.clone(),
            command,
            stem,
            format: options.format,
            goal,
            check: Some(options.part()).filter(|part| part.is_check()),
            reach: options.reach,
            live: live(code, options, &parts),
            parts,
            notes,
        })
    }

    pub(crate) fn modules(&self) -> Vec<Module> {
        self.parts.iter().map(|part| part.module.clone()).collect()
    }

    /// The file that the command writes, in the format of the options.
    pub fn text(&self) -> Result<String> {
        match self.format.unwrap_or_default() {
            _ if self.check == Some(Emit::Testbench) => self.testbench(),
            _ if self.check.is_some() => self.parts.iter().map(|part| self.checker(part)).collect(),
            Format::C => self.parts[0].core.c(&self.modules()),
            Format::Html => sheet::render(&sheet::Subject {
                code: &self.code,
                name: &self.stem,
                command: &self.command,
                target: self.goal.target,
                reach: self.reach,
                parts: &self.parts,
                live: self.live.as_ref(),
                notes: &self.notes,
            }),
            format => emit::render(&self.modules(), format),
        }
    }

    fn way_to_modules(&self) -> &'static str {
        match self.parts[0].core.names().suffix {
            "_ram" => "with --emit ram",
            _ if self.parts.len() > 1 => "with --emit both",
            _ => "without --emit",
        }
    }

    fn checker(&self, part: &Part) -> Result<String> {
        let (top, properties) = (&part.module.name, part.properties(self.goal)?);
        let mut header = header::of_test(&self.code, &self.command, "properties of the ports");
        header.push((
            "for".into(),
            format!("{top}, from the same command {}", self.way_to_modules()),
        ));
        header.push(("use".into(), format!("bind {top} {top}_properties properties (.*);")));
        header.extend(properties.gaps.iter().map(|gap| ("not covered".into(), gap.clone())));
        checker(&part.module, &properties, &header)
    }

    fn testbench(&self) -> Result<String> {
        let usage = format!(
            "compile it with {}, from the same command {}; it prints PASS, or FAIL and ends with an error",
            self.module_names().join(" and "),
            self.way_to_modules(),
        );
        let mut header = header::of_test(&self.code, &self.command, "self-checking testbench");
        header.push(("use".into(), usage));
        let checks = self.parts.iter().map(|part| part.checks(1, true)).collect::<Result<_>>()?;
        testbench(format!("{}_tb", self.stem), &header, checks)
    }

    /// The code that the circuits implement.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// Where the circuits may not be what was meant: a line for each trap, which the command prints
    /// on stderr. The code has [notes](Code::notes) of its own.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The names of the top modules, the encoder's first.
    pub fn module_names(&self) -> Vec<&str> {
        self.parts.iter().map(|part| part.module.name.as_str()).collect()
    }

    /// The words after `hdlgen` that make this design, quoted for a shell.
    pub fn command(&self) -> String {
        self.command.clone()
    }

    /// A table for people: gates, cells, flip-flops and depth before and after optimisation, then
    /// those of each section.
    pub fn statistics(&self) -> String {
        let target = self.goal.target;
        let table = |part: &Part| {
            let row = |when: &str, Cost { gates, cells, flops, depth }: Cost, what: &str| {
                let row = format!("  {when:<7}{gates:>9}{cells:>9}{flops:>12}{depth:>7}  {what}");
                row.trim_end().to_owned() + "\n"
            };
            let after = optimize::measure(&part.module.netlist, target);
            let mut sections = optimize::measure_sections(&part.module.netlist, target);
            sections.sort_by_key(|(_, cost)| std::cmp::Reverse(cost.cells));
            let shown = sections.iter().filter(|_| sections.len() > 1);
            format!("{} (cells and depth for --target {})\n", part.module.name, spelled(&target))
                + "             gates    cells  flip-flops  depth\n"
                + &row("before", part.before, "")
                + &row("after", after, "")
                + &String::from_iter(shown.map(|(name, cost)| row("", *cost, name)))
        };
        let passes = format!("passes: {}\n", optimize::pass_names(self.goal).join(", "));
        std::iter::once(passes).chain(self.parts.iter().map(table)).collect()
    }
}

impl FromStr for Design {
    type Err = Error;

    /// Takes a code and its circuit options, such as `secded --k 32 --emit decoder`.
    fn from_str(text: &str) -> Result<Self> {
        let (code, options) = families::request(text)?;
        Design::new(&code, &options)
    }
}

/// The stem of a request's names, its cores, and their circuits before optimisation.
fn draft(code: &Code, options: &Options, goal: Goal) -> Result<(String, Cores, Vec<Circuit>)> {
    let cores = code.cores(options)?;
    check_common(&cores, options)?;
    let stem = options.name.clone().unwrap_or_else(|| cores[0].names().stem);
    for core in &cores {
        let name = module_name(&stem, &**core, options);
        emit::check_name(&name, options.format.unwrap_or_default())?;
    }
    let circuits: Vec<Circuit> =
        cores.iter().map(|core| core.build(goal)).collect::<Result<_>>()?;
    if options.axi_names && circuits[0].netlist.input("s_axis_tvalid").is_none() {
        return Err(Error::input("--axi-names is for streams").try_without("--axi-names"));
    }
    Ok((stem, cores, circuits))
}

/// Builds the end that a data sheet's request lacks. Where that is refused, the sheet is not live.
fn live(code: &Code, options: &Options, parts: &[Part]) -> Option<Live> {
    let block = code.block("").ok()?;
    let is_parallel = parts.iter().all(|part| part.core.stages().is_some());
    if options.format != Some(Format::Html) || !is_parallel || !Live::suits(block) {
        return None;
    }
    let other = |emit, reach| {
        let (emit, effort, parallel) = (Some(emit), Some(Effort::Fast), options.parallel);
        Design::new(code, &Options { emit, effort, parallel, reach, ..Options::default() }).ok()
    };
    match (options.part(), parts) {
        (Emit::Encoder, [own]) => {
            Live::new(block, own, &other(Emit::Decoder, options.reach)?.parts[0])
        }
        (Emit::Decoder, [own]) => {
            Live::new(block, &other(Emit::Encoder, Reach::default())?.parts[0], own)
        }
        (_, [encoder, decoder]) => Live::new(block, encoder, decoder),
        _ => None,
    }
}

fn module_name(stem: &str, core: &dyn Core, options: &Options) -> String {
    let has_ends =
        (options.part() == Emit::Both || options.part().is_check()) && options.words.is_none();
    let alone = options.name.is_some() && !has_ends;
    stem.to_owned() + if alone { "" } else { core.names().suffix }
}

fn synthesis_note(part: &Part) -> Option<String> {
    optimize::may_stall_abc(&part.module.netlist).then(|| {
        format!(
            "ABC, in Yosys, can take very long over {}; --mapped avoids that, and so may more stages of --pipeline",
            part.module.name
        )
    })
}

/// Holds a finished netlist to `--max-depth`, which its parts may each meet while the whole does not.
fn within_depth(netlist: Netlist, goal: Goal) -> Result<Netlist> {
    let Some(MaxDepth::Cells(bound)) = goal.max_depth else { return Ok(netlist) };
    let depth = |netlist: &Netlist| optimize::measure(netlist, goal.target).depth;
    let netlist = if depth(&netlist) > bound { optimize::run(&netlist, goal)? } else { netlist };
    let reached = depth(&netlist);
    refuse_if!(
        reached > bound,
        "--max-depth {bound} is out of reach: the least depth reached is {reached}"
    )
    .hint(format!("give --max-depth {reached}"))?;
    Ok(netlist)
}

/// Refuses what is wrong with the options that every core takes.
fn check_common(cores: &[Arc<dyn Core>], options: &Options) -> Result<()> {
    let is_combinational =
        |core: &Arc<dyn Core>| core.stages().is_some_and(|stages| stages.latency() == 0);
    if options.reset.is_some() && cores.iter().all(is_combinational) {
        return Err(Error::input("--reset does not apply to a circuit without registers")
            .try_with("--pipeline 1")
            .try_without("--reset"));
    }
    if options.reset.is_some() && options.format == Some(Format::C) {
        return Err(cores::no_registers_in_c("--reset"));
    }
    if options.axi_names && options.reset == Some(Reset::SyncHigh) {
        return Err(Error::input("AXI's aresetn is active low").try_without("--reset"));
    }
    if options.mapped && options.target == Some(Target::Gates) {
        return Err(Error::input("--mapped keeps lookup tables, and --target gates has none")
            .try_with("--target lut6")
            .try_without("--mapped"));
    }
    if let Some(format) = options.format.filter(|format| options.mapped && !HDLS.contains(format)) {
        return Err(input_error!("--mapped has no form in {}", spelled(&format))
            .try_with("--format verilog")
            .try_without("--mapped"));
    }
    if options.part() == Emit::Testbench && options.format.unwrap_or_default() != Format::Verilog {
        let cause = "the testbench is written in Verilog only";
        return Err(Error::input(cause).try_with("--format verilog"));
    }
    if options.part() == Emit::Properties && cores.iter().any(|core| core.stages().is_some()) {
        let cause = "a function of one word has no properties over time";
        return Err(Error::input(cause).try_with("--emit testbench").hint("use hdlgen prove"));
    }
    if options.part() == Emit::Properties
        && options.format.is_some_and(|it| it != Format::SystemVerilog)
    {
        let cause = "the properties are written in SystemVerilog only";
        return Err(Error::input(cause).try_with("--format systemverilog"));
    }
    Ok(())
}
