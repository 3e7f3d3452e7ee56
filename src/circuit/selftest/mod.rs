//! The frame of a circuit that tests a design on the board: it has a clock, a reset, `pass` and
//! `fail`.

pub(crate) mod stimulus;

use crate::code::{BlockCode, Radius};
use crate::netlist::{Builder, Net};

/// What a test finds in each clock.
pub(crate) struct Findings {
    /// Each says that the design misbehaved.
    pub faults: Vec<Net>,
    /// A word, block or message has been checked.
    pub checked: Net,
    /// How many of them make a pass.
    pub goal: usize,
    /// Cases that must also have come up by then.
    pub cases: Vec<Net>,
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
pub(crate) fn flag_fault(b: &mut Builder, ports: &Ports, any: Net, beyond: Net) -> Net {
    let within = b.and(any, !beyond);
    !b.equals(&[ports["corrected"][0], ports["uncorrectable"][0]], &[within, beyond])
}

/// The outputs of an instantiated part.
type Ports = std::collections::BTreeMap<String, Vec<Net>>;

/// High from the clock after `event` on.
fn remember(b: &mut Builder, name: &str, events: &[Net]) -> Vec<Net> {
    let seen = b.register(name, events.len());
    let next: Vec<Net> =
        seen.q.iter().zip(events).map(|(&seen, &event)| b.or(seen, event)).collect();
    b.drive(&seen, &next, Net::ONE);
    seen.q
}

pub(crate) fn verdict(b: &mut Builder, findings: Findings) {
    b.section("verdict", "The verdict: the test runs on for ever, and one fault is final");
    let mut faults = b.delay("faults", &findings.faults, Net::ONE);
    let checked = b.delay("checked", &[findings.checked], Net::ONE)[0];
    let idle = b.register("idle_clocks", Net::width_for(findings.patience) + 1);
    let longer = b.increment(&idle.q);
    b.drive(&idle, &longer, Net::ONE);
    b.clear_when(&idle, checked);
    faults.extend(idle.q.last());
    let fault = b.or_all(&faults);
    let failed = remember(b, "failed", &[fault])[0];
    let tally = stimulus::Counter::new(b, "checks", findings.goal, checked);
    let finished = b.and(tally.is_last, checked);
    let seen = remember(b, "seen", &[&findings.cases[..], &[finished]].concat());
    let complete = b.and_all(&[&seen[..], &[!failed, !fault]].concat());
    let passed = b.delay("passed", &[complete], Net::ONE)[0];
    b.output_bit("pass", passed);
    b.output_bit("fail", failed);
}
