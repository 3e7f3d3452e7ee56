//! Fields, polynomials and matrices. Knows nothing of codes or gates.

mod factor;
mod field;
mod matrix;
mod poly;
mod primitive;

pub(crate) use factor::{count_unity_factors, factor_unity};
pub use field::Symbol;
pub(crate) use field::{Field, prime_power};
pub(crate) use matrix::Matrix;
pub(crate) use poly::Poly;
pub(crate) use primitive::is_primitive;
