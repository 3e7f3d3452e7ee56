//! A driver for each kind of interface, with its stalls and resets.

pub(crate) mod delay_line;
pub(crate) mod function;
pub(crate) mod stream;
