//! The weights of the paths that leave the zero state.

use std::collections::BTreeMap;

use petgraph::algo::is_cyclic_directed;
use petgraph::graphmap::DiGraphMap;

use super::model::Convolutional;

/// Paths of one weight that leave the zero state and come back once, summed over the steps of the
/// pattern at which they leave.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
pub(super) struct Term {
    pub weight: usize,
    pub paths: u64,
    /// The ones in all their messages.
    pub bit_errors: u64,
}

impl Convolutional {
    /// The ones that a window sends in a step.
    fn weight(&self, step: usize, window: usize) -> usize {
        (self.label(window) & self.mask(step)).count_ones() as usize
    }

    /// Whether a message with endless ones can give a codeword with only a few.
    pub(super) fn is_catastrophic(&self) -> bool {
        let (period, states) = (self.masks.len(), self.states());
        let branches = itertools::iproduct!(0..period, 0..2 * states);
        // A message that sends nothing between two visits of state zero can be repeated too.
        let node = |step: usize, state: usize| (if state == 0 { 0 } else { step % period }, state);
        let silent =
            branches.filter(|&(step, window)| window > 0 && self.weight(step, window) == 0);
        let edges =
            silent.map(|(step, window)| (node(step, window % states), node(step + 1, window >> 1)));
        is_cyclic_directed(&DiGraphMap::<_, ()>::from_edges(edges))
    }

    /// The most coded bits that one message bit changes.
    pub(super) fn impulse_weight(&self) -> usize {
        let memory = self.memory();
        let from = |first: usize| {
            (0..=memory).map(|age| self.weight(first + age, 1 << (memory - age))).sum()
        };
        (0..self.masks.len()).map(from).max().unwrap_or(0)
    }

    /// Follows every path away from state zero while it weighs less than `bound`. Gives those that
    /// came back, and the steps after which no other was left.
    fn detours(&self, bound: usize) -> (Vec<Term>, usize) {
        let (period, memory) = (self.masks.len(), self.memory());
        let leaving = Term { weight: 0, paths: 1, bit_errors: 0 };
        let mut open: BTreeMap<_, _> = (0..period).map(|step| ((step, 0, 0), leaving)).collect();
        let (mut closed, mut length) = (BTreeMap::new(), 0);
        while !open.is_empty() {
            length += 1;
            for ((step, state, _), from) in std::mem::take(&mut open) {
                for input in usize::from(state == 0)..2 {
                    let window = input << memory | state;
                    let weight = from.weight + self.weight(step, window);
                    let to: &mut Term = match window >> 1 {
                        _ if weight >= bound => continue,
                        0 => closed.entry(weight).or_default(),
                        next => open.entry(((step + 1) % period, next, weight)).or_default(),
                    };
                    let errors = from.bit_errors.saturating_add(from.paths * input as u64);
                    to.weight = weight;
                    to.paths = to.paths.saturating_add(from.paths);
                    to.bit_errors = to.bit_errors.saturating_add(errors);
                }
            }
        }
        (closed.into_values().collect(), length)
    }

    pub(super) fn free_distance(&self) -> usize {
        self.detours(self.impulse_weight() + 1).0[0].weight
    }

    /// The terms whose weights are the free distance and the next few.
    pub(super) fn spectrum(&self) -> Vec<Term> {
        self.detours(self.free_distance() + 7).0
    }

    /// A traceback starts in state zero, whose survivor may lie about the free distance behind the
    /// best. After this many steps, a path that has not met the best one has lost more than twice that.
    pub(crate) fn default_traceback(&self) -> usize {
        let steps = self.detours(2 * self.free_distance() + 1).1;
        steps.max(4 * (self.memory() + 2)).next_multiple_of(4)
    }
}
