//! Decides which modules a request asks for, and refuses options that would have no effect.

use crate::circuit;
use crate::code::{BlockCode, Code, Kind};
use crate::error::{Error, Result};
use crate::options::{Emit, ExtraPort, Format, Options, spelled};

const MAX_PIPELINE: usize = 64;

/// What a module does, which fixes its ports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Encoder,
    Decoder,
    StreamEncoder { lanes: usize },
    StreamDecoder { lanes: usize },
    Ram,
    CrcStep,
    CrcEngine,
    Xor,
    SourceEncoder,
    SourceDecoder,
}

impl Role {
    /// Whether the module is combinational until `--pipeline` puts registers into it.
    pub fn is_parallel(self) -> bool {
        matches!(self, Role::Encoder | Role::Decoder | Role::CrcStep | Role::Xor)
    }

    pub fn title(self) -> &'static str {
        match self {
            Role::Encoder => "parallel encoder",
            Role::Decoder => "parallel decoder",
            Role::StreamEncoder { .. } | Role::SourceEncoder => "stream encoder",
            Role::StreamDecoder { .. } | Role::SourceDecoder => "stream decoder",
            Role::Ram => "protected memory",
            Role::CrcStep => "CRC step",
            Role::CrcEngine => "CRC engine",
            Role::Xor => "linear map",
        }
    }

    pub(super) fn suffix(self) -> &'static str {
        match self {
            Role::Encoder | Role::StreamEncoder { .. } | Role::SourceEncoder => "_enc",
            Role::Decoder | Role::StreamDecoder { .. } | Role::SourceDecoder => "_dec",
            Role::Ram => "_ram",
            Role::CrcStep => "_step",
            Role::CrcEngine | Role::Xor => "",
        }
    }

    fn takes(self, flag: &str) -> bool {
        use Role::*;
        match flag {
            "--pipeline" | "--register-inputs" => self.is_parallel() || self == CrcEngine,
            "--parallel" => matches!(self, Encoder | Decoder | Ram | CrcStep | CrcEngine | Xor),
            "--stream" => matches!(self, StreamEncoder { .. } | StreamDecoder { .. }),
            // The reach belongs to both ends of a link: an encoder's header states it.
            "--correct" | "--complete" => {
                matches!(
                    self,
                    Encoder | Decoder | Ram | StreamEncoder { .. } | StreamDecoder { .. }
                )
            }
            "--byte-lanes" => matches!(
                self,
                StreamEncoder { .. } | StreamDecoder { .. } | SourceEncoder | SourceDecoder
            ),
            "--bit-order" => matches!(self, SourceEncoder | SourceDecoder),
            "--erasures" => matches!(self, StreamDecoder { .. }),
            "--data-width" => matches!(self, CrcStep | CrcEngine | SourceEncoder | SourceDecoder),
            "--keep" => self == CrcEngine,
            "--byte-order" => matches!(self, CrcStep | CrcEngine),
            "--words" | "--scrub" => self == Ram,
            "--mapped" | "--packed" | "--framing" | "--max-latency" | "--burst"
            | "--byte-enables" => false,
            _ => true,
        }
    }

    fn has(self, port: ExtraPort) -> bool {
        match self {
            Role::Encoder => port == ExtraPort::Inject,
            Role::Decoder => !matches!(port, ExtraPort::Inject | ExtraPort::Invalid),
            Role::StreamDecoder { .. } => {
                matches!(port, ExtraPort::ErrorCount | ExtraPort::ErrorPosition)
            }
            Role::SourceEncoder | Role::SourceDecoder => port == ExtraPort::Invalid,
            _ => false,
        }
    }
}

fn way_out(flag: &str) -> &'static str {
    match flag {
        "--pipeline" | "--register-inputs" => "it is for --parallel circuits and CRCs",
        "--stream" => "it is for encoders and decoders of cyclic, bch and reed-solomon codes",
        "--erasures" => "it is for reed-solomon with --emit decoder, as a stream",
        "--data-width" => "it is for crc, huffman and shannon-fano; block codes take --stream W",
        "--keep" => "it is for the crc engine, without --emit step",
        "--byte-order" => "it is for crc",
        "--byte-lanes" => "it is for streams",
        "--bit-order" => "it is for huffman and shannon-fano",
        "--words" | "--scrub" => "it is for --emit ram",
        "--correct" | "--complete" => "it is for block codes",
        _ => "leave it out",
    }
}

fn unavailable(part: Emit, code: &str, available: &str) -> Error {
    Error::input(format!("{code} has no --emit {}", spelled(&part)))
        .hint(format!("try --emit {available}"))
}

fn pair(part: Emit, code: &str, encoder: Role, decoder: Role) -> Result<Vec<Role>> {
    match part {
        Emit::Encoder => Ok(vec![encoder]),
        Emit::Decoder => Ok(vec![decoder]),
        Emit::Both | Emit::Testbench => Ok(vec![encoder, decoder]),
        _ => Err(unavailable(part, code, "encoder, decoder, both or testbench")),
    }
}

fn block_roles(code: &BlockCode, options: &Options) -> Result<Vec<Role>> {
    circuit::field::check_supported(&code.field)?;
    if options.part() == Emit::Ram {
        return match code.field.is_binary() {
            true => Ok(vec![Role::Ram]),
            false => Err(Error::input("--emit ram needs a binary code").hint("try secded or bch")),
        };
    }
    match options.stream.or(code.default_stream.filter(|_| !options.parallel)) {
        None => pair(options.part(), "a block code", Role::Encoder, Role::Decoder),
        Some(0) => Err(Error::input("--stream 0 carries no symbols").hint("try --stream 1")),
        Some(_) if code.redundancy() == 0 => {
            Err(Error::input("a code without check symbols has no stream core")
                .hint("use --parallel"))
        }
        Some(_) if !code.streams() => Err(Error::input(
            "only systematic cyclic, bch and reed-solomon codes stream, shortened or inverted too; \
             their polynomial needs a constant term",
        )
        .hint("use --parallel")),
        Some(lanes) => pair(
            options.part(),
            "a block code",
            Role::StreamEncoder { lanes },
            Role::StreamDecoder { lanes },
        ),
    }
}

pub(super) fn roles(code: &Code, options: &Options) -> Result<Vec<Role>> {
    let part = options.part();
    let roles = match (&code.kind, part) {
        (Kind::Block(block), _) => block_roles(block, options)?,
        (Kind::Crc(_), Emit::Encoder | Emit::Testbench) => vec![Role::CrcEngine],
        (Kind::Crc(_), Emit::Step) => vec![Role::CrcStep],
        (Kind::Crc(_), _) => {
            return Err(unavailable(
                part,
                "crc",
                "encoder (the engine, which also checks), step or testbench",
            ));
        }
        (Kind::Xor(_), Emit::Encoder | Emit::Testbench) => vec![Role::Xor],
        (Kind::Xor(_), _) => return Err(unavailable(part, "xor", "encoder or testbench")),
        (Kind::Source(_), _) => {
            pair(part, "a source code", Role::SourceEncoder, Role::SourceDecoder)?
        }
    };
    check_options(&roles, options)?;
    Ok(roles)
}

fn check_options(roles: &[Role], options: &Options) -> Result<()> {
    let titles = roles.iter().map(|role| role.title()).collect::<Vec<_>>().join(" or ");
    for (flag, _) in options.given() {
        if !roles.iter().any(|role| role.takes(flag)) {
            return Err(
                Error::input(format!("{flag} does not apply to a {titles}")).hint(way_out(flag))
            );
        }
    }
    if let Some(port) = options.with.iter().find(|&&port| !roles.iter().any(|role| role.has(port)))
    {
        return Err(Error::input(format!("a {titles} has no port {}", spelled(port))).hint(
            "a --parallel encoder takes --with inject; its --emit decoder takes the others",
        ));
    }
    if options.parallel && options.stream.is_some() {
        return Err(Error::input("--parallel and --stream exclude each other").hint("drop one"));
    }
    if options.pipeline > Some(MAX_PIPELINE) {
        return Err(Error::input(format!("--pipeline is past the limit of {MAX_PIPELINE} stages"))
            .hint("no circuit is that deep: use fewer"));
    }
    let registered = options.pipeline > Some(0) || options.register_inputs;
    if options.reset.is_some() && !registered && roles.iter().all(|role| role.is_parallel()) {
        return Err(Error::input("--reset does not apply to a circuit without registers")
            .hint("add --pipeline N, or leave out --reset"));
    }
    if options.format == Some(Format::C) {
        let unclocked = |role: &Role| role.is_parallel() || *role == Role::CrcEngine;
        if let Some(role) = roles.iter().find(|role| !unclocked(role)) {
            return Err(Error::input(format!("a {} has no form in C", role.title()))
                .hint("C is for CRCs, and for encoders and decoders with --parallel"));
        }
        if registered || options.reset.is_some() {
            return Err(Error::input("a C function has no registers")
                .hint("leave out --pipeline, --register-inputs and --reset"));
        }
    }
    if options.part() == Emit::Testbench
        && options.format.is_some_and(|format| format != Format::Verilog)
    {
        return Err(
            Error::input("the testbench is written in Verilog only").hint("leave out --format")
        );
    }
    Ok(())
}
