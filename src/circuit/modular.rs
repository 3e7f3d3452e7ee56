//! Linear maps over fields of odd characteristic p, on the base-p digits of their symbols.

use crate::algebra::{Field, Matrix, Symbol};
use crate::hdl::{Word, width_for};

fn add(p: usize, left: Word, right: Word) -> Word {
    if let (&[a1, a2], &[b1, b2]) = (left.bits().as_slice(), right.bits().as_slice()) {
        // GF(3), where one bit says 1 and the other 2.
        let [up, down, twos, ones] = [a1 | b2, a2 | b1, a2 | b2, a1 | b1];
        return Word::from_iter([twos, ones]) ^ (up ^ down);
    }
    let sum = left.widening_add(right);
    let low = sum.resize(left.width());
    sum.at_most(p - 1).mux(low, low - p)
}

/// One digit of `factor * symbol`, or none where it is always zero.
fn product_digit(field: &Field, factor: Symbol, symbol: Word, digit: usize) -> Option<Word> {
    let p = field.characteristic();
    match factor {
        0 => None,
        1 if field.degree() == 1 => Some(symbol),
        2 if field.order() == 3 => Some(symbol.reversed()),
        _ => Some(symbol.table(width_for(p - 1), |pattern| {
            let product = field.mul(factor, (pattern % field.order()) as Symbol);
            (usize::from(product) / p.pow(digit as u32) % p) as u64
        })),
    }
}

pub(super) fn apply(field: &Field, matrix: &Matrix, word: Word) -> Word {
    let (p, width) = (field.characteristic(), field.symbol_bits());
    let symbol = |row: &[Symbol]| {
        let digit = |digit: usize| {
            let products = row.iter().zip(word.lanes(width));
            let terms = products
                .filter_map(|(&factor, symbol)| product_digit(field, factor, symbol, digit));
            Word::tree(&Vec::from_iter(terms), &|left, right| add(p, left, right))
                .resize(width_for(p - 1))
        };
        let digits = Vec::from_iter((0..field.degree()).map(digit));
        Word::from_digits(digits.into_iter().rev(), p, width)
    };
    matrix.rows().map(symbol).collect()
}
