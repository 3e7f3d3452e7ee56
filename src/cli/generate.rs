//! `hdlgen CODE`: writes a circuit.

use std::path::{Path, PathBuf};

use super::endings;
use crate::error::Result;
use crate::{Code, Design, Emit, Format, Options, host};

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
            host::remark(&design.statistics());
        }
    }
}

pub(super) fn run(code: &Code, mut options: Options, arguments: &Args) -> Result<()> {
    let path = arguments.output.as_deref().unwrap_or(Path::new("-"));
    let is_bench = options.part() == Emit::Testbench;
    endings::check_circuit(path, options.format, !options.part().is_check() && !options.mapped)?;
    host::check_file(path)?;
    // The bench is Verilog, which a file that ends in .sv may hold as well.
    let implied = endings::format_of(path).filter(|&format| {
        options.format.is_none() && !(is_bench && format == Format::SystemVerilog)
    });
    let as_verilog = endings::renamed(path, Format::Verilog);
    refuse_if!(is_bench && implied.is_some(), "the testbench is written in Verilog only")
        .hint(format!("try {as_verilog}"))?;
    let is_checker = options.part() == Emit::Properties;
    refuse_if!(
        is_checker && implied.is_some_and(|format| format != Format::SystemVerilog),
        "the properties are written in SystemVerilog only"
    )
    .hint(format!("try {}", endings::renamed(path, Format::SystemVerilog)))?;
    options.format = options.format.or(implied);
    let design = Design::new(code, &options).map_err(|error| match implied {
        // The file's ending chose the format, so the way out is another ending.
        Some(_) => error
            .reworded("--format verilog", &as_verilog)
            .reworded("leave out --format", &format!("give {as_verilog}")),
        None => error,
    })?;
    let text = design.text()?;
    host::notes(design.notes());
    arguments.stats.show(&design);
    host::write_file(path, text)
}
