//! C99, for firmware that must agree with the hardware. A file is included, as a header is.

mod file;
mod function;

pub(crate) use file::{Parameter, file};

use crate::netlist::Module;

/// The modules must be combinational.
pub(super) fn render(modules: &[Module]) -> String {
    let files = modules.iter().map(|module| file(module, &function::Function::new(module)));
    files.collect::<Vec<_>>().join("\n")
}
