//! What a statement reads, and what a block defines.

use super::tree::{
    Block, CLOCK, Expression, RESET, Signal, SignalId, Slice, Statement, Step, Storage,
};

type Visitor<'a> = &'a mut dyn FnMut(Slice);

impl Block {
    pub(super) fn defined(&self) -> impl Iterator<Item = SignalId> + '_ {
        let signals = self.statements.iter().flat_map(|statement| match statement {
            Statement::Wire(wire) => std::slice::from_ref(&wire.target.signal),
            Statement::Process(process) => &process.registers,
            Statement::Memory(memory) => std::slice::from_ref(&memory.read_data),
            Statement::Instance(instance) => &instance.outputs,
            Statement::Assign(_) => &[],
        });
        signals.chain(&self.declares).copied()
    }

    pub(super) fn reads(&self, signals: &[Signal], visit: Visitor) {
        self.statements.iter().for_each(|statement| statement.reads(signals, visit));
    }
}

impl Statement {
    pub(super) fn reads(&self, signals: &[Signal], visit: Visitor) {
        let whole = |signal: SignalId| Slice { signal, low: 0, width: signals[signal].bits() };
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
                instance.inputs.iter().for_each(|&slice| visit(slice));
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
