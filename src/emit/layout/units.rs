//! Divides a design into modules, and finds what each has to declare.
//!
//! A wire between two modules is a port of its own. Packed into vectors, wires would look like
//! combinational loops to Verilator and wake every reader of the vector in Icarus.

use std::collections::{BTreeMap, BTreeSet};

use super::tree::{Block, Instance, Listing, Signal, SignalId, Slice, Statement, Unit};
use super::{order, reads};
use crate::emit::text;

impl Listing {
    /// Takes out of the top module each section that has a name in `own_modules`.
    pub(super) fn divided(mut self, own_modules: &[Option<String>]) -> Self {
        let (mut blocks, signals) = (std::mem::take(&mut self.units[0].blocks), &self.signals);
        let readers = reads::readers(&blocks, signals);
        for (id, (block, name)) in blocks.iter_mut().zip(own_modules).enumerate() {
            let Some(name) = name else { continue };
            let defined: BTreeSet<SignalId> = block.defined().collect();
            let enters = |at: &SignalId| readers[*at].contains(&id) && !defined.contains(at);
            let leaves = |at: &SignalId| readers[*at].iter().any(|&reader| reader != id);
            let inputs: Vec<SignalId> = (0..signals.len()).filter(enters).collect();
            let outputs: Vec<SignalId> = defined.into_iter().filter(leaves).collect();
            let connect = |&at: &SignalId| (signals[at].name.clone(), Slice::whole(at, signals));
            let statements = vec![Statement::Instance(Instance {
                label: self.names.fresh(&format!("u_{}", block.name)),
                module: name.clone(),
                is_section: true,
                inputs: inputs.iter().map(connect).collect(),
                outputs: outputs.iter().map(connect).collect(),
            })];
            let stand_in = Block { comment: block.comment.clone(), statements, ..Block::default() };
            let blocks = vec![std::mem::replace(block, stand_in)];
            let header = text::comment(&format!("A part of {}.", self.name));
            let unit = Unit { name: name.clone(), header, inputs, outputs, ..Unit::default() };
            self.units.push(Unit { is_section: true, blocks, ..unit });
        }
        // The glue between the sections follows them.
        blocks[..own_modules.len()].rotate_left(1);
        blocks.retain(|block| !block.statements.is_empty());
        self.units[0].blocks = order::by_flow(blocks, signals);
        self.units.iter_mut().for_each(|unit| unit.declare(signals));
        self
    }
}

impl Unit {
    /// Finds where each signal is declared, and the bits that nothing reads.
    fn declare(&mut self, signals: &[Signal]) {
        let outputs: BTreeSet<SignalId> = self.outputs.iter().copied().collect();
        let mut read: BTreeMap<SignalId, Vec<bool>> = BTreeMap::new();
        for block in &mut self.blocks {
            let inner = || block.defined().filter(|signal| !outputs.contains(signal));
            self.ahead.extend(inner().filter(|signal| read.contains_key(signal)));
            let mut own: BTreeSet<_> =
                inner().filter(|signal| !read.contains_key(signal)).collect();
            for statement in &mut block.statements {
                if let Statement::Wire(wire) = statement
                    && !own.remove(&wire.target.signal)
                {
                    *statement = Statement::Assign(wire.clone());
                }
            }
            block.declares = own.into_iter().collect();
            block.reads(signals, &mut |Slice { signal, low, width }| {
                let bits =
                    read.entry(signal).or_insert_with(|| vec![false; signals[signal].bits()]);
                bits[low..][..width].fill(true);
            });
        }
        let declared = self.blocks.iter().flat_map(|block| &block.declares);
        // An operator's result is a wire, of which only some bits may be read.
        let statements = self.blocks.iter().flat_map(|block| &block.statements);
        let wires = statements.filter_map(|statement| match statement {
            Statement::Wire(wire) => Some(&wire.target.signal),
            _ => None,
        });
        for &signal in self.inputs.iter().chain(&self.ahead).chain(declared).chain(wires) {
            let bits = read.get(&signal);
            for low in (0..signals[signal].bits()).filter(|&at| !bits.is_some_and(|bits| bits[at]))
            {
                match self.unused.last_mut() {
                    Some(run) if (run.signal, run.low + run.width) == (signal, low) => {
                        run.width += 1
                    }
                    _ => self.unused.push(Slice { signal, low, width: 1 }),
                }
            }
        }
    }

    pub fn ports(&self) -> impl Iterator<Item = &SignalId> {
        self.inputs.iter().chain(&self.outputs)
    }

    pub fn statements(&self) -> impl Iterator<Item = &Statement> {
        self.blocks.iter().flat_map(|block| &block.statements)
    }

    /// The signals that its instances drive.
    pub fn instance_outputs(&self) -> BTreeSet<SignalId> {
        let outputs = self.statements().flat_map(|statement| match statement {
            Statement::Instance(instance) => &instance.outputs[..],
            _ => &[],
        });
        outputs.map(|(_, slice)| slice.signal).collect()
    }
}
