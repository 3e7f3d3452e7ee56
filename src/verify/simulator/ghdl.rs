//! Runs a VHDL design in GHDL.

use askama::Template;

use super::pipe::Piped;
use super::subject::Subject;
use crate::check::Interface;
use crate::emit::fill;
use crate::error::{Error, Result};
use crate::tool::{Tool, words};

const GHDL: Tool = Tool { program: "ghdl", package: "ghdl" };
const HARNESS: &str = "hdlgen_harness";

#[derive(Template)]
#[template(path = "verify/harness.vhd", escape = "none")]
struct Harness<'a> {
    top: &'a str,
    interface: &'a Interface,
}

/// GHDL lists no events, so this reads the text.
fn tests_falling_edge(text: &[u8], clock: &str) -> bool {
    let text = String::from_utf8_lossy(text).to_lowercase();
    let code = text.lines().filter_map(|line| line.split("--").next());
    let code: String =
        code.flat_map(str::chars).filter(|&c| !c.is_whitespace() && c != '(').collect();
    let tests = ["iffalling_edgeclk)", "ifclk'eventandclk='0'"];
    tests.iter().any(|test| code.contains(&test.replace("clk", clock)))
}

pub(super) fn start(subject: &Subject) -> Result<Piped> {
    let Subject { sources, top, interface, .. } = *subject;
    let scratch = sources.stage()?;
    scratch.write("harness.vhd", fill(&Harness { top, interface }))?;
    let standard = if sources.is_generated() { "--std=93" } else { "--std=93c" };
    let ghdl = |line: String| sources.submit(GHDL, &scratch, &words(&line));
    let with_ports = |error: Error| error.hint(interface.summary());
    ghdl(format!("-a {standard} {}", sources.names().join(" ")))?;
    ghdl(format!("-a {standard} harness.vhd")).map_err(with_ports)?;
    ghdl(format!("-e {standard} {HARNESS}")).map_err(with_ports)?;
    if !sources.is_generated() {
        // GHDL compares the widths of ports only as a run begins.
        ghdl(format!("-r {standard} {HARNESS} --no-run")).map_err(with_ports)?;
    }
    subject.refuse_falling_edge(|| {
        sources.texts.iter().any(|text| tests_falling_edge(text, subject.interface.clock_name))
    })?;
    let arguments = ["-r", standard, HARNESS, "--unbuffered", "--ieee-asserts=disable"];
    Piped::start(subject, scratch, &GHDL.locate()?, &arguments)
}
