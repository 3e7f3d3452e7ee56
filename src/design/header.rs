//! The comment that opens a module.

use crate::circuit::Circuit;
use crate::family::{Code, Lines};
use crate::options::Options;

const GENERATOR: &str = concat!("hdlgen ", env!("CARGO_PKG_VERSION"));

/// The code and its options as a shell takes them, without the program's name.
pub(crate) fn command(code: &Code, options: &Options) -> String {
    let mut line = code.command.clone();
    for run in options.given().chunk_by(|a, b| a.flag == b.flag) {
        let more = run[1..].iter().flat_map(|option| option.value.as_deref());
        line = more.fold(format!("{line} {}", run[0]), |line, value| format!("{line},{value}"));
    }
    line
}

fn line(label: &str, text: impl Into<String>) -> (String, String) {
    (label.into(), text.into())
}

/// What every header begins with.
fn opening(command: &str, title: &str) -> Lines {
    let command = format!("hdlgen {command}");
    vec![line("command", command), line("generator", GENERATOR), line("circuit", title)]
}

/// The header of a module that tests the cores of a code.
pub(crate) fn of_test(code: &Code, command: &str, title: &str) -> Lines {
    [opening(command, title), vec![line("fingerprint", code.fingerprint())]].concat()
}

pub(super) fn of_core(code: &Code, command: &str, title: &str, circuit: &Circuit) -> Lines {
    let mut lines = opening(command, title);
    lines.extend(code.codec.identity());
    lines.extend(circuit.header.iter().cloned());
    if !lines.iter().any(|(label, _)| label.eq_ignore_ascii_case("latency")) {
        lines.push(match circuit.latency {
            0 => line("latency", "0 clocks (combinational)"),
            1 => line("latency", "1 clock"),
            clocks => line("latency", format!("{clocks} clocks")),
        });
    }
    lines
}
