//! Fields, polynomials and matrices. Knows nothing of codes or gates.

mod extension;
mod factor;
mod field;
mod matrix;
mod poly;
mod primitive;
mod ring;

pub(crate) use factor::{cyclotomic_cosets, factor_unity};
pub(crate) use field::{Field, prime_power};
pub(crate) use matrix::Matrix;
pub use poly::Symbol;
pub(crate) use poly::{Poly, weight};
pub(crate) use primitive::is_primitive;
