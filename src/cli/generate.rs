//! `hdlgen CODE`: writes a circuit.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::{endings, output};
use crate::error::{Error, Result};
use crate::{Code, Design, Effort, Emit, Format, Options};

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

/// Where the ending of `path` chose a format that the circuit does not have, says what it has.
fn with_way_out(error: Error, code: &Code, options: &Options, path: &Path) -> Error {
    if !error.to_string().contains(" has no form in ") {
        return error;
    }
    let parallel = Options { parallel: true, effort: Some(Effort::Fast), ..options.clone() };
    let fits = options.stream.is_none() && !options.mapped && Design::new(code, &parallel).is_ok();
    let verilog = endings::renamed(path, Format::Verilog);
    error.hint(if fits {
        format!("add --parallel, or try {verilog}")
    } else {
        format!("try {verilog}")
    })
}

pub(super) fn run(code: &Code, mut options: Options, arguments: &Args) -> Result<()> {
    let path = arguments.output.as_deref().unwrap_or(Path::new("-"));
    let is_bench = options.part() == Emit::Testbench;
    endings::check_circuit(path, options.format, !is_bench && !options.mapped)?;
    output::check_file(path)?;
    // The bench is Verilog, which a file that ends in .sv may hold as well.
    let implied = endings::format_of(path).filter(|&format| {
        options.format.is_none() && !(is_bench && format == Format::SystemVerilog)
    });
    if is_bench && implied.is_some() {
        return Err(Error::input("the testbench is written in Verilog only")
            .hint(format!("try {}", endings::renamed(path, Format::Verilog))));
    }
    options.format = options.format.or(implied);
    let design = Design::new(code, &options).map_err(|error| match implied {
        Some(_) => with_way_out(error, code, &options, path),
        None => error,
    })?;
    let text = design.text()?;
    output::notes(design.notes());
    arguments.stats.show(&design);
    output::write_file(path, text)
}
