//! Finds the declarations and equations in a text, and refuses whatever else could bear on them.

use super::expression::{Machine, capacity, constant};
use super::signals::{Range, Role, Signals, stem};
use super::tokens::{Tokens, is_name};
use super::value::Value;
use crate::error::{Notes, Result};

const ASSIGNMENTS: [&str; 6] = ["=", "<=", ":=", "^=", "|=", "&="];
const DECLARERS: [&str; 9] =
    ["input", "output", "inout", "wire", "reg", "logic", "bit", "localparam", "parameter"];
const QUALIFIERS: [&str; 8] =
    ["function", "automatic", "static", "var", "signed", "unsigned", "int", "integer"];
const CONTROLS: [&str; 16] = [
    "if", "elsif", "for", "foreach", "while", "repeat", "case", "casez", "casex", "switch", "when",
    "with", "`ifdef", "`elsif", "`else", "`undef",
];
/// A condition made of these is about when a register loads, and not about what.
const TIMING: &str = "rst reset rstn resetn nrst arst srst areset aresetn clk clock aclk sys en \
                      enable ce valid data rising edge event and not i in n ni b then";
/// Outside an equation, these and the assignments show that one was not understood.
const STRAYS: [&str; 10] = ["+=", "^", "~^", "^~", "~", "?", "#if", "#ifdef", "#elif", "#else"];

pub(super) fn run<'a>(tokens: Tokens<'a>, notes: &mut Notes) -> Result<Signals<'a>> {
    let mut machine = Machine::new(tokens, notes);
    while !machine.tokens.peek(0).is_empty() {
        machine.measure();
        machine.tokens.at += 1;
    }
    machine.tokens.at = 0;
    while !machine.tokens.peek(0).is_empty() {
        machine.statement()?;
    }
    Ok(machine.signals)
}

/// Whether a token is the end of `d3`, `d[3]` or `d(3)`.
fn ends_bit(token: &str) -> bool {
    is_name(token) && stem(token) != token || ["]", ")"].contains(&token)
}

impl<'a> Machine<'a, '_> {
    /// Where the next token is a name, takes in the bits that an index, a shift or a mask shows it
    /// to have. So a vector needs no declaration.
    fn measure(&mut self) {
        let tokens = &self.tokens;
        let count = |ahead| constant(tokens.peek(ahead))?.count();
        let and = if tokens.is_vhdl { "and" } else { "&" };
        let mask = |side: isize| {
            let width =
                constant(tokens.peek(2 * side)).filter(|_| tokens.is(side, &[and]))?.bits.len();
            Some([width.checked_sub(1)?, 0])
        };
        let is_type = capacity(tokens.peek(-1)).is_some();
        let range = match tokens.bracketed(1) {
            _ if !is_name(tokens.peek(0)) || is_type => None,
            3.. if tokens.is(1, &["("]) && ends_bit(tokens.peek(0)) && !tokens.is_vhdl => None,
            3 => count(2).map(|index| [index; 2]),
            5 if tokens.is(3, &[":", "downto", "to"]) => count(2).zip(count(4)).map(Range::from),
            0 if tokens.is(1, &[">>"]) => count(2).map(|top| [top, 0]),
            0 => mask(1).or_else(|| mask(-1)),
            _ => None,
        };
        if let Some(range) = range {
            _ = self.signal(tokens.peek(0)).cover(range);
        }
    }

    fn is_equation(&self) -> bool {
        let tokens = &self.tokens;
        is_name(tokens.peek(0)) && tokens.is(1 + tokens.bracketed(1), &ASSIGNMENTS)
    }

    fn statement(&mut self) -> Result<()> {
        let tokens = &self.tokens;
        let (token, is_vhdl) = (tokens.peek(0), tokens.is_vhdl);
        let opens = tokens.starts_line(0) || tokens.is(-1, &["(", ",", ";"]);
        let is_code =
            tokens.is(1, &["("]) || opens && !token.starts_with(char::is_uppercase) || is_vhdl;
        let is_xor = tokens.is(0, &["xor", "xnor"]);
        if self.is_equation() {
            self.equation()
        } else if token == "return" && !(is_vhdl && tokens.is(-1, &[")"]))
            || is_vhdl && token == "RETURN" && opens
        {
            self.tokens.at += 1;
            self.signal(token).role = Role::Output;
            self.assign(token, None, "=")
        } else if tokens.is(0, &CONTROLS) && is_code && !tokens.is(-1, &["end"]) {
            self.condition()
        } else if !is_vhdl && opens && (DECLARERS.contains(&token) || token == "function") {
            self.verilog_declaration()
        } else if is_vhdl && token == ":" {
            self.vhdl_declaration()
        } else if is_xor && opens && !is_vhdl && (tokens.is(1, &["("]) || tokens.is(2, &["("])) {
            self.gate()
        } else if STRAYS.contains(&token)
            || ASSIGNMENTS.contains(&token)
            || is_xor && (opens && !is_name(tokens.peek(2)) || ends_bit(tokens.peek(-1)))
        {
            Err(tokens.refuse(token, "stands outside any equation"))
        } else {
            self.tokens.at += 1;
            Ok(())
        }
    }

    fn equation(&mut self) -> Result<()> {
        let (tokens, name) = (&self.tokens, self.tokens.peek(0));
        if !tokens.starts_line(0) && tokens.is(-1, &["!", "/", "not", "+", "&", "|", "."]) {
            return Err(tokens.refuse(tokens.peek(-1), "stands on the left side of an equation"));
        }
        let (is_continuous, capacity) = (tokens.is(-1, &["assign"]), capacity(tokens.peek(-1)));
        let signal = self.signal(name);
        signal.capacity = signal.capacity.or(capacity);
        self.tokens.at += 1;
        let (part, sign) = (self.selection()?, self.tokens.peek(0));
        self.tokens.expect(&ASSIGNMENTS)?;
        self.assign(name, part, if is_continuous { "<=" } else { sign })
    }

    fn assign(&mut self, name: &'a str, part: Option<Range>, sign: &str) -> Result<()> {
        self.target = name;
        let mut value = self.expression(0)?;
        if let "^=" | "|=" | "&=" = sign {
            let old = self.read(name, part)?;
            value = self.outcome(name, old.apply(&sign[..1], value))?;
        }
        self.store(part, value, sign == "<=")?;
        self.end_of_equation()
    }

    /// Assigns to the target.
    fn store(&mut self, part: Option<Range>, value: Value, concurrent: bool) -> Result<()> {
        let (name, place) = (self.target, self.tokens.at);
        let signal = self.signal(name);
        signal.order.get_or_insert(place);
        let covered = part.map_or(Ok(()), |part| signal.cover(part));
        let written = covered.and_then(|()| signal.write(part, value, concurrent));
        // Writing costs as much as the whole signal may.
        let whole =
            written.map(|()| Value::default().resized(part.map_or(signal.assigned.len(), |_| 1)));
        self.outcome(name, whole).map(drop)
    }

    /// Where a line's end closes an equation, the next line must not look like more of it.
    fn end_of_equation(&mut self) -> Result<()> {
        let tokens = &mut self.tokens;
        if tokens.is(0, &["after"]) {
            tokens.at += 3;
        }
        while tokens.is(0, &["("])
            && (tokens.is(1, &["mod"]) && tokens.is(2, &["2"])
                || tokens.bracketed(0) == 3 && constant(tokens.peek(1)).is_some())
        {
            tokens.at += tokens.bracketed(0).max(1) as usize;
        }
        let is_closed = tokens.accept(&[";", ")"]) || tokens.is(0, &["."]) && tokens.starts_line(1);
        let is_listed = !is_closed && tokens.accept(&[","]);
        let next = tokens.peek(0);
        let is_bit = is_name(next) && (ends_bit(next) || tokens.bracketed(1) > 0);
        let is_word = (is_name(next) || ["", "-", "*", "•", "}", ")"].contains(&next)) && !is_bit;
        let is_apart = is_listed || tokens.starts_line(0);
        match is_closed || is_apart && (is_word || self.is_equation()) {
            true => Ok(()),
            false => Err(self.tokens.unexpected()),
        }
    }

    /// Passes over the condition of a register, and refuses any other choice or loop.
    fn condition(&mut self) -> Result<()> {
        let (tokens, keyword) = (&self.tokens, self.tokens.peek(0));
        let length = match tokens.is_vhdl {
            true => (1..64).find(|&ahead| tokens.is(ahead, &["then"])).unwrap_or(0),
            false => tokens.bracketed(1),
        };
        let names = (1..=length).map(|ahead| tokens.peek(ahead)).filter(|token| is_name(token));
        let parts = names.flat_map(|name| name.split('_'));
        let parts: Vec<&str> = parts.filter(|part| !part.eq_ignore_ascii_case("then")).collect();
        let is_timing = |part: &&str| TIMING.split(' ').any(|word| part.eq_ignore_ascii_case(word));
        let is_more = |part: &&str| !["data", "i", "in", "n", "b"].contains(&&*part.to_lowercase());
        let is_of_register = parts.iter().all(is_timing) && parts.iter().any(is_more);
        if !tokens.is(0, &["if", "elsif"]) || !is_of_register {
            return Err(tokens.refuse(keyword, "begins a loop or a choice, which is not followed"));
        }
        self.tokens.at += 1 + length as usize;
        Ok(())
    }

    /// `xor g0 (p, a, b);`
    fn gate(&mut self) -> Result<()> {
        let is_inverted = self.tokens.take().eq_ignore_ascii_case("xnor");
        self.tokens.at += 1 + usize::from(is_name(self.tokens.peek(0)));
        self.target = self.tokens.take();
        let (part, mut sum) =
            (self.selection()?, Value::number(&u8::from(is_inverted).into(), Some(1)));
        while self.tokens.accept(&[","]) {
            sum = sum.xor(&self.expression(0)?);
        }
        self.tokens.expect(&[")"])?;
        self.tokens.expect(&[";"])?;
        self.store(part, sum, true)
    }

    /// The range of a declaration. One that rests on what is defined elsewhere is unknown.
    fn declared_range(&mut self) -> Option<Range> {
        let end = self.tokens.at + self.tokens.bracketed(0) as usize;
        let range = self.selection().ok().flatten();
        self.tokens.at = end;
        range
    }

    fn declare(&mut self, name: &'a str, role: Role, range: Option<Range>) {
        let signal = self.signal(name);
        if signal.role == Role::Inner {
            signal.role = role;
        }
        // `output [3:0] p;` may be followed by a bare `reg p;`.
        if range.is_some() && !(signal.is_declared && range == Some([0, 0])) {
            (signal.range, signal.is_declared) = (range, true);
        }
    }

    fn verilog_declaration(&mut self) -> Result<()> {
        let keyword = self.tokens.peek(0);
        let role = match keyword {
            "input" => Role::Input,
            "output" => Role::Output,
            _ => Role::Inner,
        };
        let mut is_bit = !["parameter", "localparam", "function"].contains(&keyword);
        while self.tokens.accept(&DECLARERS) || self.tokens.accept(&QUALIFIERS) {
            is_bit &= !self.tokens.is(-1, &["int", "integer"]);
        }
        // A type of the author's own may have any width.
        while is_name(self.tokens.peek(0))
            && !self.tokens.starts_line(1)
            && (is_name(self.tokens.peek(1)) || self.tokens.is(1, &["::"]))
        {
            self.tokens.at += 1 + usize::from(self.tokens.is(1, &["::"]));
            is_bit = false;
        }
        let is_vector = self.tokens.is(0, &["["]);
        let range = if is_vector { self.declared_range() } else { is_bit.then_some([0, 0]) };
        while is_name(self.tokens.peek(0)) && !self.tokens.is(0, &DECLARERS) {
            let name = self.tokens.take();
            let is_array = self.tokens.is(0, &["["]);
            if is_array && is_vector || self.tokens.is(self.tokens.bracketed(0), &["["]) {
                let cause = "is an array of vectors, which is not followed";
                return Err(self.tokens.refuse(name, cause));
            }
            let own = if is_array { self.declared_range().filter(|[a, b]| a != b) } else { range };
            self.declare(name, role, own);
            if self.tokens.accept(&["="]) {
                self.initial_value(name, keyword == "reg" || role == Role::Output)?;
            }
            if !self.tokens.accept(&[","]) {
                break;
            }
        }
        Ok(())
    }

    /// `a, b : in std_logic_vector(7 downto 0)`, from its colon on.
    fn vhdl_declaration(&mut self) -> Result<()> {
        let tokens = &self.tokens;
        let count = 1 + (1..).take_while(|before| tokens.is(-2 * before, &[","])).count() as isize;
        let names: Vec<&str> = (0..count).map(|before| tokens.peek(-1 - 2 * before)).collect();
        let is_signal = tokens.is(-2 * count, &["signal"]);
        self.tokens.at += 1;
        let role = match () {
            () if self.tokens.accept(&["in"]) => Role::Input,
            () if self.tokens.accept(&["out", "buffer"]) => Role::Output,
            () => Role::Inner,
        };
        // After a label comes a statement.
        if self.is_equation() && self.tokens.is(1 + self.tokens.bracketed(1), &["<="])
            || self.tokens.is(0, &CONTROLS)
        {
            return Ok(());
        }
        let is_bit = self.tokens.is(0, &["std_logic", "std_ulogic", "bit"]);
        self.tokens.at += 1;
        let range = if is_bit { Some([0, 0]) } else { self.declared_range() };
        names.iter().for_each(|name| self.declare(name, role, range));
        match self.tokens.accept(&[":="]) {
            true => self.initial_value(names[0], is_signal || role != Role::Inner),
            false => Ok(()),
        }
    }

    /// That of a register holds only until the first clock.
    fn initial_value(&mut self, name: &'a str, is_register: bool) -> Result<()> {
        self.target = name;
        match self.expression(0)? {
            _ if !self.tokens.is(0, &[";", ",", ")", ""]) => Err(self.tokens.unexpected()),
            value if is_register && value.is_constant() => Ok(()),
            value => self.store(None, value, false),
        }
    }
}
