//! Finds the column permutation between two small codes.

use crate::algebra::{Matrix, Symbol};
use crate::code::{BlockCode, weights};
use crate::error::{Error, Result};
use crate::family::Code;

/// Symbols in the list of all words of the code or of its dual.
const MAX_SYMBOLS: usize = 1 << 22;
const MAX_LENGTH: usize = 256;
/// Symbols that the search may look at.
const WORK: usize = 1 << 29;

/// All words of the code or, where it is smaller, of its dual, as the rows of their columns.
fn columns(code: &BlockCode) -> Matrix {
    let basis =
        if code.k() <= code.redundancy() { code.generator() } else { code.standard_check() };
    let mut words = Vec::new();
    weights::for_each_word(&code.field, &basis, |word| words.push(word.to_vec()));
    Matrix::from_rows(code.n(), words).transpose()
}

/// Hashes each word's next symbol into its mark. Equal multisets of marks have equal sums.
fn refine(marks: &[u64], column: &[Symbol]) -> (Vec<u64>, u64) {
    let mix = |(&mark, &symbol): (&u64, &Symbol)| {
        let stirred = (mark ^ (u64::from(symbol) + 1)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        (stirred ^ stirred >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9).rotate_left(31)
    };
    let marks: Vec<u64> = marks.iter().zip(column).map(mix).collect();
    let sum = marks.iter().fold(0, |sum: u64, &mark| sum.wrapping_add(mark));
    (marks, sum)
}

fn word_weights(columns: &Matrix) -> Vec<u64> {
    let weight = |word: usize| columns.rows().filter(|column| column[word] != 0).count() as u64;
    (0..columns.width()).map(|word| weight(word) << 32).collect()
}

struct Search<'a> {
    codes: [&'a BlockCode; 2],
    columns: [Matrix; 2],
    permutation: Vec<usize>,
    work: usize,
}

impl Search<'_> {
    /// Extends the permutation while both lists of words look alike on the columns matched so far.
    fn extend(&mut self, marks: [&[u64]; 2]) -> Result<bool> {
        let (position, n) = (self.permutation.len(), self.codes[0].n());
        if position == n {
            return Ok(self.holds());
        }
        let (left, wanted) = refine(marks[0], &self.columns[0][position]);
        for image in 0..n {
            if self.permutation.contains(&image) {
                continue;
            }
            self.work = self.work.checked_sub(left.len() + n).ok_or_else(too_large)?;
            let (right, sum) = refine(marks[1], &self.columns[1][image]);
            self.permutation.push(image);
            if sum == wanted && self.extend([&left, &right])? {
                return Ok(true);
            }
            self.permutation.pop();
        }
        Ok(false)
    }

    /// Hashes only prune: the answer itself is checked exactly.
    fn holds(&self) -> bool {
        let [from, to] = self.codes;
        let check = to.check.select_columns(&self.permutation);
        (0..from.k())
            .all(|row| check.apply(&to.field, &from.systematic_row(row)).iter().all(|&s| s == 0))
    }
}

fn too_large() -> Error {
    Error::input("the search for a permutation is past its limit")
        .hint(format!("it takes n <= {MAX_LENGTH} and n * q^min(k, n-k) <= {MAX_SYMBOLS}; `info` gives the weights to compare"))
}

impl Code {
    /// The permutation that takes position `i` of this code to position `permutation[i]` of the
    /// other, if there is one. Inversion masks are left out of the comparison.
    pub fn permutation_to(&self, other: &Code) -> Result<Option<Vec<usize>>> {
        let codes @ [from, to] = [self.block("--equivalent-to")?, other.block("--equivalent-to")?];
        if (&from.field, from.n(), from.k()) != (&to.field, to.n(), to.k()) {
            return Ok(None);
        }
        let words = from.field.order().checked_pow(from.k().min(from.redundancy()) as u32);
        if from.n() > MAX_LENGTH || words.is_none_or(|words| words > MAX_SYMBOLS / from.n()) {
            return Err(too_large());
        }
        let columns = codes.map(columns);
        let marks = columns.each_ref().map(word_weights);
        let mut search = Search { codes, columns, permutation: Vec::new(), work: WORK };
        Ok(search.extend([&marks[0], &marks[1]])?.then_some(search.permutation))
    }
}
