//! Error rates on BPSK with white Gaussian noise, by simulation.

mod report;
mod simulation;

pub(crate) use report::Curves;
pub(crate) use simulation::{Channel, Link, Reception};
