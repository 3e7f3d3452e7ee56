//! The module that is being built, its sections and its clock enable.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::marker::PhantomData;

use crate::error::{Error, Result};
use crate::netlist::{self, Cell, Net, Netlist, Operator};

/// What must be driven exactly once, by its index in the netlist.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Sink {
    Register(usize),
    Wire(usize),
    ReadPort(usize),
    WritePort(usize),
}

pub(super) struct Module {
    /// Tells its signals from those of the modules around it. Never zero.
    pub id: u32,
    pub gates: netlist::Editor,
    /// The bits of all its words.
    pub words: Vec<Net>,
    pub clock_enable: Net,
    pub drivers: BTreeMap<Sink, usize>,
    /// The results of the operators that it has, by their operands.
    pub results: BTreeMap<(Operator, Vec<Net>), Vec<Net>>,
}

thread_local! {
    /// The modules that are open, the innermost last, and how many there have been.
    static OPEN: RefCell<(Vec<Module>, u32)> = const { RefCell::new((Vec::new(), 0)) };
}

pub(super) fn current<T>(work: impl FnOnce(&mut Module) -> T) -> T {
    OPEN.with_borrow_mut(|(open, _)| work(open.last_mut().expect("signals need an open Builder")))
}

impl Module {
    /// `owner` is that of a signal; constants may have none.
    pub fn check_owner(&self, owner: u32) {
        assert!(owner == self.id || owner == 0, "a signal of one module is used in another");
    }

    pub fn count_driver(&mut self, sink: Sink) {
        *self.drivers.entry(sink).or_default() += 1;
    }

    fn describe(&self, sink: Sink) -> String {
        let netlist = &self.gates.netlist;
        match sink {
            Sink::Register(at) => format!("the register `{}`", netlist.registers[at].name),
            Sink::Wire(at) => format!("the wire `{}`", netlist.instances[at].name),
            Sink::ReadPort(at) => format!("the read port of `{}`", netlist.memories[at].name),
            Sink::WritePort(at) => format!("the write port of `{}`", netlist.memories[at].name),
        }
    }
}

/// While this lives, signals build into its module. Modules may nest.
pub(crate) struct Builder {
    /// It must stay on its thread.
    thread: PhantomData<*const ()>,
}

impl Builder {
    pub fn new() -> Self {
        OPEN.with_borrow_mut(|(open, count)| {
            *count = count.checked_add(1).unwrap_or(1);
            open.push(Module {
                id: *count,
                gates: netlist::Editor::new(),
                words: Vec::new(),
                clock_enable: Net::ONE,
                drivers: BTreeMap::new(),
                results: BTreeMap::new(),
            });
        });
        Self { thread: PhantomData }
    }

    /// Rejects a register, wire or port of a RAM that is driven never or twice, and a combinational loop.
    pub fn finish(self) -> Result<Netlist> {
        let fault = |cause: String| Error::own_fault(format!("{cause}, so nothing was written"));
        let netlist = current(|module| match module.drivers.iter().find(|entry| *entry.1 != 1) {
            Some((&sink, 0)) => Err(fault(format!("{} is never driven", module.describe(sink)))),
            Some((&sink, _)) => Err(fault(format!("{} is driven twice", module.describe(sink)))),
            None => Ok(std::mem::replace(&mut module.gates, netlist::Editor::new()).finish()),
        })?;
        if netlist.instances.is_empty() {
            return Ok(netlist);
        }
        let looped =
            |through: netlist::Loop| fault(format!("`{}` is on a combinational loop", through.0));
        let netlist = netlist.scheduled().map_err(looped)?;
        netlist.opened(Cell::is_clocked).map_err(looped)?;
        Ok(netlist)
    }
}

impl Drop for Builder {
    fn drop(&mut self) {
        OPEN.with_borrow_mut(|(open, _)| open.pop());
    }
}

/// The module that `body` describes.
pub(crate) fn built(body: impl FnOnce()) -> Result<Netlist> {
    let module = Builder::new();
    body();
    module.finish()
}

/// Opens a section of the text, or returns to the one of that name.
pub(crate) fn section(name: &str, comment: &str) {
    current(|module| module.gates.section(name, comment));
}

/// As [`section`], for `body` alone.
pub(crate) fn in_section<T>(name: &str, comment: &str, body: impl FnOnce() -> T) -> T {
    let outer = current(|module| module.gates.section(name, comment));
    let result = body();
    current(|module| module.gates.resume(outer));
    result
}

/// Of the module so far.
pub(crate) fn gate_count() -> usize {
    current(|module| module.gates.netlist.gate_count())
}
