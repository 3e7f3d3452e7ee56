//! Spells an expression. Parentheses keep the shape of its tree, which is the circuit's depth.

use super::tree::{Assignment, Expression, Operator, Slice, Step};
use crate::emit::mapped;
use crate::netlist;

pub(in crate::emit) trait Syntax {
    /// The prefix that inverts.
    const NOT: &str = "~";
    /// AND, OR and XOR.
    const OPERATORS: [&str; 3] = ["&", "|", "^"];
    /// What goes on to another condition, what goes on without one, and what ends a conditional.
    const BRANCHES: [&str; 3] = ["end else ", "end else begin", "end"];

    /// The lowest bit comes first.
    fn constant(&self, bits: &[bool]) -> String;

    fn slice(&self, slice: &Slice) -> String;

    fn mux(&self, select: &Expression, one: String, zero: String) -> String {
        format!("{} ? {one} : {zero}", self.operand(select))
    }

    /// The highest part comes first.
    fn concatenation(&self, parts: Vec<String>) -> String {
        format!("{{{}}}", parts.join(", "))
    }

    fn repeat(&self, bit: String, count: usize) -> String {
        format!("{{{count}{{{bit}}}}}")
    }

    fn arithmetic(&self, operator: netlist::Operator, [left, right]: &[Expression; 2]) -> String {
        format!("{} {} {}", self.operand(left), operator.symbol(), self.operand(right))
    }

    fn operand(&self, value: &Expression) -> String {
        if value.is_compound() { format!("({})", self.value(value)) } else { self.value(value) }
    }

    /// The first line of a conditional.
    fn opening(&self, condition: &Expression) -> String {
        format!("if ({}) begin", self.value(condition))
    }

    fn load(&self, assignment: &Assignment) -> String {
        format!("{} <= {};", self.slice(&assignment.target), self.value(&assignment.value))
    }

    fn steps(&self, steps: &[Step]) -> Vec<String> {
        let lines = |step: &Step| match step {
            Step::Load(assignment) => vec![self.load(assignment)],
            Step::If { condition, then, otherwise } => {
                self.branch(&self.opening(condition), then, otherwise)
            }
        };
        steps.iter().flat_map(lines).collect()
    }

    fn branch(&self, opening: &str, then: &[Step], otherwise: &[Step]) -> Vec<String> {
        let indented = |steps| self.steps(steps).into_iter().map(|line| format!("  {line}"));
        let [else_if, or_else, end] = Self::BRANCHES.map(String::from);
        let rest = match otherwise {
            [] => vec![end],
            [Step::If { condition, then, otherwise }] => {
                self.branch(&(else_if + &self.opening(condition)), then, otherwise)
            }
            _ => [or_else].into_iter().chain(indented(otherwise)).chain([end]).collect(),
        };
        [opening.into()].into_iter().chain(indented(then)).chain(rest).collect()
    }

    /// The table that drives a wire of the design `top`, if one does.
    fn lut(&self, top: &str, wire: &Assignment) -> Option<mapped::Instance> {
        let Expression::Lut(table, inputs) = &wire.value else { return None };
        let inputs = inputs.iter().map(|input| self.value(input)).collect();
        Some(mapped::Instance::new(top, *table, inputs, self.slice(&wire.target)))
    }

    fn value(&self, value: &Expression) -> String {
        match value {
            Expression::Constant(bits) => self.constant(bits),
            Expression::Slice(slice) => self.slice(slice),
            Expression::Not(operand) => format!("{}{}", Self::NOT, self.operand(operand)),
            Expression::Binary(operator, operands) => {
                let [left, right] = &**operands;
                let chained = left.chains_with(*operator, right);
                let left = if chained { self.value(left) } else { self.operand(left) };
                format!("{left} {} {}", Self::OPERATORS[*operator as usize], self.operand(right))
            }
            Expression::Mux(operands) => {
                let [select, one, zero] = &**operands;
                self.mux(select, self.operand(one), self.operand(zero))
            }
            Expression::Arithmetic(operator, operands) => self.arithmetic(*operator, operands),
            Expression::Lut(..) => unreachable!("a table is written as an instance"),
            Expression::Repeat(bit, count) => self.repeat(self.operand(bit), *count),
            Expression::Concatenation(parts) => {
                self.concatenation(parts.iter().rev().map(|part| self.operand(part)).collect())
            }
        }
    }
}

impl Expression {
    /// Whether, as the left operand of `operator`, this reads the same without parentheses.
    pub(super) fn chains_with(&self, operator: Operator, right: &Expression) -> bool {
        matches!(self, Expression::Binary(own, _) if *own == operator) && !right.is_compound()
    }

    pub(super) fn is_compound(&self) -> bool {
        matches!(self, Expression::Binary(..) | Expression::Mux(_))
    }
}
