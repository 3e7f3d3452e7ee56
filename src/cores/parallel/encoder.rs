//! The parallel encoder of a block code.

use super::butterfly::butterfly;
use crate::circuit::{Circuit, check_gates, field};
use crate::code::{BlockCode, Structure, linear};
use crate::error::{Error, Result};
use crate::hdl::{Builder, Signal, Word, section};

/// The way out of a parallel circuit that is too large.
pub(super) fn narrower(error: Error) -> Error {
    error.try_with("--stream 1").hint("use a shorter code")
}

/// Refuses a code that is too long to have its matrices written out.
pub(super) fn check_width(code: &BlockCode) -> Result<()> {
    linear::check_size(code.n(), code.k()).map_err(narrower)
}

pub(crate) fn build(code: &BlockCode, injects: bool) -> Result<Circuit> {
    let (module, field) = (Builder::new(), &code.field);
    let data = Word::input("data_in", code.k() * field.symbol_bits(), "The message");
    let address = Word::input("addr_in", code.address_bits(), "The address that it is written to");
    section("parity", "The codeword: the message times G");
    let mut word = field::to_port(code, codeword(code, field::from_port(code, data))?);
    if let Some(offset) = &code.offset {
        word = field::add(field, word, field::constant(field, offset));
    }
    if !address.is_empty() {
        word = word ^ address_mask(code, address);
    }
    if injects {
        section("injection", "Errors added on request");
        let inject =
            Word::input("inject", word.width(), "Added to the codeword, to test a decoder");
        word = field::add(field, word, inject);
    }
    word.output("code_out", "Its codeword");
    Ok(Circuit::new(module.finish()?, 0))
}

fn codeword(code: &BlockCode, message: Word) -> Result<Word> {
    if let Structure::ReedMuller(shape) = &code.structure {
        return Ok(butterfly(shape, message));
    }
    check_width(code)?;
    if !code.is_systematic() {
        let columns = code.generator().transpose();
        check_gates(field::cost_of_apply(&code.field, &columns), narrower)?;
        return Ok(field::apply(&code.field, &columns, message));
    }
    check_gates(field::cost_of_apply(&code.field, &code.parity), narrower)?;
    Ok(with_checks(code, message))
}

/// What an address adds to a codeword.
pub(super) fn address_mask(code: &BlockCode, address: Word) -> Word {
    Word::zeros(code.k()).append(field::apply(&code.field, &code.address_checks(), address))
}

/// The codeword that has these symbols in its data positions.
pub(super) fn with_checks(code: &BlockCode, data: Word) -> Word {
    let checks = field::apply(&code.field, &code.parity, data);
    let [data, checks] =
        [data, checks].map(|word| Vec::from_iter(word.lanes(code.field.symbol_bits())));
    Word::concat(code.assemble(&data, &checks))
}
