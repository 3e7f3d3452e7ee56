//! Maximum-likelihood decoding of a short binary code from soft values.

use super::BlockCode;
use crate::algebra::Symbol;
use crate::error::Result;

/// Additions for one word.
const MAX_WORK: usize = 1 << 23;

/// The cheaper of two searches. Both have a number for each position: its column of G, or of H.
pub(crate) enum Likeliest {
    /// The Hadamard transform of the values, summed by their columns of G, is their correlation with
    /// every codeword. For a first-order Reed-Muller code that is the usual fast decoder.
    Hadamard { columns: Vec<usize>, k: usize },
    /// Viterbi's algorithm on the trellis whose states are the syndromes so far.
    Syndromes { columns: Vec<usize>, checks: usize },
}

impl Likeliest {
    /// With its additions for one word.
    pub fn new(code: &BlockCode) -> Result<(Self, usize)> {
        let (n, k, checks) = (code.n(), code.k(), code.redundancy());
        let (by_messages, by_syndromes) = ((k << k.min(24)) + n, n << checks.min(24));
        refuse_if!(
            by_messages.min(by_syndromes) > MAX_WORK,
            "soft decoding of this code is past the limit: k 2^k or n 2^(n-k) may be {MAX_WORK}"
        )
        .hint("leave out --soft, for hard decisions")?;
        let columns = |matrix: crate::algebra::Matrix| {
            (0..n)
                .map(|at| {
                    matrix.column(at).iter().rfold(0, |all, &bit| all << 1 | usize::from(bit))
                })
                .collect()
        };
        Ok(match by_messages <= by_syndromes {
            true => (Self::Hadamard { columns: columns(code.generator()), k }, by_messages),
            false => {
                (Self::Syndromes { columns: columns(code.standard_check()), checks }, by_syndromes)
            }
        })
    }

    /// The word of the linear code, from values that are positive for a 0.
    pub fn decode(&self, values: &[f32]) -> Vec<Symbol> {
        match self {
            Self::Hadamard { columns, k } => {
                let mut sums = vec![0.0_f32; 1 << k];
                columns.iter().zip(values).for_each(|(&column, value)| sums[column] += value);
                for half in (0..*k).map(|bit| 1 << bit) {
                    for (low, high) in sums.chunks_mut(2 * half).map(|both| both.split_at_mut(half))
                    {
                        low.iter_mut().zip(high).for_each(|(a, b)| (*a, *b) = (*a + *b, *a - *b));
                    }
                }
                let best =
                    (0..sums.len()).max_by(|&a, &b| sums[a].total_cmp(&sums[b])).unwrap_or(0);
                columns.iter().map(|column| ((column & best).count_ones() % 2) as Symbol).collect()
            }
            Self::Syndromes { columns, checks } => {
                let (mut costs, mut ones) = (vec![f32::INFINITY; 1 << checks], Vec::new());
                costs[0] = 0.0;
                for (column, value) in columns.iter().zip(values) {
                    let with_one = |state: usize| costs[state ^ column] + value;
                    ones.extend((0..costs.len()).map(|state| with_one(state) < costs[state]));
                    costs =
                        (0..costs.len()).map(|state| with_one(state).min(costs[state])).collect();
                }
                let (mut word, mut state) = (vec![0; values.len()], 0);
                for at in (0..values.len()).rev() {
                    if ones[at << checks | state] {
                        (word[at], state) = (1, state ^ columns[at]);
                    }
                }
                word
            }
        }
    }
}
