//! Measures any Verilog by one method, so that figures can be compared.

use askama::Template;

use super::cells::Usage;
use super::device::{Device, Family, Fpga, Routed};
use crate::emit;
use crate::error::{Error, Result};
use crate::options::Format;
use crate::tool::yosys_json::{Module, Port};
use crate::tool::{Scratch, YOSYS};

/// Inputs that are taken for the clock.
const CLOCKS: [&str; 4] = ["clk", "aclk", "clk_i", "clock"];

/// The cells that Yosys maps a design to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mapping {
    /// Two-input gates and multiplexers.
    Gates,
    /// The iCE40's four-input lookup tables, without its carry cells and memories.
    Lut4,
    /// Six-input lookup tables.
    Lut6,
    /// All that an iCE40 has.
    Ice40,
}

impl Mapping {
    pub(super) fn script(self, top: &str) -> String {
        let gates = "AND,NAND,OR,NOR,XOR,XNOR,ANDNOT,ORNOT,MUX";
        match self {
            Mapping::Gates => format!("synth -flatten -top {top}; abc -g {gates}; opt_clean"),
            Mapping::Lut4 => format!("synth_ice40 -nobram -nocarry -top {top}"),
            Mapping::Lut6 => format!("synth -flatten -noabc -top {top}; abc -lut 6; opt_clean"),
            Mapping::Ice40 => Family::Ice40.script(top),
        }
    }
}

/// Synthesizes the module `top` of a Verilog or SystemVerilog text with Yosys, and counts.
pub fn measure(verilog: &str, top: &str, mapping: Mapping) -> Result<Usage> {
    Usage::of(&Workshop::new(verilog, top)?.yosys(&mapping.script(top))?)
}

/// The speed of the module `top` in MHz on an iCE40 HX8K, with every port registered: the median
/// of three runs of nextpnr. An input named `clk`, `aclk`, `clk_i` or `clock` is the clock.
pub fn frequency(verilog: &str, top: &str) -> Result<f64> {
    let workshop = Workshop::new(verilog, top)?;
    let module = workshop.yosys(&format!("hierarchy -top {top}; proc"))?;
    let (routed, _) = workshop.time(&module, Fpga::Ice40.device(), 3)?;
    routed.mhz.ok_or_else(|| input_error!("{top} has no path to time"))
}

/// Runs a script, and reads the module `top` of the result, which stays in `netlist.json`.
pub(super) fn run_yosys(scratch: &Scratch, script: &str, top: &str) -> Result<Module> {
    // The tables of `--mapped` have kept their modules through synthesis.
    let flatten = "setattr -mod -unset keep_hierarchy; flatten";
    // Newer releases of Yosys keep the names of flattened modules in cells that nextpnr may refuse.
    let script = format!("{script}; {flatten}; delete t:$scopeinfo; write_json netlist.json");
    YOSYS.run(scratch.path(), &["-q", "-l", "yosys.log", "-p", &script])?;
    let module = Module::parse(&scratch.read("netlist.json")?, top).ok().flatten();
    module.ok_or_else(|| Error::tool(format!("yosys wrote no readable netlist of {top}")))
}

/// A temporary folder with a design in it.
pub(super) struct Workshop<'a> {
    pub scratch: Scratch,
    top: &'a str,
}

impl<'a> Workshop<'a> {
    pub fn new(verilog: &str, top: &'a str) -> Result<Self> {
        // The name goes into a script.
        emit::check_name(top, Format::Verilog)?;
        let scratch = Scratch::new()?;
        scratch.write("design.v", verilog)?;
        Ok(Self { scratch, top })
    }

    pub fn yosys(&self, script: &str) -> Result<Module> {
        run_yosys(&self.scratch, &format!("read_verilog -sv design.v; {script}"), self.top)
    }

    /// The median of `seeds` runs of nextpnr, on the design inside a harness of three pins; and
    /// what was placed.
    pub fn time(&self, module: &Module, device: &Device, seeds: u32) -> Result<(Routed, Module)> {
        let harness = format!("{}_harness", self.top);
        self.scratch.write("harness.v", emit::fill(&Harness::new(&harness, self.top, module)))?;
        let script =
            format!("read_verilog -sv design.v harness.v; {}", device.family.script(&harness));
        let placed = run_yosys(&self.scratch, &script, &harness)?;
        let runs = (1..=seeds).map(|seed| device.route(&self.scratch, seed, &[]));
        let mut runs = runs.collect::<Result<Vec<Routed>>>()?;
        runs.sort_by(|a, b| a.mhz.unwrap_or(0.0).total_cmp(&b.mhz.unwrap_or(0.0)));
        Ok((runs.swap_remove((runs.len() - 1) / 2), placed))
    }
}

#[derive(Template)]
#[template(path = "flow/harness.v", escape = "none")]
struct Harness<'a> {
    name: &'a str,
    top: &'a str,
    connections: Vec<String>,
    inputs: usize,
    outputs: usize,
}

impl<'a> Harness<'a> {
    fn new(name: &'a str, top: &'a str, module: &Module) -> Self {
        let (mut inputs, mut outputs) = (0, 0);
        let connect = |(name, Port { direction, bits }): &(String, Port)| {
            let (bus, used) = match direction == "input" {
                true if CLOCKS.contains(&name.as_str()) => return format!(".{name}(clk)"),
                true => ("stimulus", &mut inputs),
                false => ("response", &mut outputs),
            };
            *used += bits.len();
            format!(".\\{name} ({bus}[{}:{}])", *used - 1, *used - bits.len())
        };
        let connections = module.ports.iter().map(connect).collect();
        Self { name, top, connections, inputs: inputs.max(1), outputs: outputs.max(1) }
    }
}
