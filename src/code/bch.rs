//! BCH codes: the words of a Reed-Solomon code whose symbols lie in a subfield.

use std::collections::BTreeSet;

use super::{Alternant, BlockCode, Distance, Roots, Structure, cyclic, linear};
use crate::algebra::Field;
use crate::error::{Error, Result};

const MAX_FIELD: usize = 1 << 16;
/// From this length on, n and k may name a code in a field larger than they need: standards such as
/// DVB-S2 keep one field for all lengths. In a short code that is more likely a slip.
const LONG: usize = 1024;

#[derive(Clone, Debug, Default)]
pub(crate) struct Parameters {
    pub n: Option<usize>,
    pub k: Option<usize>,
    /// Without it, the largest that n and k allow.
    pub distance: Option<usize>,
    pub first_root: usize,
    /// The field of the roots. Without it, the smallest that fits.
    pub field: Option<Field>,
}

/// The exponents of the generator's roots: the consecutive ones and their conjugates.
fn exponents(q: usize, order: usize, first: usize, checks: usize) -> BTreeSet<usize> {
    let period = order - 1;
    let mut all = BTreeSet::new();
    for offset in 0..checks.min(period) {
        let mut exponent = (first % period + offset) % period;
        while all.insert(exponent) {
            exponent = exponent * q % period;
        }
    }
    all
}

impl Parameters {
    /// The orders of the fields that may hold the roots, ascending.
    fn orders(&self, q: usize) -> Vec<usize> {
        let all = std::iter::successors(Some(q), |order| order.checked_mul(q));
        let allowed = |&order: &usize| self.field.as_ref().is_none_or(|f| f.order() == order);
        all.take_while(|&order| order <= MAX_FIELD).filter(allowed).collect()
    }

    /// (order of the roots' field, n, consecutive roots)
    fn settle(&self, q: usize) -> Result<(usize, usize, usize)> {
        let orders = self.orders(q);
        refuse_if!(orders.is_empty(), "the field polynomial gives no extension of GF({q})")
            .hint("its degree must be a multiple of the degree of GF(q) over its prime field")?;
        let largest = orders[orders.len() - 1];
        let too_long = |what: String| {
            let hint = match self.field {
                Some(_) => "use a --field-poly of higher degree, or leave it out",
                None => "that is the limit: split the data, or correct fewer errors",
            };
            input_error!("{what} the {} positions that GF({largest}) has", largest - 1).hint(hint)
        };
        let checks = self.distance.map(|distance| distance - 1);
        let (n, k) = match (self.n, self.k, checks) {
            (None, Some(k), Some(checks)) => {
                linear::check_size(k, k)?;
                let length = |order| k + exponents(q, order, self.first_root, checks).len();
                let mut codes = orders.iter().map(|&order| (order, length(order), checks));
                let found = codes.find(|&(order, n, _)| n < order);
                return found.ok_or_else(|| too_long(format!("k = {k} and its checks exceed")));
            }
            (Some(n), k, _) if k.is_some() || checks.is_some() => (n, k),
            _ => {
                return Err(Error::input("bch needs two of --n, --k and --t (or --distance)")
                    .hint("try --n 15 --t 2 or --k 32 --t 2"));
            }
        };
        let attempt = |&order: &usize| Ok((order, n, self.roots_in(q, order, n, k)?));
        let mut attempts = orders.iter().filter(|&&order| n < order).map(attempt);
        let smallest = attempts.next().ok_or_else(|| too_long(format!("n = {n} exceeds")))?;
        let larger =
            (smallest.is_err() && k.is_some() && n >= LONG).then(|| attempts.find(Result::is_ok));
        larger.flatten().unwrap_or(smallest)
    }

    /// The consecutive roots of the code of length `n` whose roots lie in the field of this order.
    fn roots_in(&self, q: usize, order: usize, n: usize, k: Option<usize>) -> Result<usize> {
        let degree = |checks: usize| exponents(q, order, self.first_root, checks).len();
        let checks = self.distance.map(|distance| distance - 1);
        let counts: Vec<usize> = (1..=n).collect();
        let most_within = |r: usize| counts.partition_point(|&checks| degree(checks) <= r);
        let checks = checks.unwrap_or_else(|| most_within(n.saturating_sub(k.unwrap_or(0))).max(1));
        let r = degree(checks);
        if r >= n {
            let hint = match most_within(n.saturating_sub(1)) / 2 {
                0 => "use a longer code".into(),
                most => format!("try --t {most} or less"),
            };
            let cause = format!("a distance of {} leaves no message in n = {n}", checks + 1);
            return Err(Error::input(cause).hint(hint));
        }
        let (k, d) = (k.unwrap_or(n - r), checks + 1);
        refuse_if!(
            k != n - r,
            "there is no such ({n},{k}) BCH code: a distance of {d} takes {r} check symbols"
        )
        .hint(format!("try --k {}, or give only one of --n and --k with --t", n - r))?;
        Ok(checks)
    }
}

pub(crate) fn new(symbols: &Field, parameters: &Parameters) -> Result<BlockCode> {
    refuse_if!(matches!(parameters.distance, Some(..2)), "a BCH code has a distance of 2 or more")
        .hint("try --t 1")?;
    let (order, n, checks) = parameters.settle(symbols.order())?;
    let exponents = exponents(symbols.order(), order, parameters.first_root, checks);
    linear::check_polynomial_size(n, n - exponents.len())?;
    let field = parameters.field.clone().map_or_else(|| Field::new(order), Ok)?;
    let symbols = if order == symbols.order() { &field } else { symbols };
    let roots = Roots { alpha: field.primitive(), first: parameters.first_root % (order - 1) };
    let alternant = Alternant::of_roots(symbols, &field, n, checks, roots);
    let code = cyclic::new(symbols, n, &alternant.polynomial_of(exponents))?;
    let code = BlockCode { structure: Structure::Alternant(alternant), ..code };
    Ok(code.named("bch", Distance::at_least(checks + 1)))
}
