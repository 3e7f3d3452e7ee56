//! The steps of encoding and decoding, in the terms of a course.

mod algebra;
mod encoding;
mod powers;
mod trace;

pub(super) use algebra::algebra;
pub(super) use encoding::divide_received;
pub(crate) use encoding::{encoding, product};
pub(crate) use powers::Powers;
pub(crate) use trace::Trace;
