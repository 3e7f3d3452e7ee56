//! Small networks for a linear map over GF(2). Knows nothing of netlists.

mod anneal;
mod buckets;
mod cell;
mod draft;
mod greedy;
mod masks;
mod network;

use std::cmp::min_by_key;

use rayon::prelude::*;

use anneal::{Progress, Run};
pub use cell::Cell;
pub use network::{NEVER, Network, Rules};

/// Annealing keeps a table of all pairs of signals, so larger networks stay as they start.
const MOST_ANNEALED: usize = 12_000;

/// The starts that get a short run of annealing each.
const MOST_RIVALS: usize = 3;

/// The steps that a search may take.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// For each greedy start.
    pub greedy: usize,
    /// For each run of annealing.
    pub annealing: usize,
    /// For each run of the walk among masks, which follows the annealing.
    pub walk: usize,
    pub runs: usize,
}

impl Budget {
    /// What a progress bar will hear of.
    pub fn total(&self) -> u64 {
        (self.annealing + self.walk) as u64 * self.runs as u64
    }
}

/// Greedy solutions from several structures: the smallest that is in time, and its close rivals.
fn starts(given: &Network, flat: Option<&Network>, rules: &Rules, budget: usize) -> Vec<Network> {
    // On a large dense map these structures differ little from the bare rows, which get the most.
    let mut bases = vec![(given.clone(), flat.map_or(budget, |_| budget / 8))];
    if let Some(flat) = flat {
        let merged = buckets::share(flat, flat.outputs);
        // Buckets pay once they hold a few terms each.
        let tallest = (2 * flat.edges() / flat.outputs).max(1).ilog2() as usize;
        let heights = (tallest.saturating_sub(3).max(3)..tallest).filter(|&h| h < flat.outputs);
        bases.extend(heights.map(|height| (buckets::share(&merged, height), budget)));
        bases.extend([(flat.clone(), budget), (merged, budget / 8)]);
        bases.dedup_by(|later, earlier| later.0 == earlier.0);
    }
    let finish = |(base, budget): (Network, usize)| {
        let base = base.hastened(rules);
        // A search takes several looks at every signal.
        match 4 * greedy::work(&base) > budget {
            true => base,
            false => greedy::share(base, rules, budget).hastened(rules),
        }
    };
    let rank =
        |start: &Network| (!start.is_in_time(rules), start.price(&rules.cell), start.edges());
    let mut starts: Vec<Network> = bases.into_par_iter().map(finish).collect();
    starts.sort_by_cached_key(rank);
    starts.dedup_by_key(|start| rank(start));
    let (late, price, _) = rank(&starts[0]);
    starts.truncate(MOST_RIVALS);
    starts.retain(|start| rank(start) < (late, price + price / 12 + 1, 0));
    starts
}

/// The smallest network found for the map of `given`. `flat` is that map without sharing, if it
/// is small enough to write out. One of the two must meet the required times.
pub fn solve(
    given: &Network,
    flat: Option<&Network>,
    rules: &Rules,
    budget: Budget,
    advance: Progress,
) -> Network {
    let mut starts = starts(given, flat, rules, budget.greedy);
    let size = starts[0].terms.len() + starts[0].cells(&rules.cell) / 2;
    if budget.runs == 0 || size > MOST_ANNEALED {
        (0..budget.runs).for_each(|_| advance(budget.annealing + budget.walk));
        return starts.swap_remove(0);
    }
    let best = |runs: Vec<(&Network, u64)>, steps: usize| {
        let run =
            |(start, seed)| anneal::search(start, rules, Run { budget: steps, seed, advance });
        let found = runs.into_par_iter().map(run).min_by_key(|(energy, _)| *energy);
        found.map_or_else(|| given.clone(), |(_, network)| network)
    };
    // A start's size says little of where it leads, so close rivals run a trial first.
    let trial = if starts.len() > 1 { budget.annealing / 12 } else { 0 };
    let winner = best(starts.iter().map(|start| (start, 0)).collect(), trial);
    let runs = (0..budget.runs as u64).map(|seed| (&winner, seed));
    let annealed = best(runs.collect(), budget.annealing - trial * starts.len());
    let Some(flat) = flat.filter(|_| budget.walk > 0) else { return annealed };
    let least = flat.levels(&rules.cell, &rules.arrivals).into_iter().max().unwrap_or(0);
    let walk = |seed: usize| {
        // A walk with much depth to spend loses its way, so most runs take less than they may.
        let most = [least + 2, NEVER, least + 2, least + 3][seed % 4];
        let required_times =
            rules.required_times.iter().map(|&required| required.min(most)).collect();
        let tighter = Rules { required_times, ..rules.clone() };
        let start = annealed.clone().hastened(&tighter);
        let run = Run { budget: budget.walk, seed: seed as u64, advance };
        let found = masks::search(&start, &tighter, run)?;
        Some(found.hastened(rules)).filter(|found| found.is_in_time(rules))
    };
    let found: Vec<Network> = (0..budget.runs).into_par_iter().filter_map(walk).collect();
    let cells = |network: &Network| network.cells(&rules.cell);
    found.into_iter().fold(annealed, |best, found| min_by_key(best, found, cells))
}
