//! The lengths of codewords, from whole-number weights that are all above zero.

use std::collections::VecDeque;

use num_bigint::BigUint;
use num_traits::Zero;

/// A node of Huffman's tree. The leaves are numbered as the weights are, and merges follow them.
pub(crate) type Node = usize;

#[derive(Clone, Debug)]
pub(crate) struct Merge {
    pub children: Vec<Node>,
    pub weight: BigUint,
}

/// The leaves of weight zero that make every merge a full one.
fn padding(count: usize, radix: usize) -> usize {
    (count - 1).next_multiple_of(radix - 1) - (count - 1)
}

/// The lightest first. Of equals the later symbol comes first, so it never gets the shorter word.
fn ascending(weights: &[BigUint]) -> Vec<Node> {
    let mut order: Vec<Node> = (0..weights.len()).rev().collect();
    order.sort_by_key(|&leaf| &weights[leaf]);
    order
}

/// Huffman's merges, by two queues. A tie goes to the leaf, which keeps the longest word short.
pub(crate) fn merges(weights: &[BigUint], radix: usize) -> Vec<Merge> {
    let mut leaves = VecDeque::from(ascending(weights));
    let (mut merges, mut used) = (Vec::<Merge>::new(), 0);
    let mut size = radix - padding(weights.len(), radix);
    while leaves.len() + merges.len() - used > 1 {
        let mut merge = Merge { children: Vec::new(), weight: BigUint::zero() };
        for _ in 0..std::mem::replace(&mut size, radix) {
            let is_lighter =
                |&leaf: &Node| merges.get(used).is_none_or(|other| weights[leaf] <= other.weight);
            if let Some(leaf) = leaves.front().copied().filter(is_lighter) {
                leaves.pop_front();
                merge.weight += &weights[leaf];
                merge.children.push(leaf);
            } else {
                merge.weight += &merges[used].weight;
                merge.children.push(weights.len() + used);
                used += 1;
            }
        }
        merges.push(merge);
    }
    merges
}

pub(super) fn huffman(weights: &[BigUint], radix: usize) -> Vec<usize> {
    let merges = merges(weights, radix);
    let mut depths = vec![0; weights.len() + merges.len()];
    for (index, merge) in merges.iter().enumerate().rev() {
        for &child in &merge.children {
            depths[child] = depths[weights.len() + index] + 1;
        }
    }
    depths[..weights.len()].iter().map(|&depth| depth.max(1)).collect()
}

/// The best lengths of at most `limit`, by Larmore and Hirschberg's package-merge, in time
/// proportional to symbols times `limit`. There must be two symbols or more, and room for them.
pub(super) fn limited(weights: &[BigUint], radix: usize, limit: usize) -> Vec<usize> {
    let (order, padding, zero) =
        (ascending(weights), padding(weights.len(), radix), BigUint::zero());
    let leaves: Vec<&BigUint> =
        std::iter::repeat_n(&zero, padding).chain(order.iter().map(|&i| &weights[i])).collect();
    // For each depth from the greatest, which of its items, lightest first, are leaves.
    let mut levels: Vec<Vec<bool>> = Vec::new();
    let mut packages: Vec<BigUint> = Vec::new();
    for _ in 0..limit {
        let mut items: Vec<(&BigUint, bool)> = leaves.iter().map(|&leaf| (leaf, true)).collect();
        items.extend(packages.iter().map(|package| (package, false)));
        items.sort_by_key(|&(weight, _)| weight);
        levels.push(items.iter().map(|&(_, is_leaf)| is_leaf).collect());
        packages = items.chunks_exact(radix).map(|c| c.iter().map(|item| item.0).sum()).collect();
    }
    let mut lengths = vec![0; weights.len()];
    let mut packages = (leaves.len() - 1) / (radix - 1);
    for level in levels.iter().rev() {
        let chosen = &level[..packages * radix];
        let leaves = chosen.iter().filter(|&&is_leaf| is_leaf).count();
        order[..leaves.saturating_sub(padding)].iter().for_each(|&leaf| lengths[leaf] += 1);
        packages = chosen.len() - leaves;
    }
    lengths
}

/// ceil(log 1/p) in the radix, and at least 1.
pub(super) fn shannon_fano(weights: &[BigUint], radix: usize) -> Vec<usize> {
    // The least weight that each length serves.
    let mut least = vec![weights.iter().sum::<BigUint>()];
    while let Some(last) = least.last().filter(|last| last.bits() > 1) {
        least.push((last + (radix - 1)) / radix);
    }
    weights.iter().map(|weight| least.partition_point(|least| least > weight).max(1)).collect()
}
