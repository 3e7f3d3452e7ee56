//! The comment that opens a module.

use crate::circuit::Circuit;
use crate::code::Code;
use crate::options::Options;

pub(crate) const GENERATOR: &str = concat!("hdlgen ", env!("CARGO_PKG_VERSION"));

/// The code and its options as a shell takes them, without the program's name.
pub(crate) fn command(code: &Code, options: &Options) -> String {
    let words =
        options.given().into_iter().flat_map(|option| [Some(option.flag.to_owned()), option.value]);
    words
        .flatten()
        .fold(code.command.clone(), |line, word| line + " " + &crate::shell::quote(&word))
}

pub(super) fn lines(
    code: &Code,
    command: &str,
    title: &str,
    circuit: &Circuit,
) -> Vec<(String, String)> {
    let line = |label: &str, text: String| (label.to_owned(), text);
    let mut lines = vec![
        line("command", format!("hdlgen {command}")),
        line("generator", GENERATOR.into()),
        line("circuit", title.into()),
    ];
    lines.extend(code.identity());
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
