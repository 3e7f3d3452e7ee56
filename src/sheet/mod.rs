//! `--format html`: a data sheet in one file. It knows no core by name: all that it shows comes from
//! a module's netlist, its header and what its core tells.

mod live;
mod paper;
mod ports;
mod timing;
mod waves;

use askama::Template;

pub(crate) use live::Live;

use crate::cores::Part;
use crate::emit;
use crate::error::Result;
use crate::family::{Code, Figure, Overview, ShownMatrix, figure};
use crate::netlist::Section;
use crate::optimize;
use crate::options::{Format, Reach, Target, spelled};
use paper::Drawing;
use ports::Port;

const STYLE: &str = include_str!("../../templates/sheet/style.css");
const SCRIPT: &str = include_str!("../../templates/sheet/sheet.js");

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

/// The part of a sheet on one module.
struct Chapter<'a> {
    name: &'a str,
    title: String,
    purpose: &'static str,
    figures: Vec<Figure>,
    /// The lines of its header that are not the code's.
    parameters: Vec<&'a (String, String)>,
    ports: Vec<Port>,
    timing: timing::Timing,
    blocks: Drawing,
    legend: Vec<&'a Section>,
    gates: Option<Drawing>,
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
        let flat = module.netlist.without_modules();
        let memories = flat.memories.iter();
        let bits: usize = memories.map(|memory| memory.words * memory.q.len()).sum();
        figures.extend((bits > 0).then(|| figure(bits, "bits of memory")));
        let clocks = if part.latency == 1 { "clock" } else { "clocks" };
        figures.push(figure(part.latency, format!("{clocks} of latency")));
        let is_own = |line: &&(String, String)| {
            !shared.contains(line) && !["command", "generator", "circuit"].contains(&&*line.0)
        };
        let (ports, (initial, rest)) = (ports::list(module), part.core.names().title.split_at(1));
        let emit::Drawings { blocks, legend, gates } = emit::Drawings::new(module);
        let drawing = |kind: &str, svg: &str| Drawing::new(format!("{kind}-{}", module.name), svg);
        Ok(Self {
            name: &module.name,
            title: initial.to_uppercase() + rest,
            purpose: part.core.purpose(),
            figures,
            parameters: module.header.iter().filter(is_own).collect(),
            instantiation: ports::instantiation(&module.name, &ports),
            ports,
            timing: timing::simulate(part)?,
            blocks: drawing("blocks", &blocks),
            legend,
            gates: gates.map(|svg| drawing("gates", &svg)),
        })
    }
}

#[derive(Template)]
#[template(path = "sheet/page.html")]
struct Page<'a> {
    subject: &'a Subject<'a>,
    version: &'static str,
    parameters: Vec<(String, String)>,
    overview: Overview,
    trellis: Option<Drawing>,
    chapters: Vec<Chapter<'a>>,
    verilog: String,
}

pub(crate) fn render(subject: &Subject) -> Result<String> {
    let Subject { code, parts, target, .. } = *subject;
    let (parameters, mut overview) = (code.codec.identity(), code.codec.overview(subject.reach)?);
    overview.matrices.extend(parts[0].core.matrices().into_iter().map(|(title, matrix)| {
        ShownMatrix::new(title, (matrix.height(), matrix.width()), |row| matrix[row].to_vec())
    }));
    overview.matrices.retain(|matrix| matrix.height > 0);
    let chapters = parts.iter().map(|part| Chapter::new(part, target, &parameters));
    let modules: Vec<_> = parts.iter().map(|part| part.module.clone()).collect();
    Ok(emit::fill(&Page {
        subject,
        version: env!("CARGO_PKG_VERSION"),
        chapters: chapters.collect::<Result<_>>()?,
        parameters,
        trellis: overview.drawing.as_ref().map(|svg| Drawing::new("trellis".into(), svg)),
        overview,
        verilog: emit::render(&modules, Format::Verilog)?,
    }))
}
