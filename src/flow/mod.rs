//! From Verilog to an FPGA or a library of cells, with Yosys and nextpnr.
//!
//! ```
//! use hdlgen::flow::{Mapping, measure};
//!
//! let verilog = "module odd (input [5:0] a, output y); assign y = ^a; endmodule";
//! assert_eq!(measure(verilog, "odd", Mapping::Lut6)?.cells, 1);
//! # Ok::<(), hdlgen::Error>(())
//! ```

mod board;
mod build;
mod cells;
mod device;
mod liberty;
mod measure;
mod path;
mod selftest;
#[cfg(test)]
mod tests;

pub use board::{Board, boards};
pub use build::{Build, Report, synthesize, synthesize_on};
pub use cells::Usage;
pub use device::Fpga;
pub(crate) use liberty::synthesize_in_library;
pub use liberty::{Silicon, measure_in_library};
pub use measure::{Mapping, frequency, measure};
pub use path::LongestPath;
pub use selftest::self_test;
