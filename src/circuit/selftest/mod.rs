//! The frame of a circuit that tests a design on the board: it has a clock, a reset, `pass` and
//! `fail`.

pub(crate) mod stimulus;

use super::counter;
use crate::code::{BlockCode, Radius};
use crate::hdl::{Bit, Ports, Signal, Word, section, width_for};

/// What a test finds in each clock.
pub(crate) struct Findings {
    /// Each says that the design misbehaved.
    pub faults: Vec<Bit>,
    /// A word, block or message has been checked.
    pub checked: Bit,
    /// How many of them make a pass.
    pub goal: usize,
    /// Cases that must also have come up by then.
    pub cases: Vec<Bit>,
    /// More clocks than lie between two checks of a working design.
    pub patience: usize,
}

/// The weights of the error patterns to inject.
#[derive(Clone, Copy)]
pub(crate) struct Weights {
    /// Up to this many are corrected.
    pub corrected: usize,
    /// The heaviest. Where it is more, it is certain to be flagged.
    pub most: usize,
}

impl Weights {
    /// With `erasures` a decoder may correct more than its radius.
    pub fn of(code: &BlockCode, radius: Radius, erasures: bool) -> Self {
        let corrected = match radius {
            Radius::Within(radius) if !erasures => {
                let detected = |distance: usize| distance >= 2 * radius + 2;
                let flagged = detected(code.known.lower) || detected(code.distance().lower);
                return Self { corrected: radius, most: radius + usize::from(flagged) };
            }
            _ => code.guaranteed(radius),
        };
        Self { corrected, most: corrected }
    }
}

/// Whether a decoder's flags belie the errors: that there are `any`, and `beyond` its reach.
pub(crate) fn flag_fault(ports: &Ports, any: Bit, beyond: Bit) -> Bit {
    (ports.bit("corrected") ^ (any & !beyond)) | (ports.bit("uncorrectable") ^ beyond)
}

/// High from the clock after `event` on.
fn remember(name: &str, event: Bit) -> Bit {
    let seen = Bit::register(name);
    seen.set_when(event);
    seen
}

pub(crate) fn verdict(findings: Findings) {
    section("verdict", "The verdict: the test runs on for ever, and one fault is final");
    let faults = Word::from_iter(findings.faults).registered("faults");
    let checked = findings.checked.registered("checked");
    let idle = Word::register("idle_clocks", width_for(findings.patience) + 1);
    idle.clear_when(checked).drive(idle + 1);
    let fault = faults.any() | idle.top();
    let failed = remember("failed", fault);
    let finished = checked & counter::binary("checks", findings.goal, checked).1;
    let seen =
        Bit::all(findings.cases.into_iter().chain([finished]).map(|case| remember("seen", case)));
    (seen & !failed & !fault)
        .registered("passed")
        .output("pass", "Rises after a full run without a fault");
    failed.output("fail", "High from the first fault on");
}
