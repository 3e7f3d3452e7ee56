//! Draws error rates on a logarithmic axis.

use askama::Template;
use itertools::Itertools;

/// The plot's corners, as the template draws its frame.
const LEFT: f64 = 70.0;
const RIGHT: f64 = 620.0;
const TOP: f64 = 40.0;
const BOTTOM: f64 = 360.0;

pub(crate) struct Line {
    pub label: String,
    pub colour: &'static str,
    pub width: f64,
    pub is_dashed: bool,
    /// Each a place across, and a rate.
    pub points: Vec<(f64, f64)>,
    /// Each a place across, and an interval of rates.
    pub bars: Vec<(f64, [f64; 2])>,
}

impl Line {
    pub fn plain(
        label: impl Into<String>,
        colour: &'static str,
        points: impl Iterator<Item = (f64, f64)>,
    ) -> Self {
        let (label, points) = (label.into(), points.collect());
        Self { label, colour, width: 1.8, is_dashed: false, points, bars: Vec::new() }
    }
}

#[derive(Template)]
#[template(path = "rates.svg")]
pub(crate) struct Plot<'a> {
    pub title: &'a str,
    /// Across, and up.
    pub labels: [&'a str; 2],
    pub across: [f64; 2],
    pub ticks: Vec<(f64, String)>,
    /// That the rates span, down from 1.
    pub decades: usize,
    pub lines: Vec<Line>,
}

impl Plot<'_> {
    pub fn svg(&self) -> String {
        crate::emit::fill(self)
    }

    fn x(&self, place: &f64) -> String {
        let [low, high] = self.across;
        format!("{:.1}", LEFT + (RIGHT - LEFT) * (place - low) / (high - low))
    }

    fn y(&self, rate: f64) -> String {
        format!("{:.1}", (TOP - (BOTTOM - TOP) * rate.log10() / self.decades as f64).min(BOTTOM))
    }

    fn rates(&self) -> Vec<(String, i32)> {
        let exponents = (0..=self.decades as i32).step_by(self.decades.div_ceil(8));
        exponents.map(|exponent| (self.y(10_f64.powi(-exponent)), -exponent)).collect()
    }

    fn points(&self, line: &Line) -> String {
        let shown = line.points.iter().filter(|point| point.1.log10() >= -(self.decades as f64));
        shown.map(|(place, rate)| format!("{},{}", self.x(place), self.y(*rate))).join(" ")
    }

    /// Says so where a line lies on the one before it.
    fn label(&self, &index: &usize) -> String {
        let (line, points) = (&self.lines[index], |at: usize| self.points(&self.lines[at]));
        let is_same = index > 0 && !points(index).is_empty() && points(index) == points(index - 1);
        format!("{}{}", line.label, if is_same { ": the same curve" } else { "" })
    }

    fn bars(&self, line: &Line) -> String {
        let bar = |(place, [low, high]): &(f64, [f64; 2])| {
            let (x, low, high) = (self.x(place), self.y(*low), self.y(*high));
            format!("M{x} {low}h-3h6h-3V{high}h-3h6")
        };
        line.bars.iter().map(bar).collect()
    }

    fn height(&self) -> usize {
        420 + 18 * self.lines.len().div_ceil(2)
    }
}
