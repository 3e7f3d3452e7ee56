//! Chooses inputs within a budget: all of a kind where that fits, else seeded random ones.

mod decoder;
mod order;
mod suite;

pub(crate) use decoder::{around_the_reach, for_decoder};
pub(crate) use suite::{Suite, bit_by_bit, for_linear_map};
