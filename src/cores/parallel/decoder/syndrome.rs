//! The syndrome, and other parity checks as combinations of it.

use crate::algebra::{Field, Matrix, Symbol};
use crate::circuit::field;
use crate::code::BlockCode;
use crate::hdl::{Bit, Word};

/// The independent rows of H. The others tell a decoder nothing more.
pub(super) struct Check {
    kept: Vec<usize>,
    pub rows: Matrix,
}

impl Check {
    pub fn new(code: &BlockCode) -> Self {
        let kept = match code.check.height() == code.redundancy() {
            true => (0..code.redundancy()).collect(),
            false => code.check.independent_rows(&code.field),
        };
        Self { rows: code.check.select_rows(&kept), kept }
    }
}

pub(super) struct Syndrome<'a> {
    pub code: &'a BlockCode,
    /// H times the word, redundant rows and all.
    pub port: Word,
    pub rows: Matrix,
    /// `rows` times the word.
    pub bits: Word,
}

impl<'a> Syndrome<'a> {
    pub fn new(code: &'a BlockCode, check: Check, word: Word) -> Self {
        let port = multiply(&code.field, &code.check, word);
        let bits = port.select(&check.kept, code.field.symbol_bits());
        Self { code, port, rows: check.rows, bits }
    }

    /// Whether every codeword satisfies this check.
    pub fn implies(&self, row: &[Symbol]) -> bool {
        let (code, field) = (self.code, &self.code.field);
        let on_checks: Vec<Symbol> = code.check_positions.iter().map(|&at| row[at]).collect();
        let through_checks = code.parity.combine_rows(field, &on_checks);
        code.data_positions.iter().zip(through_checks).all(|(&at, s)| field.add(row[at], s) == 0)
    }

    /// `checks` times the word, from the syndrome alone. Every codeword must satisfy them.
    pub fn combine(&self, checks: &Matrix) -> Word {
        let (field, positions) = (&self.code.field, &self.code.check_positions);
        let square = self.rows.select_columns(positions);
        let inverse = square.inverse(field).expect("the data determine the check symbols");
        let on_checks = checks.select_columns(positions);
        let weights = on_checks.rows().map(|row| inverse.combine_rows(field, row));
        field::apply(field, &Matrix::from_rows(positions.len(), weights), self.bits)
    }
}

/// A matrix of parity checks times a word.
///
/// The rows of a flat binary matrix are taken half at a time: the bits that go to the same rows of
/// a half are added once. The default SECDED matrix is made for this.
fn multiply(field: &Field, matrix: &Matrix, word: Word) -> Word {
    let half = matrix.height().div_ceil(2);
    if !field.is_binary() || half == 0 || half > word.width().ilog2() as usize {
        return field::apply(field, matrix, word);
    }
    let mut sums = Vec::new();
    for rows in matrix.rows().collect::<Vec<_>>().chunks(half) {
        let mut groups = vec![Vec::new(); 1 << rows.len()];
        for (at, bit) in word.bits().enumerate() {
            groups[rows.iter().rev().fold(0, |group, row| group << 1 | usize::from(row[at]))]
                .push(bit);
        }
        let groups = groups.into_iter().skip(1).map(Bit::parity).collect();
        sums.push(field::linear_map(groups, rows.len(), |group| group as u128 + 1));
    }
    Word::concat(sums)
}
