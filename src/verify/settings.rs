//! How to co-simulate.

use std::path::PathBuf;

use clap::{Args, value_parser};

use super::files::Rtl;
use super::simulator::Simulator;
use crate::error::Result;

const MAX_VECTORS: i64 = 1 << 30;

/// How to co-simulate. Start from `Settings::default()` and set fields.
#[derive(Args, Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The simulator [default: verilator; for VHDL, ghdl]
    #[arg(long = "sim", value_name = "SIMULATOR")]
    pub simulator: Option<Simulator>,
    /// Picks the random vectors
    #[arg(long, visible_alias = "vector-seed", value_name = "S", default_value_t = 0)]
    pub seed: u64,
    /// About how many vectors or clocks to run [default: a second or two of them]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=MAX_VECTORS))]
    pub vectors: Option<u32>,
    /// Call it a hang when the simulator is silent for this long [default: 20, more for large files]
    #[arg(long, value_name = "SECONDS", value_parser = value_parser!(u64).range(1..))]
    pub timeout: Option<u64>,
    /// The files to check
    #[command(flatten)]
    pub rtl: Rtl,
    /// A folder that [`compile`](super::compile) has filled for this design, so that Verilator need not run again.
    #[arg(skip)]
    pub compiled: Option<PathBuf>,
    /// Whether to show progress, where standard error is a terminal.
    #[arg(skip)]
    pub progress: bool,
}

impl Settings {
    /// Refuses from a program what the command line's parser refuses from a person.
    pub(super) fn check(&self) -> Result<()> {
        refuse_if!(
            self.vectors.is_some_and(|count| !(1..=MAX_VECTORS).contains(&count.into())),
            "vectors must be from 1 to {MAX_VECTORS}"
        )
        .hint("set it to None for the default")?;
        refuse_if!(self.timeout == Some(0), "timeout must be 1 second or more")
            .hint("set it to None for the default")?;
        Ok(())
    }
}
