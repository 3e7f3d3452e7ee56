//! The two ends of a chain, and which stage takes which option.

use std::sync::Arc;

use super::model::{Chain, Step};
use super::top::{self, Settings};
use super::{acquisition, check};
use crate::check::{Bench, Job, Plan};
use crate::circuit::Circuit;
use crate::cores::{Core, Cores, End, Frames, Names, Request, example};
use crate::error::Result;
use crate::family::stage::Shape;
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
    let taken_by = |step: &Step, end: End| {
        let Shape { options, decoder_options, outer_options, .. } = step.shape;
        let lists = [options, decoder_options, outer_options];
        let lists = &lists[..end.pick(1, 2 + usize::from(step.place.is_outermost))];
        let takes =
            |option: &Given| lists.iter().flat_map(|it| it.split(' ')).any(|it| it == option.flag);
        Vec::from_iter(asked.given().into_iter().filter(takes))
    };
    let given = |end| Vec::from_iter(chain.steps.iter().map(|step| taken_by(step, end)));
    let taken = given(ends[ends.len() - 1]).concat();
    left.retain(|option| !taken.contains(option));
    request.left = Options::of(&left).unwrap_or_default();
    let settings = |end| Settings {
        chain: chain.clone(),
        given: given(end),
        soft: Quantised {
            bits: asked.soft.unwrap_or(1),
            format: asked.soft_format.unwrap_or_default(),
        },
        erasures: asked.erasures,
        traceback: asked.traceback.unwrap_or(0),
        fold: asked.fold.unwrap_or(1),
        byte_lanes,
    };
    Ok(ends.iter().map(|&end| Arc::new(Side { settings: settings(end), end }) as _).collect())
}

impl Core for Side {
    fn names(&self) -> Names {
        let stem = self.settings.chain.name.as_deref().unwrap_or("chain").replace('-', "_");
        Names::new(self.end.pick("transmitter", "receiver"), stem, self.end.suffix())
    }

    fn purpose(&self) -> &'static str {
        self.end.pick(
            "Takes frames of bytes through every stage of the link, up to the bits that go on \
             the line.",
            "Takes what comes from the line back through every stage of the link, and gives \
             the frames.",
        )
    }

    fn example(&self, job: &Job, bench: &mut Bench) -> Result<String> {
        example::packet(check::example(job, &self.settings, self.end, &mut bench.random), bench)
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
            (End::Decoder, Some(_)) => Plan::Endless(
                Box::new(|job, bench| acquisition::check(settings, job, bench)),
                Box::new(|job, random| check::first_frames(job, settings, random)),
            ),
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
