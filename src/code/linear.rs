//! Builds a block code from its matrices. Every family ends here.

use std::sync::OnceLock;

use super::{BlockCode, Distance, LinearMap, Mixing, Structure};
use crate::algebra::{Field, Matrix};
use crate::error::Result;

pub(crate) const MAX_LENGTH: usize = 65535;
/// Entries of H. Several matrices of this size are alive at once, at two bytes an entry.
const MAX_CHECK_ENTRIES: usize = 1 << 24;
/// The same for a polynomial code. It holds no matrix, but its fingerprint goes through one.
const MAX_POLYNOMIAL_ENTRIES: usize = 1 << 27;

/// Refuses a code whose matrices would be too large, before any is made.
pub(crate) fn check_size(n: usize, k: usize) -> Result<()> {
    check_entries(n, k, MAX_CHECK_ENTRIES)
}

/// As [`check_size`], for the multiples of a polynomial.
pub(crate) fn check_polynomial_size(n: usize, k: usize) -> Result<()> {
    check_entries(n, k, MAX_POLYNOMIAL_ENTRIES)
}

fn check_entries(n: usize, k: usize, limit: usize) -> Result<()> {
    refuse_if!(k == 0, "the code has no message symbols").hint("k must be at least 1")?;
    let most = n.max(k);
    refuse_if!(most > MAX_LENGTH, "a length of {most} is past the limit of {MAX_LENGTH} symbols")
        .hint("split the data over several codewords")?;
    refuse_if!(k > n, "k = {k} message symbols do not fit into n = {n}")
        .hint("n counts the message and the check symbols")?;
    let r = n - k;
    refuse_if!(r * n > limit, "a check matrix of {r} x {n} is past the limit of {limit} entries")
        .hint("use a shorter code, or fewer check symbols")
}

/// Refuses a Gaussian elimination that would take more than a few seconds.
pub(crate) fn check_elimination(field: &Field, rows: usize, columns: usize) -> Result<()> {
    let limit = if field.is_binary() { 33 } else { 28 };
    let work = [rows, rows.min(columns), columns].map(|factor| factor as u64);
    refuse_if!(
        work.into_iter().fold(1, u64::saturating_mul) > 1 << limit,
        "reducing a {rows} x {columns} matrix over {field} is past the limit of \
             rows^2 * columns <= 2^{limit}"
    )
    .hint("use a shorter code, or a systematic one")
}

/// The positions below `n` that are not taken, ascending.
pub(crate) fn others(n: usize, taken: &[usize]) -> Vec<usize> {
    let mut free = vec![true; n];
    taken.iter().for_each(|&position| free[position] = false);
    (0..n).filter(|&position| free[position]).collect()
}

/// The code whose check symbols, on the other positions in ascending order, are `parity` times
/// the symbols on `data_positions`.
pub(crate) fn systematic(
    field: &Field,
    data_positions: Vec<usize>,
    parity: impl Into<LinearMap>,
) -> BlockCode {
    let parity = parity.into();
    let check_positions = others(parity.height() + parity.width(), &data_positions);
    BlockCode {
        field: field.clone(),
        family: "linear".into(),
        standard: false,
        check: LinearMap::standard(field, &parity, &data_positions, &check_positions),
        check_positions,
        data_positions,
        parity,
        mixing: None,
        offset: None,
        basis: None,
        address: None,
        polynomial: None,
        structure: Structure::Unstructured,
        known: Distance::at_least(1),
        default_burst: None,
        default_stream: None,
        pads_with_ones: false,
        searched: OnceLock::new(),
    }
}

/// The code that exactly this G encodes.
pub(crate) fn from_generator(field: &Field, generator: &Matrix) -> Result<BlockCode> {
    let (k, n) = (generator.height(), generator.width());
    check_size(n, k)?;
    let parity =
        |reduced: &Matrix, data: &[usize]| reduced.select_columns(&others(n, data)).transpose();
    if let Some(data) = unit_positions(generator) {
        let parity = parity(generator, &data);
        return Ok(systematic(field, data, parity));
    }
    check_elimination(field, k, n)?;
    let mut reduced = generator.clone();
    let data = reduced.reduce(field, 0..n);
    if data.len() < k {
        let row = others(k, &generator.independent_rows(field))[0] + 1;
        return Err(input_error!(
            "the generator's rows are dependent (rank {} of {k}): row {row} is zero or a \
             combination of those before it",
            data.len()
        )
        .hint("remove that row; a parity-check matrix goes to --check"));
    }
    let forward = generator.select_columns(&data);
    let inverse = forward.inverse(field).expect("pivot columns are independent");
    let parity = parity(&reduced, &data);
    Ok(BlockCode { mixing: Some(Mixing { forward, inverse }), ..systematic(field, data, parity) })
}

/// Where G has every unit column: those of [I | P], else those of [P | I], else the leftmost.
fn unit_positions(generator: &Matrix) -> Option<Vec<usize>> {
    let units = generator.unit_columns();
    let block_at = |start: usize| {
        let whole = units.iter().enumerate().all(|(row, found)| found.contains(&(start + row)));
        whole.then(|| (start..start + units.len()).collect())
    };
    block_at(0)
        .or_else(|| block_at(generator.width() - generator.height()))
        .or_else(|| units.iter().map(|found| found.first().copied()).collect())
}

/// The code whose syndrome exactly this H gives.
pub(crate) fn from_check(field: &Field, check: Matrix) -> Result<BlockCode> {
    let units: Option<Vec<usize>> =
        check.unit_columns().iter().map(|found| found.last().copied()).collect();
    if units.is_none() {
        check_elimination(field, check.height(), check.width())?;
    }
    let order = units.unwrap_or_else(|| (0..check.width()).rev().collect());
    let code = solve_checks(field, &check, &order)?;
    Ok(BlockCode { check: check.into(), ..code })
}

/// The code of H, with the first independent columns of `order` as its check positions.
pub(crate) fn solve_checks(field: &Field, check: &Matrix, order: &[usize]) -> Result<BlockCode> {
    let n = check.width();
    check_size(n, n.saturating_sub(check.height()).max(1))?;
    let mut reduced = check.clone();
    let pivots = reduced.reduce(field, order.iter().copied());
    refuse_if!(pivots.len() == n, "the checks have rank {n}, so only the zero word passes")
        .hint("H has a row per check and a column per position: is it transposed?")?;
    let data = others(n, &pivots);
    let mut rows: Vec<usize> = (0..pivots.len()).collect();
    rows.sort_by_key(|&row| pivots[row]);
    let parity =
        Matrix::from_fn(rows.len(), data.len(), |j, i| field.neg(reduced[rows[j]][data[i]]));
    Ok(systematic(field, data, parity))
}

impl BlockCode {
    /// Whether the matrices are small enough to be written out. Only a polynomial code's may not be.
    pub fn has_matrices(&self) -> bool {
        check_size(self.n(), self.k()).is_ok()
    }

    pub fn named(self, family: &str, known: Distance) -> Self {
        Self { family: family.into(), known, ..self }
    }
}
