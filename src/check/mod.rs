//! Holds a module to a software model: its stimulus, the drivers, the testbench. It knows no core.

pub(crate) mod bench;
pub(crate) mod drivers;
pub(crate) mod evaluator;
pub(crate) mod interface;
pub(crate) mod job;
pub(crate) mod model;
pub(crate) mod monitor;
pub(crate) mod plan;
pub(crate) mod testbench;
pub(crate) mod vectors;

pub(crate) use bench::{Bench, Sample, Sink, Step};
pub(crate) use drivers::stream::{Packet, Traffic};
pub(crate) use evaluator::{InProcess, Simulation};
pub(crate) use interface::{Interface, Pin};
pub(crate) use job::Job;
pub(crate) use model::{Function, Model};
pub(crate) use monitor::Monitor;
pub(crate) use plan::{Covered, Plan};
pub(crate) use vectors::values::{Level, Values, below, one_in, pack, random_bits};
