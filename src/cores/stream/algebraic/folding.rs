//! How the solver's products are spread over multipliers and clocks.

use crate::circuit::counter::Counter;
use crate::circuit::shell::{flag, latch};
use crate::cores::stream::marks::Pulse;
use crate::netlist::{Builder, Net};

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
pub(super) struct Strobes {
    pub load: Net,
    /// The clock before `load`.
    pub start: Net,
    /// In every clock of work.
    pub active: Net,
    /// In the last clock of each step.
    pub step: Net,
    /// In the last clock of a round's first step.
    pub opening: Net,
    /// In the last clock of each round.
    pub turn: Net,
    /// The result stands. The next `load` may come in this clock.
    pub done: Pulse,
}

impl Folding {
    /// The fewest and narrowest multipliers that finish a round in time.
    pub fn new(Work { rounds, terms, bits, .. }: Work, clocks_a_round: usize) -> Self {
        let units = terms.div_ceil(clocks_a_round);
        let digit_bits = bits.div_ceil((clocks_a_round / terms).max(1));
        Self {
            rounds,
            terms,
            units,
            steps: terms.div_ceil(units),
            digits: bits.div_ceil(digit_bits),
            divides: false,
        }
    }

    pub fn clocks(&self) -> usize {
        self.rounds * self.steps * self.digits
    }

    /// The counters run a clock ahead of the solver, which loads in the clock after `start`. `tag`
    /// tells one solver's sections from another's.
    pub fn sequence(&self, b: &mut Builder, tag: &str, start: Pulse, room: Net) -> Strobes {
        b.section(&format!("schedule{tag}"), "Steps the solver through its rounds.");
        let busy = b.register("solving", 1);
        let count = |b: &mut Builder, name: &str, things: &str, modulus: usize, tick: Net| {
            let step = b.and(room, tick);
            let counter = Counter::new(b, &format!("{name}{tag}"), things, modulus, step);
            (b.and(tick, counter.last), counter)
        };
        let (step, _) = count(b, "digit", "clocks of a product", self.digits, busy.q[0]);
        let (turn, steps) = count(b, "step", "steps of a round", self.steps, step);
        let (end, _) = count(b, "round", "rounds of the solver", self.rounds, turn);
        latch(b, &busy, start.net, end, room);
        let first = steps.first(b);
        let opening = b.and(step, first);
        let mut strobe = |name: &str, net: Net| {
            let either = b.or(start.net, net);
            flag(b, name, either, room)
        };
        let active = strobe("solver_active", busy.q[0]);
        let end = Pulse { net: end, clock: start.clock + self.clocks() };
        Strobes {
            load: strobe("solver_load", Net::ZERO),
            start: start.net,
            active,
            step: if self.digits == 1 { active } else { strobe("solver_step", step) },
            turn: strobe("solver_turn", turn),
            opening: flag(b, "solver_opening", opening, room),
            done: end.delayed(b, "solver_ending", room).delayed(b, "solver_done", room),
        }
    }
}
