//! Runs a design in Icarus Verilog.

use askama::Template;

use super::pipe::{Encoding, Piped};
use super::simulation::{Subject, words};
use crate::check::files::Language;
use crate::check::interface::{Declared, Direction, Interface};
use crate::emit::fill;
use crate::error::Result;
use crate::tool::Tool;

const COMPILER: Tool = Tool { program: "iverilog", package: "iverilog" };
const RUNTIME: Tool = Tool { program: "vvp", package: "iverilog" };

#[derive(Template)]
#[template(path = "verify/harness.v", escape = "none")]
struct Harness<'a> {
    top: &'a str,
    interface: &'a Interface,
}

/// From lines such as `.port_info 0 /INPUT 72 "code_in";` under the top module's `.scope`.
fn declared_ports(compiled: &str, top: &str) -> Vec<Declared> {
    let opening = format!(".scope module, \"{top}\" \"{top}\"");
    let scope = compiled.lines().skip_while(|line| !line.contains(&opening)).skip(1);
    let port = |line: &str| {
        let mut fields = line.trim().strip_prefix(".port_info ")?.split(' ').skip(1);
        let direction = Direction::parse(fields.next()?.trim_start_matches('/'));
        let width = fields.next()?.parse().ok()?;
        Some(Declared { name: fields.next()?.trim_matches(['"', ';']).into(), direction, width })
    };
    scope.take_while(|line| !line.contains(".scope ")).filter_map(port).collect()
}

pub(super) fn start(subject: &Subject) -> Result<Piped> {
    let Subject { sources, top, interface, .. } = *subject;
    let scratch = sources.stage()?;
    scratch.write("harness.v", fill(&Harness { top, interface }))?;
    let compile = |root: &str| {
        let standard = if sources.language == Language::Verilog { "-g2005" } else { "-g2012" };
        let mut arguments = words([standard, "-o", "simulation", "-s", root, "harness.v"]);
        arguments.extend(sources.include_options().into_iter().chain(sources.names()));
        sources.submit(COMPILER, &scratch, &arguments)
    };
    if !sources.is_generated() {
        compile(top)?;
        interface.check(top, &declared_ports(&scratch.read("simulation")?, top))?;
    }
    compile("hdlgen_harness")?;
    let arguments = words(["-n", "simulation"]);
    Piped::start(subject, scratch, (&RUNTIME.locate()?, &arguments), Encoding::Digits)
}
