//! One check symbol that makes the sum zero.

use super::{BlockCode, Distance, linear};
use crate::algebra::{Field, Matrix, Symbol};
use crate::error::Result;

pub(crate) fn new(field: &Field, k: usize, odd: bool) -> Result<BlockCode> {
    linear::check_size(k.saturating_add(1), k)?;
    refuse_if!(odd && !field.is_binary(), "--odd is for binary codes")
        .hint("--invert adds any constant")?;
    let parity = Matrix::from_fn(1, k, |_, _| field.neg(1));
    let mut code = linear::systematic(field, (0..k).collect(), parity);
    code.offset = odd.then(|| (0..=k).map(|position| Symbol::from(position == k)).collect());
    Ok(code.named("parity", Distance::exactly(2)))
}
