//! The lookup tables of `--mapped`. Each is an instance of a small module that synthesis is told to
//! keep, and so maps to one cell, whatever the vendor.

use std::collections::BTreeSet;

use super::{names, text};
use crate::netlist::{Gate, Module};

/// A table's module. It selects by one input after another: an index that is partly unknown would
/// make the value unknown, even where that input does not matter.
pub(crate) struct Kind {
    pub name: String,
    pub inputs: usize,
}

impl Kind {
    fn new(top: &str, inputs: usize) -> Self {
        Self { name: format!("{top}_lut{inputs}"), inputs }
    }

    /// From the last input to the first: the input, the bits that it leaves, and of which signal.
    pub fn halvings(&self) -> Vec<(usize, usize, String)> {
        let from = |left| if left == self.inputs { "INIT".into() } else { format!("by_{left}") };
        (0..self.inputs).rev().map(|input| (input, 1 << input, from(input + 1))).collect()
    }

    pub fn bits(&self) -> usize {
        1 << self.inputs
    }
}

/// Those that `module` needs.
pub(super) fn kinds(module: &Module) -> Vec<Kind> {
    let tables = module.netlist.gates().filter(|(_, gate)| matches!(gate, Gate::Lut(_)));
    let sizes: BTreeSet<usize> = tables.map(|(_, gate)| gate.operands().count()).collect();
    sizes.into_iter().map(|inputs| Kind::new(&module.name, inputs)).collect()
}

/// A table, with its signals as the language spells them.
pub(super) struct Instance {
    kind: Kind,
    label: String,
    /// In hexadecimal.
    table: String,
    /// The lowest first.
    inputs: Vec<String>,
    pub output: String,
}

impl Instance {
    pub fn new(top: &str, table: u64, inputs: Vec<String>, output: String) -> Self {
        let kind = Kind::new(top, inputs.len());
        let table = text::hex(&Vec::from_iter((0..kind.bits()).map(|row| table >> row & 1 == 1)));
        Self { kind, label: names::words(&output) + "_lut", table, inputs, output }
    }

    pub fn verilog(&self) -> String {
        let Self { kind: kind @ Kind { name, .. }, label, table, inputs, output } = self;
        let inputs = Vec::from_iter(inputs.iter().rev().cloned()).join(", ");
        format!("{name} #({}'h{table}) {label} (.y({output}), .a({{{inputs}}}));", kind.bits())
    }

    pub fn vhdl(&self) -> String {
        let Self { kind: Kind { name, .. }, label, table, inputs, output } = self;
        let pins = inputs.iter().enumerate().map(|(bit, input)| format!(", a({bit}) => {input}"));
        let ports = format!("port map (y => {output}{})", pins.collect::<String>());
        format!("{label} : entity work.{name} generic map (x\"{table}\") {ports};")
    }
}
