//! The binary Golay codes.

use super::{BlockCode, Distance, Structure, linear, transform};
use crate::algebra::{Field, Matrix, Symbol};
use crate::error::Result;

const FIRST_ROW: [Symbol; 11] = [1, 1, 0, 1, 1, 1, 0, 0, 0, 1, 0];

pub(crate) fn new(n: usize) -> Result<BlockCode> {
    refuse_if!(n != 23 && n != 24, "there is no Golay code of length {n}")
        .hint("try --n 23 or --n 24; --shorten makes shorter ones")?;
    let entry =
        |check: usize, row: usize| if row == 11 { 1 } else { FIRST_ROW[(check + 11 - row) % 11] };
    let code =
        linear::systematic(&Field::binary(), (0..12).collect(), Matrix::from_fn(11, 12, entry));
    let extended = mark(transform::extend(code.clone())?);
    let code = if n == 24 { extended } else { BlockCode { structure: extended.structure, ..code } };
    Ok(code.named("golay", Distance::exactly(n - 16)))
}

/// Records that a systematic (24,12,8) code is a Golay code, as all of them are.
pub(super) fn mark(code: BlockCode) -> BlockCode {
    let row =
        |data: usize| code.parity.column(data).iter().rev().fold(0, |row, bit| row << 1 | bit);
    let structure = Structure::Golay { rows: std::array::from_fn(row) };
    BlockCode { structure, known: Distance::exactly(8), ..code }
}
