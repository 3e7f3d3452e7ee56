//! Writes registers as clocked processes.

use rustc_hash::FxHashMap;

use super::expressions::{Expressions, Run, binary, concatenate, not_if};
use super::tree::{Assignment, Expression, Operator, Process, RESET, SignalId, Slice, Step};
use crate::netlist::{Net, Register};
use crate::options::Reset;

/// A register with more runs than this is loaded in groups of this many: Yosys takes time
/// quadratic in the number of assignments in a process.
const MOST_RUNS: usize = 64;
/// For the same reason, registers share a process only up to this many bits.
const MOST_SHARED_BITS: usize = 128;

pub(super) type Stored<'a> = (&'a Register, SignalId);

/// Registers that one block can load: those of a section with the same enable, clear and reset.
pub(super) fn by_controls(registers: Vec<Stored>) -> Vec<Vec<Stored>> {
    let mut groups: Vec<Vec<Stored>> = Vec::new();
    let mut latest = FxHashMap::default();
    for stored @ (register, _) in registers {
        let controls = (register.section, register.enable, register.clear, register.resets);
        let bits = |group: &[Stored]| group.iter().map(|(other, _)| other.q.len()).sum::<usize>();
        let fits = |&at: &usize| bits(&groups[at]) + register.q.len() <= MOST_SHARED_BITS;
        match latest.get(&controls).copied().filter(fits) {
            Some(at) => groups[at].push(stored),
            None => {
                latest.insert(controls, groups.len());
                groups.push(vec![stored]);
            }
        }
    }
    groups
}

fn loads(expressions: &Expressions, signal: SignalId, d: &[Net]) -> Vec<Step> {
    let runs = expressions.runs(d);
    let group = if runs.len() > MOST_RUNS { MOST_RUNS } else { 1 };
    let load = |runs: &[Run]| {
        let (low, end) = (runs[0].0.start, runs[runs.len() - 1].0.end);
        let value = concatenate(runs.iter().map(|(_, run)| run.clone()).collect());
        Step::Load(Assignment { target: Slice { signal, low, width: end - low }, value })
    };
    runs.chunks(group).map(load).collect()
}

fn initial_load(expressions: &Expressions, &(register, signal): &Stored) -> Step {
    let bits = Net::constants(&register.initial);
    let target = Slice { signal, low: 0, width: bits.len() };
    Step::Load(Assignment { target, value: expressions.word(&bits) })
}

/// Loads one group of [`by_controls`].
pub(super) fn process(expressions: &Expressions, group: &[Stored], kind: Reset) -> Process {
    let register = group[0].0;
    let initial: Vec<Step> = group.iter().map(|stored| initial_load(expressions, stored)).collect();
    let restart =
        |condition, otherwise| vec![Step::If { condition, then: initial.clone(), otherwise }];
    let enable = expressions.enable(register.enable);
    let enabled = |then| match enable.clone() {
        Some(condition) => vec![Step::If { condition, then, otherwise: Vec::new() }],
        None => then,
    };
    let clear = (register.clear != Net::ZERO).then(|| expressions.of(register.clear));
    let load = |&(register, signal): &Stored| loads(expressions, signal, &register.d);
    let loads = group.iter().flat_map(load).collect();
    let synchronous = register.resets && kind.is_synchronous();
    let pin = Expression::Slice(Slice { signal: RESET, low: 0, width: 1 });
    let reset = not_if(pin, !kind.is_active_high());
    let steps = match (synchronous, clear) {
        // Outside the enable, so that synthesis gives both to a flip-flop's one reset pin.
        (true, Some(clear)) => {
            let clear = match enable.clone() {
                Some(enable) => binary(Operator::And, enable, clear),
                None => clear,
            };
            restart(reset, restart(clear, enabled(loads)))
        }
        (true, None) => restart(reset, enabled(loads)),
        (false, Some(clear)) => enabled(restart(clear, loads)),
        (false, None) => enabled(loads),
    };
    let reset = if register.resets && !synchronous { initial } else { Vec::new() };
    let registers = group.iter().map(|&(_, signal)| signal).collect();
    Process { registers, reset, steps }
}
