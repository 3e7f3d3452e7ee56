//! A module's ports: their table, and an instantiation.

use crate::check::interface::CLOCK;
use crate::netlist::{self, Module};

pub(super) struct Port {
    pub name: String,
    pub direction: &'static str,
    pub width: usize,
    pub meaning: String,
}

pub(super) fn list(module: &Module) -> Vec<Port> {
    let netlist = &module.netlist;
    let clocking = [
        (CLOCK, "Clock; the rising edge counts"),
        (module.reset.port_name(), module.reset.describe()),
    ];
    let clocking =
        (clocking.into_iter().filter(|_| netlist.is_clocked())).map(|(name, meaning)| Port {
            name: name.into(),
            direction: "in",
            width: 1,
            meaning: meaning.into(),
        });
    let port = |direction| {
        move |netlist::Port { name, bits, comment, .. }: &netlist::Port| Port {
            name: name.clone(),
            direction,
            width: bits.len(),
            meaning: comment.clone(),
        }
    };
    let (inputs, outputs) = (netlist.inputs.iter(), netlist.outputs.iter());
    clocking.chain(inputs.map(port("in"))).chain(outputs.map(port("out"))).collect()
}

/// Verilog that connects each port to a signal of its name.
pub(super) fn instantiation(module: &str, ports: &[Port]) -> String {
    let longest = ports.iter().map(|port| port.name.len()).max().unwrap_or(0);
    let line = |(index, Port { name, direction, width, .. }): (usize, &Port)| {
        let signal = format!("({name}){}", if index + 1 < ports.len() { "," } else { "" });
        let range = if *width > 1 { format!("[{}:0]", width - 1) } else { String::new() };
        let line = format!("  .{name:longest$} {signal:0$} // {direction:3} {range}", longest + 3);
        format!("{}\n", line.trim_end())
    };
    format!("{module} u_{module} (\n{});", ports.iter().enumerate().map(line).collect::<String>())
}
