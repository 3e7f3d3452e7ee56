//! What the ending of a file's name promises. One that is not listed promises nothing.

use std::path::Path;

use clap::ValueEnum;

use crate::error::Result;
use crate::{Format, shell};

const PICTURES: &str = "png jpg jpeg gif bmp webp tif tiff pdf ps eps";
const SYNTHESIZED: &str = "bit edf edif blif ngc dcp";
const DOCUMENTS: &str = "xls xlsx doc docx zip";
/// Those of other languages, of tools' scripts and projects, and of data. `--format` overrules them.
const OTHERS: &str = "cc cpp cxx hh hpp hxx go java jl js m pl py rs scala ts \
    aag aig bsv btor fir il mlir rtlil smt2 vho vht \
    bat cmake core do lpf mk pcf qip qsf sby sdc sh tcl ucf xci xdc xpr ys \
    coe csv hex ini ipynb mif toml tsv xml yaml yml \
    adoc css md odt ppt pptx rst rtf tex \
    7z bin bz2 edn elf exe fst gds gz sdf sof tar tgz vcd xz";

fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn is_among(endings: &str, path: &Path) -> bool {
    endings.split(' ').any(|listed| listed == ending(path))
}

/// The usual one first.
fn endings_of(format: Format) -> &'static str {
    match format {
        Format::Verilog => "v",
        Format::SystemVerilog => "sv",
        Format::Vhdl => "vhd vhdl",
        Format::C => "h c",
        Format::Dot => "dot gv",
        Format::Svg => "svg",
        Format::Json => "json",
        Format::Html => "html htm",
    }
}

/// None for Verilog, which is the default anyway.
pub(super) fn format_of(path: &Path) -> Option<Format> {
    let mut formats = Format::value_variants().iter().copied();
    formats.find(|&format| format != Format::Verilog && is_among(endings_of(format), path))
}

pub(super) fn usual(format: Format) -> &'static str {
    endings_of(format).split(' ').next().unwrap_or_default()
}

/// The option that names the same file with the usual ending of a format.
pub(super) fn renamed(path: &Path, format: Format) -> String {
    format!("-o {}", shell::quote(&path.with_extension(usual(format)).to_string_lossy()))
}

/// Refuses a name that promises something other than a circuit. `format` is the one asked for, and
/// `is_drawable` says that the circuit's options leave a picture possible.
pub(super) fn check_circuit(path: &Path, format: Option<Format>, is_drawable: bool) -> Result<()> {
    let usual = renamed(path, format.unwrap_or_default());
    let hint = if is_among(PICTURES, path) && is_drawable && format.is_none() {
        format!("try {}, which browsers show and rsvg-convert converts", renamed(path, Format::Svg))
    } else if is_among(SYNTHESIZED, path) {
        format!("try {usual}; `hdlgen synth` runs synthesis")
    } else if is_among(PICTURES, path) || is_among(DOCUMENTS, path) {
        format!("try {usual}")
    } else if is_among(OTHERS, path) && format.is_none() {
        format!("try {usual}, or --format verilog to keep the name")
    } else {
        return Ok(());
    };
    Err(input_error!("hdlgen writes no .{} files", ending(path)).hint(hint))
}

/// Refuses a name that promises something other than a plot. A browser shows one as a page too.
pub(super) fn check_plot(path: &Path) -> Result<()> {
    let lists = [PICTURES, SYNTHESIZED, DOCUMENTS, OTHERS, "v"];
    let is_other =
        format_of(path).is_some_and(|found| !matches!(found, Format::Svg | Format::Html));
    let is_listed = lists.iter().any(|endings| is_among(endings, path));
    refuse_if!(is_other || is_listed, "the plot is SVG, and no .{} file", ending(path))
        .hint(format!("try {}; the figures go to stdout", renamed(path, Format::Svg)))
}
