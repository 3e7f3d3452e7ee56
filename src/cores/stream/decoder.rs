//! Joins the stages of a decoder, within its latency.

use super::findings::Findings;
use super::layout::Layout;
use super::marks::{Marks, Pulse};
use super::method::Method;
use super::outlet::{self, Verdict};
use super::remainder::Divider;
use super::settings::Settings;
use super::{intake, meggitt, trapping};
use crate::circuit::shell::stage;
use crate::code::{BlockCode, Radius};
use crate::error::{Error, Result};
use crate::netlist::{Builder, Net, Netlist};
use crate::options::MaxLatency;

pub(super) struct Built {
    pub netlist: Netlist,
    /// Clocks from a block's first beat in to its first beat out.
    pub latency: usize,
    /// Clocks from a block's last beat in to its last beat out.
    pub delay: usize,
    /// Clocks from one block to the next.
    pub period: usize,
    pub method: String,
}

pub(super) fn build(
    code: &BlockCode,
    layout: &Layout,
    radius: Radius,
    settings: &Settings,
) -> Result<Built> {
    let method = Method::choose(code, layout, radius, settings)?;
    let usual = join(code, layout, &method, settings);
    let bound = match settings.max_latency {
        None => return Ok(usual),
        Some(MaxLatency::Unbounded) => usize::MAX,
        Some(MaxLatency::Clocks(clocks)) => clocks,
    };
    let out_of_reach = |least: usize| {
        Error::input(format!("--max-latency {bound} is out of reach: the least is {least} clocks"))
            .try_with(format!("--max-latency {least}"))
    };
    match method {
        Method::Algebra(plan) => {
            let around = usual.latency - plan.solving_clocks();
            let plan = plan.smallest_within(bound.saturating_sub(around));
            let plan = plan.map_err(|least| out_of_reach(around + least))?;
            plan.check()?;
            Ok(join(code, layout, &Method::Algebra(plan), settings))
        }
        _ if usual.latency > bound => Err(out_of_reach(usual.latency)),
        _ => Ok(usual),
    }
}

/// Findings without errors, for a decoder that only detects but must hold a block until its end.
fn no_errors(b: &mut Builder, layout: &Layout, failed: Net, load: Pulse, room: Net) -> Findings {
    let (marks, _) = Marks::walk(b, layout, load, room);
    let loads = b.and(room, load.net);
    let hopeless = stage(b, "damaged", &[failed], loads)[0];
    let (errors, changed) = (Net::word(0, layout.width()), Net::word(0, layout.lanes));
    Findings { marks, errors, hopeless, roots: None, changed, most: 0 }
}

fn join(code: &BlockCode, layout: &Layout, method: &Method, settings: &Settings) -> Built {
    let period = if let Method::Algebra(plan) = method { plan.period() } else { layout.beats };
    let mut builder = Builder::new();
    let b = &mut builder;
    let intake = intake::receive(b, code, layout, period, settings.erasures);
    let (beat, room) = (&intake.beat, intake.skid.room());
    let divide = |b: &mut Builder, divider: &Divider| {
        let (remainder, stray) = divider.divide(b, beat, room);
        (remainder, stray, beat.marks.end(b, layout).delayed(b, "divided", room))
    };
    let correct = |b: &mut Builder, findings| {
        outlet::correct(b, (code, layout, settings), &intake, &findings)
    };
    let (marks, data, verdict) = match method {
        Method::Detect(divider) if layout.framed => {
            let (remainder, stray, load) = divide(b, divider);
            let failed = b.or_all(&[&remainder[..], &[stray]].concat());
            let findings = no_errors(b, layout, failed, load, room);
            correct(b, findings)
        }
        Method::Detect(divider) => {
            let (remainder, stray) = divider.divide(b, beat, room);
            let failed = b.or_all(&[&remainder[..], &[stray]].concat());
            let verdict = Verdict { failed, count: vec![Net::ZERO], position: Vec::new() };
            let data = stage(b, "divided_data", &beat.symbols, room);
            (beat.marks.delayed(b, "divided", room), data, verdict)
        }
        Method::Meggitt(divider, most) => {
            let (remainder, stray, load) = divide(b, divider);
            let findings =
                meggitt::search(b, (code, layout, divider), *most, (&remainder, stray, load), room);
            correct(b, findings)
        }
        Method::Lookup(divider, leaders) => {
            let (remainder, stray, load) = divide(b, divider);
            let findings = leaders.search(b, layout, (&remainder, stray, load), room);
            correct(b, findings)
        }
        Method::Trap(divider, length) => {
            let (remainder, _, load) = divide(b, divider);
            let findings =
                trapping::search(b, (code, layout, divider), *length, (&remainder, load), room);
            correct(b, findings)
        }
        Method::Algebra(plan) => {
            let findings = plan.build(b, beat, room);
            correct(b, findings)
        }
    };
    outlet::send(b, layout, &intake.skid, (&marks, &data, &verdict));
    let delay = marks.clock + 1;
    // The only beat of a short message is also its last, and waits for the verdict.
    let latency = delay + if layout.data_beats == 1 { layout.beats - 1 } else { 0 };
    Built { netlist: builder.finish(), latency, delay, period, method: method.describe(layout) }
}
