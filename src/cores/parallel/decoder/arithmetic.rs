//! The arithmetic of GF(2^m) that the one-step decoders share.

use crate::algebra::{Field, Symbol};
use crate::circuit::field::{linear_map, multiply, sum};
use crate::netlist::{Builder, Net};

/// Up to this many bits, a table inverts with less depth than products do, and hardly more cells.
const TABLE_INVERSE_BITS: usize = 9;
/// From this many bits, the way through a subfield beats the table.
const SUBFIELD_INVERSE_BITS: usize = 8;

/// An element of the field, in gates.
pub(super) type Element = Vec<Net>;

/// An additive function of one element. Its XOR trees have the same shape whatever the function,
/// so that thousands of such functions share their inner gates.
pub(super) fn image(
    b: &mut Builder,
    element: &[Net],
    function: impl Fn(Symbol) -> Symbol,
) -> Element {
    let images: Vec<Symbol> = (0..element.len()).map(|bit| function(1 << bit)).collect();
    let output = |bit: usize| {
        let term =
            |(&net, image): (&Net, &Symbol)| if image >> bit & 1 == 1 { net } else { Net::ZERO };
        b.xor_all(&element.iter().zip(&images).map(term).collect::<Vec<_>>())
    };
    (0..element.len()).map(output).collect()
}

/// A product; a square is linear and takes no AND.
pub(super) fn product(b: &mut Builder, field: &Field, shared: &[Net], other: &[Net]) -> Element {
    match shared == other {
        true => image(b, shared, |a| field.mul(a, a)),
        false => multiply(b, field, shared, other),
    }
}

/// The sum of an element's conjugates, which is 0 or 1.
pub(super) fn trace(field: &Field, value: Symbol) -> Symbol {
    field.sum((0..field.degree()).map(|step| field.pow(value, 1 << step)))
}

/// A function of degree two in the bits of `a`, such as a cube, that keeps zero. Its `width` bits
/// are sums of the products of two bits. Products of sums would be fewer, but hide equal gates whose
/// proof stalls ABC.
pub(super) fn quadratic(
    b: &mut Builder,
    a: &[Net],
    width: usize,
    function: impl Fn(Symbol) -> Symbol,
) -> Element {
    let (mut terms, mut images) = (Vec::new(), Vec::new());
    for (i, j) in (0..a.len()).flat_map(|i| (0..=i).map(move |j| (i, j))) {
        let singly = if i == j { 0 } else { function(1 << i) ^ function(1 << j) };
        terms.push(b.and(a[i], a[j]));
        images.push(function(1 << i | 1 << j) ^ singly);
    }
    linear_map(b, &terms, width, |term| images[term].into())
}

/// `numerator / a^power`, and zero where `a` is. The power is 1 or 3.
pub(super) fn quotient(
    b: &mut Builder,
    field: &Field,
    numerator: &[Net],
    a: &[Net],
    power: i64,
) -> Element {
    let m = a.len();
    if m >= SUBFIELD_INVERSE_BITS && m.is_multiple_of(2) {
        return quotient_by_norm(b, field, numerator, a, power);
    }
    let reciprocal = if m <= TABLE_INVERSE_BITS {
        b.table(a, m, |value| field.pow(field.inv(value as Symbol), power).into())
    } else {
        let root = repunit_power(b, field, a, m - 1);
        quadratic(b, &root, m, |value| field.pow(value, 2 * power))
    };
    product(b, field, numerator, &reciprocal)
}

/// Times its conjugate, an element lies in the subfield of half the bits, where a table is small.
fn quotient_by_norm(
    b: &mut Builder,
    field: &Field,
    numerator: &[Net],
    a: &[Net],
    power: i64,
) -> Element {
    let half = a.len() / 2;
    let basis: Vec<Symbol> = (0..half).map(|i| field.exp(i * ((1 << half) + 1))).collect();
    let member = |bits: usize| field.sum((0..half).map(|i| (bits >> i & 1) as Symbol * basis[i]));
    let subfield: Vec<Symbol> = (0..1 << half).map(member).collect();
    let number = |value: Symbol| subfield.iter().position(|&v| v == value).unwrap_or(0) as Symbol;
    let norm = quadratic(b, a, half, |value| number(field.pow(value, (1 << half) + 1)));
    let factor = b.table(&norm, half, |n| number(field.pow(field.inv(subfield[n]), power)).into());
    let conjugate = quadratic(b, a, a.len(), |value| field.pow(value, power << half));
    let extended = product(b, field, numerator, &conjugate);
    let term = |(&unit, &present): (&Symbol, &Net)| {
        let shifted = image(b, &extended, |value| field.mul(value, unit));
        b.mask(&shifted, present)
    };
    let terms: Vec<Element> = basis.iter().zip(&factor).map(term).collect();
    sum(b, &terms)
}

/// a^(2^ones - 1), after Itoh and Tsujii.
fn repunit_power(b: &mut Builder, field: &Field, a: &[Net], ones: usize) -> Element {
    if ones == 1 {
        return a.to_vec();
    }
    let low_ones = if ones.is_multiple_of(2) { ones / 2 } else { 1 };
    let (low, high) =
        (repunit_power(b, field, a, low_ones), repunit_power(b, field, a, ones - low_ones));
    let shifted = image(b, &high, |value| field.pow(value, 1 << low_ones));
    product(b, field, &low, &shifted)
}
