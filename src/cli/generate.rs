//! `hdlgen CODE`: writes a circuit.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::output;
use crate::error::{Error, Result};
use crate::{Code, Design, Format, Options};

#[derive(clap::Args)]
#[group(id = "destination")]
pub(super) struct Args {
    /// Write to this file, and replace it only once the new one is whole
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    stats: Stats,
}

#[derive(clap::Args)]
pub(super) struct Stats {
    /// Print gates, flip-flops and depth before and after optimisation, on stderr
    #[arg(long)]
    pub stats: bool,
}

impl Stats {
    pub fn show(&self, design: &Design) {
        if self.stats {
            _ = std::io::stderr().write_all(design.statistics().as_bytes());
        }
    }
}

fn format_of(path: &Path) -> Option<Format> {
    Some(match path.extension()?.to_str()?.to_lowercase().as_str() {
        "sv" => Format::SystemVerilog,
        "vhd" | "vhdl" => Format::Vhdl,
        "c" | "h" => Format::C,
        "dot" | "gv" => Format::Dot,
        "svg" => Format::Svg,
        "json" => Format::Json,
        "html" | "htm" => Format::Html,
        _ => return None,
    })
}

/// Endings of text that is surely not meant to be Verilog.
const OTHER_LANGUAGES: [&str; 10] =
    ["cc", "cpp", "csv", "hpp", "m", "md", "py", "rs", "scala", "tex"];

fn check_language(path: &Path) -> Result<()> {
    match path.extension().and_then(|ending| ending.to_str()) {
        Some(ending) if OTHER_LANGUAGES.contains(&ending) => {
            Err(Error::input(format!("no format belongs to the ending .{ending}"))
                .hint("end the name in .v, .sv, .vhd, .c, .svg or .json, or give --format"))
        }
        _ => Ok(()),
    }
}

pub(super) fn run(code: &Code, mut options: Options, arguments: &Args) -> Result<()> {
    let path = arguments.output.as_deref().unwrap_or(Path::new("-"));
    output::check_file(path)?;
    if options.format.is_none() {
        check_language(path)?;
    }
    // The bench is Verilog, which a file that ends in .sv may hold as well.
    let implied = format_of(path).filter(|&format| {
        format != Format::SystemVerilog || options.part() != crate::Emit::Testbench
    });
    options.format = options.format.or(implied);
    let design = Design::new(code, &options)?;
    let text = design.text()?;
    output::notes(design.notes());
    arguments.stats.show(&design);
    output::write_file(path, &text)
}
