//! What a statement reads, and what a block defines.

use std::collections::BTreeSet;

use super::tree::{
    Block, CLOCK, Expression, RESET, Signal, SignalId, Slice, Statement, Step, Storage,
};

type Visitor<'a> = &'a mut dyn FnMut(Slice);

/// For each signal, the blocks that read it.
pub(super) fn readers(blocks: &[Block], signals: &[Signal]) -> Vec<BTreeSet<usize>> {
    let mut readers = vec![BTreeSet::new(); signals.len()];
    for (id, block) in blocks.iter().enumerate() {
        block.reads(signals, &mut |slice| _ = readers[slice.signal].insert(id));
    }
    readers
}

impl Block {
    pub(super) fn defined(&self) -> impl Iterator<Item = SignalId> + '_ {
        let signals = self.statements.iter().flat_map(|statement| match statement {
            Statement::Wire(wire) => vec![wire.target.signal],
            Statement::Process(process) => process.registers.clone(),
            Statement::Memory(memory) => vec![memory.read_data],
            Statement::Instance(instance) => {
                instance.outputs.iter().map(|it| it.1.signal).collect()
            }
            Statement::Assign(_) => Vec::new(),
        });
        signals.chain(self.declares.iter().copied())
    }

    pub(super) fn reads(&self, signals: &[Signal], visit: Visitor) {
        self.statements.iter().for_each(|statement| statement.reads(signals, visit));
    }
}

impl Statement {
    pub(super) fn reads(&self, signals: &[Signal], visit: Visitor) {
        let whole = |signal| Slice::whole(signal, signals);
        match self {
            Statement::Wire(wire) | Statement::Assign(wire) => wire.value.reads(visit),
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
                instance.inputs.iter().for_each(|input| visit(input.1))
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
            Expression::Not(operand) | Expression::Repeat(operand, _) => {
                std::slice::from_ref(operand)
            }
            Expression::Binary(_, operands) | Expression::Arithmetic(_, operands) => &operands[..],
            Expression::Mux(operands) => &operands[..],
            Expression::Concatenation(parts) | Expression::Lut(_, parts) => parts,
        };
        operands.iter().for_each(|operand| operand.reads(visit));
    }
}
