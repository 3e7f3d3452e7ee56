//! The extension behind `import hdlgen`. Its doc comments are the docstrings, and
//! `hdlgen/_native.pyi` has the types.

#![cfg_attr(clippy, deny(warnings))]

mod code;
mod design;
mod errors;
mod words;
mod work;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the command on its name and its arguments, and gives its exit status.
#[pyfunction]
fn run_command(words: Vec<OsString>) -> u8 {
    // As Rust's own start-up code has it.
    const PANICKED: u8 = 101;
    std::panic::catch_unwind(|| hdlgen::binding::main_on(words)).unwrap_or(PANICKED)
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        code::{Code, Decoded},
        design::{Design, Module, Port},
        errors::{Error, Note},
        run_command,
    };

    #[pymodule_export]
    #[allow(non_upper_case_globals)]
    const __version__: &str = env!("CARGO_PKG_VERSION");
}
