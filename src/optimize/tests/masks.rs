//! The walk among masks.

use crate::optimize::linear::{Budget, Cell, NEVER, Network, Rules, solve};

/// With hardly any annealing before it.
fn walked(rows: Vec<Vec<usize>>, arrivals: Vec<u32>, required: u32, walk: usize) -> usize {
    let (cell, required_times) = (Cell::new(2), vec![required; rows.len()]);
    let given = Network::from_rows(arrivals.len(), rows);
    let rules = Rules { cell, arrivals, required_times, cancellation: true };
    let budget = Budget { greedy: 100_000, annealing: 0, walk, runs: 2 };
    let found = solve(&given, Some(&given), &rules, budget, &|_| ());
    assert!(found.equivalent(&given) && found.is_in_time(&rules));
    found.cells(&cell)
}

#[test]
fn it_finds_the_cancellation_of_boyar_and_peralta() {
    let rows = || vec![vec![0, 1], vec![0, 1, 2], vec![0, 1, 2, 3], vec![1, 2, 3]];
    assert_eq!([0, 100_000].map(|walk| walked(rows(), vec![0; 4], NEVER, walk)), [5, 4]);
}

#[test]
fn random_maps_stay_exact_and_in_time() {
    let mut saved = 0;
    for seed in 0..30 {
        let mut random = fastrand::Rng::with_seed(seed);
        // Narrow maps have rows that are empty, alike, or a bare input.
        let columns = random.usize(3..12);
        let arrivals: Vec<u32> = (0..columns).map(|_| random.u32(..2)).collect();
        let rows: Vec<Vec<usize>> =
            (0..8).map(|_| (0..columns).filter(|_| random.bool()).collect()).collect();
        let required = [5, 6, NEVER][seed as usize % 3];
        let [greedy, found] =
            [0, 200_000].map(|walk| walked(rows.clone(), arrivals.clone(), required, walk));
        saved += greedy - found;
    }
    assert!(saved >= 10, "{saved}");
}
