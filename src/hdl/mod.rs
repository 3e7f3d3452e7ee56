//! Circuits as an HDL writes them. [`Bit`] and [`Word`] are plain values with operators, which build
//! into the module that is open on this thread, as in Chisel and SpinalHDL. So no builder is passed
//! around, and no signal has a lifetime.
//!
//! ```text
//! let module = Builder::new();
//! let step = Bit::input("step", "High for a clock to count");
//! let count = Word::register("count", 4);
//! when(step, || count.clear_when(count.equals(9)).drive(count + 1));
//! count.output("count", "From 0 to 9, and round again");
//! let netlist = module.finish()?;
//! ```

mod arithmetic;
mod bit;
mod builder;
mod memory;
mod module;
mod signal;
mod stream;
#[cfg(test)]
mod tests;
mod word;

pub(crate) use arithmetic::width_for;
pub(crate) use bit::{Bit, clock_enable, when};
pub(crate) use builder::{Builder, built, gate_count, in_section, section};
pub(crate) use memory::{Ram, rom};
pub(crate) use module::{Ports, Submodule, inline};
pub(crate) use signal::Signal;
pub(crate) use stream::{Beat, Stream, StreamPorts};
pub(crate) use word::Word;
