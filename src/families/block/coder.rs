//! The model of a block code, on words that are data.

use super::bytes::{PADDING_NOTE, Wire, erasures_note};
use super::decoder::WordDecoder;
use crate::algebra::Symbol;
use crate::code::BlockCode;
use crate::cores::End;
use crate::error::Result;
use crate::family::{Answer, Call, Coder, Data, Settings, check_message};

pub(super) fn coder(block: &BlockCode, end: End, settings: Settings) -> Result<Coder<'_>> {
    block.check_address()?;
    let is_decoder = end == End::Decoder;
    let decoder = is_decoder.then(|| WordDecoder::new(block, settings.reach)).transpose()?;
    let (field, (what, length)) =
        (&block.field, end.pick(("message", block.k()), ("codeword", block.n())));
    let wire = Wire::new(block, settings.bit_order, settings.byte_lanes);
    if settings.bit_order.is_some() || settings.byte_lanes {
        wire.clone()?;
    }
    Ok(Box::new(move |call: &Call| {
        let mut notes = Vec::new();
        let (word, wire) = match &call.word {
            Data::Bytes(bytes) => {
                let wire = wire.clone().map_err(|error| {
                    error.hint("give an integer, the value of its port, or a list by position")
                })?;
                let (count, size) = (bytes.len(), wire.packing.size(length));
                refuse_if!(count != size, "there are {count} bytes, where a {what} has {size}")
                    .hint("give one, with its padding")?;
                let word = wire.packing.unpack(bytes, length);
                if !wire.is_padded(&word, bytes, is_decoder) {
                    notes.push(PADDING_NOTE.into());
                }
                if !call.erasures.is_empty() {
                    notes.push(erasures_note("`erasures`", block));
                }
                (word, Some(wire))
            }
            _ => (call.block(field, length, is_decoder)?, None),
        };
        let data = |word: &[Symbol], is_codeword: bool| match wire {
            Some(wire) => Data::Bytes(wire.packing.pack(word, is_codeword && wire.pads_with_ones)),
            None => call.of_symbols(word, field.symbol_bits()),
        };
        let Some(decoder) = &decoder else {
            check_message(field, &word, length)?;
            return Ok(Answer { notes, ..Answer::sent(data(&block.encode(&word), true)) });
        };
        let decoded = decoder.decode(&word, &call.erasures)?;
        let found = decoded.correction;
        let message = found.as_ref().map(|found| data(&found.message, false));
        Ok(Answer {
            codeword: found.as_ref().map(|found| data(&found.codeword, true)),
            errors: found.map(|found| found.errors),
            notes,
            ..Answer::found(decoded.status, message)
        })
    }))
}
