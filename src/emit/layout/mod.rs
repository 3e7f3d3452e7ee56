//! A netlist as a hardware language has it: named signals, expressions, statements and modules.
//! Verilog and VHDL differ only in how they spell these.

mod expressions;
mod order;
mod polarity;
mod reads;
mod statements;
mod syntax;
mod units;
mod wires;

pub(super) use expressions::Expressions;
pub(super) use syntax::Syntax;

use super::names::Names;
use crate::netlist::Module;

/// From this many gates on, a design keeps its sections as modules.
const LARGE_DESIGN: usize = 4000;
/// A section with fewer gates stays in the top module.
const LARGE_SECTION: usize = 100;
/// The most signals in one declaration.
const MOST_DECLARED: usize = 64;

/// An index into [`Layout::signals`].
pub(super) type SignalId = usize;

/// The first two signals of a clocked design.
const CLOCK: SignalId = 0;
const RESET: SignalId = 1;

#[derive(Clone, Debug)]
pub(super) struct Signal {
    pub name: String,
    /// `None` for a scalar.
    pub width: Option<usize>,
    /// Assigned at the clock's edge.
    pub stored: bool,
}

/// Neighbouring bits of a signal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Slice {
    pub signal: SignalId,
    pub low: usize,
    pub width: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    And,
    Or,
    Xor,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Expression {
    /// The lowest bit first.
    Constant(Vec<bool>),
    Slice(Slice),
    Not(Box<Expression>),
    Binary(Operator, Box<[Expression; 2]>),
    /// The select, the value where it is high, and the value where it is low.
    Mux(Box<[Expression; 3]>),
    /// The lowest part first.
    Concatenation(Vec<Expression>),
    /// A lookup table's truth table, and its inputs from the lowest. It is always the whole value of
    /// a wire, and is written as an instance.
    Lut(u64, Vec<Expression>),
    /// So many copies of one bit.
    Repeat(Box<Expression>, usize),
}

#[derive(Clone, Debug)]
pub(super) struct Assignment {
    pub target: Slice,
    pub value: Expression,
}

/// What happens at a clock's edge.
#[derive(Clone, Debug)]
pub(super) enum Step {
    Load(Assignment),
    If { condition: Expression, then: Vec<Step>, otherwise: Vec<Step> },
}

#[derive(Clone, Debug)]
pub(super) struct Process {
    pub registers: Vec<SignalId>,
    /// What an asynchronous reset loads, if there is one.
    pub reset: Vec<Step>,
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug)]
pub(super) struct Ram {
    pub name: String,
    /// A name for the array's type, in languages that need one.
    pub type_name: String,
    pub words: usize,
    pub collision_free: bool,
    pub write_enable: Option<Expression>,
    pub write_address: SignalId,
    pub write_data: SignalId,
}

#[derive(Clone, Debug)]
pub(super) enum Storage {
    Ram(Ram),
    /// Each word, lowest bit first.
    Rom(Vec<Vec<bool>>),
}

#[derive(Clone, Debug)]
pub(super) struct Memory {
    pub storage: Storage,
    pub read_enable: Option<Expression>,
    pub read_address: SignalId,
    pub read_data: SignalId,
}

#[derive(Clone, Debug)]
pub(super) enum Statement {
    /// Declares a whole signal and drives it.
    Wire(Assignment),
    /// Drives bits of a signal that is declared elsewhere.
    Assign(Assignment),
    Process(Process),
    Memory(Memory),
    Instance(Instance),
}

/// A section's module. Each of its ports has the name of the signal that it carries.
#[derive(Clone, Debug)]
pub(super) struct Instance {
    pub label: String,
    pub module: String,
    pub inputs: Vec<SignalId>,
    pub outputs: Vec<SignalId>,
}

/// The statements of a section.
#[derive(Clone, Debug)]
pub(super) struct Block {
    pub name: String,
    pub comment: String,
    /// The signals that it declares before its statements: its state, what its instance drives, and
    /// vectors that it drives in parts.
    pub declares: Vec<SignalId>,
    pub statements: Vec<Statement>,
}

/// A module or entity.
#[derive(Clone, Debug)]
pub(super) struct Unit {
    pub name: String,
    /// The lines of the opening comment.
    pub header: Vec<String>,
    pub inputs: Vec<SignalId>,
    pub outputs: Vec<SignalId>,
    /// Signals that are read before the block that drives them, and so are declared first.
    pub ahead: Vec<SignalId>,
    pub blocks: Vec<Block>,
    /// Bits that nothing reads.
    pub unused: Vec<Slice>,
}

/// Where a language allows a multiplexer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Muxes {
    Anywhere,
    /// Only as the whole value of a wire.
    Alone,
}

pub(super) struct Layout {
    pub signals: Vec<Signal>,
    /// The top module, then those of its sections.
    pub units: Vec<Unit>,
    /// The identifiers in use.
    pub names: Names,
}

impl Layout {
    /// Lays out the modules of one file.
    pub fn of_all(modules: &[Module], muxes: Muxes) -> Vec<Layout> {
        let mut file_names = Names::new(modules);
        modules.iter().map(|module| Layout::new(module, muxes, &mut file_names)).collect()
    }

    fn new(module: &Module, muxes: Muxes, file_names: &mut Names) -> Layout {
        let netlist = &module.netlist;
        let mut sizes = vec![0; netlist.sections.len()];
        for (node, _) in netlist.gates().filter(|(_, gate)| gate.is_logic()) {
            sizes[netlist.section_of(node)] += 1;
        }
        let large = sizes.iter().sum::<usize>() >= LARGE_DESIGN
            && sizes.iter().filter(|&&size| size >= LARGE_SECTION).count() > 1;
        let own_modules: Vec<Option<String>> = (netlist.sections.iter().zip(&sizes).enumerate())
            .map(|(id, (section, &size))| {
                let name = format!("{}_{}", module.name, super::names::stem(&section.name));
                (large && id > 0 && size >= LARGE_SECTION).then(|| file_names.fresh(&name))
            })
            .collect();
        let flat = statements::lower(module, muxes, &own_modules, file_names.clone());
        units::divide(module, flat, &own_modules)
    }

    pub fn name(&self, signal: SignalId) -> &str {
        &self.signals[signal].name
    }

    /// Signals that can share a declaration: neighbours of one kind and width. Each group has its names.
    pub fn declarations(&self, signals: &[SignalId]) -> Vec<(SignalId, String)> {
        let shape = |signal: SignalId| (self.signals[signal].width, self.signals[signal].stored);
        let alike = signals.chunk_by(|&a, &b| shape(a) == shape(b));
        let names = |group: &[SignalId]| {
            let names: Vec<&str> = group.iter().map(|&signal| self.name(signal)).collect();
            (group[0], names.join(", "))
        };
        alike.flat_map(|group| group.chunks(MOST_DECLARED)).map(names).collect()
    }

    /// Whether a slice is all of its signal.
    pub fn is_whole(&self, slice: Slice) -> bool {
        slice.width == self.signals[slice.signal].width.unwrap_or(1)
    }
}
