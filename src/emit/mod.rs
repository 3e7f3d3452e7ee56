//! From netlist to text.

pub(crate) mod c;
mod json;
pub(crate) mod keywords;
mod layout;
mod mapped;
mod names;
mod picture;
#[cfg(test)]
mod tests;
pub(crate) mod text;
mod verilog;
mod vhdl;

pub(crate) use names::{check_name, is_identifier};
pub(crate) use picture::svg::Drawings;
pub(crate) use text::fill;

use crate::error::Result;
use crate::netlist::Module;
use crate::options::Format;

/// Writes the modules into one file.
pub(crate) fn render(modules: &[Module], format: Format) -> Result<String> {
    for module in modules {
        names::check_module(module, format)?;
    }
    Ok(match format {
        Format::Verilog => verilog::render(modules, verilog::Dialect::Verilog2005),
        Format::SystemVerilog => verilog::render(modules, verilog::Dialect::SystemVerilog),
        Format::Vhdl => vhdl::render(modules),
        Format::C => c::render(modules),
        Format::Json => json::render(modules),
        Format::Dot => picture::dot::render(modules),
        Format::Svg => picture::svg::render(modules),
        Format::Html => unreachable!("a data sheet is made of a design, not of its modules"),
    })
}
