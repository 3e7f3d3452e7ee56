//! The parallel circuits against the software model and against a search through all codewords.

mod algebraic;
mod bench;
mod secded;
mod small;
