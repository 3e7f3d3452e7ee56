//! Symbols and shares, as a report writes them.

use num_bigint::BigUint;
use num_rational::Ratio;
use num_traits::ToPrimitive;

use crate::algebra::Symbol;
use crate::families::source::model::SourceCode;

/// Symbols as `hdlgen encode` takes them.
pub(crate) fn symbols(source: &SourceCode, symbols: impl IntoIterator<Item = Symbol>) -> String {
    let name = |symbol: Symbol| match source.name(symbol) {
        name if name.chars().all(|c| c.is_alphanumeric() || "_-+.*!?/<>".contains(c)) => name,
        name => format!("\"{}\"", name.replace('"', "\"\"").replace(char::is_control, "\u{FFFD}")),
    };
    symbols.into_iter().map(name).collect::<Vec<_>>().join(",")
}

/// Exact where that is short.
pub(super) fn fraction(weight: &BigUint, total: &BigUint) -> String {
    match total.bits() {
        ..=32 => format!("{weight}/{total}"),
        _ => format!("{:.4e}", share(weight, total)),
    }
}

pub(super) fn share(part: &BigUint, whole: &BigUint) -> f64 {
    Ratio::new_raw(part.clone(), whole.clone()).to_f64().unwrap_or(0.0)
}
