//! VHDL-93.

use askama::Template;
use rustc_hash::FxHashMap;

use super::layout::{
    Block, Expression, Instance, Layout, Muxes, SignalId, Slice, Statement, Step, Storage, Syntax,
    Unit,
};
use super::{mapped, text};
use crate::netlist::{Module, Operator};

#[derive(Template)]
#[template(path = "entity.vhd", escape = "none")]
struct EntityText<'a> {
    top: &'a str,
    layout: &'a Layout,
    unit: &'a Unit,
    /// The port by which a signal leaves its section, since an entity cannot read its outputs.
    exits: &'a FxHashMap<SignalId, String>,
}

/// An entity must precede its use.
fn entities(module: &Module, mut layout: Layout) -> Vec<String> {
    let Layout { signals, units, names } = &mut layout;
    let leaving = units[1..].iter().flat_map(|unit| &unit.outputs);
    let exit = |&signal: &SignalId| (signal, names.fresh(&format!("{}_o", signals[signal].name)));
    let exits = &leaving.map(exit).collect();
    units.rotate_left(1);
    let entity = |unit| {
        text::wrap(&text::fill(&EntityText { top: &module.name, layout: &layout, unit, exits }))
    };
    mapped::vhdl_entities(module).into_iter().chain(layout.units.iter().map(entity)).collect()
}

pub(super) fn render(modules: &[Module]) -> String {
    let design = |mut layouts: Vec<(Module, Layout)>| {
        // The header opens the file, though its entity comes last.
        let header = std::mem::take(&mut layouts[0].1.units[0].header);
        let header: String = header.iter().map(|line| format!("-- {line}\n")).collect();
        let texts =
            layouts.into_iter().rev().flat_map(|(module, layout)| entities(&module, layout));
        let texts = texts.collect::<Vec<_>>().join("\n");
        header + if texts.starts_with("--") { "\n" } else { "" } + &texts
    };
    Layout::of_all(modules, Muxes::Alone).into_iter().map(design).collect::<Vec<_>>().join("\n")
}

fn bit_string(bits: impl DoubleEndedIterator<Item = bool>) -> String {
    format!("\"{}\"", text::binary(bits))
}

/// Whatever is one bit wide is spelled as a `std_logic`, never as a vector.
impl Syntax for EntityText<'_> {
    const NOT: &'static str = "not ";
    const OPERATORS: [&'static str; 3] = ["and", "or", "xor"];

    fn constant(&self, bits: &[bool]) -> String {
        match bits {
            [bit] => format!("'{}'", u8::from(*bit)),
            _ if bits.len().is_multiple_of(4) => format!("x\"{}\"", text::hex(bits)),
            _ => bit_string(bits.iter().copied()),
        }
    }

    fn slice(&self, slice: &Slice) -> String {
        let name = self.name(&slice.signal);
        match slice.width {
            1 if self.layout.signals[slice.signal].width.is_some() => {
                format!("{name}({})", slice.low)
            }
            _ if self.layout.is_whole(*slice) => name.into(),
            width => format!("{name}({} downto {})", slice.low + width - 1, slice.low),
        }
    }

    fn mux(&self, select: &Expression, one: String, zero: String) -> String {
        format!("{one} when {} else {zero}", self.condition(select))
    }

    fn arithmetic(&self, operator: Operator, operands: &[Expression; 2]) -> String {
        let [left, right] = operands.each_ref().map(|operand| match operand {
            Expression::Slice(slice) => format!("unsigned({})", self.slice(slice)),
            _ => format!("unsigned(std_logic_vector'({}))", self.value(operand)),
        });
        match operator {
            Operator::Less => format!("'1' when {left} < {right} else '0'"),
            _ => format!("std_logic_vector({left} {} {right})", operator.symbol()),
        }
    }

    fn repeat(&self, bit: String, count: usize) -> String {
        format!("std_logic_vector'({} downto 0 => {bit})", count - 1)
    }

    fn concatenation(&self, parts: Vec<String>) -> String {
        parts.join(" & ")
    }
}

impl EntityText<'_> {
    fn name(&self, signal: &SignalId) -> &str {
        self.layout.name(*signal)
    }

    fn kind(&self, signal: &SignalId) -> String {
        match self.layout.signals[*signal].width {
            Some(width) => format!("std_logic_vector({} downto 0)", width - 1),
            None => "std_logic".into(),
        }
    }

    fn output_name(&self, signal: &SignalId) -> &str {
        self.exits.get(signal).map_or(self.name(signal), String::as_str)
    }

    fn ports(&self) -> Vec<String> {
        let inputs = self.unit.inputs.iter().map(|signal| (self.name(signal), "in ", signal));
        let outputs =
            self.unit.outputs.iter().map(|signal| (self.output_name(signal), "out", signal));
        let ports: Vec<_> = inputs.chain(outputs).collect();
        let column = ports.iter().map(|(name, ..)| name.len()).max().unwrap_or(0);
        let declare =
            |(name, mode, signal)| format!("{name:column$} : {mode} {}", self.kind(signal));
        self.layout.with_comments(self.unit, ports.into_iter().map(declare).collect(), ";", "--")
    }

    fn statements(&self) -> impl Iterator<Item = &Statement> {
        self.unit.blocks.iter().flat_map(|block| &block.statements)
    }

    fn leaving(&self) -> Vec<&SignalId> {
        self.unit.outputs.iter().filter(|signal| self.exits.contains_key(signal)).collect()
    }

    /// The signals that a block drives. VHDL declares them all before the first statement.
    fn declarations(&self, block: &Block) -> Vec<String> {
        let mut signals: Vec<SignalId> = block.declares.clone();
        signals.extend(block.statements.iter().filter_map(|statement| match statement {
            Statement::Wire(wire) => Some(wire.target.signal),
            _ => None,
        }));
        self.declare(&signals)
    }

    /// The signals that no block declares.
    fn shared(&self) -> Vec<String> {
        self.declare(&Vec::from_iter(self.leaving().into_iter().chain(&self.unit.ahead).copied()))
    }

    fn declare(&self, signals: &[SignalId]) -> Vec<String> {
        let groups = self.layout.declarations(signals).into_iter();
        groups.map(|(first, names)| format!("{names} : {}", self.kind(&first))).collect()
    }

    fn has_numbers(&self) -> bool {
        self.statements().any(|statement| match statement {
            Statement::Memory(memory) => matches!(memory.storage, Storage::Ram(_)),
            Statement::Wire(wire) | Statement::Assign(wire) => {
                matches!(wire.value, Expression::Arithmetic(..))
            }
            Statement::Process(_) | Statement::Instance(_) => false,
        })
    }

    fn has_collision_free_ram(&self) -> bool {
        self.statements().any(|statement| {
            matches!(statement, Statement::Memory(memory)
                if matches!(&memory.storage, Storage::Ram(ram) if ram.collision_free))
        })
    }

    fn condition(&self, value: &Expression) -> String {
        match value {
            Expression::Constant(bits) => format!("std_logic'({}) = '1'", self.constant(bits)),
            Expression::Not(operand) => format!("{} = '0'", self.operand(operand)),
            _ => format!("{} = '1'", self.operand(value)),
        }
    }

    /// The condition of a memory's port.
    fn edge(&self, enable: &Option<Expression>) -> String {
        let enable = enable.as_ref().map(|enable| format!(" and {}", self.condition(enable)));
        format!("rising_edge(clk){}", enable.unwrap_or_default())
    }

    fn width(&self, signal: &SignalId) -> usize {
        self.layout.signals[*signal].bits()
    }

    fn whole(&self, signal: &SignalId) -> String {
        self.slice(&Slice { signal: *signal, low: 0, width: self.width(signal) })
    }

    /// A RAM has a word for every address, since an index out of range ends a simulation.
    fn last_address(&self, address: &SignalId) -> usize {
        (1 << self.width(address)) - 1
    }

    /// A word of a RAM, of the type that [`Self::whole`] has.
    fn ram_word(&self, ram: &str, address: &SignalId, data: &SignalId) -> String {
        let bit = if self.width(data) == 1 { "(0)" } else { "" };
        format!("{ram}(to_integer(to_01(unsigned({})))){bit}", self.name(address))
    }

    fn choice(&self, address: &SignalId, value: &usize) -> String {
        bit_string((0..self.width(address)).map(|bit| value >> bit & 1 == 1))
    }

    fn zero(&self, signal: &SignalId) -> String {
        self.constant(&vec![false; self.width(signal)])
    }

    fn steps(&self, steps: &[Step]) -> Vec<String> {
        let mut lines = Vec::new();
        for step in steps {
            match step {
                Step::Load(assignment) => lines.push(self.load(assignment)),
                Step::If { condition, then, otherwise } => {
                    lines.push(format!("if {} then", self.condition(condition)));
                    lines.extend(text::indent(self.steps(then)));
                    let mut rest = self.steps(otherwise);
                    if let [Step::If { .. }] = otherwise[..] {
                        rest[0].insert_str(0, "els");
                        lines.extend(rest);
                        continue;
                    }
                    lines.extend((!rest.is_empty()).then(|| "else".into()));
                    lines.extend(text::indent(rest).chain(["end if;".into()]));
                }
            }
        }
        lines
    }

    fn port_map(&self, instance: &Instance) -> Vec<String> {
        let connect = |(at, (port, slice)): (usize, (Option<&str>, Slice))| {
            let (signal, is_input) = (&slice.signal, at < instance.inputs.len());
            let port =
                port.unwrap_or(if is_input { self.name(signal) } else { self.output_name(signal) });
            let actual = if self.layout.is_whole(slice) {
                self.name(signal).into()
            } else {
                self.slice(&slice)
            };
            format!("{port} => {actual}")
        };
        self.layout.connections(instance).enumerate().map(connect).collect()
    }
}
