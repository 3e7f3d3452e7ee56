//! The parts of a hardware text: signals, expressions, statements and modules.

use crate::emit::mapped;
use crate::emit::names::Names;
use crate::netlist;

/// An index into [`Listing::signals`].
pub(crate) type SignalId = usize;

/// The first two signals of a clocked design.
pub(super) const CLOCK: SignalId = 0;
pub(super) const RESET: SignalId = 1;

#[derive(Clone, Debug)]
pub(crate) struct Signal {
    pub name: String,
    /// `None` for a scalar.
    pub width: Option<usize>,
    /// Assigned at the clock's edge.
    pub stored: bool,
    /// Of a port of the top module.
    pub comment: String,
}

impl Signal {
    pub fn bits(&self) -> usize {
        self.width.unwrap_or(1)
    }
}

/// Neighbouring bits of a signal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Slice {
    pub signal: SignalId,
    pub low: usize,
    pub width: usize,
}

impl Slice {
    pub fn whole(signal: SignalId, signals: &[Signal]) -> Self {
        Self { signal, low: 0, width: signals[signal].bits() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    And,
    Or,
    Xor,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Expression {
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
    /// On two words of one width. It is always the whole value of a wire.
    Arithmetic(netlist::Operator, Box<[Expression; 2]>),
    /// So many copies of one bit.
    Repeat(Box<Expression>, usize),
}

#[derive(Clone, Debug)]
pub(crate) struct Assignment {
    pub target: Slice,
    pub value: Expression,
}

/// What happens at a clock's edge.
#[derive(Clone, Debug)]
pub(crate) enum Step {
    Load(Assignment),
    If { condition: Expression, then: Vec<Step>, otherwise: Vec<Step> },
}

#[derive(Clone, Debug)]
pub(crate) struct Process {
    pub registers: Vec<SignalId>,
    /// What an asynchronous reset loads, if there is one.
    pub reset: Vec<Step>,
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug)]
pub(crate) struct Ram {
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
pub(crate) enum Storage {
    Ram(Ram),
    /// Each word, lowest bit first.
    Rom(Vec<Vec<bool>>),
}

#[derive(Clone, Debug)]
pub(crate) struct Memory {
    pub storage: Storage,
    pub read_enable: Option<Expression>,
    pub read_address: SignalId,
    pub read_data: SignalId,
}

#[derive(Clone, Debug)]
pub(crate) enum Statement {
    /// Declares a whole signal and drives it.
    Wire(Assignment),
    /// Drives bits of a signal that is declared elsewhere.
    Assign(Assignment),
    Process(Process),
    Memory(Memory),
    Instance(Instance),
}

/// The module of a section, or of a definition.
#[derive(Clone, Debug)]
pub(crate) struct Instance {
    pub label: String,
    pub module: String,
    /// Whether it is a section, whose ports are the signals themselves.
    pub is_section: bool,
    /// Each port, with what it is connected to.
    pub inputs: Vec<(String, Slice)>,
    pub outputs: Vec<(String, Slice)>,
}

/// The statements of a section.
#[derive(Clone, Debug, Default)]
pub(crate) struct Block {
    pub name: String,
    pub comment: String,
    /// The signals that it declares before its statements: its state, what its instance drives, and
    /// vectors that it drives in parts.
    pub declares: Vec<SignalId>,
    pub statements: Vec<Statement>,
}

/// A module or entity.
#[derive(Clone, Debug, Default)]
pub(crate) struct Unit {
    pub name: String,
    /// Whether it is a section of a large module.
    pub is_section: bool,
    /// The lines of the opening comment.
    pub header: Vec<String>,
    pub inputs: Vec<SignalId>,
    pub outputs: Vec<SignalId>,
    /// Its ports carry the attributes of AXI interfaces.
    pub has_interfaces: bool,
    /// Signals that are read before the block that drives them, and so are declared first.
    pub ahead: Vec<SignalId>,
    pub blocks: Vec<Block>,
    /// Bits that nothing reads.
    pub unused: Vec<Slice>,
}

/// Where a language allows a multiplexer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Muxes {
    Anywhere,
    /// Only as the whole value of a wire.
    Alone,
}

/// A module as it will be written.
pub(crate) struct Listing {
    pub name: String,
    pub signals: Vec<Signal>,
    /// The top module, then those of its sections.
    pub units: Vec<Unit>,
    /// The modules of its lookup tables.
    pub tables: Vec<mapped::Kind>,
    /// The identifiers in use.
    pub names: Names,
}
