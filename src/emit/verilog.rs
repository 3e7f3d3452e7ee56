//! Verilog-2005 and SystemVerilog.

use askama::Template;

use super::layout::{
    Expression, Instance, Layout, Memory, Muxes, SignalId, Slice, Statement, Step, Storage, Syntax,
    Unit,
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
    top: &'a str,
    layout: &'a Layout,
    unit: &'a Unit,
    dialect: Dialect,
    /// The wire that gathers unused bits. Linters know it by the word in its name.
    sink: &'a str,
}

pub(super) fn render(modules: &[Module], dialect: Dialect) -> String {
    let mut texts = Vec::new();
    for (module, mut layout) in Layout::of_all(modules, Muxes::Anywhere).into_iter().flatten() {
        let sink = &layout.names.fresh("unused");
        for unit in &layout.units {
            let unit = ModuleText { top: &module.name, layout: &layout, unit, dialect, sink };
            texts.push(text::wrap(&text::fill(&unit)));
        }
        texts.extend(mapped::verilog_modules(&module));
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
        let name = self.name(&slice.signal);
        match slice.width {
            _ if self.layout.is_whole(*slice) => name.into(),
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

    fn name(&self, signal: &SignalId) -> &str {
        self.layout.name(*signal)
    }

    /// The range of a declaration, with a space after it.
    fn range(&self, signal: &SignalId) -> String {
        let width = self.layout.signals[*signal].width;
        width.map(|width| format!("[{}:0] ", width - 1)).unwrap_or_default()
    }

    fn ports(&self) -> Vec<String> {
        let unit = self.unit;
        let ports = || unit.inputs.iter().chain(&unit.outputs);
        let column = ports().map(|signal| self.range(signal).len()).max().unwrap_or(0);
        let wired = unit.instance_outputs();
        let declare = |(index, signal): (usize, &SignalId)| {
            let is_output = index >= unit.inputs.len();
            let direction = if is_output { "output" } else { "input " };
            let stored = self.layout.signals[*signal].stored && !wired.contains(signal);
            let keyword = self.keyword(is_output && stored);
            format!("{direction} {keyword} {:column$}{}", self.range(signal), self.name(signal))
        };
        self.layout.with_comments(unit, ports().enumerate().map(declare).collect(), ",", "//")
    }

    fn declarations(&self, signals: &[SignalId]) -> Vec<String> {
        // A part's register is a wire to the module around it.
        let wired = self.unit.instance_outputs();
        let declare = |(first, names): (SignalId, String)| {
            let stored = self.layout.signals[first].stored && !wired.contains(&first);
            let keyword = self.keyword(stored).trim_end();
            format!("{keyword} {}{names}", self.range(&first))
        };
        let runs = signals.chunk_by(|a, b| wired.contains(a) == wired.contains(b));
        runs.flat_map(|run| self.layout.declarations(run)).map(declare).collect()
    }

    fn unused(&self) -> String {
        self.unit.unused.iter().map(|slice| self.slice(slice)).collect::<Vec<_>>().join(", ")
    }

    /// The lines of a clocked block, below the branch of its asynchronous reset.
    fn body(&self, reset: &[Step], steps: &[Step]) -> Vec<String> {
        match reset {
            [] => self.steps(steps),
            _ => self.branch("!rst_n", self.steps(reset), steps),
        }
    }

    fn steps(&self, steps: &[Step]) -> Vec<String> {
        let lines = |step: &Step| match step {
            Step::Load(assignment) => vec![self.load(assignment)],
            Step::If { condition, then, otherwise } => {
                self.branch(&self.value(condition), self.steps(then), otherwise)
            }
        };
        steps.iter().flat_map(lines).collect()
    }

    fn branch(&self, condition: &str, then: Vec<String>, otherwise: &[Step]) -> Vec<String> {
        let mut lines = vec![format!("if ({condition}) begin")];
        lines.extend(text::indent(then));
        let mut rest = self.steps(otherwise);
        match otherwise {
            [] => lines.push("end".into()),
            [Step::If { .. }] => {
                rest[0].insert_str(0, "end else ");
                lines.extend(rest);
            }
            _ => {
                lines.push("end else begin".into());
                lines.extend(text::indent(rest).chain(["end".into()]));
            }
        }
        lines
    }

    /// What precedes a statement that has an enable.
    fn guard(&self, enable: &Option<Expression>) -> String {
        enable.as_ref().map(|enable| format!("if ({}) ", self.value(enable))).unwrap_or_default()
    }

    fn width(&self, signal: &SignalId) -> usize {
        self.layout.signals[*signal].bits()
    }

    fn rom_entry(&self, memory: &Memory, address: &usize, word: &[bool]) -> String {
        let (width, data) = (self.width(&memory.read_address), self.name(&memory.read_data));
        format!("{width}'d{address}: {data} <= {};", self.constant(word))
    }

    fn connections(&self, instance: &Instance) -> String {
        let connect = |(port, slice): (Option<&str>, Slice)| {
            format!(".{}({})", port.unwrap_or(self.name(&slice.signal)), self.slice(&slice))
        };
        self.layout.connections(instance).map(connect).collect::<Vec<_>>().join(", ")
    }
}
