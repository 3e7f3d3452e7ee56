//! Scramblers and test patterns: the sequences of a linear feedback shift register.

mod arguments;
mod catalogue;
mod cores;
mod identify;
mod model;
mod report;
mod search;
mod seeds;
mod words;

use std::ffi::OsString;

use clap::Command;

pub(super) use arguments::{Arguments, Prbs};
use model::Scrambler;

use crate::algebra::Symbol;
use crate::cores::{Cores, Request};
use crate::error::{Error, Result};
use crate::family::{
    Catalogue, Code, Codec, Family, Help, Identify, Inquiry, Lines, Question, Traps,
    with_idle_width, with_options,
};

impl Family for Arguments {
    const HELP: Help = Help {
        example: [
            "scrambler --algorithm pcie",
            "--data-width 32 --emit both",
            "0x00000000",
            "0xff17c014",
        ],
        options: &["--data-width --bit-order"],
        lacks: &["rates", "prove"],
    };
    const CATALOGUE: Option<Catalogue> = Some(Catalogue {
        subject: ["scramblers", "The named scramblers"],
        list: || Ok(report::list()),
        meant_by: |word| {
            catalogue::find(word).ok().map(|_| format!("scrambler --algorithm {word}"))
        },
    });
    const IDENTIFY: Option<Identify> = Some(identify::IDENTIFY);

    fn build(self, traps: &mut Traps) -> Result<impl Codec + use<>> {
        self.scrambler(traps)
    }

    fn adapt(action: &str, command: Command) -> Command {
        match (action, with_idle_width(action, command)) {
            ("encode" | "decode", command) => with_options::<words::Bytes>(command, "Words"),
            ("verify", command) => command.arg(seeds::of_vectors()),
            (_, command) => command,
        }
    }

    fn respell(action: &str, words: &mut [OsString]) {
        if action == "verify" {
            seeds::tell_apart(words);
        }
    }
}

impl Family for Prbs {
    const HELP: Help = Help {
        example: [
            "prbs --order 7",
            "--data-width 20 --emit decoder",
            "0000000000000000",
            "0000001000001100",
        ],
        ..Arguments::HELP
    };

    fn build(self, traps: &mut Traps) -> Result<impl Codec + use<>> {
        self.scrambler(traps)
    }

    fn adapt(action: &str, command: Command) -> Command {
        Arguments::adapt(action, command)
    }

    fn respell(action: &str, words: &mut [OsString]) {
        Arguments::respell(action, words);
    }
}

impl Codec for Scrambler {
    fn describe(&self) -> Lines {
        self.describe()
    }

    fn fingerprint(&self) -> String {
        self.fingerprint()
    }

    fn encode(&self, bits: &[Symbol]) -> Result<Vec<Symbol>> {
        self.apply(bits, false)
    }

    fn info(&self, inquiry: &Inquiry) -> Result<String> {
        Ok(report::info(self, self.identity(), inquiry.json))
    }

    fn answer(&self, question: &Question) -> Result<()> {
        words::run(self, question)
    }

    fn cores(&self, request: &mut Request) -> Result<Cores> {
        cores::cores(*self, request)
    }
}

impl Code {
    /// The bits that a scrambler was given, from those that it sent. Of a test pattern, that leaves
    /// the bits that are wrong.
    ///
    /// ```
    /// let code: hdlgen::Code = "scrambler --poly x^7+x^4+1 --self-sync".parse()?;
    /// assert_eq!(code.descramble(&code.encode(&[1, 1, 0, 1])?)?, [1, 1, 0, 1]);
    /// # Ok::<(), hdlgen::Error>(())
    /// ```
    pub fn descramble(&self, bits: &[Symbol]) -> Result<Vec<Symbol>> {
        let other = || Error::input("only a scrambler descrambles").hint("call `decoder`");
        self.get::<Scrambler>().ok_or_else(other)?.apply(bits, true)
    }
}
