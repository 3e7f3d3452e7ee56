//! Cuts drawings and matrices into parts that are legible on a printed page.

use std::ops::Range;

use itertools::iproduct;

use crate::family::ShownMatrix;

/// The most pixels of a picture on a page of A4. At that size, text of 10 pixels has 6 points.
pub(super) const WIDTH: usize = 860;
const HEIGHT: usize = 1100;
/// Neighbouring tiles share so much that one of them has each label whole.
const OVERLAP: [usize; 2] = [160, 40];
/// The letters of a matrix in a line, in the usual type and in the small one.
const LETTERS: [usize; 2] = [80, 96];

pub(super) struct Drawing {
    pub id: String,
    pub svg: String,
    /// Each is left, top, width and height. None where the drawing fits a page.
    pub tiles: Vec<[usize; 4]>,
}

/// The starts of the fewest equal pieces that cover a length, each with the size of a piece.
fn pieces(length: usize, most: usize, overlap: usize) -> Vec<(usize, usize)> {
    let rest = length.saturating_sub(overlap).max(1);
    let count = rest.div_ceil(most - overlap);
    let step = rest.div_ceil(count);
    (0..count).map(|index| (index * step, step + overlap)).collect()
}

impl Drawing {
    pub fn new(id: String, svg: &str) -> Self {
        let size = |name: &str| {
            let value = svg.split_once(name).and_then(|(_, rest)| rest.split('"').next());
            value.and_then(|value| value.parse().ok()).expect("a drawing opens with its size")
        };
        let rows = pieces(size(" height=\""), HEIGHT, OVERLAP[1]);
        let columns = pieces(size(" width=\""), WIDTH, OVERLAP[0]);
        let tile = |((top, height), (left, width))| [left, top, width, height];
        let mut tiles: Vec<_> = iproduct!(rows, columns).map(tile).collect();
        if tiles.len() == 1 {
            tiles.clear();
        }
        Self { svg: svg.replacen("<svg ", &format!("<svg id=\"{id}\" "), 1), id, tiles }
    }
}

pub(super) fn is_dense(matrix: &ShownMatrix) -> bool {
    matrix.width * (matrix.digits() + 1) > LETTERS[0]
}

/// The columns of each block of a matrix.
pub(super) fn blocks(matrix: &ShownMatrix) -> Vec<Range<usize>> {
    let most = LETTERS[1] / (matrix.digits() + 1);
    (0..matrix.width).step_by(most).map(|first| first..matrix.width.min(first + most)).collect()
}
