//! Chooses how a stream is decoded, and joins the stages.

use super::algebraic::Plan;
use super::layout::Layout;
use super::leaders::{self, Leaders};
use super::outlet::{self, Verdict};
use super::remainder::Divider;
use super::settings::Settings;
use super::{intake, meggitt};
use crate::circuit::shell::stage;
use crate::code::{BlockCode, Radius};
use crate::error::{Error, Result};
use crate::netlist::{Builder, Net, Netlist};

pub(super) struct Built {
    pub netlist: Netlist,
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
    Algebra(Plan<'a>),
}

impl<'a> Method<'a> {
    fn choose(
        code: &'a BlockCode,
        layout: &Layout,
        radius: Radius,
        erasures: bool,
    ) -> Result<Self> {
        let plan = Plan::new(code, layout, radius, erasures);
        if erasures && plan.is_none() {
            let (cause, hint) = match radius {
                Radius::Complete => ("--erasures and --complete exclude each other", "drop one"),
                _ => ("--erasures needs a Reed-Solomon code over GF(2^m)", "leave it out"),
            };
            return Err(Error::input(cause).hint(hint));
        }
        let divider = || Divider::new(code, layout);
        // A single bit error is one comparison a lane, which no solver beats.
        let trivial = |most: usize| !erasures && (most == 0 || most == 1 && code.field.is_binary());
        let fits = |most: usize, limit: usize| meggitt::table_bits(code, layout, most) <= limit;
        match (radius, plan) {
            (Radius::Within(most), Some(plan)) if !trivial(most) => {
                plan.check_size()?;
                Ok(Self::Algebra(plan))
            }
            (Radius::Within(0), _) => Ok(Self::Detect(divider()?)),
            (Radius::Within(most), _) if fits(most, meggitt::SMALL_TABLE_BITS) => {
                Ok(Self::Meggitt(divider()?, most))
            }
            _ => match (Leaders::new(code, layout, radius), radius) {
                (Some(leaders), _) => Ok(Self::Lookup(divider()?, leaders)),
                (None, Radius::Within(most)) if fits(most, meggitt::MAX_TABLE_BITS) => {
                    Ok(Self::Meggitt(divider()?, most))
                }
                _ => Err(too_large(radius)),
            },
        }
    }

    fn describe(&self) -> String {
        match self {
            Self::Detect(_) => "the remainder is tested for zero; the message is not stored".into(),
            Self::Meggitt(..) => "Meggitt's decoder on the remainder".into(),
            Self::Lookup(..) => "a ROM of coset leaders, addressed by the remainder".into(),
            Self::Algebra(plan) => plan.describe(),
        }
    }
}

fn too_large(radius: Radius) -> Error {
    let rom = format!(
        "the ROM of coset leaders is past the limit of {} address bits, or of the search",
        leaders::MAX_ADDRESS_BITS
    );
    match radius {
        Radius::Complete => Error::input(rom).hint("leave out --complete"),
        Radius::Within(_) => Error::input(format!(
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
    Settings { erasures, locates, .. }: Settings,
) -> Result<Built> {
    let method = Method::choose(code, layout, radius, erasures)?;
    let period = if let Method::Algebra(plan) = &method { plan.period() } else { layout.beats };
    let mut builder = Builder::new();
    let b = &mut builder;
    let (beat, skid) = intake::receive(b, code, layout, period, erasures);
    let room = skid.room();
    let divide = |b: &mut Builder, divider: &Divider| {
        let (remainder, stray) = divider.divide(b, &beat, room);
        (remainder, stray, beat.marks.end(b, layout).delayed(b, "divided", room))
    };
    let correct = |b: &mut Builder, findings| {
        outlet::correct(b, code, layout, (&beat, &findings), locates, room)
    };
    let (marks, data, verdict) = match &method {
        Method::Detect(divider) => {
            let (remainder, stray) = divider.divide(b, &beat, room);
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
        Method::Algebra(plan) => {
            let findings = plan.build(b, &beat, room);
            correct(b, findings)
        }
    };
    outlet::send(b, layout, &skid, (&marks, &data, &verdict));
    Ok(Built {
        netlist: builder.finish(),
        delay: marks.clock + 1,
        period,
        method: method.describe(),
    })
}
