//! What a parallel circuit must put out for an input, by the software model.

use super::delay_line::Flight;
use super::job::Job;
use super::values::{Values, number_of, pack, unpack};
use crate::algebra::{Field, Matrix, Symbol};
use crate::code::{BlockCode, Crc, Decoder, Kind, Radius, Status};
use crate::design::Role;
use crate::error::{Error, Result};
use crate::netlist::Net;
use crate::options::{ExtraPort, Options};

pub(super) enum Function<'a> {
    Encoder(&'a BlockCode),
    Decoder { code: &'a BlockCode, radius: Radius, decoder: Box<Decoder<'a>>, count_bits: usize },
    CrcStep { crc: &'a Crc, order: Vec<usize> },
    Xor(&'a Matrix),
}

/// An input is the symbols of all input ports in a row.
pub(super) struct Model<'a> {
    pub function: Function<'a>,
    pub field: Field,
    /// The input ports, with their lengths in symbols.
    pub ports: Vec<(&'static str, usize)>,
    options: &'a Options,
}

/// The `data_out` of an uncorrectable word, where that is promised: its data, less any inversion.
pub(super) fn passed_through(code: &BlockCode, word: &[Symbol]) -> Option<Vec<Symbol>> {
    let symbol = |&at: &usize| match code.offset.as_ref().map_or(0, |offset| offset[at]) {
        0 => Some(word[at]),
        mask => code.field.contains(word[at]).then(|| code.field.sub(word[at], mask)),
    };
    code.is_systematic().then(|| code.data_positions.iter().map(symbol).collect())?
}

impl<'a> Model<'a> {
    pub fn new(job: &Job<'a>) -> Result<Self> {
        let options = &job.design.options;
        let (function, field, ports) = match (&job.design.code.kind, job.part.role) {
            (Kind::Block(code), Role::Encoder) => {
                let mut ports = vec![("data_in", code.k())];
                ports.extend(options.has(ExtraPort::Inject).then_some(("inject", code.n())));
                (Function::Encoder(code), code.field.clone(), ports)
            }
            (Kind::Block(code), Role::Decoder) => {
                let radius = code.radius(options.reach)?;
                let decoder = Box::new(Decoder::new(code, radius)?);
                let count_bits = job.interface.width("error_count");
                let function = Function::Decoder { code, radius, decoder, count_bits };
                (function, code.field.clone(), vec![("code_in", code.n())])
            }
            (Kind::Crc(crc), Role::CrcStep) => {
                let width = job.interface.width("data_in");
                let order = crc.feed_order(width, options.byte_order.unwrap_or_default());
                let ports = vec![("crc_in", crc.width), ("data_in", width)];
                (Function::CrcStep { crc, order }, Field::binary(), ports)
            }
            (Kind::Xor(matrix), _) => {
                (Function::Xor(matrix), Field::binary(), vec![("data_in", matrix.width())])
            }
            (_, role) => return Err(Error::input(format!("a {} is not parallel", role.title()))),
        };
        Ok(Self { function, field, ports, options })
    }

    /// The symbols of an input.
    pub fn length(&self) -> usize {
        self.ports.iter().map(|port| port.1).sum()
    }

    pub fn bits(&self, symbols: &[Symbol]) -> Vec<bool> {
        pack(symbols, self.field.symbol_bits())
    }

    pub fn symbols(&self, bits: &[bool]) -> Vec<Symbol> {
        unpack(bits, self.field.symbol_bits())
    }

    pub fn drive(&self, mut input: &[Symbol]) -> Values {
        self.ports.iter().fold(Values::new(), |values, &(port, length)| {
            let word;
            (word, input) = input.split_at(length);
            values.word(port, self.bits(word))
        })
    }

    pub fn flight(&self, input: &[Symbol]) -> Flight {
        Flight { cause: self.drive(input), expect: self.expect(input) }
    }

    /// Outputs that are unspecified for this input are left out.
    pub fn expect(&self, input: &[Symbol]) -> Values {
        let values = Values::new();
        match &self.function {
            Function::Encoder(_) if !input.iter().all(|&s| self.field.contains(s)) => values,
            Function::Encoder(code) => {
                let (message, inject) = input.split_at(code.k());
                let mut word = code.encode(message);
                self.field.add_scaled(&mut word, 1, inject);
                values.word("code_out", self.bits(&word))
            }
            Function::Decoder { code, decoder, count_bits, .. } => {
                self.decoded(code, decoder, *count_bits, input)
            }
            Function::CrcStep { crc, order } => {
                let (register, data) = input.split_at(crc.width);
                let bits = order.iter().map(|&bit| data[bit] == 1);
                values.number("crc_out", crc.step(number_of(&self.bits(register)), bits), crc.width)
            }
            Function::Xor(matrix) => {
                values.word("data_out", self.bits(&matrix.apply(&self.field, input)))
            }
        }
    }

    fn decoded(
        &self,
        code: &BlockCode,
        decoder: &Decoder,
        count_bits: usize,
        word: &[Symbol],
    ) -> Values {
        let decoded = decoder.decode(word, &[]);
        let position = decoded.correction.as_ref().and_then(|found| found.errors.first().copied());
        let (data, codeword, count) = match decoded.correction {
            Some(found) => (Some(found.message), found.codeword, found.errors.len()),
            None => (passed_through(code, word), word.to_vec(), 0),
        };
        let mut values = Values::new();
        if let Some(data) = data {
            values = values.word("data_out", self.bits(&data));
        }
        if code.redundancy() > 0 && word.iter().all(|&symbol| self.field.contains(symbol)) {
            values = values.word("syndrome", self.bits(&decoded.syndrome));
        }
        values = values
            .bit("corrected", decoded.status == Status::Corrected)
            .bit("uncorrectable", decoded.status == Status::Uncorrectable);
        if self.options.has(ExtraPort::CodeOut) {
            values = values.word("code_out", self.bits(&codeword));
        }
        if self.options.has(ExtraPort::ErrorOut) {
            let error = |(&a, &b)| if a == b { 0 } else { self.field.sub(a, b) };
            let errors: Vec<Symbol> = word.iter().zip(&codeword).map(error).collect();
            values = values.word("error_out", self.bits(&errors));
        }
        if self.options.has(ExtraPort::ErrorCount) {
            values = values.number("error_count", count as u128, count_bits);
        }
        if self.options.has(ExtraPort::ErrorPosition) {
            let bits = Net::width_for(code.n() - 1);
            values = values.number("error_position", position.unwrap_or(0) as u128, bits);
        }
        values
    }
}
