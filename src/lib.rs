//! Turns error-correcting codes into hardware.
//!
//! A [`Code`] is parsed from the words that name it on the command line, and is its own software
//! model. A [`Design`] is its optimised circuits, and gives their text. [`verify`] simulates or
//! proves a design, and [`flow`] synthesizes it.
//!
//! ```
//! use hdlgen::{Code, Design};
//!
//! let code: Code = "hamming --n 7 --k 4".parse()?;
//! assert_eq!(code.encode(&[1, 0, 1, 0])?, [1, 0, 1, 0, 1, 0, 1]);
//!
//! let design: Design = "hamming --n 7 --k 4 --emit decoder --pipeline 1".parse()?;
//! assert!(design.text()?.contains("module hamming_7_4_dec"));
//! # Ok::<(), hdlgen::Error>(())
//! ```

#![warn(missing_docs)]
#![cfg_attr(test, allow(clippy::disallowed_methods))]

mod algebra;
mod check;
mod circuit;
mod cli;
mod code;
mod cores;
mod design;
mod emit;
mod error;
mod families;
mod family;
pub mod flow;
mod hdl;
mod host;
mod input;
mod netlist;
mod optimize;
mod options;
mod progress;
mod random;
mod report;
#[cfg(feature = "rust-hdl")]
pub mod rust_hdl;
mod sheet;
mod shell;
mod tool;
pub mod verify;

pub use algebra::Symbol;
#[doc(hidden)]
pub use cli::main;
pub use code::{Correction, Decoded, Status};
pub use design::Design;
pub use error::{Error, ErrorKind, Result};
pub use families::block::{Rates, WordDecoder};
pub use family::Code;
#[cfg(fuzzing)]
#[doc(hidden)]
pub use input::fuzzing;
pub use options::{
    BitOrder, ByteOrder, Effort, Emit, ExtraPort, Format, Framing, MaxDepth, MaxLatency, Options,
    Reach, Reset, Target,
};
