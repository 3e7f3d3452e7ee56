//! A wide matrix as MATLAB and Octave print it: in blocks, each under `Columns 1 through 12`.

use super::grid::{Grid, check_size};
use super::row::Row;
use crate::algebra::Symbol;
use crate::error::{Error, Result};

pub(super) fn is_present(lines: &[&str]) -> bool {
    lines.iter().any(|line| column_range(line).is_some())
}

/// The first and last column that a block's heading names.
fn column_range(line: &str) -> Option<(usize, usize)> {
    let rest = line.trim().strip_prefix("Column")?.trim_end_matches(':');
    match rest.split(' ').take(5).collect::<Vec<_>>()[..] {
        ["", only] => only.parse().ok().map(|only| (only, only)),
        ["s", first, "through" | "and", last] => first.parse().ok().zip(last.parse().ok()),
        _ => None,
    }
}

pub(super) fn read<'a>(grid: &mut Grid<'a>, lines: &[&'a str]) -> Result<()> {
    let (mut whole, mut titles): (Vec<Vec<Symbol>>, &[&str]) = (Vec::new(), &[]);
    for block in lines.chunk_by(|_, next| column_range(next).is_none()) {
        let Some((first, last)) = column_range(block[0]) else {
            titles = block;
            continue;
        };
        for line in &block[1..] {
            grid.push(&Row { spaced: false, ..Row::new(line) })?;
        }
        let (done, height, width) =
            (whole.first().map_or(0, Vec::len), grid.rows.len(), grid.width());
        let cause = if first != done + 1 {
            format!("expected a block that begins with column {}", done + 1)
        } else if last != done + width || width == 0 {
            format!("this block has {width} columns")
        } else if done > 0 && height != whole.len() {
            format!("this block has {height} rows, but the first has {}", whole.len())
        } else {
            check_size(height, last)?;
            whole.resize(height, Vec::new());
            whole.iter_mut().zip(grid.rows.drain(..)).for_each(|(row, part)| row.extend(part));
            continue;
        };
        return Err(grid.at(block[0].trim_start(), Error::input(cause)));
    }
    grid.rows = whole;
    titles.iter().try_for_each(|line| grid.check_title(line))
}
