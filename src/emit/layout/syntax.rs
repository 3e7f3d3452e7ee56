//! Spells an expression. Parentheses keep the shape of its tree, which is the circuit's depth.

use super::tree::{Assignment, Expression, Operator, Slice};
use crate::emit::mapped;
use crate::netlist;

pub(in crate::emit) trait Syntax {
    /// The prefix that inverts.
    const NOT: &str = "~";
    /// AND, OR and XOR.
    const OPERATORS: [&str; 3] = ["&", "|", "^"];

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

    fn load(&self, assignment: &Assignment) -> String {
        format!("{} <= {};", self.slice(&assignment.target), self.value(&assignment.value))
    }

    /// The table that drives a wire of the design `top`, if one does.
    fn lut<'a>(&self, top: &'a str, wire: &Assignment) -> Option<mapped::Instance<'a>> {
        let Expression::Lut(table, inputs) = &wire.value else { return None };
        let inputs = inputs.iter().map(|input| self.value(input)).collect();
        Some(mapped::Instance { top, table: *table, inputs, output: self.slice(&wire.target) })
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
