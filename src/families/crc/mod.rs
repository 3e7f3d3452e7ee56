//! Cyclic redundancy checks.

mod arguments;
mod catalogue;
mod coder;
mod cores;
mod division;
mod firmware;
mod identify;
mod model;
mod report;
mod search;
mod stage;
mod words;

use std::sync::Arc;

pub(super) use arguments::Arguments;
use model::Crc;

use crate::algebra::Symbol;
use crate::code::{Fingerprint, Status};
use crate::cores::{Cores, End, Request, no_self_test};
use crate::error::{Error, Result};
use crate::family::stage::Stage;
use crate::family::{Call, Code, Codec, Coder, Data, Inquiry, Lines, Question, Settings};
use crate::options::{BitOrder, Emit, Options};
use crate::report::labelled;

impl Codec for Crc {
    fn describe(&self) -> Lines {
        let [normal, reflected, koopman] =
            [self.poly, self.reflect(self.poly), self.koopman()].map(|p| self.hex(p));
        let lines = [
            ("code", format!("{}, {} bits", self.name.unwrap_or("CRC"), self.width)),
            ("polynomial", format!("{normal} normal, {reflected} reflected, {koopman} Koopman")),
            ("init", format!("{} (unreflected)", self.hex(self.init))),
            ("reflect in", self.reflect_in.to_string()),
            ("reflect out", self.reflect_out.to_string()),
            ("xor out", self.hex(self.xor_out)),
            ("check value", format!("{} for the text 123456789", self.hex(self.check_value()))),
        ];
        lines.into_iter().map(|(label, text)| (label.to_owned(), text)).collect()
    }

    fn fingerprint(&self) -> String {
        let mut print = Fingerprint::new("crc");
        print.numbers([self.width, usize::from(self.reflect_in), usize::from(self.reflect_out)]);
        for value in [self.poly, self.init, self.xor_out] {
            print.numbers(value.to_le_bytes().map(usize::from));
        }
        print.finish()
    }

    fn encode(&self, _: &[Symbol]) -> Result<Vec<Symbol>> {
        Err(Error::input("a CRC encodes bytes").hint("call `checksum`"))
    }

    fn info(&self, inquiry: &Inquiry) -> Result<String> {
        Ok(match inquiry.json {
            true => format!("{}\n", report::object(self)),
            false => labelled(&self.identity()),
        })
    }

    fn answer(&self, question: &Question) -> Result<()> {
        words::run(self, question)
    }

    fn coder(&self, end: End, _: Settings) -> Result<Coder<'_>> {
        Ok(Box::new(move |call| coder::run(self, end, call)))
    }

    fn heeds(&self) -> &'static str {
        "--data-width"
    }

    fn cores(&self, request: &mut Request) -> Result<Cores> {
        cores::cores(*self, request)
    }

    fn stage(&self) -> Result<Arc<dyn Stage>> {
        Ok(Arc::new(*self))
    }

    fn self_tested(&self, options: &Options) -> Result<Emit> {
        options.stream.map_or(Ok(Emit::Encoder), |_| Err(no_self_test()))
    }

    fn as_block_code(&self) -> &'static str {
        "a CRC on messages of one length is `cyclic --n N --poly P --correct 0`"
    }
}

impl Code {
    /// The CRC of these bytes.
    ///
    /// ```
    /// let crc: hdlgen::Code = "crc --algorithm crc-32".parse()?;
    /// assert_eq!(crc.checksum(b"123456789")?, 0xCBF43926);
    /// # Ok::<(), hdlgen::Error>(())
    /// ```
    pub fn checksum(&self, bytes: &[u8]) -> Result<u128> {
        Ok(self.crc()?.checksum(bytes))
    }

    /// The CRC of any number of bits, in the order in which they are sent.
    ///
    /// ```
    /// use hdlgen::{Code, Status};
    ///
    /// let crc: Code = "crc --width 3 --poly x^3+x+1".parse()?;
    /// assert_eq!(crc.checksum_bits(&[true, true, false, true])?, 0b001);
    /// let sent = [true, true, false, true, false, false, true];
    /// assert_eq!(crc.check_bits(&sent)?, Status::Clean);
    /// # Ok::<(), hdlgen::Error>(())
    /// ```
    pub fn checksum_bits(&self, bits: &[bool]) -> Result<u128> {
        let crc = self.crc()?;
        Ok(crc.finish(crc.step(crc.start(), bits.iter().copied())))
    }

    /// Checks bits that end with their CRC. That is sent from its highest bit, or from its lowest
    /// where the output is reflected.
    pub fn check_bits(&self, bits: &[bool]) -> Result<Status> {
        let crc = self.crc()?;
        crc.check_received(bits.len())?;
        Ok(crc.status(crc.step(crc.start(), bits.iter().copied())))
    }

    /// The CRC of a word in any form.
    pub(crate) fn checksum_of(&self, call: &Call) -> Result<u128> {
        let order = if self.crc()?.reflect_in { BitOrder::LsbFirst } else { BitOrder::MsbFirst };
        match &call.word {
            Data::Bytes(bytes) => self.checksum(bytes),
            _ => self.checksum_bits(&call.bits(order)?),
        }
    }

    fn crc(&self) -> Result<&Crc> {
        self.get().ok_or_else(|| Error::input("only a CRC has a checksum").hint("call `encode`"))
    }
}
