//! Orders the sections as the data flows, so that few signals are read before they are declared.

use std::collections::{BTreeMap, BTreeSet};

use super::tree::{Block, Signal};

/// Signals that one block drives and the same others read.
struct Link {
    driver: usize,
    readers: BTreeSet<usize>,
    bits: usize,
}

fn links(blocks: &[Block], signals: &[Signal]) -> Vec<Link> {
    let mut readers = vec![BTreeSet::new(); signals.len()];
    for (id, block) in blocks.iter().enumerate() {
        block.reads(signals, &mut |slice| _ = readers[slice.signal].insert(id));
    }
    let mut bits = BTreeMap::new();
    for (id, block) in blocks.iter().enumerate() {
        for signal in block.defined() {
            let link = (id, std::mem::take(&mut readers[signal]));
            *bits.entry(link).or_default() += signals[signal].bits();
        }
    }
    bits.into_iter().map(|((driver, readers), bits)| Link { driver, readers, bits }).collect()
}

/// Starts from the order of building, and moves one block at a time while that leaves fewer bits to
/// be declared ahead.
pub(super) fn by_flow(blocks: Vec<Block>, signals: &[Signal]) -> Vec<Block> {
    let links = links(&blocks, signals);
    let ahead = |order: &Vec<usize>| -> usize {
        let mut places = vec![0; order.len()];
        order.iter().enumerate().for_each(|(place, &id)| places[id] = place);
        let is_early =
            |link: &&Link| link.readers.iter().any(|&id| places[id] < places[link.driver]);
        links.iter().filter(is_early).map(|link| link.bits).sum()
    };
    let mut order: Vec<usize> = (0..blocks.len()).collect();
    let mut has_moved = true;
    while std::mem::take(&mut has_moved) {
        for id in 0..blocks.len() {
            let moved = |place: usize| {
                let mut order: Vec<usize> =
                    order.iter().copied().filter(|&other| other != id).collect();
                order.insert(place, id);
                order
            };
            if let Some(best) = (0..blocks.len())
                .map(moved)
                .min_by_key(ahead)
                .filter(|best| ahead(best) < ahead(&order))
            {
                (order, has_moved) = (best, true);
            }
        }
    }
    let mut blocks: Vec<Option<Block>> = blocks.into_iter().map(Some).collect();
    order.into_iter().filter_map(|id| blocks[id].take()).collect()
}
