//! Orders the sections as the data flows, so that few signals are read before they are declared.

use std::collections::BTreeSet;

use super::{Block, Signal, SignalId};

/// Takes next the block that reads the fewest signals of blocks still to come; of equals, the first.
pub(super) fn by_flow(mut blocks: Vec<Block>, signals: &[Signal]) -> Vec<Block> {
    let mut driver = vec![None; signals.len()];
    for (id, block) in blocks.iter().enumerate() {
        block.defined().for_each(|signal| driver[signal] = Some(id));
    }
    let foreign = |(id, block): (usize, &Block)| {
        let mut read = BTreeSet::new();
        block.reads(signals, &mut |slice| {
            read.extend(driver[slice.signal].filter(|&from| from != id).map(|_| slice.signal));
        });
        read
    };
    let awaited: Vec<BTreeSet<SignalId>> = blocks.iter().enumerate().map(foreign).collect();
    let mut waiting: Vec<(Block, BTreeSet<SignalId>)> = blocks.drain(..).zip(awaited).collect();
    let bits = |read: &BTreeSet<SignalId>| -> usize {
        read.iter().map(|&signal| signals[signal].width.unwrap_or(1)).sum()
    };
    // A block that defines nothing has no reader to hurry for.
    let rank = |(block, read): &(Block, _)| (block.defined().next().is_none(), bits(read));
    while let Some(next) = (0..waiting.len()).min_by_key(|&at| rank(&waiting[at])) {
        let (block, read) = waiting.remove(next);
        let declared: BTreeSet<SignalId> = block.defined().chain(read).collect();
        waiting.iter_mut().for_each(|(_, read)| read.retain(|signal| !declared.contains(signal)));
        blocks.push(block);
    }
    blocks
}
