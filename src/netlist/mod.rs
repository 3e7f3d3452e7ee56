//! The gate graph, its editor and its evaluator. Knows nothing of codes.

mod arithmetic;
mod copy;
mod editor;
mod evaluate;
mod graph;
mod hierarchy;
mod lut;
mod net;
mod reset;
pub(crate) mod sat;

pub(crate) use copy::Copier;
pub(crate) use editor::Editor;
pub(crate) use evaluate::Evaluator;
pub(crate) use graph::{
    Cell, Definition, Gate, Instance, Memory, MemoryContents, Module, Netlist, Operator, Port,
    Register, Section, SectionId, WritePort, any_source,
};
pub(crate) use hierarchy::Loop;
pub(crate) use lut::{
    INPUT_TABLES, Lut, MOST_INPUTS, all_lanes, counting_lanes, look_up, look_up_lanes,
};
pub(crate) use net::{Net, NodeId};
pub use reset::Reset;
