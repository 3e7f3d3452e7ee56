//! Cyclic redundancy checks.

mod arguments;
mod catalogue;
mod cores;
mod division;
mod firmware;
mod identify;
mod model;
mod report;
mod search;
mod words;

use clap::Command;

pub(super) use arguments::Arguments;
use model::Crc;

use crate::algebra::Symbol;
use crate::code::Status;
use crate::cores::{Cores, Request, no_self_test};
use crate::error::{Error, Result};
use crate::family::{
    Catalogue, Code, Codec, Family, Help, Identify, Inquiry, Lines, Question, Traps, parsed,
    with_idle_width, with_options,
};
use crate::options::{Emit, Options};
use crate::report::labelled;

impl Family for Arguments {
    const HELP: Help = Help {
        example: [
            "crc --algorithm CRC-32",
            "--data-width 64 --emit step",
            "123456789",
            "0x3132333435363738392639f4cb",
        ],
        options: &["--pipeline --register-inputs --stream --data-width --keep --byte-order"],
        lacks: &["rates"],
    };
    const CATALOGUE: Option<Catalogue> = Some(Catalogue {
        subject: ["crcs", "The named CRCs"],
        list: || Ok(report::list()),
        meant_by: |word| {
            let name = catalogue::find(word).ok().map(|_| word.to_owned());
            let name = name.or(catalogue::in_use_by(word).filter(|it| !it.contains(' ')))?;
            Some(format!("crc --algorithm {name}"))
        },
    });
    const IDENTIFY: Option<Identify> = Some(identify::IDENTIFY);

    fn build(self, traps: &mut Traps) -> Result<impl Codec + use<>> {
        self.crc(traps)
    }

    fn adapt(action: &str, command: Command) -> Command {
        match (action, with_idle_width(action, command)) {
            ("encode" | "decode", command) => with_options::<words::Messages>(command, "Words"),
            (_, command) => command,
        }
    }
}

impl Codec for Crc {
    fn describe(&self) -> Lines {
        self.describe()
    }

    fn fingerprint(&self) -> String {
        self.fingerprint()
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
        let Question { command, decoding, style, .. } = *question;
        let job = words::Job { crc: self, command, decoding, style };
        job.run(&question.words, &parsed(question.matches)?)
    }

    fn cores(&self, request: &mut Request) -> Result<Cores> {
        cores::cores(*self, request)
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

    fn crc(&self) -> Result<&Crc> {
        self.get().ok_or_else(|| Error::input("only a CRC has a checksum").hint("call `encode`"))
    }
}
