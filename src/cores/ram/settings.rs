//! What the options say of a protected memory.

use std::mem::take;

use crate::cores::request::Request;
use crate::error::{Error, Result};

const MAX_WORDS: usize = 1 << 20;
/// One clock in the memory, one in the decoder.
const LEAST_LATENCY: usize = 2;

#[derive(Clone, Copy, Debug)]
pub(super) struct Settings {
    pub words: usize,
    pub scrub: bool,
    pub byte_enables: bool,
    /// Of a read, in clocks.
    pub latency: usize,
}

impl Settings {
    pub fn take(request: &mut Request, data_bits: usize) -> Result<Self> {
        request.left.parallel = false;
        let words = match request.left.words.take() {
            Some(words @ 2..=MAX_WORDS) => words,
            Some(words) => {
                let cause = format!("--words must be from 2 to the limit of {MAX_WORDS}");
                let nearest = words.clamp(2, MAX_WORDS);
                return Err(Error::input(cause).try_with(format!("--words {nearest}")));
            }
            None => return Err(Error::input("--emit ram needs its size").try_with("--words 256")),
        };
        let latency = request.pipeline()?.unwrap_or(LEAST_LATENCY);
        if latency < LEAST_LATENCY {
            return Err(input_error!("a read takes at least {LEAST_LATENCY} clocks")
                .try_with(format!("--pipeline {LEAST_LATENCY}")));
        }
        let byte_enables = take(&mut request.left.byte_enables);
        if byte_enables && !data_bits.is_multiple_of(8) {
            return Err(input_error!(
                "--byte-enables needs whole bytes, and the data has {data_bits} bits"
            )
            .try_without("--byte-enables")
            .hint(format!("take a code with k = {}", data_bits.next_multiple_of(8))));
        }
        Ok(Self { words, scrub: take(&mut request.left.scrub), byte_enables, latency })
    }

    /// Whether the requests are registered before the memory, which gives the encoder a clock.
    pub fn registers_requests(self) -> bool {
        self.latency >= 4
    }

    pub fn decoder_stages(self) -> usize {
        self.latency - 1 - usize::from(self.registers_requests())
    }
}
