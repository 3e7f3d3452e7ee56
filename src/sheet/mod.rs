//! `--format html`: a data sheet in one file. It knows no core by name: all that it shows comes from
//! a module's netlist, its header and its checks.

mod live;
mod ports;
mod timing;
mod waves;

use askama::Template;

pub(crate) use live::Live;

use crate::algebra::Symbol;
use crate::code::{Code, Kind};
use crate::cores::Part;
use crate::emit;
use crate::error::Result;
use crate::optimize;
use crate::options::{Format, Reach, Target, spelled};
use crate::report;
use ports::Port;

const STYLE: &str = include_str!("../../templates/sheet/style.css");
const SCRIPT: &str = include_str!("../../templates/sheet/sheet.js");
/// Larger matrices and trees are of no use to the eye.
const MAX_ENTRIES: usize = 1 << 14;
const MAX_LEAVES: usize = 64;

/// What a data sheet is about.
pub(crate) struct Subject<'a> {
    pub code: &'a Code,
    pub name: &'a str,
    pub command: &'a str,
    pub target: Target,
    pub reach: Reach,
    pub parts: &'a [Part],
    pub live: Option<&'a Live>,
    pub notes: &'a [String],
}

struct Figure {
    value: String,
    label: String,
}

fn figure(value: impl ToString, label: impl Into<String>) -> Figure {
    Figure { value: value.to_string(), label: label.into() }
}

struct Matrix {
    title: &'static str,
    height: usize,
    width: usize,
    /// None where it is too large to show.
    rows: Option<Vec<Vec<Symbol>>>,
}

impl Matrix {
    fn new(
        title: &'static str,
        (height, width): (usize, usize),
        row: impl Fn(usize) -> Vec<Symbol>,
    ) -> Self {
        let rows = (height * width <= MAX_ENTRIES).then(|| (0..height).map(row).collect());
        Self { title, height, width, rows }
    }

    /// An entry, as wide as the widest.
    fn padded(&self, entry: &Symbol, digits: &usize) -> String {
        format!("{entry:>digits$}")
    }

    fn digits(&self) -> usize {
        self.rows.iter().flatten().flatten().max().map_or(1, |most| most.to_string().len())
    }
}

/// The part of a sheet on one module.
struct Chapter<'a> {
    name: &'a str,
    title: String,
    figures: Vec<Figure>,
    /// The lines of its header that are not the code's.
    parameters: Vec<&'a (String, String)>,
    ports: Vec<Port>,
    timing: timing::Timing,
    drawings: emit::Drawings<'a>,
    instantiation: String,
}

impl<'a> Chapter<'a> {
    fn new(part: &'a Part, target: Target, shared: &[(String, String)]) -> Result<Self> {
        let module = &part.module;
        let cost = optimize::measure(&module.netlist, target);
        let cells = format!("{} cells", spelled(&target));
        let mut figures = vec![figure(cost.gates, "gates")];
        figures.extend((target != Target::Gates).then(|| figure(cost.cells, cells)));
        figures.extend([figure(cost.depth, "depth, in cells"), figure(cost.flops, "flip-flops")]);
        let memories = module.netlist.memories.iter();
        let bits: usize = memories.map(|memory| memory.words * memory.q.len()).sum();
        figures.extend((bits > 0).then(|| figure(bits, "bits of memory")));
        let clocks = if part.latency == 1 { "clock" } else { "clocks" };
        figures.push(figure(part.latency, format!("{clocks} of latency")));
        let is_own = |line: &&(String, String)| {
            !shared.contains(line) && !["command", "generator", "circuit"].contains(&&*line.0)
        };
        let (ports, (initial, rest)) = (ports::list(module), part.core.title().split_at(1));
        Ok(Self {
            name: &module.name,
            title: initial.to_uppercase() + rest,
            figures,
            parameters: module.header.iter().filter(is_own).collect(),
            instantiation: ports::instantiation(&module.name, &ports),
            ports,
            timing: timing::simulate(part)?,
            drawings: emit::Drawings::new(module),
        })
    }
}

#[derive(Template)]
#[template(path = "sheet/page.html")]
struct Page<'a> {
    subject: &'a Subject<'a>,
    version: &'static str,
    figures: Vec<Figure>,
    parameters: Vec<(String, String)>,
    chapters: Vec<Chapter<'a>>,
    matrices: Vec<Matrix>,
    /// Of a source code.
    table: Option<String>,
    rates: Option<Rates>,
    verilog: String,
}

struct Rates {
    plot: String,
    table: String,
}

pub(crate) fn render(subject: &Subject) -> Result<String> {
    let Subject { code, parts, target, .. } = *subject;
    let parameters = code.identity();
    let chapters = parts.iter().map(|part| Chapter::new(part, target, &parameters));
    let modules: Vec<_> = parts.iter().map(|part| part.module.clone()).collect();
    let mut page = Page {
        subject,
        version: env!("CARGO_PKG_VERSION"),
        figures: Vec::new(),
        chapters: chapters.collect::<Result<_>>()?,
        parameters,
        matrices: Vec::new(),
        table: None,
        rates: None,
        verilog: emit::render(&modules, Format::Verilog)?,
    };
    match &code.kind {
        Kind::Block(block) => {
            let (n, k, distance) = (block.n(), block.k(), block.distance());
            let at_least = if distance.exact().is_some() { "" } else { "≥ " };
            page.figures = vec![
                figure(n, "symbols in a codeword"),
                figure(k, "in a message"),
                figure(format!("{at_least}{}", distance.lower), "distance"),
                figure(format!("{:.3}", k as f64 / n as f64), "rate"),
            ];
            let checks = (block.check.height(), n);
            page.matrices = vec![
                Matrix::new("Generator matrix G", (k, n), |row| block.generator_row(row)),
                Matrix::new("Check matrix H", checks, |row| block.check[row].to_vec()),
            ];
            // An encoder may be built for a code that has no decoder, and so no rates.
            if let Ok(rates) = code.rates(subject.reach) {
                page.rates = Some(Rates { plot: rates.svg()?, table: rates.to_string() });
            }
        }
        Kind::Source(source) => {
            let tree = source.table.ranked.len() <= MAX_LEAVES;
            let workings = report::source::Workings { tree, explain: false };
            page.table = Some(report::source::info(source, workings, false))
        }
        Kind::Crc(_) | Kind::Xor(_) | Kind::Scrambler(_) => {}
    }
    page.matrices.extend(parts[0].core.matrices().into_iter().map(|(title, matrix)| {
        Matrix::new(title, (matrix.height(), matrix.width()), |row| matrix[row].to_vec())
    }));
    page.matrices.retain(|matrix| matrix.height > 0);
    Ok(emit::fill(&page))
}
