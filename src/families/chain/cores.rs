//! The two ends of a chain, and which stage takes which option.

use std::sync::Arc;

use super::model::{Chain, Step};
use super::top::{self, Settings};
use super::{acquisition, check};
use crate::check::{Job, Plan};
use crate::circuit::Circuit;
use crate::cores::{Core, Cores, End, Frames, Names, Request};
use crate::error::Result;
use crate::optimize::Goal;
use crate::options::{Given, Options};
use crate::soft::Quantised;

#[derive(Debug)]
struct Side {
    settings: Settings,
    end: End,
}

pub(super) fn cores(chain: &Chain, request: &mut Request) -> Result<Cores> {
    let (ends, byte_lanes) =
        (request.ends("a chain")?, std::mem::take(&mut request.left.byte_lanes));
    let (asked, mut left) = (request.left.clone(), request.left.given());
    let taken_by = |step: &Step| {
        let outer = if step.place.is_outermost { step.shape.outer_options } else { "" };
        let takes = |option: &Given| {
            [outer, step.shape.options]
                .iter()
                .flat_map(|it| it.split(' '))
                .any(|it| it == option.flag)
        };
        asked.given().into_iter().filter(|it| takes(it) && ends.contains(&End::Decoder)).collect()
    };
    let given: Vec<Vec<Given>> = chain.steps.iter().map(taken_by).collect();
    left.retain(|option| given.iter().all(|taken| !taken.contains(option)));
    request.left = Options::of(&left).unwrap_or_default();
    let settings = Settings {
        chain: chain.clone(),
        given,
        soft: Quantised {
            bits: asked.soft.unwrap_or(1),
            format: asked.soft_format.unwrap_or_default(),
        },
        erasures: asked.erasures,
        traceback: asked.traceback.unwrap_or(0),
        fold: asked.fold.unwrap_or(1),
        byte_lanes,
    };
    Ok(ends.iter().map(|&end| Arc::new(Side { settings: settings.clone(), end }) as _).collect())
}

impl Core for Side {
    fn names(&self) -> Names {
        let stem = self.settings.chain.name.as_deref().unwrap_or("chain").replace('-', "_");
        Names::new(self.end.pick("transmitter", "receiver"), stem, self.end.suffix())
    }

    fn build(&self, goal: Goal) -> Result<Circuit> {
        let (settings, chain) = (&self.settings, &self.settings.chain);
        let circuit =
            self.end.pick(top::transmitter as fn(_, _) -> _, top::receiver)(settings, goal)?;
        let is_soft = self.end == End::Decoder && chain.trellis().is_some();
        let latency = match (self.end, chain.finder()) {
            (End::Decoder, Some(_)) => {
                "it depends on the signal: the frames must be found first".into()
            }
            _ => format!("about {} clocks", circuit.latency),
        };
        Ok(circuit
            .may_say("values", is_soft.then(|| settings.soft.describe()))
            .says("rate", "that of the slowest stage")
            .says("latency", latency))
    }

    fn plan(&self, _: &Job) -> Result<Plan<'_>> {
        let settings = &self.settings;
        Ok(match (self.end, settings.chain.finder()) {
            (End::Decoder, Some(_)) => {
                Plan::Driven(Box::new(|job, bench| acquisition::check(settings, job, bench)))
            }
            _ => Plan::Stream(Box::new(|job, random| {
                Ok(check::traffic(job, settings, self.end, random))
            })),
        })
    }

    fn frames(&self) -> Frames {
        let (settings, chain) = (&self.settings, &self.settings.chain);
        let outermost = &chain.steps[chain.steps.len() - 1];
        let line = chain.frame().and_then(|bits| chain.sizes(bits).ok()?.pop());
        match (self.end, chain.frame()) {
            _ if chain.delay() > 0 || outermost.place.is_free => Frames::None,
            (End::Decoder, _) if outermost.shape.finds_frames => Frames::None,
            (End::Encoder, Some(bits)) => Frames::AtMost(bits / settings.message_bus().bits),
            (End::Decoder, Some(_)) if outermost.shape.takes.is_some() => {
                Frames::AtMost(line.unwrap_or(0) / settings.line_bus(End::Decoder).bits)
            }
            _ => Frames::ByLast,
        }
    }
}
