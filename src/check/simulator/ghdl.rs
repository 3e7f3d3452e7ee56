//! Runs a VHDL design in GHDL.

use askama::Template;

use super::pipe::{Encoding, Piped};
use super::simulation::{Subject, words};
use crate::check::interface::Interface;
use crate::emit::fill;
use crate::error::Result;
use crate::tool::Tool;

const GHDL: Tool = Tool { program: "ghdl", package: "ghdl" };
const HARNESS: &str = "hdlgen_harness";

#[derive(Template)]
#[template(path = "verify/harness.vhd", escape = "none")]
struct Harness<'a> {
    top: &'a str,
    interface: &'a Interface,
}

/// GHDL lists no events, so this reads the text.
fn tests_falling_edge(text: &[u8]) -> bool {
    let text = String::from_utf8_lossy(text).to_lowercase();
    let code = text.lines().filter_map(|line| line.split("--").next());
    let code: String =
        code.flat_map(str::chars).filter(|&c| !c.is_whitespace() && c != '(').collect();
    ["iffalling_edgeclk)", "ifclk'eventandclk='0'"].iter().any(|test| code.contains(test))
}

pub(super) fn start(subject: &Subject) -> Result<Piped> {
    let Subject { sources, top, interface, .. } = *subject;
    let scratch = sources.stage()?;
    scratch.write("harness.vhd", fill(&Harness { top, interface }))?;
    let standard = if sources.is_generated() { "--std=93" } else { "--std=93c" };
    sources.submit(GHDL, &scratch, &[words(["-a", standard]), sources.names()].concat())?;
    let mut steps = vec![words(["-a", standard, "harness.vhd"]), words(["-e", standard, HARNESS])];
    if !sources.is_generated() {
        // GHDL compares the widths of ports only as a run begins.
        steps.push(words(["-r", standard, HARNESS, "--no-run"]));
    }
    for step in steps {
        sources.submit(GHDL, &scratch, &step).map_err(|error| error.hint(interface.summary()))?;
    }
    subject.refuse_falling_edge(|| sources.texts.iter().any(|text| tests_falling_edge(text)))?;
    let arguments = words(["-r", standard, HARNESS, "--unbuffered", "--ieee-asserts=disable"]);
    Piped::start(subject, scratch, (&GHDL.locate()?, &arguments), Encoding::Digits)
}
