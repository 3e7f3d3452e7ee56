//! What bits and words both can be: ports, registers, and wires that are driven later.

use std::collections::{BTreeMap, BTreeSet};

use super::bit::{Bit, when};
use super::builder::{Module, Sink, current};
use super::word::Word;
use crate::netlist::{Cell, Gate, Net, Port};

/// The register or wire whose output these nets are.
fn sink_of(module: &Module, nets: &[Net]) -> Sink {
    let netlist = &module.gates.netlist;
    match netlist.gate(nets[0].node()) {
        Gate::Flop { register, .. } if netlist.registers[register as usize].q == nets => {
            Sink::Register(register as usize)
        }
        Gate::Result { instance, .. }
            if module.drivers.contains_key(&Sink::Wire(instance as usize))
                && netlist.instances[instance as usize].outputs == nets =>
        {
            Sink::Wire(instance as usize)
        }
        _ => panic!("only a whole register or wire can be driven"),
    }
}

fn register_of(module: &Module, nets: &[Net]) -> usize {
    let Sink::Register(index) = sink_of(module, nets) else { panic!("only a register is cleared") };
    index
}

fn new_register(name: &str, initial: Word, resets: bool) -> Word {
    assert!(initial.is_constant(), "the initial value of {name}");
    if initial.is_empty() {
        return initial;
    }
    let initial: Vec<bool> = initial.bits().map(|bit| bit == Bit::ONE).collect();
    current(|module| {
        module.drivers.insert(Sink::Register(module.gates.netlist.registers.len()), 0);
        let q = module.gates.register(name, &initial, resets).q.clone();
        Word::within(module, &q)
    })
}

fn delay_line<S: Signal>(now: S, past: Word) -> Vec<S> {
    let all = now.into().append(past);
    past.drive(all.slice(..past.width()));
    all.lanes(now.into().width()).map(S::from_word).collect()
}

/// A word without bits may stand for a register, wire or port that is not there.
pub(crate) trait Signal: Copy + Into<Word> {
    /// As a port, it has no range.
    const IS_SCALAR: bool;

    fn from_word(word: Word) -> Self;

    /// A register that takes `initial` on reset, and when it is cleared.
    fn register_from(name: &str, initial: Self) -> Self {
        Self::from_word(new_register(name, initial.into(), true))
    }

    /// A register without reset: unknown until it is first loaded, or cleared to `initial`.
    fn data_register_from(name: &str, initial: Self) -> Self {
        Self::from_word(new_register(name, initial.into(), false))
    }

    /// Gives a wire its value, or a register the value that it takes in each enabled clock.
    fn drive(self, value: Self) {
        let (nets, value) = (self.into().nets(), value.into().nets());
        assert_eq!(nets.len(), value.len(), "widths of a signal and its driver");
        if nets.is_empty() {
            return;
        }
        current(|module| {
            let (sink, enable) = (sink_of(module, &nets), module.clock_enable);
            module.count_driver(sink);
            let netlist = &mut module.gates.netlist;
            if let Sink::Register(index) = sink {
                (netlist.registers[index].d, netlist.registers[index].enable) = (value, enable);
            } else if let Sink::Wire(index) = sink {
                netlist.instances[index].inputs = value;
            }
        });
    }

    fn drive_when(self, enable: Bit, value: Self) {
        when(enable, || self.drive(value));
    }

    /// In a clock in which the register is driven and `clear` is high, it takes its initial value
    /// instead. A flip-flop does that without a gate.
    fn clear_when(self, clear: Bit) -> Self {
        let (nets, clear) = (self.into().nets(), clear.net());
        current(|module| {
            let Some(index) = (!nets.is_empty()).then(|| register_of(module, &nets)) else {
                return;
            };
            let earlier = module.gates.netlist.registers[index].clear;
            module.gates.netlist.registers[index].clear = module.gates.or(earlier, clear);
        });
        self
    }

    /// Itself, one enabled clock later; zero after a reset.
    fn registered(self, name: &str) -> Self {
        let register = Self::from_word(Word::register(name, self.into().width()));
        register.drive(self);
        register
    }

    /// As [`Signal::registered`], without reset. Constants and copies of a bit take no flip-flop.
    fn delayed(self, name: &str) -> Self {
        self.delayed_or_zero(name, Bit::ZERO)
    }

    /// As [`Signal::delayed`], but zero where `clear` was high.
    fn delayed_or_zero(self, name: &str, clear: Bit) -> Self {
        let (word, mut places): (Word, BTreeMap<Bit, usize>) = (self.into(), BTreeMap::new());
        let is_stored = |&bit: &Bit| bit != Bit::ZERO && (bit, clear) != (Bit::ONE, Bit::ZERO);
        let is_new = |&bit: &Bit| {
            let next = places.len();
            *places.entry(bit).or_insert(next) == next
        };
        let stored: Word = word.bits().filter(is_stored).filter(is_new).collect();
        let register = Word::data_register(name, stored.width());
        register.clear_when(clear).drive(stored);
        Self::from_word(word.map(|bit| places.get(&bit).map_or(bit, |&place| register.bit(place))))
    }

    /// Itself now, and as it was each of so many enabled clocks ago; zero after a reset.
    fn history(self, name: &str, clocks: usize) -> Vec<Self> {
        delay_line(self, Word::register(name, clocks * self.into().width()))
    }

    /// As [`Signal::history`], without reset.
    fn data_history(self, name: &str, clocks: usize) -> Vec<Self> {
        delay_line(self, Word::data_register(name, clocks * self.into().width()))
    }

    /// The text gives it a wire of this name, unless the optimiser does away with it.
    fn named(self, name: &str) -> Self {
        let nets = self.into().nets();
        current(|module| module.gates.netlist.names.push((name.into(), nets)));
        self
    }

    /// Declares an output port. Ports stand in the order in which they are declared.
    fn output(self, name: &str, comment: &str) {
        let (name, comment, bits) = (name.into(), comment.into(), self.into().nets());
        let port =
            (!bits.is_empty()).then_some(Port { name, comment, bits, scalar: Self::IS_SCALAR });
        current(|module| module.gates.netlist.outputs.extend(port));
    }
}

impl Signal for Word {
    const IS_SCALAR: bool = false;

    fn from_word(word: Word) -> Self {
        word
    }
}

impl Signal for Bit {
    const IS_SCALAR: bool = true;

    fn from_word(word: Word) -> Self {
        assert_eq!(word.width(), 1, "the width of a bit");
        word.bit(0)
    }
}

impl Word {
    pub(super) fn port(name: &str, width: usize, comment: &str, scalar: bool) -> Self {
        let declare = |module: &mut Module| {
            let nets = module.gates.input_port(name, comment, width, scalar);
            Self::within(module, &nets)
        };
        if width == 0 { Self::EMPTY } else { current(declare) }
    }

    pub fn input(name: &str, width: usize, comment: &str) -> Self {
        Self::port(name, width, comment, false)
    }

    /// Zero after a reset.
    pub fn register(name: &str, width: usize) -> Self {
        Self::register_from(name, Self::zeros(width))
    }

    /// Without reset.
    pub fn data_register(name: &str, width: usize) -> Self {
        Self::data_register_from(name, Self::zeros(width))
    }

    /// Empty unless it is a whole register.
    pub fn register_name(self) -> String {
        let nets = self.nets();
        current(|module| {
            let found = module.gates.netlist.registers.iter().find(|register| register.q == nets);
            found.map(|register| register.name.clone()).unwrap_or_default()
        })
    }

    /// A signal that can be used before it is driven.
    pub fn wire(name: &str, width: usize) -> Self {
        let declare = |module: &mut Module| {
            module.drivers.insert(Sink::Wire(module.gates.netlist.instances.len()), 0);
            let nets = module.gates.instance(name, Cell::Wire, &[], width);
            Self::within(module, &nets)
        };
        if width == 0 { Self::EMPTY } else { current(declare) }
    }
}

impl Bit {
    pub fn input(name: &str, comment: &str) -> Self {
        Word::port(name, 1, comment, true).bit(0)
    }

    pub fn register(name: &str) -> Self {
        Word::register(name, 1).bit(0)
    }

    pub fn wire(name: &str) -> Self {
        Word::wire(name, 1).bit(0)
    }

    /// The gates that it needs beyond `inputs`.
    pub fn gates_from(self, inputs: Word) -> usize {
        let mut seen: BTreeSet<_> = inputs.bits().map(|bit| bit.net().node()).collect();
        let (known, mut open) = (seen.len(), vec![self.net()]);
        current(|module| {
            while let Some(net) = open.pop() {
                if seen.insert(net.node()) {
                    open.extend(module.gates.netlist.gate(net.node()).operands());
                }
            }
        });
        seen.len() - known
    }

    /// `one` while this is high, else `zero`.
    pub fn mux<S: Signal>(self, one: S, zero: S) -> S {
        S::from_word(Word::from(self).choose(&[zero.into(), one.into()]))
    }

    /// Drives a register: it rises on `set`, and else falls where [`Signal::clear_when`] has said so.
    pub fn set_when(self, set: Bit) {
        let net = self.net();
        let clear = current(|module| {
            let index = register_of(module, &[net]);
            let clear =
                std::mem::replace(&mut module.gates.netlist.registers[index].clear, Net::ZERO);
            Self::within(module, clear)
        });
        self.drive(set | (self & !clear));
    }
}
