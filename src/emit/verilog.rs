//! Verilog-2005 and SystemVerilog.

use askama::Template;

use super::layout::{
    Expression, Instance, Listing, Muxes, Signal, SignalId, Slice, Statement, Step, Storage,
    Syntax, Unit,
};
use super::{mapped, text};
use crate::netlist::Module;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    Verilog2005,
    SystemVerilog,
}

#[derive(Template)]
#[template(path = "module.v", escape = "none")]
struct ModuleText<'a> {
    listing: &'a Listing,
    unit: &'a Unit,
    dialect: Dialect,
    /// The wire that gathers unused bits. Linters know it by the word in its name.
    sink: &'a str,
}

#[derive(Template)]
#[template(path = "lut.v", escape = "none")]
struct TableText<'a>(&'a mapped::Kind);

pub(super) fn render(modules: &[Module], dialect: Dialect) -> String {
    let mut texts = Vec::new();
    for mut listing in Listing::of_all(modules, Muxes::Anywhere).into_iter().flatten() {
        let (sink, listing) = (&listing.names.fresh("unused"), &listing);
        let module = |unit| text::wrap(&text::fill(&ModuleText { listing, unit, dialect, sink }));
        texts.extend(listing.units.iter().map(module));
        texts.extend(listing.tables.iter().map(|kind| text::fill(&TableText(kind))));
    }
    texts.join("\n")
}

impl Syntax for ModuleText<'_> {
    fn constant(&self, bits: &[bool]) -> String {
        match bits {
            [bit] => format!("1'b{}", u8::from(*bit)),
            _ => format!("{}'h{}", bits.len(), text::hex(bits)),
        }
    }

    fn slice(&self, slice: &Slice) -> String {
        let name = self.listing.name(&slice.signal);
        match slice.width {
            _ if self.listing.is_whole(*slice) => name.into(),
            1 => format!("{name}[{}]", slice.low),
            width => format!("{name}[{}:{}]", slice.low + width - 1, slice.low),
        }
    }
}

impl ModuleText<'_> {
    fn keyword(&self, stored: bool) -> &'static str {
        match self.dialect {
            Dialect::SystemVerilog => "logic",
            Dialect::Verilog2005 if stored => "reg ",
            Dialect::Verilog2005 => "wire",
        }
    }

    fn always(&self) -> &'static str {
        match self.dialect {
            Dialect::Verilog2005 => "always",
            Dialect::SystemVerilog => "always_ff",
        }
    }

    /// The range of a declaration, with a space after it.
    fn range(&self, signal: &SignalId) -> String {
        let width = self.listing.signals[*signal].width;
        width.map(|width| format!("[{}:0] ", width - 1)).unwrap_or_default()
    }

    fn ports(&self) -> Vec<String> {
        let (unit, wired) = (self.unit, self.unit.instance_outputs());
        let column = unit.ports().map(|signal| self.range(signal).len()).max().unwrap_or(0);
        let declare = |(index, signal): (usize, &SignalId)| {
            let is_output = index >= unit.inputs.len();
            let direction = if is_output { "output" } else { "input " };
            let Signal { name, stored, .. } = &self.listing.signals[*signal];
            let keyword = self.keyword(is_output && *stored && !wired.contains(signal));
            format!("{direction} {keyword} {:column$}{name}", self.range(signal))
        };
        self.listing.with_comments(unit, unit.ports().enumerate().map(declare).collect(), ",", "//")
    }

    fn declarations(&self, signals: &[SignalId]) -> Vec<String> {
        // A part's register is a wire to the module around it.
        let wired = self.unit.instance_outputs();
        let declare = |(first, names): (SignalId, String)| {
            let stored = self.listing.signals[first].stored && !wired.contains(&first);
            let keyword = self.keyword(stored).trim_end();
            format!("{keyword} {}{names}", self.range(&first))
        };
        let runs = signals.chunk_by(|a, b| wired.contains(a) == wired.contains(b));
        runs.flat_map(|run| self.listing.declarations(run)).map(declare).collect()
    }

    fn unused(&self) -> String {
        self.unit.unused.iter().map(|slice| self.slice(slice)).collect::<Vec<_>>().join(", ")
    }

    /// The lines of a clocked block, below the branch of its asynchronous reset.
    fn body(&self, reset: &[Step], steps: &[Step]) -> Vec<String> {
        match reset {
            [] => self.steps(steps),
            _ => self.branch(&format!("if (!{}) begin", self.listing.reset()), reset, steps),
        }
    }

    /// What precedes a statement that has an enable.
    fn guard(&self, enable: &Option<Expression>) -> String {
        enable.as_ref().map(|enable| format!("if ({}) ", self.value(enable))).unwrap_or_default()
    }

    fn connections(&self, instance: &Instance) -> String {
        let connect = |(port, slice): &(String, Slice)| format!(".{port}({})", self.slice(slice));
        instance.inputs.iter().chain(&instance.outputs).map(connect).collect::<Vec<_>>().join(", ")
    }
}
