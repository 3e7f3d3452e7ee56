//! Chooses how a stream is decoded, and joins the stages.

use super::algebraic::Plan;
use super::findings::Findings;
use super::layout::Layout;
use super::leaders::{self, Leaders};
use super::marks::{Marks, Pulse};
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

enum Method<'a> {
    Detect(Divider<'a>),
    Meggitt(Divider<'a>, usize),
    Lookup(Divider<'a>, Leaders),
    Trap(Divider<'a>, usize),
    Algebra(Plan<'a>),
}

impl<'a> Method<'a> {
    fn choose(
        code: &'a BlockCode,
        layout: &Layout,
        radius: Radius,
        settings: &Settings,
    ) -> Result<Self> {
        let (each, erasures) = (radius.of_word().unwrap_or(radius), settings.erasures);
        let plan = Plan::new(code, layout, each, settings);
        refuse_combinations(code, each, settings, plan.is_some())?;
        let divider = || Divider::new(code, layout);
        // A single bit error is one comparison a lane, which no solver beats.
        let trivial = |most: usize| !erasures && (most == 0 || most == 1 && code.field.is_binary());
        let fits = |most: usize, limit: usize| meggitt::table_bits(code, layout, most) <= limit;
        match (each, plan) {
            (Radius::Within(most), Some(plan)) if !trivial(most) => {
                plan.check()?;
                Ok(Self::Algebra(plan))
            }
            (Radius::Within(0), _) => Ok(Self::Detect(divider()?)),
            (Radius::Burst(length), _) => {
                trapping::check_size(code, layout)?;
                Ok(Self::Trap(divider()?, length))
            }
            (Radius::Within(most), _) if fits(most, meggitt::SMALL_TABLE_BITS) => {
                Ok(Self::Meggitt(divider()?, most))
            }
            _ => match (
                (code.depth() == 1).then(|| Leaders::new(code, layout, each)).flatten(),
                each,
            ) {
                (Some(leaders), _) => Ok(Self::Lookup(divider()?, leaders)),
                (None, Radius::Within(most)) if fits(most, meggitt::MAX_TABLE_BITS) => {
                    Ok(Self::Meggitt(divider()?, most))
                }
                _ => Err(too_large(each)),
            },
        }
    }

    fn describe(&self, layout: &Layout) -> String {
        match self {
            Self::Detect(_) if layout.framed => "the remainder is tested for zero".into(),
            Self::Detect(_) => "the remainder is tested for zero; the message is not stored".into(),
            Self::Meggitt(..) => "Meggitt's decoder on the remainder".into(),
            Self::Lookup(..) => "a ROM of coset leaders, addressed by the remainder".into(),
            Self::Trap(..) => "error trapping on the remainder".into(),
            Self::Algebra(plan) => plan.describe(),
        }
    }
}

/// `each` is the reach in one word.
fn refuse_combinations(
    code: &BlockCode,
    each: Radius,
    settings: &Settings,
    algebraic: bool,
) -> Result<()> {
    let (complete, interleaved) = (each == Radius::Complete, code.depth() > 1);
    let (cause, hint) = if settings.erasures && complete {
        ("--erasures and --complete exclude each other", "drop one")
    } else if settings.erasures && !algebraic {
        ("--erasures needs a Reed-Solomon code over GF(2^m)", "leave it out")
    } else if settings.erasures && interleaved {
        (
            "an interleaved stream takes no --erasures",
            "leave it out, or give each word a decoder of its own",
        )
    } else if complete && interleaved {
        ("an interleaved stream has no --complete decoder", "leave it out, or use --parallel")
    } else if complete && settings.framed {
        (
            "--complete corrects other words at each length, so it needs a fixed one",
            "leave out --complete or --framing",
        )
    } else {
        return Ok(());
    };
    Err(Error::input(cause).hint(hint))
}

fn too_large(radius: Radius) -> Error {
    let rom = format!(
        "the ROM of coset leaders is past the limit of {} address bits, or of the search",
        leaders::MAX_ADDRESS_BITS
    );
    match radius {
        Radius::Complete => Error::input(rom).hint("leave out --complete"),
        _ => Error::input(format!(
            "Meggitt's table is past the limit of {} bits, and {rom}",
            meggitt::MAX_TABLE_BITS
        ))
        .hint("lower --correct or --stream, or use bch or reed-solomon over GF(2^m)"),
    }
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
            .hint(format!("give --max-latency {least}, or more symbols a clock with --stream"))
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
