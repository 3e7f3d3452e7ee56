//! Finite-field arithmetic in gates. A word is its symbols' bits, symbol 0 lowest.

use super::modular;
use crate::algebra::{Field, Matrix, Symbol};
use crate::code::BlockCode;
use crate::error::Result;
use crate::hdl::{Bit, Word, width_for};

/// Symbols of odd characteristic go through tables, which double with each bit.
const MAX_ODD_ORDER: usize = 1024;

/// Refuses a field whose arithmetic is too large for gates.
pub(crate) fn check_supported(field: &Field) -> Result<()> {
    refuse_if!(
        field.characteristic() != 2 && field.order() > MAX_ODD_ORDER,
        "{field} is past the limit of {MAX_ODD_ORDER} elements for circuits of odd characteristic"
    )
    .hint("use a power of two, or a smaller field")?;
    Ok(())
}

/// The GF(2)-linear map that takes input bit `i` to the `width` bits of `image(i)`.
pub(crate) fn linear_map(input: Word, width: usize, image: impl Fn(usize) -> u128) -> Word {
    let terms: Vec<(Bit, u128)> = input.bits().zip((0..).map(image)).collect();
    let output = |bit: usize| {
        Bit::parity(terms.iter().filter(|term| term.1 >> bit & 1 == 1).map(|term| term.0))
    };
    (0..width).map(output).collect()
}

/// A function on one symbol of GF(2^m) that keeps sums, such as squaring or a change of basis.
pub(crate) fn additive(symbol: Word, function: impl Fn(Symbol) -> Symbol) -> Word {
    linear_map(symbol, symbol.width(), |bit| function(1 << bit).into())
}

/// A word in the basis of the code's ports, from the field's own.
pub(crate) fn to_port(code: &BlockCode, word: Word) -> Word {
    relabel(code, word, BlockCode::to_port)
}

/// The inverse of [`to_port`].
pub(crate) fn from_port(code: &BlockCode, word: Word) -> Word {
    relabel(code, word, BlockCode::off_port)
}

fn relabel(code: &BlockCode, word: Word, change: fn(&BlockCode, &[Symbol]) -> Vec<Symbol>) -> Word {
    if code.basis.is_none() {
        return word;
    }
    word.lanes(code.field.symbol_bits())
        .map(|symbol| additive(symbol, |value| change(code, &[value])[0]))
        .collect()
}

/// The sum of elements of GF(2^m), as one tree for each bit.
pub(crate) fn sum(terms: impl IntoIterator<Item = Word>) -> Word {
    let terms = Vec::from_iter(terms);
    (0..terms[0].width()).map(|bit| Bit::parity(terms.iter().map(|term| term.bit(bit)))).collect()
}

pub(crate) fn constant(field: &Field, word: &[Symbol]) -> Word {
    word.iter().map(|&symbol| Word::constant(symbol.into(), field.symbol_bits())).collect()
}

/// Whether every bit pattern of the word is a symbol.
pub(crate) fn holds_symbols(field: &Field, word: Word) -> Bit {
    if field.characteristic() == 2 {
        return Bit::ONE;
    }
    Bit::all(word.lanes(field.symbol_bits()).map(|symbol| symbol.at_most(field.order() - 1)))
}

/// The matrix times the word.
pub(crate) fn apply(field: &Field, matrix: &Matrix, word: Word) -> Word {
    let width = field.symbol_bits();
    assert_eq!(word.width(), matrix.width() * width);
    if field.characteristic() != 2 {
        return modular::apply(field, matrix, word);
    }
    let row = |row: &[Symbol]| {
        linear_map(word, width, |bit| field.mul(row[bit / width], 1 << (bit % width)).into())
    };
    matrix.rows().map(row).collect()
}

/// About how many gates [`apply`] makes.
pub(crate) fn cost_of_apply(field: &Field, matrix: &Matrix) -> usize {
    let entries = matrix.rows().flatten().filter(|&&entry| entry != 0).count();
    let width = field.symbol_bits();
    match field.characteristic() {
        2 => entries * (width * width).div_ceil(2),
        p => entries * field.degree().pow(2) * (8 * width_for(p) + p),
    }
}

/// A symbol times a constant.
pub(crate) fn scale(field: &Field, factor: Symbol, symbol: Word) -> Word {
    apply(field, &Matrix::from_rows(1, [[factor]]), symbol)
}

/// The sum of two words, symbol by symbol. Adding a constant zero passes any bit pattern through.
pub(crate) fn add(field: &Field, left: Word, right: Word) -> Word {
    combine(field, left, 1, right)
}

/// `left - right`, symbol by symbol.
pub(crate) fn subtract(field: &Field, left: Word, right: Word) -> Word {
    combine(field, left, field.neg(1), right)
}

fn combine(field: &Field, left: Word, sign: Symbol, right: Word) -> Word {
    if field.characteristic() == 2 {
        return left ^ right;
    }
    let (width, weights) = (field.symbol_bits(), Matrix::from_rows(2, [[1, sign]]));
    let sum = |(left, right): (Word, Word)| match right == Word::zeros(width) {
        true => left,
        false => apply(field, &weights, left.append(right)),
    };
    left.lanes(width).zip(right.lanes(width)).map(sum).collect()
}

/// The product of two symbols of GF(2^m), after Mastrovito. The shifts of `shared` are built once
/// for all its products, and `other` passes through one AND and the final sums only.
pub(crate) fn multiply(field: &Field, shared: Word, other: Word) -> Word {
    let mut shifted = shared;
    sum(other.bits().enumerate().map(|(power, bit)| {
        shifted = if power > 0 { scale(field, 2, shifted) } else { shared };
        shifted & bit
    }))
}
