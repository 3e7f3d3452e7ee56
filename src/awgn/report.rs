//! Error rates against Eb/N0, as a table, as JSON and as a plot.

use std::fmt;

use itertools::Itertools;
use serde_json::json;

use super::simulation::{Link, Point, uncoded};
use crate::code::rates::Share;
use crate::report::columns;
use crate::report::plot::{Line, Plot};
use crate::soft::Soft;

/// Without a list, the points go up a decibel at a time, until so few frames are lost.
const FEWEST_LOST: usize = 30;
const MOST_DECIBELS: u8 = 14;

struct Curve {
    soft: Soft,
    about: String,
    points: Vec<Point>,
}

pub(crate) struct Curves {
    title: String,
    curves: Vec<Curve>,
}

/// The decibels more that the same bit error rate takes without a code.
fn gain(point: &Point) -> Option<f64> {
    let halve = |[low, high]: [f64; 2], _| {
        let middle = (low + high) / 2.0;
        if uncoded(middle) > point.ber.value { [middle, high] } else { [low, middle] }
    };
    (point.wrong_bits > 0 && point.ber.value < 0.4)
        .then(|| (0..40).fold([-20.0, 20.0], halve)[0] - point.ebn0)
}

fn name(soft: Soft) -> String {
    match soft {
        Soft::HARD => "hard decisions".into(),
        Soft::Bits(bits) => format!("{bits} soft bits"),
        Soft::Real => "unquantised values".into(),
    }
}

impl Curves {
    pub fn new(title: String) -> Self {
        Self { title, curves: Vec::new() }
    }

    pub fn add(&mut self, link: &Link, soft: Soft, ebn0: &[f64], frames: Option<usize>) {
        let at = |ebn0: f64| link.simulate(soft, ebn0, frames);
        let usual = (0..=MOST_DECIBELS).map(|ebn0| at(ebn0.into()));
        let points = match ebn0 {
            [] => usual
                .take_while_inclusive(|point| point.lost >= FEWEST_LOST && point.ber.value > 2e-5)
                .collect(),
            _ => ebn0.iter().copied().map(at).collect(),
        };
        self.curves.push(Curve { soft, about: link.about.clone(), points });
    }

    pub fn json(&self) -> String {
        let object = |(curve, point): (&Curve, &Point)| {
            let seen = |share: Share| if share.bound().is_some() { 0.0 } else { share.value };
            json!({
                "ebn0": point.ebn0, "soft": curve.soft.to_string(),
                "ber": seen(point.ber), "fer": seen(point.fer),
                "ber_interval": point.ber.interval, "fer_interval": point.fer.interval,
                "uncoded": uncoded(point.ebn0), "gain": gain(point),
                "frames": point.frames, "frame_errors": point.lost, "bit_errors": point.wrong_bits,
                "decoder": curve.about,
            })
        };
        let points =
            self.curves.iter().flat_map(|curve| curve.points.iter().map(move |it| (curve, it)));
        format!("{}\n", json!({"awgn": points.map(object).collect_vec()}))
    }

    pub fn svg(&self) -> String {
        let all = || self.curves.iter().flat_map(|curve| &curve.points);
        let (low, high) = all().map(|point| point.ebn0).minmax().into_option().unwrap_or_default();
        let (low, high) = (low.floor(), high.ceil().max(low.floor() + 1.0));
        let least =
            all().filter(|it| it.wrong_bits > 0).map(|it| it.ber.value).fold(1e-3, f64::min);
        let steps = (0..=50).map(|step| low + (high - low) * f64::from(step) / 50.0);
        let mut lines = vec![Line::plain("uncoded", "#777", steps.map(|it| (it, uncoded(it))))];
        let colours = ["#1f5fa8", "#c8401e", "#2a8a4a", "#8a4ab0"].into_iter().cycle();
        for (curve, colour) in self.curves.iter().zip(colours) {
            let line = |what: &str, share: fn(&Point) -> Share| {
                let seen = curve.points.iter().filter(|point| share(point).bound().is_none());
                let seen = seen.sorted_by(|a, b| a.ebn0.total_cmp(&b.ebn0)).collect_vec();
                let bars =
                    seen.iter().filter_map(|it| Some((it.ebn0, share(it).interval?))).collect();
                let points = seen.iter().map(|point| (point.ebn0, share(point).value));
                Line {
                    bars,
                    ..Line::plain(format!("{what}, {}", name(curve.soft)), colour, points)
                }
            };
            lines.push(line("bits", |point| point.ber));
            lines.push(Line { is_dashed: true, ..line("frames", |point| point.fer) });
        }
        let every = ((high - low) / 12.0).ceil() as usize;
        let ticks = (low as i32..=high as i32).step_by(every).map(|it| (it.into(), it.to_string()));
        let decades = -least.log10().floor() as usize;
        let labels = ["Eb/N0 in dB", "error rate"];
        Plot {
            title: &self.title,
            labels,
            across: [low, high],
            ticks: ticks.collect(),
            decades,
            lines,
        }
        .svg()
    }
}

fn share(share: Share) -> String {
    match (share.bound(), share.interval.unwrap_or_default()) {
        (Some(bound), _) => format!("<{bound:.1e}"),
        (None, [low, high]) => format!("{:.2e} [{low:.1e}, {high:.1e}]", share.value),
    }
}

impl fmt::Display for Curves {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.title)?;
        let row = |point: &Point| {
            let gain = gain(point).map_or("-".into(), |gain| format!("{gain:.1}"));
            let bare = format!("{:.2e}", uncoded(point.ebn0));
            [
                point.ebn0.to_string(),
                share(point.ber),
                share(point.fer),
                bare,
                gain,
                point.frames.to_string(),
            ]
        };
        for Curve { soft, about, points } in &self.curves {
            let head = ["Eb/N0", "bit errors", "frame errors", "uncoded", "gain", "frames"];
            write!(f, "\n{}: {about}\n{}", name(*soft), columns(head, points.iter().map(row)))?;
        }
        writeln!(
            f,
            "\nEb/N0 and the gain are in dB. [low, high] and <high hold with 95% confidence."
        )
    }
}
