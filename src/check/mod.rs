//! Holds a module to a software model: vectors, simulators and proofs. It knows no core by name.

pub(crate) mod bench;
pub(crate) mod drivers;
pub(crate) mod edges;
pub(crate) mod files;
pub(crate) mod interface;
pub(crate) mod job;
mod macros;
pub(crate) mod model;
pub(crate) mod plan;
pub(crate) mod proof;
pub(crate) mod simulator;
pub(crate) mod testbench;
pub(crate) mod vectors;
