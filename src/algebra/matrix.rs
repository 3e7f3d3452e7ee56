//! Dense matrices over a finite field.

use std::ops::{Index, IndexMut};

use super::{Field, Symbol};

/// Row by row. `matrix[i]` is row `i`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Matrix {
    height: usize,
    width: usize,
    entries: Vec<Symbol>,
}

impl Matrix {
    pub fn zero(height: usize, width: usize) -> Self {
        Self { height, width, entries: vec![0; height * width] }
    }

    pub fn from_fn(height: usize, width: usize, entry: impl Fn(usize, usize) -> Symbol) -> Self {
        let entries = (0..height * width).map(|at| entry(at / width, at % width)).collect();
        Self { height, width, entries }
    }

    /// From rows of `width` entries each.
    pub fn from_rows<R: AsRef<[Symbol]>>(width: usize, rows: impl IntoIterator<Item = R>) -> Self {
        let mut matrix = Self::zero(0, width);
        for row in rows {
            assert_eq!(row.as_ref().len(), width);
            matrix.entries.extend(row.as_ref());
            matrix.height += 1;
        }
        matrix
    }

    pub fn height(&self) -> usize {
        self.height
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[Symbol]> + Clone {
        (0..self.height).map(|row| &self[row])
    }

    pub fn column(&self, column: usize) -> Vec<Symbol> {
        self.rows().map(|row| row[column]).collect()
    }

    pub fn transpose(&self) -> Self {
        Self::from_fn(self.width, self.height, |row, column| self[column][row])
    }

    pub fn select_columns(&self, columns: &[usize]) -> Self {
        Self::from_fn(self.height, columns.len(), |row, column| self[row][columns[column]])
    }

    pub fn select_rows(&self, rows: &[usize]) -> Self {
        Self::from_rows(self.width, rows.iter().map(|&row| &self[row]))
    }

    /// The matrix times a column vector.
    pub fn apply(&self, field: &Field, vector: &[Symbol]) -> Vec<Symbol> {
        self.rows().map(|row| field.dot(row, vector)).collect()
    }

    /// A row vector times the matrix.
    pub fn combine_rows(&self, field: &Field, weights: &[Symbol]) -> Vec<Symbol> {
        let mut sum = vec![0; self.width];
        for (row, &weight) in self.rows().zip(weights) {
            field.add_scaled(&mut sum, weight, row);
        }
        sum
    }

    /// Gauss-Jordan elimination that seeks pivots in the given order of columns. Returns the
    /// pivot columns: row `i` then has its unit entry in the `i`th of them.
    pub fn reduce(&mut self, field: &Field, order: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let mut pivots = Vec::new();
        for column in order {
            let top = pivots.len();
            let Some(found) = (top..self.height).find(|&row| self[row][column] != 0) else {
                continue;
            };
            let scale = field.inv(self[found][column]);
            let pivot: Vec<Symbol> = self[found].iter().map(|&a| field.mul(a, scale)).collect();
            self.entries.copy_within(top * self.width..(top + 1) * self.width, found * self.width);
            self[top].copy_from_slice(&pivot);
            for row in (0..self.height).filter(|&row| row != top) {
                let factor = field.neg(self[row][column]);
                field.add_scaled(&mut self[row], factor, &pivot);
            }
            pivots.push(column);
        }
        pivots
    }

    /// The rows that do not depend on the rows before them.
    pub fn independent_rows(&self, field: &Field) -> Vec<usize> {
        self.transpose().reduce(field, 0..self.height)
    }

    /// The inverse of a square matrix, if it has one.
    pub fn inverse(&self, field: &Field) -> Option<Self> {
        let size = self.height;
        let mut both = Self::from_fn(size, 2 * size, |row, column| match column < size {
            true => self[row][column],
            false => Symbol::from(column - size == row),
        });
        let regular = both.reduce(field, 0..size).len() == size;
        regular.then(|| Self::from_rows(size, both.rows().map(|row| &row[size..])))
    }

    /// For each row, the columns that are 1 there and 0 elsewhere, from left to right.
    pub fn unit_columns(&self) -> Vec<Vec<usize>> {
        let mut seen = vec![(0_usize, 0); self.width];
        for (row, entries) in self.rows().enumerate() {
            for (column, &entry) in entries.iter().enumerate().filter(|(_, entry)| **entry != 0) {
                seen[column] = (seen[column].0 + usize::from(entry), row);
            }
        }
        let mut columns = vec![Vec::new(); self.height];
        for (column, &(_, row)) in seen.iter().enumerate().filter(|(_, seen)| seen.0 == 1) {
            columns[row].push(column);
        }
        columns
    }
}

impl Index<usize> for Matrix {
    type Output = [Symbol];

    fn index(&self, row: usize) -> &[Symbol] {
        &self.entries[row * self.width..(row + 1) * self.width]
    }
}

impl IndexMut<usize> for Matrix {
    fn index_mut(&mut self, row: usize) -> &mut [Symbol] {
        &mut self.entries[row * self.width..(row + 1) * self.width]
    }
}
