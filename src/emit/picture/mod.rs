//! Drawings of a circuit: gate by gate while that can be read, else as its blocks.

mod blocks;
mod diagram;
pub(super) mod dot;
mod gates;
mod merge;
mod place;
mod route;
pub(super) mod svg;
mod symbol;
#[cfg(test)]
mod tests;
