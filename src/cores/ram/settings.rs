//! What the options say of a protected memory.

use std::mem::take;

use crate::code::BlockCode;
use crate::cores::request::Request;
use crate::error::{Error, Result};
use crate::hdl::width_for;
use crate::options::{Emit, External, ExtraPort};

const MAX_WORDS: usize = 1 << 20;
const MAX_BENCH_WORDS: usize = 1 << 12;
/// One clock in the memory, one in the decoder.
const LEAST_LATENCY: usize = 2;

#[derive(Clone, Copy, Debug)]
pub(super) struct Settings {
    pub words: usize,
    pub scrub: bool,
    pub byte_enables: bool,
    /// The ports of the array, where it lies outside.
    pub external: Option<External>,
    /// `--with error_addr`
    pub logs: bool,
    /// Of a read, in clocks.
    pub latency: usize,
}

impl Settings {
    pub fn take(request: &mut Request, code: &BlockCode) -> Result<Self> {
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
        let (needed, covered) = (width_for(words - 1), code.address_bits());
        if (1..needed).contains(&covered) {
            return Err(input_error!(
                "{words} words have addresses of {needed} bits, and the checks cover {covered}"
            )
            .try_with(format!("--words {}", 1 << covered))
            .hint(format!("give --address-bits {needed}")));
        }
        if request.emit == Emit::Testbench && words > MAX_BENCH_WORDS {
            return Err(input_error!("a testbench has a row for each word that a reset clears, up to the limit of {MAX_BENCH_WORDS}")
                .try_with(format!("--words {MAX_BENCH_WORDS}"))
                .hint("use hdlgen verify with --emit ram"));
        }
        let latency = request.pipeline()?.unwrap_or(LEAST_LATENCY);
        if latency < LEAST_LATENCY {
            return Err(input_error!("a read takes at least {LEAST_LATENCY} clocks")
                .try_with(format!("--pipeline {LEAST_LATENCY}")));
        }
        let byte_enables = take(&mut request.left.byte_enables);
        let data_bits = code.k() * code.field.symbol_bits();
        if byte_enables && !data_bits.is_multiple_of(8) {
            let step = 8 >> code.field.symbol_bits().trailing_zeros().min(3);
            return Err(input_error!(
                "--byte-enables needs whole bytes, and the data has {data_bits} bits"
            )
            .try_without("--byte-enables")
            .hint(format!("take a code with k = {}", code.k().next_multiple_of(step))));
        }
        let (scrub, external) = (take(&mut request.left.scrub), request.left.external.take());
        let logs = request.port(ExtraPort::ErrorAddr);
        Ok(Self { words, scrub, byte_enables, external, logs, latency })
    }

    pub fn has_one_port(self) -> bool {
        self.external == Some(External::OnePort)
    }

    /// Whether the requests are registered before the memory, which gives the encoder a clock.
    pub fn registers_requests(self) -> bool {
        self.latency >= 4
    }

    pub fn decoder_stages(self) -> usize {
        self.latency - 1 - usize::from(self.registers_requests())
    }
}
