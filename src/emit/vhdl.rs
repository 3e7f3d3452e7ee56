//! VHDL-93.

use askama::Template;
use rustc_hash::FxHashMap;

use super::layout::{
    Block, Expression, Instance, Listing, Muxes, SignalId, Slice, Statement, Storage, Syntax, Unit,
};
use super::{mapped, text};
use crate::netlist::{Module, Operator};

#[derive(Template)]
#[template(path = "entity.vhd", escape = "none")]
struct EntityText<'a> {
    listing: &'a Listing,
    unit: &'a Unit,
    /// The port by which a signal leaves its section, since an entity cannot read its outputs.
    exits: &'a FxHashMap<SignalId, String>,
}

#[derive(Template)]
#[template(path = "lut.vhd", escape = "none")]
struct TableText<'a>(&'a mapped::Kind);

/// An entity must precede its use.
fn entities(mut listing: Listing) -> Vec<String> {
    let Listing { signals, units, names, .. } = &mut listing;
    let leaving = units[1..].iter().flat_map(|unit| &unit.outputs);
    let exit = |&signal: &SignalId| (signal, names.fresh(&format!("{}_o", signals[signal].name)));
    let exits = &leaving.map(exit).collect();
    units.rotate_left(1);
    let entity = |unit| text::wrap(&text::fill(&EntityText { listing: &listing, unit, exits }));
    let tables = listing.tables.iter().map(|kind| text::fill(&TableText(kind)));
    tables.chain(listing.units.iter().map(entity)).collect()
}

pub(super) fn render(modules: &[Module]) -> String {
    let design = |mut listings: Vec<Listing>| {
        // The header opens the file, though its entity comes last.
        let header = std::mem::take(&mut listings[0].units[0].header);
        let header: String = header.iter().map(|line| format!("-- {line}\n")).collect();
        let texts = listings.into_iter().rev().flat_map(entities).collect::<Vec<_>>().join("\n");
        header + if texts.starts_with("--") { "\n" } else { "" } + &texts
    };
    Listing::of_all(modules, Muxes::Alone).into_iter().map(design).collect::<Vec<_>>().join("\n")
}

fn bit_string(bits: impl DoubleEndedIterator<Item = bool>) -> String {
    format!("\"{}\"", text::binary(bits))
}

/// Whatever is one bit wide is spelled as a `std_logic`, never as a vector.
impl Syntax for EntityText<'_> {
    const NOT: &'static str = "not ";
    const OPERATORS: [&'static str; 3] = ["and", "or", "xor"];
    const BRANCHES: [&'static str; 3] = ["els", "else", "end if;"];

    fn constant(&self, bits: &[bool]) -> String {
        match bits {
            [bit] => format!("'{}'", u8::from(*bit)),
            _ if bits.len().is_multiple_of(4) => format!("x\"{}\"", text::hex(bits)),
            _ => bit_string(bits.iter().copied()),
        }
    }

    fn slice(&self, slice: &Slice) -> String {
        let name = self.listing.name(&slice.signal);
        match slice.width {
            1 if self.listing.signals[slice.signal].width.is_some() => {
                format!("{name}({})", slice.low)
            }
            _ if self.listing.is_whole(*slice) => name.into(),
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
            Operator::Less => format!("'1' when to_01({left}) < to_01({right}) else '0'"),
            _ => format!("std_logic_vector({left} {} {right})", operator.symbol()),
        }
    }

    fn opening(&self, condition: &Expression) -> String {
        format!("if {} then", self.condition(condition))
    }

    fn repeat(&self, bit: String, count: usize) -> String {
        format!("std_logic_vector'({} downto 0 => {bit})", count - 1)
    }

    fn concatenation(&self, parts: Vec<String>) -> String {
        parts.join(" & ")
    }
}

impl EntityText<'_> {
    fn kind(&self, signal: &SignalId) -> String {
        match self.listing.signals[*signal].width {
            Some(width) => format!("std_logic_vector({} downto 0)", width - 1),
            None => "std_logic".into(),
        }
    }

    fn output_name(&self, signal: &SignalId) -> &str {
        self.exits.get(signal).map_or(self.listing.name(signal), String::as_str)
    }

    fn ports(&self) -> Vec<String> {
        let inputs = self.unit.inputs.iter().map(|at| (self.listing.name(at), "in ", at));
        let outputs = self.unit.outputs.iter().map(|at| (self.output_name(at), "out", at));
        let ports: Vec<_> = inputs.chain(outputs).collect();
        let column = ports.iter().map(|(name, ..)| name.len()).max().unwrap_or(0);
        let declare =
            |(name, mode, signal)| format!("{name:column$} : {mode} {}", self.kind(signal));
        self.listing.with_comments(self.unit, ports.into_iter().map(declare).collect(), ";", "--")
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
        let groups = self.listing.declarations(signals).into_iter();
        groups.map(|(first, names)| format!("{names} : {}", self.kind(&first))).collect()
    }

    fn has_numbers(&self) -> bool {
        self.unit.statements().any(|statement| match statement {
            Statement::Memory(memory) => matches!(memory.storage, Storage::Ram(_)),
            Statement::Wire(wire) | Statement::Assign(wire) => {
                matches!(wire.value, Expression::Arithmetic(..))
            }
            Statement::Process(_) | Statement::Instance(_) => false,
        })
    }

    fn has_collision_free_ram(&self) -> bool {
        self.unit.statements().any(|statement| {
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
        format!("rising_edge({}){}", self.listing.clock(), enable.unwrap_or_default())
    }

    fn whole(&self, signal: &SignalId) -> String {
        self.slice(&Slice::whole(*signal, &self.listing.signals))
    }

    /// A RAM has a word for every address, since an index out of range ends a simulation.
    fn last_address(&self, address: &SignalId) -> usize {
        (1 << self.listing.bits(address)) - 1
    }

    /// A word of a RAM, of the type that [`Self::whole`] has.
    fn ram_word(&self, ram: &str, address: &SignalId, data: &SignalId) -> String {
        let bit = if self.listing.bits(data) == 1 { "(0)" } else { "" };
        format!("{ram}(to_integer(to_01(unsigned({})))){bit}", self.listing.name(address))
    }

    fn choice(&self, address: &SignalId, value: &usize) -> String {
        bit_string((0..self.listing.bits(address)).map(|bit| value >> bit & 1 == 1))
    }

    fn zero(&self, signal: &SignalId) -> String {
        self.constant(&vec![false; self.listing.bits(signal)])
    }

    fn port_map(&self, instance: &Instance) -> Vec<String> {
        let connect = |port: &str, slice: &Slice| match self.listing.is_whole(*slice) {
            true => format!("{port} => {}", self.listing.name(&slice.signal)),
            false => format!("{port} => {}", self.slice(slice)),
        };
        let outputs = instance.outputs.iter().map(|(port, slice)| {
            connect(if instance.is_section { self.output_name(&slice.signal) } else { port }, slice)
        });
        instance.inputs.iter().map(|(port, slice)| connect(port, slice)).chain(outputs).collect()
    }
}
