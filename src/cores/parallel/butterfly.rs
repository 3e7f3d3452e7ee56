//! The Reed-Muller encoder, which its decoder needs too.

use crate::code::ReedMuller;
use crate::netlist::{Builder, Net};

/// The codeword of a message.
pub(super) fn butterfly(b: &mut Builder, shape: &ReedMuller, message: &[Net]) -> Vec<Net> {
    let mut coefficients = vec![Net::ZERO; 1 << shape.m];
    shape.monomials.iter().zip(message).for_each(|(&monomial, &bit)| coefficients[monomial] = bit);
    transform(b, coefficients)
}

/// m rounds of n / 2 XORs that turn coefficients into values, and values into coefficients.
pub(super) fn transform(b: &mut Builder, mut points: Vec<Net>) -> Vec<Net> {
    for step in (0..points.len().ilog2()).map(|variable| 1 << variable) {
        for point in (0..points.len()).filter(|point| point & step != 0) {
            points[point] = b.xor(points[point], points[point ^ step]);
        }
    }
    points
}
