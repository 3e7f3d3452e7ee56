//! Evaluates the right side of an equation.

use num_bigint::BigUint;

use super::signals::{Range, Signal, Signals, stem};
use super::tokens::{Tokens, is_name};
use super::value::{MAX_BITS, Outcome, Value};
use crate::error::{Notes, Result};
use crate::input::literal::{Literal, parse_integer};
use crate::input::titles;

const MAX_DEPTH: usize = 256;
/// Machine words of all values together.
const MAX_WORK: u64 = 1 << 27;
const CONVERSIONS: [&str; 6] =
    ["std_logic_vector", "std_ulogic_vector", "unsigned", "$unsigned", "std_logic", "bit_vector"];

/// The bits of a type of C.
pub(super) fn capacity(token: &str) -> Option<usize> {
    let sized = token.trim_end_matches("_t").trim_start_matches("uint").trim_start_matches('u');
    match token {
        "char" => Some(8),
        "short" => Some(16),
        "int" | "unsigned" | "bool" => Some(32),
        "long" => Some(64),
        _ if !token.starts_with('u') => None,
        _ => sized.parse().ok().filter(|bits| [8, 16, 32, 64].contains(bits)),
    }
}

/// A number in any of the languages. One of VHDL's has the width of its digits.
pub(super) fn constant(token: &str) -> Option<Value> {
    let (number, size) = match token.as_bytes() {
        b"'0" | b"'1" => return Some(Value { fill: token == "'1", ..Value::default() }),
        [b'"', .., b'"'] | [b'\'', _, b'\''] => {
            let digits = token[1..token.len() - 1].replace('_', "");
            (BigUint::parse_bytes(digits.as_bytes(), 2)?, Some(digits.len()))
        }
        [b'x' | b'X', b'"', digits @ .., b'"'] => {
            let count = digits.iter().filter(|&&digit| digit != b'_').count();
            (Literal::parse(token)?.ok()?.value, Some(4 * count))
        }
        [b'0'..=b'9' | b'\'', ..] => {
            let token = token.trim_end_matches(['u', 'U', 'l', 'L']);
            let size = Literal::parse(token).transpose().ok()?.and_then(|literal| literal.size);
            (parse_integer(token).ok()?, size)
        }
        _ => return None,
    };
    (size.unwrap_or(number.bits() as usize) <= MAX_BITS).then(|| Value::number(&number, size))
}

pub(super) struct Machine<'a, 'n> {
    pub tokens: Tokens<'a>,
    pub signals: Signals<'a>,
    pub notes: &'n mut Notes,
    /// The name that is being assigned.
    pub target: &'a str,
    depth: usize,
    work: u64,
}

impl<'a, 'n> Machine<'a, 'n> {
    pub fn new(tokens: Tokens<'a>, notes: &'n mut Notes) -> Self {
        let has_ports = tokens.has(&["endmodule", "architecture"]);
        let signals = Signals { all: Default::default(), unknowns: 0, has_ports };
        Self { tokens, signals, notes, target: "", depth: 0, work: 0 }
    }

    pub fn signal(&mut self, name: &'a str) -> &mut Signal<'a> {
        let key = if self.tokens.is_vhdl { name.to_lowercase() } else { name.to_owned() };
        self.signals.all.entry(key).or_insert_with(|| Signal { name, ..Signal::default() })
    }

    /// The result of what `token` did.
    pub fn outcome(&mut self, token: &str, outcome: Outcome) -> Result<Value> {
        let value = outcome.map_err(|cause| self.tokens.refuse(token, cause))?;
        self.work += value.bits.iter().map(|bit| 8 + bit.bits() / 64).sum::<u64>();
        if value.bits.len().max(self.signals.unknowns) > MAX_BITS || self.work > MAX_WORK {
            let cause = "takes the equations past the limit of their size";
            return Err(self.tokens.refuse(token, cause));
        }
        Ok(value)
    }

    /// The next token as an operator between two values, and how tightly it binds.
    fn operator(&self) -> Option<(&'static str, u8)> {
        let (tokens, is_vhdl) = (&self.tokens, self.tokens.is_vhdl);
        // At the start of a line, these mark the items of a list.
        let is_inline = !tokens.starts_line(0);
        Some(match tokens.peek(0).to_lowercase().as_str() {
            "|" | "or" => ("|", 1),
            "^" | "xor" | "exor" | "eor" => ("^", 2),
            "~^" | "^~" | "xnor" => ("~^", 2),
            "&" if is_vhdl => ("join", 5),
            "&" | "and" => ("&", 3),
            "<<" => ("<<", 4),
            ">>" => (">>", 4),
            "+" => ("+", 5),
            "-" if is_inline => ("-", 5),
            "*" if is_inline => ("*", 6),
            "%" => ("%", 6),
            "mod" => ("%", if is_vhdl { 6 } else { 1 }),
            _ => return None,
        })
    }

    /// An expression whose operators bind more tightly than `floor`.
    pub fn expression(&mut self, floor: u8) -> Result<Value> {
        let mut value = self.operand()?;
        while let Some((operator, level)) = self.operator().filter(|&(_, level)| level > floor) {
            let token = self.tokens.take();
            let other = self.expression(level)?;
            value = self.outcome(token, value.apply(operator, other))?;
        }
        Ok(value)
    }

    fn count(&mut self) -> Result<usize> {
        let token = self.tokens.peek(0);
        let count = self.expression(0)?.count();
        count.ok_or_else(|| self.tokens.refuse(token, &format!("is no constant up to {MAX_BITS}")))
    }

    /// `[3]`, `[7:0]` or `(7 downto 0)`, if that comes next. In `d1 (4)` the equation is numbered.
    pub fn selection(&mut self) -> Result<Option<Range>> {
        let tokens = &self.tokens;
        let is_index =
            tokens.touches() || tokens.is_vhdl || stem(tokens.peek(-1)) == tokens.peek(-1);
        if tokens.starts_line(0) || !(tokens.is(0, &["["]) || tokens.is(0, &["("]) && is_index) {
            return Ok(None);
        }
        self.tokens.take();
        let left = self.count()?;
        let right = if self.tokens.accept(&[":", "downto", "to"]) { self.count()? } else { left };
        self.tokens.expect(&["]", ")"]).map(|()| Some([left, right]))
    }

    pub fn read(&mut self, name: &'a str, part: Option<Range>) -> Result<Value> {
        let (mut count, is_other) =
            (self.signals.unknowns, !stem(name).eq_ignore_ascii_case(stem(self.target)));
        let signal = self.signal(name);
        signal.feeds |= is_other;
        let covered = part.map_or(Ok(()), |part| signal.cover(part));
        let value = covered.map(|()| signal.read(part.unwrap_or(signal.bounds()), &mut count));
        self.signals.unknowns = count;
        self.outcome(name, value)
    }

    fn operand(&mut self) -> Result<Value> {
        let token = self.tokens.peek(0);
        if self.depth == MAX_DEPTH {
            let cause = format!("is past the limit of {MAX_DEPTH} brackets");
            return Err(self.tokens.refuse(token, &cause));
        }
        self.depth += 1;
        let outcome = self.unary();
        self.depth -= 1;
        self.outcome(token, outcome?)
    }

    fn unary(&mut self) -> Result<Outcome> {
        let token = self.tokens.take();
        let (word, is_call) = (token.to_lowercase(), self.tokens.is(0, &["("]));
        let cast = token.strip_suffix('\'').and_then(constant).and_then(|width| width.count());
        let parity = |value: Value| match value.has_grown {
            true => Err("takes a shifted value, whose width is not stated"),
            false => Ok(value.parity()),
        };
        Ok(match word.as_str() {
            "~" | "not" => Ok(self.operand()?.inverted()),
            "!" => Some(self.operand()?)
                .filter(|value| value.bits.len() == 1 && !value.fill && !value.has_carried)
                .map(|value| value.inverted().resized(1))
                .ok_or("takes more than a bit"),
            "^" | "xor" | "xor_reduce" | "$parity" => parity(self.operand()?),
            "~^" | "^~" | "xnor" | "xnor_reduce" => {
                parity(self.operand()?).map(|bit| bit.inverted().resized(1))
            }
            "(" => self.bracketed()?,
            "{" => self.concatenation()?,
            _ if is_call && cast.is_some() => Ok(self.operand()?.resized(cast.unwrap_or(0))),
            name if is_call && CONVERSIONS.contains(&name) => Ok(self.operand()?),
            name if is_call && (name == "$countones" || name.starts_with("__builtin_popcount")) => {
                Ok(Value { has_carried: true, ..self.operand()?.parity() })
            }
            name if is_call && name.contains("parity") && self.signal(token).range.is_none() => {
                if !name.starts_with("__builtin_")
                    && !self.notes.iter().any(|note| note.contains(token))
                {
                    let what = "the XOR of its argument's bits";
                    titles::take(self.tokens.page, token, what, "is defined elsewhere", self.notes);
                }
                Ok(self.operand()?.parity())
            }
            _ if is_name(token) => {
                let part = self.selection()?;
                Ok(self.read(token, part)?)
            }
            _ => Ok(constant(token).ok_or_else(|| {
                self.tokens.at -= 1;
                self.tokens.unexpected()
            })?),
        })
    }

    /// What follows `(`: a cast of C, VHDL's `others`, or an expression.
    fn bracketed(&mut self) -> Result<Outcome> {
        let types = (0..).take_while(|&ahead| capacity(self.tokens.peek(ahead)).is_some()).count();
        if types > 0 && self.tokens.is(types as isize, &[")"]) {
            let width = capacity(self.tokens.peek(types as isize - 1)).unwrap_or(0);
            self.tokens.at += types + 1;
            let value = self.operand()?;
            return Ok(Ok(if value.bits.len() > width { value.resized(width) } else { value }));
        }
        let is_fill = self.tokens.accept(&["others"]) && self.tokens.accept(&["=>"]);
        let value = self.expression(0)?;
        self.tokens.expect(&[")"])?;
        Ok(match (is_fill, value.count()) {
            (false, _) => Ok(value),
            (true, Some(bit)) => Ok(Value { fill: bit == 1, ..Value::default() }),
            (true, None) => Err("fills a vector with what is no constant"),
        })
    }

    /// What follows `{`: parts, or a count and the parts to repeat.
    fn concatenation(&mut self) -> Result<Outcome> {
        let mut whole = Value::default();
        loop {
            let (token, mut part) = (self.tokens.peek(0), self.expression(0)?);
            if let Some(count) = part.count().filter(|_| self.tokens.is(0, &["{"])) {
                let bits = self.operand()?.bits;
                let length = (count * bits.len()).min(MAX_BITS + 1);
                part = bits.into_iter().cycle().take(length).collect::<Vec<_>>().into();
            }
            whole = self.outcome(token, whole.joined(part))?;
            if !self.tokens.accept(&[","]) {
                return self.tokens.expect(&["}"]).map(|()| Ok(whole));
            }
        }
    }
}
