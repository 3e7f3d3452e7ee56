//! The options that define a scrambler or a test pattern.

use std::ffi::OsString;

use clap::{Args, Command};

use super::catalogue::{self, STANDARDS, Standard};
use super::model::{Form, Mode, Scrambler, poly_taps};
use super::{identify, report, seeds, words};
use crate::algebra::Field;
use crate::error::Result;
use crate::family::{
    Catalogue, Codec, Family, Help, Identify, Traps, Word, with_idle_width, with_options,
};
use crate::input;
use crate::options::spelled;

/// A scrambler: additive or self-synchronising, by name or by its polynomial
#[derive(Args)]
pub(crate) struct Arguments {
    /// One of `hdlgen list scramblers`
    #[arg(long, value_name = "NAME", required_unless_present = "poly")]
    #[arg(conflicts_with_all = ["poly", "self_sync"])]
    algorithm: Option<String>,
    #[command(flatten)]
    sequence: Sequence,
    /// The register takes the scrambled bits, so that the descrambler falls into step by itself
    #[arg(long)]
    self_sync: bool,
}

/// A pseudo-random test pattern: its generator and its checker
#[derive(Args)]
pub(crate) struct Prbs {
    /// The usual pattern of length 2^N - 1: 7, 9, 11, 13, 15, 20, 23, 29 or 31
    #[arg(long, value_name = "N", required_unless_present = "poly", conflicts_with = "poly")]
    order: Option<usize>,
    #[command(flatten)]
    sequence: Sequence,
    /// Invert every bit, as ITU-T O.150 does for the orders 15, 23, 29 and 31
    #[arg(long)]
    inverted: bool,
}

#[derive(Args)]
struct Sequence {
    /// As x^7+x^6+1 or 0xC1. Without --form, each bit is the sum of those 7 and 6 bits before it
    #[arg(long, value_name = "P")]
    poly: Option<String>,
    /// How the source states the polynomial and the start [default: history]
    #[arg(long)]
    form: Option<Form>,
    /// With --form fibonacci or galois: the register at the start
    #[arg(id = "register_seed", long = "seed", value_name = "S")]
    seed: Option<String>,
    /// The bits before the first, the latest in bit 0 [default: all ones, or the algorithm's]
    #[arg(long, value_name = "I")]
    init: Option<String>,
}

impl Sequence {
    fn form(&self) -> Form {
        self.form.unwrap_or(Form::History)
    }

    fn of_poly(&self, mode: Mode) -> Result<Scrambler> {
        let poly = input::parse_poly(self.poly.as_deref().unwrap_or_default(), &Field::binary());
        let taps = poly_taps(&poly.map_err(|error| error.at("--poly"))?)?;
        Ok(Scrambler::new(self.form().taps(taps), mode))
    }

    /// The start, in its form.
    fn start(&self, code: &Scrambler) -> Result<u128> {
        let (form, name) = (self.form(), spelled(&self.form()));
        let (is_drawn, has_seed) = (form != Form::History, self.seed.is_some());
        refuse_if!(
            code.mode == Mode::SelfSync && (is_drawn || has_seed),
            "a self-synchronising scrambler has no --seed: its register holds the line's past"
        )
        .hint("leave out --form and --seed; --init gives that past")?;
        refuse_if!(!is_drawn && has_seed, "--seed needs the form of its register")
            .hint("give --form fibonacci, where a sum of taps enters at one end, or --form galois, where the output is added into the taps")?;
        refuse_if!(is_drawn && self.init.is_some(), "--init is for --form history, not {name}")
            .hint("give the start with --seed alone")?;
        refuse_if!(is_drawn && !has_seed, "--form {name} needs a --seed")
            .hint(format!("for all ones, add --seed {:#x}", code.ones()))?;
        let text = self.init.as_deref().or(self.seed.as_deref());
        text.map_or(Ok(code.init), input::parse_integer).map_err(|error| error.at(form.flag()))
    }

    /// Where no form is given, points to what a data sheet may mean by the same words.
    fn check_form(&self, code: &Scrambler, traps: &mut Traps) {
        if self.poly.is_none() || self.form.is_some() || code.mode == Mode::SelfSync {
            return;
        }
        if let Some(init) = &self.init {
            let mut meant = traps.typed.clone();
            meant.words.retain(|word| word.name.as_deref() != Some("init"));
            meant.words.extend([Word::option("form", "fibonacci"), Word::option("seed", init)]);
            traps.notes.push(format!(
                "--init is the bits before the first, as --form history says; for a register as a data sheet draws it, take --form galois or: hdlgen {meant}"
            ));
        }
        let is_drawn = |standard: &&Standard| standard.drawn_as() == Some(code.poly());
        if let Some(standard) =
            STANDARDS.iter().find(is_drawn).filter(|_| code.mode == Mode::Additive)
        {
            traps.notes.push(format!(
                "a standard that draws {} means its reciprocal; for that sequence: hdlgen scrambler --algorithm {}",
                code.poly(), standard.names[0]
            ));
        }
    }

    /// `named` stands in for `--poly`. It keeps its sequence in every form.
    fn build(self, named: Option<Scrambler>, mode: Mode, traps: &mut Traps) -> Result<Scrambler> {
        let code = named.map_or_else(|| self.of_poly(mode), Ok)?;
        let code =
            Scrambler { form: self.form(), ..code.starting(self.form(), self.start(&code)?)? };
        self.check_form(&code, traps);
        if matches!(mode, Mode::Pattern { .. }) && !code.is_maximal() {
            traps.notes.push(format!(
                "{} is not maximal: its pattern is short, and the checker takes its other sequences too; --order N gives a usual one",
                self.form().of(&code).0
            ));
        }
        Ok(code)
    }
}

impl Family for Arguments {
    const HELP: Help = Help {
        example: [
            "scrambler --algorithm pcie",
            "--data-width 32 --emit both",
            "0x00000000",
            "0xff17c014",
        ],
        options: &["--data-width --stream --bit-order --with"],
        lacks: &["rates"],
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
        let named = self.algorithm.as_deref().map(catalogue::find).transpose()?;
        let mode = if self.self_sync { Mode::SelfSync } else { Mode::Additive };
        self.sequence.build(named, mode, traps)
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
        options: &["--data-width --bit-order --with"],
        ..Arguments::HELP
    };

    fn build(self, traps: &mut Traps) -> Result<impl Codec + use<>> {
        let taps = self.order.map(catalogue::pattern_taps).transpose()?;
        let mode = Mode::Pattern { inverted: self.inverted };
        self.sequence.build(taps.map(|taps| Scrambler::new(taps, mode)), mode, traps)
    }

    fn adapt(action: &str, command: Command) -> Command {
        Arguments::adapt(action, command)
    }

    fn respell(action: &str, words: &mut [OsString]) {
        Arguments::respell(action, words);
    }
}
