//! Reduces a pipeline to the combinational function that it computes.
//!
//! Three facts, each from any state at all, cover every sequence of inputs: a clock with `en` low
//! changes no register; after a reset `valid_out` is low until a word can have arrived; and after
//! as many enabled clocks as the latency, the outputs answer the inputs of the first of them.

use super::hidden_xors;
use super::logic::Logic;
use super::machine::Machine;
use crate::check::{Interface, Model};
use crate::hdl::{Bit, Word};
use crate::netlist::Net;
use crate::options::Reset;

/// A machine unrolled in time. Whatever is not driven is a new variable.
struct Trace<'a> {
    machine: &'a Machine,
    interface: &'a Interface,
    free: Word,
    state: Word,
    frames: Vec<Vec<Net>>,
}

impl Trace<'_> {
    fn fresh(&mut self, count: usize) -> Word {
        let fresh;
        (fresh, self.free) = self.free.split_at(count);
        fresh
    }

    /// One clock; gives the outputs before its edge. `reset` is `None` where it may be either.
    fn clock(&mut self, reset: Option<bool>, drive: &[(&str, Word)]) -> Word {
        let mut inputs = Vec::from_iter(self.fresh(self.interface.input_bits()));
        for (name, word) in drive {
            inputs[self.interface.place(name)].copy_from_slice(word.bits().as_slice());
        }
        if let (Some(kind), Some(reset)) = (self.interface.reset, reset) {
            inputs[self.interface.place(kind.port_name())]
                .fill((reset == kind.is_active_high()).into());
        }
        self.frames.push(inputs.iter().map(|bit| bit.net()).collect());
        let inputs = Word::concat([Word::from_iter(inputs), self.state, self.fresh(1)]);
        let outputs;
        (outputs, self.state) =
            self.machine.logic.apply(inputs).split_at(self.interface.output_bits());
        outputs
    }

    fn valid(&self, outputs: Word) -> Word {
        outputs.slice(self.interface.place("valid_out"))
    }

    /// Sends a word, and gives the outputs that should answer it.
    fn pass(&mut self, latency: usize, word: &[(&str, Word)]) -> Word {
        let enabled = ("en", Bit::ONE.into());
        self.clock(Some(false), &[word, &[enabled]].concat());
        (1..latency).for_each(|_| _ = self.clock(Some(false), &[enabled]));
        // A synchronous reset must not show before its edge.
        self.clock((self.interface.reset == Some(Reset::AsyncLow)).then_some(false), &[])
    }
}

/// Logic over some clocks.
pub(super) struct Unrolled {
    pub logic: Logic,
    /// The machine's inputs in each clock: constants, and inputs of `logic`.
    frames: Vec<Vec<Net>>,
}

impl Unrolled {
    /// The machine's inputs in each clock, for these inputs of the logic; the rest are zero.
    pub fn frames(&self, values: &[bool]) -> Vec<Vec<bool>> {
        let level = |net: &Net| match self.logic.inputs().binary_search(net) {
            Ok(input) => values.get(input) == Some(&true),
            Err(_) => *net == Net::ONE,
        };
        self.frames.iter().map(|frame| frame.iter().map(level).collect()).collect()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Unroller<'a> {
    pub machine: &'a Machine,
    pub interface: &'a Interface,
    pub latency: usize,
    /// The words that go in first. A proof takes none; a search for a fault fills the stages, so
    /// that what it finds lies in the inputs and not in the state.
    pub lead_in: usize,
}

impl Unroller<'_> {
    /// Logic whose first `given` inputs are handed to `outputs`; the others are the free variables.
    fn unroll(&self, given: usize, outputs: impl FnOnce(&mut Trace, Word) -> Word) -> Unrolled {
        let Self { machine, interface, latency, lead_in } = *self;
        let variables = (lead_in + latency + 1) * (interface.input_bits() + 1);
        let mut frames = Vec::new();
        let logic = Logic::build(given + machine.power_up.len() + variables, |nets| {
            let (given, free) = nets.split_at(given);
            let (state, free) = free.split_at(machine.power_up.len());
            let mut trace = Trace { machine, interface, free, state, frames: Vec::new() };
            for _ in 0..lead_in {
                trace.clock(Some(false), &[("en", Bit::ONE.into()), ("valid_in", Bit::ONE.into())]);
            }
            let outputs = outputs(&mut trace, given);
            frames = trace.frames;
            outputs
        });
        // Synthesis may have mixed an XOR with a register's enable, which is now a constant.
        let logic = if latency > 0 { hidden_xors::expose(&logic) } else { logic };
        Unrolled { logic, frames }
    }

    /// All the facts but what the words become, each with logic that is raised where it is false.
    pub fn control_facts(&self) -> Vec<(String, Unrolled)> {
        if self.interface.reset.is_none() {
            return Vec::new();
        }
        let (latency, asynchronous) = (self.latency, self.interface.reset == Some(Reset::AsyncLow));
        let stall = self.unroll(0, |trace, _| {
            let before = trace.state;
            trace.clock(Some(false), &[("en", Bit::ZERO.into())]);
            before ^ trace.state
        });
        let reset = self.unroll(0, |trace, _| {
            let during = trace.clock(Some(true), &[]);
            let mut valid = trace.valid(during) & Bit::from(asynchronous);
            for _ in 0..latency {
                let outputs = trace.clock(asynchronous.then_some(false), &[]);
                valid = valid.append(trace.valid(outputs));
            }
            valid
        });
        let delay = self.unroll(1, |trace, valid_in| {
            let outputs = trace.pass(latency, &[("valid_in", valid_in)]);
            trace.valid(outputs) ^ valid_in
        });
        vec![
            ("en low holds every register".into(), stall),
            ("one clock of reset empties every stage".into(), reset),
            (format!("valid_out follows valid_in with latency {latency}"), delay),
        ]
    }

    /// The outputs for a word. The word's bits are the first inputs; the rest must not matter.
    pub fn function(&self, model: &Model) -> Unrolled {
        let width = model.field.symbol_bits();
        self.unroll(model.length() * width, |trace, mut bits| {
            let mut word: Vec<(&str, Word)> = Vec::new();
            for &(port, length) in &model.ports {
                word.push((port, bits.slice(..length * width)));
                bits = bits.slice(length * width..);
            }
            if self.interface.reset.is_none() {
                return trace.clock(None, &word);
            }
            word.push(("valid_in", Bit::ONE.into()));
            trace.pass(self.latency, &word)
        })
    }
}
