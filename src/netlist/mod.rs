//! The gate graph, its builder, evaluator and text dump. Knows nothing of codes.

mod builder;
mod copy;
#[cfg(test)]
mod dump;
mod evaluate;
mod graph;
mod lut;
mod net;
mod words;

pub(crate) use builder::{Builder, RegisterHandle};
pub(crate) use copy::Copier;
pub(crate) use evaluate::Evaluator;
pub(crate) use graph::{
    Gate, Memory, MemoryContents, Module, Netlist, Port, Register, Section, SectionId, WritePort,
    any_source,
};
pub(crate) use lut::{
    INPUT_TABLES, Lut, MOST_INPUTS, all_lanes, counting_lanes, look_up, look_up_lanes,
};
pub(crate) use net::{Net, NodeId};
