//! `--emit properties`: the properties of the ports, as assertions around the monitor's logic.

use askama::Template;

use super::claims::{ADDRESS, Claim, Role};
use super::properties::{Properties, is_inside};
use crate::check::interface::Interface;
use crate::emit;
use crate::error::Result;
use crate::hdl::{Signal, Word, built, inline, section};
use crate::netlist::{Module, Port};
use crate::optimize::tidy;
use crate::options::{Format, Reset};

struct Assertion<'a> {
    label: String,
    keyword: &'static str,
    text: &'a str,
}

#[derive(Template)]
#[template(path = "verify/properties.sv", escape = "none")]
struct Checker<'a> {
    header: Vec<String>,
    top: &'a str,
    interface: Interface,
    in_reset: String,
    /// The inputs of the monitor, among which may be an address.
    inputs: Vec<&'a Port>,
    address: Option<&'a Port>,
    assertions: Vec<Assertion<'a>>,
}

/// `header` opens both of its modules.
pub(crate) fn checker(
    core: &Module,
    Properties { netlist, claims, .. }: &Properties,
    header: &[(String, String)],
) -> Result<String> {
    let shown = Vec::from_iter(claims.iter().enumerate().filter(|it| it.1.is_at_ports));
    let logic = built(|| {
        let inputs = Vec::from_iter(netlist.inputs.iter().map(|port| {
            let (name, width) = (&port.name[..], port.bits.len());
            (name, if is_inside(port) { Word::zeros(width) } else { Word::input(name, width, "") })
        }));
        let ports = inline("", netlist, &inputs);
        section("verdict", "Which properties apply in this clock, and which are broken");
        let each = |part: &str| -> Word {
            shown.iter().map(|(at, _)| ports.word(&format!("{part}{at}")).any()).collect()
        };
        each("premise").output("applies", "A bit for each property: its premise holds");
        each("wrong").output("is_wrong", "A bit for each property: its conclusion does not");
    })?;
    let reset = if core.reset.is_active_high() { Reset::SyncHigh } else { Reset::SyncLow };
    let monitor = Module {
        name: format!("{}_monitor", core.name),
        header: vec![("circuit".into(), format!("the logic of {}_properties", core.name))],
        reset,
        axi_names: core.axi_names,
        netlist: tidy(&logic),
    };
    let assertions = shown.iter().enumerate().map(|(index, (_, Claim { text, role, .. }))| {
        let words = text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|it| !it.is_empty());
        let label = format!("p{index}_{}", Vec::from_iter(words.take(5)).join("_"));
        Assertion { label, keyword: if *role == Role::Given { "assume" } else { "assert" }, text }
    });
    let inputs = Vec::from_iter(&monitor.netlist.inputs);
    let checker = Checker {
        header: emit::text::header(header),
        top: &core.name,
        interface: Interface::of(core),
        in_reset: format!(
            "{}{}",
            if reset.is_active_high() { "" } else { "!" },
            core.clocking()[1]
        ),
        address: monitor.netlist.input(ADDRESS),
        inputs,
        assertions: assertions.collect(),
    };
    let text = emit::fill(&checker);
    Ok(text + "\n" + &emit::render(std::slice::from_ref(&monitor), Format::SystemVerilog)?)
}
