//! Reed-Solomon codes, and generalised ones with any locators and multipliers.

use super::{Alternant, BlockCode, Distance, LinearMap, Roots, Structure, cyclic, linear};
use crate::algebra::{Field, Matrix, Poly, Symbol};
use crate::error::{Error, Result};

fn check_dimensions(n: usize, k: usize) -> Result<()> {
    linear::check_polynomial_size(n, k)?;
    refuse_if!(n == k, "n = k = {n} leaves no check symbol").hint("k must be below n")
}

pub(crate) fn new(field: &Field, n: usize, k: usize, roots: Roots) -> Result<BlockCode> {
    check_dimensions(n, k)?;
    refuse_if!(n >= field.order(), "{field} has only {} positions, not {n}", field.order() - 1)
        .hint(format!("try --q {}, or `grs` for one more position", (n + 1).next_power_of_two()))?;
    let order = if roots.alpha == 0 { 0 } else { field.order_of(roots.alpha) };
    refuse_if!(order < n, "alpha = {} has only {order} distinct powers, and n is {n}", roots.alpha)
        .hint(format!("try --alpha {}; a power is written as a^11", field.primitive()))?;
    let roots = Roots { first: roots.first % (field.order() - 1), ..roots };
    let zeros = (0..n - k).map(|j| field.pow(roots.alpha, (roots.first + j) as i64));
    let alternant = Alternant::of_roots(field, field, n, n - k, roots);
    let code = BlockCode {
        check: LinearMap::power_sums(&alternant),
        structure: Structure::Alternant(alternant),
        default_stream: (field.characteristic() == 2).then_some(1),
        ..cyclic::new(field, n, &Poly::from_roots(field, zeros))?
    };
    Ok(code.named("reed_solomon", Distance::exactly(n - k + 1)))
}

pub(crate) fn generalised(
    field: &Field,
    k: usize,
    locators: Vec<Symbol>,
    multipliers: Option<Vec<Symbol>>,
) -> Result<BlockCode> {
    let n = locators.len();
    let mut first_seen = vec![None; field.order()];
    for (position, &locator) in locators.iter().enumerate() {
        if let Some(earlier) = first_seen[usize::from(locator)].replace(position) {
            let cause =
                format!("the locator {locator} is repeated, at positions {earlier} and {position}");
            return Err(Error::input(cause).hint(format!("use distinct elements of {field}")));
        }
    }
    check_dimensions(n, k)?;
    linear::check_size(n, k)?;
    linear::check_elimination(field, n - k, n)?;
    let multipliers = multipliers.unwrap_or_else(|| vec![1; n]);
    let count = multipliers.len();
    refuse_if!(count != n, "there are {n} locators but {count} multipliers")
        .hint("give one multiplier per locator, or none")?;
    if let Some(position) = multipliers.iter().position(|&multiplier| multiplier == 0) {
        return Err(input_error!("the multiplier at position {position} is zero")
            .hint("a zero leaves that position unchecked: use any other element"));
    }
    let alternant = Alternant {
        field: field.clone(),
        embedding: field.elements().collect(),
        locators,
        multipliers,
        checks: n - k,
        roots: None,
        extended: false,
    };
    let code = linear::from_check(field, Matrix::clone(&LinearMap::power_sums(&alternant)))?;
    let code = BlockCode { structure: Structure::Alternant(alternant), ..code };
    Ok(code.named("grs", Distance::exactly(n - k + 1)))
}
