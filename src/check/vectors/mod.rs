//! Values of ports, and the choice of inputs.

pub(crate) mod patterns;
pub(crate) mod suites;
pub(crate) mod values;
