//! The cells of a target: what a tree of them costs, and how deep it is.
//!
//! The allowances for synthesis were fitted to the ABC of Yosys 0.23, the tool of the benchmarks'
//! gates, lut4 and lut6 flows. Which circuits set each figure was not recorded, and none has been
//! fitted again to a later Yosys or to a vendor's tool.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The price of one cell.
pub const UNIT: i64 = 960;

/// Arrivals further apart than this count as this far apart, which keeps loads within 64 bits.
const SPAN: usize = 14;

/// The most terms of a sum that synthesis packs into tables without waste (Yosys 0.23).
const LONG: usize = 16;

#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub inputs: usize,
    /// Its trees keep their depth when synthesis reshapes them. That now and then turns
    /// `(a ^ b) ^ c` into `(a ^ c) ^ b`, which costs a level if `c` is late: so gates join their
    /// terms in pairs first. It cannot fill every table of a long sum, nor keep early and late
    /// terms in their own tables: so such sums leave inputs spare.
    pub has_margin: bool,
    /// Synthesis keeps the cells as they are.
    pub kept: bool,
    /// `inputs` to the power of the index.
    pub powers: [u64; SPAN + 1],
}

impl Cell {
    pub fn new(inputs: usize) -> Self {
        let powers = std::array::from_fn(|power| (inputs as u64).pow(power as u32));
        Self { inputs, has_margin: false, kept: false, powers }
    }

    fn pairs_first(&self, terms: usize) -> bool {
        self.has_margin && self.inputs == 2 && terms > 2
    }

    /// The cells that join this many terms.
    pub fn count(&self, terms: usize) -> usize {
        terms.saturating_sub(1).div_ceil(self.inputs - 1)
    }

    /// What a sum of this many terms is expected to cost after synthesis, in [`UNIT`]s. Synthesis
    /// reshapes a tree whose gates have one user each, and then cannot fill every cell: with
    /// Yosys 0.23, a sum of several tables is put at 1.3 for the first and 1.2 for each other.
    pub fn price(&self, terms: usize) -> i64 {
        let least = self.count(terms) as i64 * UNIT;
        if self.inputs == 2 || self.kept || terms <= self.inputs {
            return least;
        }
        let beyond = (terms - self.inputs) as i64 * UNIT / (self.inputs as i64 - 1);
        least.max((UNIT * 13 + beyond * 12) / 10)
    }

    /// The share that a term at `level` takes of a tree that ends at `top`. By Kraft's inequality
    /// the tree exists if the shares add up to no more than `load(top, top)`.
    #[inline]
    pub fn load(&self, level: u32, top: u32) -> u64 {
        self.powers[SPAN.saturating_sub((top - level) as usize)]
    }

    /// The load of terms that are taken two at a time, the latest first.
    fn load_in_pairs(&self, terms: impl Iterator<Item = u32>, top: u32) -> u64 {
        let mut counts = [0; SPAN + 1];
        let mut earliest = 0;
        for level in terms {
            let before = SPAN.min((top - level) as usize);
            counts[before] += 1;
            earliest = earliest.max(before);
        }
        let (mut load, mut seen) = (0, 0u64);
        for (before, count) in counts[..=earliest].iter().enumerate() {
            load += ((seen + count).div_ceil(2) - seen.div_ceil(2)) << (SPAN + 1 - before);
            seen += count;
        }
        load
    }

    /// The least level at which a tree joins terms at these levels, and how full that tree is, in
    /// [`UNIT`]s.
    #[inline]
    pub fn fill(&self, terms: impl ExactSizeIterator<Item = u32> + Clone) -> (u32, i64) {
        let mut top = terms.clone().max().unwrap_or(0);
        let load = if self.pairs_first(terms.len()) {
            self.load_in_pairs(terms, top)
        } else {
            let count = terms.len();
            let load: u64 = terms.map(|level| self.load(level, top)).sum();
            let is_mixed = top > 1 && load < count as u64 * self.powers[SPAN];
            match self.has_margin {
                // Both margins are fitted to Yosys 0.23. Without the second, it added a level in
                // about one run in four.
                true if count > LONG => load + load / 3,
                true if count > self.inputs && is_mixed => {
                    load + 2 * load / (self.inputs as u64 - 1)
                }
                _ => load,
            }
        };
        let mut capacity = self.powers[SPAN];
        while load > capacity {
            capacity *= self.inputs as u64;
            top += 1;
        }
        (top, (load / (capacity / UNIT as u64)) as i64)
    }

    #[inline]
    pub fn level(&self, terms: impl ExactSizeIterator<Item = u32> + Clone) -> u32 {
        self.fill(terms).0
    }

    /// Builds the tree with the fewest cells and the least level, by Huffman's method. `join` makes
    /// one cell.
    pub fn tree<T: Copy + Ord>(
        &self,
        terms: impl Iterator<Item = (u32, T)>,
        mut join: impl FnMut(&[T]) -> T,
    ) -> (u32, T) {
        let mut terms: Vec<(u32, T)> = terms.collect();
        if self.pairs_first(terms.len()) {
            terms.sort_unstable();
            let pair = |pair: &[(u32, T)]| match *pair {
                [(_, early), (level, late)] => (level + 1, join(&[early, late])),
                _ => pair[0],
            };
            terms = terms.rchunks(2).map(pair).collect();
        }
        let mut heap: BinaryHeap<_> = terms.into_iter().map(Reverse).collect();
        loop {
            match heap.len() {
                0 => return (0, join(&[])),
                1 => return heap.into_vec()[0].0,
                count => {
                    let taken = (0..(count - 2) % (self.inputs - 1) + 2).filter_map(|_| heap.pop());
                    let (levels, operands): (Vec<u32>, Vec<T>) = taken.map(|term| term.0).unzip();
                    heap.push(Reverse((levels[levels.len() - 1] + 1, join(&operands))));
                }
            }
        }
    }
}
