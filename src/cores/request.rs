//! The options at the door: each core takes its own out, and what is left is refused.

use std::mem::take;

use super::part::Cores;
use crate::error::{Error, Result};
use crate::optimize::Stages;
use crate::options::{Emit, ExtraPort, Format, Options, spelled};

const MAX_PIPELINE: usize = 64;

pub(super) struct Request {
    /// The options that no core has taken.
    pub left: Options,
    pub emit: Emit,
    pub format: Format,
    /// The first option that tunes the optimiser.
    pub tuning: Option<&'static str>,
}

/// An end of a link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum End {
    Encoder,
    Decoder,
}

impl End {
    pub fn pick<T>(self, encoder: T, decoder: T) -> T {
        if self == End::Encoder { encoder } else { decoder }
    }

    pub fn suffix(self) -> &'static str {
        self.pick("_enc", "_dec")
    }
}

impl Request {
    pub fn new(options: &Options) -> Self {
        // `design` applies these to every core.
        let left = Options {
            emit: None,
            name: None,
            format: None,
            target: None,
            mapped: false,
            max_depth: None,
            effort: None,
            reset: None,
            ..options.clone()
        };
        let tuning = options.tuning().given().first().map(|option| option.flag);
        Self { left, emit: options.part(), format: options.format.unwrap_or_default(), tuning }
    }

    /// `code` names the code in a refusal.
    pub fn ends(&self, code: &str) -> Result<&'static [End]> {
        match self.emit {
            Emit::Encoder => Ok(&[End::Encoder]),
            Emit::Decoder => Ok(&[End::Decoder]),
            Emit::Both | Emit::Testbench => Ok(&[End::Encoder, End::Decoder]),
            Emit::Step | Emit::Ram => {
                Err(self.unavailable(code, "encoder, decoder, both or testbench"))
            }
        }
    }

    pub fn unavailable(&self, code: &str, available: &str) -> Error {
        Error::input(format!("{code} has no --emit {}", spelled(&self.emit)))
            .hint(format!("try --emit {available}"))
    }

    /// Takes a port of `--with`, and tells whether it was there.
    pub fn port(&mut self, port: ExtraPort) -> bool {
        let asked = self.left.with.contains(&port);
        self.left.with.retain(|&other| other != port);
        asked
    }

    /// Takes `--pipeline`.
    pub fn pipeline(&mut self) -> Result<Option<usize>> {
        if self.left.pipeline > Some(MAX_PIPELINE) {
            return Err(Error::input(format!(
                "--pipeline is past the limit of {MAX_PIPELINE} stages"
            ))
            .hint("no circuit is that deep: use fewer"));
        }
        Ok(self.left.pipeline.take())
    }

    /// Takes `--data-width`.
    pub fn data_width(&mut self, default: usize, most: usize) -> Result<usize> {
        let width = self.left.data_width.take().unwrap_or(default);
        if !(1..=most).contains(&width) {
            return Err(Error::input(format!("a data width of {width} is outside the limits"))
                .hint(format!("--data-width runs from 1 to {most}")));
        }
        Ok(width)
    }

    /// Takes the options of a circuit that works on a whole word at once. Its latency without
    /// `--pipeline` is `default`.
    pub fn stages(&mut self, default: usize) -> Result<Stages> {
        self.left.parallel = false;
        let (count, register_inputs) = (self.pipeline()?, take(&mut self.left.register_inputs));
        if self.format == Format::C && (count > Some(0) || register_inputs) {
            return Err(no_registers_in_c());
        }
        Ok(Stages { count: count.unwrap_or(default), register_inputs })
    }

    pub fn refuse_rest(&mut self, cores: &Cores) -> Result<()> {
        let titles = cores.iter().map(|core| core.title()).collect::<Vec<_>>().join(" or ");
        let ports = take(&mut self.left.with);
        if let Some(option) = self.left.given().first() {
            return Err(Error::input(format!("{} does not apply to a {titles}", option.flag))
                .hint(option.way_out()));
        }
        if let Some(port) = ports.first() {
            return Err(Error::input(format!("a {titles} has no port {}", spelled(port))).hint(
                "a --parallel encoder takes --with inject; its --emit decoder takes the others",
            ));
        }
        match cores.iter().find(|core| self.format == Format::C && core.in_c().is_none()) {
            None => Ok(()),
            Some(core) => Err(Error::input(format!("a {} has no form in C", core.title()))
                .hint("C is for CRCs, and for encoders and decoders with --parallel")),
        }
    }
}

pub(crate) fn no_registers_in_c() -> Error {
    Error::input("a C function has no registers")
        .hint("leave out --pipeline, --register-inputs and --reset")
}
