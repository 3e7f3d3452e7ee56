//! Area and delay in a library of standard cells.

use std::path::Path;

use super::build::{Build, for_cells, verilog};
use super::cells::Usage;
use super::measure::Workshop;
use crate::design::Design;
use crate::error::{Error, Result};
use crate::family::Code;
use crate::options::{Options, Target};
use crate::tool::yosys_json::Module;

/// The library is copied to this name, so that its own never stands in a script.
const LIBRARY: &str = "cells.lib";
/// Maps, sizes and times. Yosys's own script for ABC adds a search for equal nets, which can take
/// hours on wide XORs.
const ABC: &str = "+strash;&get,-n;&dch;&nf;&put;buffer;upsize;dnsize;stime,-p";
/// A library has no RAM, so each bit of a memory becomes a flip-flop and its multiplexers.
const MAX_MEMORY_BITS: usize = 1 << 15;

/// What a design takes in a library of standard cells, before placement.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Silicon {
    /// The sum of the cells' areas, in the library's unit.
    pub area: f64,
    /// All cells, the flip-flops among them.
    pub cells: usize,
    /// Flip-flops.
    pub flip_flops: usize,
    /// The slowest logic between ports and flip-flops, in nanoseconds, without wires or the
    /// flip-flops' own times. A design without logic has none.
    pub delay_ns: Option<f64>,
}

fn read(liberty: &Path) -> Result<Vec<u8>> {
    let hint = "give the Liberty file of a cell library, as plain text";
    let text = std::fs::read(liberty)
        .map_err(|cause| input_error!("cannot read {liberty:?}: {cause}").hint(hint))?;
    let opens_library = |line: &[u8]| {
        let rest = line.trim_ascii_start().strip_prefix(b"library");
        rest.is_some_and(|rest| rest.trim_ascii_start().starts_with(b"("))
    };
    let is_library = text.split(|byte| b"\n/".contains(byte)).any(opens_library);
    refuse_if!(!is_library, "{liberty:?} holds no Liberty library").hint(hint).map(|()| text)
}

/// The number behind the last `mark` of a log.
fn last_figure(log: &str, mark: &str) -> Option<f64> {
    let line = log.rsplit_once(mark)?.1.lines().next()?;
    line.split_whitespace().find_map(|word| word.parse().ok())
}

fn map(workshop: &Workshop, top: &str, library: &[u8]) -> Result<Silicon> {
    workshop.scratch.write(LIBRARY, library)?;
    let mapped = workshop.yosys(&format!(
        "synth -flatten -top {top}; write_json generic.json; dfflibmap -liberty {LIBRARY}; \
         abc -liberty {LIBRARY} -script {ABC}; opt_clean; stat -liberty {LIBRARY}"
    ));
    let hint = "the library needs a buffer, an inverter, simple gates and a flip-flop, with their areas and timing tables";
    let mapped = mapped.map_err(|error| match workshop.scratch.read("yosys.log") {
        Ok(_) => error.hint(hint),
        Err(_) => error,
    })?;
    let kinds = || mapped.cells.values().map(|cell| &cell.kind);
    if let Some(kind) = kinds().find(|kind| kind.starts_with('$')) {
        return Err(input_error!("the library has no cell for {kind}").hint(hint));
    }
    let generic = Module::parse(&workshop.scratch.read("generic.json")?, top).ok().flatten();
    let generic =
        generic.ok_or_else(|| Error::tool(format!("yosys wrote no readable netlist of {top}")))?;
    let (log, cells) = (workshop.scratch.read("yosys.log")?, kinds().count());
    let area = last_figure(&log, "Chip area for module").or((cells == 0).then_some(0.0));
    Ok(Silicon {
        area: area.ok_or_else(|| Error::input("the library's cells have no area").hint(hint))?,
        cells,
        flip_flops: Usage::of(&generic)?.flip_flops,
        delay_ns: last_figure(&log, "Delay =").map(|picoseconds| picoseconds.round() / 1000.0),
    })
}

/// Maps the module `top` of a Verilog or SystemVerilog text to the cells of a Liberty file, with Yosys.
pub fn measure_in_library(verilog: &str, top: &str, liberty: &Path) -> Result<Silicon> {
    map(&Workshop::new(verilog, top)?, top, &read(liberty)?)
}

/// The figures of each module of a design, and the files of the run. The default target is `gates`.
pub(crate) fn synthesize_in_library(
    code: &Code,
    options: &Options,
    liberty: &Path,
) -> Result<(Vec<(String, Silicon)>, Build)> {
    refuse_if!(options.mapped, "--mapped keeps lookup tables, and a cell library has none")
        .hint("leave out --mapped")?;
    let library = read(liberty)?;
    let design = Design::new(code, &for_cells(options, Target::Gates)?)?;
    let (mut figures, mut build) = (Vec::new(), Build::default());
    for module in design.parts.iter().map(|part| &part.module) {
        let (name, verilog, netlist) = (&module.name, verilog(module)?, module.netlist.flat());
        let bits: usize = netlist.memories.iter().map(|memory| memory.words * memory.q.len()).sum();
        refuse_if!(
            bits > MAX_MEMORY_BITS,
            "{name} has {bits} bits of memory, past the limit of {MAX_MEMORY_BITS} that are built from cells"
        )
        .hint(if options.words.is_some() { "give --external 1r1w" } else { "take a smaller design" })?;
        let workshop = Workshop::new(&verilog, name)?;
        figures.push((name.clone(), map(&workshop, name, &library)?));
        build.add(format!("{name}.v"), verilog.as_str());
        build.add(format!("{name}.json"), workshop.scratch.read("netlist.json")?);
        build.add(format!("{name}.yosys.log"), workshop.scratch.read("yosys.log")?);
    }
    Ok((figures, build))
}
