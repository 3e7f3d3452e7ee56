//! Joins the stages of a decoder, within its latency.

use super::findings::Findings;
use super::layout::BlockLayout;
use super::marks::{Marks, Pulse};
use super::method::Method;
use super::outlet::{self, Corrected};
use super::remainder::Remainder;
use super::{intake, lanes, meggitt, trapping};
use crate::code::{BlockCode, Radius};
use crate::error::{Error, Result};
use crate::hdl::{Builder, Signal, Stream, Word, when};
use crate::netlist::Netlist;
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
    pub search: Option<Search>,
}

/// For a proof: the registers that set the search off, and when they do and it finds the first beat's
/// errors, as [`Marks::clock`] counts.
pub(super) struct Search {
    pub start: String,
    pub strength: String,
    pub clock: usize,
    pub findings: usize,
}

pub(super) fn build(code: &BlockCode, layout: &BlockLayout, radius: Radius) -> Result<Built> {
    let layout = layout.cut_for(|layout| Ok(in_time(code, layout, radius)?.netlist));
    in_time(code, &layout, radius)
}

fn in_time(code: &BlockCode, layout: &BlockLayout, radius: Radius) -> Result<Built> {
    let method = Method::choose(code, layout, radius)?;
    let usual = join(code, layout, &method)?;
    let bound = match layout.settings.max_latency {
        None => return Ok(usual),
        Some(MaxLatency::Unbounded) => usize::MAX,
        Some(MaxLatency::Clocks(clocks)) => clocks,
    };
    let out_of_reach = |least: usize| {
        input_error!("--max-latency {bound} is out of reach: the least is {least} clocks")
            .try_with(format!("--max-latency {least}"))
    };
    match method {
        Method::Algebra(config) => {
            let around = usual.latency - config.solving_clocks();
            let config = config.smallest_within(bound.saturating_sub(around));
            let config = config.map_err(|least| out_of_reach(around + least))?;
            config.check()?;
            join(code, layout, &Method::Algebra(config))
        }
        _ if usual.latency > bound => Err(out_of_reach(usual.latency)),
        _ => Ok(usual),
    }
}

/// Findings without errors, for a decoder that only detects but must hold a block until its end.
fn no_errors(layout: &BlockLayout, remainder: Remainder) -> Findings {
    let failure = when(remainder.done.high, || remainder.is_damaged().delayed("damaged"));
    let (marks, _) = Marks::scan(layout, remainder.done);
    Findings::new(layout, marks, Word::zeros(layout.width()), failure, 0)
}

fn decode(
    code: &BlockCode,
    layout: &BlockLayout,
    method: &Method,
    input: Stream,
) -> Result<(Corrected, Option<Search>)> {
    let (received, ending) = intake::receive(code, layout, method.period(layout), input);
    let findings = match method {
        Method::Detect(divider) if !layout.framed => {
            let failed = divider.divide(&received).is_damaged();
            let lag = layout.settings.cuts.sums.min(1);
            let data = received.symbols.data_history("late_data", lag)[lag].delayed("divided_data");
            let marks = received.marks.after("dividing", lag).delayed("divided");
            let (count, position) = (Word::zeros(1), Word::EMPTY);
            return Ok((Corrected { marks, data, failed, count, position }, None));
        }
        Method::Detect(divider) => no_errors(layout, divider.divide(&received)),
        Method::Meggitt(divider, most) => {
            meggitt::search(divider, *most, divider.divide(&received))
        }
        Method::Lookup(divider, leaders) => leaders.search(layout, divider.divide(&received)),
        Method::Trap(divider, length) => {
            trapping::search(divider, *length, divider.divide(&received))
        }
        Method::Algebra(config) => config.search(received)?,
    };
    let search = findings.marks.start.map(|Pulse { high, clock, strength }| {
        let [start, strength] = [high.into(), strength].map(Word::register_name);
        Search { start, strength, clock, findings: findings.marks.clock }
    });
    Ok((outlet::correct(code, layout, (&received, ending), &findings), search))
}

fn join(code: &BlockCode, layout: &BlockLayout, method: &Method) -> Result<Built> {
    let (module, mut delay, mut search) = (Builder::new(), 0, None);
    let input = lanes::input(layout, "received word", layout.settings.erasures);
    let output = Stream::try_from_pipeline(|| {
        let corrected;
        (corrected, search) = decode(code, layout, method, input)?;
        delay = corrected.marks.clock + 1;
        Ok::<_, Error>(outlet::send(layout, corrected))
    })?;
    outlet::declare(layout, output);
    // The only beat of a short message is also its last, and waits for the verdict.
    let latency = delay + if layout.data_beats == 1 { layout.beats - 1 } else { 0 };
    let (period, method) = (method.period(layout), method.describe(layout));
    Ok(Built { netlist: module.finish()?, latency, delay, period, method, search })
}
