//! CRC circuits: the bare step, the clocked engine around it, and the cores on packets.

mod check;
mod engine;
mod packets;
mod schedule;
mod seed;
mod selftest;
mod step;
mod sum;
mod word;

use std::mem::take;
use std::sync::Arc;

use super::model::Crc;
use crate::cores::{Cores, Request};
use crate::error::Result;
use crate::options::{Emit, ExtraPort, Format};
use engine::Engine;
use step::Step;
use word::DataWord;

pub(super) fn cores(crc: Crc, request: &mut Request) -> Result<Cores> {
    if let Some(width) = request.left.stream.take() {
        return packets::cores(crc, width, request);
    }
    match request.emit {
        Emit::Step => {
            let (word, stages) = (DataWord::take(request, false)?, request.stages(0)?);
            Ok(vec![Arc::new(Step { crc, word, stages })])
        }
        Emit::Encoder | Emit::Testbench | Emit::Properties => {
            let (keep, is_table) = (take(&mut request.left.keep), request.format == Format::C);
            let (word, stages) = (DataWord::take(request, keep)?, request.stages(1)?);
            let for_logic = request.tuning.clone().or(keep.then(|| "--keep".into()));
            if let Some(flag) = for_logic.filter(|_| is_table) {
                return Err(input_error!("{flag} does not apply to a CRC in C, whose functions use a table and take any number of bytes").try_without(flag));
            }
            let is_seeded = request.port(ExtraPort::Seed);
            if is_seeded && is_table {
                return Err(input_error!("a CRC in C has no port seed")
                    .try_without("--format")
                    .try_without("--with seed"));
            }
            Ok(vec![Arc::new(Engine { crc, word, stages, is_seeded, is_table })])
        }
        Emit::Decoder | Emit::Both | Emit::Ram => Err(request
            .unavailable("a crc without --stream")
            .try_with("--stream 8")
            .try_without("--emit")),
    }
}
