//! How many solvers there are, how far each is folded, and when each word starts.

use super::folding::{Folding, Work};

#[derive(Clone, Copy, Debug)]
pub(super) struct Schedule {
    pub folding: Folding,
    /// They take the words in turn.
    pub solvers: usize,
    /// Clocks from one interleaved word's start to the next's.
    pub gap: usize,
    /// Clocks from one block to the next.
    pub period: usize,
}

/// LUTs of six inputs for the counters and the length of a solver, as Yosys 0.71 maps them.
const CONTROL: usize = 45;

impl Schedule {
    fn new(folding: Folding, solvers: usize, words: usize, beats: usize) -> Self {
        // One more clock loads a solver.
        let gap = (folding.clocks() + 1).div_ceil(solvers);
        Self { folding, solvers, gap, period: beats.max(words * gap) }
    }

    /// One solver, or at `line_rate` the fewest that keep up, with the fewest multipliers that do.
    pub fn usual(work: Work, words: usize, beats: usize, line_rate: bool) -> Self {
        let share = (beats / words).max(1);
        let solvers = if line_rate { (work.rounds + 1).div_ceil(share) } else { 1 };
        let clocks_a_round = ((solvers * share - 1) / work.rounds).max(1);
        Self::new(Folding::new(work, clocks_a_round), solvers, words, beats)
    }

    /// From the first word's start until the last is solved.
    pub fn clocks(&self, words: usize) -> usize {
        (words - 1) * self.gap + self.folding.clocks() + usize::from(self.solvers > 1)
    }

    /// About how many LUTs of six inputs the solvers take, in a field of `bits` bits.
    fn cost(&self, bits: usize) -> usize {
        let Folding { rounds, units, digits, .. } = self.folding;
        let products = (2 * bits.div_ceil(digits)).div_ceil(3) + 1;
        // Beside its products, a unit has a multiplexer and the rest of two rings.
        let solver = (units * (products + 3) + rounds + 4) * bits + CONTROL;
        self.solvers * solver + (self.solvers - 1) * rounds * bits / 2
    }

    /// The cheapest schedule that is as fast, and takes at most `clocks`; else the least any takes.
    pub fn smallest_within(&self, bits: usize, words: usize, clocks: usize) -> Result<Self, usize> {
        let Folding { rounds, terms, .. } = self.folding;
        let (work, share) = (Work { rounds, terms, bits }, self.period / words);
        let mut all = Vec::new();
        for folding in (1..=terms * bits).map(|clocks| Folding::new(work, clocks)) {
            let fewest = (folding.clocks() + 1).div_ceil(share);
            // More solvers only bring the words of one block closer together.
            for solvers in fewest..=fewest.max(words) {
                all.push(Self { period: self.period, ..Self::new(folding, solvers, words, 0) });
            }
        }
        let in_time = all.iter().filter(|schedule| schedule.clocks(words) <= clocks);
        let best = in_time.min_by_key(|schedule| (schedule.cost(bits), schedule.clocks(words)));
        best.copied().ok_or_else(|| all.iter().map(|all| all.clocks(words)).min().unwrap_or(0))
    }
}
