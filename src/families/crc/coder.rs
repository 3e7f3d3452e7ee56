//! A CRC behind its message, on words that are data: the bytes of a packet, or a list of bits.

use super::model::Crc;
use crate::code::Status;
use crate::cores::End;
use crate::error::Result;
use crate::family::{Answer, Call, Data};
use crate::options::BitOrder;

pub(super) fn run(crc: &Crc, end: End, call: &Call) -> Result<Answer> {
    if let Data::List(_) = call.word {
        let order = BitOrder::LsbFirst;
        let close = |bits: &[bool]| crc.close(crc.start(), bits.to_vec());
        return pass(crc, end, (&call.bits(order)?, 1), close, |bits| {
            call.of_bits(bits.to_vec(), order)
        });
    }
    refuse_if!(!crc.width.is_multiple_of(8), "a CRC of {} bits is not whole bytes", crc.width)
        .hint("give a list of bits, or call `checksum`")?;
    pass(crc, end, (&call.bytes()?, 8), |bytes| crc.packet(bytes), |bytes| call.of_bytes(bytes))
}

/// Each item of the word has so many bits.
fn pass<T: PartialEq>(
    crc: &Crc,
    end: End,
    (word, bits): (&[T], usize),
    close: impl Fn(&[T]) -> Vec<T>,
    data: impl Fn(&[T]) -> Data,
) -> Result<Answer> {
    if end == End::Encoder {
        return Ok(Answer::sent(data(&close(word))));
    }
    crc.check_received(word.len() * bits)?;
    let message = &word[..word.len() - crc.width / bits];
    if close(message) != word {
        return Ok(Answer::found(Status::Uncorrectable, None));
    }
    let found = Answer::found(Status::Clean, Some(data(message)));
    Ok(Answer { codeword: Some(data(word)), errors: Some(Vec::new()), ..found })
}
