//! The lookup tables of `--mapped`. Each is an instance of a small module that synthesis is told to
//! keep, and so maps to one cell, whatever the vendor.

use askama::Template;

use super::text;
use crate::netlist::{Gate, Module};

/// A table's module. It selects by one input after another: an index that is partly unknown would
/// make the value unknown, even where that input does not matter.
struct Kind {
    name: String,
    inputs: usize,
}

impl Kind {
    fn bits(&self) -> usize {
        1 << self.inputs
    }

    /// From the last input to the first.
    fn halvings(&self) -> Vec<Halving> {
        let name =
            |left: usize| if left == self.inputs { "INIT".into() } else { format!("by_{left}") };
        let halving =
            |input| Halving { input, bits: 1 << input, from: name(input + 1), to: name(input) };
        (0..self.inputs).rev().map(halving).collect()
    }
}

/// `input` takes the upper or the lower `bits` of `from`.
struct Halving {
    input: usize,
    bits: usize,
    from: String,
    to: String,
}

#[derive(Template)]
#[template(path = "lut.v", escape = "none")]
struct VerilogKind<'a>(&'a Kind);

#[derive(Template)]
#[template(path = "lut.vhd", escape = "none")]
struct VhdlKind<'a>(&'a Kind);

fn name(top: &str, inputs: usize) -> String {
    format!("{top}_lut{inputs}")
}

fn kinds(module: &Module) -> Vec<Kind> {
    let sizes = module.netlist.gates().filter_map(|(_, gate)| match gate {
        Gate::Lut(lut) => Some(lut.inputs().len()),
        _ => None,
    });
    let sizes = std::collections::BTreeSet::from_iter(sizes);
    sizes.into_iter().map(|inputs| Kind { name: name(&module.name, inputs), inputs }).collect()
}

/// The modules of the tables in `module`.
pub(super) fn verilog_modules(module: &Module) -> Vec<String> {
    kinds(module).iter().map(|kind| text::fill(&VerilogKind(kind))).collect()
}

pub(super) fn vhdl_entities(module: &Module) -> Vec<String> {
    kinds(module).iter().map(|kind| text::fill(&VhdlKind(kind))).collect()
}

/// A table of the design `top`, with its signals as the language spells them.
pub(super) struct Instance<'a> {
    pub top: &'a str,
    pub table: u64,
    /// The lowest first.
    pub inputs: Vec<String>,
    pub output: String,
}

impl Instance<'_> {
    fn hex(&self) -> String {
        text::hex(&Vec::from_iter(
            (0..1 << self.inputs.len()).map(|row| self.table >> row & 1 == 1),
        ))
    }

    fn label(&self) -> String {
        let words = self.output.split(|c: char| !c.is_ascii_alphanumeric());
        words.filter(|word| !word.is_empty()).chain(["lut"]).collect::<Vec<_>>().join("_")
    }

    pub fn verilog(&self) -> String {
        let (count, output) = (self.inputs.len(), &self.output);
        let inputs = Vec::from_iter(self.inputs.iter().rev().cloned()).join(", ");
        let (module, table, label) = (name(self.top, count), self.hex(), self.label());
        format!("{module} #({}'h{table}) {label} (.y({output}), .a({{{inputs}}}));", 1 << count)
    }

    pub fn vhdl(&self) -> String {
        let pins =
            self.inputs.iter().enumerate().map(|(bit, input)| format!("a({bit}) => {input}"));
        let (pins, output) = (pins.collect::<Vec<_>>().join(", "), &self.output);
        let (entity, table, label) = (name(self.top, self.inputs.len()), self.hex(), self.label());
        format!(
            "{label} : entity work.{entity} generic map (x\"{table}\") port map (y => {output}, {pins});"
        )
    }
}
