//! Draws a timing diagram: a row for each port, and a column for each clock.

use askama::Template;
use itertools::Itertools;

use super::paper::WIDTH;
use crate::check::bench::Moment;
use crate::check::vectors::values::{hex_digits, known};
use crate::check::{Interface, Level, Pin};
use crate::emit;

const LETTER: usize = 7;
const ROW: usize = 26;
const TOP: usize = 22;
/// From a row's top to its high and low levels.
const HIGH: usize = 4;
const LOW: usize = 21;
/// A longer value loses its middle.
const MAX_DIGITS: usize = 18;
const GAP: usize = 12;
/// Outputs that count only with their valid signal, beside the data.
const VERDICTS: [&str; 7] = [
    "corrected",
    "uncorrectable",
    "invalid",
    "syndrome",
    "error_count",
    "error_position",
    "error_addr",
];

/// A stretch in which a port keeps its value.
struct Span {
    left: usize,
    right: usize,
    /// None for an input that does not matter.
    levels: Option<Vec<Level>>,
    /// An output whose valid signal is low.
    idle: bool,
}

struct Shape {
    class: &'static str,
    path: String,
    /// Where its text stands, that text, and all of the value.
    label: Option<(usize, String, String)>,
}

struct Row<'a> {
    name: &'a str,
    side: &'static str,
    shapes: Vec<Shape>,
}

#[derive(Template)]
#[template(path = "sheet/waves.svg")]
struct Waves<'a> {
    width: usize,
    height: usize,
    margin: usize,
    column: usize,
    /// Where each column starts, and its number.
    columns: Vec<(usize, u64)>,
    /// Where clocks are left out.
    gaps: Vec<usize>,
    rows: Vec<Row<'a>>,
}

/// Wide enough for every value, and for the number of the last clock.
fn column_width(interface: &Interface, clocks: u64) -> usize {
    let pins = interface.inputs.iter().chain(&interface.outputs);
    let digits = pins.map(|pin| pin.bits.len().div_ceil(4)).max().unwrap_or(0);
    let digits = digits.min(MAX_DIGITS).max(clocks.to_string().len() - 1);
    (digits * LETTER + 12).max(if interface.reset.is_some() { 30 } else { 64 })
}

fn bus(span: &Span) -> Shape {
    let (Span { left, right, .. }, middle) = (span, (HIGH + LOW) as f64 / 2.0);
    let (inner_left, inner_right) = (left + 3, right - 3);
    let path = format!(
        "M{left} {middle}L{inner_left} {HIGH}H{inner_right}L{right} {middle}L{inner_right} {LOW}H{inner_left}Z"
    );
    let Some(levels) = &span.levels else { return Shape { class: "any", path, label: None } };
    let all = hex_digits(levels);
    let shown = match all.len() > MAX_DIGITS {
        true => format!("{}…{}", &all[..MAX_DIGITS / 2 - 1], &all[all.len() - MAX_DIGITS / 2..]),
        false => all.clone(),
    };
    let class = if span.idle { "bus idle" } else { "bus" };
    Shape { class, path, label: Some(((left + right) / 2, shown, all)) }
}

fn shapes(spans: impl Iterator<Item = Span>, scalar: bool) -> Vec<Shape> {
    // A flag that is high without its valid signal must not look like an event.
    let spans = spans.map(|span| {
        let is_stray = scalar && span.idle && span.levels != Some(vec![Some(false)]);
        Span { levels: span.levels.filter(|_| !is_stray), ..span }
    });
    let merged = spans.coalesce(|last, next| {
        let is_same = last.levels == next.levels && (scalar || last.idle == next.idle);
        match is_same && last.right == next.left {
            true => Ok(Span { right: next.right, ..last }),
            false => Err((last, next)),
        }
    });
    let (mut shapes, mut line, mut end) = (Vec::new(), String::new(), None);
    for span in merged {
        let Some(levels) = span.levels.as_ref().filter(|_| scalar) else {
            shapes.push(bus(&span));
            continue;
        };
        let (Span { left, right, .. }, high) = (&span, levels[0] == Some(true));
        if high {
            let path = format!("M{left} {LOW}V{HIGH}H{right}V{LOW}Z");
            shapes.push(Shape { class: "high", path, label: None });
        }
        let (pen, y) = (if end == Some(*left) { 'L' } else { 'M' }, if high { HIGH } else { LOW });
        line += &format!("{pen}{left} {y}H{right}");
        end = Some(*right);
    }
    shapes.extend((!line.is_empty()).then_some(Shape { class: "line", path: line, label: None }));
    shapes
}

/// In as many pictures as it takes for each to fit a page.
pub(super) fn draw(moments: &[Moment], interface: &Interface) -> Vec<String> {
    let pins = interface.inputs.iter().chain(&interface.outputs);
    let margin = pins.map(|pin| pin.name.len()).max().unwrap_or(0) * (LETTER + 1) + 12;
    let first = moments[0].clock;
    let column = column_width(interface, moments[moments.len() - 1].clock - first);
    let follows_gap = |at: usize| at > 0 && moments[at].clock > moments[at - 1].clock + 1;
    let mut pictures = Vec::new();
    let mut start = 0;
    // A clocked example ends at rest, and that clock alone is worth no picture.
    let least = usize::from(interface.reset.is_some());
    while start == 0 || start + least < moments.len() {
        let (mut columns, mut gaps, mut x) = (Vec::new(), Vec::new(), margin);
        for (at, moment) in moments.iter().enumerate().skip(start) {
            let gap = if follows_gap(at) { GAP } else { 0 };
            if at > start && x + gap + column + 2 > WIDTH {
                break;
            }
            gaps.extend((gap > 0).then_some(x + GAP / 2));
            columns.push((x + gap, moment.clock - first));
            x += gap + column;
        }
        let rows = rows(&moments[start..], interface, &columns, column);
        let (width, height) = (x + 2, TOP + rows.len() * ROW + 2);
        start += columns.len();
        pictures.push(emit::fill(&Waves { width, height, margin, column, columns, gaps, rows }));
    }
    pictures
}

fn rows<'a>(
    moments: &[Moment],
    interface: &'a Interface,
    columns: &[(usize, u64)],
    column: usize,
) -> Vec<Row<'a>> {
    let valid =
        interface.outputs.iter().find(|pin| ["valid_out", "m_axis_tvalid"].contains(&&*pin.name));
    let trace = |levels: &dyn Fn(&Moment) -> Option<Vec<Level>>, scalar: bool, qualified: bool| {
        let span = |(moment, &(left, _)): (&Moment, &(usize, u64))| Span {
            left,
            right: left + column,
            levels: levels(moment),
            idle: qualified
                && valid.is_some_and(|pin| moment.outputs[pin.bits.start] != Some(true)),
        };
        shapes(moments.iter().zip(columns).map(span), scalar)
    };
    let mut rows = Vec::new();
    let mut add = |name, side, shapes| rows.push(Row { name, side, shapes });
    let mut inputs: &[Pin] = &interface.inputs;
    if let Some(reset) = interface.reset {
        let pulse = |&(x, _): &(usize, u64)| {
            format!("M{x} {LOW}V{HIGH}h{0}V{LOW}h{1}", column / 2, column - column / 2)
        };
        let path = columns.iter().map(pulse).collect();
        add(interface.clock_name, "clock", vec![Shape { class: "line", path, label: None }]);
        let level = |moment: &Moment| Some(vec![Some(moment.reset == reset.is_active_high())]);
        add(interface.reset_name, "in", trace(&level, true, false));
        inputs = &inputs[..inputs.len() - 1];
    }
    for pin in inputs {
        let levels = |moment: &Moment| {
            let is_idle = moment.drive.get("valid_in") == Some(&[false]);
            let is_ignored = is_idle && !pin.scalar && pin.name.ends_with("_in");
            moment.drive.get(&pin.name).filter(|_| !is_ignored).map(known)
        };
        add(&pin.name, "in", trace(&levels, pin.scalar, false));
    }
    for pin in &interface.outputs {
        let is_data = pin.name.starts_with("m_axis_") || pin.name.ends_with("_out");
        let qualified = is_data || VERDICTS.contains(&&*pin.name);
        // Until the first reset has had its edge, the registers hold anything.
        let levels = |moment: &Moment| {
            (moment.clock > 0 || interface.reset.is_none())
                .then(|| moment.outputs[pin.bits.clone()].to_vec())
        };
        add(&pin.name, "out", trace(&levels, pin.scalar, qualified));
    }
    // Each side of a stream stands together.
    if interface.width("s_axis_tvalid") > 0 {
        rows[2..].sort_by_key(|row| !row.name.starts_with("s_axis_"));
    }
    rows
}
