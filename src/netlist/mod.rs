//! The gate graph, its editor, evaluator and text dump. Knows nothing of codes.

mod arithmetic;
mod copy;
#[cfg(test)]
mod dump;
mod editor;
mod evaluate;
mod graph;
mod hierarchy;
mod lut;
mod net;
pub(crate) mod sat;

pub(crate) use arithmetic::Operator;
pub(crate) use copy::Copier;
pub(crate) use editor::Editor;
pub(crate) use evaluate::Evaluator;
pub(crate) use graph::{
    Gate, Memory, MemoryContents, Module, Netlist, Port, Register, Section, SectionId, WritePort,
    any_source,
};
pub(crate) use hierarchy::{Cell, Definition, Instance, Loop};
pub(crate) use lut::{
    INPUT_TABLES, Lut, MOST_INPUTS, all_lanes, counting_lanes, look_up, look_up_lanes,
};
pub(crate) use net::{Net, NodeId};
