//! A linear map as a graph of sums with any number of terms.

use std::cmp::Reverse;

use super::cell::Cell;

/// An index into [`Network::terms`].
pub type Signal = usize;

/// A required time that nothing misses.
pub const NEVER: u32 = u32::MAX / 2;

/// What a network has to meet.
#[derive(Clone, Debug)]
pub struct Rules {
    pub cell: Cell,
    /// The level of each input.
    pub arrivals: Vec<u32>,
    /// The highest level allowed for each output.
    pub required_times: Vec<u32>,
    /// Whether a sum may take in a signal twice, so that it cancels.
    pub cancellation: bool,
}

/// The signals are the inputs, then the outputs, then the shared sums, in no topological order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Network {
    pub inputs: usize,
    pub outputs: usize,
    /// For each signal, the distinct signals that it adds. Inputs have none.
    pub terms: Vec<Vec<Signal>>,
}

/// Sorts `terms` and drops those that occur an even number of times.
fn cancel(terms: &mut Vec<Signal>) {
    terms.sort_unstable();
    *terms = terms.chunk_by(|a, b| a == b).filter(|run| run.len() % 2 == 1).map(|r| r[0]).collect();
}

impl Network {
    /// One sum for each row.
    pub fn from_rows(inputs: usize, rows: Vec<Vec<Signal>>) -> Self {
        let (outputs, mut terms) = (rows.len(), vec![Vec::new(); inputs]);
        terms.extend(rows);
        Self { inputs, outputs, terms }
    }

    pub fn output_signals(&self) -> std::ops::Range<Signal> {
        self.inputs..self.inputs + self.outputs
    }

    pub fn add(&mut self, terms: Vec<Signal>) -> Signal {
        self.terms.push(terms);
        self.terms.len() - 1
    }

    pub fn cells(&self, cell: &Cell) -> usize {
        self.terms.iter().map(|terms| cell.count(terms.len())).sum()
    }

    pub fn price(&self, cell: &Cell) -> i64 {
        self.terms.iter().map(|terms| cell.price(terms.len())).sum()
    }

    pub fn edges(&self) -> usize {
        self.terms.iter().map(Vec::len).sum()
    }

    /// For each signal, the sums that it is a term of.
    pub fn users(&self) -> Vec<Vec<Signal>> {
        let mut users = vec![Vec::new(); self.terms.len()];
        for (sum, terms) in self.terms.iter().enumerate() {
            terms.iter().for_each(|&term| users[term].push(sum));
        }
        users
    }

    /// The sums that the outputs need, each after its terms.
    pub fn order(&self) -> Vec<Signal> {
        let (mut order, mut seen) = (Vec::new(), vec![false; self.terms.len()]);
        let mut stack: Vec<(Signal, bool)> =
            self.output_signals().rev().map(|output| (output, false)).collect();
        while let Some((sum, expanded)) = stack.pop() {
            if expanded {
                order.push(sum);
            } else if sum >= self.inputs && !std::mem::replace(&mut seen[sum], true) {
                stack.push((sum, true));
                stack.extend(self.terms[sum].iter().map(|&term| (term, false)));
            }
        }
        order
    }

    pub fn levels(&self, cell: &Cell, arrivals: &[u32]) -> Vec<u32> {
        let mut levels = arrivals.to_vec();
        levels.resize(self.terms.len(), 0);
        for sum in self.order() {
            levels[sum] = cell.level(self.terms[sum].iter().map(|&term| levels[term]));
        }
        levels
    }

    /// Drops unused sums, and dissolves those with one user or one term. Neither costs a cell or a
    /// level.
    pub fn simplified(&self) -> Self {
        let order = self.order();
        let mut uses = vec![0; self.terms.len()];
        order.iter().flat_map(|&sum| &self.terms[sum]).for_each(|&term| uses[term] += 1);
        let fixed = self.inputs + self.outputs;
        let mut result = Self::from_rows(self.inputs, vec![Vec::new(); self.outputs]);
        let mut renamed: Vec<Option<Signal>> =
            (0..self.terms.len()).map(|signal| (signal < fixed).then_some(signal)).collect();
        for &sum in &order {
            if sum >= fixed && (uses[sum] < 2 || self.terms[sum].len() < 2) {
                continue;
            }
            let (mut terms, mut stack) = (Vec::new(), self.terms[sum].clone());
            while let Some(term) = stack.pop() {
                match renamed[term] {
                    Some(kept) => terms.push(kept),
                    None => stack.extend(&self.terms[term]),
                }
            }
            cancel(&mut terms);
            match sum < fixed {
                true => result.terms[sum] = terms,
                false => renamed[sum] = Some(result.add(terms)),
            }
        }
        // A term that cancelled may have left a sum with a single user.
        if result.terms.len() < self.terms.len() { result.simplified() } else { result }
    }

    /// The same map with no sharing, unless that takes more than `limit` steps.
    pub fn flattened(&self, limit: usize) -> Option<Self> {
        let mut rows: Vec<Vec<Signal>> = (0..self.inputs).map(|input| vec![input]).collect();
        rows.resize(self.terms.len(), Vec::new());
        let mut left = limit;
        for sum in self.order() {
            left = left.checked_sub(self.terms[sum].iter().map(|&term| rows[term].len()).sum())?;
            let mut row = self.terms[sum].iter().flat_map(|&term| &rows[term]).copied().collect();
            cancel(&mut row);
            rows[sum] = row;
        }
        Some(Self::from_rows(self.inputs, rows.drain(self.output_signals()).collect()))
    }

    pub fn is_in_time(&self, rules: &Rules) -> bool {
        let levels = self.levels(&rules.cell, &rules.arrivals);
        levels[self.output_signals()]
            .iter()
            .zip(&rules.required_times)
            .all(|(level, due)| level <= due)
    }

    /// Dissolves late terms into the outputs that miss their required times. That meets every
    /// such time which the flattened network meets.
    pub fn hastened(mut self, rules: &Rules) -> Self {
        while !self.is_in_time(rules) && self.dissolve_late_terms(rules) {
            self = self.simplified();
        }
        self
    }

    /// Says whether there were any.
    fn dissolve_late_terms(&mut self, rules: &Rules) -> bool {
        let mut changed = false;
        let mut levels = self.levels(&rules.cell, &rules.arrivals);
        for sum in self.order() {
            let required = rules.required_times.get(sum - self.inputs).copied().unwrap_or(NEVER);
            loop {
                levels[sum] = rules.cell.level(self.terms[sum].iter().map(|&term| levels[term]));
                let sums = self.terms[sum].iter().copied().filter(|&term| term >= self.inputs);
                let mut late: Vec<Signal> = sums.filter(|_| levels[sum] > required).collect();
                if late.is_empty() {
                    break;
                }
                late.sort_by_key(|&term| (Reverse(levels[term]), self.terms[term].len()));
                // One at a time would take quadratic time on a long sum.
                for &term in &late[..late.len().div_ceil(16)] {
                    let added = [&self.terms[term][..], &[term]].concat();
                    self.terms[sum].extend(added);
                }
                cancel(&mut self.terms[sum]);
                changed = true;
            }
        }
        changed
    }

    /// Whether both compute the same map: exactly, on the unit vectors, 64 at a time.
    pub fn equivalent(&self, other: &Self) -> bool {
        let columns = |network: &Self, order: &[Signal], first: usize| {
            let mut values = vec![0u64; network.terms.len()];
            (first..network.inputs.min(first + 64)).for_each(|i| values[i] = 1 << (i - first));
            for &sum in order {
                values[sum] = network.terms[sum].iter().fold(0, |value, &t| value ^ values[t]);
            }
            values[network.output_signals()].to_vec()
        };
        let (ours, theirs) = (self.order(), other.order());
        let mut blocks = (0..self.inputs).step_by(64);
        blocks.all(|first| columns(self, &ours, first) == columns(other, &theirs, first))
    }
}
