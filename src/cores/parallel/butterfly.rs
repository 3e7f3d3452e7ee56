//! The Reed-Muller encoder, which its decoder needs too.

use crate::code::ReedMuller;
use crate::hdl::{Bit, Word};

/// The codeword of a message.
pub(super) fn butterfly(shape: &ReedMuller, message: Word) -> Word {
    let mut coefficients = vec![Bit::ZERO; 1 << shape.m];
    shape.monomials.iter().zip(message).for_each(|(&monomial, bit)| coefficients[monomial] = bit);
    transform(coefficients)
}

/// m rounds of n / 2 XORs that turn coefficients into values, and values into coefficients.
pub(super) fn transform(mut points: Vec<Bit>) -> Word {
    for step in (0..points.len().ilog2()).map(|variable| 1 << variable) {
        for point in (0..points.len()).filter(|point| point & step != 0) {
            points[point] = points[point] ^ points[point ^ step];
        }
    }
    Word::from_iter(points)
}
