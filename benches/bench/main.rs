//! Measures hdlgen beside its peers, and rewrites the figures in the manual.

mod casez;
mod chart;
mod chip;
mod current;
mod faults;
mod links;
mod page;
mod peers;
mod plain;
mod python;
mod radio;
mod sections;
mod tools;

use std::path::{Path, PathBuf};

use clap::{Parser, ValueEnum};
use rayon::prelude::*;

use page::{Page, Row, Table};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// A table of the manual. `Speed` is first, since a child's peak memory starts from this program's.
#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Section {
    Speed,
    Software,
    Python,
    Peers,
    Sizes,
    Links,
    Chains,
    Traceback,
    Faults,
    Strengths,
    Clock,
    Chip,
    Huffman,
    Opentitan,
    Xor,
}

/// Measures hdlgen beside its peers, and rewrites the figures in the manual
#[derive(Parser)]
struct Arguments {
    /// The tables to measure [default: all, but those whose folder is not given]
    sections: Vec<Section>,
    /// Measure only the rows whose name holds this text, or any of several; the others keep their figures
    #[arg(long, value_name = "TEXT")]
    only: Vec<String>,
    /// A folder of parity-check matrices, as NAME.txt
    #[arg(long, value_name = "DIR", required_if_eq("sections", "opentitan"))]
    opentitan: Option<PathBuf>,
    /// A folder of matrices as NAME.txt, each opening with `# COUNT`, its published XOR count
    #[arg(long, value_name = "DIR", required_if_eq("sections", "xor"))]
    xor_matrices: Option<PathBuf>,
    /// Set by `cargo bench`; `cargo test --all-targets` measures nothing
    #[arg(long, hide = true)]
    bench: bool,
}

impl Arguments {
    fn table(&self, section: Section) -> Result<Option<Table>> {
        if !self.sections.is_empty() && !self.sections.contains(&section) {
            return Ok(None);
        }
        Ok(match section {
            Section::Speed => Some(sections::speed()),
            Section::Peers => Some(peers::table()),
            Section::Sizes => Some(sections::sizes()),
            Section::Links => Some(links::table()),
            Section::Software => Some(radio::software()),
            Section::Python => Some(python::table()),
            Section::Chains => Some(radio::chains()),
            Section::Traceback => Some(radio::traceback()),
            Section::Faults => Some(faults::table()),
            Section::Strengths => Some(sections::strengths()),
            Section::Clock => Some(sections::clock()),
            Section::Chip => Some(chip::table()),
            Section::Huffman => Some(sections::huffman()),
            Section::Opentitan => self.opentitan.as_deref().map(sections::opentitan).transpose()?,
            Section::Xor => self.xor_matrices.as_deref().map(sections::xor).transpose()?,
        })
    }

    fn wants(&self, row: &Row) -> bool {
        self.only.is_empty() || self.only.iter().any(|text| row.name.contains(text))
    }
}

fn run(arguments: &Arguments) -> Result<()> {
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs");
    let tables = Section::value_variants().iter().map(|&section| arguments.table(section));
    let tables: Vec<Table> = tables.filter_map(Result::transpose).collect::<Result<_>>()?;
    if !tables.iter().flat_map(|table| &table.rows).any(|row| arguments.wants(row)) {
        return Err("no row has that text in its name".into());
    }
    let measure = |row: &Row| arguments.wants(row).then(|| row.measure()).transpose();
    for table in &tables {
        let lines: Result<Vec<Option<String>>> = match table.is_timed {
            true => table.rows.iter().map(measure).collect(),
            false => table.rows.par_iter().with_max_len(1).map(measure).collect(),
        };
        let (lines, mut page) = (lines?, Page::read(docs.join(table.page))?);
        if table.is_timed && lines.iter().any(Option::is_some) {
            page.replace("machine", &tools::machine()?)?;
        }
        page.update(table, lines)?;
        page.write()?;
        if table.name == peers::NAME {
            std::fs::write(docs.join("benchmarks.svg"), chart::draw(&peers::bars(&page)?))?;
        }
    }
    Ok(())
}

fn main() {
    let arguments = Arguments::parse();
    if let Some(Err(error)) = arguments.bench.then(|| run(&arguments)) {
        eprintln!("error: {error}");
        std::process::exit(1);
    }
}
