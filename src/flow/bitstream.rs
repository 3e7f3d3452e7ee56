//! Takes a self-test to a board: as a bitstream, or as a script for the vendor's tool.

use askama::Template;

use super::board::Board;
use super::build::{Build, Report, check_size, for_cells};
use super::device::{Device, Family};
use super::measure::run_yosys;
use super::selftest;
use crate::design::Design;
use crate::emit;
use crate::error::{Error, Result};
use crate::family::Code;
use crate::options::{Format, Options, Reset, Target};
use crate::tool::{Scratch, YOSYS};

const SCRIPT: &str = "selftest.tcl";

#[derive(Template)]
#[template(path = "flow/top.v", escape = "none")]
struct Top<'a> {
    name: &'a str,
    self_test: &'a str,
    reset: Reset,
    board: &'a Board,
}

#[derive(Template)]
#[template(path = "flow/vivado.tcl", escape = "none")]
struct VivadoScript<'a> {
    top: &'a str,
    board: &'a Board,
}

/// Builds a self-test for a board: generated data, the encoder, injected errors, the decoder, and
/// the verdict on two LEDs. The default target is the board's kind of lookup table.
pub fn self_test(code: &Code, options: &Options, board: &Board) -> Result<Build> {
    let target = if board.device.is_some() { Target::Lut4 } else { Target::Lut6 };
    let options = selftest::options(code, &for_cells(options, target)?)?;
    for_board(&Design::new(code, &options)?, board)
}

pub(super) fn for_board(design: &Design, board: &Board) -> Result<Build> {
    let (mut build, top) = sources(design, board)?;
    match &board.device {
        Some(device) => implement(&mut build, &top, board, device)?,
        None => {
            build.add(SCRIPT, emit::fill(&VivadoScript { top: &top, board }));
            build.script = Some(SCRIPT);
        }
    }
    Ok(build)
}

/// The files that any tool starts from, and the name of their top module.
fn sources(design: &Design, board: &Board) -> Result<(Build, String)> {
    let module = selftest::build(design, board.name)?;
    board.device.iter().try_for_each(|device| check_size(&module, device))?;
    let name = format!("{}_top", design.stem);
    let top = Top { name: &name, self_test: &module.name, reset: module.reset, board };
    let mut build = Build::default();
    build.add("selftest.v", emit::render(std::slice::from_ref(&module), Format::Verilog)?);
    build.add("selftest_top.v", emit::fill(&top));
    build.add(board.constraints_name, board.constraints);
    Ok((build, name))
}

fn implement(build: &mut Build, top: &str, board: &Board, device: &Device) -> Result<()> {
    let (synth, [constraints, result], bitstream) = match device.family {
        Family::Ice40 => ("synth_ice40", ["--pcf", "--asc"], "selftest.bin"),
        Family::Ecp5 => ("synth_ecp5", ["--lpf", "--textcfg"], "selftest.bit"),
    };
    YOSYS.locate()?;
    device.family.router()?;
    let (packer, scratch) = (device.family.packer()?, Scratch::new()?);
    build.files.iter().try_for_each(|(name, contents)| scratch.write(name, contents))?;
    let script = format!(
        "read_verilog selftest.v selftest_top.v; {synth} -top {top}; write_verilog -noattr selftest_synthesized.v"
    );
    let usage = run_yosys(&scratch, &script, top)?.usage()?;
    let routed =
        device.route(&scratch, 1, &[constraints, board.constraints_name, result, "routed.txt"])?;
    let clock = board.clock_mhz;
    if let Some(mhz) = routed.mhz.filter(|&mhz| mhz < f64::from(clock)) {
        return Err(Error::check(format!(
            "the self-test reaches {mhz} MHz, and the board's clock is {clock} MHz"
        ))
        .hint("add --pipeline N, or take fewer symbols a clock"));
    }
    packer.run(scratch.path(), ["routed.txt", bitstream])?;
    for name in ["selftest_synthesized.v", bitstream] {
        let contents = std::fs::read(scratch.path().join(name));
        build.add(
            name,
            contents.map_err(|cause| Error::tool(format!("the tools left no {name}: {cause}")))?,
        );
    }
    build.add("selftest.yosys.log", scratch.read("yosys.log")?);
    build.add("selftest.nextpnr.log", routed.log);
    build.bitstream = Some(bitstream);
    build.reports.push(Report { module: top.into(), fpga: board.fpga, usage, mhz: routed.mhz });
    Ok(())
}
