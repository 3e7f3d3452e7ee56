//! The arithmetic of GF(2^m) that the one-step decoders share.

use crate::algebra::{Field, Symbol};
use crate::circuit::field::{linear_map, multiply, sum};
use crate::hdl::{Bit, Word};

/// Up to this many bits, a table inverts with less depth than products do, and hardly more cells.
const TABLE_INVERSE_BITS: usize = 9;
/// From this many bits, the way through a subfield beats the table.
const SUBFIELD_INVERSE_BITS: usize = 8;

/// An additive function of one element. Its XOR trees have the same shape whatever the function,
/// so that thousands of such functions share their inner gates.
pub(super) fn image(element: Word, function: impl Fn(Symbol) -> Symbol) -> Word {
    let terms: Vec<(Bit, Symbol)> =
        element.bits().zip((0..element.width()).map(|bit| function(1 << bit))).collect();
    let term = |bit: usize, &(term, image): &(Bit, Symbol)| term & (image >> bit & 1 == 1);
    let output = |bit: usize| Bit::parity(terms.iter().map(|pair| term(bit, pair)));
    (0..element.width()).map(output).collect()
}

/// A product; a square is linear and takes no AND.
pub(super) fn product(field: &Field, shared: Word, other: Word) -> Word {
    if shared == other {
        image(shared, |a| field.mul(a, a))
    } else {
        multiply(field, shared, other)
    }
}

/// The sum of an element's conjugates, which is 0 or 1.
pub(super) fn trace(field: &Field, value: Symbol) -> Symbol {
    field.sum((0..field.degree()).map(|step| field.pow(value, 1 << step)))
}

/// A function of degree two in the bits of `a`, such as a cube, that keeps zero. Its `width` bits
/// are sums of the products of two bits. Products of sums would be fewer, but hide equal gates whose
/// proof stalls ABC.
pub(super) fn quadratic(a: Word, width: usize, function: impl Fn(Symbol) -> Symbol) -> Word {
    let pairs = Vec::from_iter((0..a.width()).flat_map(|i| (0..=i).map(move |j| (i, j))));
    linear_map(pairs.iter().map(|&(i, j)| a.bit(i) & a.bit(j)).collect(), width, |pair| {
        let (i, j) = pairs[pair];
        let singly = if i == j { 0 } else { function(1 << i) ^ function(1 << j) };
        (function(1 << i | 1 << j) ^ singly).into()
    })
}

/// `numerator / a^power`, and zero where `a` is. The power is 1 or 3.
pub(super) fn quotient(field: &Field, numerator: Word, a: Word, power: i64) -> Word {
    let m = a.width();
    if m >= SUBFIELD_INVERSE_BITS && m.is_multiple_of(2) {
        return quotient_by_norm(field, numerator, a, power);
    }
    let reciprocal = if m <= TABLE_INVERSE_BITS {
        a.table(m, |value| field.pow(field.inv(value as Symbol), power).into())
    } else {
        quadratic(repunit_power(field, a, m - 1), m, |value| field.pow(value, 2 * power))
    };
    product(field, numerator, reciprocal)
}

/// Times its conjugate, an element lies in the subfield of half the bits, where a table is small.
fn quotient_by_norm(field: &Field, numerator: Word, a: Word, power: i64) -> Word {
    let half = a.width() / 2;
    let basis: Vec<Symbol> = (0..half).map(|i| field.exp(i * ((1 << half) + 1))).collect();
    let member = |bits: usize| field.sum((0..half).map(|i| (bits >> i & 1) as Symbol * basis[i]));
    let subfield: Vec<Symbol> = (0..1 << half).map(member).collect();
    let number = |value: Symbol| subfield.iter().position(|&v| v == value).unwrap_or(0) as Symbol;
    let norm = quadratic(a, half, |value| number(field.pow(value, (1 << half) + 1)));
    let factor = norm.table(half, |n| number(field.pow(field.inv(subfield[n]), power)).into());
    let extended =
        product(field, numerator, quadratic(a, a.width(), |value| field.pow(value, power << half)));
    let term = |(&unit, present): (&Symbol, Bit)| image(extended, |a| field.mul(a, unit)) & present;
    sum(basis.iter().zip(factor).map(term))
}

/// a^(2^ones - 1), after Itoh and Tsujii.
fn repunit_power(field: &Field, a: Word, ones: usize) -> Word {
    if ones == 1 {
        return a;
    }
    let low_ones = if ones.is_multiple_of(2) { ones / 2 } else { 1 };
    let (low, high) = (repunit_power(field, a, low_ones), repunit_power(field, a, ones - low_ones));
    product(field, low, image(high, |value| field.pow(value, 1 << low_ones)))
}
