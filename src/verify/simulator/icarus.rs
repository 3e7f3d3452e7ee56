//! Runs a design in Icarus Verilog.

use askama::Template;

use super::pipe::Piped;
use super::subject::Subject;
use crate::check::Interface;
use crate::check::interface::Declared;
use crate::emit::fill;
use crate::error::Result;
use crate::options::Format;
use crate::tool::{Tool, words};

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
        let direction = fields.next()?.trim_start_matches('/');
        let width = fields.next()?.parse().ok()?;
        Some(Declared::new(fields.next()?.trim_matches(['"', ';']), direction, width))
    };
    scope.take_while(|line| !line.contains(".scope ")).filter_map(port).collect()
}

/// From lines such as `v1 .net "clk", 0 0, o7; 0 drivers` and `E2 .event negedge, v3, v1;`. Nets with
/// one driver, here `o7`, are one wire. The top module's come first.
fn waits_for_falling_edge(compiled: &str, clock: &str) -> bool {
    let lines = compiled.lines().filter(|line| line.contains(" .net") || line.contains(" .event"));
    let lines: Vec<Vec<&str>> = lines
        .map(|line| line.split([' ', ',', ';']).filter(|word| !word.is_empty()).collect())
        .collect();
    let nets = lines.iter().filter(|words| words.len() > 5 && words[1].starts_with(".net"));
    let Some(clock) = nets.clone().find(|net| net[2].trim_matches('"') == clock) else {
        return false;
    };
    let names: Vec<&str> = nets.filter(|net| net[5] == clock[5]).map(|net| net[0]).collect();
    let events = lines.iter().filter(|words| words.get(1..3) == Some(&[".event", "negedge"]));
    events.flatten().any(|word| names.contains(word))
}

pub(super) fn start(subject: &Subject) -> Result<Piped> {
    let Subject { sources, top, interface, .. } = *subject;
    let scratch = sources.stage()?;
    scratch.write("harness.v", fill(&Harness { top, interface }))?;
    let compile = |root: &str| {
        let standard = if sources.language == Format::Verilog { "-g2005" } else { "-g2012" };
        let line =
            format!("{standard} -o simulation -s {root} harness.v {}", sources.verilog_arguments());
        sources.submit(COMPILER, &scratch, &words(&line))
    };
    if !sources.is_generated() {
        compile(top)?;
        let compiled = scratch.read("simulation")?;
        interface.check(top, &declared_ports(&compiled, top))?;
        subject.refuse_falling_edge(|| {
            waits_for_falling_edge(&compiled, subject.interface.clock_name)
        })?;
    }
    compile("hdlgen_harness")?;
    Piped::start(subject, scratch, &RUNTIME.locate()?, &["-n", "simulation"])
}
