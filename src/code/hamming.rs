//! Hamming codes over any field: full, shortened and extended.

use clap::ValueEnum;

use super::{BlockCode, Distance, linear, transform};
use crate::algebra::{Field, Matrix, Symbol};
use crate::error::Result;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Layout {
    /// Data first, then the check symbols
    #[default]
    Systematic,
    /// The syndrome spells the error's position, counted from 1
    Positional,
}

/// (length, check symbols) of the full codes, ascending.
fn full_codes(q: usize) -> impl Iterator<Item = (usize, usize)> {
    let next = move |&(n, r): &(usize, usize)| Some((n.saturating_mul(q).saturating_add(1), r + 1));
    std::iter::successors(Some((q + 1, 2)), next)
}

fn checks_for(q: usize, k: usize) -> usize {
    full_codes(q).find(|&(n, r)| n - r >= k).map_or(0, |(_, r)| r)
}

fn dimension_of(q: usize, n: usize) -> Result<usize> {
    linear::check_size(n.max(1), n.max(1))?;
    let (full, r) = full_codes(q).find(|&(full, _)| full >= n).unwrap_or_default();
    if full == n {
        return Ok(n - r);
    }
    let shortened = (1..n).find(|&k| k + checks_for(q, k) == n);
    let extended = (1..n).find(|&k| k + checks_for(q, k) + 1 == n);
    let mut ways = vec![format!("--n {full}")];
    ways.extend(shortened.map(|k| format!("--n {n} --k {k} (shortened)")));
    ways.extend(extended.map(|k| format!("--n {n} --k {k} (extended)")));
    Err(input_error!("{n} is not the length of a full Hamming code over GF({q})")
        .hint(format!("try {}", ways.join(" or "))))
}

pub(crate) fn new(
    field: &Field,
    n: Option<usize>,
    k: Option<usize>,
    layout: Layout,
) -> Result<BlockCode> {
    let q = field.order();
    refuse_if!(n.or(k).is_none(), "hamming needs --k or --n").hint("try --n 7 --k 4")?;
    let k = k.map_or_else(|| dimension_of(q, n.unwrap_or_default()), Ok)?;
    linear::check_size(k, k)?;
    let r = checks_for(q, k);
    let n = n.unwrap_or(k + r);
    let fits = n == k + r || n == k + r + 1;
    refuse_if!(!fits, "there is no ({n},{k}) Hamming code: k = {k} takes {r} check symbols")
        .hint(format!("try --n {}, or --n {} for the extended code", k + r, k + r + 1))?;
    linear::check_size(n, k)?;
    refuse_if!(layout == Layout::Positional && q != 2, "--layout positional is for binary codes")
        .hint("leave out --q")?;
    let columns: Vec<usize> = match layout {
        Layout::Positional => (1..=k + r).collect(),
        Layout::Systematic => {
            let units = (0..r as u32).map(|digit| q.pow(digit));
            units.clone().flat_map(|unit| unit + 1..2 * unit).take(k).chain(units.rev()).collect()
        }
    };
    let digit = |row: usize, at: usize| (columns[at] / q.pow((r - 1 - row) as u32) % q) as Symbol;
    let check = Matrix::from_fn(r, k + r, digit);
    let code = linear::from_check(field, check)?.named("hamming", Distance::exactly(3));
    if n == k + r { Ok(code) } else { transform::extend(code) }
}
