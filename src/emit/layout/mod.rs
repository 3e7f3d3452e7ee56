//! A netlist as a hardware language has it: named signals, expressions, statements and modules.
//! Verilog and VHDL differ only in how they spell these.

mod expressions;
mod order;
mod polarity;
mod processes;
mod reads;
mod statements;
mod syntax;
mod tree;
mod units;
mod wires;

pub(super) use expressions::Expressions;
pub(super) use syntax::Syntax;
pub(super) use tree::{
    Block, Expression, Instance, Listing, Muxes, Operator, Signal, SignalId, Slice, Statement,
    Step, Storage, Unit,
};

use super::names::{Names, stem};
use super::text;
use crate::netlist::{Definition, Module};

/// From this many gates on, a design keeps its sections as modules.
const LARGE_DESIGN: usize = 4000;
/// A section with fewer gates stays in the top module.
const LARGE_SECTION: usize = 100;
/// What a port and its comment may take of a line.
const PORT_COLUMNS: usize = 91;
/// The most signals in one declaration.
const MOST_DECLARED: usize = 64;

/// The module, then one for each definition in it at any depth.
fn with_definitions(mut module: Module) -> Vec<Module> {
    let part = |definition: &Definition| Module {
        name: definition.module_name(&module.name),
        header: vec![
            ("part of".into(), module.name.clone()),
            ("circuit".into(), definition.comment.clone()),
        ],
        reset: module.reset,
        axi_names: module.axi_names,
        netlist: definition.netlist.clone(),
    };
    let parts: Vec<Module> = module.netlist.definitions().iter().map(|it| part(it)).collect();
    if !module.netlist.instances.is_empty() {
        module.netlist = module.netlist.scheduled().expect("a finished netlist has no loop");
    }
    [module].into_iter().chain(parts.into_iter().flat_map(with_definitions)).collect()
}

impl Listing {
    /// Lays out the modules of one file, each followed by those of its definitions.
    pub fn of_all(modules: &[Module], muxes: Muxes) -> Vec<Vec<Listing>> {
        let designs: Vec<Vec<Module>> = modules.iter().cloned().map(with_definitions).collect();
        let mut file_names = Names::new(designs.iter().flatten());
        let mut lay_out = |module: Module| Listing::new(&module, muxes, &mut file_names);
        let design = |(top, modules): (&Module, Vec<Module>)| {
            let mut listings: Vec<Listing> = modules.into_iter().map(&mut lay_out).collect();
            listings[0].units[0].has_interfaces = top.axi_names;
            listings
        };
        modules.iter().zip(designs).map(design).collect()
    }

    fn new(module: &Module, muxes: Muxes, file_names: &mut Names) -> Listing {
        let netlist = &module.netlist;
        let mut sizes = vec![0; netlist.sections.len()];
        for (node, _) in netlist.logic() {
            sizes[netlist.section_of(node)] += 1;
        }
        let large = sizes.iter().sum::<usize>() >= LARGE_DESIGN
            && sizes.iter().filter(|&&size| size >= LARGE_SECTION).count() > 1;
        let own_modules: Vec<Option<String>> = (netlist.sections.iter().zip(&sizes).enumerate())
            .map(|(id, (section, &size))| {
                let name = format!("{}_{}", module.name, stem(&section.name));
                (large && id > 0 && size >= LARGE_SECTION).then(|| file_names.fresh(&name))
            })
            .collect();
        statements::lower(module, muxes, &own_modules, file_names.clone()).divided(&own_modules)
    }

    pub fn name(&self, signal: &SignalId) -> &str {
        &self.signals[*signal].name
    }

    pub fn clock(&self) -> &str {
        self.name(&tree::CLOCK)
    }

    pub fn reset(&self) -> &str {
        self.name(&tree::RESET)
    }

    /// The attributes of a port by which Vivado finds the interfaces of a top module.
    pub fn attributes(&self, unit: &Unit, port: &SignalId) -> Vec<(&'static str, String)> {
        let name = self.name(port);
        let (info, parameter) = match (name, name.rsplit_once('_')) {
            _ if !unit.has_interfaces => return Vec::new(),
            ("aclk", _) => (
                "signal:clock:1.0 aclk CLK".into(),
                Some("ASSOCIATED_BUSIF s_axis:m_axis, ASSOCIATED_RESET aresetn"),
            ),
            ("aresetn", _) => ("signal:reset:1.0 aresetn RST".into(), Some("POLARITY ACTIVE_LOW")),
            (_, Some((bus @ ("s_axis" | "m_axis"), signal))) => {
                (format!("interface:axis:1.0 {bus} {}", signal.to_uppercase()), None)
            }
            _ => return Vec::new(),
        };
        let parameter = parameter.map(|text| ("X_INTERFACE_PARAMETER", text.into()));
        [("X_INTERFACE_INFO", format!("xilinx.com:{info}"))].into_iter().chain(parameter).collect()
    }

    pub fn bits(&self, signal: &SignalId) -> usize {
        self.signals[*signal].bits()
    }

    /// Signals that can share a declaration: neighbours of one kind and width. Each group has its names.
    pub fn declarations(&self, signals: &[SignalId]) -> Vec<(SignalId, String)> {
        let shape = |signal: SignalId| (self.signals[signal].width, self.signals[signal].stored);
        let alike = signals.chunk_by(|&a, &b| shape(a) == shape(b));
        let names = |group: &[SignalId]| {
            let names: Vec<&str> = group.iter().map(|signal| self.name(signal)).collect();
            (group[0], names.join(", "))
        };
        alike.flat_map(|group| group.chunks(MOST_DECLARED)).map(names).collect()
    }

    /// The declarations of a unit's ports, with `separator` between them and the comments of a top
    /// module's after `marker`. A comment that would not fit the line stands above it.
    pub fn with_comments(
        &self,
        unit: &Unit,
        ports: Vec<String>,
        separator: &str,
        marker: &str,
    ) -> Vec<String> {
        let (count, column) = (ports.len(), ports.iter().map(String::len).max().unwrap_or(0) + 1);
        let mut lines = Vec::new();
        for (at, (port, &signal)) in ports.into_iter().zip(unit.ports()).enumerate() {
            let port = port + if at + 1 < count { separator } else { "" };
            let comment = text::comment(&self.signals[signal].comment);
            // VHDL has them after the ports.
            let attributes = self.attributes(unit, &signal).into_iter().filter(|_| marker == "//");
            lines.extend(attributes.map(|(name, value)| format!("(* {name} = \"{value}\" *)")));
            match &comment[..] {
                _ if unit.is_section || self.signals[signal].comment.is_empty() => lines.push(port),
                [line] if column + line.len() <= PORT_COLUMNS => {
                    lines.push(format!("{port:column$}  {marker} {line}"))
                }
                _ => lines
                    .extend(comment.iter().map(|line| format!("{marker} {line}")).chain([port])),
            }
        }
        lines
    }

    /// Whether a slice is all of its signal.
    pub fn is_whole(&self, slice: Slice) -> bool {
        slice.width == self.bits(&slice.signal)
    }
}
