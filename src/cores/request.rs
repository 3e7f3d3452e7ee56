//! The options at the door: each core takes its own out, and what is left is refused.

use std::mem::take;
use std::sync::Arc;

use super::part::{Core, Cores};
use crate::error::{Error, Result};
use crate::optimize::Stages;
use crate::options::{Emit, ExtraPort, Format, Given, Options, Reset, spelled};

const MAX_PIPELINE: usize = 64;

/// The options that lead to another core of the same code, which may take what this one refuses.
const OTHER_CORES: [&str; 7] = [
    "--emit both",
    "--emit encoder",
    "--parallel",
    "--stream 8",
    "--stream 1",
    "--emit ram",
    "--emit step",
];

pub(crate) struct Request {
    /// The options that no core has taken.
    pub left: Options,
    pub emit: Emit,
    pub format: Format,
    /// For a core whose logic depends on the kind.
    pub reset: Reset,
    /// The first option that tunes the optimiser.
    pub tuning: Option<String>,
}

/// An end of a link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum End {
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
            id_width: None,
            axi_names: false,
            ..options.clone()
        };
        let tuning = options.tuning().given().first().map(|option| option.flag.clone());
        Self {
            left,
            emit: options.part(),
            format: options.format.unwrap_or_default(),
            reset: options.reset_kind(),
            tuning,
        }
    }

    /// `code` names the code in a refusal.
    pub fn ends(&self, code: &str) -> Result<&'static [End]> {
        match self.emit {
            Emit::Encoder => Ok(&[End::Encoder]),
            Emit::Decoder => Ok(&[End::Decoder]),
            Emit::Both | Emit::Testbench | Emit::Properties => Ok(&[End::Encoder, End::Decoder]),
            Emit::Step | Emit::Ram => Err(self.unavailable(code).try_with("--emit both")),
        }
    }

    pub fn unavailable(&self, code: &str) -> Error {
        input_error!("{code} has no --emit {}", spelled(&self.emit))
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
            return Err(input_error!("--pipeline is past the limit of {MAX_PIPELINE} stages")
                .try_with(format!("--pipeline {MAX_PIPELINE}")));
        }
        Ok(self.left.pipeline.take())
    }

    /// Takes `--data-width`.
    pub fn data_width(&mut self, default: usize, most: usize) -> Result<usize> {
        let width = self.left.data_width.take().unwrap_or(default);
        if !(1..=most).contains(&width) {
            return Err(input_error!("--data-width {width} is outside the limits of 1 to {most}")
                .try_with(format!("--data-width {}", width.clamp(1, most))));
        }
        Ok(width)
    }

    /// Takes the options of a circuit that works on a whole word at once. Its latency without
    /// `--pipeline` is `default`.
    pub fn stages(&mut self, default: usize) -> Result<Stages> {
        self.left.parallel = false;
        let (count, register_inputs) = (self.pipeline()?, take(&mut self.left.register_inputs));
        if self.format == Format::C && (count > Some(0) || register_inputs) {
            return Err(no_registers_in_c(if register_inputs {
                "--register-inputs"
            } else {
                "--pipeline"
            }));
        }
        Ok(Stages { count: count.unwrap_or(default), register_inputs })
    }

    pub fn refuse_rest(&mut self, cores: &Cores) -> Result<()> {
        let titles = cores.iter().map(|core| core.names().title).collect::<Vec<_>>().join(" or ");
        let (cause, option) = match self.left.given().first() {
            Some(port @ Given { flag, value: Some(name) }) if flag == "--with" => {
                (format!("a {titles} has no port {name}"), port.to_string())
            }
            Some(Given { flag, .. }) => {
                (format!("{flag} does not apply to a {titles}"), flag.clone())
            }
            None => {
                let lacks_c = |core: &&Arc<dyn Core>| self.format == Format::C && !core.has_c();
                let Some(core) = cores.iter().find(lacks_c) else { return Ok(()) };
                return Err(input_error!("a {} has no form in C", core.names().title)
                    .try_with("--parallel")
                    .try_instead("--stream", "--emit encoder")
                    .try_without("--format"));
            }
        };
        let mut refusal = Error::input(cause);
        if let (Some(width), "--data-width") = (self.left.data_width, option.as_str()) {
            refusal = refusal.try_instead(&option, format!("--stream {width}"));
        }
        Err(OTHER_CORES.into_iter().fold(refusal, Error::try_with).try_without(option))
    }
}

pub(crate) fn no_registers_in_c(option: &str) -> Error {
    input_error!("a C function has no registers for {option}").try_without(option)
}
