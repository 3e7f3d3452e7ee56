//! Extracts the group of terms that saves the most, again and again: Paar's method, widened from
//! pairs to a cell's inputs and held to the required times. Gains are refreshed lazily.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::network::{NEVER, Network, Rules, Signal};

/// Terms that several sums have in common.
#[derive(Default)]
struct Group {
    terms: Vec<Signal>,
    sums: Vec<Signal>,
    /// Cell inputs saved, less those of the new cell.
    gain: usize,
}

struct Greedy<'a> {
    rules: &'a Rules,
    network: Network,
    users: Vec<Vec<Signal>>,
    levels: Vec<u32>,
    /// For each sum, the level that it must not pass and the load that it can still take.
    slack: Vec<(u32, u64)>,
    counts: Vec<usize>,
    work: usize,
}

/// The steps that one look at every signal takes.
pub fn work(network: &Network) -> usize {
    network.terms.iter().map(|terms| terms.len().pow(2)).sum()
}

/// Past `budget` steps, a group is taken without checking that it is still the best.
pub fn share(network: Network, rules: &Rules, budget: usize) -> Network {
    let mut greedy = Greedy::new(network, rules);
    let signals = 0..greedy.network.terms.len();
    let mut queue: BinaryHeap<_> = signals.map(|seed| (usize::MAX, Reverse(seed))).collect();
    while let Some((_, Reverse(seed))) = queue.pop() {
        let group = greedy.grow(seed);
        if group.gain == 0 {
            continue;
        }
        queue.push((group.gain, Reverse(seed)));
        if greedy.work > budget || queue.peek().is_some_and(|best| best.0 <= group.gain) {
            queue.push((group.gain, Reverse(greedy.extract(group))));
        }
    }
    greedy.network.simplified()
}

impl<'a> Greedy<'a> {
    fn new(network: Network, rules: &'a Rules) -> Self {
        let (users, mut levels) = (network.users(), network.levels(&rules.cell, &rules.arrivals));
        for (output, &required) in network.output_signals().zip(&rules.required_times) {
            if users[output].is_empty() {
                levels[output] = levels[output].max(required);
            }
        }
        let unbounded = rules.required_times.iter().all(|&required| required >= NEVER);
        let slack = (network.terms.iter().zip(&levels))
            .map(|(terms, &level)| {
                let top = if unbounded { NEVER } else { level };
                let load = terms.iter().map(|&term| rules.cell.load(levels[term], top)).sum();
                (top, rules.cell.load(top, top).saturating_sub(load))
            })
            .collect();
        let counts = vec![0; levels.len()];
        Self { rules, network, users, levels, slack, counts, work: 0 }
    }

    fn level_of(&self, terms: &[Signal]) -> u32 {
        1 + terms.iter().map(|&term| self.levels[term]).max().unwrap_or(0)
    }

    /// The slack that `sum` has left once `terms` are one cell, if it can wait for that cell.
    fn slack_after(&self, sum: Signal, terms: &[Signal]) -> Option<u64> {
        let ((top, slack), cell) = (self.slack[sum], &self.rules.cell);
        let level = Some(self.level_of(terms)).filter(|&level| level <= top)?;
        let freed: u64 = terms.iter().map(|&term| cell.load(self.levels[term], top)).sum();
        (slack + freed).checked_sub(cell.load(level, top))
    }

    /// The term that most sums of `group` have besides its own, and that can join them in time.
    fn companion(&mut self, group: &Group) -> Option<Signal> {
        let mut seen = Vec::new();
        let latest = self.level_of(&group.terms) - 1;
        for &sum in &group.sums {
            let ((top, slack), cell) = (self.slack[sum], &self.rules.cell);
            self.work += self.network.terms[sum].len();
            for &term in &self.network.terms[sum] {
                let level = self.levels[term];
                // Terms of one level fill a cell without waste; others need slack.
                if level == latest || slack >= cell.load(level.max(latest), top) {
                    if self.counts[term] == 0 {
                        seen.push(term);
                    }
                    self.counts[term] += 1;
                }
            }
        }
        group.terms.iter().for_each(|&term| self.counts[term] = 0);
        let rank = |&term: &Signal| {
            let apart = self.levels[term].abs_diff(latest);
            (self.counts[term], Reverse(apart), Reverse(self.users[term].len()))
        };
        let best = seen.iter().copied().max_by_key(rank).filter(|&term| self.counts[term] > 1);
        seen.iter().for_each(|&term| self.counts[term] = 0);
        best
    }

    /// The best group that grows from `seed` a companion at a time.
    fn grow(&mut self, seed: Signal) -> Group {
        let width = self.rules.cell.inputs;
        let mut group = Group { terms: vec![seed], sums: self.users[seed].clone(), gain: 0 };
        let mut best = Group::default();
        while group.terms.len() < width && group.sums.len() > 1 {
            let Some(term) = self.companion(&group) else { break };
            group.terms.push(term);
            group.sums.retain(|sum| self.users[term].binary_search(sum).is_ok());
            let in_time = |&sum: &Signal| self.slack_after(sum, &group.terms).is_some();
            let sums: Vec<Signal> = group.sums.iter().copied().filter(in_time).collect();
            let gain = (sums.len() * (group.terms.len() - 1)).saturating_sub(width - 1);
            if gain > best.gain {
                best = Group { terms: group.terms.clone(), sums, gain };
            }
        }
        best
    }

    fn extract(&mut self, group: Group) -> Signal {
        let (shared, level) = (self.network.add(group.terms.clone()), self.level_of(&group.terms));
        for &sum in &group.sums {
            self.slack[sum].1 = self.slack_after(sum, &group.terms).unwrap_or(0);
            self.network.terms[sum].retain(|term| !group.terms.contains(term));
            self.network.terms[sum].push(shared);
        }
        for &term in &group.terms {
            self.users[term].retain(|sum| group.sums.binary_search(sum).is_err());
            self.users[term].push(shared);
        }
        self.users.push(group.sums);
        self.levels.push(level);
        self.slack.push((level, 0));
        self.counts.push(0);
        shared
    }
}
