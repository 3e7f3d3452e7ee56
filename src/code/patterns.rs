//! Walks through error patterns by weight, keeping their syndromes.

use num_bigint::BigUint;

use crate::algebra::{Field, Matrix, Symbol};

/// (position, value) of each error, by ascending position.
pub(super) type Pattern = [(u16, Symbol)];

/// For each weight from 0 to n, the number of words of that weight.
pub(super) fn shell_sizes(n: usize, q: usize) -> impl Iterator<Item = BigUint> {
    let mut size = BigUint::from(1_u8);
    (0..=n).map(move |weight| {
        let next = &size * ((n - weight) * (q - 1)) / (weight + 1);
        std::mem::replace(&mut size, next)
    })
}

/// The number of words within `radius` of a word.
pub(super) fn sphere_size(n: usize, q: usize, radius: usize) -> BigUint {
    shell_sizes(n, q).take(radius + 1).sum()
}

/// A syndrome as a table's key: itself where it fits, else a 128-bit hash of it.
pub(super) fn key(field: &Field, syndrome: &[Symbol]) -> u128 {
    const ODD: u128 = 0x2360_ed05_1fc6_5da4_4385_df64_9fcc_f645;
    let bits = field.symbol_bits();
    let pack =
        |part: &[Symbol]| part.iter().fold(0, |key, &symbol| key << bits | u128::from(symbol));
    let stir = |key: u128| (key ^ key >> 61).wrapping_mul(ODD);
    syndrome.chunks(128 / bits).map(pack).fold(0, |key, part| stir(stir(key)) ^ part)
}

type Visit<'a> = &'a mut dyn FnMut(&Pattern, &[Symbol]);

/// Calls `visit` with each pattern of exactly `weight` errors and its syndrome. `columns` is the
/// transposed check matrix.
pub(super) fn walk(field: &Field, columns: &Matrix, weight: usize, visit: Visit) {
    let mut sums = vec![vec![0; columns.width()]; weight + 1];
    descend(field, columns, &mut Vec::new(), &mut sums, visit);
}

fn descend(
    field: &Field,
    columns: &Matrix,
    pattern: &mut Vec<(u16, Symbol)>,
    sums: &mut [Vec<Symbol>],
    visit: Visit,
) {
    let (sum, deeper) = sums.split_at_mut(1);
    if deeper.is_empty() {
        return visit(pattern, &sum[0]);
    }
    let first = pattern.last().map_or(0, |&(position, _)| usize::from(position) + 1);
    for position in first..(columns.height() + 1).saturating_sub(deeper.len()) {
        for value in field.elements().skip(1) {
            deeper[0].copy_from_slice(&sum[0]);
            field.add_scaled(&mut deeper[0], value, &columns[position]);
            pattern.push((position as u16, value));
            descend(field, columns, pattern, deeper, visit);
            pattern.pop();
        }
    }
}
