//! Draws failure rates on logarithmic axes.

use askama::Template;

use crate::code::rates::Point;
use crate::error::{Error, Result};

/// The plot's corners, as the template draws its frame.
const LEFT: f64 = 70.0;
const RIGHT: f64 = 620.0;
const TOP: f64 = 50.0;
const BOTTOM: f64 = 370.0;
/// The decades that the vertical axis spans.
const DECADES: i32 = 18;

struct Tick {
    at: String,
    exponent: i32,
}

struct Line {
    label: String,
    colour: &'static str,
    points: String,
}

#[derive(Template)]
#[template(path = "rates.svg")]
struct Plot<'a> {
    title: &'a str,
    across: Vec<Tick>,
    up: Vec<Tick>,
    lines: Vec<Line>,
}

pub(crate) fn svg(title: &str, curve: &[Point]) -> Result<String> {
    let visible = |rate: f64| rate > 0.0 && rate.log10() >= -f64::from(DECADES);
    let first = curve.iter().find(|point| visible(point.failure.value));
    let lowest = first.map_or(-9, |point| (point.error_rate.log10() + 1e-6).floor() as i32).min(-2);
    let x = |exponent: f64| format!("{:.1}", RIGHT - (RIGHT - LEFT) * exponent / f64::from(lowest));
    let y = |exponent: f64| format!("{:.1}", TOP - (BOTTOM - TOP) * exponent / f64::from(DECADES));
    let line = |label: &str, colour, rate: fn(&Point) -> Option<f64>| {
        let place = |point: &Point| {
            let rate = rate(point).filter(|&rate| visible(rate))?;
            Some(format!("{},{}", x(point.error_rate.log10()), y(rate.log10())))
        };
        Line {
            label: label.into(),
            colour,
            points: curve.iter().filter_map(place).collect::<Vec<_>>().join(" "),
        }
    };
    let exact = curve.iter().all(|point| point.method.is_none());
    let wrong = if exact { "silently wrong" } else { "silently wrong (not exact)" };
    let plot = Plot {
        title,
        across: (lowest..=0).map(|exponent| Tick { at: x(exponent.into()), exponent }).collect(),
        up: (-DECADES..=0)
            .step_by(3)
            .map(|exponent| Tick { at: y(exponent.into()), exponent })
            .collect(),
        lines: vec![
            line("flagged or wrong", "#1f5fa8", |point| Some(point.failure.value)),
            line(wrong, "#c8401e", |point| point.wrong.map(|share| share.value)),
        ],
    };
    plot.render().map(|text| text + "\n").map_err(|error| Error::tool(error.to_string()))
}
