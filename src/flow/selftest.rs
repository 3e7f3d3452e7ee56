//! Takes a self-test of a design to a board: as a bitstream, or as a script for the vendor's tool.

use askama::Template;

use super::board::Board;
use super::build::{Build, Report, check_size, for_cells, verilog};
use super::cells::Usage;
use super::device::{Device, Family};
use super::measure::run_yosys;
use super::path;
use crate::circuit::selftest::verdict;
use crate::design::{Design, header};
use crate::error::{Error, Result};
use crate::family::Code;
use crate::hdl::Builder;
use crate::netlist::Module;
use crate::options::{Options, Reset, Target};
use crate::tool::{Scratch, YOSYS};
use crate::{emit, optimize};

const SCRIPT: &str = "selftest.tcl";

#[derive(Template)]
#[template(path = "flow/top.v", escape = "none")]
struct Top<'a> {
    name: &'a str,
    module: &'a Module,
    board: &'a Board,
}

#[derive(Template)]
#[template(path = "flow/vivado.tcl", escape = "none")]
struct VivadoScript<'a> {
    top: &'a str,
    board: &'a Board,
}

/// The module that tests a design.
pub(super) fn build(design: &Design, board: &str) -> Result<Module> {
    let module = Builder::new();
    let (first, last) = (&design.parts[0], &design.parts[design.parts.len() - 1]);
    let findings = last.core.self_test([first, last])?;
    verdict(findings);
    let command = format!("synth {} --board {board}", design.command());
    let title = "self-test: pass rises after a full run without a fault; fail stays high from the first fault";
    Ok(Module {
        name: format!("{}_selftest", design.stem),
        header: header::of_test(&design.code, &command, title),
        reset: first.module.reset,
        axi_names: false,
        netlist: optimize::tidy(&module.finish()?),
    })
}

/// Builds a self-test for a board: generated data, the encoder, injected errors, the decoder, and
/// the verdict on two LEDs. The default target is the board's kind of lookup table.
pub fn self_test(code: &Code, options: &Options, board: &Board) -> Result<Build> {
    let target = if board.device.is_some() { Target::Lut4 } else { Target::Lut6 };
    let options = for_cells(options, target)?;
    let emit = code.codec.self_tested(&options)?;
    refuse_if!(
        options.emit.is_some_and(|asked| asked != emit) || !options.with.is_empty(),
        "the self-test chooses its own circuits and ports"
    )
    .hint("leave out --emit and --with, or leave out --board")?;
    for_board(&Design::new(code, &Options { emit: Some(emit), ..options })?, board)
}

pub(super) fn for_board(design: &Design, board: &Board) -> Result<Build> {
    let module = build(design, board.name)?;
    board.device.iter().try_for_each(|device| check_size(&module, device))?;
    let top = &format!("{}_top", design.stem);
    let mut build = Build::default();
    build.add("selftest.v", verilog(&module)?);
    build.add("selftest_top.v", emit::fill(&Top { name: top, module: &module, board }));
    build.add(board.constraints_name, board.constraints);
    match &board.device {
        Some(device) => implement(&mut build, (top, &module), board, device)?,
        None => {
            build.add(SCRIPT, emit::fill(&VivadoScript { top, board }));
            build.script = Some(SCRIPT);
        }
    }
    Ok(build)
}

fn implement(
    build: &mut Build,
    (top, module): (&str, &Module),
    board: &Board,
    device: &Device,
) -> Result<()> {
    let ([constraints, result], bitstream) = match device.family {
        Family::Ice40 => (["--pcf", "--asc"], "selftest.bin"),
        Family::Ecp5 => (["--lpf", "--textcfg"], "selftest.bit"),
    };
    YOSYS.locate()?;
    device.family.router()?;
    let (packer, scratch) = (device.family.packer()?, Scratch::new()?);
    build.files.iter().try_for_each(|(name, contents)| scratch.write(name, contents))?;
    let script = format!(
        "read_verilog selftest.v selftest_top.v; {}; write_verilog -noattr selftest_synthesized.v",
        device.family.script(top)
    );
    let placed = run_yosys(&scratch, &script, top)?;
    let usage = Usage::of(&placed)?;
    let routed =
        device.route(&scratch, 1, &[constraints, board.constraints_name, result, "routed.txt"])?;
    let clock = board.clock_mhz;
    if let Some(mhz) = routed.mhz.filter(|&mhz| mhz < f64::from(clock)) {
        return Err(Error::check(format!(
            "the self-test reaches {mhz} MHz, and the board's clock is {clock} MHz"
        ))
        .hint("add --pipeline N, or take fewer symbols a clock"));
    }
    packer.run(scratch.path(), &["routed.txt", bitstream])?;
    for name in ["selftest_synthesized.v", bitstream] {
        let missing = |cause| Error::tool(format!("the tools left no {name}: {cause}"));
        build.add(name, std::fs::read(scratch.path().join(name)).map_err(missing)?);
    }
    build.add("selftest.yosys.log", scratch.read("yosys.log")?);
    build.add("selftest.nextpnr.log", routed.log);
    build.bitstream = Some(bitstream);
    let (mhz, longest_path) = (routed.mhz, path::longest(&routed.report, &placed, &module.netlist));
    build.reports.push(Report { module: top.into(), fpga: board.fpga, usage, mhz, longest_path });
    Ok(())
}
