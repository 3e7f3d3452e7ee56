//! A folder for each kind of circuit, and the choice among them.

mod block;
mod crc;
mod parallel;
mod part;
mod ram;
mod request;
mod scrambler;
mod source;
mod stream;
mod xor;

pub(crate) use part::{Core, Part};
pub(crate) use request::no_registers_in_c;

use crate::code::{Code, Kind};
use crate::error::Result;
use crate::options::{Emit, Options};
use part::Cores;
use request::Request;

/// The cores that a request asks for. An option that none of them takes is refused.
pub(crate) fn choose(code: &Code, options: &Options) -> Result<Cores> {
    let request = &mut Request::new(options);
    let cores = match &code.kind {
        Kind::Block(code) => {
            crate::circuit::field::check_supported(&code.field)?;
            match options.stream.or(code.default_stream.filter(|_| !options.parallel)) {
                _ if request.emit == Emit::Ram => ram::cores(code, request),
                Some(lanes) => stream::cores(code, lanes, request),
                None => parallel::cores(code, request),
            }
        }
        Kind::Crc(crc) => crc::cores(*crc, request),
        Kind::Xor(matrix) => xor::cores(matrix, request),
        Kind::Source(code) => source::cores(code, request),
        Kind::Scrambler(code) => scrambler::cores(*code, request),
    }?;
    request.refuse_rest(&cores)?;
    Ok(cores)
}

/// The parts that a board's self-test needs.
pub(crate) fn self_tested(code: &Code, options: &Options) -> Result<Emit> {
    match code.kind {
        Kind::Block(_) => Ok(Emit::Both),
        Kind::Crc(_) if options.stream.is_none() => Ok(Emit::Encoder),
        Kind::Crc(_) | Kind::Xor(_) | Kind::Source(_) | Kind::Scrambler(_) => {
            Err(part::no_self_test())
        }
    }
}
