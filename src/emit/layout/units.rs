//! Divides a design into modules, and finds what each has to declare.
//!
//! A wire between two modules is a port of its own. Packed into vectors, wires would look like
//! combinational loops to Verilator and wake every reader of the vector in Icarus.

use std::collections::{BTreeMap, BTreeSet};

use super::statements::Flat;
use super::{
    Block, CLOCK, Expression, Instance, Layout, RESET, Signal, SignalId, Slice, Statement, Step,
    Storage, Unit,
};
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
            inputs: inputs.into_iter().collect(),
            outputs: defined.into_iter().filter(leaves).collect(),
        };
        let ports = (instance.inputs.clone(), instance.outputs.clone());
        let statements =
            std::mem::replace(&mut block.statements, vec![Statement::Instance(instance)]);
        let header = text::comment(&format!("A part of {}.", module.name));
        units.push(unit(
            name,
            header,
            ports,
            vec![Block { statements, ..block.clone() }],
            &signals,
        ));
    }
    // The glue between the sections follows them.
    let sections = own_modules.len();
    blocks[..sections].rotate_left(1);
    blocks.retain(|block| !block.statements.is_empty());
    let header = text::header(&module.header);
    units.insert(0, unit(&module.name, header, (inputs, outputs), blocks, &signals));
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
    let width = |signal: SignalId| signals[signal].width.unwrap_or(1);
    let (mut state, mut wires) = (Vec::<SignalId>::new(), Vec::new());
    for statement in blocks.iter_mut().flat_map(|block| &mut block.statements) {
        statement.reads(signals, &mut |Slice { signal, low, width: bits }| {
            read.entry(signal).or_insert_with(|| vec![false; width(signal)])[low..][..bits]
                .fill(true);
        });
        match statement {
            // A port is declared already, and so must be a wire that has been read.
            Statement::Wire(wire) => {
                let signal = wire.target.signal;
                if is_output.contains(&signal) || read.contains_key(&signal) {
                    wires.push(signal);
                    *statement = Statement::Assign(wire.clone());
                }
            }
            Statement::Process(process) => state.extend(&process.registers),
            Statement::Memory(memory) => state.push(memory.read_data),
            Statement::Instance(instance) => wires.extend(&instance.outputs),
            Statement::Assign(_) => {}
        }
    }
    state.retain(|signal| !is_output.contains(signal));
    wires.retain(|signal| !is_output.contains(signal));
    let mut unused: Vec<Slice> = Vec::new();
    for &signal in inputs.iter().chain(&state).chain(&wires) {
        let bits = read.get(&signal);
        for low in (0..width(signal)).filter(|&bit| !bits.is_some_and(|bits| bits[bit])) {
            match unused.last_mut() {
                Some(run) if run.signal == signal && run.low + run.width == low => run.width += 1,
                _ => unused.push(Slice { signal, low, width: 1 }),
            }
        }
    }
    Unit { name: name.into(), header, inputs, outputs, state, wires, blocks, unused }
}

type Visitor<'a> = &'a mut dyn FnMut(Slice);

impl Block {
    fn defined(&self) -> impl Iterator<Item = SignalId> + '_ {
        let signals = self.statements.iter().flat_map(|statement| match statement {
            Statement::Wire(wire) => std::slice::from_ref(&wire.target.signal),
            Statement::Process(process) => &process.registers,
            Statement::Memory(memory) => std::slice::from_ref(&memory.read_data),
            Statement::Assign(_) | Statement::Instance(_) => &[],
        });
        signals.copied()
    }

    fn reads(&self, signals: &[Signal], visit: Visitor) {
        self.statements.iter().for_each(|statement| statement.reads(signals, visit));
    }
}

impl Statement {
    fn reads(&self, signals: &[Signal], visit: Visitor) {
        let whole =
            |signal: SignalId| Slice { signal, low: 0, width: signals[signal].width.unwrap_or(1) };
        match self {
            Statement::Wire(assignment) | Statement::Assign(assignment) => {
                assignment.value.reads(visit)
            }
            Statement::Process(process) => {
                visit(whole(CLOCK));
                process.reset.first().into_iter().for_each(|_| visit(whole(RESET)));
                process.steps.iter().for_each(|step| step.reads(visit));
            }
            Statement::Memory(memory) => {
                visit(whole(CLOCK));
                visit(whole(memory.read_address));
                memory.read_enable.iter().for_each(|enable| enable.reads(visit));
                if let Storage::Ram(ram) = &memory.storage {
                    visit(whole(ram.write_address));
                    visit(whole(ram.write_data));
                    ram.write_enable.iter().for_each(|enable| enable.reads(visit));
                }
            }
            Statement::Instance(instance) => {
                instance.inputs.iter().for_each(|&signal| visit(whole(signal)));
            }
        }
    }
}

impl Step {
    fn reads(&self, visit: Visitor) {
        match self {
            Step::Load(assignment) => assignment.value.reads(visit),
            Step::If { condition, then, otherwise } => {
                condition.reads(visit);
                then.iter().chain(otherwise).for_each(|step| step.reads(visit));
            }
        }
    }
}

impl Expression {
    fn reads(&self, visit: Visitor) {
        let operands: &[Expression] = match self {
            Expression::Constant(_) => &[],
            Expression::Slice(slice) => return visit(*slice),
            Expression::Not(operand) => std::slice::from_ref(operand),
            Expression::Binary(_, operands) => &operands[..],
            Expression::Mux(operands) => &operands[..],
            Expression::Concatenation(parts) | Expression::Lut(_, parts) => parts,
        };
        operands.iter().for_each(|operand| operand.reads(visit));
    }
}
