//! Conway polynomials, on which GAP, Magma, Sage and galois build their fields.

use crate::algebra::{Field, Poly, Symbol};

/// The Conway polynomial of the field's size.
pub(super) fn polynomial(field: &Field) -> Poly {
    minimal_polynomial(field, root(field), field.degree())
}

/// The root of [`polynomial`] with the least logarithm: GAP's `Z(q)`.
pub(super) fn root(field: &Field) -> Symbol {
    subfield_root(field, field.degree())
}

/// Of the generators of the subfield whose norms are Conway roots too, the one whose polynomial
/// comes first when its coefficients are read from the top with alternating signs.
fn subfield_root(field: &Field, degree: usize) -> Symbol {
    let units = |degree: usize| field.characteristic().pow(degree as u32) - 1;
    let norm = |part: usize| {
        (units(degree) / units(part), minimal_polynomial(field, subfield_root(field, part), part))
    };
    let norms: Vec<_> = (1..degree).filter(|&part| degree.is_multiple_of(part)).map(norm).collect();
    let fits = |&element: &Symbol| {
        let is_root = |(power, conway): &(usize, Poly)| {
            conway.eval(field, field.pow(element, *power as i64)) == 0
        };
        field.order_of(element) == units(degree) && norms.iter().all(is_root)
    };
    let rank = |&element: &Symbol| -> Vec<Symbol> {
        let poly = minimal_polynomial(field, field.neg(element), degree);
        poly.coefficients().iter().rev().copied().collect()
    };
    let candidates = (0..field.order() - 1).map(|power| field.exp(power)).filter(fits);
    candidates.min_by_key(rank).expect("Conway polynomials exist")
}

fn minimal_polynomial(field: &Field, element: Symbol, degree: usize) -> Poly {
    let next = |&conjugate: &Symbol| Some(field.pow(conjugate, field.characteristic() as i64));
    Poly::from_roots(field, std::iter::successors(Some(element), next).take(degree))
}

#[test]
fn the_polynomials_are_the_published_ones() {
    for (q, published) in [
        (7, "x+4"),
        (8, "x^3+x+1"),
        (9, "x^2+2x+2"),
        (25, "x^2+4x+2"),
        (27, "x^3+2x+1"),
        (64, "x^6+x^4+x^3+x+1"),
        (81, "x^4+2x^3+2"),
        (256, "x^8+x^4+x^3+x^2+1"),
        (1024, "x^10+x^6+x^5+x^3+x^2+x+1"),
    ] {
        assert_eq!(polynomial(&Field::new(q).unwrap()).to_string(), published);
    }
}
