//! The parallel encoder of a block code.

use super::butterfly::butterfly;
use crate::circuit::{Circuit, check_gates, field};
use crate::code::{BlockCode, Structure, linear};
use crate::error::{Error, Result};
use crate::netlist::{Builder, Net};

/// The way out of a parallel circuit that is too large.
pub(super) fn narrower(error: Error) -> Error {
    error.try_with("--stream 1").hint("use a shorter code")
}

/// Refuses a code that is too long to have its matrices written out.
pub(super) fn check_width(code: &BlockCode) -> Result<()> {
    linear::check_size(code.n(), code.k()).map_err(narrower)
}

pub(crate) fn build(code: &BlockCode, injects: bool) -> Result<Circuit> {
    let (field, width) = (&code.field, code.field.symbol_bits());
    let mut b = Builder::new();
    let data = b.input("data_in", code.k() * width);
    b.section("parity", "The codeword: the message times G");
    let message = field::from_port(&mut b, code, &data);
    let linear = codeword(&mut b, code, &message)?;
    let mut word = field::to_port(&mut b, code, &linear);
    if let Some(offset) = &code.offset {
        word = field::add(&mut b, field, &word, &field::constant(field, offset));
    }
    if injects {
        let inject = b.input("inject", word.len());
        b.section("injection", "Errors added on request");
        word = field::add(&mut b, field, &word, &inject);
    }
    b.output("code_out", &word);
    Ok(Circuit::new(b.finish(), 0))
}

fn codeword(b: &mut Builder, code: &BlockCode, message: &[Net]) -> Result<Vec<Net>> {
    let (field, width) = (&code.field, code.field.symbol_bits());
    if let Structure::ReedMuller(shape) = &code.structure {
        return Ok(butterfly(b, shape, message));
    }
    check_width(code)?;
    if !code.is_systematic() {
        let columns = code.generator().transpose();
        check_gates(field::cost_of_apply(field, &columns), narrower)?;
        return Ok(field::apply(b, field, &columns, message));
    }
    check_gates(field::cost_of_apply(field, &code.parity), narrower)?;
    let checks = field::apply(b, field, &code.parity, message);
    let [data, checks] = [message, &checks].map(|word| word.chunks(width).collect::<Vec<_>>());
    Ok(code.assemble(&data, &checks).concat())
}
