//! Fields, polynomials and matrices. Knows nothing of codes or gates.

mod extension;
mod factor;
mod field;
mod matrix;
mod poly;
mod primitive;
mod ring;

pub(crate) use factor::{count_unity_factors, factor_unity};
pub(crate) use field::{Field, prime_power};
pub(crate) use matrix::Matrix;
pub(crate) use poly::Poly;
pub use poly::Symbol;
pub(crate) use primitive::is_primitive;
