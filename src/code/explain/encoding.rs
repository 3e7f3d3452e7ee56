//! A codeword as a sum of rows, or from a long division.

use super::Powers;
use super::trace::Trace;
use crate::algebra::{Field, Matrix, Poly, Symbol};
use crate::code::BlockCode;
use crate::error::Result;
use crate::input::Notation;

/// Of k times n: each message symbol makes a line as long as the word.
const MAX_SYMBOLS: usize = 1 << 18;

fn trace(symbols: usize, notation: Notation) -> Result<Trace> {
    refuse_if!(symbols > MAX_SYMBOLS, "the steps are past the limit of k * n = {MAX_SYMBOLS}")
        .hint("leave out --explain, or take a shorter code")?;
    Ok(Trace::new(notation))
}

/// The steps to a binary matrix times a word.
pub(crate) fn product(matrix: &Matrix, word: &[Symbol], notation: Notation) -> Result<Vec<String>> {
    let mut trace = trace(matrix.width() * matrix.height(), notation)?;
    let terms = Terms { name: "column", field: &Field::binary(), length: matrix.height() };
    terms.add_up(word, |at| matrix.column(at), &mut trace);
    Ok(trace.finish())
}

/// The steps from a message to its codeword.
pub(crate) fn encoding(
    code: &BlockCode,
    given: &[Symbol],
    notation: Notation,
) -> Result<Vec<String>> {
    let mut trace = trace(code.k() * code.n(), notation)?;
    let (field, message) = (&code.field, code.off_port(given));
    if message != given {
        trace.step("plain", || {
            format!("{}, without the port basis", notation.format(&message, field))
        });
    }
    if field.degree() > 1 {
        trace.step("field", || Powers(field).legend());
    }
    match code.polynomial.as_ref().filter(|_| code.streams()) {
        Some(generator) => divide(field, generator, &message, &mut trace),
        None => {
            let terms = Terms { name: "row", field, length: code.n() };
            terms.add_up(&message, |row| code.generator_row(row), &mut trace);
        }
    }
    if code.encode(given) != code.encode_linear(&message) {
        trace.step("on the port", || "with the inversion or port basis".into());
    }
    Ok(trace.finish())
}

/// The rows or columns of a matrix.
struct Terms<'a> {
    name: &'a str,
    field: &'a Field,
    length: usize,
}

impl Terms<'_> {
    fn add_up(&self, message: &[Symbol], term: impl Fn(usize) -> Vec<Symbol>, trace: &mut Trace) {
        let (Self { name, field, .. }, notation) = (self, trace.notation);
        let shown = |word: &[Symbol]| notation.format(word, field);
        let matrix = if *name == "row" { "G" } else { "M" };
        trace.step("message", || {
            format!("{}: position i is the factor of {name} i of {matrix}", shown(message))
        });
        let mut sum = vec![0; self.length];
        for (at, &factor) in message.iter().enumerate().filter(|&(_, &factor)| factor != 0) {
            let (term, mut scaled) = (term(at), vec![0; self.length]);
            field.add_scaled(&mut scaled, factor, &term);
            field.add_scaled(&mut sum, factor, &term);
            trace.step(&format!("{name} {at}"), || match factor {
                1 => shown(&term),
                _ => format!(
                    "{} = {} * {}",
                    shown(&scaled),
                    Powers(field).element(factor),
                    shown(&term)
                ),
            });
        }
        trace.step("sum", || shown(&sum));
    }
}

fn divide(field: &Field, generator: &Poly, message: &[Symbol], trace: &mut Trace) {
    let (powers, r) = (Powers(field), generator.degree().unwrap_or(0));
    let (shift, mut rest) = (powers.term(1, r), [&vec![0; r], message].concat());
    trace.step("message", || format!("m(x) = {}", powers.falling(message)));
    trace.step("generator", || format!("g(x) = {}", powers.falling(generator.coefficients())));
    trace.step("dividend", || format!("{shift} m(x) = {}", powers.falling(&rest)));
    reduce(field, generator, &mut rest, trace);
    let checks = rest[..r].iter().map(|&symbol| field.neg(symbol));
    let codeword: Vec<Symbol> = checks.chain(message.iter().copied()).collect();
    trace.step("codeword", || format!("{shift} m(x) - remainder = {}", powers.falling(&codeword)));
}

/// The syndrome of a polynomial code is the remainder of the word.
pub(in crate::code) fn divide_received(code: &BlockCode, word: &[Symbol], trace: &mut Trace) {
    let Some(generator) = &code.polynomial else { return };
    if code.k() * code.n() > MAX_SYMBOLS {
        return trace.step("division", || format!("left out, past k * n = {MAX_SYMBOLS}"));
    }
    let (field, powers) = (&code.field, Powers(&code.field));
    if field.degree() > 1 {
        trace.step("field", || powers.legend());
    }
    trace.step("generator", || format!("g(x) = {}", powers.falling(generator.coefficients())));
    trace.step("dividend", || format!("r(x) = {}", powers.falling(word)));
    reduce(field, generator, &mut word.to_vec(), trace);
}

/// Long division by a monic polynomial, which leaves the remainder in `rest`.
fn reduce(field: &Field, generator: &Poly, rest: &mut [Symbol], trace: &mut Trace) {
    let (powers, r) = (Powers(field), generator.degree().unwrap_or(0));
    for power in (0..rest.len() - r).rev() {
        let factor = rest[power + r];
        if factor != 0 {
            field.add_scaled(&mut rest[power..], field.neg(factor), generator.coefficients());
            let multiple = match (factor, power) {
                (1, 0) => "g(x)".to_owned(),
                _ => format!("{} g(x)", powers.term(factor, power)),
            };
            trace.step("subtract", || format!("{multiple}, which leaves {}", powers.falling(rest)));
        }
    }
    trace.step("remainder", || powers.falling(rest));
}
