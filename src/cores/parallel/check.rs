//! What a parallel encoder and decoder must put out, by the software model.

use std::mem::take;

use super::decoder::Extras;
use crate::algebra::Symbol;
use crate::check::model::passed_through;
use crate::check::vectors::values::number_of;
use crate::check::{Function, Job, Model, Values, pack};
use crate::code::{BlockCode, Decoded, Decoder, Radius, Status};
use crate::error::Result;
use crate::hdl::width_for;

fn cost(code: &BlockCode) -> usize {
    2 * code.n() * code.redundancy()
}

fn address_port(code: &BlockCode) -> Option<(&'static str, usize)> {
    code.address.is_some().then(|| ("addr_in", code.address_bits()))
}

/// Adds the share of an address, which may have no bits, or takes it out again.
fn at_address(code: &BlockCode, mut word: Vec<Symbol>, address: &[Symbol]) -> Vec<Symbol> {
    if !address.is_empty() {
        let mask = code.address_mask(number_of(&pack(address, 1)) as u64);
        code.field.add_scaled(&mut word, 1, &mask);
    }
    word
}

pub(super) fn encoder(code: &BlockCode, injects: bool) -> Model<'_> {
    let mut ports = vec![("data_in", code.k())];
    ports.extend(address_port(code));
    ports.extend(injects.then_some(("inject", code.n())));
    let answer = Box::new(|input: &[Symbol]| {
        if !input.iter().all(|&symbol| code.field.contains(symbol)) {
            return Values::new();
        }
        let (message, rest) = input.split_at(code.k());
        let (address, inject) = rest.split_at(code.address_bits());
        let mut word = at_address(code, code.encode(message), address);
        code.field.add_scaled(&mut word, 1, inject);
        Values::new().word("code_out", pack(&word, code.field.symbol_bits()))
    });
    Model { function: Function::Linear, field: code.field.clone(), ports, cost: cost(code), answer }
}

pub(super) fn decoder<'a>(
    job: &Job,
    code: &'a BlockCode,
    radius: Radius,
    extras: Extras,
) -> Result<Model<'a>> {
    let (decoder, count_bits) = (Decoder::new(code, radius)?, job.interface.width("error_count"));
    // To the checks, the address is more positions of the word.
    let whole = code.address.as_ref().map_or(code, |address| &address.whole);
    Ok(Model {
        function: Function::Decoder { code: whole, radius },
        field: code.field.clone(),
        ports: [("code_in", code.n())].into_iter().chain(address_port(code)).collect(),
        cost: cost(code),
        answer: Box::new(move |input| {
            let (word, address) = input.split_at(code.n());
            let mut decoded = decoder.decode(&at_address(code, word.to_vec(), address), &[]);
            if let Some(found) = &mut decoded.correction {
                found.codeword = at_address(code, take(&mut found.codeword), address);
            }
            outputs(code, word, decoded, extras, count_bits)
        }),
    })
}

pub(super) fn outputs(
    code: &BlockCode,
    word: &[Symbol],
    decoded: Decoded,
    extras: Extras,
    count_bits: usize,
) -> Values {
    let bits = |symbols: &[Symbol]| pack(symbols, code.field.symbol_bits());
    let position = decoded.correction.as_ref().and_then(|found| found.errors.first().copied());
    let (data, codeword, count) = match decoded.correction {
        Some(found) => (Some(found.message), found.codeword, found.errors.len()),
        None => (passed_through(code, word), word.to_vec(), 0),
    };
    let mut values = Values::new();
    if let Some(data) = data {
        values = values.word("data_out", bits(&data));
    }
    if code.redundancy() > 0 && word.iter().all(|&symbol| code.field.contains(symbol)) {
        values = values.word("syndrome", bits(&decoded.syndrome));
    }
    values = values
        .bit("corrected", decoded.status == Status::Corrected)
        .bit("uncorrectable", decoded.status == Status::Uncorrectable);
    if let Some(is_wrong) = code.is_address_error(&decoded.syndrome) {
        values = values.bit("address_error", is_wrong);
    }
    if extras.code_out {
        values = values.word("code_out", bits(&codeword));
    }
    if extras.error_out {
        let error = |(&a, &b)| if a == b { 0 } else { code.field.sub(a, b) };
        let errors: Vec<Symbol> = word.iter().zip(&codeword).map(error).collect();
        values = values.word("error_out", bits(&errors));
    }
    if extras.error_count {
        values = values.number("error_count", count as u128, count_bits);
    }
    if extras.error_position {
        let bits = width_for(code.n() - 1);
        values = values.number("error_position", position.unwrap_or(0) as u128, bits);
    }
    values
}
