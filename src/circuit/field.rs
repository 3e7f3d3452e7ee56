//! Finite-field arithmetic in gates. A word is its symbols' bits, symbol 0 lowest.

use super::modular;
use crate::algebra::{Field, Matrix, Symbol};
use crate::code::BlockCode;
use crate::error::{Error, Result};
use crate::netlist::{Builder, Net};

/// Symbols of odd characteristic go through tables, which double with each bit.
const MAX_ODD_ORDER: usize = 1024;

/// Refuses a field whose arithmetic is too large for gates.
pub(crate) fn check_supported(field: &Field) -> Result<()> {
    if field.characteristic() != 2 && field.order() > MAX_ODD_ORDER {
        let cause = format!(
            "{field} is past the limit of {MAX_ODD_ORDER} elements for circuits of odd characteristic"
        );
        return Err(Error::input(cause).hint("use a power of two, or a smaller field"));
    }
    Ok(())
}

/// The GF(2)-linear map that takes input bit `i` to the `width` bits of `image(i)`.
pub(crate) fn linear_map(
    b: &mut Builder,
    inputs: &[Net],
    width: usize,
    image: impl Fn(usize) -> u128,
) -> Vec<Net> {
    let images: Vec<u128> = (0..inputs.len()).map(image).collect();
    let output = |bit: usize| {
        let terms = inputs.iter().zip(&images).filter(|(_, image)| **image >> bit & 1 == 1);
        b.xor_all(&terms.map(|(&net, _)| net).collect::<Vec<_>>())
    };
    (0..width).map(output).collect()
}

/// A function on one symbol of GF(2^m) that keeps sums, such as squaring or a change of basis.
pub(crate) fn additive(
    b: &mut Builder,
    symbol: &[Net],
    function: impl Fn(Symbol) -> Symbol,
) -> Vec<Net> {
    linear_map(b, symbol, symbol.len(), |bit| function(1 << bit).into())
}

/// A word in the basis of the code's ports, from the field's own.
pub(crate) fn to_port(b: &mut Builder, code: &BlockCode, word: &[Net]) -> Vec<Net> {
    relabel(b, code, word, BlockCode::to_port)
}

/// The inverse of [`to_port`].
pub(crate) fn from_port(b: &mut Builder, code: &BlockCode, word: &[Net]) -> Vec<Net> {
    relabel(b, code, word, BlockCode::off_port)
}

fn relabel(
    b: &mut Builder,
    code: &BlockCode,
    word: &[Net],
    change: fn(&BlockCode, &[Symbol]) -> Vec<Symbol>,
) -> Vec<Net> {
    if code.basis.is_none() {
        return word.to_vec();
    }
    let symbols = word.chunks(code.field.symbol_bits());
    symbols.flat_map(|symbol| additive(b, symbol, |value| change(code, &[value])[0])).collect()
}

/// The sum of elements of GF(2^m), as one tree for each bit.
pub(crate) fn sum(b: &mut Builder, terms: &[impl AsRef<[Net]>]) -> Vec<Net> {
    let bit = |bit: usize| b.xor_all(&Vec::from_iter(terms.iter().map(|term| term.as_ref()[bit])));
    (0..terms[0].as_ref().len()).map(bit).collect()
}

pub(crate) fn constant(field: &Field, word: &[Symbol]) -> Vec<Net> {
    word.iter().flat_map(|&symbol| Net::word(symbol.into(), field.symbol_bits())).collect()
}

/// Whether every bit pattern of the word is a symbol.
pub(crate) fn holds_symbols(b: &mut Builder, field: &Field, word: &[Net]) -> Net {
    if field.characteristic() == 2 {
        return Net::ONE;
    }
    let each: Vec<Net> =
        word.chunks(field.symbol_bits()).map(|s| b.at_most(s, field.order() - 1)).collect();
    b.and_all(&each)
}

/// The matrix times the word.
pub(crate) fn apply(b: &mut Builder, field: &Field, matrix: &Matrix, word: &[Net]) -> Vec<Net> {
    let width = field.symbol_bits();
    assert_eq!(word.len(), matrix.width() * width);
    if field.characteristic() != 2 {
        return modular::apply(b, field, matrix, word);
    }
    let row = |row: &[Symbol]| {
        linear_map(b, word, width, |bit| field.mul(row[bit / width], 1 << (bit % width)).into())
    };
    matrix.rows().flat_map(row).collect()
}

/// About how many gates [`apply`] makes.
pub(crate) fn cost_of_apply(field: &Field, matrix: &Matrix) -> usize {
    let entries = matrix.rows().flatten().filter(|&&entry| entry != 0).count();
    let width = field.symbol_bits();
    match field.characteristic() {
        2 => entries * (width * width).div_ceil(2),
        p => entries * field.degree().pow(2) * (8 * Net::width_for(p) + p),
    }
}

/// A symbol times a constant.
pub(crate) fn scale(b: &mut Builder, field: &Field, factor: Symbol, symbol: &[Net]) -> Vec<Net> {
    apply(b, field, &Matrix::from_rows(1, [[factor]]), symbol)
}

/// The sum of two words, symbol by symbol. Adding a constant zero passes any bit pattern through.
pub(crate) fn add(b: &mut Builder, field: &Field, left: &[Net], right: &[Net]) -> Vec<Net> {
    combine(b, field, left, 1, right)
}

/// `left - right`, symbol by symbol.
pub(crate) fn subtract(b: &mut Builder, field: &Field, left: &[Net], right: &[Net]) -> Vec<Net> {
    combine(b, field, left, field.neg(1), right)
}

fn combine(b: &mut Builder, field: &Field, left: &[Net], sign: Symbol, right: &[Net]) -> Vec<Net> {
    if field.characteristic() == 2 {
        return b.xor_words(left, right);
    }
    let (width, weights) = (field.symbol_bits(), Matrix::from_rows(2, [[1, sign]]));
    let sum = |(left, right): (&[Net], &[Net])| match right.iter().all(|&bit| bit == Net::ZERO) {
        true => left.to_vec(),
        false => apply(b, field, &weights, &[left, right].concat()),
    };
    left.chunks(width).zip(right.chunks(width)).flat_map(sum).collect()
}

/// The product of two symbols of GF(2^m), after Mastrovito. The shifts of `shared` are built once
/// for all its products, and `other` passes through one AND and the final sums only.
pub(crate) fn multiply(b: &mut Builder, field: &Field, shared: &[Net], other: &[Net]) -> Vec<Net> {
    let mut shifted = shared.to_vec();
    let mut terms = vec![Vec::new(); shared.len()];
    for (power, &bit) in other.iter().enumerate() {
        if power > 0 {
            shifted = scale(b, field, 2, &shifted);
        }
        terms.iter_mut().zip(b.mask(&shifted, bit)).for_each(|(terms, term)| terms.push(term));
    }
    terms.iter().map(|terms| b.xor_all(terms)).collect()
}
