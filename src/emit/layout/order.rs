//! Orders the sections as the data flows, so that few signals are read before they are declared.

use std::collections::BTreeMap;

use super::reads::readers;
use super::tree::{Block, Signal};

/// Starts from the order of building, and moves one block at a time while that leaves fewer bits to
/// be declared ahead.
pub(super) fn by_flow(blocks: Vec<Block>, signals: &[Signal]) -> Vec<Block> {
    // The bits that one block drives and the same others read.
    let (readers, mut links) = (readers(&blocks, signals), BTreeMap::<_, usize>::new());
    for (driver, block) in blocks.iter().enumerate() {
        for signal in block.defined() {
            *links.entry((driver, &readers[signal])).or_default() += signals[signal].bits();
        }
    }
    let ahead = |order: &Vec<usize>| -> usize {
        let mut places = vec![0; order.len()];
        order.iter().enumerate().for_each(|(place, &id)| places[id] = place);
        let early = links.iter().filter(|((driver, readers), _)| {
            readers.iter().any(|&reader| places[reader] < places[*driver])
        });
        early.map(|(_, bits)| bits).sum()
    };
    let mut order: Vec<usize> = (0..blocks.len()).collect();
    let mut has_moved = true;
    while std::mem::take(&mut has_moved) {
        for id in 0..blocks.len() {
            let others: Vec<usize> = order.iter().copied().filter(|&other| other != id).collect();
            let moved = |place: usize| [&others[..place], &[id], &others[place..]].concat();
            let best = (0..blocks.len()).map(moved).min_by_key(ahead);
            if let Some(best) = best.filter(|best| ahead(best) < ahead(&order)) {
                (order, has_moved) = (best, true);
            }
        }
    }
    let mut blocks: Vec<Option<Block>> = blocks.into_iter().map(Some).collect();
    order.into_iter().filter_map(|id| blocks[id].take()).collect()
}
