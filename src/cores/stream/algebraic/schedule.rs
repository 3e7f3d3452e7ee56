//! Which solver a decoder has, how many of it, and when each word starts.

use super::folding::{Folding, Work};

#[derive(Clone, Copy, Debug)]
pub(super) enum Solver {
    Folded(Folding),
    /// A coefficient a clock, from a RAM.
    Serial,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Schedule {
    pub work: Work,
    pub solver: Solver,
    /// They take the words in turn.
    pub solvers: usize,
    /// The interleaved words of a block.
    pub words: usize,
    /// Clocks from one block to the next.
    pub period: usize,
}

/// Up to this many bits, a table of inverses fits one block RAM, and a solver may divide.
const MAX_DIVIDING_BITS: usize = 10;

// The costs below are six-input LUTs, counted from the circuits and held against Yosys 0.71 on the
// DVB, CCSDS, KR4 and KP4 decoders for the Xilinx 7 series.
/// The counters and the length of a solver.
const CONTROL: f64 = 45.0;
/// What a block RAM and a flip-flop are taken to be worth.
const BLOCK_RAM: f64 = 40.0;
const FLIP_FLOP: f64 = 0.125;

impl Solver {
    /// All that can do this work.
    fn all(work: Work) -> Vec<Self> {
        let all = || (1..=work.terms * work.bits).map(|clocks| Folding::new(work, clocks));
        let foldings = || all().filter(|folding| folding.steps > work.stages);
        let dividing = foldings()
            .filter(|f| f.steps > 1 + work.stages && f.digits == 1)
            .filter(|_| work.bits <= MAX_DIVIDING_BITS)
            .map(|folding| Folding { divides: true, ..folding });
        let serial = work.plain.then_some(Self::Serial);
        foldings().chain(dividing).map(Self::Folded).chain(serial).collect()
    }

    /// For one word, without the clock that loads it.
    pub fn clocks(self, work: Work) -> usize {
        match self {
            Self::Folded(folding) => folding.clocks(),
            Self::Serial => {
                let passes = (0..=work.rounds).chain(0..work.degree);
                passes.map(|pass| pass.min(work.degree) + 2).sum::<usize>() + 1
            }
        }
    }

    fn cost(self, work: Work) -> f64 {
        let [bits, rounds, terms] = [work.bits, work.rounds, work.terms].map(|n| n as f64);
        // For each bit of the result: a LUT adds three products.
        let dot = |products: usize| products as f64 / 3.0 + 1.2;
        let Self::Folded(Folding { units, steps, digits, divides, .. }) = self else {
            let flip_flops = (2.0 * rounds + 12.0) * FLIP_FLOP;
            return bits * (3.0 * dot(work.bits) + rounds / 3.0 + 10.0 + flip_flops) + CONTROL;
        };
        let products = if divides { work.bits } else { 2 * work.bits.div_ceil(digits) };
        // Longer rings end in shift-register LUTs.
        let unit = dot(products) + if steps > 2 { 3.0 } else { 1.5 };
        let division = if divides { dot(work.bits) + 3.0 + BLOCK_RAM / bits } else { 0.0 };
        let rest = rounds * 0.7 + 4.0 + 2.0 * terms * FLIP_FLOP;
        bits * (units as f64 * unit + division + rest) + CONTROL
    }
}

impl Schedule {
    /// One folded solver, with the fewest multipliers that keep up with blocks of so many beats.
    /// Where none do, a round a clock. Released latencies rest on this.
    pub fn single(work: Work, words: usize, beats: usize) -> Self {
        let clocks_a_round = ((beats / words).saturating_sub(1) / work.rounds).max(1);
        let solver = Solver::Folded(Folding::new(work, clocks_a_round));
        let schedule = Self { work, solver, solvers: 1, words, period: beats };
        Self { period: beats.max(words * schedule.gap()), ..schedule }
    }

    /// Clocks from one interleaved word's start to the next's. One clock loads a solver.
    pub fn gap(&self) -> usize {
        (self.solver.clocks(self.work) + 1).div_ceil(self.solvers)
    }

    /// From the first word's start until the last is solved.
    pub fn clocks(&self) -> usize {
        (self.words - 1) * self.gap()
            + self.solver.clocks(self.work)
            + usize::from(self.solvers > 1)
    }

    fn cost(&self) -> f64 {
        let merger = (self.solvers - 1).div_ceil(3) * (2 * self.work.degree + 1) * self.work.bits;
        self.solvers as f64 * self.solver.cost(self.work) + merger as f64
    }

    /// The cheapest schedule of this period that takes at most `clocks`; else the least any takes.
    /// The period has a clock for each word.
    pub fn smallest(&self, period: usize, clocks: usize) -> Result<Self, usize> {
        let mut all = Vec::new();
        for solver in Solver::all(self.work) {
            let fewest = (solver.clocks(self.work) + 1).div_ceil(period / self.words);
            // More solvers only bring the words of one block closer together.
            let counts = fewest..=fewest.max(self.words);
            all.extend(counts.map(|solvers| Self { solver, solvers, period, ..*self }));
        }
        let in_time = all.iter().filter(|schedule| schedule.clocks() <= clocks);
        let best = in_time.min_by(|a, b| a.cost().total_cmp(&b.cost()));
        best.copied().ok_or_else(|| all.iter().map(Self::clocks).min().unwrap_or(0))
    }
}
