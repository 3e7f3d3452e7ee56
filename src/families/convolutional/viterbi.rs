//! Viterbi's algorithm in software. A value is positive for a 0 and zero where nothing is known; a
//! path costs the sum of the values at its ones.

use itertools::{Itertools, izip};

use super::model::{Convolutional, Termination};
use crate::error::Result;

const MAX_DEPTH: usize = 4096;
/// Metrics are brought back to zero so often that sums of whole numbers stay exact.
const STEPS_BETWEEN_NORMS: usize = 64;

/// A traceback of bounded depth, as the circuit makes it. After each block it starts from state zero,
/// passes `depth` steps, and keeps what lies before them. The end of a frame is traced as a whole.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Traceback {
    pub depth: usize,
}

impl Traceback {
    /// The clocks for `depth + block` steps, two at once, and two clocks to turn round.
    pub fn block(self) -> usize {
        self.depth + 4
    }

    /// The steps that go before the message of a tail-biting frame: whole laps.
    pub fn warm_up(self, steps: usize) -> usize {
        self.depth.next_multiple_of(steps)
    }
}

impl Convolutional {
    /// The least depth leaves a frame's end its clocks.
    pub(crate) fn traceback(&self, depth: usize) -> Result<Traceback> {
        let least = self.memory() + 8;
        if !(least..=MAX_DEPTH).contains(&depth) {
            let way = format!("--traceback {}", depth.clamp(least, MAX_DEPTH));
            return Err(input_error!(
                "--traceback is outside the limits of {least} to {MAX_DEPTH}"
            )
            .hint(format!("give {way}, or leave it out")));
        }
        // The circuit reads two steps at once.
        Ok(Traceback { depth: depth.next_multiple_of(2) })
    }
}

pub(crate) struct Viterbi<'a> {
    code: &'a Convolutional,
    /// For each distinct branch of a butterfly, each output and each butterfly: 1.0 for a one.
    ones: Vec<Vec<Vec<f32>>>,
    /// Which of those is the branch from the even and the odd state, for an input of 0 and of 1.
    branches: [[usize; 2]; 2],
}

/// What a run through the trellis leaves behind.
struct Survivors {
    /// For each step and state, a bit: the oldest one of the state that its survivor came from.
    decisions: Vec<u8>,
    states: usize,
    steps: usize,
    /// At the end.
    costs: Vec<f64>,
}

impl Survivors {
    /// Fills in the inputs of the steps before `end`, as many as fit, for the path that ends in `state`.
    fn trace(&self, end: usize, mut state: usize, inputs: &mut [bool]) {
        let row = self.states.div_ceil(8);
        for (step, input) in (0..end).rev().zip(inputs.iter_mut().rev()) {
            *input = state >= self.states / 2;
            let oldest = self.decisions[step * row + state / 8] >> (state % 8) & 1;
            state = (state << 1 | usize::from(oldest)) & (self.states - 1);
        }
    }

    fn inputs(&self, end_state: usize, traceback: Option<Traceback>) -> Vec<bool> {
        let (mut inputs, mut floor) = (vec![false; self.steps], 0);
        if let Some(traceback) = traceback {
            for end in (traceback.block()..self.steps).step_by(traceback.block()) {
                self.trace(end, 0, &mut inputs[floor..end]);
                floor = end - traceback.depth;
            }
        }
        self.trace(self.steps, end_state, &mut inputs[floor..]);
        inputs
    }
}

impl<'a> Viterbi<'a> {
    pub fn new(code: &'a Convolutional) -> Self {
        let states = code.states();
        let firsts = [[0, 1], [states, states + 1]].map(|pair| pair.map(|it| code.label(it)));
        let distinct = firsts.as_flattened().iter().copied().unique().collect_vec();
        let ones = |first: usize, output: usize| {
            let one = |even: usize| ((code.label(even) ^ first) >> output & 1) as f32;
            (0..states).step_by(2).map(one).collect()
        };
        let index = |first| distinct.iter().take_while(|&&other| other != first).count();
        Self {
            code,
            ones: (distinct.iter())
                .map(|&first| (0..code.outputs()).map(|output| ones(first, output)).collect())
                .collect(),
            branches: firsts.map(|pair| pair.map(index)),
        }
    }

    /// From one state, or from any. On a tie the even state wins. The loops are plain so that the
    /// compiler makes vectors of them.
    fn run(&self, values: &[f32], start: Option<usize>) -> Survivors {
        let (states, outputs) = (self.code.states(), self.code.outputs());
        let (half, steps) = (states / 2, values.len() / outputs);
        let cost = |state| if start.is_none_or(|it| it == state) { 0.0 } else { f32::INFINITY };
        let (mut metrics, mut next) = ((0..states).map(cost).collect_vec(), vec![0.0; states]);
        let mut branch_costs = vec![vec![0.0_f32; half]; self.ones.len()];
        let (mut chosen, mut taken_off) = (vec![0_u8; states.next_multiple_of(8)], 0.0);
        let mut decisions = Vec::with_capacity(steps * chosen.len() / 8);
        for (step, values) in values.chunks_exact(outputs).enumerate() {
            for (costs, ones) in branch_costs.iter_mut().zip(&self.ones) {
                costs.iter_mut().zip(&ones[0]).for_each(|(cost, one)| *cost = values[0] * one);
                for (value, ones) in values.iter().zip(ones).skip(1) {
                    costs.iter_mut().zip(ones).for_each(|(cost, one)| *cost += value * one);
                }
            }
            for (next, chosen, [even, odd]) in
                izip!(next.chunks_mut(half), chosen.chunks_mut(half), self.branches)
            {
                select(
                    metrics.as_chunks().0,
                    [&branch_costs[even], &branch_costs[odd]],
                    next,
                    chosen,
                );
            }
            // The product gathers the low bits of eight bytes in its top one.
            let packed = |&bytes| {
                (u64::from_le_bytes(bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8
            };
            decisions.extend(chosen.as_chunks().0.iter().map(packed));
            std::mem::swap(&mut metrics, &mut next);
            if step % STEPS_BETWEEN_NORMS == 0 {
                let least = metrics.iter().copied().fold(f32::INFINITY, f32::min);
                metrics.iter_mut().for_each(|metric| *metric -= least);
                taken_off += f64::from(least);
            }
        }
        let costs = metrics.iter().map(|&metric| f64::from(metric) + taken_off).collect();
        Survivors { decisions, states, steps, costs }
    }

    /// The cheapest path that ends where it began. A run from all states at once bounds the cost of
    /// each, so that few need a run of their own.
    fn best_circle(&self, values: &[f32]) -> Vec<bool> {
        let bounds = self.run(values, None).costs;
        let mut best = (f64::INFINITY, Vec::new());
        for state in (0..bounds.len()).sorted_by(|&a, &b| bounds[a].total_cmp(&bounds[b])) {
            if bounds[state] >= best.0 {
                break;
            }
            let survivors = self.run(values, Some(state));
            if survivors.costs[state] < best.0 {
                best = (survivors.costs[state], survivors.inputs(state, None));
            }
        }
        best.1
    }

    /// The message of one frame, from its values in the order sent: the likeliest one, or with a
    /// traceback the circuit's.
    pub fn decode(&self, values: &[f32], traceback: Option<Traceback>) -> Vec<bool> {
        let (code, outputs) = (self.code, self.code.outputs());
        let mut values = code.depunctured(values);
        let steps = (values.len() / outputs).max(code.least_bits() + code.tail());
        values.resize(steps * outputs, 0.0);
        let mut first = 0;
        match (code.termination, traceback) {
            (Termination::TailBiting, None) => return self.best_circle(&values),
            (Termination::TailBiting, Some(traceback)) => {
                first = traceback.warm_up(steps);
                let laps = values.iter().copied().cycle();
                values = laps.take((first + steps + traceback.depth) * outputs).collect();
            }
            // Steps that cost nothing lead the best path into state zero.
            (Termination::None, _) => values.resize((steps + code.memory()) * outputs, 0.0),
            (Termination::ZeroTail, _) => {}
        }
        self.run(&values, Some(0)).inputs(0, traceback)[first..][..steps - code.tail()].to_vec()
    }
}

/// Add, compare and select, for one input of every butterfly.
fn select(pairs: &[[f32; 2]], costs: [&[f32]; 2], next: &mut [f32], chosen: &mut [u8]) {
    let count = next.len();
    let (pairs, chosen) = (&pairs[..count], &mut chosen[..count]);
    let (even, odd) = (&costs[0][..count], &costs[1][..count]);
    for at in 0..count {
        let (from_even, from_odd) = (pairs[at][0] + even[at], pairs[at][1] + odd[at]);
        next[at] = if from_odd < from_even { from_odd } else { from_even };
        chosen[at] = u8::from(from_odd < from_even);
    }
}
