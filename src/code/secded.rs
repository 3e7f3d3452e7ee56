//! Codes that correct one error and detect two.

use std::collections::BTreeSet;

use clap::ValueEnum;

use super::{BlockCode, Distance, linear};
use crate::algebra::{Field, Matrix, Symbol};
use crate::error::Result;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Construction {
    /// The matrix with the smallest, shallowest circuits
    #[default]
    Compact,
    /// Odd columns, least weight, balanced rows
    Hsiao,
}

/// The number of check bits, and the data columns of H = [A | I]: bit `j` lies in row `j`. Stored
/// data depends on these matrices, so they must never change.
pub(crate) fn columns(k: usize, construction: Construction) -> (usize, Vec<u32>) {
    let r = (3..).find(|&r| 1 << (r - 1) >= k + r).expect("the columns outgrow any length");
    match construction {
        Construction::Compact => (r, grid(k, r)),
        Construction::Hsiao => (r, hsiao(k, r)),
    }
}

/// The n columns fill a grid line by line. A column is its place in the line (the low half of its
/// bits), the line's number, and a top bit that makes its weight odd.
///
/// Columns of one line, and columns at one place, share their XORs and their predecoder. A syndrome
/// is a column where it is odd and both numbers are in range, which takes few gates. The
/// length of a line leaves the fewest cells spare, and then needs the fewest sums. The spare cells
/// are the last ones with a top bit, since that row is the heaviest.
fn grid(k: usize, r: usize) -> Vec<u32> {
    let (n, place_bits) = (k + r, r.div_ceil(2));
    let (places, lines) = (1_usize << place_bits, 1_usize << (r - 1 - place_bits));
    // The unit columns must lie in the grid, so both numbers must reach their top bit.
    let lengths = (places / 2 + 1..=places).rev().filter(|&length| n <= length * lines);
    let spare_then_sums = |&length: &usize| {
        let used = n.div_ceil(length);
        (length * used - n, length + 2 * used)
    };
    let length = lengths.min_by_key(spare_then_sums).unwrap_or(places);
    let column = |index: usize| {
        let low = ((index / length) << place_bits | (index % length)) as u32;
        low | (!low.count_ones() & 1) << (r - 1)
    };
    let cells: Vec<u32> = (0..n.next_multiple_of(length)).map(column).collect();
    let with_top = cells.iter().rev().filter(|&column| column >> (r - 1) == 1);
    let spare: Vec<&u32> = with_top.take(cells.len() - n).collect();
    let is_data = |column: &&u32| column.count_ones() > 1 && !spare.contains(column);
    cells.iter().filter(is_data).copied().collect()
}

/// The lightest odd columns. Whole weights load all rows alike, so only the last needs balancing.
fn hsiao(k: usize, r: usize) -> Vec<u32> {
    let mut columns = Vec::new();
    for weight in (3..=r as u32).step_by(2) {
        let all = (0..1_u32 << r).filter(|column| column.count_ones() == weight);
        columns.extend(balanced(all.take(k - columns.len()).collect(), r));
    }
    columns
}

/// Moves ones from the heaviest row to the lightest until they differ by one at most. More columns
/// have a one in the first alone than in the second alone, so enough of the moves are free.
fn balanced(mut columns: BTreeSet<u32>, r: usize) -> BTreeSet<u32> {
    loop {
        let load = |row: usize| (columns.iter().filter(|&&c| c >> row & 1 == 1).count(), row);
        let mut loads: Vec<(usize, usize)> = (0..r).map(load).collect();
        loads.sort_unstable();
        let ((least, light), (most, heavy)) = (loads[0], loads[r - 1]);
        if most - least <= 1 {
            return columns;
        }
        let both = 1 << light | 1 << heavy;
        let free =
            |&column: &u32| column & both == 1 << heavy && !columns.contains(&(column ^ both));
        let moved: Vec<u32> =
            columns.iter().copied().filter(free).take((most - least) / 2).collect();
        for column in moved {
            columns.remove(&column);
            columns.insert(column ^ both);
        }
    }
}

pub(crate) fn new(k: usize, construction: Construction) -> Result<BlockCode> {
    linear::check_size(k, k)?;
    let (r, columns) = columns(k, construction);
    linear::check_size(k + r, k)?;
    let parity = Matrix::from_fn(r, k, |row, column| (columns[column] >> row & 1) as Symbol);
    let code = linear::systematic(&Field::binary(), (0..k).collect(), parity);
    Ok(code.named("secded", Distance::at_least(4)))
}
