//! `hdlgen synth`.

use std::path::{Path, PathBuf};

use serde_json::json;

use crate::error::{Error, Result};
use crate::flow::{self, Board, Build, Fpga, Report, Silicon};
use crate::{Code, Options, host, report, shell};

#[derive(clap::Args)]
#[group(id = "synthesis")]
pub(super) struct Args {
    /// Build a self-test for this board; `hdlgen list boards` names them
    #[arg(long, value_name = "NAME")]
    board: Option<String>,
    /// Place and route on this FPGA, without a board [default: ice40]
    #[arg(long, conflicts_with_all = ["board", "liberty"])]
    fpga: Option<Fpga>,
    /// In place of an FPGA: area and delay in the standard cells of this Liberty file
    #[arg(long, value_name = "FILE", conflicts_with_all = ["board", "seeds"])]
    liberty: Option<PathBuf>,
    /// Keep sources, netlists and logs in this folder [default with --board: build]
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,
    /// Place and route N times, and report the median speed [default: 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=99))]
    seeds: Option<u32>,
    /// Print one JSON object for each module
    #[arg(long)]
    json: bool,
}

fn unwritable(path: &Path) -> impl Fn(std::io::Error) -> Error {
    move |cause| input_error!("cannot write {path:?}: {cause}").hint("choose another --out-dir")
}

fn table(reports: &[Report]) -> String {
    let row = |Report { module, fpga, usage, mhz, .. }: &Report| {
        let [luts, flip_flops, rams, depth] =
            [usage.cells, usage.flip_flops, usage.rams, usage.depth].map(|count| count.to_string());
        let mhz = mhz.map_or("-".into(), |mhz| format!("{mhz:.2}"));
        [module.clone(), fpga.to_string(), luts, flip_flops, rams, depth, mhz]
    };
    let head = ["module", "FPGA", "LUTs", "flip-flops", "RAMs", "depth", "MHz"];
    let path = |Report { module, longest_path, .. }: &Report| {
        Some(format!("\nThe longest path of {module} goes {}\n", longest_path.as_ref()?))
    };
    report::columns(head, reports.iter().map(row))
        + &String::from_iter(reports.iter().filter_map(path))
}

fn as_text(build: &Build, board: Option<&Board>, folder: &Path) -> String {
    let quoted = |name: &str| shell::quote(&folder.join(name).to_string_lossy());
    if let Some(script) = build.script.map(quoted) {
        let command = format!("vivado -mode batch -source {script}");
        return format!("The self-test is written but not built. To build it:\n{command}\n");
    }
    let load = |(file, board): (&str, &Board)| {
        format!("\nTo load the self-test:\n{} {}\n", board.loader, quoted(file))
    };
    table(&build.reports) + &build.bitstream.zip(board).map(load).unwrap_or_default()
}

/// A board that only its vendor's tool knows has one object, whose figures are null.
fn as_json(build: &Build, board: Option<&Board>, folder: &Path) -> String {
    let path = |name: Option<&str>| name.map(|name| folder.join(name).display().to_string());
    let object = |report: Option<&Report>| {
        let usage = report.map(|report| report.usage);
        let object = json!({
            "module": report.map(|report| &report.module),
            "fpga": report.map(|report| report.fpga).or(board.map(|board| board.fpga)),
            "luts": usage.map(|usage| usage.cells),
            "flip_flops": usage.map(|usage| usage.flip_flops),
            "rams": usage.map(|usage| usage.rams),
            "depth": usage.map(|usage| usage.depth),
            "mhz": report.and_then(|report| report.mhz),
            "longest_path": report.and_then(|report| report.longest_path.as_ref()),
            "board": board.map(|board| board.name),
            "bitstream": path(build.bitstream),
            "script": path(build.script),
        });
        format!("{object}\n")
    };
    match build.reports[..] {
        [] => object(None),
        _ => build.reports.iter().map(Some).map(object).collect(),
    }
}

fn in_library(figures: &[(String, Silicon)], liberty: &Path, as_json: bool) -> String {
    let object = |(module, Silicon { area, cells, flip_flops, delay_ns }): &(String, Silicon)| {
        let object = json!({
            "module": module,
            "liberty": liberty.display().to_string(),
            "area": area,
            "cells": cells,
            "flip_flops": flip_flops,
            "delay_ns": delay_ns,
        });
        format!("{object}\n")
    };
    let row = |(module, Silicon { area, cells, flip_flops, delay_ns }): &(String, Silicon)| {
        let delay = delay_ns.map_or("-".into(), |delay| format!("{delay:.3}"));
        [module.clone(), format!("{area:.2}"), cells.to_string(), flip_flops.to_string(), delay]
    };
    match as_json {
        true => figures.iter().map(object).collect(),
        false => report::columns(
            ["module", "area", "cells", "flip-flops", "delay (ns)"],
            figures.iter().map(row),
        ),
    }
}

/// The results, and the text to print. `folder` is where the files will lie.
fn build(
    code: &Code,
    options: &Options,
    arguments: &Args,
    board: Option<&Board>,
    folder: &Path,
) -> Result<(Build, String)> {
    crate::tool::clean_up_on_signals();
    let _progress = crate::progress::Task::named("synthesizing");
    if let Some(liberty) = &arguments.liberty {
        let (figures, build) = flow::synthesize_in_library(code, options, liberty)?;
        return Ok((build, in_library(&figures, liberty, arguments.json)));
    }
    let build = match board {
        Some(board) => flow::self_test(code, options, board),
        None => flow::synthesize_on(
            arguments.fpga.unwrap_or_default(),
            code,
            options,
            arguments.seeds.unwrap_or(1),
        ),
    }?;
    let text = if arguments.json { as_json } else { as_text }(&build, board, folder);
    Ok((build, text))
}

pub(super) fn run(code: &Code, options: &Options, arguments: &Args) -> Result<()> {
    let board = arguments.board.as_deref().map(Board::named).transpose()?;
    let seeds = arguments.seeds;
    refuse_if!(board.is_some() && seeds.is_some(), "a self-test is placed and routed once")
        .hint("leave out --seeds")?;
    let folder = arguments.out_dir.as_deref().or(board.map(|_| Path::new("build")));
    // Found out now, not after minutes of routing.
    if let Some(file) = folder.into_iter().flat_map(Path::ancestors).find(|path| path.is_file()) {
        return Err(unwritable(file)(std::io::ErrorKind::NotADirectory.into()));
    }
    let (build, text) = build(code, options, arguments, board, folder.unwrap_or(Path::new("")))?;
    if let Some(folder) = folder {
        std::fs::create_dir_all(folder).map_err(unwritable(folder))?;
        for (name, contents) in &build.files {
            let path = folder.join(name);
            std::fs::write(&path, contents).map_err(unwritable(&path))?;
        }
    }
    host::print(&text)
}
