//! MacKay's alist form: sizes, weights, then the positions of the ones by column and by row.
//! Over GF(q) the sizes may end with q, and each position is followed by its entry.

use super::declared::other_field;
use super::grid::{Grid, check_size};
use crate::algebra::{Matrix, Symbol};
use crate::error::{Error, Result};

fn numbers(line: &str) -> impl Iterator<Item = &str> {
    line.split([' ', '\t', ',', ';']).filter(|word| !word.is_empty())
}

/// The lines from the first that begins with a digit.
fn lines(page: &str) -> impl Iterator<Item = &str> {
    let lines = page.lines().map(str::trim).filter(|line| numbers(line).next().is_some());
    lines.skip_while(|line| line.starts_with(char::is_alphabetic))
}

/// Two lines of two numbers, the first perhaps with q, then a longer one.
pub(super) fn is_present(page: &str) -> bool {
    let count = |line| numbers(line).try_fold(0, |n, word| word.parse::<u32>().ok().map(|_| n + 1));
    let counts: Vec<Option<usize>> = lines(page).take(3).map(count).collect();
    matches!(counts[..], [Some(2 | 3), Some(2), Some(3..)])
}

struct Reader<'a, I> {
    grid: &'a Grid<'a>,
    words: I,
    last: &'a str,
}

impl<'a, I: Iterator<Item = &'a str>> Reader<'a, I> {
    fn refuse(&self, cause: String) -> Error {
        self.grid.at(self.last, input_error!("in this alist, {cause}"))
    }

    fn number(&mut self, most: usize) -> Result<usize> {
        self.last = self.words.next().ok_or_else(|| self.refuse("the end is missing".into()))?;
        let number = self.last.parse().ok().filter(|&number| number <= most);
        number.ok_or_else(|| self.refuse(format!("a number up to {most} is expected")))
    }

    /// The next position, counted from 0. Zeros only pad the lists.
    fn position(&mut self, count: usize) -> Result<usize> {
        loop {
            if let Some(position) = self.number(count)?.checked_sub(1) {
                return Ok(position);
            }
        }
    }

    /// The entry that goes with a position.
    fn entry(&mut self, is_listed: bool) -> Result<Symbol> {
        match if is_listed { self.number(self.grid.field().order() - 1)? } else { 1 } {
            0 => Err(self.refuse("an entry is zero; write elements, not exponents".into())),
            entry => Ok(entry as Symbol),
        }
    }

    fn weights(&mut self, count: usize, most: usize) -> Result<Vec<usize>> {
        (0..count).map(|_| self.number(most)).collect()
    }
}

pub(super) fn read(grid: &Grid) -> Result<Matrix> {
    let mut reader = Reader { grid, words: lines(grid.page).flat_map(numbers), last: grid.page };
    let (width, height) = (reader.number(usize::MAX)?, reader.number(usize::MAX)?);
    check_size(height, width).map_err(|error| grid.at(reader.last, error))?;
    if width == 0 || height == 0 {
        return Err(reader.refuse("a size is zero".into()));
    }
    if lines(grid.page).next().is_some_and(|sizes| numbers(sizes).count() == 3) {
        let order = reader.number(usize::MAX)?;
        if order != grid.field().order() {
            return Err(grid.at(reader.last, other_field(order, grid.field())));
        }
    }
    let (column_most, row_most) = (reader.number(height)?, reader.number(width)?);
    let column_weights = reader.weights(width, column_most)?;
    let row_weights = reader.weights(height, row_most)?;
    if column_weights.iter().sum::<usize>() != row_weights.iter().sum::<usize>() {
        return Err(reader.refuse("the weights of rows and of columns differ in sum".into()));
    }
    let listed =
        lines(grid.page).flat_map(numbers).skip_while(|word| word.as_ptr() <= reader.last.as_ptr());
    let has_entries =
        listed.filter(|&word| word != "0").count() > 3 * row_weights.iter().sum::<usize>();
    let mut matrix = Matrix::zero(height, width);
    for (column, &weight) in column_weights.iter().enumerate() {
        for _ in 0..weight {
            let row = reader.position(height)?;
            matrix[row][column] = reader.entry(has_entries)?;
        }
    }
    for (row, &weight) in row_weights.iter().enumerate() {
        let mut unlisted = matrix[row].to_vec();
        for _ in 0..weight {
            let column = reader.position(width)?;
            if std::mem::take(&mut unlisted[column]) != reader.entry(has_entries)? {
                return Err(reader.refuse(format!("row {} disagrees with the columns", row + 1)));
            }
        }
    }
    match reader.words.find(|&word| word != "0") {
        Some(word) => Err(grid.stray(word)),
        None => Ok(matrix),
    }
}
