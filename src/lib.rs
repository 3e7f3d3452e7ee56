//! Turns error-correcting codes into hardware.
//!
//! A [`Code`] is parsed from the words that name it on the command line, and is its own software
//! model. A [`Design`] is its optimised circuits, and gives their text. [`verify`] simulates or
//! proves a design, and [`flow`] synthesizes it. Those two, and all reading of files, are the
//! default feature `system`; without it the library builds for WebAssembly.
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
// Without the command, what only it calls is left over.
#![cfg_attr(not(feature = "system"), allow(dead_code, unused_imports))]
#![cfg_attr(test, allow(clippy::disallowed_methods))]

#[macro_use]
mod refusal;

mod algebra;
mod awgn;
#[doc(hidden)]
pub mod binding;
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
#[cfg(feature = "system")]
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
mod soft;
#[cfg(feature = "system")]
mod tool;
#[cfg(feature = "system")]
pub mod verify;

pub use algebra::Symbol;
#[cfg(feature = "system")]
#[doc(hidden)]
pub use cli::main;
#[cfg(not(feature = "system"))]
#[doc(hidden)]
pub use cli::web;
pub use code::{Correction, Decoded, Status};
pub use design::Design;
pub use error::{Error, ErrorKind, Result};
pub use families::block::{Rates, WordDecoder};
pub use family::Code;
#[cfg(fuzzing)]
#[doc(hidden)]
pub use input::fuzzing;
pub use options::{
    BitOrder, ByteOrder, Effort, Emit, External, ExtraPort, Format, Framing, MaxDepth, MaxLatency,
    Options, Reach, Reset, SoftFormat, Target,
};
