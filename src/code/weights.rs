//! The weight distribution: by counting the code or its dual, or by formula for MDS codes.

use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

use super::{BlockCode, patterns};
use crate::algebra::{Field, Matrix, Symbol, weight};

/// Machine words that counting may touch.
pub(crate) const WORK: usize = 1 << 26;
/// Past this many message bits the counts run to thousands of digits each.
const MAX_MESSAGE_BITS: usize = 8192;
/// The formula for a weight has as many terms as that weight lies past the distance.
const MAX_MDS_WEIGHTS: usize = 1023;

/// Calls `visit` with every combination of the rows, starting from zero.
pub(crate) fn for_each_word(field: &Field, rows: &Matrix, mut visit: impl FnMut(&[Symbol])) {
    let mut word = vec![0; rows.width()];
    let mut digits: Vec<Symbol> = vec![0; rows.height()];
    'words: loop {
        visit(&word);
        for (digit, row) in digits.iter_mut().zip(rows.rows()) {
            let next = ((usize::from(*digit) + 1) % field.order()) as Symbol;
            field.add_scaled(&mut word, field.sub(next, *digit), row);
            *digit = next;
            if next != 0 {
                continue 'words;
            }
        }
        return;
    }
}

fn count(field: &Field, rows: &Matrix) -> Vec<u64> {
    let mut counts = vec![0; rows.width() + 1];
    if !field.is_binary() {
        for_each_word(field, rows, |word| counts[weight(word)] += 1);
        return counts;
    }
    let pack = |part: &[Symbol]| part.iter().fold(0, |word, &bit| word << 1 | u64::from(bit));
    let packed: Vec<Vec<u64>> = rows.rows().map(|row| row.chunks(64).map(pack).collect()).collect();
    let mut word = vec![0; rows.width().div_ceil(64)];
    counts[0] = 1;
    for step in 1_u64..1 << rows.height() {
        let mut weight = 0;
        for (part, row) in word.iter_mut().zip(&packed[step.trailing_zeros() as usize]) {
            *part ^= row;
            weight += part.count_ones();
        }
        counts[weight as usize] += 1;
    }
    counts
}

/// The number of codewords of each weight from 0 up, where `work` pays for it.
fn counted(code: &BlockCode, work: usize) -> Option<Box<dyn Iterator<Item = BigInt>>> {
    let (field, n) = (&code.field, code.n());
    let words = field.order().checked_pow(code.k().min(code.redundancy()) as u32)?;
    let each = if field.is_binary() { n.div_ceil(64) + 1 } else { n };
    if words.checked_mul(each)? > work {
        return None;
    }
    if code.k() <= code.redundancy() {
        return Some(Box::new(count(field, &code.generator()).into_iter().map(BigInt::from)));
    }
    // The MacWilliams identities, by the three-term recurrence of the Krawtchouk polynomials.
    let dual = count(field, &code.standard_check());
    let mut terms: Vec<(i64, BigInt, BigInt)> = (dual.into_iter().enumerate())
        .filter(|&(_, count)| count > 0)
        .map(|(weight, count)| (weight as i64, BigInt::zero(), BigInt::from(count)))
        .collect();
    let (n, q) = (n as i64, field.order() as i64);
    Some(Box::new((0..=n).map(move |j| {
        let sum: BigInt = terms.iter().map(|(_, _, current)| current).sum();
        for (weight, previous, current) in &mut terms {
            let next = &*current * ((n - j) * (q - 1) + j - q * *weight)
                - &*previous * ((q - 1) * (n - j + 1));
            *previous = std::mem::replace(current, next / (j + 1));
        }
        sum / words
    })))
}

pub(super) fn least_weight(code: &BlockCode, work: usize) -> Option<usize> {
    counted(code, work)?.skip(1).position(|count| !count.is_zero()).map(|weight| weight + 1)
}

/// A_w = C(n, w) (q - 1) * sum over j <= w - d of (-1)^j C(w - 1, j) q^(w - d - j).
fn of_mds(n: usize, q: usize, distance: usize) -> impl Iterator<Item = BigUint> {
    let count = move |(weight, positions): (usize, BigUint)| {
        let Some(spare) = weight.checked_sub(distance) else {
            return BigUint::from(u8::from(weight == 0));
        };
        let terms =
            patterns::shell_sizes(weight - 1, 2).take(spare + 1).map(BigInt::from).enumerate();
        let sum = terms
            .fold(BigInt::zero(), |sum, (j, term)| sum * q + if j % 2 == 0 { term } else { -term });
        positions * (q - 1) * sum.magnitude()
    };
    patterns::shell_sizes(n, 2).enumerate().map(count)
}

impl BlockCode {
    /// The number of codewords of each weight from 0 to n, unless that is too costly.
    pub fn weights(&self) -> Option<Vec<BigUint>> {
        let is_short = self.k() * self.field.symbol_bits() <= MAX_MESSAGE_BITS;
        is_short.then(|| self.weights_up_to(self.n()))?
    }

    /// The start of that list, which a long code may afford too.
    pub fn weights_up_to(&self, most: usize) -> Option<Vec<BigUint>> {
        let (n, distance) = (self.n(), self.known.lower);
        if distance == self.redundancy() + 1 && most.min(n) <= distance + MAX_MDS_WEIGHTS {
            return Some(of_mds(n, self.field.order(), distance).take(most + 1).collect());
        }
        Some(counted(self, WORK)?.take(most + 1).map(|count| count.into_parts().1).collect())
    }
}
