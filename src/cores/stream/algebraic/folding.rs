//! How the solver's products are spread over multipliers and clocks.

use crate::circuit::counter::Counter;
use crate::hdl::{Bit, Signal, section};

/// The key equation of one word: `rounds` over `terms` coefficients of `bits` bits.
#[derive(Clone, Copy, Debug)]
pub(super) struct Work {
    pub rounds: usize,
    pub terms: usize,
    pub bits: usize,
    /// The highest degree of a locator within reach.
    pub degree: usize,
    /// Every syndrome has a round, and there are no erasures.
    pub plain: bool,
    /// The stages that `--pipeline` puts between a discrepancy and its use.
    pub stages: usize,
}

/// Each of `rounds` updates `terms` coefficients in `steps`, `units` at a time. A step takes
/// `digits` clocks.
#[derive(Clone, Copy, Debug)]
pub(super) struct Folding {
    pub rounds: usize,
    pub terms: usize,
    pub units: usize,
    pub steps: usize,
    pub digits: usize,
    /// A unit has one multiplier instead of two, for the discrepancy over the scale. The division
    /// takes a round's second step.
    pub divides: bool,
}

/// The solver's control, each from a flip-flop. All but `start`, `opening` and `done` are high with `load`.
#[derive(Clone, Copy)]
pub(super) struct Strobes {
    pub load: Bit,
    /// The clock before `load`.
    pub start: Bit,
    /// In every clock of work.
    pub active: Bit,
    /// In the last clock of each step.
    pub step: Bit,
    /// In the last clock of a round's first step.
    pub opening: Bit,
    /// In the last clock of each round.
    pub turn: Bit,
    /// The result is valid. The next `load` may come in this clock.
    pub done: Bit,
}

impl Folding {
    /// The fewest and narrowest multipliers that finish a round in time.
    pub fn new(Work { rounds, terms, bits, .. }: Work, clocks_a_round: usize) -> Self {
        let units = terms.div_ceil(clocks_a_round);
        let digit_bits = bits.div_ceil((clocks_a_round / terms).max(1));
        let (steps, digits) = (terms.div_ceil(units), bits.div_ceil(digit_bits));
        Self { rounds, terms, units, steps, digits, divides: false }
    }

    pub fn clocks(&self) -> usize {
        self.rounds * self.steps * self.digits
    }

    /// The counters run a clock ahead of the solver, which loads in the clock after `start`.
    pub fn sequence(&self, start: Bit) -> Strobes {
        section("schedule", "Steps the solver through its rounds.");
        let busy = Bit::register("solving");
        let step = busy & Counter::new("digit", "clocks of a product", self.digits, busy).last;
        let steps = Counter::new("step", "steps of a round", self.steps, step);
        let turn = step & steps.last;
        let end = turn & Counter::new("round", "rounds of the solver", self.rounds, turn).last;
        busy.clear_when(end).set_when(start);
        let active = (start | busy).registered("solver_active");
        Strobes {
            load: start.registered("solver_load"),
            start,
            active,
            step: if self.digits == 1 { active } else { (start | step).registered("solver_step") },
            turn: (start | turn).registered("solver_turn"),
            opening: (step & steps.first()).registered("solver_opening"),
            done: end.registered("solver_ending").registered("solver_done"),
        }
    }
}
