//! Polynomials and field elements: sums of products of numbers, `a`, the variable and brackets.

use rustc_hash::FxHashSet;

use super::literal::{Literal, whole_number};
use super::text::{normalise, quoted};
use crate::algebra::{Field, Poly, Symbol};
use crate::error::{Error, Result};

const MAX_DEGREE: usize = 65536;
const MAX_NESTING: usize = 32;
/// Products of coefficients spent on multiplying brackets out.
const MAX_WORK: usize = 20_000_000;

const VARIABLES: [char; 9] = ['x', 'X', 'D', 'd', 'z', 'Z', 'y', 't', '𝑥'];
const ROOT_NAMES: [&str; 4] = ["\\alpha", "alpha", "α", "a"];
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// `x^3+x+1` or `0xB`.
pub(crate) fn parse_poly(text: &str, field: &Field) -> Result<Poly> {
    let text = normalise(text.to_owned());
    let named = text.split_once('=').filter(|(name, _)| !name.contains(['+', '^']));
    let body = named.map_or(text.as_str(), |(_, body)| body).trim().trim_matches('$');
    match Literal::parse(body) {
        Some(Ok(literal)) => return from_bits(&literal, field),
        Some(Err(error)) if !body.contains(['+', '-', '^', '*']) => return Err(error),
        _ => {}
    }
    if body.bytes().all(|byte| byte.is_ascii_digit()) && !matches!(body, "" | "0" | "1") {
        let decimal = body.parse::<u128>().map(|n| format!("; decimal {n} is {n:#X}"));
        return Err(input_error!("{} does not say its base or bit order", quoted(body)).hint(
            format!(
                "write the terms, as in x^3+x+1, or begin with 0x, 0o or 0b{}",
                decimal.unwrap_or_default()
            ),
        ));
    }
    Parser::parse(body, field, true)
}

fn from_bits(literal: &Literal, field: &Field) -> Result<Poly> {
    refuse_if!(!field.is_binary(), "a number gives no polynomial over {field}")
        .hint("write the terms, as in x^2+2x+1")?;
    check_degree((literal.value.bits() as usize).saturating_sub(1))?;
    Ok(Poly::new(
        (0..literal.value.bits()).map(|bit| Symbol::from(literal.value.bit(bit))).collect(),
    ))
}

fn check_degree(degree: usize) -> Result<()> {
    refuse_if!(degree > MAX_DEGREE, "the degree is past the limit of {MAX_DEGREE}").without_hint()
}

/// `5`, `0x1D`, `-1`, `a^11` or `a^2+1`.
pub(crate) fn parse_element(text: &str, field: &Field) -> Result<Symbol> {
    let text = text.trim();
    if let Some(number) = parse_number(text, field)? {
        return element(number, field);
    }
    Ok(Parser::parse(&normalise(text.to_owned()), field, false)?.coefficient(0))
}

/// The value of a plain number, which may lie outside the field.
pub(super) fn parse_number(text: &str, field: &Field) -> Result<Option<usize>> {
    let is_doubtful = field.order() > 10 && matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..]);
    refuse_if!(is_doubtful, "{} may be decimal or hexadecimal", quoted(text))
        .hint("leave out the leading zero, or begin every hexadecimal symbol with 0x")?;
    Ok(match Literal::parse(text) {
        Some(literal) => Some(usize::try_from(&literal?.value).unwrap_or(usize::MAX)),
        None => whole_number(text),
    })
}

pub(super) fn element(number: usize, field: &Field) -> Result<Symbol> {
    if number < field.order() {
        return Ok(number as Symbol);
    }
    let number = if number == usize::MAX { "the number".to_owned() } else { number.to_string() };
    Err(input_error!("{number} is not in {field}")
        .hint(format!("symbols run from 0 to {}; --q sets the field", field.order() - 1)))
}

/// A polynomial times x^shift, so that a term of high degree costs no more than any other.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Term {
    poly: Poly,
    shift: usize,
}

impl Term {
    fn constant(value: Symbol) -> Self {
        Self { poly: Poly::new(vec![value]), shift: 0 }
    }
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    field: &'a Field,
    takes_variable: bool,
    variable: Option<char>,
    work: usize,
}

impl<'a> Parser<'a> {
    fn parse(text: &'a str, field: &'a Field, takes_variable: bool) -> Result<Poly> {
        let mut parser = Self { text, rest: text, field, takes_variable, variable: None, work: 0 };
        let poly = parser.sum(0)?;
        if parser.rest.trim().is_empty() { Ok(poly) } else { Err(parser.expected("+ or -")) }
    }

    fn expected(&self, what: &str) -> Error {
        if !self.takes_variable {
            return input_error!("{} is no symbol of {}", quoted(self.text), self.field).hint(
                match self.field.is_binary() {
                    true => "write 0 or 1",
                    false => "write a whole number, 0x and hexadecimal digits, or a power like a^3",
                },
            );
        }
        let column = self.text[..self.text.len() - self.rest.len()].chars().count() + 1;
        input_error!("{}, column {column}: expected {what}", quoted(self.text))
            .hint("write a polynomial as x^3+x+1 or 0xB")
    }

    fn eat(&mut self, token: &str) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn take(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let taken;
        let end = self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len());
        (taken, self.rest) = self.rest.split_at(end);
        taken
    }

    fn spend(&mut self, work: usize) -> Result<()> {
        self.work = self.work.saturating_add(work);
        refuse_if!(self.work > MAX_WORK, "the brackets pass the limit of {MAX_WORK} products")
            .hint("multiply them out")
    }

    fn sum(&mut self, depth: usize) -> Result<Poly> {
        refuse_if!(depth > MAX_NESTING, "brackets nest past the limit of {MAX_NESTING}")
            .without_hint()?;
        let (mut sum, mut seen) = (Vec::new(), FxHashSet::default());
        let mut negative = self.eat("-");
        loop {
            let start = self.rest;
            let term = self.product(depth)?;
            let coefficients = term.poly.coefficients();
            let length = sum.len().max(term.shift + coefficients.len());
            self.spend(length - sum.len())?;
            sum.resize(length, 0);
            let sign = if negative { self.field.neg(1) } else { 1 };
            self.field.add_scaled(&mut sum[term.shift..], sign, coefficients);
            if !term.poly.is_zero() && !seen.insert(term) {
                let term = quoted(start[..start.len() - self.rest.len()].trim());
                return Err(input_error!("{term} stands twice in {}", quoted(self.text))
                    .hint("write each term once"));
            }
            negative = self.eat("-");
            if !negative && !self.eat("+") && !self.eat("⊕") {
                return Ok(Poly::new(sum));
            }
        }
    }

    fn product(&mut self, depth: usize) -> Result<Term> {
        let mut product = self.power(depth)?;
        loop {
            let signed = ["*", "·", "⋅", "×", "\\cdot"].iter().any(|sign| self.eat(sign));
            if !signed && !self.rest.starts_with(|c: char| c.is_alphabetic() || "(\\".contains(c)) {
                return Ok(product);
            }
            let factor = self.power(depth)?;
            // `x^3 x` has lost its plus sign.
            if !signed && product.shift > 0 && factor.shift > 0 {
                return Err(self.expected("+ between the two terms before it"));
            }
            product = self.multiply(&product, &factor)?;
        }
    }

    fn multiply(&mut self, a: &Term, b: &Term) -> Result<Term> {
        let [m, n] = [a, b].map(|term| term.poly.degree().unwrap_or(0));
        check_degree(a.shift + m + b.shift + n)?;
        self.spend((m + 1).saturating_mul(n + 1))?;
        Ok(Term { poly: a.poly.mul(self.field, &b.poly), shift: a.shift + b.shift })
    }

    fn power(&mut self, depth: usize) -> Result<Term> {
        let start = self.rest.trim_start();
        let base = self.atom(depth)?;
        // In a larger field `a3` may be a hexadecimal byte, and `a0` and `a1` name columns.
        let is_root = ROOT_NAMES.iter().any(|name| start.starts_with(name))
            && self.field.order() <= 0xA0
            && !self.rest.starts_with('0')
            && self.rest.split(|c: char| !c.is_ascii_digit()).next() != Some("1");
        let Some(exponent) = self.exponent(base.shift > 0 || is_root)? else { return Ok(base) };
        if base.shift == 0 && base.poly.degree() == Some(0) {
            return Ok(Term::constant(self.field.pow(base.poly.coefficient(0), exponent)));
        }
        let exponent = usize::try_from(exponent).map_err(|_| self.expected("no negative power"))?;
        check_degree(exponent)?;
        if base.shift > 0 {
            return Ok(Term { shift: exponent, ..base });
        }
        self.spend(20 * exponent)?;
        (0..exponent).try_fold(Term::constant(1), |power, _| self.multiply(&power, &base))
    }

    /// Text copied from a PDF has `x3` for x³, which is taken where `bare` allows.
    fn exponent(&mut self, bare: bool) -> Result<Option<i64>> {
        let raised = self.take(|c| c == '⁻' || SUPERSCRIPTS.contains(c));
        let digits: String = if !raised.is_empty() {
            let lowered = |c| SUPERSCRIPTS.chars().zip('0'..).find(|&(raised, _)| raised == c);
            raised.chars().map(|c| lowered(c).map_or('-', |(_, digit)| digit)).collect()
        } else if bare && self.rest.starts_with(|c: char| c.is_ascii_digit()) {
            self.take(|c| c.is_ascii_digit()).to_owned()
        } else if self.eat("^") || self.eat("**") {
            let brackets = [("{", "}"), ("(", ")")].into_iter().find(|(open, _)| self.eat(open));
            let sign = if self.eat("-") { "-" } else { "" };
            let digits = format!("{sign}{}", self.take(|c| c.is_ascii_digit()));
            match brackets {
                Some((_, close)) if !self.eat(close) => return Err(self.expected(close)),
                _ => digits,
            }
        } else {
            return Ok(None);
        };
        digits.parse().map(Some).map_err(|_| self.expected("an exponent of up to 18 digits"))
    }

    fn atom(&mut self, depth: usize) -> Result<Term> {
        if self.eat("(") {
            let poly = self.sum(depth + 1)?;
            return self
                .eat(")")
                .then_some(Term { poly, shift: 0 })
                .ok_or_else(|| self.expected(")"));
        }
        if self.rest.starts_with(|c: char| c.is_ascii_digit()) {
            return self.number().map(Term::constant);
        }
        // In GF(2) a letter is a slip, not a way to write 1.
        if !self.field.is_binary() && ROOT_NAMES.iter().any(|name| self.eat(name)) {
            // `aa` is a hexadecimal byte.
            return match self.rest.starts_with('a') {
                true => Err(self.expected("* or ^")),
                false => Ok(Term::constant(self.field.root())),
            };
        }
        match self.rest.chars().next().filter(|c| self.takes_variable && VARIABLES.contains(c)) {
            Some(letter) if self.variable.get_or_insert(letter).eq_ignore_ascii_case(&letter) => {
                self.rest = &self.rest[letter.len_utf8()..];
                Ok(Term { poly: Poly::one(), shift: 1 })
            }
            Some(_) => Err(self.expected("the same variable throughout")),
            None => Err(self.expected("a term")),
        }
    }

    fn number(&mut self) -> Result<Symbol> {
        let (start, field) = (self.rest, self.field);
        let is_hex = |c: char| c.is_ascii_hexdigit();
        if let Some(rest) = start.strip_prefix("0x").filter(|rest| rest.starts_with(is_hex)) {
            self.rest = rest;
            return element(
                usize::from_str_radix(self.take(is_hex), 16).unwrap_or(usize::MAX),
                field,
            );
        }
        let digits = self.take(|c| c.is_ascii_digit());
        // `1a` is a hexadecimal byte.
        if field.characteristic() == 2 && self.rest.starts_with('a') {
            return Err(self.expected("*"));
        } else if self.rest.starts_with('.') && !self.takes_variable {
            self.rest = "";
            return element(
                whole_number(start).ok_or_else(|| self.expected("a whole number"))?,
                field,
            );
        }
        element(digits.parse().unwrap_or(usize::MAX), field)
    }
}
