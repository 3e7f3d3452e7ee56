//! A module's name, and the comment that opens its file.

use super::Role;
use crate::circuit::Circuit;
use crate::code::{BlockCode, Code, Kind, Radius};
use crate::options::{Emit, Options};

/// The name of the design, before any `_enc` or `_dec`.
pub(super) fn stem(code: &Code, options: &Options) -> String {
    options.name.clone().unwrap_or_else(|| match &code.kind {
        Kind::Block(block) if block.standard => block.family.clone(),
        Kind::Block(block) => format!("{}_{}_{}", block.family, block.n(), block.k()),
        Kind::Crc(crc) => {
            let name = crc.name.map_or(format!("crc_{}", crc.width), str::to_lowercase);
            format!("{}_d{}", name.replace(['-', '/'], "_"), options.data_width.unwrap_or(8))
        }
        Kind::Xor(matrix) => format!("xor_{}x{}", matrix.height(), matrix.width()),
        Kind::Source(source) => source.family().to_owned(),
    })
}

pub(super) fn name(code: &Code, options: &Options, role: Role) -> String {
    let alone = options.name.is_some() && !matches!(options.part(), Emit::Both | Emit::Testbench);
    stem(code, options) + if alone { "" } else { role.suffix() }
}

/// The code and its options as a shell takes them, without the program's name.
pub(super) fn command(code: &Code, options: &Options) -> String {
    let words =
        options.given().into_iter().flat_map(|(flag, value)| [Some(flag.to_owned()), value]);
    words
        .flatten()
        .fold(code.command.clone(), |line, word| line + " " + &crate::shell::quote(&word))
}

fn promise(radius: Radius) -> String {
    match radius {
        Radius::Within(0) => "nothing: every word that is no codeword is uncorrectable".into(),
        Radius::Within(t) => {
            format!("a word at distance {t} or less from a codeword; any other is uncorrectable")
        }
        Radius::Complete => "a word with a single nearest codeword; a tie is uncorrectable".into(),
    }
}

fn bit_order(code: &BlockCode) -> String {
    match code.field.symbol_bits() {
        1 => "position i of a word is bit i of its port".into(),
        width => format!("position i of a word is [{width}*i +: {width}] of its port"),
    }
}

pub(super) fn lines(
    code: &Code,
    options: &Options,
    role: Role,
    radius: Option<Radius>,
    circuit: &Circuit,
) -> Vec<(String, String)> {
    let line = |label: &str, text: String| (label.to_owned(), text);
    let mut lines = vec![
        line("command", format!("hdlgen {}", command(code, options))),
        line("circuit", role.title().into()),
    ];
    lines.extend(code.describe());
    lines.push(line("fingerprint", code.fingerprint()));
    lines.extend(radius.map(|radius| line("corrects", promise(radius))));
    if let (Kind::Block(block), Role::Encoder | Role::Decoder) = (&code.kind, role) {
        lines.push(line("bit order", bit_order(block)));
    }
    lines.extend(circuit.header.iter().cloned());
    if !lines.iter().any(|(label, _)| label.eq_ignore_ascii_case("latency")) {
        lines.push(line(
            "latency",
            match circuit.latency {
                0 => "0 clocks (combinational)".into(),
                1 => "1 clock".into(),
                clocks => format!("{clocks} clocks"),
            },
        ));
    }
    lines
}
