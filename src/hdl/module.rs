//! One circuit within another.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::bit::{Bit, clock_enable, when};
use super::builder::{Builder, current};
use super::signal::Signal;
use super::word::Word;
use crate::error::Result;
use crate::netlist::{Cell, Definition, Net, Netlist};

/// The outputs of a circuit, by name.
pub(crate) struct Ports(BTreeMap<String, Word>);

impl Ports {
    /// Empty where there is no such port.
    pub fn word(&self, name: &str) -> Word {
        self.0.get(name).copied().unwrap_or_default()
    }

    pub fn bit(&self, name: &str) -> Bit {
        Bit::from_word(self.word(name))
    }
}

/// Has `place` turn the inputs of `netlist` into its outputs, each all in a row.
fn connect(
    netlist: &Netlist,
    inputs: &[(&str, Word)],
    place: impl FnOnce(&mut crate::netlist::Editor, &[Net]) -> Vec<Net>,
) -> Ports {
    let mut nets = Vec::new();
    for port in &netlist.inputs {
        let given = inputs.iter().find(|input| input.0 == port.name).map(|input| input.1);
        assert_eq!(given.map(Word::width), Some(port.bits.len()), "the port {}", port.name);
        nets.extend(given.unwrap_or_default().nets());
    }
    let mut rest = current(|module| {
        let outputs = place(&mut module.gates, &nets);
        Word::within(module, &outputs)
    });
    let mut ports = BTreeMap::new();
    for port in &netlist.outputs {
        let word;
        (word, rest) = rest.split_at(port.bits.len());
        ports.insert(port.name.clone(), word);
    }
    Ports(ports)
}

/// Copies a finished circuit in, with `prefix` before its names. It takes those of `inputs` that it
/// has, and no clock enable but its own ports.
pub(crate) fn inline(prefix: &str, netlist: &Netlist, inputs: &[(&str, Word)]) -> Ports {
    connect(netlist, inputs, |gates, nets| gates.inline(prefix, netlist, nets))
}

/// As [`inline`], but the circuit stays a module of its own.
pub(crate) fn instance(definition: Definition, inputs: &[(&str, Word)]) -> Ports {
    let definition = Arc::new(definition);
    named_instance(&definition.name, &definition, inputs)
}

fn named_instance(name: &str, definition: &Arc<Definition>, inputs: &[(&str, Word)]) -> Ports {
    let (cell, width) =
        (Cell::Module(definition.clone()), definition.netlist.output_nets().count());
    connect(&definition.netlist, inputs, |gates, nets| gates.instance(name, cell, nets, width))
}

/// A part that is used several times. Each port has a name and a comment; one without bits is left out.
pub(crate) struct Submodule<'a, const INPUTS: usize, const OUTPUTS: usize> {
    pub name: &'a str,
    pub comment: &'a str,
    pub inputs: [(&'a str, &'a str); INPUTS],
    pub outputs: [(&'a str, &'a str); OUTPUTS],
}

const CLOCK_ENABLE: &str = "clock_enable";

impl<const INPUTS: usize, const OUTPUTS: usize> Submodule<'_, INPUTS, OUTPUTS> {
    /// `body` of each of `uses`, under the present clock enable. It runs once, and makes a module of
    /// which each use is an instance. For a single use it makes no module.
    pub fn instances(
        &self,
        uses: &[[Word; INPUTS]],
        body: impl FnOnce([Word; INPUTS]) -> Result<[Word; OUTPUTS]>,
    ) -> Result<Vec<[Word; OUTPUTS]>> {
        let widths = match uses {
            [] => return Ok(Vec::new()),
            [only] => return Ok(vec![body(*only)?]),
            [first, ..] => first.map(Word::width),
        };
        let enable = clock_enable();
        let definition = Arc::new(self.define(widths, enable != Bit::ONE, body)?);
        let instance = |(index, inputs): (usize, &[Word; INPUTS])| {
            let inputs = self.inputs.iter().map(|port| port.0).zip(*inputs);
            let inputs: Vec<_> = inputs.chain([(CLOCK_ENABLE, enable.into())]).collect();
            let ports = named_instance(&format!("{}{index}", self.name), &definition, &inputs);
            self.outputs.map(|port| ports.word(port.0))
        };
        Ok(uses.iter().enumerate().map(instance).collect())
    }

    fn define(
        &self,
        widths: [usize; INPUTS],
        is_enabled: bool,
        body: impl FnOnce([Word; INPUTS]) -> Result<[Word; OUTPUTS]>,
    ) -> Result<Definition> {
        let module = Builder::new();
        let comment = "It stands still while this is low";
        let enable = if is_enabled { Bit::input(CLOCK_ENABLE, comment) } else { Bit::ONE };
        let inputs = std::array::from_fn(|at| {
            let ((name, comment), width) = (self.inputs[at], widths[at]);
            Word::port(name, width, comment, width == 1)
        });
        for (word, (name, comment)) in when(enable, || body(inputs))?.into_iter().zip(self.outputs)
        {
            if word.width() == 1 {
                word.bit(0).output(name, comment)
            } else {
                word.output(name, comment)
            }
        }
        Ok(Definition {
            name: self.name.into(),
            comment: self.comment.into(),
            netlist: module.finish()?,
        })
    }
}
