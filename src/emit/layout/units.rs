//! Divides a design into modules, and finds what each has to declare.
//!
//! A wire between two modules is a port of its own. Packed into vectors, wires would look like
//! combinational loops to Verilator and wake every reader of the vector in Icarus.

use std::collections::{BTreeMap, BTreeSet};

use super::order;
use super::statements::Flat;
use super::tree::{Block, Instance, Layout, Signal, SignalId, Slice, Statement, Unit};
use crate::emit::text;
use crate::netlist::Module;

pub(super) fn divide(module: &Module, flat: Flat, own_modules: &[Option<String>]) -> Layout {
    let Flat { signals, mut names, inputs, outputs, mut blocks } = flat;
    // The blocks that read each signal, as far as it matters: none, one, or several.
    let mut readers = vec![(usize::MAX, false); signals.len()];
    for (id, block) in blocks.iter().enumerate() {
        block.reads(&signals, &mut |slice| {
            let (reader, several) = &mut readers[slice.signal];
            *several |= *reader != usize::MAX && *reader != id;
            *reader = id;
        });
    }
    let mut units = Vec::new();
    for (id, name) in own_modules.iter().enumerate() {
        let Some(name) = name else { continue };
        let block = &mut blocks[id];
        let defined: BTreeSet<SignalId> = block.defined().collect();
        let mut inputs = BTreeSet::new();
        block.reads(&signals, &mut |slice| {
            inputs.extend((!defined.contains(&slice.signal)).then_some(slice.signal));
        });
        let leaves =
            |&signal: &SignalId| ![(id, false), (usize::MAX, false)].contains(&readers[signal]);
        let instance = Instance {
            label: names.fresh(&format!("u_{}", block.name)),
            module: name.clone(),
            inputs: inputs
                .iter()
                .map(|&signal| Slice { signal, low: 0, width: signals[signal].bits() })
                .collect(),
            ports: Vec::new(),
            outputs: defined.into_iter().filter(leaves).collect(),
        };
        let ports = (inputs.into_iter().collect(), instance.outputs.clone());
        let statements =
            std::mem::replace(&mut block.statements, vec![Statement::Instance(instance)]);
        let declares = std::mem::take(&mut block.declares);
        let header = text::comment(&format!("A part of {}.", module.name));
        units.push(unit(
            name,
            header,
            ports,
            vec![Block { statements, declares, ..block.clone() }],
            &signals,
        ));
    }
    // The glue between the sections follows them.
    let sections = own_modules.len();
    blocks[..sections].rotate_left(1);
    blocks.retain(|block| !block.statements.is_empty());
    let blocks = order::by_flow(blocks, &signals);
    let header = text::header(&module.header);
    units.insert(
        0,
        Unit {
            is_section: false,
            ..unit(&module.name, header, (inputs, outputs), blocks, &signals)
        },
    );
    Layout { signals, units, names }
}

fn unit(
    name: &str,
    header: Vec<String>,
    (inputs, outputs): (Vec<SignalId>, Vec<SignalId>),
    mut blocks: Vec<Block>,
    signals: &[Signal],
) -> Unit {
    let is_output: BTreeSet<SignalId> = outputs.iter().copied().collect();
    let mut read: BTreeMap<SignalId, Vec<bool>> = BTreeMap::new();
    let width = |signal: SignalId| signals[signal].bits();
    let mut ahead = Vec::new();
    for block in &mut blocks {
        let is_declared =
            |signal: &SignalId| is_output.contains(signal) || read.contains_key(signal);
        ahead.extend(
            block.defined().filter(|signal| is_declared(signal) && !is_output.contains(signal)),
        );
        let mut own: BTreeSet<SignalId> =
            block.defined().filter(|signal| !is_declared(signal)).collect();
        for statement in &mut block.statements {
            if let Statement::Wire(wire) = statement
                && !own.remove(&wire.target.signal)
            {
                *statement = Statement::Assign(wire.clone());
            }
        }
        block.declares = own.into_iter().collect();
        block.reads(signals, &mut |Slice { signal, low, width: bits }| {
            read.entry(signal).or_insert_with(|| vec![false; width(signal)])[low..][..bits]
                .fill(true);
        });
    }
    let mut unused: Vec<Slice> = Vec::new();
    for &signal in
        inputs.iter().chain(&ahead).chain(blocks.iter().flat_map(|block| &block.declares))
    {
        let bits = read.get(&signal);
        for low in (0..width(signal)).filter(|&bit| !bits.is_some_and(|bits| bits[bit])) {
            match unused.last_mut() {
                Some(run) if run.signal == signal && run.low + run.width == low => run.width += 1,
                _ => unused.push(Slice { signal, low, width: 1 }),
            }
        }
    }
    Unit { name: name.into(), is_section: true, header, inputs, outputs, ahead, blocks, unused }
}

impl Unit {
    /// The signals that its instances drive.
    pub(in crate::emit) fn instance_outputs(&self) -> BTreeSet<SignalId> {
        let statements = self.blocks.iter().flat_map(|block| &block.statements);
        let instances = statements.filter_map(|statement| match statement {
            Statement::Instance(instance) => Some(&instance.outputs),
            _ => None,
        });
        instances.flatten().copied().collect()
    }
}
