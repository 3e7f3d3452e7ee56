//! The canonical prefix code with given lengths: codewords count up by length, then by entry.

use num_bigint::BigUint;
use num_rational::Ratio;

use crate::algebra::Symbol;
use crate::error::Result;

pub(super) const MAX_LENGTH: usize = 255;

/// The codewords of one length, which are consecutive numbers.
pub(crate) struct Run<'a> {
    pub length: usize,
    /// How many shorter codewords there are.
    pub rank: usize,
    pub first: &'a [Symbol],
    pub last: &'a [Symbol],
}

#[derive(Clone, Debug)]
pub(crate) struct PrefixCode {
    pub radix: usize,
    /// For each entry, its digits, the first first; none where it has no codeword.
    pub codewords: Vec<Vec<Symbol>>,
    /// The entries that have codewords, in the order of these.
    pub ranked: Vec<usize>,
}

impl PrefixCode {
    pub fn new(lengths: &[usize], radix: usize) -> Result<Self> {
        if lengths.iter().any(|&length| length > MAX_LENGTH) {
            return Err(input_error!("a codeword is past the limit of {MAX_LENGTH} digits"));
        }
        let mut ranked: Vec<usize> = (0..lengths.len()).filter(|&i| lengths[i] > 0).collect();
        ranked.sort_by_key(|&entry| lengths[entry]);
        let (mut codewords, mut next) = (vec![Vec::new(); lengths.len()], Vec::new());
        for &entry in &ranked {
            next.resize(lengths[entry], 0);
            codewords[entry] = next.clone();
            for digit in next.iter_mut().rev() {
                *digit = (*digit + 1) % radix as Symbol;
                if *digit != 0 {
                    break;
                }
            }
        }
        let code = Self { radix, codewords, ranked };
        let kraft = code.kraft_sum();
        refuse_if!(
            kraft.numer() > kraft.denom(),
            "the lengths break Kraft's inequality: their sum is {kraft}, which is above 1"
        )
        .hint("no prefix code has so many short words: lengthen some")?;
        Ok(code)
    }

    pub fn lengths(&self) -> impl Iterator<Item = usize> {
        self.codewords.iter().map(Vec::len)
    }

    /// Whether the codewords of each length go to the entries in their order.
    pub fn follows_entries(&self) -> bool {
        self.ranked.is_sorted_by_key(|&entry| (self.codewords[entry].len(), entry))
    }

    pub fn longest(&self) -> usize {
        self.ranked.last().map_or(0, |&entry| self.codewords[entry].len())
    }

    pub fn kraft_sum(&self) -> Ratio<BigUint> {
        let mut counts = vec![0_usize; self.longest() + 1];
        self.lengths().for_each(|length| counts[length] += 1);
        let used = counts[1..].iter().fold(BigUint::ZERO, |used, &count| used * self.radix + count);
        Ratio::new(used, BigUint::from(self.radix).pow(self.longest() as u32))
    }

    pub fn runs(&self) -> Vec<Run<'_>> {
        let mut rank = 0;
        let same_length =
            |&a: &usize, &b: &usize| self.codewords[a].len() == self.codewords[b].len();
        let run = |entries: &[usize]| {
            let [first, last] = [0, entries.len() - 1].map(|at| &self.codewords[entries[at]][..]);
            rank += entries.len();
            Run { length: first.len(), rank: rank - entries.len(), first, last }
        };
        self.ranked.chunk_by(same_length).map(run).collect()
    }

    /// The entry whose codeword begins the digits. Else whether they are the start of a codeword.
    pub fn first_entry(&self, digits: &[Symbol]) -> std::result::Result<usize, bool> {
        // A prefix of the digits sorts just before them, and whatever they begin just after.
        let at = self.ranked.partition_point(|&entry| self.codewords[entry][..] <= *digits);
        let before = self.ranked[..at].last().copied();
        let after = self.ranked.get(at).map(|&entry| &self.codewords[entry]);
        (before.filter(|&entry| digits.starts_with(&self.codewords[entry])))
            .ok_or_else(|| after.is_some_and(|codeword| codeword.starts_with(digits)))
    }
}
