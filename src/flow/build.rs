//! What `hdlgen synth` gives, and how it finds the figures of a design.

use super::cells::Usage;
use super::device::{Device, Fpga, Routed};
use super::measure::Workshop;
use super::path::{self, LongestPath};
use crate::design::Design;
use crate::emit;
use crate::error::Result;
use crate::family::Code;
use crate::netlist::Module;
use crate::optimize;
use crate::options::{Format, Options, Target};
use crate::tool::YOSYS;

/// Our count of cells is an estimate, so only a design this many times too large is refused on it.
const HOPELESS: usize = 3;

/// The size and the speed of one module.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The module's name.
    pub module: String,
    /// The FPGA that it was placed on.
    pub fpga: &'static str,
    /// Its cells are lookup tables.
    pub usage: Usage,
    /// The fastest clock, by nextpnr. A module of mere wires may have none.
    pub mhz: Option<f64>,
    /// What sets that clock.
    pub longest_path: Option<LongestPath>,
}

/// The results of a run of the tools.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Build {
    /// One for each module that was placed and routed.
    pub reports: Vec<Report>,
    /// Sources, logs and any bitstream, by file name.
    pub files: Vec<(String, Vec<u8>)>,
    /// The name of the file to load into the board.
    pub bitstream: Option<&'static str>,
    /// Where only the vendor's tool can build a bitstream, the name of the script for it.
    pub script: Option<&'static str>,
}

impl Build {
    pub(super) fn add(&mut self, name: impl Into<String>, contents: impl Into<Vec<u8>>) {
        self.files.push((name.into(), contents.into()));
    }
}

/// Refuses options that synthesis has no use for, and makes the FPGA's cells the default target.
pub(super) fn for_cells(options: &Options, target: Target) -> Result<Options> {
    refuse_if!(
        options.format.is_some_and(|format| format != Format::Verilog),
        "synthesis reads Verilog only"
    )
    .hint("leave out --format")?;
    refuse_if!(options.part().is_check(), "a testbench or a checker cannot be synthesized")
        .hint("try --emit both, or --board NAME for a self-test")?;
    Ok(Options { target: options.target.or(Some(target)), ..options.clone() })
}

pub(super) fn verilog(module: &Module) -> Result<String> {
    emit::render(std::slice::from_ref(module), Format::Verilog)
}

/// Spares the tools a design that has no chance.
pub(super) fn check_size(module: &Module, device: &Device) -> Result<()> {
    let cost = optimize::measure(&module.netlist, Target::Lut4);
    let memories = module.netlist.memories.iter();
    let bits: usize = memories.map(|memory| memory.words * memory.q.len()).sum();
    for (needed, available, what) in [
        (cost.cells.max(cost.flops), device.logic_cells, "logic cells"),
        (bits.div_ceil(device.family.bits_in_ram_block()), device.ram_blocks, "RAM blocks"),
    ] {
        if needed > HOPELESS * available {
            let why = format!("it needs about {needed} {what}, and there are {available}");
            return Err(device.too_small(&why));
        }
    }
    Ok(())
}

/// Synthesizes each module of a design for the iCE40, and times it on an HX8K with every port
/// registered. The speed is the median of `seeds` runs. The default target is `lut4`.
pub fn synthesize(code: &Code, options: &Options, seeds: u32) -> Result<Build> {
    synthesize_on(Fpga::Ice40, code, options, seeds)
}

/// As [`synthesize`], on any of the FPGAs.
pub fn synthesize_on(fpga: Fpga, code: &Code, options: &Options, seeds: u32) -> Result<Build> {
    let device = fpga.device();
    let design = Design::new(code, &for_cells(options, Target::Lut4)?)?;
    design.parts.iter().try_for_each(|part| check_size(&part.module, device))?;
    YOSYS.locate()?;
    device.family.router()?;
    let mut build = Build::default();
    for module in design.parts.iter().map(|part| &part.module) {
        let (name, verilog) = (&module.name, verilog(module)?);
        let workshop = Workshop::new(&verilog, name)?;
        let mapped = workshop.yosys(&device.family.script(name))?;
        build.add(format!("{name}.v"), verilog.as_str());
        build.add(format!("{name}.json"), workshop.scratch.read("netlist.json")?);
        build.add(format!("{name}.yosys.log"), workshop.scratch.read("yosys.log")?);
        let usage = Usage::of(&mapped)?;
        let size = format!("{name}, of {} LUTs and {} flip-flops", usage.cells, usage.flip_flops);
        let (Routed { mhz, log, report }, placed) =
            workshop.time(&mapped, device, seeds.max(1)).map_err(|error| error.at(size))?;
        build.add(format!("{name}.nextpnr.log"), log);
        let (fpga, longest_path) = (device.name, path::longest(&report, &placed, &module.netlist));
        build.reports.push(Report { module: name.clone(), fpga, usage, mhz, longest_path });
    }
    Ok(build)
}
