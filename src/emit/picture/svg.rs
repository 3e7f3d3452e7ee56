//! A schematic, with the usual shapes for gates.

use askama::Template;

use super::blocks;
use super::diagram::Diagram;
use super::place::Placement;
use super::route::{Point, Routing};
use super::symbol::{Shape, Symbol};
use crate::emit::layout::Operator;
use crate::emit::text;
use crate::netlist::{Module, Section};

/// Pixels in a unit of height.
const UNIT: i32 = 7;
const TRACK: i32 = 10;
const GAP: i32 = 14;
const GATE: i32 = 36;
/// The width of a letter of the monospaced font.
const LETTER: i32 = 8;
const BUBBLE: i32 = 3;
/// Where the boxes of the sections start, below the caption, and where the drawing does.
const BOX_TOP: i32 = 36;
const DRAWING_TOP: i32 = 66;

struct Label {
    at: Point,
    class: &'static str,
    text: String,
}

struct Frame {
    left: i32,
    width: i32,
    name: String,
    comment: String,
}

#[derive(Default)]
struct Figure {
    caption: String,
    header: Vec<String>,
    top: i32,
    width: i32,
    height: i32,
    frames: Vec<Frame>,
    wires: Vec<String>,
    junctions: Vec<Point>,
    outlines: Vec<String>,
    bubbles: Vec<Point>,
    labels: Vec<Label>,
}

#[derive(Template)]
#[template(path = "picture/circuit.svg", escape = "html")]
struct Picture {
    width: i32,
    height: i32,
    figures: Vec<Figure>,
}

/// A module's pictures for a page, which has space beside them to say what each block does.
pub(crate) struct Drawings<'a> {
    pub blocks: String,
    pub legend: Vec<&'a Section>,
    pub gates: Option<String>,
}

impl<'a> Drawings<'a> {
    pub fn new(module: &'a Module) -> Self {
        Self {
            blocks: draw([Diagram::of_blocks(module, false)]),
            legend: blocks::legend(&module.netlist),
            gates: Diagram::of_gates(module).map(|diagram| draw([diagram])),
        }
    }
}

pub(in crate::emit) fn render(modules: &[Module]) -> String {
    draw(modules.iter().map(Diagram::new))
}

fn draw<'a>(diagrams: impl IntoIterator<Item = Diagram<'a>>) -> String {
    let mut picture = Picture { width: 0, height: 0, figures: Vec::new() };
    for diagram in diagrams {
        let figure = Figure { top: picture.height, ..Figure::new(&diagram) };
        picture.width = picture.width.max(figure.width);
        picture.height += figure.height;
        picture.figures.push(figure);
    }
    crate::emit::fill(&picture)
}

fn text_width(text: &str) -> i32 {
    text.len() as i32 * LETTER
}

impl Symbol {
    fn width(&self) -> i32 {
        let text = self.lines.iter().map(|line| text_width(line)).max().unwrap_or(0);
        match self.shape {
            Shape::Source | Shape::Output => text + 6,
            Shape::Flop => text.max(GATE + 8),
            Shape::Block => text + GAP,
            Shape::Gate(_) => GATE.max(self.half_height() * 6),
            Shape::Buffer | Shape::Mux => 24,
        }
    }

    /// The path around a symbol whose left edge is at `x` and whose middle is at `y`.
    fn outline(&self, (x, y): Point) -> Option<String> {
        let (width, half) = (self.width(), self.half_height() * UNIT);
        let (right, top, bottom) = (x + width, y - half, y + half);
        let shield = |left: i32| {
            let shoulder = left + width * 2 / 3;
            let front =
                format!("Q{shoulder} {top} {right} {y}Q{shoulder} {bottom} {left} {bottom}");
            format!("M{left} {top}{front}Q{} {y} {left} {top}Z", left + 14)
        };
        Some(match self.shape {
            Shape::Output if self.pins.len() > 1 => format!("M{x} {top}V{bottom}"),
            Shape::Source | Shape::Output => return None,
            Shape::Gate(Operator::And) => {
                let radius = GATE * 4 / 9;
                format!("M{x} {top}H{}a{radius} {half} 0 0 1 0 {}H{x}Z", right - radius, 2 * half)
            }
            Shape::Gate(Operator::Or) => shield(x - 6),
            Shape::Gate(Operator::Xor) => {
                let (back, height) = (x - 6, 2 * half);
                shield(x - 1)
                    + &format!("M{back} {top}q14 {half} 0 {height}q14 -{half} 0 -{height}")
            }
            Shape::Buffer => format!("M{x} {top}L{right} {y}L{x} {bottom}Z"),
            Shape::Mux => format!("M{x} {top}L{right} {}V{}L{x} {bottom}Z", top + 9, bottom - 9),
            Shape::Flop => {
                let (lid, clock) = (top + 2 * UNIT, bottom - 12);
                format!("M{x} {lid}H{right}V{bottom}H{x}ZM{x} {clock}l7 4l-7 4")
            }
            Shape::Block => format!("M{x} {top}H{right}V{bottom}H{x}Z"),
        })
    }
}

/// Where a column's rails and symbols start, and where it ends.
#[derive(Clone, Copy)]
struct Column {
    rails: i32,
    symbols: i32,
    right: i32,
}

impl Figure {
    fn new(diagram: &Diagram) -> Self {
        let placement = Placement::new(diagram.symbols.clone());
        let routing = Routing::new(&placement);
        let header = text::header(&diagram.module.header);
        let mut figure = Figure { caption: diagram.caption(), header, ..Figure::default() };
        let columns = figure.columns(diagram, &placement, &routing);
        let symbols = || placement.symbols.iter().zip(&placement.heights);
        let top = symbols().map(|(symbol, at)| at - symbol.half_height()).min().unwrap_or(0);
        let pixel = |(x, height): Point| (x, DRAWING_TOP + (height - top) * UNIT);
        for (index, (symbol, &height)) in symbols().enumerate() {
            let column = columns[placement.columns[index]];
            let (left, right) = match symbol.shape {
                Shape::Source => (column.right - symbol.width(), column.right),
                _ => (column.symbols, column.symbols + symbol.width()),
            };
            figure.draw(symbol, pixel((left, height)));
            let track_x = |column: usize, track| columns[column].rails + track * TRACK;
            let piece = |piece: &[Point; 2]| match piece.map(pixel) {
                [(x, y), (end, level)] if level == y => format!("M{x} {y}H{end}"),
                [(x, y), (_, end)] => format!("M{x} {y}V{end}"),
            };
            for outlet in placement.outlets(index) {
                let start = (right, placement.start(outlet));
                let wire = routing.wire(outlet, start, track_x, |at| columns[at].symbols);
                let path: String = wire.pieces.iter().map(piece).collect();
                figure.wires.extend((!path.is_empty()).then_some(path));
                figure.junctions.extend(wire.junctions.into_iter().map(pixel));
            }
        }
        figure.height = pixel((0, routing.bottom)).1 + 2 * GAP;
        figure
    }

    /// Lays the columns side by side, and boxes those of each section.
    fn columns(
        &mut self,
        diagram: &Diagram,
        placement: &Placement,
        routing: &Routing,
    ) -> Vec<Column> {
        let (mut columns, mut x) = (Vec::new(), 0);
        for run in placement.sections.chunk_by(|a, b| a == b) {
            let left = x;
            for column in columns.len()..columns.len() + run.len() {
                let members = placement.column(column);
                let members = || members.iter().map(|&symbol| &placement.symbols[symbol]);
                let is_bus = members().any(|s| matches!(s.shape, Shape::Block | Shape::Output));
                let labels = members().flat_map(|symbol| &symbol.pins).filter(|_| is_bus);
                let labels = labels.map(|pin| text_width(&pin.label)).max().unwrap_or(0);
                let rails = x + GAP;
                let symbols =
                    rails + routing.tracks(column) * TRACK + labels + GAP * column.min(1) as i32;
                x = symbols + members().map(Symbol::width).max().unwrap_or(0);
                columns.push(Column { rails, symbols, right: x });
            }
            if let Some(section) = run[0].map(|id| diagram.section(id)) {
                let (name, comment) = (text::escape(&section.name), text::escape(&section.comment));
                x = (x + GAP).max(left + text_width(&name) + GAP);
                self.frames.push(Frame { left, width: x - left, name, comment });
            }
            x += GAP;
        }
        self.width = x.max(text_width(&self.caption) + 2 * GAP);
        columns
    }

    fn label(&mut self, at: Point, class: &'static str, text: &str) {
        self.labels.extend((!text.is_empty()).then(|| Label { at, class, text: text.into() }));
    }

    fn draw(&mut self, symbol: &Symbol, (x, y): Point) {
        let (width, half) = (symbol.width(), symbol.half_height() * UNIT);
        self.outlines.extend(symbol.outline((x, y)));
        self.bubbles.extend(symbol.inverted.then_some((x + width + BUBBLE, y)));
        for (pin, offset) in symbol.pins.iter().zip(symbol.pin_heights(0)) {
            let y = y + offset * UNIT;
            let is_curved = matches!(symbol.shape, Shape::Gate(Operator::Or | Operator::Xor));
            let edge = if is_curved { 3 } else { 0 };
            self.bubbles.extend(pin.inverted.then_some((x - BUBBLE - edge, y)));
            match symbol.shape {
                Shape::Block | Shape::Output => self.label((x - 3, y - 2), "bits", &pin.label),
                _ => self.label((x + 3, y + 3), "pin", &pin.label),
            }
        }
        for (row, line) in symbol.lines.iter().enumerate() {
            let baseline = y + (2 * row as i32 + 1 - symbol.lines.len() as i32) * UNIT + 4;
            let (at, class) = match symbol.shape {
                Shape::Source => ((x + width - 5, baseline), "input"),
                Shape::Output => ((x + 5, baseline), "output"),
                Shape::Flop => ((x + width / 2, y - half + 10), "note"),
                _ => ((x + width / 2, baseline), if row == 0 { "name" } else { "note" }),
            };
            self.label(at, class, line);
        }
    }
}
