//! `hdlgen rates`: what becomes of damaged words.

use std::fmt;

use rayon::prelude::*;
use serde_json::json;

use crate::code::BlockCode;
use crate::code::rates::{LEAST, Method, Point, Row, Share, Table};
use crate::error::Result;
use crate::family::Code;
use crate::options::Reach;
use crate::report::columns;
use crate::report::plot::{Line, Plot};

/// For each number of errors, the shares that are corrected, flagged or silently wrong, and from
/// them the failure rate on a noisy channel. `Display` gives the table for people.
#[derive(Clone, Debug)]
pub struct Rates {
    title: String,
    table: Table,
    curve: Vec<Point>,
    /// The points that were asked for, if any.
    chosen: Vec<Point>,
}

const DECADES: [f64; 9] = [1e9, 1e8, 1e7, 1e6, 1e5, 1e4, 1e3, 1e2, 1e1];
const STEPS: [f64; 6] = [1.0, 1.5, 2.0, 3.0, 5.0, 7.0];

impl Code {
    /// How often errors defeat the decoder of a block code.
    pub fn rates(&self, reach: Reach) -> Result<Rates> {
        Rates::new(self.block("rates")?, reach)
    }
}

impl Rates {
    pub(super) fn new(code: &BlockCode, reach: Reach) -> Result<Self> {
        let table = Table::new(code, code.radius(reach)?)?;
        let family = code.family.replace('_', "-");
        let title = format!("{family} ({},{}) over {}", code.n(), code.k(), code.field);
        let rates = DECADES.par_iter().flat_map(|decade| STEPS.map(|step| step / decade));
        let curve = rates.filter(|&rate| rate <= 0.5).map(|rate| table.at(rate)).collect();
        Ok(Rates { title, table, curve, chosen: Vec::new() })
    }
}

fn name(method: Method) -> &'static str {
    match method {
        Method::Distance => "distance",
        Method::Weights => "weights",
        Method::EveryPattern => "every pattern",
        Method::Sampled { .. } => "sampled",
        Method::Binomial { .. } => "binomial weights",
        Method::UnionBound => "union bound",
    }
}

fn described(method: Method) -> String {
    match method {
        Method::Distance | Method::Weights | Method::EveryPattern => {
            format!("exact ({})", name(method))
        }
        Method::Sampled { samples } => format!("sampled ({samples})"),
        Method::Binomial { samples: None } => "estimated (binomial weights)".into(),
        Method::Binomial { samples: Some(samples) } => {
            format!("estimated (binomial weights); none in {samples} samples")
        }
        Method::UnionBound => "bounded (union bound)".into(),
    }
}

impl Rates {
    /// Lists the channel at these symbol error rates, in place of the usual ones.
    pub fn at(self, error_rates: &[f64]) -> Result<Self> {
        if let Some(rate) = error_rates.iter().find(|&&rate| !(rate > 0.0 && rate < 1.0)) {
            return Err(input_error!("an error rate lies between 0 and 1, and {rate} does not")
                .hint("try --p 1e-4 for one wrong symbol in ten thousand"));
        }
        Ok(Self { chosen: error_rates.iter().map(|&rate| self.table.at(rate)).collect(), ..self })
    }

    /// The JSON object of `hdlgen rates --json`.
    pub fn json(&self) -> String {
        let row = |&Row { errors, corrected, flagged, wrong, method, .. }: &Row| {
            json!({
                "errors": errors,
                "corrected": corrected.value, "flagged": flagged.value, "wrong": wrong.value,
                "exact": method.is_exact(), "samples": method.samples(), "method": name(method),
                "corrected_interval": corrected.interval, "flagged_interval": flagged.interval,
                "wrong_interval": wrong.interval,
            })
        };
        let point = |&Point { error_rate, failure, wrong, method }: &Point| {
            json!({
                "error_rate": error_rate,
                "failure": failure.value, "wrong": wrong.map(|share| share.value),
                "exact": method.is_none(), "method": method.map_or("exact", name),
                "failure_interval": failure.interval,
                "wrong_interval": wrong.and_then(|share| share.interval),
            })
        };
        let points = if self.chosen.is_empty() { &self.curve } else { &self.chosen };
        let rows: Vec<_> = self.table.rows.iter().map(row).collect();
        let points: Vec<_> = points.iter().map(point).collect();
        format!("{}\n", json!({"errors": rows, "channel": points}))
    }

    /// The failure rate against the channel's error rate, as a picture.
    pub fn svg(&self) -> Result<String> {
        let (curve, decades) = (&self.curve, 18);
        let first = curve.iter().find(|point| point.failure.value >= 1e-18);
        let lowest =
            first.map_or(-9, |point| (point.error_rate.log10() + 1e-6).floor() as i32).min(-2);
        let exact = curve.iter().all(|point| point.method.is_none());
        let label = if exact { "silently wrong" } else { "silently wrong (not exact)" };
        let lost = curve.iter().map(|point| (point.error_rate.log10(), point.failure.value));
        let wrong =
            curve.iter().filter_map(|point| Some((point.error_rate.log10(), point.wrong?.value)));
        let plot = Plot {
            title: &self.title,
            labels: ["symbol error rate of the channel", "share of words"],
            across: [lowest.into(), 0.0],
            ticks: (lowest..=0)
                .map(|exponent| (exponent.into(), format!("1e{exponent}")))
                .collect(),
            decades,
            lines: vec![
                Line { width: 5.0, ..Line::plain("flagged or wrong", "#8fb4e0", lost) },
                Line { is_dashed: true, ..Line::plain(label, "#c8401e", wrong) },
            ],
        };
        Ok(plot.svg())
    }
}

fn figure(value: f64) -> String {
    match value {
        0.0 => "0".into(),
        LEAST => format!("<{LEAST:e}"),
        _ if value < 1e-4 => format!("{value:.3e}"),
        _ => format!("{value:.6}"),
    }
}

fn share(share: Share) -> String {
    match (share.bound(), share.interval) {
        _ if share.value == LEAST => figure(LEAST),
        (Some(bound), _) => format!("<{}", figure(bound)),
        (None, Some([low, high])) => {
            format!("{} [{}, {}]", figure(share.value), figure(low), figure(high))
        }
        (None, None) => figure(share.value),
    }
}

fn row(row: &Row) -> [String; 5] {
    let shares = [row.corrected, row.flagged, row.wrong];
    // A bare 1 is as exact as a 0.
    let certain = shares.iter().filter(|share| share.value > 0.0).count() == 1;
    let [corrected, flagged, wrong] =
        shares.map(|part| if certain { part.value.to_string() } else { share(part) });
    [row.errors.to_string(), corrected, flagged, wrong, described(row.method)]
}

fn point(point: &Point) -> [String; 4] {
    let wrong = point.wrong.map_or("-".into(), share);
    let method = point.method.map_or("exact".into(), described);
    [format!("{:e}", point.error_rate), share(point.failure), wrong, method]
}

impl fmt::Display for Rates {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let head = ["errors", "corrected", "flagged", "silently wrong", "method"];
        let rows = columns(head, self.table.rows.iter().map(row));
        let points: Vec<_> = match self.chosen.is_empty() {
            true => self.curve.iter().step_by(STEPS.len()).map(point).collect(),
            false => self.chosen.iter().map(point).collect(),
        };
        let points =
            columns(["symbol error rate", "words lost", "silently wrong", "method"], points);
        write!(f, "{}\n\n{rows}\n{points}", self.title)?;
        if self.table.rows.iter().any(|row| row.method.samples().is_some()) {
            writeln!(f, "\nFrom a sample, [low, high] and <high hold with 95% confidence.")?;
        }
        Ok(())
    }
}
