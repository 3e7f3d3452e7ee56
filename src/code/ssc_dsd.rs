//! Codes that correct one symbol and flag two: no three columns of H lie on a line. Stored data
//! depends on these matrices, so they must never change.
//!
//! Nearly every column begins with 1, so the first symbol of the syndrome is the error's value. The
//! other entries are small numbers that many columns share, and so are the gates for them.

use rustc_hash::FxHashSet;

use super::{BlockCode, Distance, Quadric, Structure, linear};
use crate::algebra::{Field, Matrix, Symbol};
use crate::error::Result;

pub(crate) fn new(field: &Field, k: usize) -> Result<BlockCode> {
    let q = field.order();
    refuse_if!(q == 2, "ssc-dsd is for symbols of several bits")
        .hint("try --q 16; for single bits, take secded")?;
    refuse_if!(field.characteristic() != 2, "ssc-dsd needs a power of two for q, not {q}")
        .hint(format!("try --q {}", q.next_power_of_two()))?;
    linear::check_size(k, k)?;
    let most = |q: usize| q.saturating_mul(q) - 3;
    let larger = (1..).map(|bits| q << bits).find(|&q| k <= most(q)).unwrap_or(q);
    refuse_if!(
        k > most(q),
        "ssc-dsd over {field} has at most {} message symbols, not {k}",
        most(q)
    )
    .hint(format!("try --q {larger}, or split the data over several codewords"))?;
    let constant = irreducible_constant(field);
    let columns = if k < q { hyperoval(field, k) } else { ovoid(field, constant, k) };
    linear::check_size(columns.len(), k)?;
    let check = Matrix::from_fn(columns[0].len(), columns.len(), |row, at| columns[at][row]);
    let code = linear::solve_checks(field, &check, &Vec::from_iter(k..columns.len()))?;
    let structure = Structure::Quadric(Quadric { check: check.clone(), constant });
    let code = BlockCode { check: check.into(), structure, ..code };
    Ok(code.named("ssc_dsd", Distance::at_least(4)))
}

/// A conic, and the point in which all its tangents meet.
fn hyperoval(field: &Field, k: usize) -> Vec<Vec<Symbol>> {
    let point = |x: Symbol| vec![1, x, field.mul(x, x)];
    (1..=k as Symbol).chain([0]).map(point).chain([vec![0, 1, 0], vec![0, 0, 1]]).collect()
}

/// The least c for which x^2 + x + c has no root.
fn irreducible_constant(field: &Field) -> Symbol {
    let values: FxHashSet<Symbol> = field.elements().map(|x| field.mul(x, x) ^ x).collect();
    field.elements().find(|c| !values.contains(c)).expect("x and x + 1 give the same value")
}

/// An elliptic quadric, whose points fill a grid line by line. One side of the grid is kept short:
/// the product x y then takes few sums.
fn ovoid(field: &Field, c: Symbol, k: usize) -> Vec<Vec<Symbol>> {
    let point = |(x, y): (Symbol, Symbol)| {
        vec![1, x, y, field.mul(x, x ^ y) ^ field.mul(c, field.mul(y, y))]
    };
    let side = if k + 3 <= 4 * field.order() { 4 } else { field.order() };
    let checks = [(0, 0), (1, 0), (0, 1)];
    let cells = (0..k + 3).map(|cell| ((cell % side) as Symbol, (cell / side) as Symbol));
    let data = cells.filter(|cell| !checks.contains(cell));
    data.chain(checks).map(point).chain([vec![0, 0, 0, 1]]).collect()
}
